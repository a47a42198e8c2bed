// Package continuation follows a curve F(z) = 0, with one more unknown than equations, by
// pseudo-arclength continuation (Keller, 1977). It knows nothing of models. The caller scales the
// unknowns so that a distance of 1 is the size of the whole picture.
package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/linear"
)

// A Curve gives the equations at z, and their Jacobian row by row.
type Curve func(z []float64) (f, jacobian []float64)

// A Point lies on a curve, and has a unit tangent.
type Point struct{ Z, Tangent []float64 }

// Limits on a step: its length, and how far the tangent may turn, in radians.
const (
	longestStep  = 0.008
	shortestStep = 1e-10
	widestTurn   = 0.12
	mostSteps    = 5000
)

// Start polishes a point of the curve, and finds its tangent: the one along which the last unknown rises.
func (c Curve) Start(z []float64) (Point, bool) {
	n := len(z)
	_, jacobian := c(z)
	rows := mat.NewDense(n, n, append(jacobian, make([]float64, n)...))
	for i := range n - 1 {
		row := rows.RawRowView(i)
		floats.Scale(1/max(floats.Norm(row, 2), 1e-300), row)
	}
	var svd mat.SVD
	if floats.HasNaN(rows.RawMatrix().Data) || !svd.Factorize(rows, mat.SVDFullV) {
		return Point{}, false
	}
	var v mat.Dense
	svd.VTo(&v)
	tangent := mat.Col(nil, n-1, &v)
	floats.Scale(math.Copysign(1, tangent[n-1]), tangent)
	return c.Correct(z, tangent)
}

// Correct finds the curve's point on the plane through a guess with the given normal, by Newton's method.
func (c Curve) Correct(guess, normal []float64) (Point, bool) {
	n, z := len(guess), slices.Clone(guess)
	lu, step, size := linear.NewLU[float64](n), make([]float64, n), math.Inf(1)
	for range 12 {
		f, jacobian := c(z)
		copy(lu.A[copy(lu.A, jacobian):], normal)
		if !lu.Factorise(math.Abs) { // exactly at a branch point
			return Point{z, normal}, floats.Norm(f, 1) == 0
		}
		step[copy(step, f)] = 0
		lu.Solve(step)
		floats.Sub(z, step)
		last := size
		if size = floats.Norm(step, 2); size < 1e-13 || size < 1e-9 && size > last/2 {
			tangent := make([]float64, n)
			tangent[n-1] = 1
			lu.Solve(tangent)
			floats.Scale(1/floats.Norm(tangent, 2), tangent)
			return Point{z, tangent}, !floats.HasNaN(tangent)
		}
		if !(size < last) {
			break
		}
	}
	return Point{}, false
}

// Between finds the point of the curve that lies a fraction of the way between two close ones.
func (c Curve) Between(a, b Point, s float64) (Point, bool) {
	chord := floats.SubTo(make([]float64, len(a.Z)), b.Z, a.Z)
	guess := floats.AddScaledTo(make([]float64, len(a.Z)), a.Z, s, chord)
	bulge := s * (1 - s) * floats.Norm(chord, 2) // the rest of the cubic Hermite interpolant
	for i := range guess {
		guess[i] += bulge*((1-s)*a.Tangent[i]-s*b.Tangent[i]) - s*(1-s)*(1-2*s)*chord[i]
	}
	floats.Scale(1/floats.Norm(chord, 2), chord)
	return c.Correct(guess, chord)
}

// Reversed is the point with its tangent turned round.
func (p Point) Reversed() Point {
	return Point{p.Z, floats.ScaleTo(make([]float64, len(p.Z)), -1, p.Tangent)}
}

// Follow goes along the tangent until room, which is positive inside the region of interest, falls to 0.
// It also stops where the curve ends or closes. The points that it gives start with the first.
func (c Curve) Follow(first Point, room func(z []float64) float64) (points []Point, closed bool) {
	points = []Point{first}
	for h := longestStep / 4; h > shortestStep && len(points) < mostSteps; {
		last := points[len(points)-1]
		guess := floats.AddScaledTo(make([]float64, len(last.Z)), last.Z, h, last.Tangent)
		next, ok := c.Correct(guess, last.Tangent)
		if !ok || floats.Distance(next.Tangent, last.Tangent, 2) > widestTurn || floats.Distance(next.Z, guess, 2) > widestTurn*h {
			h /= 2
			continue
		}
		if !(room(next.Z) >= 0) {
			return append(points, c.edge(last, next, room)), false
		}
		if len(points) > 2 && passes(last, next, first) {
			return append(points, first), true
		}
		points, h = append(points, next), min(1.5*h, longestStep)
	}
	return points, false
}

// Through follows the curve both ways from a point.
func (c Curve) Through(first Point, room func(z []float64) float64) (points []Point, closed bool) {
	if points, closed = c.Follow(first, room); closed {
		return points, true
	}
	back, _ := c.Follow(first.Reversed(), room)
	for i, p := range back {
		back[i] = p.Reversed()
	}
	slices.Reverse(back)
	return append(back, points[1:]...), false
}

// Holds reports whether z lies within a tolerance of the stretch of the curve that the points follow.
func (c Curve) Holds(points []Point, z []float64, tolerance float64) bool {
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		step, before := floats.Distance(from.Z, to.Z, 2), floats.Distance(from.Z, z, 2)
		if step == 0 || before+floats.Distance(z, to.Z, 2) > 1.01*step+tolerance {
			continue
		}
		chord := floats.SubTo(make([]float64, len(z)), to.Z, from.Z)
		along := func(p Point) float64 { return floats.Dot(chord, p.Z) - floats.Dot(chord, z) }
		if p, _ := c.Find(from, to, along); floats.Distance(p.Z, z, 2) < tolerance {
			return true
		}
	}
	return false
}

func passes(a, b, p Point) bool {
	step := floats.Distance(a.Z, b.Z, 2)
	return floats.Distance(a.Z, p.Z, 2)+floats.Distance(p.Z, b.Z, 2) < 1.002*step && floats.Dot(a.Tangent, p.Tangent) > 0.9
}

// edge is the last point inside the region.
func (c Curve) edge(inside, outside Point, room func([]float64) float64) Point {
	point, _ := c.Find(inside, outside, func(p Point) float64 { return room(p.Z) })
	return point
}

// Find locates a change of sign between two close points, by the Illinois form of false position.
// It gives the ends of the last bracket: first the one on a's side.
func (c Curve) Find(a, b Point, test func(Point) float64) (near, far Point) {
	ends, places, values := [2]Point{a, b}, [2]float64{0, 1}, [2]float64{test(a), test(b)}
	for round, last := 0, -1; round < 80 && places[1]-places[0] > 1e-12; round++ {
		s := (places[0]*values[1] - places[1]*values[0]) / (values[1] - values[0])
		if round%4 == 3 || !(s > places[0] && s < places[1]) {
			s = (places[0] + places[1]) / 2
		}
		p, ok := c.Between(a, b, s)
		if !ok { // too close to a branch point for Newton's method, so creep up on it
			s = places[0] + 0.9*(s-places[0])
			p, ok = c.Between(a, b, s)
		}
		if !ok {
			break
		}
		value, side := test(p), 0
		if value == 0 {
			return p, p
		}
		if value > 0 != (values[0] >= 0) {
			side = 1
		}
		if side == last {
			values[1-side] /= 2
		}
		ends[side], places[side], values[side], last = p, s, value, side
	}
	return ends[0], ends[1]
}
