package interval

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// mulLarge multiplies middles and radii in floating point, which is many times quicker than entry by entry.
// In any order, a sum of n products is wrong by at most γ·Σ|aᵢ·bᵢ| with γ ≈ n·2⁻⁵³, underflow aside
// (Higham, Accuracy and Stability of Numerical Algorithms, section 3.1). It fails on what is not bounded.
func (a Matrix) mulLarge(b Matrix) (Matrix, bool) {
	const underflow = 1e-300
	gamma := float64(len(a)+8) * 0x1p-52 // twice that, which also covers the rounding of the radius
	dense := func(m Matrix, entry func(Interval) float64) *mat.Dense {
		d := mat.NewDense(len(m), len(m), nil)
		d.Apply(func(i, j int, _ float64) float64 { return entry(m[i][j]) }, d)
		return d
	}
	radius := func(x Interval) float64 { return x.Sub(Point(x.Mid())).Mag() }
	var middle, fromB, fromA mat.Dense
	middle.Mul(dense(a, Interval.Mid), dense(b, Interval.Mid))
	fromB.Mul(dense(a, Interval.Mag), dense(b, func(x Interval) float64 { return addUp(radius(x), mulUp(gamma, x.Mag())) }))
	fromA.Mul(dense(a, radius), dense(b, Interval.Mag))
	ok := true
	for i := range a {
		ok = ok && Box(a[i]).IsBounded() && Box(b[i]).IsBounded()
	}
	product := NewMatrix(len(a), func(i, j int) Interval {
		r := (fromA.At(i, j)+fromB.At(i, j))*(1+gamma) + underflow
		ok = ok && math.Abs(middle.At(i, j))+r < math.MaxFloat64
		return Point(middle.At(i, j)).Add(Interval{-r, r})
	})
	return product, ok
}
