package number

import (
	"math"

	"lotka/ecology/internal/arithmetic/interval"
)

// LogGamma is log |Γ(x)|, which is infinite at 0 and the negative whole numbers.
func LogGamma(x Real) Real {
	bounds := Enclose(x)
	guess, _ := math.Lgamma(x.Float64())
	switch n, whole := x.Int(); {
	case x.IsNaN():
		return NaN
	case whole && n <= 0 || math.IsInf(guess, 0) && bounds.Lo > 1:
		return Float(math.Inf(1))
	case whole && n <= 2:
		return Real{}
	case bounds.Lo > 0:
		return Decorated(Within(guess, stirling(bounds)), interval.Smooth, x)
	}
	// Γ(x)·Γ(1 − x) = π / sin πx
	sine := bounds.Mul(interval.Pi).Sin().Abs()
	if !(sine.Lo > 0) {
		return Decorated(Within(guess, interval.Entire), interval.Doubtful)
	}
	return Within(guess, interval.Pi.Div(sine).Log().Sub(stirling(interval.Point(1).Sub(bounds))))
}

// stirling encloses log Γ(x) for x > 0, after moving x up by Γ(x + 1) = x·Γ(x). The error of Stirling's
// series is less than the first term left out (Abramowitz and Stegun, 6.1.42).
func stirling(x interval.Interval) interval.Interval {
	one := interval.Point(1)
	product := one
	for ; x.Lo < 16; x = x.Add(one) {
		product = product.Mul(x)
	}
	sum := x.Sub(interval.Point(0.5)).Mul(x.Log()).Sub(x).Add(interval.Pi.Scale(2).Log().Scale(0.5))
	for k, denominator := range []float64{12, -360, 1260, -1680, 1188} {
		sum = sum.Add(x.PowInt(-2*k - 1).Div(interval.Point(denominator)))
	}
	return sum.Add(x.PowInt(-11).Mul(interval.Around(0, 0.002))).Sub(product.Log())
}
