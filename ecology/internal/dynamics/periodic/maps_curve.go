package periodic

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/dynamics/continuation"
)

// A mapCurve holds the orbits of one period by multiple shooting: each step's state is an unknown, and each step an
// equation, so that nothing is multiplied by the growth of errors over a whole period. A population is held by its
// logarithm, and is no unknown at the steps where it is absent.
type mapCurve struct {
	*mapSystem
	continuation.Curve
	period  int
	entries []mapEntry
	units   []float64 // of each state
	length  float64   // divides the unknowns, so that the size of the picture is about 1 for any period
}

// A mapEntry is one state at one step.
type mapEntry struct{ step, state int }

// A mapNode is an orbit on a curve.
type mapNode struct {
	continuation.Point
	mapOrbit
	multipliers []complex128
	isSpecial   bool
}

func (s *mapSystem) newCurve(o mapOrbit) *mapCurve {
	c := &mapCurve{mapSystem: s, period: len(o.points), units: s.unitsOf(o), length: 2 * math.Sqrt(float64(len(o.points)))}
	for k, x := range o.points {
		for i, v := range x {
			if v != 0 || !s.isPopulation(i) {
				c.entries = append(c.entries, mapEntry{k, i})
			}
		}
	}
	c.Curve = c.equations
	return c
}

// unitsOf gives each state's greatest size. A signed state may rest at 0, and so its start counts too.
func (s *mapSystem) unitsOf(o mapOrbit) []float64 {
	units := make([]float64, s.n)
	start, err := s.Model.Start(0)
	for i := range units {
		for _, x := range o.points {
			units[i] = max(units[i], math.Abs(x[i]))
		}
		if j := s.source(i); !s.isPopulation(i) && j < len(s.Model.States) {
			if err == nil && start[j] != 0 {
				units[i] = max(units[i], math.Abs(start[j]))
			} else if len(o.points) <= 2 && o.points[0][i] == o.points[len(o.points)-1][i] && units[i] < 1e-12 {
				units[i] = 1
			}
		}
		units[i] = cmp.Or(units[i], 1)
	}
	return units
}

// coordinate is that of state i, with its derivative. It spreads out even logarithms, so that deep troughs take few steps.
func (c *mapCurve) coordinate(i int, x float64) (z, slope float64) {
	u, slope := x/c.units[i], 1/c.units[i]
	if c.isPopulation(i) {
		u, slope = math.Log(u)/2, 0.5/x
	}
	return math.Asinh(u) / c.length, slope / math.Hypot(1, u) / c.length
}

func (c *mapCurve) encode(o mapOrbit) []float64 {
	z := make([]float64, len(c.entries)+1)
	for j, e := range c.entries {
		z[j], _ = c.coordinate(e.state, o.points[e.step][e.state])
	}
	z[len(c.entries)] = c.encodeValue(o.value)
	return z
}

func (c *mapCurve) decode(z []float64) mapOrbit {
	o := mapOrbit{c.decodeValue(z[len(c.entries)]), slices.Collect(slices.Chunk(make([]float64, c.period*c.n), c.n))}
	for j, e := range c.entries {
		u := math.Sinh(z[j] * c.length)
		if c.isPopulation(e.state) {
			u = math.Exp(2 * u)
		}
		o.points[e.step][e.state] = u * c.units[e.state]
	}
	return o
}

// equations has one for each entry: the image of the step before, less the entry.
func (c *mapCurve) equations(z []float64) (f, jacobian []float64) {
	o, size := c.decode(z), len(z)
	f, jacobian = make([]float64, size-1), make([]float64, (size-1)*size)
	slopes, steps := make([]float64, size-1), make([][]int, c.period)
	for j, e := range c.entries {
		_, slopes[j] = c.coordinate(e.state, o.points[e.step][e.state])
		steps[e.step] = append(steps[e.step], j)
	}
	for k, x := range o.points {
		next, derivatives := c.linear(k, x, o.value)
		for _, j := range steps[(k+1)%c.period] {
			i, row := c.entries[j].state, jacobian[j*size:(j+1)*size]
			image, slope := c.coordinate(i, next[i])
			for _, l := range steps[k] {
				row[l] = slope * derivatives[i*(c.n+1)+c.entries[l].state] / slopes[l]
			}
			row[size-1] = slope * derivatives[i*(c.n+1)+c.n] * c.span * math.Hypot(c.unit, o.value)
			f[j], row[j] = image-z[j], row[j]-1
		}
	}
	return f, jacobian
}

func (c *mapCurve) node(p continuation.Point) mapNode {
	o := c.decode(p.Z)
	return mapNode{Point: p, mapOrbit: o, multipliers: c.multipliers(o)}
}

