package simulate

import (
	"context"
	"maps"
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A Jumper changes the states of a flow each time that a hazard, integrated with them, has built up enough.
// Its methods that give a truth say whether the run can go on.
type Jumper interface {
	// Wait is the hazard that must build up before the next jump.
	Wait() float64
	// Check is shown some points between jumps.
	Check(t float64, states, lagged []float64) bool
	// Jump changes the states.
	Jump(t float64, states, lagged []float64) bool
}

// NewJumpPlan prepares the drift of a system with chance. It has one more state, the last: the hazard's integral.
func NewJumpPlan(s *model.System, hazard sym.Expr) *Plan {
	drift, integral := *s, sym.Name("the hazard")
	drift.Vars, drift.Rates = append(slices.Clone(s.Vars), integral), append(slices.Clone(s.Chance.Drift), hazard)
	drift.Parameters, drift.Symbols = s.Chance.Parameters, maps.Clone(s.Symbols)
	drift.Symbols[integral] = model.Symbol{Text: "the expected number of events"}
	p := NewPlan(&drift)
	for i, rate := range drift.Rates {
		if rate == sym.Zero { // or there would be a form for each set of counts that are 0
			p.perCapita[i] = sym.Expr{}
		}
	}
	return p
}

// RunWithJumps is like RunFrom, for a plan that NewJumpPlan made.
func (p *Plan) RunWithJumps(ctx context.Context, m *model.Model, start []float64, settings Settings, jumper Jumper) (Result, error) {
	f := newFlow(p.newRun(ctx, m, append(slices.Clone(start), hazardOrigin), settings))
	f.jumps = &jumps{Jumper: jumper, flow: f, hazard: len(start), goal: hazardOrigin + jumper.Wait(), inputs: make([]float64, len(p.inputs))}
	for i, rate := range p.system.Rates[:len(start)] {
		if rate == sym.Zero {
			f.jumps.counts = append(f.jumps.counts, i)
		}
	}
	if f.past != nil && !slices.ContainsFunc(p.system.Rates[:len(start)], sym.Varies(p.system.LagVars())) {
		f.past.depth = 1 // no state passes a jump on
	}
	return f.integrate()
}

// hazardOrigin is where the integral starts, so that its relative tolerance is one in expected events.
const hazardOrigin = 1

// jumps finds when the hazard reaches its goal. Nil jumps never come.
type jumps struct {
	Jumper
	flow   *flow
	hazard int
	goal   float64
	counts []int // the states that have no drift
	inputs []float64
}

// first gives the time of a jump in the open step, or else the step's end.
func (j *jumps) first(from, to float64) (t float64, found bool) {
	if j == nil {
		return to, false
	}
	piece := &j.flow.segment.piece
	_, y, _ := j.flow.solver.Now()
	for _, i := range j.counts { // the implicit method may leave rounding errors in them
		row := piece.Coefficients[i*piece.Terms : (i+1)*piece.Terms]
		clear(row)
		row[0], y[i] = j.flow.x[i], j.flow.x[i]
	}
	return j.search(piece, from, to, 6)
}

// search allows for an integral that falls again, as it may past a switch that the step has ignored.
func (j *jumps) search(piece *ode.Piece, from, to float64, depth int) (t float64, found bool) {
	if piece.At(j.hazard, to) >= j.goal {
		return j.locate(piece, from, to), true
	}
	if _, highest := piece.Range(j.hazard, from, to); highest < j.goal || depth == 0 {
		return to, false
	}
	if t, found = j.search(piece, from, (from+to)/2, depth-1); found {
		return t, true
	}
	return j.search(piece, (from+to)/2, to, depth-1)
}

// locate is Newton's method, kept within a bracket.
func (j *jumps) locate(piece *ode.Piece, from, to float64) float64 {
	t := from
	for range 100 {
		gap := piece.At(j.hazard, t) - j.goal
		if math.Abs(gap) < 1e-14*j.goal || to-from <= ode.Resolution(t) {
			break
		}
		if gap < 0 {
			from = t
		} else {
			to = t
		}
		if t -= gap / piece.Slope(j.hazard, t); !(t > from && t < to) {
			t = (from + to) / 2
		}
	}
	return t
}

// jump has the jumper change the present state.
func (j *jumps) jump() {
	f := j.flow
	j.load(f.t, f.y)
	states := j.inputs[1 : 1+j.hazard]
	j.heed(j.Jump(f.t, states, j.inputs[2+j.hazard:]))
	for i, x := range states {
		if x != f.read(i, f.y[i]) {
			f.assign(i, x, 0)
		}
	}
	f.assign(j.hazard, hazardOrigin, 0)
	j.goal = hazardOrigin + j.Wait()
}

// checkStep shows the jumper the step just taken, but not its very end, where a list may have run out.
func (j *jumps) checkStep() {
	if j == nil {
		return
	}
	s, y := &j.flow.segment, j.inputs[1:2+j.hazard]
	for _, share := range [...]float64{0.01, 0.5, 0.999} {
		t := s.From + share*(s.To-s.From)
		for i := range y {
			y[i] = s.piece.At(i, t)
		}
		j.load(t, y)
		j.check(j.inputs)
	}
}

// checkStall shows the jumper where the solver is stuck, since a rate of its own may be why.
func (j *jumps) checkStall() {
	if j == nil {
		return
	}
	f := j.flow
	j.load(f.t, f.y)
	if j.check(j.inputs); f.undefined == j.hazard {
		j.check(f.undefinedAt)
	}
}

func (j *jumps) check(inputs []float64) {
	j.heed(j.Check(inputs[0], inputs[1:1+j.hazard], inputs[2+j.hazard:]))
}

func (j *jumps) load(t float64, y []float64) {
	f := j.flow
	j.inputs[0] = t
	for i, v := range y {
		j.inputs[1+i] = f.read(i, v)
	}
	if f.past != nil {
		f.past.load(j.inputs[1+len(y):], t, true)
	}
}

func (j *jumps) heed(goOn bool) {
	if !goOn {
		j.flow.stop("its jumps have ended it") // the jumper knows why
	}
}
