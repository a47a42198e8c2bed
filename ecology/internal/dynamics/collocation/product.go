package collocation

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/proof/stability"
)

// productEigenvalues gives those of a product of square matrices, the first of which acts first, or nil if
// it is not finite. It is told the logarithm of the determinant.
//
// Forming the product would lose every eigenvalue that is small beside the largest. So orthogonal iteration
// makes each factor triangular, and the turn of the basis once round then falls into blocks of eigenvalues
// of like size. Only within a block are the factors multiplied.
func productEigenvalues(factors []matrix, logDeterminant float64) (eigenvalues []complex128) {
	const sweeps = 6
	n := factors[0].width
	oblique := make([]float64, n) // so that no axis stays in an invariant subspace, and the largest come first
	for i := range oblique {
		oblique[i] = math.Sqrt(float64(i + 2))
	}
	basis, turn, triangles := reflection(oblique), matrix{}, make([]matrix, len(factors))
	for range sweeps {
		start := basis
		for k, factor := range factors {
			basis, triangles[k] = factor.times(basis).qr()
		}
		turn = start.transposed().times(basis)
	}
	for from, to := 0, 1; to <= n; to++ {
		if !turn.splitsAt(to) {
			continue
		}
		product, logScale := identity(to-from), 0.0
		for _, triangle := range triangles {
			part := triangle.part(from, to)
			for i := 0; to < n && i < part.width; i++ {
				logDeterminant -= math.Log(math.Abs(part.row(i)[i]))
			}
			product = part.times(product)
			size := floats.Norm(product.entries, math.Inf(1))
			floats.Scale(1/size, product.entries)
			logScale += math.Log(size)
		}
		if product = turn.part(from, to).times(product); floats.HasNaN(product.entries) {
			return nil
		}
		if from == n-1 && logScale < -10 { // the fastest decay may have been too fast for the steps
			logScale = logDeterminant
		}
		for _, z := range stability.Eigenvalues(to-from, product.entries) {
			eigenvalues = append(eigenvalues, scaled(z, logScale))
		}
		from = to
	}
	return eigenvalues
}

// scaled is z·exp(logScale), with a modulus of 1e300 at most.
func scaled(z complex128, logScale float64) complex128 {
	size := cmplx.Abs(z)
	if size == 0 {
		return 0
	}
	modulus := min(math.Exp(logScale+math.Log(size)), 1e300)
	return complex(real(z)/size*modulus, imag(z)/size*modulus)
}

// growth is the largest real part of an eigenvalue.
func growth(m matrix) float64 {
	largest := math.Inf(-1)
	for _, z := range stability.Eigenvalues(m.width, m.part(0, m.width).entries) {
		largest = max(largest, real(z))
	}
	return largest
}

// splitsAt reports whether the first k columns are 0 below row k.
func (m matrix) splitsAt(k int) bool {
	for r := k; r < m.width; r++ {
		if floats.Norm(m.row(r)[:k], math.Inf(1)) > 1e-12 {
			return false
		}
	}
	return true
}
