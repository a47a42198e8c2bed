package commands

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(listSection, statisticsCommands) }

func statisticsCommands() []*eval.Command {
	return []*eval.Command{
		statistic("median", "The middle item of a list, or the mean of the middle two.", "median([1, 3, 4, 10])", func(c *eval.Call, xs []number.Real) number.Real {
			return quantileOf(rising(c, xs), number.One.Div(number.Int(2)))
		}),
		statistic("var", "The variance of a sample, with n − 1 as the divisor.", "var([1, 2, 3, 4])", variance),
		statistic("sd", "The standard deviation of a sample, with n − 1 as the divisor.", "sd([2, 4, 6])", func(c *eval.Call, xs []number.Real) number.Real { return variance(c, xs).Sqrt() }),
		{
			Name: "quantile", Arguments: "x, p=…", Summary: "The value below which a share p of a list lies, or a list of them for a list of shares.",
			Details: "It interpolates at the place 1 + (n − 1)·p of the sorted list, as R and NumPy do. Without `p` it gives the extremes and the quartiles.",
			Example: "quantile(1..10, [0.025, 0.975])", Run: quantile,
		},
		{
			Name: "cor", Arguments: "x, y=…", Summary: "Pearson's correlation of two lists, or that of each pair of a matrix's columns.",
			Example: "cor([1, 2, 3, 4], [1, 3, 2, 4])", Run: correlate,
		},
	}
}

func statistic(name, summary, example string, f func(*eval.Call, []number.Real) number.Real) *eval.Command {
	return &eval.Command{Name: name, Arguments: "x", Summary: summary, Example: example, Run: func(c *eval.Call) value.Value {
		return byColumn(c, c.Value("x"), func(xs []number.Real) value.Value { return value.Exact(f(c, xs)) })
	}}
}

// byColumn summarises a list of numbers, or each column of a matrix, as sum and mean do.
func byColumn(c *eval.Call, v value.Value, f func([]number.Real) value.Value) value.Value {
	items := c.Items(v, c.Place("x"))
	if len(items) == 0 {
		panic(syntax.Errorf(c.Place("x"), "an empty list has no %s", c.Command.Name))
	}
	if !value.IsList(items[0]) {
		return f(c.Reals(counted(c, items, c.Place("x")), c.Place("x")))
	}
	return value.ListOf(slice.Transposed(c.Rows(items, c.Place("x"))), func(column value.List) value.Value { return byColumn(c, column, f) })
}

// rising sorts numbers. If one is missing, no place is known, and all are NaN.
func rising(c *eval.Call, xs []number.Real) []number.Real {
	if slices.ContainsFunc(xs, number.Real.IsNaN) {
		return []number.Real{number.NaN}
	}
	if places, ok := floatOrder(xs, 1); ok {
		return slice.Map(places, func(i int) number.Real { return xs[i] })
	}
	doubted := false
	slices.SortFunc(xs, func(x, y number.Real) int {
		c.CheckInterrupt()
		order, certain := compareReals(x, y)
		doubted = doubted || !certain
		return order
	})
	if doubted {
		return orderStatistics(xs, 1)
	}
	return xs
}

// quantileOf is definition 7 of Hyndman and Fan (1996).
func quantileOf(sorted []number.Real, p number.Real) number.Real {
	place := p.Mul(number.Int(len(sorted) - 1))
	lo, hi := place.Bounds()
	below := int(max(lo, 0))
	if k, whole := place.Int(); whole {
		return sorted[k]
	}
	// The broken line through the items, summed over each piece that the place may lie on.
	sum := sorted[below]
	for k := below; float64(k) < hi && k+1 < len(sorted); k++ {
		share := place.Sub(number.Int(k)).Max(number.Real{}).Min(number.One)
		if k == below {
			sum = sum.Mul(number.One.Sub(share)).Add(sorted[k+1].Mul(share)) // which an infinite item survives
		} else {
			sum = sum.Add(sorted[k+1].Sub(sorted[k]).Mul(share))
		}
	}
	return sum
}

func quantile(c *eval.Call) value.Value {
	var shares value.Value = value.ListOf(slice.Indices(5), func(k int) value.Value { return value.Exact(number.Int(k).Div(number.Int(4))) })
	if c.Has("p") {
		shares = c.Value("p")
	}
	return byColumn(c, c.Value("x"), func(xs []number.Real) value.Value {
		sorted := rising(c, xs)
		return c.Each(shares, func(v value.Value) value.Value {
			p := c.Number(v, c.Place("p"))
			if f := p.Float64(); !(0 <= f && f <= 1) {
				panic(syntax.Errorf(c.Place("p"), "p must be from 0 to 1, not %s", value.Phrase(v).Text).Hinting("Write 95%% as 0.95."))
			}
			return value.Exact(quantileOf(sorted, p))
		})
	})
}

func sumOf(c *eval.Call, n int, term func(i int) number.Real) (sum number.Real) {
	for i := range n {
		c.CheckInterrupt()
		sum = sum.Add(term(i))
	}
	return sum
}

// centred gives the deviations from the mean, and the sum of their squares.
func centred(c *eval.Call, xs []number.Real) (deviations []number.Real, squares number.Real) {
	if len(xs) < 2 {
		panic(syntax.Errorf(c.Place("x"), "%s needs at least two items", c.Command.Name))
	}
	centre := sumOf(c, len(xs), func(i int) number.Real { return xs[i] }).Div(number.Int(len(xs)))
	deviations = make([]number.Real, len(xs))
	return deviations, sumOf(c, len(xs), func(i int) number.Real {
		deviations[i] = xs[i].Sub(centre)
		return deviations[i].PowInt(2)
	})
}

func variance(c *eval.Call, xs []number.Real) number.Real {
	_, squares := centred(c, xs)
	return squares.Div(number.Int(len(xs) - 1))
}

func correlation(c *eval.Call, xs, ys []number.Real) value.Value {
	if len(xs) != len(ys) {
		panic(syntax.Errorf(c.Node, "these lists differ in length: %d and %d", len(xs), len(ys)))
	}
	dx, sxx := centred(c, nearUnitSize(xs))
	dy, syy := centred(c, nearUnitSize(ys))
	if !sxx.IsNaN() && !syy.IsNaN() && (!sxx.IsPositive() || !syy.IsPositive()) {
		c.Warn(c.Node, "a list that does not vary has no correlation")
		return value.Exact(number.NaN)
	}
	sxy := sumOf(c, len(dx), func(i int) number.Real { return dx[i].Mul(dy[i]) })
	return value.Exact(sxy.Div(sxx.Mul(syy).Sqrt()).Min(number.One).Max(number.One.Neg()))
}

// nearUnitSize scales by a power of 2, so that squares neither overflow nor underflow.
func nearUnitSize(xs []number.Real) []number.Real {
	largest := 0.0
	for _, x := range xs {
		largest = max(largest, math.Abs(x.Float64()))
	}
	if _, exponent := math.Frexp(largest); exponent < -100 || exponent > 100 {
		return dividedBy(xs, number.Int(2).PowInt(exponent-1))
	}
	return xs
}

func correlate(c *eval.Call) value.Value {
	if !c.Has("y") {
		if items := c.Items(c.Value("x"), c.Place("x")); len(items) == 0 || !value.IsList(items[0]) {
			panic(c.Misuse(c.Node, "cor needs two lists, or a matrix"))
		}
		c = c.With("y", c.Value("x"))
	}
	return byColumn(c, c.Value("x"), func(xs []number.Real) value.Value {
		return byColumn(c, c.Value("y"), func(ys []number.Real) value.Value { return correlation(c, xs, ys) })
	})
}
