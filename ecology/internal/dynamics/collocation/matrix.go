package collocation

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A matrix is held row by row. These are too small and too many for gonum's to pay.
type matrix struct {
	width   int
	entries []float64
}

func newMatrix(rows, width int) matrix { return matrix{width, make([]float64, rows*width)} }

func (m matrix) row(r int) []float64 { return m.entries[r*m.width : (r+1)*m.width] }

// pivot brings up the largest entry of column c, among the rows from c to the limit.
func (m matrix) pivot(c, limit int) {
	best, size := c, 0.0
	for r := c; r < limit; r++ {
		if x := math.Abs(m.entries[r*m.width+c]); x > size {
			best, size = r, x
		}
	}
	if best != c {
		a, b := m.row(c), m.row(best)
		for k := c; k < len(a); k++ {
			a[k], b[k] = b[k], a[k]
		}
	}
}

// rotate clears column c below its diagonal, down to the limit, by Givens rotations.
func (m matrix) rotate(c, limit int) {
	a := m.row(c)[c:]
	for r := c + 1; r < limit; r++ {
		if b := m.row(r)[c:]; b[0] != 0 {
			length := math.Hypot(a[0], b[0])
			cos, sin := a[0]/length, b[0]/length
			for k := range a {
				a[k], b[k] = cos*a[k]+sin*b[k], cos*b[k]-sin*a[k]
			}
			b[0] = 0
		}
	}
}

// eliminate clears column c below its diagonal, by subtracting row c.
func (m matrix) eliminate(c int) {
	a := m.row(c)[c:]
	for at := (c+1)*m.width + c; at < len(m.entries); at += m.width {
		if x := m.entries[at]; x != 0 {
			floats.AddScaled(m.entries[at:at+len(a)], -x/a[0], a)
		}
	}
}

// substitute finds the first unknowns of x from as many triangular rows. The rest of x is known, and the right side is the given column.
func (m matrix) substitute(unknowns int, x []float64, column int) {
	for r := unknowns - 1; r >= 0; r-- {
		row := m.row(r)
		x[r] = (row[column] - floats.Dot(row[r+1:len(x)], x[r+1:])) / row[r]
	}
}

func identity(n int) matrix {
	m := newMatrix(n, n)
	for i := range n {
		m.row(i)[i] = 1
	}
	return m
}

// times multiplies square matrices.
func (m matrix) times(other matrix) matrix {
	product := newMatrix(m.width, m.width)
	for i := range m.width {
		row := product.row(i)
		for k, x := range m.row(i) {
			for j, y := range other.row(k) {
				row[j] += x * y
			}
		}
	}
	return product
}

func (m matrix) transposed() matrix {
	t := newMatrix(m.width, m.width)
	for k, x := range m.entries {
		t.row(k % m.width)[k/m.width] = x
	}
	return t
}

// part copies a block on the diagonal.
func (m matrix) part(from, to int) matrix {
	block := newMatrix(to-from, to-from)
	for r := range block.width {
		copy(block.row(r), m.row(from + r)[from:])
	}
	return block
}

// qr overwrites a square matrix with its triangular factor.
func (m matrix) qr() (q, r matrix) {
	n := m.width
	both, q, r := newMatrix(n, 2*n), newMatrix(n, n), m
	for i := range n {
		copy(both.row(i), m.row(i))
		both.row(i)[n+i] = 1
	}
	for i := range n {
		both.rotate(i, n)
		copy(r.row(i), both.row(i))
		for k, x := range both.row(i)[n:] {
			q.row(k)[i] = x
		}
	}
	return q, r
}
