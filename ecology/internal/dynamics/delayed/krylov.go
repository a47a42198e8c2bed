package delayed

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/proof/stability"
)

// mostVectors limits a Krylov space. A few tens do, unless the delay spans many periods.
const mostVectors = 160

// An arnoldi is an orthonormal basis of a Krylov space, and the columns of the operator's Hessenberg matrix in it.
type arnoldi struct {
	apply            func([]float64) []float64
	vectors, columns [][]float64
}

func newArnoldi(apply func([]float64) []float64, first []float64) *arnoldi {
	floats.Scale(1/floats.Norm(first, 2), first)
	return &arnoldi{apply: apply, vectors: [][]float64{first}}
}

// extend adds a column, and reports whether there can be another.
func (a *arnoldi) extend() bool {
	k := len(a.vectors)
	v, column := a.apply(a.vectors[k-1]), make([]float64, k+1)
	for range 2 { // the second pass restores what cancellation lost
		for j, u := range a.vectors {
			share := floats.Dot(u, v)
			column[j] += share
			floats.AddScaled(v, -share, u)
		}
	}
	column[k] = math.Sqrt(floats.Dot(v, v))
	floats.Scale(1/column[k], v)
	a.vectors, a.columns = append(a.vectors, v), append(a.columns, column)
	return column[k] > 1e-100 && k < min(len(v), mostVectors)
}

// solve is GMRES (Saad and Schultz, 1986). It uses b up.
func solve(apply func([]float64) []float64, b []float64) (x []float64, ok bool) {
	size, x := floats.Norm(b, 2), make([]float64, len(b))
	if !(size > 0) {
		return x, size == 0
	}
	a, right := newArnoldi(apply, b), []float64{size}
	var cosines, sines []float64
	for k, more := 0, true; more && math.Abs(right[k]) > 1e-10*size; k++ {
		more = a.extend()
		h := a.columns[k]
		for j, c := range cosines {
			h[j], h[j+1] = c*h[j]+sines[j]*h[j+1], c*h[j+1]-sines[j]*h[j]
		}
		r := math.Hypot(h[k], h[k+1])
		cosines, sines, h[k] = append(cosines, h[k]/r), append(sines, h[k+1]/r), r
		right = append(right[:k], cosines[k]*right[k], -sines[k]*right[k])
	}
	for k, h := range slices.Backward(a.columns) {
		right[k] /= h[k]
		floats.AddScaled(right[:k], -right[k], h[:k])
		floats.AddScaled(x, right[k], a.vectors[k])
	}
	return x, math.Abs(right[len(a.columns)]) < 1e-6*size && !floats.HasNaN(x)
}

// ritz gives the eigenvalues of the Hessenberg matrix, the largest first.
func (a *arnoldi) ritz() []complex128 {
	k := len(a.columns)
	h := make([]float64, k*k)
	for j, column := range a.columns {
		for i, entry := range column[:min(len(column), k)] {
			h[i*k+j] = entry
		}
	}
	if !(floats.Norm(h, 1) < math.Inf(1)) {
		return nil
	}
	values := stability.Eigenvalues(k, h)
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
	})
	return values
}

// multipliers are the monodromy operator's leading eigenvalues, by Arnoldi's method. It goes on until the
// wanted number have settled, and all that are not well inside the unit circle; ok says whether those last did.
func multipliers(monodromy func([]float64) []float64, dimension, wanted int) (values []complex128, settled int, ok bool) {
	a := newArnoldi(monodromy, scattered(dimension, 0))
	for size, more := wanted+6, true; more; size += max(4, size/3) {
		for more && len(a.columns) < size {
			more = a.extend()
		}
		before := values
		if values = a.ritz(); !more && len(a.columns) < mostVectors { // the space is invariant
			return values, len(values), values != nil
		}
		settled = agreeing(values, before, 1e-7, 1e-10)
		if settled == len(values) {
			return values, settled, values != nil
		}
		if ok = before != nil && cmplx.Abs(values[settled]) < 0.9; ok && (settled >= wanted || cmplx.Abs(values[settled]) < 1e-4) {
			break
		}
	}
	return values, settled, ok
}

// agreeing counts the leading values that have a partner among the others.
func agreeing(values, others []complex128, relative, absolute float64) int {
	for k, z := range values {
		if !(gapTo(z, others) <= relative*cmplx.Abs(z)+absolute) {
			return k
		}
	}
	return len(values)
}

func gapTo(z complex128, others []complex128) float64 {
	gap := math.Inf(1)
	for _, w := range others {
		gap = min(gap, cmplx.Abs(z-w))
	}
	return gap
}

// scattered is a vector in no special direction, and the same every time.
func scattered(n, seed int) []float64 {
	source, v := rand.New(rand.NewPCG(1, uint64(seed))), make([]float64, n)
	for i := range v {
		v[i] = source.Float64() - 0.5
	}
	return v
}
