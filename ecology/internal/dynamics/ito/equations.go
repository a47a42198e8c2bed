package ito

import (
	"maps"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// equations are dy = a·dt + Σ b·dW, where y is a state or, if that is a factor of its drift and noise, its logarithm.
// Both a and b are written in the states themselves.
type equations struct {
	*model.Model
	present  []sym.Expr // the time, the states and the delayed values
	varies   func(sym.Expr) bool
	isLogged []bool
	drift    []sym.Expr
	noise    [][]model.Noise // of each state
}

func newEquations(m *model.Model) *equations {
	n := len(m.Vars)
	e := &equations{Model: m, present: presentOf(m), isLogged: make([]bool, n), drift: slices.Clone(m.Chance.Drift), noise: make([][]model.Noise, n)}
	e.varies = sym.Varies(e.present)
	for _, term := range m.Chance.Noise {
		e.noise[term.State] = append(e.noise[term.State], term)
	}
	for i := range m.States {
		e.takeLogarithm(i)
	}
	return e
}

func presentOf(m *model.Model) []sym.Expr {
	return slices.Concat([]sym.Expr{m.Time}, m.Vars, m.LagVars())
}

func scalesOf(terms []model.Noise) (scales []sym.Expr) {
	for _, term := range terms {
		scales = append(scales, term.Scale)
	}
	return scales
}

// takeLogarithm applies Itô's formula, if state i is a factor of all its equation.
func (e *equations) takeLogarithm(i int) {
	drift, ok := e.PerCapita(e.drift[i], i)
	if e.drift[i] == sym.Zero {
		drift, ok = sym.Zero, len(e.noise[i]) > 0
	}
	noise := slices.Clone(e.noise[i])
	for k := 0; ok && k < len(noise); k++ {
		if noise[k].Scale, ok = e.PerCapita(noise[k].Scale, i); ok {
			drift = drift.Sub(noise[k].Scale.Mul(noise[k].Scale).Div(sym.Two))
		}
	}
	if ok {
		e.isLogged[i], e.drift[i], e.noise[i] = true, drift, noise
	}
}

// slope is ∂f/∂y for state i.
func (e *equations) slope(f sym.Expr, i int) sym.Expr {
	if e.isLogged[i] {
		return e.Vars[i].Mul(f.Derivative(e.Vars[i]))
	}
	return f.Derivative(e.Vars[i])
}

// statesIn lists the states that f holds.
func (e *equations) statesIn(f sym.Expr) (states []int) {
	for _, v := range sym.Vars(f) {
		if i := e.VarIndex(v); i >= 0 {
			states = append(states, i)
		}
	}
	return states
}

// jumpsWithState reports whether any of these holds a switch that a state can throw.
func (e *equations) jumpsWithState(fs []sym.Expr) bool {
	return slices.ContainsFunc(sym.Find(fs, sym.Jumps...), sym.Varies(e.present[1:]))
}

// radicands lists what changes in a run and has a root taken of it.
func (e *equations) radicands(fs ...sym.Expr) (under []sym.Expr) {
	for _, root := range sym.Find(fs, sym.Sqrt, sym.Pow) {
		if e.isRoot(root) {
			under = append(under, root.Arg(0))
		}
	}
	return under
}

func (e *equations) isRoot(f sym.Expr) bool {
	if f.Op() == sym.Pow && !e.varies(f.Arg(1)) {
		power := e.Values.Eval(f.Arg(1)).Float64()
		return power != math.Floor(power) && e.varies(f)
	}
	return f.Op() == sym.Sqrt && e.varies(f)
}

// flooring keeps the radicands of the noise from falling below a floor, as a step that overshoots would have them.
func (e *equations) flooring(floor float64) func(sym.Expr) sym.Expr {
	under := e.radicands(scalesOf(slices.Concat(e.noise...))...)
	return sym.Memo(func(f sym.Expr, floored func(sym.Expr) sym.Expr) sym.Expr {
		if len(under) == 0 || !e.varies(f) || len(f.Args()) == 0 {
			return f
		}
		args := sym.Map(f.Args(), floored)
		if slices.Equal(args, f.Args()) && !e.isRoot(f) {
			return f
		}
		if e.isRoot(f) && slices.Contains(under, f.Arg(0)) {
			args[0] = sym.Make(sym.Max, args[0], sym.Exactly(floor))
		}
		return sym.Make(f.Op(), args...)
	})
}

// speeds estimates how fast each state relaxes or turns, as |Jᵢᵢ| + Σ√|JᵢⱼJⱼᵢ| of the drift's Jacobian, which no unit changes.
// To that it adds Σ(∂b/∂y)², the rate at which the state's noise changes its own size. A root is left to its edge.
func (e *equations) speeds() *program.Program {
	speeds, slopes := slices.Repeat([]sym.Expr{sym.Zero}, len(e.Vars)), map[[2]int]sym.Expr{}
	usesStates := sym.Varies(e.Vars)
	for i := range speeds {
		row := e.couplings(i)
		for _, j := range slices.Sorted(maps.Keys(row)) {
			slopes[[2]int{i, j}] = row[j]
			if back, ok := slopes[[2]int{j, i}]; j == i {
				speeds[i] = speeds[i].Add(back)
			} else if ok {
				turn := sym.Apply(sym.Sqrt, back.Mul(row[j]))
				speeds[i], speeds[j] = speeds[i].Add(turn), speeds[j].Add(turn)
			}
		}
		for _, scale := range scalesOf(e.noise[i]) {
			if slope := e.slope(scale, i); !slices.ContainsFunc(e.radicands(scale), usesStates) {
				speeds[i] = speeds[i].Add(slope.Mul(slope))
			}
		}
	}
	return program.Bind(sym.Map(speeds, e.flooring(0)), e.present, e.Values)
}

// couplings gives |Jᵢⱼ| for each state j whose present or past is in the drift of state i.
func (e *equations) couplings(i int) map[int]sym.Expr {
	row := map[int]sym.Expr{}
	for _, v := range sym.Vars(e.drift[i]) {
		j := e.VarIndex(v)
		if k := slices.IndexFunc(e.Lags, func(lag model.Delay) bool { return lag.Var == v }); k >= 0 {
			j = e.Lags[k].State
		}
		if j < 0 || j != i && len(e.Vars) > mostCoupled {
			continue
		}
		slope := e.drift[i].Derivative(v)
		if e.isLogged[j] {
			slope = v.Mul(slope)
		}
		if sum, ok := row[j]; ok {
			row[j] = sum.Add(abs(slope))
		} else {
			row[j] = abs(slope)
		}
	}
	return row
}

// mostCoupled limits the states for which speeds looks beyond the diagonal.
const mostCoupled = 50

func abs(f sym.Expr) sym.Expr { return sym.Apply(sym.Abs, f) }

func lesser(f, g sym.Expr) sym.Expr { return sym.Make(sym.Min, f, g) }

func greater(f, g sym.Expr) sym.Expr { return sym.Make(sym.Max, f, g) }

func half(f sym.Expr) sym.Expr { return sym.Exactly(0.5).Mul(f) }
