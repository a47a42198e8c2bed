package ode

import (
	"math"
	"slices"
)

// MaxDegree is the highest degree of a Piece.
const MaxDegree = 7

// A Piece is the solution over one step: for each component a polynomial in θ = (t - T)/H.
type Piece struct {
	T, H         float64
	Terms        int       // coefficients for each component
	Coefficients []float64 // component by component, from the constant up
	rows         []int32   // in a packed piece, the place of each component's polynomial
}

// Packed gives a copy in which neighbouring components with one polynomial share it, as the empty patches
// ahead of an invasion do. It fails if that would save little.
func (p *Piece) Packed() (packed Piece, ok bool) {
	n, distinct := len(p.Coefficients)/p.Terms, 0
	isNew := func(i int) bool { return i == 0 || !slices.Equal(p.row(i), p.row(i-1)) }
	for i := range n {
		if isNew(i) {
			distinct++
		}
	}
	if 2*distinct*p.Terms+n >= 3*n*p.Terms/2 {
		return packed, false
	}
	packed = Piece{p.T, p.H, p.Terms, make([]float64, 0, distinct*p.Terms), make([]int32, n)}
	for i := range n {
		if isNew(i) {
			packed.Coefficients = append(packed.Coefficients, p.row(i)...)
		}
		packed.rows[i] = int32(len(packed.Coefficients)/p.Terms - 1)
	}
	return packed, true
}

// Size counts the bytes of the polynomials.
func (p *Piece) Size() int { return 8*len(p.Coefficients) + 4*len(p.rows) }

func (p *Piece) reset(t, h float64, n, terms int) {
	p.T, p.H, p.Terms = t, h, terms
	p.Coefficients = slices.Grow(p.Coefficients[:0], n*terms)[:n*terms]
	clear(p.Coefficients)
}

// CopyFrom makes p a copy of q, reusing its storage.
func (p *Piece) CopyFrom(q *Piece) {
	p.T, p.H, p.Terms = q.T, q.H, q.Terms
	p.Coefficients = append(p.Coefficients[:0], q.Coefficients...)
}

func (p *Piece) row(i int) []float64 {
	if p.rows != nil {
		i = int(p.rows[i])
	}
	return p.Coefficients[i*p.Terms : (i+1)*p.Terms]
}

// At is component i at time t.
func (p *Piece) At(i int, t float64) (y float64) {
	theta, c := (t-p.T)/p.H, p.row(i)
	y = c[len(c)-1]
	for k := len(c) - 2; k >= 0; k-- {
		y = y*theta + c[k]
	}
	return y
}

// IsPositive is a quick test that holds only if component i is above 0 throughout the step.
func (p *Piece) IsPositive(i int) bool {
	c := p.row(i)
	least := c[0]
	for _, term := range c[1:] {
		least += min(term, 0)
	}
	return least > 0
}

// AllPositive is a quicker and coarser test than IsPositive, of every component.
func (p *Piece) AllPositive() bool {
	if p.Terms != MaxDegree+1 {
		return false
	}
	for c := p.Coefficients; len(c) > MaxDegree; c = c[MaxDegree+1:] {
		// By Cauchy's inequality, the six highest terms sum to at most √(6·squares); 7 allows for rounding.
		least, squares := c[0]+min(c[1], 0), c[2]*c[2]+c[3]*c[3]+c[4]*c[4]+c[5]*c[5]+c[6]*c[6]+c[7]*c[7]
		if !(least > 1e-100 && least*least > 7*squares) {
			return false
		}
	}
	return true
}

// Slope is the derivative of component i at time t.
func (p *Piece) Slope(i int, t float64) (slope float64) {
	theta, c := (t-p.T)/p.H, p.row(i)
	for k := len(c) - 1; k > 0; k-- {
		slope = slope*theta + float64(k)*c[k]
	}
	return slope / p.H
}

// Range bounds component i between two times, by its Taylor expansion about their middle.
func (p *Piece) Range(i int, from, to float64) (lo, hi float64) {
	var c [MaxDegree + 1]float64
	n := copy(c[:], p.row(i))
	centre, radius := ((from+to)/2-p.T)/p.H, (to-from)/2/p.H
	for k := range n - 1 {
		for j := n - 2; j >= k; j-- {
			c[j] += centre * c[j+1]
		}
	}
	spread := 0.0
	for k := n - 1; k > 0; k-- {
		spread = (spread + math.Abs(c[k])) * radius
	}
	first, last := p.At(i, from), p.At(i, to)
	return min(c[0]-spread, first, last), max(c[0]+spread, first, last)
}