// room is positive while the parameter is in its range and the orbit in the domain.
func (c *mapCurve) room(z []float64) float64 {
	value := z[len(z)-1]
	room := min(value-c.encodeValue(c.Lo), c.encodeValue(c.Hi)-value)
	if len(c.Model.Domain) > 0 {
		o := c.decode(z)
		for _, x := range o.points {
			for _, bound := range evaluateAt(c.domain, x, o.value) {
				if bound != 0 { // an orbit may lie on an edge
					room = min(room, bound)
				}
			}
		}
	}
	return room
}

// staysAbsent reports whether the map keeps at 0 what the orbit has at 0.
func (c *mapCurve) staysAbsent(o mapOrbit) bool {
	for k := 0; k < c.period && len(c.entries) < c.period*c.n; k++ {
		for i, v := range c.next(k, o.points[k], o.value) {
			if v != 0 && c.isPopulation(i) && o.points[(k+1)%c.period][i] == 0 {
				return false
			}
		}
	}
	return true
}

// atValue corrects a guess without changing the parameter.
func (c *mapCurve) atValue(guess []float64) (continuation.Point, bool) {
	normal := make([]float64, len(guess))
	normal[len(guess)-1] = 1
	return c.Correct(guess, normal)
}

// polish finds the orbit near a guess, with its least period. An equilibrium is no orbit.
func (s *mapSystem) polish(o mapOrbit) (*mapCurve, mapNode, bool) {
	c := s.newCurve(o)
	if c.period == 1 && s.Equilibria != nil || len(c.entries) == 0 {
		return nil, mapNode{}, false
	}
	p, ok := c.atValue(c.encode(o))
	if !ok || c.room(p.Z) < -1e-12 {
		return nil, mapNode{}, false
	}
	found := c.node(p)
	for q := s.phases; q < c.period; q += s.phases {
		if c.period%q == 0 && c.distance(found.points, found.points, q) < 1e-6 {
			return s.polish(mapOrbit{found.value, found.points[:q]})
		}
	}
	return c, found, c.staysAbsent(found.mapOrbit)
}

// distance is the greatest between two orbits, when the first is so many steps ahead.
func (c *mapCurve) distance(a, b [][]float64, shift int) (d float64) {
	for k, y := range b {
		for i, x := range a[(k+shift)%len(a)] {
			if x != y[i] {
				u, _ := c.coordinate(i, x)
				v, _ := c.coordinate(i, y[i])
				d = max(d, math.Abs(u-v))
			}
		}
	}
	return d
}

// align finds the shift that brings two orbits closest.
func (c *mapCurve) align(a, b mapOrbit) (shift int, distance float64) {
	distance = math.Inf(1)
	for k := 0; k < len(a.points) && len(a.points) == len(b.points); k += c.phases {
		if d := c.distance(a.points, b.points, k); d < distance {
			shift, distance = k, d
		}
	}
	return shift, distance
}

// doubled gives the curve of twice the period, and the direction in which it leaves a doubling: the eigenvector
// of -1, carried twice round. That is not possible if an absent population would have to alternate in sign.
func (s *mapSystem) doubled(o mapOrbit) (c *mapCurve, direction []float64, isPossible bool) {
	c = s.newCurve(mapOrbit{o.value, slices.Concat(o.points, o.points)})
	steps, monodromy := s.jacobians(o)
	var shifted mat.Dense
	shifted.Apply(func(i, j int, v float64) float64 {
		if i == j {
			v++
		}
		return v * c.units[j] / c.units[i]
	}, monodromy)
	var svd mat.SVD
	if floats.HasNaN(shifted.RawMatrix().Data) || !svd.Factorize(&shifted, mat.SVDFullV) {
		return nil, nil, false
	}
	var vectors mat.Dense
	svd.VTo(&vectors)
	v := mat.Col(nil, s.n-1, &vectors)
	for i, x := range o.points[0] {
		if x == 0 && s.isPopulation(i) && math.Abs(v[i]) > 1e-6 {
			return nil, nil, false
		}
	}
	floats.Mul(v, c.units)
	carried := []*mat.VecDense{mat.NewVecDense(s.n, v)}
	for k, step := range steps {
		carried = append(carried, &mat.VecDense{})
		carried[k+1].MulVec(step, carried[k])
	}
	direction = make([]float64, len(c.entries)+1)
	for j, e := range c.entries {
		k := e.step % len(steps)
		_, slope := c.coordinate(e.state, o.points[k][e.state])
		if direction[j] = slope * carried[k].AtVec(e.state); k != e.step {
			direction[j] = -direction[j]
		}
	}
	floats.Scale(1/floats.Norm(direction, 2), direction)
	return c, direction, true
}
