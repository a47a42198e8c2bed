package generations

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A state is absorbed if every equation and pulse gives it back, whatever the time and the draws. To see that, each
// part of the equations is marked as fixed or not at that state: 0·x is fixed for any x, and so is a draw without spread.

type absorptionCode struct {
	parts   []part // each after its arguments
	values  *program.Program
	targets []target
	states  int
}

type part struct {
	op        sym.Op
	arguments []int
	law       *random.Law // if it is a draw
	isTime    bool
}

// A target is a part that becomes the value of a state.
type target struct{ part, state int }

func compileAbsorption(s *model.System, inputs []sym.Expr) *absorptionCode {
	code, place, draws := &absorptionCode{states: len(s.Vars)}, map[sym.Expr]int{}, map[sym.Expr]model.Draw{}
	var roots, outputs []sym.Expr
	for _, draw := range s.Chance.Draws {
		draws[draw.Var], roots = draw, append(append(roots, draw.Arguments...), draw.Var)
	}
	roots = append(roots, s.Chance.Drift...)
	for _, pulse := range s.Events {
		roots = append(roots, pulse.Values...)
	}
	sym.Walk(func(e sym.Expr) {
		p, arguments := part{op: e.Op(), isTime: e == s.Time}, e.Args()
		if draw, isDraw := draws[e]; isDraw {
			p.law, arguments = random.Find(draw.Law), draw.Arguments
		}
		for _, argument := range arguments {
			p.arguments = append(p.arguments, place[argument])
		}
		place[e], code.parts, outputs = len(outputs), append(code.parts, p), append(outputs, e)
	}, roots...)
	for i, next := range s.Chance.Drift {
		code.targets = append(code.targets, target{place[next], i})
	}
	for _, pulse := range s.Events {
		for k, i := range pulse.States {
			code.targets = append(code.targets, target{place[pulse.Values[k]], i})
		}
	}
	code.values = program.Compile(outputs, inputs, s.Chance.Parameters)
	return code
}

// A watch follows one replicate at a time.
type watch struct {
	*absorptionCode
	floats        *program.Floats
	value, before []float64
	fixed         []bool
	unchanged     int // generations in a row
}

func (c *absorptionCode) watch(parameters []float64) *watch {
	return &watch{c, c.values.Floats(parameters), make([]float64, len(c.parts)), make([]float64, c.states), make([]bool, len(c.parts)), 0}
}

func (w *watch) reset() { w.before[0] = math.NaN() }

// isAbsorbed takes each generation in turn. It looks closely only after 1, 2, 4, 8… of them without change.
func (w *watch) isAbsorbed(inputs []float64) bool {
	state := inputs[1 : 1+w.states]
	if !slices.Equal(state, w.before) {
		copy(w.before, state)
		w.unchanged = 0
		return false
	}
	if w.unchanged++; w.unchanged&(w.unchanged-1) != 0 || slices.ContainsFunc(state, isRare) {
		return false
	}
	copy(w.floats.In, inputs)
	w.floats.Run(w.value)
	for k := range w.parts {
		w.fixed[k] = w.isFixed(&w.parts[k])
	}
	return !slices.ContainsFunc(w.targets, func(t target) bool { return !w.is(t.part, state[t.state]) })
}

// isRare is for a state that a run holds more finely than its input shows.
func isRare(x float64) bool { return x != 0 && math.Abs(x) < simulate.Rare }

func (w *watch) is(part int, x float64) bool { return w.fixed[part] && w.value[part] == x }

func (w *watch) isFixed(p *part) bool {
	at := p.arguments
	allFixed := !slices.ContainsFunc(at, func(k int) bool { return !w.fixed[k] })
	switch {
	case p.law != nil:
		return w.hasNoSpread(p.law.Name, at, allFixed)
	case p.op == sym.Mul:
		return allFixed || w.is(at[0], 0) || w.is(at[1], 0)
	case p.op == sym.Div:
		return allFixed || w.is(at[0], 0)
	case p.op == sym.If:
		return w.is(at[0], 1) && w.fixed[at[1]] || w.is(at[0], 0) && w.fixed[at[2]]
	}
	return allFixed && !p.isTime
}

func (w *watch) hasNoSpread(law string, at []int, allFixed bool) bool {
	switch law {
	case "poisson":
		return w.is(at[0], 0)
	case "binomial":
		return w.is(at[0], 0) || w.is(at[1], 0) || allFixed && w.value[at[1]] >= 1
	case "normal", "lognormal":
		return allFixed && w.is(at[1], 0)
	case "uniform":
		return allFixed && w.is(at[0], w.value[at[1]])
	}
	return false
}
