package roots

import (
	"errors"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
	"lotka/internal/slice"
)

// A pivot is an equation with which to eliminate a variable from the others.
type pivot struct {
	equation, variable, degree int
	cost                       int
	needs                      effort
}

func (s *solver) choosePivot(sys system) (best pivot, found bool) {
	used, inAtoms := s.ring.Uses(sys.equations...)
	degrees := map[int][]int{} // of each variable, in the equations that have it
	for _, p := range sys.equations {
		for _, v := range p.Vars() {
			degrees[v] = append(degrees[v], p.DegreeIn(v))
		}
	}
	for k, p := range sys.equations {
		own, inOwnAtoms := s.ring.Uses(p)
		for _, v := range used {
			if !slices.Contains(own, v) || p.DegreeIn(v) == 0 || slices.Contains(inOwnAtoms, v) || s.effort == noPivots {
				continue
			}
			candidate, ok := s.assess(sys, pivot{equation: k, variable: v, degree: p.DegreeIn(v)}, degrees[v], inAtoms)
			if ok && candidate.needs <= s.effort && (!found || candidate.cost < best.cost) {
				best, found = candidate, true
			}
		}
	}
	return best, found
}

func (s *solver) assess(sys system, p pivot, degrees, inAtoms []int) (pivot, bool) {
	equation := sys.equations[p.equation]
	lead, _ := equation.Lead(p.variable)
	elsewhere, asHigh := -p.degree, 0
	for _, degree := range degrees {
		if elsewhere += degree; degree >= p.degree {
			asHigh++
		}
	}
	safe, reducible := s.cannotVanish(lead, sys), asHigh > 1
	p.cost += elsewhere * (equation.Degree() - 1)
	p.cost += 1_000_000*p.degree + 100*lead.Degree() + len(equation)
	if p.needs = safePivots; !safe {
		p.cost, p.needs = p.cost+10_000, anyPivot
	}
	switch {
	case p.degree > 1:
		inTurn := sys.reducing == nil || sys.reducing[0] == p.variable
		p.needs = anyPivot
		return p, reducible && inTurn && len(inAtoms) == 0 && equation.IsExact()
	case slices.Contains(inAtoms, p.variable):
		p.cost, p.needs = p.cost+500_000, intoAtoms
		return p, safe
	}
	return p, safe || !lead.IsConst()
}

func (s *solver) cannotVanish(p poly.Poly, sys system) bool {
	return s.domain.Sign(s.essential(p, sys.nonZero), s.whole) != 0
}

// split takes the two cases of a pivot: its leading coefficient is not 0, or it is.
func (s *solver) split(sys system, p pivot) {
	s.needs = max(s.needs, p.needs)
	equation := sys.equations[p.equation]
	others := slices.Delete(slices.Clone(sys.equations), p.equation, p.equation+1)
	lead, rest := equation.Lead(p.variable)
	main := sys.with()
	main.nonZero = append(slices.Clone(sys.nonZero), s.essential(lead, nil))
	if p.degree == 1 {
		main.equations = others
		s.exploreWith(main, step{p.variable, rest.Neg(), lead})
	} else {
		for _, other := range others {
			s.work += other.Words() * equation.Words() * other.DegreeIn(p.variable)
			s.spend(system{})
			main.equations = append(main.equations, other.Reduce(equation, p.variable))
		}
		main.equations, main.reducing = append(main.equations, equation), []int{p.variable}
		s.explore(main)
	}
	if !s.cannotVanish(lead, sys) {
		s.explore(sys.with(append(others, lead, rest)...))
	}
}

// exploreWith takes a step. One that leaves an atom undefined leads to no solution.
func (s *solver) exploreWith(sys system, st step) {
	if err := poly.Guard(func() { sys = s.substitute(sys, st) }); err == nil {
		s.explore(sys)
	} else if !errors.Is(err, poly.ErrUndefined) {
		poly.Abort(err)
	}
}

// substitute eliminates a variable, inside the atoms too.
func (s *solver) substitute(sys system, st step) system {
	put := func(p poly.Poly) poly.Poly {
		s.ring.Check()
		return s.substituteInAtoms(p, st).Substitute(st.variable, st.top, st.bottom)
	}
	result := system{steps: append(slices.Clone(sys.steps), st), reducing: sys.reducing}
	result.deferred, result.equations = slice.Map(sys.deferred, put), slice.Map(sys.equations, put)
	for _, p := range sys.nonZero {
		result.nonZero = append(result.nonZero, s.essential(put(p), nil))
	}
	if s.Positive[st.variable] {
		result.nonZero = append(result.nonZero, s.essential(st.top, nil))
	}
	return result
}

func (s *solver) substituteInAtoms(p poly.Poly, st step) poly.Poly {
	v := s.Vars[st.variable]
	for _, i := range p.Vars() {
		if atom := s.ring.Atoms[i]; s.ring.IsAtom(i) && atom.Uses(v) {
			value := s.ring.Expr(st.top).Div(s.ring.Expr(st.bottom))
			changed := s.ring.Read(sym.Replacer(map[sym.Expr]sym.Expr{v: value})(atom))
			p = p.Substitute(i, changed.Top, changed.Denominator())
		}
	}
	return p
}

// solveUnivariate takes each root of an equation in one variable in turn, if it can do so exactly.
func (s *solver) solveUnivariate(sys system) bool {
	_, inAtoms := s.ring.Uses(sys.equations...)
	for k, p := range sys.equations {
		vars := p.Vars()
		if len(vars) != 1 || s.ring.IsAtom(vars[0]) || slices.Contains(inAtoms, vars[0]) || p.Degree() > maxDegree {
			continue
		}
		v := vars[0]
		s.work += p.Words() * p.Words() * p.Degree()
		s.spend(system{})
		roots, ok := p.Univariate(v).Roots()
		roots = slices.DeleteFunc(roots, func(x number.Real) bool { return s.Positive[v] && !x.IsPositive() })
		if !ok {
			continue
		}
		rest := sys.with(slices.Delete(slices.Clone(sys.equations), k, k+1)...)
		for _, root := range roots {
			s.exploreWith(rest, step{v, poly.Const(root), poly.Const(number.One)})
		}
		return true
	}
	return false
}

// withoutSharedAtoms uses an equation that is linear in an atom to clear that from the others,
// where it leaves them with no atom at all.
func (s *solver) withoutSharedAtoms(sys system) system {
	hasAtoms := func(p poly.Poly) bool { return slices.ContainsFunc(p.Vars(), s.ring.IsAtom) }
	equations := slices.Clone(sys.equations)
	for k := range equations {
		for _, atom := range equations[k].Vars() {
			parts := equations[k].In(atom)
			for j, other := range equations {
				if j == k || !s.ring.IsAtom(atom) || len(parts) != 2 || other.DegreeIn(atom) == 0 {
					continue
				}
				if cleared := other.Substitute(atom, parts[0].Neg(), parts[1]); !hasAtoms(cleared) && s.cannotVanish(parts[1], sys) {
					equations[j], s.needs = cleared, intoAtoms
				}
			}
		}
	}
	return sys.with(equations...)
}
