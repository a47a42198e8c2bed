package roots

import (
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
)

// maxBoxes limits the searches of one solver.
const maxBoxes = 20_000

// The numbers of variables beyond which searches are cut short, and not begun.
const (
	manyVars     = 16
	mostSearched = 40
)

func tooMany(unknowns int) string {
	return fmt.Sprintf("%d unknowns are too many to search everywhere", unknowns)
}

// A boxSearch is a branch-and-prune search in the variables that elimination left.
type boxSearch struct {
	*solver
	sys       system
	used      []int
	equations []sym.Expr
	newton    *Newton // nil if there are too few equations to pin a point
	values    *program.Intervals
	vanishing []vanishing
	sums      []poly.Poly // see combinations
	found     []Root
}

func (s *solver) search(sys system) {
	h := &boxSearch{solver: s, sys: sys}
	h.used, _ = s.ring.Uses(sys.equations...)
	if len(h.used) == 0 {
		s.leave(tooClose)
		return
	}
	if len(h.used) > mostSearched {
		s.leave(tooMany(len(h.used)))
		return
	}
	var vars []sym.Expr
	var start interval.Box
	for _, v := range h.used {
		vars, start = append(vars, s.Vars[v]), append(start, s.whole[v])
	}
	for _, p := range sys.equations {
		h.equations = append(h.equations, s.ring.Expr(p))
	}
	h.values = program.Bind(h.equations, vars, s.ring.Values).Intervals(nil)
	h.vanishing, h.sums = h.findVanishing(vars), combinations(sys.equations)
	budget := maxBoxes / 10
	if len(h.equations) >= len(vars) {
		h.newton, budget = NewNewton(h.equations[:len(vars)], vars, s.ring.Values), maxBoxes
	}
	if n := len(vars); n > manyVars { // a box costs n³, and no budget would cover so many dimensions
		budget = 1 + 100*maxBoxes/(n*n*n)
	}
	unsettled := interval.Explore(start, min(budget, s.boxes), h.settles)
	for _, root := range h.found {
		h.record(root.Tight)
	}
	if len(unsettled) > 0 {
		h.giveUp(unsettled)
	}
}

// settles reports whether the box holds no solution but those found. It may shrink the box.
func (h *boxSearch) settles(box interval.Box) bool {
	h.ring.Check()
	h.boxes--
	if slices.ContainsFunc(h.found, func(r Root) bool { return box.Within(r.Unique) }) ||
		slices.ContainsFunc(h.values.At(box), func(y interval.Interval) bool { return !y.Has(0) }) {
		return true
	}
	full := h.whole.With(h.used, box)
	hasSign := func(p poly.Poly) bool { return h.domain.Sign(p, full) != 0 }
	switch {
	case slices.ContainsFunc(h.sys.steps, func(st step) bool { return h.excludes(st, full) }):
		return true
	case slices.ContainsFunc(h.sys.equations, hasSign) || h.onlyOnEdge(box):
		return true
	case !box.IsBounded():
		return slices.ContainsFunc(h.sums, hasSign)
	case h.newton == nil:
		return false
	}
	root, outcome := h.newton.Test(box)
	if outcome == OneRoot && !slices.ContainsFunc(h.found, root.Is) {
		h.found = append(h.found, root)
	}
	return outcome != Undecided
}

// onlyOnEdge proves that any root in the box has a positive variable at 0 or below.
func (h *boxSearch) onlyOnEdge(box interval.Box) bool {
	return slices.ContainsFunc(h.vanishing, func(v vanishing) bool { return v.excludes(box) })
}

// record takes a root of the first equations, as many as there are variables.
func (h *boxSearch) record(tight interval.Box) {
	x, exact := h.snap(tight)
	if !exact {
		if slices.ContainsFunc(h.values.At(tight), func(y interval.Interval) bool { return !y.Has(0) }) || h.onlyOnEdge(tight) {
			return
		}
		if len(h.equations) > len(h.used) {
			h.leave("more equations than unknowns agree to within rounding error, which proves nothing")
			return
		}
		for k, v := range h.used {
			x[v] = number.Within(tight[k].Mid(), tight[k])
		}
	}
	h.finish(h.sys, x, h.used)
}

// snap looks in a small box for simple fractions that meet the equations exactly.
func (h *boxSearch) snap(box interval.Box) (x []number.Real, exact bool) {
	x = make([]number.Real, len(h.Vars))
	for k, v := range h.used {
		x[v] = number.Simplest(box[k])
	}
	point := h.ring.Point(x)
	return x, !slices.ContainsFunc(h.sys.equations, func(p poly.Poly) bool { return !p.At(point).IsZero() })
}

// giveUp says where the search failed, after looking there for what can still be proved: an exact
// multiple root, or a point of a curve of solutions.
func (h *boxSearch) giveUp(unsettled []interval.Box) {
	hull := unsettled[0]
	for _, box := range unsettled {
		hull = hull.Hull(box)
	}
	if h.newton == nil {
		h.sampleCurve(unsettled)
	} else if x, exact := h.snap(hull); exact && !slices.ContainsFunc(h.found, func(r Root) bool { return hull.Meets(r.Tight) }) {
		h.finish(h.sys, x, h.used)
	}
	if len(h.used) > manyVars {
		h.result.Gap = tooMany(len(h.used))
		return
	}
	var sides []string
	for k, v := range h.used {
		sides = append(sides, hull[k].Describe(h.Name(h.Vars[v])))
	}
	h.result.Gap = "the search covered everything but some parts of the region " + strings.Join(sides, ", ")
}

// sampleCurve fixes the surplus variables, and solves for the rest. A regular root lies on a continuum.
func (h *boxSearch) sampleCurve(unsettled []interval.Box) {
	surplus := h.used[len(h.equations):]
	for k := 0; k < len(unsettled); k += 1 + len(unsettled)/8 {
		centre := h.whole.With(h.used, unsettled[k]).Centre()
		p := h.Problem
		p.Equations = slices.Clone(p.Equations)
		for _, v := range surplus {
			value, _ := number.Rounded(centre[v], 3).Rat()
			p.Equations = append(p.Equations, h.Vars[v].Sub(sym.Rat(value)))
		}
		trial := newSolver(h.ctx, p, h.effort)
		if h.nested || poly.Guard(func() { trial.nested = true; trial.solve() }) != nil {
			return
		}
		for _, solution := range trial.result.Solutions {
			if h.isRegular(solution.X) {
				h.result.Solutions = append(h.result.Solutions, Solution{X: solution.X, Free: slices.Concat(surplus, solution.Free)})
				return
			}
		}
	}
}

func (h *boxSearch) isRegular(x []number.Real) bool {
	n := len(h.equations)
	var vars []sym.Expr
	for _, v := range h.used[:n] {
		vars = append(vars, h.Vars[v])
	}
	values := h.ring.Values.With(h.Vars, x)
	entries := values.EvalAll(sym.Jacobian(h.equations, vars))
	return !slices.ContainsFunc(values.EvalAll(h.equations), number.Real.IsNonZero) &&
		number.NewMatrix(n, n, func(i, j int) number.Real { return entries[i*n+j] }).Determinant().IsNonZero()
}
