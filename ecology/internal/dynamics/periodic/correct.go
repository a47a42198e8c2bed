package periodic

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/collocation"
)

type orbit = collocation.Orbit

// A node is an orbit of a branch.
type node struct {
	*orbit
	spectrum        collocation.Spectrum
	tangent         *orbit    // of length 1
	least, greatest []float64 // in the face's coordinates
	kind            string    // of a special point
}

// A corrector finds orbits on a face, and measures the distance between them.
type corrector struct {
	*tracer
	*face
	floors []float64 // the least scale of each state
	floor  float64   // and of the parameter
}

// Accuracy and its cost.
const (
	meshTolerance = 1e-7 // inside the intervals; periods and special values are far better
	mostWork      = 2_000_000
)

// newCorrector takes the parameter's least scale from where a branch starts, so that a wide range hides nothing.
func (t *tracer) newCorrector(f *face, value float64) *corrector {
	span := t.Hi - t.Lo
	floor := span / 20
	if math.Abs(value) > 1e-9*span {
		floor = min(floor, math.Abs(value))
	}
	if t.Lo*t.Hi >= 0 && t.season == nil {
		floor /= 100
	}
	return &corrector{tracer: t, face: f, floor: floor}
}

// unit is the size of a large change in the parameter.
func (c *corrector) unit(value float64) float64 { return max(math.Abs(value), c.floor) }

// dual gives the row whose product with a change is their inner product: the mean square of the states
// in their scales, with the period's logarithm and the parameter.
func (c *corrector) dual(v *orbit, value float64) []float64 {
	row := v.With(slices.Clone(v.Z))
	for k := range v.Points() {
		weight, point := v.Width(k/collocation.Degree)/collocation.Degree, row.Point(k)
		for i, scale := range v.Scale {
			point[i] *= weight / (scale * scale)
		}
	}
	unit := min(c.unit(value), max((c.Hi-c.Lo)/4, 1e-4*math.Abs(value)))
	row.Z[len(row.Z)-1] /= unit * unit
	return row.Z
}

func (c *corrector) length(v *orbit, value float64) float64 {
	return math.Sqrt(floats.Dot(c.dual(v, value), v.Z))
}

// largest is the greatest change in any state, in its scale.
func largest(v *orbit) (size float64) {
	for k, x := range v.Values() {
		size = max(size, math.Abs(x)/v.Scale[k%len(v.Scale)])
	}
	return size
}

// moved is o + s·v.
func moved(o *orbit, s float64, v *orbit) *orbit {
	return o.With(floats.AddScaledTo(make([]float64, len(o.Z)), o.Z, s, v.Z))
}

// alongParameter is the direction in which only the parameter changes.
func alongParameter(o *orbit, sign float64) *orbit {
	v := o.With(make([]float64, len(o.Z)))
	v.Z[len(v.Z)-1] = sign
	return v
}

// phase gives the condition that fixes an orbit's phase: that it lies nearest to the guess. With forcing
// the phase is fixed already, and the condition is on the period.
func (c *corrector) phase(guess, o *orbit, row []float64) (_ []float64, residual float64) {
	if c.season == nil {
		if row == nil {
			row = c.dual(guess.Velocity(), guess.Value())
		}
		return row, 0 // it is linear, and the guess meets it
	}
	row = make([]float64, len(o.Z))
	if row[len(row)-2] = 1; c.season.power != 0 {
		row[len(row)-1] = -c.season.power / o.Value()
	}
	return row, o.LogPeriod() - c.season.logPeriod(o.Value()) - math.Log(c.season.count(guess))
}

