package collocation

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// ProductEigenvalues gives those of a product of square matrices, the first of which acts first, each to
// digits of its own however small it is. It gives nil if a factor is singular or not finite.
func ProductEigenvalues(factors []*mat.Dense) []complex128 {
	matrices, logDeterminant := make([]matrix, len(factors)), 0.0
	for k, factor := range factors {
		matrices[k] = identity(factor.RawMatrix().Rows)
		copy(matrices[k].entries, factor.RawMatrix().Data)
		size, _ := mat.LogDet(factor)
		logDeterminant += size
	}
	if math.IsInf(logDeterminant, 0) || math.IsNaN(logDeterminant) {
		return nil
	}
	return productEigenvalues(matrices, logDeterminant)
}
