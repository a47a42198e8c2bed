// Package roots finds all the solutions of a system of equations, and says whether it has proved
// that there are no others.
//
// Equations with corners are split into smooth pieces. Each piece is cleared of fractions, and
// variables are eliminated exactly, with a separate case for each factor and wherever a divisor might
// vanish. One polynomial in one variable is solved exactly. Whatever else remains goes to a
// branch-and-prune search over the whole unbounded domain, in which Krawczyk's test proves each root.
// If that leaves a gap, Newton's method proposes further roots for the same test. Last, every solution
// is checked in the equations as they were given.
package roots

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
)

// A Problem asks for the points at which all the equations are defined and 0.
type Problem struct {
	Vars      []sym.Expr
	Positive  []bool // the variables that must be above 0; the others may have any value
	Equations []sym.Expr
	Values    sym.Values
	Name      func(v sym.Expr) string // for messages
	Start     []float64               // a point of the right size, for Newton's method; may be nil

	conditions []condition
}

// A condition keeps a solution within its piece: the comparison must have the given truth.
type condition struct {
	test    sym.Expr
	holds   bool
	isBound bool // it limits the whole problem, and parts no pieces
}

// Within gives the problem of the solutions that also meet a comparison.
func (p Problem) Within(test sym.Expr) Problem {
	p.conditions = append(slices.Clone(p.conditions), condition{test, true, true})
	return p
}

// A Solution is a proved one. If Free is not empty it is a sample of a continuum, along which those variables vary.
type Solution struct {
	X    []number.Real
	Free []int
	// Through gives the point of the continuum's closure that shares its free variables with x,
	// and says whether that lies in the continuum itself. It gives nil if it cannot tell.
	Through func(x []number.Real) (point []number.Real, inside bool)
	Shape   *Shape // of a continuum; nil if no more than the sample is known
}

// A Shape describes a continuum.
type Shape struct {
	// Formulas gives each variable in terms of the free ones. It is for reading: irrational numbers are rounded.
	Formulas []sym.Expr
	// Span is the range of the free variable of a line, and empty if that is not known.
	Span interval.Interval
	// Flat says that it is the whole of an affine space, as far as the positive variables are positive and linear bounds hold.
	Flat bool
	// Touches proves that the point which Through gives for x lies in the continuum's closure.
	Touches func(x []number.Real) bool
}

// A Result lists solutions.
type Result struct {
	Solutions []Solution
	// Gap says what was left unsettled. If it is empty, no solution is missing.
	Gap string
}

func (r *Result) add(other Result) {
	r.Solutions, r.Gap = append(r.Solutions, other.Solutions...), cmp.Or(r.Gap, other.Gap)
}

// Solve finds the solutions. Its error is the context's.
func Solve(ctx context.Context, p Problem) (Result, error) {
	unfold := sym.Memo(func(e sym.Expr, recur func(sym.Expr) sym.Expr) sym.Expr {
		if len(e.Args()) == 0 {
			return e
		}
		return sym.Make(e.Op(), sym.Map(e.Args(), recur)...).AsIf()
	})
	if result, decided := p.solveAffine(); decided {
		return result, ctx.Err()
	}
	pieces := p
	pieces.Equations = sym.Map(p.Equations, unfold)
	result := pieces.solvePieces(ctx)
	if result.Gap != "" {
		result.Solutions = p.withProposed(ctx, result.Solutions)
	}
	result.Solutions = slices.DeleteFunc(result.Solutions, func(s Solution) bool {
		failed := meets(p.Equations, p.Values.With(p.Vars, s.X).Evaluator()) != verdict.True
		if failed {
			result.Gap = cmp.Or(result.Gap, "a solution was not confirmed by the equations as they are written")
		}
		return failed
	})
	return result, ctx.Err()
}

func (p Problem) solvePieces(ctx context.Context) (result Result) {
	const mostCorners = 8
	tests := sym.Find(p.Equations, sym.Less, sym.LessEq, sym.Equal)
	if len(tests) == 0 {
		return p.solveSmooth(ctx)
	}
	if len(p.conditions) >= mostCorners {
		return Result{Gap: "the equations have too many corners to go through"}
	}
	test := tests[0]
	if fixed := p.Values.Eval(test); !test.Uses(p.Vars...) && fixed.IsExact() {
		return p.assuming(test, !fixed.IsZero()).solvePieces(ctx)
	}
	for _, holds := range []bool{true, false} {
		piece := p.assuming(test, holds)
		piece.conditions = append(slices.Clone(p.conditions), condition{test: test, holds: holds})
		if holds && test.Op() == sym.Equal {
			piece.Equations = append(piece.Equations, test.Gap())
		}
		result.add(piece.solvePieces(ctx))
	}
	return result
}

func (p Problem) assuming(test sym.Expr, holds bool) Problem {
	truth := sym.Zero
	if holds {
		truth = sym.One
	}
	p.Equations = sym.Map(p.Equations, sym.Replacer(map[sym.Expr]sym.Expr{test: truth}))
	return p
}

// solveSmooth eliminates as far as it can, with and without variables for the parts that the equations
// share. If that leaves a gap, it searches with less and less algebra.
func (p Problem) solveSmooth(ctx context.Context) Result {
	const many = 5 // variables, from which lifting is usually far quicker
	lifted := sync.OnceValues(func() (Result, bool) { return p.solveLifted(ctx) })
	if len(p.Vars) >= many {
		if result, complete := lifted(); complete && !slices.ContainsFunc(result.Solutions, Solution.isRough) {
			return result
		}
	}
	s := p.firstAttempt(ctx)
	best := s.result
	if best.Gap == "" {
		return best
	}
	if result, complete := lifted(); complete {
		return result
	}
	for s.needs > noPivots && len(p.Vars) <= mostSearched {
		if s = p.attempt(ctx, s.needs-1, maxBoxes); s.result.Gap == "" {
			return s.result
		}
		if len(s.result.Solutions) > len(best.Solutions) {
			best = s.result
		}
	}
	return best
}

// firstAttempt uses all the algebra. What substitution into atoms leaves can be far slower to
// search, so a short search is tried with and without it first.
func (p Problem) firstAttempt(ctx context.Context) *solver {
	const few = maxBoxes / 40
	s := p.attempt(ctx, intoAtoms, few)
	if s.result.Gap == "" || s.boxes > 0 {
		return s
	}
	if s.needs == intoAtoms {
		if s = p.attempt(ctx, intoAtoms-1, few); s.result.Gap == "" {
			return s
		}
	}
	return p.attempt(ctx, intoAtoms, maxBoxes)
}

func (s Solution) isRough() bool {
	return slices.ContainsFunc(s.X, func(x number.Real) bool { return !x.IsExact() })
}

func (p Problem) attempt(ctx context.Context, e effort, boxes int) *solver {
	s := newSolver(ctx, p, e)
	s.boxes = boxes
	if err := poly.Guard(s.solve); err != nil {
		s.result.Gap = err.Error()
	}
	return s
}

// Same reports whether two points are equal, or may be for all that their bounds show.
func Same(x, y []number.Real) bool {
	return slices.EqualFunc(x, y, func(a, b number.Real) bool { return !a.Sub(b).IsNonZero() })
}