// newton finds the orbit on the plane through a guess that is normal to a direction, or nil.
func (c *corrector) newton(guess, normal *orbit, iterations int) *node {
	o, plane, previous := guess, c.dual(normal, guess.Value()), math.Inf(1)
	var phase []float64
	for k := 0; k < iterations && c.ctx.Err() == nil; k++ {
		var off float64
		phase, off = c.phase(guess, o, phase)
		step, tangent := o.With(append(c.Residual(o), off, 0)), alongParameter(o, 1)
		if c.work += len(o.Mesh) * (1 + len(o.Scale)/4); !c.Solve(o, [2][]float64{phase, plane}, step.Z, tangent.Z) {
			return nil
		}
		size := max(largest(step), math.Abs(step.LogPeriod()), math.Abs(step.Value())/c.unit(o.Value()))
		if o = moved(o, -1/max(1, size), step); size < 1e-7 {
			floats.Scale(1/c.length(tangent, o.Value()), tangent.Z)
			return &node{orbit: o, tangent: tangent}
		}
		if k > 1 && size > previous && iterations <= usualIterations {
			break
		}
		previous = size
	}
	return nil
}

// usualIterations are enough from a good guess.
const usualIterations = 8

// units are those of the error. That of a logarithm is a share of the population.
func (c *corrector) units(o *orbit) []float64 {
	units := slices.Clone(o.Scale)
	for k, logged := range c.logged {
		if logged {
			units[k] = min(units[k], max(1, 1e-4*units[k]))
		}
	}
	return units
}

// correct is like newton, and adapts the mesh until the error is small.
func (c *corrector) correct(guess, normal *orbit, iterations int) *node {
	for range 5 {
		n := c.newton(guess, normal, iterations)
		if n == nil || n.Error(c.units(n.orbit)) < 30*meshTolerance {
			return n
		}
		mesh := n.Adapted(c.units(n.orbit), meshTolerance)
		guess, normal = n.On(mesh), normal.On(mesh)
	}
	return nil
}

// examine fills in a node's extremes and multipliers, unless that has been done.
func (c *corrector) examine(n *node) *node {
	if n != nil && n.least == nil {
		n.least, n.greatest = n.Extremes()
		n.spectrum = c.Multipliers(n.orbit)
		sortMultipliers(n.spectrum.Within)
	}
	return n
}

func sortMultipliers(multipliers []complex128) {
	slices.SortStableFunc(multipliers, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
	})
}

// between gives the orbit at a share of the way from one node to another.
func (c *corrector) between(a, b *node, share float64) *node {
	chord := moved(b.orbit, -1, a.On(b.Mesh))
	return c.correct(moved(b.orbit, share-1, chord), chord, usualIterations)
}

// find locates the zero of a test whose sign differs at two nodes, by the Illinois method.
// It gives the best orbit that it saw, and its share of the way.
func (c *corrector) find(a, b *node, test func(*node) float64) (best *node, share float64) {
	s, g := [2]float64{0, 1}, [2]float64{test(a), test(b)}
	if best, share = a, 0; math.Abs(g[1]) < math.Abs(g[0]) {
		best, share = b, 1
	}
	for k, last := 0, -1; k < 40 && s[1]-s[0] > 1e-11 && math.Abs(test(best)) > 1e-11; k++ {
		next := (s[0]*g[1] - s[1]*g[0]) / (g[1] - g[0])
		if k%5 == 4 {
			next = (s[0] + s[1]) / 2
		}
		n := c.between(a, b, next)
		if n == nil {
			break
		}
		value, side := test(n), 0
		if math.Abs(value) < math.Abs(test(best)) {
			best, share = n, next
		} else if math.Abs(test(best)) < 1e-8 { // it is down to the noise
			break
		}
		if (value < 0) == (g[1] < 0) {
			side = 1
		}
		if s[side], g[side] = next, value; side == last {
			g[1-side] /= 2
		}
		last = side
	}
	return best, share
}

// at gives the orbit between two nodes that has a given value of the parameter, or nil.
func (c *corrector) at(a, b *node, value float64) *node {
	miss := func(n *node) float64 { return (n.Value() - value) / c.unit(value) }
	if n, _ := c.find(a, b, miss); math.Abs(miss(n)) < 1e-8 {
		return c.examine(n)
	}
	return nil
}
