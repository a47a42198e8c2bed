package periodic

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A face holds the orbits from which the same states are absent.
type face struct {
	collocation.Equations
	free   []int
	logged []bool
}

// faceOf chooses coordinates for an orbit on which some states are 0, and some are positive, throughout.
func (t *tracer) faceOf(zero, positive []bool) *face {
	absent := t.staying(zero)
	f, logged := &face{}, t.keptPositive(absent, positive)
	for i := range absent {
		if !absent[i] {
			f.free, f.logged = append(f.free, i), append(f.logged, logged[i])
		}
	}
	key := fmt.Sprint(f.free, f.logged)
	if t.faces[key] == nil && len(f.free) > 0 {
		f.Equations, t.faces[key] = t.discretise(t.m, f.free, f.logged), f
	}
	return t.faces[key]
}

// zeroing writes 0 for some states, present and past.
func zeroing(m *model.Model, isZero func(i int) bool) func(sym.Expr) sym.Expr {
	zeros := map[sym.Expr]sym.Expr{}
	for i, x := range m.Vars {
		if isZero(i) {
			zeros[x] = sym.Zero
		}
	}
	for _, delay := range m.Lags {
		if isZero(delay.State) {
			zeros[delay.Var] = sym.Zero
		}
	}
	return sym.Replacer(zeros)
}

// greatestSubset drops members until each of the rest passes the test.
func greatestSubset(set []bool, passes func(set []bool, i int) bool) []bool {
	set = slices.Clone(set)
	for i := 0; i < len(set); i++ {
		if set[i] && !passes(set, i) {
			set[i], i = false, -1
		}
	}
	return set
}

// staying finds those of the states at 0 that stay there.
func (t *tracer) staying(zero []bool) []bool {
	return greatestSubset(zero, func(set []bool, i int) bool {
		return t.m.HasFactor(t.m.Rates[i], i) || zeroing(t.m, func(j int) bool { return set[j] })(t.m.Rates[i]) == sym.Zero
	})
}

// keptPositive finds those of the positive states that cannot cross 0, whatever they are declared to be.
func (t *tracer) keptPositive(absent, positive []bool) []bool {
	m := t.m
	inputs, onFace := slices.Concat([]sym.Expr{m.Time, t.Parameter}, m.Vars, m.LagVars()), zeroing(m, func(j int) bool { return absent[j] })
	return greatestSubset(positive, func(set []bool, i int) bool {
		if m.HasFactor(m.Rates[i], i) {
			return true
		}
		box := interval.Box{{Lo: 0, Hi: 1e9}, {Lo: t.share(1e-9), Hi: t.share(1 - 1e-9)}}
		for j := range inputs[2:] {
			if j >= len(m.Vars) {
				j = m.Lags[j-len(m.Vars)].State
			}
			if box = append(box, interval.Interval{Lo: -1e20, Hi: 1e20}); set[j] {
				box[len(box)-1].Lo = 1e-20
			}
		}
		atZero := sym.Replacer(map[sym.Expr]sym.Expr{m.Vars[i]: sym.Zero})(onFace(m.Rates[i]))
		return program.Bind([]sym.Expr{m.Underived(t.Parameter)(atZero)}, inputs, m.Values).Intervals(nil).At(box)[0].Lo >= 0
	})
}

// rarest stands in for a population that would underflow.
const rarest = 1e-300

// encode writes a full state in the face's coordinates.
func (f *face) encode(x, u []float64) {
	for k, i := range f.free {
		if u[k] = x[i]; f.logged[k] {
			u[k] = math.Log(max(x[i], rarest))
		}
	}
}

// decode gives the full state, which has n items.
func (f *face) decode(u []float64, n int) []float64 {
	x := make([]float64, n)
	for k, i := range f.free {
		if x[i] = u[k]; f.logged[k] {
			x[i] = math.Exp(u[k])
		}
	}
	return x
}

// newFlow compiles ordinary differential equations on a face.
func newFlow(m *model.Model, parameter sym.Expr, free []int, logged []bool) *collocation.Flow {
	underive, onFace := m.Underived(parameter), zeroing(m, func(i int) bool { return !slices.Contains(free, i) })
	var rates, inputs, slopes []sym.Expr
	for k, i := range free {
		rate := m.Rates[i]
		if g, ok := m.PerCapita(rate, i); logged[k] && ok {
			rate = g
		} else if logged[k] {
			rate = rate.Div(m.Vars[i])
		}
		rates, inputs = append(rates, onFace(underive(rate))), append(inputs, m.Vars[i])
	}
	inputs = append(inputs, m.Time, parameter)
	for _, rate := range rates {
		row := sym.Jacobian([]sym.Expr{rate}, inputs)
		for k, isLogged := range logged {
			if isLogged {
				row[k] = row[k].Mul(inputs[k])
			}
		}
		slopes = append(append(slopes, row...), rate)
	}
	compile := func(outputs []sym.Expr) collocation.Function {
		machine := program.Bind(outputs, inputs, m.Values).Floats(nil)
		return func(time float64, u []float64, value float64, out []float64) {
			for k, x := range u {
				if machine.In[k] = x; logged[k] {
					machine.In[k] = max(math.Exp(x), rarest)
				}
			}
			machine.In[len(u)], machine.In[len(u)+1] = time, value
			machine.Run(out)
		}
	}
	period, _ := forcing.Period(m) // it is 0 where a season is written but has no strength
	flow := &collocation.Flow{Rates: compile(rates), Slopes: compile(slopes), Forced: period.Float64() != 0}
	for _, block := range invaders(m, free) {
		flow.Across = append(flow.Across, collocation.Block{Size: int(math.Sqrt(float64(len(block)))), Matrix: compile(sym.Map(sym.Map(block, underive), onFace))})
	}
	return flow
}

// invaders gives the diagonal blocks of the absent states' Jacobian: one for each population that is a
// factor of its own rate, and one for all the rest.
func invaders(m *model.Model, free []int) (blocks [][]sym.Expr) {
	var rates, vars []sym.Expr
	for i, rate := range m.Rates {
		if slices.Contains(free, i) {
			continue
		}
		if g, ok := m.PerCapita(rate, i); ok {
			blocks = append(blocks, []sym.Expr{g})
		} else {
			rates, vars = append(rates, rate), append(vars, m.Vars[i])
		}
	}
	if len(vars) > 0 {
		blocks = append(blocks, sym.Jacobian(rates, vars))
	}
	return blocks
}
