package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// A Perron is the dominant eigenvalue of a matrix with no negative entry, with its vectors.
//
// By the theorem of Perron and Frobenius (Caswell, Matrix Population Models, 2001, section 4.5), each class of stages that
// all lead to one another has a simple eigenvalue that no other of its own exceeds in size, and it alone has positive
// vectors. The greatest among the classes is the matrix's. If just one class has it, its vectors are unique.
type Perron struct {
	Root        number.Real
	Right, Left []number.Real // in any scale; nil unless they are proved unique
	Period      int           // how many eigenvalues of the dominant class have the size of the root
	Reducible   bool
}

// A class is a set of stages that all lead to one another, with its root and guesses at its vectors.
type class struct {
	stages      []int
	root        number.Real
	right, left []float64
}

// FindPerron takes a finite square matrix with no negative entry.
func FindPerron(ctx context.Context, a number.Matrix) (p Perron, err error) {
	all := slice.Map(classes(a), func(stages []int) class { return classOf(ctx, a.Block(stages), stages) })
	if err := ctx.Err(); err != nil {
		return p, err
	}
	best := all[0]
	for _, c := range all {
		if p.Root = p.Root.Max(c.root); c.root.Sub(best.root).IsPositive() {
			best = c
		}
	}
	p.Reducible, p.Period = len(all) > 1, period(a.Block(best.stages))
	if slices.ContainsFunc(all, func(c class) bool { return c.stages[0] != best.stages[0] && !best.root.Sub(c.root).IsPositive() }) {
		return p, nil
	}
	if right, left := best.vector(a, best.right), best.vector(slice.Transposed(a), best.left); right != nil && left != nil {
		p.Right, p.Left = right, left
	}
	return p, nil
}

// classOf takes an irreducible block. For any positive w, its root lies between the least
// and the greatest of (a·w)ᵢ/wᵢ (Collatz, 1942).
func classOf(ctx context.Context, a number.Matrix, stages []int) class {
	if len(a) == 1 {
		return class{stages, a[0][0], []float64{1}, []float64{1}}
	}
	entries := a.Floats()
	c := class{stages: stages, right: noda(ctx, entries), left: noda(ctx, slice.Transposed(entries))}
	w, bounds := slice.Map(c.right, number.Float), interval.Empty
	for i, row := range a {
		bounds = bounds.Hull(number.Enclose(number.Dot(row, w).Div(w[i])))
	}
	c.root = number.Within(bounds.Mid(), bounds)
	if !holdsShortFraction(bounds) {
		return c
	}
	if p, ok := characteristic(a); ok {
		if reals, ok := p.Roots(); ok {
			c.root = reals[len(reals)-1]
		}
	}
	return c
}

// noda gives a positive vector near the dominant one, by inverse iteration from above the root (Noda, 1971). The matrix is
// rescaled by the vector at each turn, so that the rarest stage has all its digits. While the bounds are far apart, the shift
// bisects them: it is above the root just when the solution is positive.
func noda(ctx context.Context, a [][]float64) []float64 {
	n := len(a)
	w, lu, below := slices.Repeat([]float64{1}, n), NewLU[float64](n), 0.0
	for turn, last := 0, math.Inf(1); turn < 200 && ctx.Err() == nil; turn++ {
		ratios := slice.Map(slice.Indices(n), func(i int) float64 { return floats.Dot(a[i], w) / w[i] })
		lo, hi := floats.Min(ratios), floats.Max(ratios)
		if gap := 1 - lo/hi; !(gap > 4*unitRoundoff) || gap < 1e-12 && gap > last/2 {
			break
		}
		last, below = 1-lo/hi, max(below, lo)
		shift := hi * (1 + 1e-13)
		if hi > below*(1+0.1/float64(n)) && below > 0 {
			shift = math.Sqrt(below) * math.Sqrt(hi)
		}
		for i, row := range a {
			for j, x := range row {
				lu.A[i*n+j] = -x * w[j] / w[i]
			}
			lu.A[i*n+i] += shift
		}
		next := slices.Repeat([]float64{1}, n)
		lu.Factorise(math.Abs)
		lu.Solve(next)
		floats.Mul(next, w)
		if floats.Scale(1/floats.Norm(next, math.Inf(1)), next); floats.Min(next) > 0 && !floats.HasNaN(next) {
			w = next
		} else if below = shift; shift > hi {
			break
		}
	}
	return w
}

// distances counts the steps from one stage to each other, and is -1 where there is no way.
func distances(a number.Matrix, from int) []int {
	steps := slices.Repeat([]int{-1}, len(a))
	steps[from] = 0
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for i, row := range a {
			if steps[i] < 0 && !row[queue[0]].IsZero() {
				steps[i], queue = steps[queue[0]]+1, append(queue, i)
			}
		}
	}
	return steps
}

// period is the greatest common divisor of the lengths of an irreducible matrix's loops.
func period(a number.Matrix) (divisor int) {
	steps := distances(a, 0)
	for i, row := range a {
		for j, x := range row {
			for rest := steps[j] + 1 - steps[i]; rest != 0 && !x.IsZero(); {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	return max(divisor, 1)
}

// vector fixes the stage that matters most to the class, and solves for those that it leads to. The rest are 0.
// Each is measured in a power of two near its guess, so that the bounds on a rare stage are as good as any.
func (c class) vector(a number.Matrix, guess []float64) []number.Real {
	fixed := c.stages[floats.MaxIdx(floats.MulTo(make([]float64, len(guess)), c.right, c.left))]
	units := slices.Repeat([]number.Real{number.One}, len(a))
	for k, i := range c.stages {
		units[i] = number.Int(2).PowInt(math.Ilogb(guess[k]))
	}
	if !c.root.IsExact() {
		units = slice.Map(units, number.Rough)
	}
	steps, w := distances(a, fixed), make([]number.Real, len(a))
	others := slices.DeleteFunc(slice.Indices(len(a)), func(i int) bool { return steps[i] <= 0 })
	if w[fixed] = units[fixed]; len(others) == 0 {
		return w
	}
	scaled := number.NewMatrix(len(a), len(a), func(i, j int) number.Real { return a[i][j].Mul(units[j]).Div(units[i]) })
	x, err := Solve(shifted(scaled.Block(others), c.root), number.NewMatrix(len(others), 1, func(k, _ int) number.Real { return scaled[others[k]][fixed] }))
	if err != nil {
		return nil
	}
	for k, i := range others {
		w[i] = x[k][0].Mul(units[i])
	}
	return w
}
