package delayed

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/dynamics/collocation"
)

// A block is the collocation equations of one interval, linearised. For each state, the first joins it to
// the interval before, and the others are at Gauss's points.
type block struct {
	own      linear.LU[float64] // of the derivatives by the interval's own values
	terms    []term
	residual []float64
	byPeriod []float64 // the derivative of the residual by the period's logarithm
	byValue  []float64 // and by the parameter
}

// A term is what an earlier polynomial adds to the right side of one equation.
type term struct {
	row, back int // the polynomial's values begin so far before the interval's own
	weights   polynomial
}

func newBlock(size int) *block {
	store := make([]float64, 3*size)
	return &block{own: linear.NewLU[float64](size), residual: store[:size], byPeriod: store[size : 2*size], byValue: store[2*size:]}
}

// linearise fills the block for interval j.
func (c *curve) linearise(j int, b *block) {
	size, width := c.stride(), c.columns()
	clear(b.own.A)
	b.terms = b.terms[:0]
	c.join(j, b)
	h := c.period * c.width(j)
	for g, θ := range collocation.Gauss {
		rates, jacobian := c.ratesAt(j, θ)
		t := c.period*c.mesh[j] + θ*h
		for i := range c.n {
			row, derivatives := i*nodes+1+g, jacobian[i*width:(i+1)*width]
			own := b.own.A[row*size : (row+1)*size]
			copy(own[i*nodes:], c.slopes[:])
			b.residual[row] = c.defect(j, i, rates[i])
			b.byPeriod[row], b.byValue[row] = -h*(rates[i]+t*derivatives[width-1]), -h*derivatives[width-2]
			for k, r := range c.readings {
				if derivatives[k] == 0 {
					continue
				}
				state, weights := c.reads[k], r.weights.times(h*derivatives[k])
				if r.interval < j {
					b.terms = append(b.terms, term{row, (j-r.interval)*size - state*nodes, weights})
				} else {
					for node, w := range weights {
						own[state*nodes+node] -= w
					}
				}
				if lag := k - c.n; lag >= 0 {
					b.byPeriod[row] -= h * derivatives[k] * r.rate * c.lags[lag]
					b.byValue[row] += h * derivatives[k] * r.rate * c.lagSlopes[lag]
				}
			}
		}
	}
	b.own.Factorise(math.Abs)
}

// join starts each state where the interval before left it, or where a pulse puts it.
func (c *curve) join(j int, b *block) {
	size, before := c.stride(), c.arguments[:c.n]
	add := func(i, from int, weight float64) {
		b.terms = append(b.terms, term{i * nodes, size - from*nodes, polynomial{degree: weight}})
	}
	for i := range before {
		before[i] = c.piece(j-1, i)[degree]
	}
	if pulses := c.pulsesAt[c.mesh[j]]; pulses != nil {
		for k, weight := range c.jump(c.period*c.mesh[j], pulses, before).RawMatrix().Data {
			add(k/c.n, k%c.n, weight)
		}
	} else {
		for i := range before {
			add(i, i, 1)
		}
	}
	for i, y := range before {
		b.own.A[i*nodes*(size+1)], b.residual[i*nodes] = 1, c.piece(j, i)[0]-y
	}
}

// advance solves for the perturbation on the block's interval, which begins at v[at] and holds the right side on entry.
func (b *block) advance(v []float64, at int) {
	here := v[at : at+len(b.residual)]
	for k := range b.terms {
		t := &b.terms[k]
		here[t.row] += t.weights.dot(v[at-t.back:])
	}
	b.own.Solve(here)
}

// A march is the linearised equations once round a cycle.
type march struct {
	blocks []*block
	past   int       // the number of values in the intervals before the period that the delays reach
	values []float64 // those, then the period's own
}

func (c *curve) newMarch() *march {
	m := &march{past: c.stride()}
	for j := range c.intervals() {
		b := newBlock(c.stride())
		c.linearise(j, b)
		for _, t := range b.terms {
			m.past = max(m.past, ((t.back-1)/c.stride()+1-j)*c.stride())
		}
		m.blocks = append(m.blocks, b)
	}
	m.values = make([]float64, m.past+len(c.y))
	return m
}

// run goes once round. The past, and the right sides after it, are in values.
func (m *march) run() {
	for j, b := range m.blocks {
		b.advance(m.values, m.past+j*len(b.residual))
	}
}

// fromRest goes once round from a past of zeros, with the given right sides.
func (m *march) fromRest(right []float64) []float64 {
	clear(m.values[:m.past])
	copy(m.values[m.past:], right)
	m.run()
	return slices.Clone(m.values[m.past:])
}

// monodromy carries a perturbation of the past once round the cycle.
func (m *march) monodromy(v []float64) []float64 {
	clear(m.values[copy(m.values, v):])
	m.run()
	return slices.Clone(m.values[len(m.values)-m.past:])
}

// repeating goes once round from a past that is v over and over, with right sides that mix each block's
// residual and its two derivatives. The next call overwrites the result.
func (m *march) repeating(v []float64, residual, byPeriod, byValue float64) []float64 {
	for end := m.past; end > 0; end -= len(v) {
		copy(m.values[max(end-len(v), 0):end], v[max(len(v)-end, 0):])
	}
	own := m.values[m.past:]
	for j, b := range m.blocks {
		for k, r := range b.residual {
			own[j*len(b.residual)+k] = residual*r + byPeriod*b.byPeriod[k] + byValue*b.byValue[k]
		}
	}
	m.run()
	return own
}
