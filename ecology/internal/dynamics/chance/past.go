package chance

import (
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// PastCode holds a model's discrete delays, compiled for any number of goroutines. It is nil if there are none.
type PastCode struct {
	// Lengths holds the length of each of the model's Lags.
	Lengths   []float64
	states    []int
	histories []*program.Program // nil where the past equals the start
	reach     float64
}

// CompilePast gives nil for a model without discrete delays.
func CompilePast(m *model.Model) *PastCode {
	if len(m.Lags) == 0 {
		return nil
	}
	c := &PastCode{histories: make([]*program.Program, len(m.Lags))}
	for k, lag := range m.Lags {
		c.Lengths, c.states = append(c.Lengths, m.Values.Eval(lag.Lag).Float64()), append(c.states, lag.State)
		if history := m.States[lag.State].History; !history.IsNone() {
			c.histories[k] = program.Bind([]sym.Expr{history}, []sym.Expr{m.Time}, m.Values)
		}
	}
	c.reach = slices.Max(c.Lengths)
	return c
}

// A Past keeps as much of one replicate as its delays can still read. A nil Past keeps nothing.
type Past struct {
	code       *PastCode
	from       float64
	start, row []float64 // for each delay, its state
	histories  []*program.Floats
	kept       Path
}

// Start begins a replicate at the state x, which holds all of Vars.
func (c *PastCode) Start(from float64, x []float64) *Past {
	if c == nil {
		return nil
	}
	n := len(c.states)
	p := &Past{code: c, from: from, row: make([]float64, n), histories: make([]*program.Floats, n), kept: Path{width: n}}
	for k, history := range c.histories {
		if history != nil {
			p.histories[k] = history.Floats(nil)
		}
	}
	p.Add(from, x)
	p.start = slices.Clone(p.row)
	return p
}

// Add notes the state at a time no earlier than the last. Rows are joined by straight lines, so a jump is two with one time.
func (p *Past) Add(t float64, x []float64) {
	if p == nil {
		return
	}
	kept := &p.kept
	if half := kept.Len() / 2; half >= 32 && kept.times[half] < kept.times[kept.Len()-1]-p.code.reach {
		kept.times, kept.values = slices.Delete(kept.times, 0, half), slices.Delete(kept.values, 0, half*kept.width)
	}
	for k, i := range p.code.states {
		p.row[k] = x[i]
	}
	kept.Add(t, p.row)
}

// Read gives the delayed values at t, which is no earlier than the last row. After that row the state is held.
func (p *Past) Read(t float64, lagged []float64) {
	if p == nil {
		return
	}
	for k, length := range p.code.Lengths {
		switch then, history := t-length, p.histories[k]; {
		case then >= p.from:
			lagged[k] = p.kept.At(k, then)
		case history == nil:
			lagged[k] = p.start[k]
		default:
			history.In[0] = then
			history.Run(lagged[k:])
		}
	}
}
