package stability

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/linear"
)

// Eigenvalues gives those of a matrix, row by row, in floating point and in no order.
func Eigenvalues(n int, entries []float64) []complex128 {
	var eigen mat.Eigen
	if slices.ContainsFunc(entries, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) ||
		!eigen.Factorize(mat.NewDense(n, n, entries), mat.EigenNone) {
		return slices.Repeat([]complex128{cmplx.NaN()}, n)
	}
	return eigen.Values(nil)
}

// BalancedEigenvalues is like [Eigenvalues], but first balances a large matrix.
func BalancedEigenvalues(n int, entries []float64) []complex128 {
	if n <= maxExact {
		return Eigenvalues(n, entries)
	}
	scaled, scaling := slices.Clone(entries), linear.Balance(n, func(i, j int) float64 { return entries[i*n+j] })
	for k := 0; scaling != nil && k < n*n; k++ {
		scaled[k] = math.Ldexp(entries[k], scaling[k%n]-scaling[k/n])
	}
	return Eigenvalues(n, scaled)
}

// inertia computes eigenvalues, and tries to prove on which sides of the boundary they lie.
//
// Let V hold approximate eigenvectors, W ≈ V⁻¹, D the signs of the margins, and P = Wᵀ·D·W. If
// P·A + Aᵀ·P (for a map, Aᵀ·P·A - P) is positive definite, A has as many unstable eigenvalues as D
// has positive entries, and none on the boundary (Ostrowski and Schneider, 1962). The form is
// tested in the basis V, where it is nearly diagonal.
func inertia(a interval.Matrix, discrete bool) (s Spectrum) {
	n := len(a)
	eigenvalues, v, w := eigenbasis(a)
	s = Spectrum{Eigenvalues: eigenvalues, Count: Count{Undecided: n}, Doubt: math.Inf(1)}
	if v == nil {
		return s
	}
	var count Count
	signs := make([]float64, n)
	for i, z := range eigenvalues {
		if signs[i] = math.Copysign(1, Margin(z, discrete)); signs[i] > 0 {
			count.Unstable++
		} else {
			count.Stable++
		}
	}
	form := func(x, y interval.Matrix) interval.Matrix { // xᵀ·D·y
		return interval.NewMatrix(n, func(i, j int) interval.Interval { return x[j][i].Scale(signs[j]) }).Mul(y)
	}
	unit, image := w.Mul(v), w.Mul(a.Mul(v))
	if discrete && form(image, image).Plus(-1, form(unit, unit)).PositiveDefinite() || !discrete && form(unit, image).PositiveDefinite() {
		s.Count = count
	}
	s.Doubt = 0
	for i, z := range eigenvalues { // to first order, the eigenvalues are on the diagonal of W·A·V
		s.Doubt = max(s.Doubt, image[i][i].Sub(interval.Point(real(z))).Mag())
	}
	return s
}

// balancedInertia tries again in other units if rounding has moved the eigenvalues, as it does in a long chain with drift.
func balancedInertia(a interval.Matrix, discrete bool) Spectrum {
	s := inertia(a, discrete)
	if len(a) <= 4 || s.isWithin(1e-10) {
		return s
	}
	scaling := linear.Balance(len(a), func(i, j int) float64 { return a[i][j].Mid() })
	if scaling == nil {
		return s
	}
	other := inertia(interval.NewMatrix(len(a), func(i, j int) interval.Interval { return scaling.Entry(i, j, a[i][j]) }), discrete)
	if other.Doubt > s.Doubt || other.Undecided > s.Undecided {
		return s
	}
	return other
}

// eigenbasis gives the eigenvalues of the middle of a, a real basis of eigenvectors, and nearly its
// inverse. The matrices are nil if there is no such basis.
func eigenbasis(a interval.Matrix) (eigenvalues []complex128, v, w interval.Matrix) {
	n := len(a)
	if n == 1 {
		return []complex128{complex(a[0][0].Mid(), 0)}, interval.Matrix{{interval.Point(1)}}, interval.Matrix{{interval.Point(1)}}
	}
	middle := mat.NewDense(n, n, nil)
	middle.Apply(func(i, j int, _ float64) float64 { return a[i][j].Mid() }, middle)
	var eigen mat.Eigen
	if !eigen.Factorize(middle, mat.EigenRight) {
		return slices.Repeat([]complex128{cmplx.NaN()}, n), nil, nil
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	eigenvalues = eigen.Values(nil)
	v = interval.NewMatrix(n, func(i, j int) interval.Interval {
		if imag(eigenvalues[j]) < 0 {
			return interval.Point(imag(vectors.At(i, j)))
		}
		return interval.Point(real(vectors.At(i, j)))
	})
	if w, ok := v.ApproximateInverse(); ok {
		return eigenvalues, v, w
	}
	return eigenvalues, nil, nil
}
