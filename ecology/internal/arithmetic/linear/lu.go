package linear

// An LU is Gaussian elimination with partial pivoting, in place. Fill A row by row, then Factorise.
type LU[T float64 | complex128] struct {
	A      []T
	pivots []int
}

// NewLU makes room for n equations.
func NewLU[T float64 | complex128](n int) LU[T] { return LU[T]{make([]T, n*n), make([]int, n)} }

func (f LU[T]) row(i int) []T { return f.A[i*len(f.pivots) : (i+1)*len(f.pivots)] }

// Factorise reports whether the matrix is regular. If it is not, Solve gives infinities.
func (f LU[T]) Factorise(size func(T) float64) (regular bool) {
	regular = true
	n := len(f.pivots)
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if size(f.A[i*n+k]) > size(f.A[best*n+k]) {
				best = i
			}
		}
		f.pivots[k] = best
		top, other := f.row(k), f.row(best)
		for j := range top {
			top[j], other[j] = other[j], top[j]
		}
		regular = regular && top[k] != 0
		top[k] = 1 / top[k]
		for i := k + 1; i < n; i++ {
			row := f.row(i)
			row[k] *= top[k]
			for j := k + 1; j < n && row[k] != 0; j++ {
				row[j] -= row[k] * top[j]
			}
		}
	}
	return regular
}

// Solve replaces b by the solution of A·x = b.
func (f LU[T]) Solve(b []T) {
	for k, pivot := range f.pivots {
		b[k], b[pivot] = b[pivot], b[k]
	}
	for i := range b {
		for j, entry := range f.row(i)[:i] {
			b[i] -= entry * b[j]
		}
	}
	for i := len(b) - 1; i >= 0; i-- {
		row := f.row(i)
		for j := i + 1; j < len(b); j++ {
			b[i] -= row[j] * b[j]
		}
		b[i] *= row[i]
	}
}
