package delayed

import (
	"math"
	"slices"
	"sort"
)

// A curve is a polynomial for each state on each interval of a mesh, in the codings of its equations.
// The time is the period times the place on the mesh. A cycle's mesh runs from 0 to 1 and is read round and
// round; a stretch of a run has the period 1, and is never read before its start.
type curve struct {
	*equations
	mesh            []float64
	y               []float64 // by interval, then by state, then by node
	period, value   float64
	forced          bool              // the period is given
	pulsesAt        map[float64][]int // those that act at a point of the mesh, in order
	lags, lagSlopes []float64

	// What ratesAt last read. Copies of a curve share these.
	arguments []float64
	readings  []reading
	slopes    polynomial // the weights of the present slope
}

// A reading says where an argument of the rates comes from.
type reading struct {
	interval int // negative in an earlier period
	weights  polynomial
	rate     float64 // of a delayed value, in time
}

func newCurve(e *equations, period, value float64) *curve {
	c := &curve{equations: e, period: period, value: value, arguments: make([]float64, len(e.reads)), readings: make([]reading, len(e.reads))}
	c.lags, c.lagSlopes = c.lagsAt(value)
	return c
}

func (c *curve) longestLag() float64 { return slices.Max(c.lags) }
func (c *curve) intervals() int      { return len(c.mesh) - 1 }
func (c *curve) stride() int         { return c.n * nodes }

func (c *curve) wrap(j int) int {
	if n := c.intervals(); j < 0 || j >= n {
		return (j%n + n) % n
	}
	return j
}

func (c *curve) width(j int) float64 { return c.mesh[c.wrap(j)+1] - c.mesh[c.wrap(j)] }

// piece is state i on interval j.
func (c *curve) piece(j, i int) []float64 { return c.y[c.wrap(j)*c.stride()+i*nodes:][:nodes] }

// locate finds the interval that holds a place, and how far along it that lies.
func (c *curve) locate(s float64) (j int, θ float64) {
	n, turns := c.intervals(), 0.0
	if s < c.mesh[0] || s > c.mesh[n] {
		turns = math.Floor(s)
	}
	s -= turns
	j = sort.Search(n-1, func(j int) bool { return c.mesh[j+1] > s })
	return j + int(turns)*n, (s - c.mesh[j]) / c.width(j)
}

// sample writes the states at a place into y. At a jump it takes the side on which the place `within` lies.
func (c *curve) sample(s, within float64, y []float64) {
	j, θ := c.locate(within)
	weights, _ := basis(θ + (s-within)/c.width(j))
	for i := range y {
		y[i] = weights.dot(c.piece(j, i))
	}
}

// ratesAt evaluates the equations part of the way along interval j.
func (c *curve) ratesAt(j int, θ float64) (rates, jacobian []float64) {
	s, r := c.mesh[j]+θ*c.width(j), reading{interval: j}
	var slopes polynomial
	r.weights, c.slopes = basis(θ)
	for k, state := range c.reads {
		if lag := k - c.n; lag >= 0 {
			if lag == 0 || c.lags[lag] != c.lags[lag-1] {
				r.interval, θ = c.locate(s - c.lags[lag]/c.period)
				r.weights, slopes = basis(θ)
			}
			r.rate = slopes.dot(c.piece(r.interval, state)) / (c.period * c.width(r.interval))
		}
		c.readings[k], c.arguments[k] = r, r.weights.dot(c.piece(r.interval, state))
	}
	return c.at(c.period*s, c.value, c.arguments)
}

// defect is by how much state i misses its rate where ratesAt last read, times the length of the interval.
func (c *curve) defect(j, i int, rate float64) float64 {
	return c.slopes.dot(c.piece(j, i)) - c.period*c.width(j)*rate
}

// A sampler gives a solution at places, as curve.sample does.
type sampler func(s, within float64, y []float64)

// fitted is like the curve, but passes through another solution at the nodes of a new mesh.
func (c *curve) fitted(mesh []float64, sample sampler) *curve {
	d, y := *c, make([]float64, c.n)
	d.mesh, d.y = mesh, make([]float64, (len(mesh)-1)*c.stride())
	for j := range d.intervals() {
		for k := range nodes {
			θ := node(k)
			sample(mesh[j]+θ*d.width(j), mesh[j]+min(max(θ, 0.01), 0.99)*d.width(j), y)
			for i, v := range y {
				d.piece(j, i)[k] = v
			}
		}
	}
	return &d
}

// divided cuts each interval of a mesh into equal parts.
func divided(mesh []float64, parts func(j int) float64) []float64 {
	finer := []float64{}
	for j, from := range mesh[:len(mesh)-1] {
		count := max(1, math.Ceil(parts(j)))
		for k := range int(count) {
			finer = append(finer, from+(mesh[j+1]-from)*float64(k)/count)
		}
	}
	return append(finer, mesh[len(mesh)-1])
}

func halved(mesh []float64) []float64 { return divided(mesh, func(int) float64 { return 2 }) }

// span is the range of state i over the nodes.
func (c *curve) span(i int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for j := range c.intervals() {
		low, high = min(low, slices.Min(c.piece(j, i))), max(high, slices.Max(c.piece(j, i)))
	}
	return low, high
}

// swing is the widest range of any state.
func (c *curve) swing() (swing float64) {
	for i := range c.n {
		low, high := c.span(i)
		swing = max(swing, high-low)
	}
	return swing
}

// distance is the most by which another solution differs from the curve, inside its intervals.
func (c *curve) distance(other sampler) (d float64) {
	own, y := make([]float64, c.n), make([]float64, c.n)
	for j := range c.intervals() {
		s := c.mesh[j] + 0.4*c.width(j)
		c.sample(s, s, own)
		other(s, s, y)
		for i := range y {
			d = max(d, math.Abs(y[i]-own[i]))
		}
	}
	return d
}

// needs says into how many parts to cut each interval for its error to be within a tolerance. That error is
// the integral of the defect, which is a Legendre polynomial to leading order and so greatest at the ends.
func (c *curve) needs(tolerance float64) []float64 {
	parts := make([]float64, c.intervals())
	for j := range parts {
		for _, θ := range []float64{0.001, 0.999} {
			rates, _ := c.ratesAt(j, θ)
			for i, rate := range rates {
				parts[j] = max(parts[j], math.Abs(c.defect(j, i, rate))/(6*degree))
			}
		}
		parts[j] = math.Pow(parts[j]/tolerance, 1.0/nodes)
	}
	return parts
}

// sharpened cuts up the intervals on which a perturbation changes fast, since a mesh is fitted to the solution alone.
func (c *curve) sharpened() *curve {
	return c.fitted(divided(c.mesh, func(j int) float64 {
		_, jacobian := c.ratesAt(j, 0.5)
		if parts := c.period * c.width(j) * c.fastest(jacobian) / 2; parts < 8 {
			return parts
		}
		return 8
	}), c.sample)
}
