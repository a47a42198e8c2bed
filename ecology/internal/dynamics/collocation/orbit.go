// Package collocation discretises periodic orbits by orthogonal collocation on an adapted mesh.
//
// An orbit is a continuous piecewise polynomial in the phase s = t/period, which meets its differential
// equations at the Gauss points of each interval. Its error is of order Degree + 1 inside an interval,
// and of order 2·Degree at the mesh points and in the period and the parameter.
package collocation

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/integrate/quad"
)

// Degree is that of each polynomial.
const Degree = 5

// Equations are the collocation equations of a model, one for each of an orbit's Values.
type Equations interface {
	// Residual holds h·(du/ds - period·rates) for each interval (of width h), each of its Gauss points and each state.
	Residual(o *Orbit) []float64
	// Solve replaces each b by the x with A·x = b. A is the residual's derivative by Z, and then the two borders.
	// It reports whether A is regular.
	Solve(o *Orbit, borders [2][]float64, b ...[]float64) bool
	Multipliers(o *Orbit) Spectrum
}

// A Spectrum is the Floquet multipliers of an orbit, without the trivial one.
type Spectrum struct {
	Within []complex128 // of the orbit's own states
	Across []complex128 // of the populations that are absent from it
	Error  float64      // an estimate, relative to each modulus
}

// An Orbit is a periodic function of the phase, with a period and a value of the parameter. It also serves as a change in those.
type Orbit struct {
	Mesh []float64 // rises from 0 to 1
	// Z holds the states at Degree evenly spaced points of each interval, from its left end; then the period's logarithm, and the parameter.
	Z     []float64
	Scale []float64 // the size of a large change in each state
}

// Uniform is a mesh of equal intervals.
func Uniform(intervals int) []float64 {
	mesh := make([]float64, intervals+1)
	for j := range mesh {
		mesh[j] = float64(j) / float64(intervals)
	}
	return mesh
}

// Sample makes an orbit of a function that writes the states at a phase.
func Sample(mesh, scale []float64, logPeriod, value float64, at func(s float64, u []float64)) *Orbit {
	n := len(scale)
	o := &Orbit{mesh, make([]float64, (len(mesh)-1)*Degree*n, (len(mesh)-1)*Degree*n+2), scale}
	o.Z = append(o.Z, logPeriod, value)
	for k := range o.Points() {
		at(o.Phase(k), o.Point(k))
	}
	return o
}

// Points counts the points at which the states are held.
func (o *Orbit) Points() int { return (len(o.Mesh) - 1) * Degree }

// Point gives the states at point k, which may have gone round.
func (o *Orbit) Point(k int) []float64 {
	n := len(o.Scale)
	if k >= o.Points() {
		k -= o.Points()
	}
	return o.Z[k*n : (k+1)*n]
}

// Phase is that of point k.
func (o *Orbit) Phase(k int) float64 {
	return o.Mesh[k/Degree] + float64(k%Degree)*o.Width(k/Degree)/Degree
}

// Width is that of interval j.
func (o *Orbit) Width(j int) float64 { return o.Mesh[j+1] - o.Mesh[j] }

// Values is Z without the period and the parameter.
func (o *Orbit) Values() []float64 { return o.Z[:len(o.Z)-2] }

// LogPeriod is the logarithm of the period.
func (o *Orbit) LogPeriod() float64 { return o.Z[len(o.Z)-2] }

// Period is the time once round.
func (o *Orbit) Period() float64 { return math.Exp(o.LogPeriod()) }

// Value is the parameter's.
func (o *Orbit) Value() float64 { return o.Z[len(o.Z)-1] }

// With is another function on the same mesh.
func (o *Orbit) With(z []float64) *Orbit { return &Orbit{o.Mesh, z, o.Scale} }

// On interpolates to another mesh.
func (o *Orbit) On(mesh []float64) *Orbit {
	if slices.Equal(mesh, o.Mesh) {
		return o.With(slices.Clone(o.Z))
	}
	return Sample(mesh, o.Scale, o.LogPeriod(), o.Value(), o.At)
}

