package roots

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// withProposed adds the roots that Newton's method finds from seeded starts, if Krawczyk's test then
// proves them. It proves nothing about the rest.
func (p Problem) withProposed(ctx context.Context, found []Solution) []Solution {
	starts := min(48, 4+1000/max(len(p.Vars), 1))
	equations := slices.DeleteFunc(slices.Clone(p.Equations), func(e sym.Expr) bool { return e == sym.Zero })
	if len(equations) != len(p.Vars) || len(equations) == 0 {
		return found
	}
	newton, relaxation := NewNewton(equations, p.Vars, p.Values), p.newRelaxation(equations)
	random := rand.New(rand.NewPCG(1, 2))
	for k := 0; k < starts && ctx.Err() == nil; k++ {
		x := relaxation.from(p.seed(random, k), k%2 == 0)
		if x == nil || slices.ContainsFunc(found, func(s Solution) bool { return isAt(s, x) }) {
			continue
		}
		root := p.prove(newton, x)
		if root != nil && !slices.ContainsFunc(found, func(s Solution) bool { return Same(s.X, root) }) {
			found = append(found, Solution{X: p.simplest(root)})
		}
	}
	return found
}

// simplest gives the simple fractions within the bounds of a large root, if they meet the equations exactly.
func (p Problem) simplest(root []number.Real) []number.Real {
	simple := slice.Map(number.Box(root), number.Simplest)
	if len(root) <= manyVars || slices.ContainsFunc(p.Values.With(p.Vars, simple).EvalAll(p.Equations), func(y number.Real) bool { return !y.IsZero() }) {
		return root
	}
	return simple
}

// isAt reports whether a point is closer to a solution than a proof could part them.
func isAt(s Solution, x []float64) bool {
	return slices.EqualFunc(number.Floats(s.X), x, func(a, b float64) bool { return math.Abs(a-b) <= 1e-11*math.Abs(a) })
}

// seed gives the problem's own start twice, and then points ever further from it.
func (p Problem) seed(random *rand.Rand, k int) []float64 {
	x, decades := make([]float64, len(p.Vars)), float64(k/2)/4
	common := math.Pow(10, decades*(2*random.Float64()-1))
	for i := range x {
		if x[i] = 1; p.Start != nil && p.Start[i] > 0 {
			x[i] = p.Start[i]
		}
		if x[i] *= common * math.Pow(10, min(decades, 2)*(2*random.Float64()-1)); !p.Positive[i] && random.IntN(2) == 0 {
			x[i] = -x[i]
		}
	}
	return x
}

func (p Problem) prove(newton *Newton, x []float64) []number.Real {
	for _, reach := range []float64{1e-7, 1e-10} {
		box := make(interval.Box, len(x))
		for i, v := range x {
			if box[i] = interval.Around(v, reach*v); !p.Positive[i] {
				box[i] = interval.Around(v, reach*(math.Abs(v)+1e-5))
			}
		}
		if root, outcome := newton.Test(box); outcome == OneRoot && root.Tight.Within(box) {
			return slice.Map(root.Tight, func(side interval.Interval) number.Real { return number.Within(side.Mid(), side) })
		}
	}
	return nil
}

// A relaxation takes implicit Euler steps along x′ = f(x), each longer than the last, so that a rough run
// turns into Newton's method (pseudo-transient continuation: Kelley and Keyes, SIAM Journal on Numerical
// Analysis 35, 1998). A positive variable moves in its logarithm.
type relaxation struct {
	positive []bool
	machine  *program.Floats // the rates, per head where positive, and then their Jacobian
}

func (p Problem) newRelaxation(equations []sym.Expr) relaxation {
	rates := slices.Clone(equations)
	for i, v := range p.Vars {
		if p.Positive[i] {
			rates[i] = rates[i].Div(v)
		}
	}
	return relaxation{p.Positive, program.Bind(slices.Concat(rates, sym.Jacobian(rates, p.Vars)), p.Vars, p.Values).Floats(nil)}
}

// from gives nil if it does not converge. Without the run it also finds roots that are unstable.
func (r relaxation) from(x []float64, run bool) []float64 {
	const mostSteps, longest = 300, 2.0
	n, damping := len(x), 0.0
	lu := linear.NewLU[float64](n)
	for k := range mostSteps {
		out := r.machine.At(x)
		for e, slope := range out[n:] {
			if lu.A[e] = -slope; r.positive[e%n] {
				lu.A[e] *= x[e%n]
			}
		}
		if k == 0 && run {
			damping = floats.Norm(lu.A, math.Inf(1))
		}
		for i := range n {
			lu.A[i*n+i] += damping
		}
		step := out[:n]
		lu.Factorise(math.Abs)
		lu.Solve(step)
		size := r.size(step, x)
		if !(size < math.Inf(1)) {
			return nil
		}
		for i := range x {
			if change := step[i] * min(1, longest/size); r.positive[i] {
				x[i] *= math.Exp(change)
			} else {
				x[i] += change
			}
		}
		if size < 1e-11 && damping == 0 {
			return x
		}
		if damping *= min(max(2*size, 0.5), 1); size < 1e-9 {
			damping = 0
		}
	}
	return nil
}

// size measures a step against the point.
func (r relaxation) size(step, x []float64) (size float64) {
	for i, change := range step {
		if !r.positive[i] {
			change /= 1 + math.Abs(x[i])
		}
		size = max(size, math.Abs(change))
	}
	return size
}
