package ito

import (
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// finestCut is the shortest share of a step that is taken near a pulse's threshold.
const finestCut = 1.0 / 256

func triggersOf(m *model.Model) (tests []sym.Expr) {
	for _, pulse := range m.Events {
		if pulse.Keyword == "when" {
			tests = append(tests, pulse.When[0])
		}
	}
	return tests
}

// compileLeeway gives, for each comparison of states in a when pulse, a time in which it is unlikely to change: that in which
// three standard deviations of the noise, or twice the drift, would close its gap. It is nil if there are none.
func (e *equations) compileLeeway() *program.Program {
	var times []sym.Expr
	for _, comparison := range sym.Find(triggersOf(e.Model), sym.Less, sym.LessEq) {
		gap, drift, variance := comparison.Gap(), sym.Zero, sym.Zero
		scales := slices.Repeat([]sym.Expr{sym.Zero}, len(e.Chance.Sources))
		for _, i := range e.statesIn(gap) {
			slope := e.slope(gap, i)
			drift = drift.Add(slope.Mul(e.drift[i]))
			for _, term := range e.noise[i] {
				scales[term.Source] = scales[term.Source].Add(slope.Mul(term.Scale))
			}
		}
		for _, scale := range scales {
			variance = variance.Add(scale.Mul(scale))
		}
		if drift != sym.Zero || variance != sym.Zero {
			times = append(times, sym.Make(sym.Div, gap.Mul(gap), sym.Int(9).Mul(variance).Add(sym.Two.Mul(abs(gap.Mul(drift))))))
		}
	}
	if times == nil {
		return nil
	}
	least := sym.Exactly(math.MaxFloat64)
	for _, time := range sym.Map(times, e.flooring(0)) {
		least = lesser(least, time)
	}
	return program.Bind([]sym.Expr{least}, e.present, e.Values)
}

// nextLook shortens the steps near a threshold, since a path may cross it and come back within one.
// Looking only at whole steps would move the threshold by about 0.6 standard deviations of a step's noise.
func (r *replicate) nextLook() float64 {
	if r.leewayFloats == nil {
		return never
	}
	copy(r.leewayFloats.In, r.row)
	r.leewayFloats.Run(r.spare)
	if !(r.spare[0] < r.Step) {
		return never
	}
	g := &r.grid
	width := math.Ldexp(g.width, math.Ilogb(max(r.spare[0]/r.Step, finestCut)))
	position := (math.Floor(g.position(r.row[0])/width) + 1) * width
	if t := g.from + float64(position*g.unit); math.Mod(position, g.width) != 0 && t > r.row[0] {
		return t
	}
	return never
}
