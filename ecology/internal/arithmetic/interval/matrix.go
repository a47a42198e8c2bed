package interval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Matrix is a list of rows.
type Matrix [][]Interval

// NewMatrix makes a square matrix from its entries.
func NewMatrix(n int, entry func(i, j int) Interval) Matrix {
	cells := make([]Interval, n*n)
	m := make(Matrix, n)
	for i := range m {
		m[i] = cells[i*n : (i+1)*n]
		for j := range m[i] {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// Mul is the product of two square matrices.
func (a Matrix) Mul(b Matrix) Matrix {
	if len(a) > 48 {
		if product, ok := a.mulLarge(b); ok {
			return product
		}
	}
	return NewMatrix(len(a), func(i, j int) (sum Interval) {
		for k, x := range a[i] {
			sum = sum.Add(x.Mul(b[k][j]))
		}
		return sum
	})
}

// T is the transpose.
func (a Matrix) T() Matrix { return NewMatrix(len(a), func(i, j int) Interval { return a[j][i] }) }

// Plus is a + k·b.
func (a Matrix) Plus(k float64, b Matrix) Matrix {
	return NewMatrix(len(a), func(i, j int) Interval { return a[i][j].Add(b[i][j].Scale(k)) })
}

// PositiveDefinite reports whether it is proved that uᵀ·M·u > 0 for every M in a and u ≠ 0.
// The proof is that Gaussian elimination on the symmetric part meets only positive pivots.
func (a Matrix) PositiveDefinite() bool {
	s := a.Plus(1, a.T())
	for k, pivotRow := range s {
		pivot := pivotRow[k]
		if !(pivot.Lo > 0) {
			return false
		}
		for i := k + 1; i < len(s); i++ {
			s[i][i] = s[i][i].Sub(pivotRow[i].PowInt(2).Div(pivot))
			for j := i + 1; j < len(s); j++ {
				s[i][j] = s[i][j].Sub(pivotRow[i].Mul(pivotRow[j]).Div(pivot))
			}
		}
	}
	return true
}

// ApproximateInverse inverts the middle of a matrix. A poor condition number is no obstacle: it may come from units alone.
func (a Matrix) ApproximateInverse() (Matrix, bool) {
	n := len(a)
	middle := mat.NewDense(n, n, nil)
	middle.Apply(func(i, j int, _ float64) float64 { return a[i][j].Mid() }, middle)
	var inverse mat.Dense
	if condition, poor := inverse.Inverse(middle).(mat.Condition); poor && math.IsInf(float64(condition), 0) { //nolint:errorlint // gonum gives it bare
		return nil, false
	}
	y := NewMatrix(n, func(i, j int) Interval { return Point(inverse.At(i, j)) })
	return y, !slices.ContainsFunc(y, func(row []Interval) bool { return !Box(row).IsBounded() })
}

// NegativeDefinite is PositiveDefinite for -a.
func (a Matrix) NegativeDefinite() bool {
	return NewMatrix(len(a), func(i, j int) Interval { return a[i][j].Neg() }).PositiveDefinite()
}
