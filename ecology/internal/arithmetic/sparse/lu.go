package sparse

import "slices"

// A Pattern says where a matrix and its factors have entries. It is immutable.
type Pattern struct {
	Places []Place // as they were given; entries in the same place add up
	Work   int     // the multiplications in one factorisation

	order    []int32 // the unknowns, as they are eliminated; rows and columns below count in this order
	columns  []int32 // of the factors' entries, row by row
	start    []int32 // of each row in columns, and the end of the last
	diagonal []int32
	slots    []int32 // of each of Places in columns
}

// Analyse prepares for n equations with entries in these places and on the diagonal.
// It gives nil if the factors would have more than about so many entries.
func Analyse(n int, places []Place, most int) *Pattern {
	order, later, ok := eliminate(n, places, (most-n)/2)
	if !ok {
		return nil
	}
	p := &Pattern{Places: places, order: order, start: []int32{0}}
	rank, earlier := make([]int32, n), make([][]int32, n)
	for k, v := range order {
		rank[v] = int32(k)
	}
	for k, v := range order {
		p.columns = append(append(p.columns, earlier[k]...), int32(k))
		p.diagonal = append(p.diagonal, int32(len(p.columns)-1))
		for _, u := range later[v] {
			p.columns, earlier[rank[u]] = append(p.columns, rank[u]), append(earlier[rank[u]], int32(k))
		}
		slices.Sort(p.columns[p.diagonal[k]:])
		p.start, p.Work = append(p.start, int32(len(p.columns))), p.Work+len(later[v])*len(later[v])
	}
	for _, place := range places {
		row := rank[place.Row]
		at, _ := slices.BinarySearch(p.columns[p.start[row]:p.start[row+1]], rank[place.Column])
		p.slots = append(p.slots, p.start[row]+int32(at))
	}
	return p
}

// Size counts the unknowns.
func (p *Pattern) Size() int { return len(p.order) }

// Entries counts those of the factors.
func (p *Pattern) Entries() int { return len(p.columns) }

// An LU holds the factors of one matrix.
type LU[T float64 | complex128] struct {
	*Pattern
	values []T // with the reciprocals of the pivots
	work   []T
}

// NewLU makes room for a matrix of the pattern.
func NewLU[T float64 | complex128](p *Pattern) LU[T] {
	return LU[T]{p, make([]T, p.Entries()), make([]T, p.Size())}
}

// Factorise takes the sum of a diagonal matrix and one with an entry for each of Places.
// If a pivot is 0, Solve gives numbers that are not finite.
func (f LU[T]) Factorise(diagonal, entry func(int) T) {
	clear(f.values)
	for k, slot := range f.slots {
		f.values[slot] += entry(k)
	}
	for i, pivot := range f.diagonal {
		f.values[pivot] += diagonal(int(f.order[i]))
		f.reduce(i)
		f.values[pivot] = 1 / f.values[pivot]
	}
}

// reduce takes multiples of the rows above from row i.
func (f LU[T]) reduce(i int) {
	work := f.work
	columns, values := f.span(f.start[i], f.start[i+1])
	for k, j := range columns {
		work[j] = values[k]
	}
	for _, above := range f.columns[f.start[i]:f.diagonal[i]] {
		multiple := work[above] * f.values[f.diagonal[above]]
		if work[above] = multiple; multiple == 0 {
			continue
		}
		columns, values := f.span(f.diagonal[above]+1, f.start[above+1])
		for k, j := range columns {
			work[j] -= multiple * values[k]
		}
	}
	for k, j := range columns {
		values[k] = work[j]
	}
}

func (f LU[T]) span(from, to int32) (columns []int32, values []T) {
	return f.columns[from:to], f.values[from:to]
}

// Solve replaces b by the solution of A·x = b. If b is short, it stands for one that ends in zeros.
func (f LU[T]) Solve(b []T) {
	for i, v := range f.order {
		if f.work[i] = 0; int(v) < len(b) {
			f.work[i] = b[v]
		}
		f.work[i] -= f.dot(f.start[i], f.diagonal[i])
	}
	for i, v := range slices.Backward(f.order) {
		f.work[i] = (f.work[i] - f.dot(f.diagonal[i]+1, f.start[i+1])) * f.values[f.diagonal[i]]
		if int(v) < len(b) {
			b[v] = f.work[i]
		}
	}
}

func (f LU[T]) dot(from, to int32) (sum T) {
	columns, values := f.span(from, to)
	for k, j := range columns {
		sum += values[k] * f.work[j]
	}
	return sum
}
