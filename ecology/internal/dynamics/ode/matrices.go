package ode

import (
	"math"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/sparse"
)

// A Sparse system gives its Jacobian as a list of entries.
//
// After the states it may have further unknowns, for parts such as a total population that would fill the
// matrix. Each has a row of its derivatives by the states and the earlier parts. The entries of those rows
// come first, in order.
type Sparse interface {
	// Pattern gives the places of the entries, or nil if the factors are too large to keep.
	Pattern() *sparse.Pattern
	Entries(t float64, y, entries []float64)
}

// matrices holds the Jacobian J, and the factors of σI − J for a real and a complex σ.
type matrices interface {
	factorise(t float64, y []float64, realShift float64, complexShift complex128)
	solveReal(b []float64)
	solveComplex(b []complex128)
	// multiply gives J·v.
	multiply(product, v []float64)
}

// dropInfinite clears the entries that are not finite, as at an edge of the domain. Newton can do without them.
func dropInfinite(entries []float64) {
	for k, entry := range entries {
		if IsNotFinite(entry) {
			entries[k] = 0
		}
	}
}

type denseMatrices struct {
	system    System
	jacobian  []float64
	realLU    linear.LU[float64]
	complexLU linear.LU[complex128]
}

func newDenseMatrices(system System, n int) *denseMatrices {
	return &denseMatrices{system, make([]float64, n*n), linear.NewLU[float64](n), linear.NewLU[complex128](n)}
}

func (m *denseMatrices) factorise(t float64, y []float64, realShift float64, complexShift complex128) {
	m.system.Jacobian(t, y, m.jacobian)
	dropInfinite(m.jacobian)
	for k, entry := range m.jacobian {
		m.realLU.A[k], m.complexLU.A[k] = -entry, complex(-entry, 0)
	}
	for i := range y {
		m.realLU.A[i*len(y)+i] += realShift
		m.complexLU.A[i*len(y)+i] += complexShift
	}
	m.realLU.Factorise(math.Abs)
	m.complexLU.Factorise(func(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) })
}

func (m *denseMatrices) solveReal(b []float64)       { m.realLU.Solve(b) }
func (m *denseMatrices) solveComplex(b []complex128) { m.complexLU.Solve(b) }

func (m *denseMatrices) multiply(product, v []float64) {
	clear(product)
	for k, entry := range m.jacobian {
		product[k/len(v)] += entry * v[k%len(v)]
	}
}

type sparseMatrices struct {
	system    Sparse
	entries   []float64
	parts     []float64 // a number for each unknown after the states
	realLU    sparse.LU[float64]
	complexLU sparse.LU[complex128]
}

func newSparseMatrices(system Sparse, n int) *sparseMatrices {
	p := system.Pattern()
	return &sparseMatrices{system, make([]float64, len(p.Places)), make([]float64, p.Size()-n), sparse.NewLU[float64](p), sparse.NewLU[complex128](p)}
}

func (m *sparseMatrices) factorise(t float64, y []float64, realShift float64, complexShift complex128) {
	m.system.Entries(t, y, m.entries)
	dropInfinite(m.entries)
	m.realLU.Factorise(shifted(realShift, len(y)), func(k int) float64 { return -m.entries[k] })
	m.complexLU.Factorise(shifted(complexShift, len(y)), func(k int) complex128 { return complex(-m.entries[k], 0) })
}

// shifted is the diagonal: the shift for a state, and 1 for a part, which equals its row's sum.
func shifted[T float64 | complex128](shift T, states int) func(int) T {
	return func(i int) T {
		if i < states {
			return shift
		}
		return 1
	}
}

func (m *sparseMatrices) solveReal(b []float64)       { m.realLU.Solve(b) }
func (m *sparseMatrices) solveComplex(b []complex128) { m.complexLU.Solve(b) }

func (m *sparseMatrices) multiply(product, v []float64) {
	item := func(states []float64, i int32) *float64 {
		if int(i) < len(states) {
			return &states[i]
		}
		return &m.parts[int(i)-len(states)]
	}
	clear(product)
	clear(m.parts)
	for k, place := range m.realLU.Places {
		*item(product, place.Row) += m.entries[k] * *item(v, place.Column)
	}
}
