package gillespie

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/sym"
)

// A change adds a constant to a state, or sets it to one.
type change struct {
	state    int
	kept, by float64 // the first is 1 or 0
}

func (c change) of(x []float64) float64 { return c.kept*x[c.state] + c.by }

// A jump works out an event's new values.
type jump struct {
	formula
	draws      *chance.DrawCode // nil if it has none
	parameters []float64        // of the draws
}

// addChanges takes the event's changes as constants if all of them are.
func (n *network) addChanges(e *event) {
	for j, i := range e.States {
		if by, ok := n.increment(e.Values[j], n.model.Vars[i]); ok {
			e.changes = append(e.changes, change{i, 1, by.Float64()})
			n.refineGrid(i, by)
		} else if to, ok := n.moderateConstant(e.Values[j]); ok {
			e.changes = append(e.changes, change{i, 0, to.Float64()})
		}
	}
	if len(e.changes) == len(e.States) && len(e.Draws) == 0 {
		return
	}
	e.jump = &jump{formula: n.newFormula(e.Values, e.Draws)}
	if len(e.Draws) > 0 {
		inputs := n.inputsOf(e.Values, e.Draws)
		parameters := sym.Fixed(slices.Concat(e.Values, argumentsOf(e.Draws)), sym.Varies(inputs))
		e.jump.draws = chance.CompileDraws(e.Draws, inputs, parameters)
		for _, parameter := range parameters {
			e.jump.parameters = append(e.jump.parameters, n.evaluate(parameter).Float64())
		}
	}
}

// increment gives c if the value is x + c.
func (n *network) increment(value, x sym.Expr) (number.Real, bool) {
	terms := value.Terms()
	k := slices.Index(terms, x)
	if k < 0 {
		return number.Real{}, false
	}
	return n.moderateConstant(sym.Sum(slices.Delete(terms, k, k+1)...))
}

func (n *network) moderateConstant(e sym.Expr) (number.Real, bool) {
	if slices.ContainsFunc(sym.Vars(e), func(v sym.Expr) bool { return !n.model.IsConstant(v) }) {
		return number.Real{}, false
	}
	c := n.evaluate(e)
	return c, math.Abs(c.Float64()) < 0x1p53
}

// refineGrid allows for a state that changes by so much.
func (n *network) refineGrid(i int, by number.Real) {
	if x := by.Float64(); x != math.Round(x) {
		if per := number.Int(1).Div(by.Abs()).Float64(); n.grid[i] == 1 || per > n.grid[i] {
			n.grid[i] = per
		}
	}
}

// snap takes a state that is within rounding of a whole number of individuals for that number,
// so that errors do not build up, and a density that dies out is exactly 0.
func (n *network) snap(i int, x float64) float64 {
	count := x * n.grid[i]
	if whole := math.RoundToEven(count); math.Abs(count-whole) < 1e-14*math.Abs(whole) {
		return whole / n.grid[i]
	}
	return x
}

// happen carries out an event. If that is a mistake, it leaves the states as they were.
func (r *run) happen(e *event) {
	if e.isWhole && !r.halted && r.change(e.changes) {
		r.ending.Steps++
		return
	}
	values := r.values[:len(e.States)]
	if e.jump != nil {
		r.workOut(e, values)
	} else {
		for j := range values {
			values[j] = e.changes[j].of(r.x)
		}
	}
	for j, i := range e.States {
		if r.grid[i] != 1 || e.jump != nil {
			values[j] = r.snap(i, values[j])
		}
		if x := values[j]; !(x > 1e-9*math.Abs(r.x[i]) && x <= simulate.Overflow) && x != 0 {
			values[j] = r.vetValue(e, j, x)
		}
	}
	if r.halted {
		return
	}
	for j, i := range e.States {
		r.x[i] = values[j]
	}
	r.ending.Steps++
}

// change makes the changes, unless one would leave a state that needs a second look.
func (r *run) change(changes []change) bool {
	doubtful := 0
	for _, c := range changes {
		x := c.of(r.x)
		doubtful |= count(x < 0.5) & count(x != 0)
	}
	if doubtful != 0 {
		return false
	}
	for _, c := range changes {
		r.x[c.state] = c.of(r.x)
	}
	return true
}

func (r *run) workOut(e *event, values []float64) {
	code := r.load(&e.jump.formula)
	if e.jump.draws != nil {
		if r.draws[e.jump.id] == nil {
			r.draws[e.jump.id] = e.jump.draws.Draws(e.jump.parameters)
		}
		r.draws[e.jump.id].Make(r.stream, code.In)
	}
	code.Run(values)
}
