package bifurcate

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/linear"
)

// A matrixFunction gives a square matrix, row by row.
type matrixFunction func(z []float64) []complex128

func order(matrix []complex128) int { return int(math.Round(math.Sqrt(float64(len(matrix))))) }

func taxicab(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// determinant is by Gaussian elimination, which spoils the matrix.
func determinant(a []complex128) complex128 {
	n, product := order(a), complex128(1)
	rows := slices.Collect(slices.Chunk(a, max(n, 1)))
	for k := range n {
		for i := k + 1; i < n; i++ {
			if taxicab(rows[i][k]) > taxicab(rows[k][k]) {
				rows[i], rows[k], product = rows[k], rows[i], -product
			}
		}
		if product *= rows[k][k]; product == 0 {
			return 0
		}
		for _, row := range rows[k+1:] {
			factor := row[k] / rows[k][k]
			for j := k + 1; j < n; j++ {
				row[j] -= factor * rows[k][j]
			}
		}
	}
	return product
}

// nullVector is the longest column of the adjugate of a real matrix, which is singular.
func nullVector(a []complex128) []float64 {
	n := order(a)
	longest := make([]float64, n)
	for i := range n {
		column := make([]float64, n)
		for j := range n {
			replaced := slices.Clone(a)
			clear(replaced[i*n : (i+1)*n])
			replaced[i*n+j] = 1
			column[j] = real(determinant(replaced))
		}
		if floats.Norm(column, 2) > floats.Norm(longest, 2) {
			longest = column
		}
	}
	return longest
}

// singularity is the equation det M(z) = 0 with its gradient, det M · tr(M⁻¹·∂M) by Jacobi's formula. Both are
// divided by det M · max |M⁻¹|, which changes no step of Newton's method and keeps them in range. This is the
// bordered equation with the best borders at each point. The gradient only steers, so differences will do for ∂M.
func (m matrixFunction) singularity(z []float64) (value complex128, gradient []complex128) {
	const step = 1e-6
	transposed, largest := regularised(m(z))
	gradient, moved := make([]complex128, len(z)), slices.Clone(z)
	for k := range z {
		moved[k] = z[k] + step
		above := m(moved)
		moved[k] = z[k] - step
		for e, below := range m(moved) {
			gradient[k] += transposed[e] * (above[e] - below)
		}
		gradient[k], moved[k] = gradient[k]*complex(1/(2*step*largest), 0), z[k]
	}
	return complex(1/largest, 0), gradient
}

// regularised gives M⁻ᵀ and its largest entry. A matrix too singular for that is first moved by about its rounding error.
func regularised(a []complex128) (transposed []complex128, largest float64) {
	if transposed, largest = inverseTransposed(a); largest < 1e150 {
		return transposed, largest
	}
	for e, entry := range a {
		a[e] = entry*complex(1+1e-15*irregular(e), 0) + complex(1e-100*irregular(e), 0)
	}
	return inverseTransposed(a)
}

func inverseTransposed(a []complex128) (columns []complex128, largest float64) {
	n := order(a)
	lu := linear.NewLU[complex128](n)
	copy(lu.A, a)
	lu.Factorise(taxicab)
	columns = make([]complex128, n*n)
	for j := range n {
		columns[j*n+j] = 1
		lu.Solve(columns[j*n : (j+1)*n])
	}
	for _, entry := range columns {
		largest = max(largest, taxicab(entry))
	}
	return columns, largest
}

// root polishes an eigenvalue at a place by Newton's method. It is NaN if that does not settle.
func (p *problem) root(place []float64, guess complex128) complex128 {
	scale := guess
	at := matrixFunction(func(z []float64) []complex128 { return p.characteristic(place, guess+scale*complex(z[0], 0), nil) })
	for range 20 {
		value, slope := at.singularity([]float64{0})
		step := value / slope[0]
		if guess -= scale * step; cmplx.Abs(step) < 1e-12 {
			return guess
		}
	}
	return cmplx.NaN()
}
