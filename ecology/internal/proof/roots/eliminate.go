package roots

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
)

// An effort says how much to eliminate before searching.
type effort int

const (
	noPivots   effort = iota
	safePivots        // only variables that occur linearly, with a coefficient that cannot vanish
	anyPivot
	intoAtoms // also a variable that other equations have inside exp, log and the like
)

// Limits on elimination, past which a search does better.
const (
	maxDegree = 24
	maxWork   = 1_500_000 // see spend
)

type solver struct {
	Problem
	ctx    context.Context
	nested bool // it is sampling a curve for another solver
	ring   *poly.Ring
	domain *poly.Domain
	whole  interval.Box
	effort effort
	work   int
	boxes  int    // that searches may still take
	needs  effort // the least with which it would have done the same
	result Result
}

// A system is one case: equations in the variables that remain, and how to recover the others.
type system struct {
	equations []poly.Poly
	nonZero   []poly.Poly
	steps     []step
	// deferred holds equations that are each alone in having some variable; they are solved last.
	deferred []poly.Poly
	// reducing lists the variable that is being cleared from all equations but one, if there is one.
	// Keeping to it is what makes the elimination end.
	reducing []int
}

// with gives the same case with other equations.
func (sys system) with(equations ...poly.Poly) system {
	sys.equations = equations
	return sys
}

// A step says that a variable is top/bottom, in terms of those eliminated after it or not at all.
type step struct {
	variable    int
	top, bottom poly.Poly
}

func newSolver(ctx context.Context, p Problem, e effort) *solver {
	s := &solver{Problem: p, ctx: ctx, ring: poly.NewRing(ctx, p.Vars, p.Values), effort: e, boxes: maxBoxes}
	s.domain, s.whole = s.ring.NewDomain(p.Positive), poly.Orthant(p.Positive)
	return s
}

func (s *solver) leave(gap string) { s.result.Gap = cmp.Or(s.result.Gap, gap) }

func (s *solver) solve() {
	var start system
	err := poly.Guard(func() {
		for _, e := range s.Equations {
			f := s.ring.Read(e)
			start.equations = append(start.equations, f.Top)
			for _, factor := range f.Bottom {
				start.nonZero = append(start.nonZero, factor.Base)
			}
		}
	})
	if err == nil {
		s.explore(start)
	} else if !errors.Is(err, poly.ErrUndefined) { // equations that are nowhere defined have no solution
		poly.Abort(err)
	}
}

func (s *solver) explore(sys system) {
	s.ring.Check()
	s.spend(sys)
	if s.effort == intoAtoms && len(sys.equations) <= mostSearched {
		sys = s.withoutSharedAtoms(sys)
	}
	sys, possible := s.simplify(sys)
	if !possible {
		return
	}
	sys = sys.withDeferred()
	pivot, found := s.choosePivot(sys)
	switch {
	case len(sys.equations) == 0 && len(sys.deferred) > 0:
		last := len(sys.deferred) - 1
		sys.equations, sys.deferred = sys.deferred[last:], sys.deferred[:last:last]
		s.explore(sys)
	case len(sys.equations) == 0:
		s.finish(sys, make([]number.Real, len(s.Vars)), nil)
	case s.effort >= anyPivot && pivot.needs != safePivots && s.splitFactors(sys):
	case found && pivot.degree == 1:
		s.split(sys, pivot)
	case s.solveUnivariate(sys):
	case found:
		s.split(sys, pivot)
	default:
		s.search(sys.with(slices.Concat(sys.equations, sys.deferred)...))
	}
}

// withDeferred ends a reduction once at most one equation has its variable.
func (sys system) withDeferred() system {
	for _, v := range sys.reducing {
		others := slices.DeleteFunc(slices.Clone(sys.equations), func(p poly.Poly) bool { return p.DegreeIn(v) > 0 })
		if len(others) < len(sys.equations)-1 {
			break
		}
		if k := slices.IndexFunc(sys.equations, func(p poly.Poly) bool { return p.DegreeIn(v) > 1 }); k >= 0 {
			sys.deferred, sys.equations = append(slices.Clone(sys.deferred), sys.equations[k]), others
		}
		sys.reducing = nil
	}
	return sys
}

// spend charges for a case by the square of each equation's size, which is roughly what reducing it costs.
// Counting work rather than time gives the same answer on every machine.
func (s *solver) spend(sys system) {
	for _, p := range sys.equations {
		s.work += 100 + p.Words()*p.Words()
	}
	if s.needs > noPivots && s.work > maxWork {
		poly.Abort(poly.ErrTooLarge)
	}
}

// simplify removes factors that cannot vanish, and reports whether a solution is still possible.
func (s *solver) simplify(sys system) (system, bool) {
	if slices.ContainsFunc(sys.nonZero, func(p poly.Poly) bool { return len(p) == 0 }) {
		return sys, false
	}
	var kept []poly.Poly
	for _, p := range sys.equations {
		if p = s.essential(s.unwrapped(s.essential(p, sys.nonZero)), nil); len(p) == 0 || slices.ContainsFunc(kept, p.Same) {
			continue
		}
		if s.domain.Sign(p, s.whole) != 0 {
			return sys, false
		}
		kept = append(kept, p)
	}
	sys.equations = kept
	return sys, !slices.ContainsFunc(sys.steps, func(st step) bool { return s.excludes(st, s.whole) })
}

// excludes reports whether the step makes a positive variable 0 or negative throughout the box.
func (s *solver) excludes(st step, box interval.Box) bool {
	return s.Positive[st.variable] && (len(st.top) == 0 || s.domain.Sign(st.top, box)*s.domain.Sign(st.bottom, box) < 0)
}

func (s *solver) essential(p poly.Poly, nonZero []poly.Poly) poly.Poly {
	s.ring.Check()
	p, _ = p.Strip(s.domain.NeverZero)
	for _, factor := range nonZero {
		for len(p) > 0 && !factor.IsConst() {
			s.ring.Check()
			quotient, divides := p.Divide(factor)
			if !divides {
				break
			}
			p = quotient
		}
	}
	p, _ = p.Monic()
	return p
}

// unwrapped turns f(u) = c into u = f⁻¹(c), for exp, log, sqrt and powers of a positive variable.
func (s *solver) unwrapped(p poly.Poly) poly.Poly {
	vars := p.Vars()
	if len(vars) != 1 || !s.ring.IsAtom(vars[0]) || p.Degree() != 1 {
		return p
	}
	atom, c := s.ring.Atoms[vars[0]], p.Constant().Div(p[0].C).Neg()
	var u number.Real
	switch op := atom.Op(); {
	case op == sym.Log:
		u = sym.FunctionOf(sym.Exp).Real(c)
	case !c.IsPositive():
		return p
	case op == sym.Exp:
		u = sym.FunctionOf(sym.Log).Real(c)
	case op == sym.Sqrt:
		u = c.Mul(c)
	case op == sym.Pow && !atom.Arg(1).Uses(s.Vars...) && s.isFractional(atom.Arg(1)):
		u = c.Pow(number.One.Div(s.Values.Eval(atom.Arg(1))))
	default:
		return p
	}
	return s.ring.Read(atom.Arg(0)).Add(poly.Whole(poly.Const(u.Neg()))).Top
}

// isFractional reports whether an exponent is certainly not whole, so that its base cannot be negative.
func (s *solver) isFractional(exponent sym.Expr) bool {
	b := number.Enclose(s.Values.Eval(exponent))
	return b.IsBounded() && !b.Has(float64(int64(b.Lo))) && !b.Has(float64(int64(b.Hi))) && b.Width() < 1
}
