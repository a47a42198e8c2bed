package collocation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Function writes its results for a time, the states and the parameter.
type Function func(t float64, u []float64, value float64, out []float64)

// A Flow is the Equations of du/dt = Rates. It is not safe for concurrent use.
type Flow struct {
	Rates Function
	// Slopes writes a row for each state: its rate's derivatives by the states, by time and by the parameter, and then the rate.
	Slopes Function
	Forced bool // the rates depend on time, so that no multiplier is trivial
	Across []Block
	work   []float64
}

// A Block is a set of absent populations that invade together, with the matrix of their linear equations.
type Block struct {
	Size   int
	Matrix Function
}

// Residual is that of Equations.
func (f *Flow) Residual(o *Orbit) []float64 {
	n, period := len(o.Scale), o.Period()
	residual, u, rates := make([]float64, len(o.Values()), len(o.Z)), make([]float64, n), make([]float64, n)
	for k := range o.Points() {
		j, c := k/Degree, k%Degree
		o.Combine(j, gaussBasis[c], u)
		f.Rates(period*(o.Mesh[j]+Gauss[c]*o.Width(j)), u, o.Value(), rates)
		o.Combine(j, gaussSlopes[c], residual[k*n:(k+1)*n])
		floats.AddScaled(residual[k*n:(k+1)*n], -period*o.Width(j), rates)
	}
	return residual
}

// A condensation eliminates one interval after another, so that its cost is linear in the mesh.
//
// An interval's block has columns for its inner points, its left end, its right end, the orbit's first
// point, the period, the parameter and the right sides. Its rows are the interval's own equations, then
// n that are carried on from the intervals before, and the two borders. The left end is eliminated by
// rotations: with pivoting alone the entries could grow as fast as the orbit repels.
type condensation struct {
	*Flow
	o                         *Orbit
	borders                   [2][]float64
	b                         [][]float64
	n                         int
	left, right, first, sides int // columns; the first of these counts the inner unknowns too
	u                         []float64
	slopes                    matrix
}

// Solve is that of Equations.
func (f *Flow) Solve(o *Orbit, borders [2][]float64, b ...[]float64) bool {
	n, intervals := len(o.Scale), len(o.Mesh)-1
	c := &condensation{f, o, borders, b, n, (Degree - 1) * n, Degree * n, (Degree + 1) * n, (Degree+2)*n + 2, make([]float64, n), newMatrix(n, n+3)}
	width := c.sides + len(b)
	size := (c.first + 2) * width
	f.work = slices.Grow(f.work[:0], size*(intervals+1))[:size*(intervals+1)]
	clear(f.work)
	block := func(j int) matrix { return matrix{width, f.work[j*size : (j+1)*size]} }
	c.begin(block(0))
	for j := range intervals {
		c.fill(j, block(j))
		c.reduce(block(j), block(j+1))
	}
	last := c.close(block(intervals))
	for side, z := range b {
		x := make([]float64, c.sides)
		last.substitute(n+2, x[c.first:], n+2+side)
		copy(x[c.right:c.first], x[c.first:])
		copy(z[len(z)-2:], x[c.sides-2:])
		for j := intervals - 1; j >= 0; j-- {
			block(j).substitute(c.right, x, c.sides+side)
			copy(z[j*c.right:], x[c.left:c.right])
			copy(z[j*c.right+n:], x[:c.left])
			copy(x[c.right:c.first], x[c.left:c.right])
		}
		if sum := floats.Sum(z); math.IsNaN(sum - sum) {
			return false
		}
	}
	return true
}

// begin says that the first interval's left end is the orbit's first point.
func (c *condensation) begin(m matrix) {
	for i, scale := range c.o.Scale {
		row := m.row(c.right + i)
		row[c.left+i], row[c.first+i] = 1/scale, -1/scale
	}
	end := len(c.o.Values())
	for r, border := range c.borders {
		row := m.row(c.first + r)
		copy(row[c.sides-2:], border[end:])
		for side, b := range c.b {
			row[c.sides+side] = b[end+r]
		}
	}
}

// fill writes the equations of interval j, each in its state's scale, and its part of the borders.
func (c *condensation) fill(j int, m matrix) {
	o, n, period := c.o, c.n, c.o.Period()
	span := period * o.Width(j)
	for g, share := range Gauss {
		t := period*o.Mesh[j] + share*span
		o.Combine(j, gaussBasis[g], c.u)
		c.Slopes(t, c.u, o.Value(), c.slopes.entries)
		for i, scale := range o.Scale {
			row, slopes := m.row(g*n+i), c.slopes.row(i)
			for k, weight := range gaussBasis[g] {
				at := (k - 1) * n
				switch k {
				case 0:
					at = c.left
				case Degree:
					at = c.right
				}
				for l, slope := range slopes[:n] {
					row[at+l] = -span * weight * slope
				}
				row[at+i] += gaussSlopes[g][k]
			}
			row[c.sides-2], row[c.sides-1] = -span*(slopes[n+2]+t*slopes[n]), -span*slopes[n+1]
			for side, b := range c.b {
				row[c.sides+side] = b[j*c.right+g*n+i]
			}
			floats.Scale(1/scale, row)
		}
	}
	for r, border := range c.borders {
		row, own := m.row(c.first+r), border[j*c.right:(j+1)*c.right]
		copy(row, own[n:])
		floats.Add(row[c.left:c.right], own[:n])
	}
}

// reduce eliminates the inner points and the left end, and carries what remains to the next block.
func (c *condensation) reduce(m, next matrix) {
	for column := range c.right {
		if column < c.left {
			m.pivot(column, c.right)
		} else {
			m.rotate(column, c.first)
		}
		m.eliminate(column)
	}
	for r := c.right; r < c.first+2; r++ {
		copy(next.row(r)[c.left:c.right], m.row(r)[c.right:])
		copy(next.row(r)[c.first:], m.row(r)[c.first:])
	}
}

// close says that the last point is the first, and makes the remaining equations triangular.
func (c *condensation) close(m matrix) matrix {
	last := newMatrix(c.n+2, m.width-c.first)
	for r := range c.n + 2 {
		copy(last.row(r), m.row(c.right + r)[c.first:])
		floats.Add(last.row(r)[:c.n], m.row(c.right + r)[c.left:c.right])
	}
	for column := range c.n + 2 {
		last.pivot(column, c.n+2)
		last.eliminate(column)
	}
	return last
}
