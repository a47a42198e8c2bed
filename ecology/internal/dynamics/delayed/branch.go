package delayed

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// branchEquations are the collocation equations in the form that a branch of cycles is followed with.
type branchEquations struct {
	*equations
	free []int // the states that the orbits hold; the others are 0
}

// NewEquations is for orbits in the free states, of which some are logarithms.
func NewEquations(m *model.Model, parameter sym.Expr, free []int, logged []bool) collocation.Equations {
	codings := slices.Repeat([]coding{{unit: 1}}, len(m.Vars))
	for k, i := range free {
		codings[i].logged = logged[k]
	}
	return &branchEquations{newEquations(m, parameter, codings), free}
}

func (e *branchEquations) curveOf(o *collocation.Orbit) *curve {
	for k, i := range e.free {
		if !e.codings[i].logged {
			e.codings[i].unit = o.Scale[k]
		}
	}
	c := newCurve(e.equations, o.Period(), o.Value())
	c.mesh, c.y, c.forced = o.Mesh, make([]float64, (len(o.Mesh)-1)*c.stride()), e.timed
	for j := range c.intervals() {
		for k := range nodes {
			for f, y := range o.Point(j*degree + k) {
				c.piece(j, e.free[f])[k] = y / e.codings[e.free[f]].unit
			}
		}
	}
	return c
}

// each visits the orbit's values: the index of each, that of the same node in a curve, and its unit there.
// The equation with that index is the curve's next after the node's.
func (e *branchEquations) each(o *collocation.Orbit, visit func(index, at int, unit float64)) {
	for p := range o.Points() {
		for f, i := range e.free {
			visit(p*len(e.free)+f, (p/degree*e.n+i)*nodes+p%degree, e.codings[i].unit)
		}
	}
}

func (e *branchEquations) Residual(o *collocation.Orbit) []float64 {
	c, residual := e.curveOf(o), make([]float64, 0, len(o.Z))
	if !c.isReadable() {
		return slices.Repeat([]float64{math.NaN()}, len(o.Values()))
	}
	for j := range c.intervals() {
		for _, θ := range collocation.Gauss {
			rates, _ := c.ratesAt(j, θ)
			for _, i := range e.free {
				residual = append(residual, c.defect(j, i, rates[i])*e.codings[i].unit)
			}
		}
	}
	return residual
}

func (e *branchEquations) Solve(o *collocation.Orbit, borders [2][]float64, sides ...[]float64) bool {
	c := e.curveOf(o)
	if !c.isReadable() {
		return false
	}
	m, size, own := c.newMarch(), len(c.y), len(o.Values())
	var planes [2][]float64
	var lengths [2]float64
	for k, border := range borders {
		planes[k] = append(make([]float64, size), border[own:]...)
		e.each(o, func(index, at int, unit float64) { planes[k][at] = border[index] * unit })
	}
	unit := m.valueUnit()
	for k, plane := range planes {
		plane[size+1] *= unit
		lengths[k] = floats.Norm(plane, 2)
		floats.Scale(1/lengths[k], plane)
	}
	for _, b := range sides {
		right := make([]float64, size)
		e.each(o, func(index, at int, unit float64) { right[at+1] = b[index] / unit })
		x, ok := solve(m.bordered(planes[0], planes[1], unit), append(m.fromRest(right), b[own]/lengths[0], b[own+1]/lengths[1]))
		if !ok {
			return false
		}
		e.each(o, func(index, at int, unit float64) { b[index] = x[at] * unit })
		b[own], b[own+1] = x[size], x[size+1]*unit
	}
	return true
}

// valueUnit is a change in the parameter that moves the solution by about 1, so that its units do not sway GMRES.
func (m *march) valueUnit() float64 {
	if effect := floats.Norm(m.repeating(make([]float64, len(m.values)-m.past), 0, 0, 1), 2); effect > 0 {
		return 1 / effect
	}
	return 1
}

func (e *branchEquations) Multipliers(o *collocation.Orbit) (s collocation.Spectrum) {
	c := e.curveOf(o).sharpened()
	m, within := c.newMarch(), make([]float64, c.n)
	for _, i := range e.free {
		within[i] = 1
	}
	// The operator is block triangular, so each block's multipliers are those of its own part.
	part := func(share float64) func([]float64) []float64 {
		return func(v []float64) []float64 {
			w := m.monodromy(v)
			for k := range w {
				if within[k/nodes%c.n] != share {
					w[k] = 0
				}
			}
			return w
		}
	}
	operator, slip := part(1), 0.0
	if !c.forced {
		operator, slip = deflated(operator, c.motion(m.past))
	}
	var ok bool
	if s.Within, ok = significant(operator, m.past); ok && len(e.free) < c.n {
		s.Across, ok = significant(part(0), m.past)
	}
	if s.Error = math.Inf(1); ok {
		s.Error = max(1e-7, slip/max(1, cmplx.Abs(s.Within[0])))
	}
	return s
}

// significant lists the leading multipliers that have settled: one at least, and all that are not well inside the unit circle.
func significant(operator func([]float64) []float64, size int) ([]complex128, bool) {
	values, settled, ok := multipliers(operator, size, 3)
	if !ok {
		return []complex128{cmplx.NaN()}, false
	}
	count := 1
	for count < settled && (cmplx.Abs(values[count]) > 0.5 || count < 4 && cmplx.Abs(values[count]) > 1e-3 || imag(values[count]) < 0) {
		count++
	}
	return values[:count], true
}

// motion is the cycle's own velocity over so many values of its past: the trivial multiplier's eigenvector.
func (c *curve) motion(past int) []float64 {
	intervals, v := past/c.stride(), make([]float64, past)
	for j := range intervals {
		for k := range nodes {
			rates, _ := c.ratesAt(c.wrap(j-intervals), node(k))
			for i, rate := range rates {
				v[j*c.stride()+i*nodes+k] = rate
			}
		}
	}
	return v
}

// deflated takes an eigenvector of the multiplier 1 out of an operator, which at a fold would split
// the double multiplier by the square root of any error. The slip is how far it is from being one.
func deflated(operator func([]float64) []float64, u []float64) (rest func([]float64) []float64, slip float64) {
	floats.Scale(1/floats.Norm(u, 2), u)
	return func(v []float64) []float64 {
		w := operator(v)
		floats.AddScaled(w, -floats.Dot(u, w), u)
		return w
	}, floats.Distance(operator(u), u, 2)
}