// Locate gives the interval that holds a phase, taken modulo 1, and the share of it that lies before.
func (o *Orbit) Locate(s float64) (j int, share float64) {
	s -= math.Floor(s)
	j = min(max(sort.SearchFloat64s(o.Mesh, s)-1, 0), len(o.Mesh)-2)
	return j, (s - o.Mesh[j]) / o.Width(j)
}

// At writes the states at a phase.
func (o *Orbit) At(s float64, u []float64) {
	j, share := o.Locate(s)
	o.Combine(j, Basis(share), u)
}

// Weights has a number for each point of an interval, both ends included.
type Weights = [Degree + 1]float64

// Combine writes a weighted sum of the points of interval j.
func (o *Orbit) Combine(j int, weights Weights, u []float64) {
	clear(u)
	for k, w := range weights {
		for i, x := range o.Point(j*Degree + k) {
			u[i] += w * x
		}
	}
}

// Velocity is du/ds at each point, laid out as Z.
func (o *Orbit) Velocity() *Orbit {
	v := o.With(make([]float64, len(o.Z)))
	for k := range o.Points() {
		u := v.Point(k)
		o.Combine(k/Degree, pointSlopes[k%Degree], u)
		for i := range u {
			u[i] /= o.Width(k / Degree)
		}
	}
	return v
}

// Extremes gives the least and the greatest value of each state.
func (o *Orbit) Extremes() (least, greatest []float64) {
	for i := range o.Scale {
		least, greatest = append(least, -o.peak(i, -1)), append(greatest, o.peak(i, 1))
	}
	return least, greatest
}

// peak is the greatest value of sign·u[i]. Each point above its neighbours is refined by golden section.
func (o *Orbit) peak(i int, sign float64) float64 {
	points, u := o.Points(), make([]float64, len(o.Scale))
	at := func(s float64) float64 { o.At(s, u); return sign * u[i] }
	best := sign * o.Z[i]
	for k := range points {
		before, y := (k+points-1)%points, sign*o.Point(k)[i]
		if y <= sign*o.Point(before)[i] || y < sign*o.Point(k + 1)[i] {
			continue
		}
		s := o.Phase(k)
		near, far := s-o.Width(before/Degree)/Degree, s+o.Width(k/Degree)/Degree
		for range 22 {
			if math.Abs(far-s) < math.Abs(near-s) {
				near, far = far, near
			}
			trial := s + (far-s)/(1+math.Phi)
			if z := at(trial); z > y {
				near, s, y = s, trial, z
			} else {
				far = trial
			}
		}
		best = max(best, y)
	}
	return best
}

// The Gauss points of the unit interval and their weights, and the basis and its slopes there.
var (
	Gauss, GaussWeights                  [Degree]float64
	gaussBasis, gaussSlopes, pointSlopes [Degree]Weights
	even                                 = Weights(Uniform(Degree))
)

func init() {
	quad.Legendre{}.FixedLocations(Gauss[:], GaussWeights[:], 0, 1)
	slices.Sort(Gauss[:]) // the weights are symmetric
	for c, x := range Gauss {
		gaussBasis[c], gaussSlopes[c], pointSlopes[c] = Basis(x), Slopes(x), Slopes(even[c])
	}
}

// Basis gives the weights of an interval's points in the value at a share of its width.
func Basis(x float64) (w Weights) {
	for k := range w {
		above, below := 1.0, 1.0
		for l, node := range even {
			if l != k {
				above, below = above*(x-node), below*(even[k]-node)
			}
		}
		w[k] = above / below
	}
	return w
}

// Slopes is the derivative of Basis.
func Slopes(x float64) Weights { return lagrangeSlopes(even, x) }

func lagrangeSlopes(nodes Weights, x float64) (w Weights) {
	for k := range w {
		product := 1.0
		for l, node := range nodes {
			if l != k {
				w[k], product = (w[k]*(x-node)+product)/(nodes[k]-node), product*(x-node)/(nodes[k]-node)
			}
		}
	}
	return w
}
