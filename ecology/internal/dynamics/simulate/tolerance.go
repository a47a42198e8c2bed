package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/sym"
)

// findFed marks the states whose rate at 0 is plainly 0, and the populations for which it is an inflow, as for
// a life stage, an exposed class or a memory. Nothing cancels in such a rate, so they can be held to the relative tolerance.
func (p *Plan) findFed() []bool {
	s := p.system
	signed := map[sym.Expr]bool{}
	for _, state := range s.States {
		signed[state.Var] = state.Signed
	}
	for _, lag := range s.Lags {
		signed[lag.Var] = s.States[lag.State].Signed
	}
	usesStates := sym.Varies(slices.Concat(p.inputs[1:], p.outline.names))
	for k, hidden := range s.Hidden {
		signed[s.Vars[len(s.States)+k]] = !inflowing(signed, usesStates)(hidden.Input)
	}
	isInflow, isZero := inflowing(signed, usesStates), vanishing()
	for k, name := range p.outline.names {
		signed[name] = !isInflow(p.outline.sums[k])
	}
	fed := make([]bool, len(s.Vars))
	for i, x := range s.Vars {
		atZero := substitute(p.outline.rates[i], x, sym.Zero)
		fed[i] = isZero(atZero) || !signed[x] && isInflow(atZero)
	}
	return fed
}

// inflowing tests whether an expression is built from populations by sums and products, with any coefficients.
func inflowing(signed map[sym.Expr]bool, usesStates func(sym.Expr) bool) func(sym.Expr) bool {
	return sym.Memo(func(e sym.Expr, inflow func(sym.Expr) bool) bool {
		factor := func(e sym.Expr) bool { return inflow(e) || !usesStates(e) }
		switch a, b := e.Arg(0), e.Arg(1); e.Op() {
		case sym.Const:
			return e.Rat().Sign() >= 0
		case sym.Var:
			return !signed[e]
		case sym.Exp, sym.Pi:
			return true
		case sym.Add, sym.Min, sym.Max:
			return inflow(a) && inflow(b)
		case sym.Mul:
			return inflow(a) && factor(b) || factor(a) && inflow(b)
		case sym.Div, sym.Pow, sym.Sqrt:
			return inflow(a)
		case sym.If:
			return inflow(b) && inflow(e.Arg(2))
		}
		return false
	})
}

// Absolute is the absolute tolerance, lowered so as not to swamp a state of the given size.
func (s *Settings) Absolute(size float64) float64 {
	if share := s.RelTol * size; !(share >= 100*s.AbsTol) {
		return share / 100
	}
	return s.AbsTol
}

// setTolerances gives each state its tolerance for the next step. The absolute one is tightened
// wherever it would swamp the state, unless steps are already near the resolution of time.
func (f *flow) setTolerances(tighten bool) {
	absolute := f.AbsTol
	if tighten {
		absolute = f.Absolute(f.magnitude())
	}
	n, settings := len(f.x), &f.Settings
	abs, rel, codings, fed := f.solver.Abs[:n], f.solver.Rel[:n], f.codings[:n], f.fed[:n]
	for i, x := range f.x {
		switch {
		case codings[i] == logged: // an absolute error in the logarithm is a relative one in the population
			abs[i], rel[i] = settings.RelTol, 1e-14
		case tighten && fed[i] && (x > 0 || x < 0 && f.IsSigned(i)):
			abs[i], rel[i] = settings.Absolute(math.Abs(x)), settings.RelTol
		default:
			abs[i], rel[i] = absolute, settings.RelTol
		}
	}
	radius := 0.0
	for _, i := range f.vanishing {
		radius = max(radius, math.Abs(f.x[i]))
	}
	for k := 0; tighten && radius > 0 && k < len(f.vanishing); k++ {
		abs[f.vanishing[k]] = min(absolute, settings.Absolute(max(radius, 1e10*Underflow)))
	}
}

// magnitude is the largest that any state has been, which reveals the model's units.
// While all are 0, it is what their rates would make of them.
func (f *flow) magnitude() float64 {
	for _, x := range f.x {
		if size := math.Abs(x); size > f.largest {
			f.largest = size
		}
	}
	if f.largest > 0 {
		return f.largest
	}
	_, _, rate := f.solver.Now()
	if fastest := max(slices.Max(rate), -slices.Min(rate)); fastest > 0 {
		return fastest * (f.To - f.From) / 1000
	}
	return math.Inf(1)
}

// attempt takes a step, with the tighter tolerances if they can be met. The bounds for giving them up
// and taking them back lie far apart, since tolerances that alternate would hide stiffness.
func (f *flow) attempt(limit, longest float64) bool {
	room := f.lastStep / ode.Resolution(f.t)
	f.relaxed = room < 1e5 || f.relaxed && room < 1e8
	f.setTolerances(!f.relaxed)
	stepped := f.solver.Step(limit, longest)
	if stepped || f.relaxed {
		return stepped
	}
	f.relaxed = true
	f.setTolerances(false)
	return f.solver.Step(limit, longest)
}

// findVanishing lists the signed states that can only be 0 together, as in a spiral towards the origin.
// Each passes through 0 at every turn, so they share a tolerance that is relative to the largest.
func (p *Plan) findVanishing() (group []int) {
	s := p.system
	for i := range s.States {
		if p.IsSigned(i) && !p.fed[i] {
			group = append(group, i)
		}
	}
	for before, work := -1, 0; len(group) != before; {
		zeros := map[sym.Expr]sym.Expr{}
		for _, i := range group {
			zeros[s.Vars[i]] = sym.Zero
		}
		for _, lag := range s.Lags {
			if !zeros[s.Vars[lag.State]].IsNone() {
				zeros[lag.Var] = sym.Zero
			}
		}
		atZero, isZero := sym.Replacer(zeros), vanishing()
		before, group = len(group), slices.DeleteFunc(group, func(i int) bool { return !isZero(atZero(s.Rates[i])) })
		if work += before; work > manyStates*manyStates { // a long chain that is fed at one end loses one state in each round
			return nil
		}
	}
	return group
}
