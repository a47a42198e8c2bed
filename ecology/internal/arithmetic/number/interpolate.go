package number

import (
	"slices"
	"sort"

	"lotka/ecology/internal/arithmetic/interval"
)

// Increasing counts the numbers at the head of the list that are proved to increase.
func Increasing(xs []Real) int {
	for i := 1; i < len(xs); i++ {
		if !xs[i].Sub(xs[i-1]).IsPositive() {
			return i
		}
	}
	return len(xs)
}

// Interpolate joins two values or more by straight lines, and holds the first and the last outside
// their times, which must increase.
func Interpolate(times, values []Real, x Real) Real {
	pieces := len(times) - 1
	first := sort.Search(pieces-1, func(i int) bool { return !isAtLeast(x, times[i+1]) })
	last := first + 1
	for last < pieces && !isAtLeast(times[last], x) {
		last++
	}
	onPiece := func(i int) Real {
		share := x.Sub(times[i]).Div(times[i+1].Sub(times[i])).Max(Real{}).Min(One)
		return values[i].Add(values[i+1].Sub(values[i]).Mul(share))
	}
	if last == first+1 {
		return onPiece(first)
	}
	guess := onPiece(first + sort.Search(last-first-1, func(i int) bool { return times[first+i+1].Float64() > x.Float64() }))
	times, values = times[first:last+1], values[first:last+1] // x may lie on any of these pieces
	return Decorated(Within(guess.Float64(), Enclose(x).Interpolate(Box(times), Box(values))), interval.Smooth, slices.Concat(values, []Real{x})...)
}

func isAtLeast(x, y Real) bool { sign, certain := x.Sub(y).Sign(); return certain && sign >= 0 }
