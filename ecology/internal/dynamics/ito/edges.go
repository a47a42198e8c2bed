package ito

import (
	"cmp"
	"math"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// nearEdge is the value of 2·distance²/(variance·h) below which a step is taken by Feller's law. Beyond it,
// a step reaches the edge with a probability under e⁻¹².
const nearEdge = 12

// rounding is the share of a sum's terms that may be left of it where it should be 0.
const rounding = 1e-13

// An edge is a value of a state at which its noise vanishes like a root: 0 for sqrt(N), 0 and 1 for sqrt(p·(1 − p)).
type edge struct {
	state      int
	at, inward float64 // the sign of the side on which the run is
	opposite   float64 // the edge on the other side, which may be infinitely far
	speed      float64 // the rate at which the noise carries the state from the middle to either
	hair       float64 // a distance that is next to nothing, but not lost in rounding
	tilts      []tilt  // for the edge of a face
}

// findEdges gives each state its nearest edge on either side of the start.
func (s *scheme) findEdges(start []float64, probes [][]float64) (edges []edge) {
	floats := s.coefficients.Floats(nil)
	for i, x := range start {
		variance := func(at float64) (sum float64) {
			for _, probe := range probes {
				sum += s.variance(i, floats.At(slices.Concat(probe[:1+i], []float64{at}, probe[2+i:])))
			}
			return sum
		}
		var lower, upper []edge
		for _, at := range s.candidates(i) {
			size := cmp.Or(math.Abs(at), math.Abs(x), 1)
			below, above := variance(at-1e-3*size), variance(at+1e-3*size)
			switch {
			case !(variance(at) < 1e-9*max(below, above)):
			case at < x || at == x && above > 0 && (len(lower) == 0 || below == 0):
				lower = []edge{{state: i, at: at, inward: 1, opposite: never, hair: 1e-9 * size}}
			case upper == nil:
				upper = []edge{{state: i, at: at, inward: -1, opposite: -never, hair: 1e-9 * size}}
			}
		}
		if lower != nil && upper != nil {
			lower[0].opposite, upper[0].opposite = upper[0].at, lower[0].at
			radius := (upper[0].at - lower[0].at) / 2
			lower[0].speed = variance(lower[0].at+radius) / float64(len(probes)) / radius / radius
		}
		edges = slices.Concat(edges, lower, upper)
	}
	return edges
}

// candidates lists 0, 1 and the zeros of whatever is linear in state i alone, if its noise has a root of that state.
func (s *scheme) candidates(i int) (values []float64) {
	x := s.Vars[i]
	for _, term := range s.noise[i] {
		if s.isLogged[i] || !slices.ContainsFunc(s.radicands(term.Scale), sym.Varies(s.Vars[i:i+1])) {
			continue
		}
		values = append(values, 0, 1)
		for _, f := range sym.Find([]sym.Expr{term.Scale}, sym.Add, sym.Sub) {
			atZero := sym.Replacer(map[sym.Expr]sym.Expr{x: sym.Zero})(f)
			if slope := f.Derivative(x); f.Uses(x) && !s.varies(slope) && !s.varies(atZero) {
				values = append(values, s.Values.Eval(atZero.Neg().Div(slope)).Float64())
			}
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// variance is that of state i in a unit of time, given the coefficients.
func (s *scheme) variance(i int, coefficients []float64) (sum float64) {
	for _, b := range coefficients[s.firstScale[i]:s.firstScale[i+1]] {
		sum += float64(b * b)
	}
	return sum
}

// withinEdges keeps a prediction of state i from passing an edge by more than its drift would take it.
func (w *stepWriter) withinEdges(i int, predicted, drifted sym.Expr) sym.Expr {
	for _, e := range w.edges {
		if at, reach := sym.Exactly(e.at), w.Vars[i].Add(drifted); e.state == i && e.inward > 0 {
			predicted = greater(predicted, lesser(at, reach))
		} else if e.state == i {
			predicted = lesser(predicted, greater(at, reach))
		}
	}
	return predicted
}

// clearance is negative if a step starts near the edge or ends beyond it.
func (w *stepWriter) clearance(e edge, next sym.Expr) sym.Expr {
	at, terms := sym.Exactly(e.at), w.noise[e.state]
	distance, variance := w.Vars[e.state].Sub(at), w.halfway(w.floored(covariance(terms, terms)))
	return lesser(distance.Mul(distance).Sub(sym.Int(nearEdge/2).Mul(w.row[w.h]).Mul(variance)), sym.Exactly(e.inward).Mul(next.Sub(at)))
}

// across gives the drift and variance of the distance from an edge, and leaves in scales its noise from each source.
func (s *scheme) across(e edge, coefficients, scales []float64) (drift, variance float64) {
	clear(scales)
	size := 0.0
	add := func(i int, weight float64) {
		drift, size = drift+float64(weight*coefficients[i]), size+math.Abs(weight*coefficients[i])
		for k, term := range s.noise[i] {
			scales[term.Source] += float64(weight * coefficients[s.firstScale[i]+k])
		}
	}
	add(e.state, e.inward)
	for _, t := range e.tilts {
		add(t.state, -e.inward*t.slope)
	}
	for _, scale := range scales {
		variance += float64(scale * scale)
	}
	if math.Abs(drift) < rounding*size {
		drift = 0
	}
	return drift, variance
}

// returnsFromEdge reports whether the drift brings a state back from an edge or a face.
func (s *scheme) returnsFromEdge(probe []float64) bool {
	floats, scales := s.coefficients.Floats(nil), make([]float64, len(s.Chance.Sources))
	return slices.ContainsFunc(slices.Concat(s.edges, slices.Concat(s.faces...)), func(e edge) bool {
		at := slices.Clone(probe)
		at[1+e.state] = e.place(at[1:])
		inflow, _ := s.across(e, floats.At(at), scales)
		return inflow > 0
	})
}

func (r *replicate) mindEdges() {
	for _, e := range r.edges {
		if !r.hasStopped() && r.mindEdge(e) {
			r.isSettled[e.state] = true
		}
	}
	for _, f := range r.faces {
		if !r.hasStopped() {
			r.mindFace(f)
		}
	}
}

// mindEdge takes the step anew for a state that is near the edge, and reports whether it did.
func (r *replicate) mindEdge(e edge) bool {
	distance, room := e.inward*(r.x[e.state]-e.at), e.inward*(e.opposite-r.x[e.state])
	isCrossed := e.inward*(r.out[e.state]-e.at) < 0 && room > distance/2
	return (room >= distance || isCrossed) && !r.isSettled[e.state] && r.redraw(e, distance, min(room, r.roomToFaces(e)))
}

// redraw takes the distance from an edge by Feller's law, if it is small. The states that share its noise move with it,
// so that what the equations conserve is kept.
func (r *replicate) redraw(e edge, distance, room float64) bool {
	i, h := e.state, r.row[r.h]
	drift, variance := r.across(e, r.now, r.scales)
	isNear, reached := distance == 0 || 2*distance*distance < nearEdge*h*variance, e.inward*(r.out[i]-e.place(r.out))
	if distance < 0 || !isNear && reached >= 0 {
		return false
	}
	law, z := r.fellerAt(e, distance, room, drift+variance/max(distance, math.SmallestNonzeroFloat64))
	next := min(law.after(distance, h, z), e.inward*(e.opposite-e.at))
	if distance > 0 { // on a face the variance is only rounding error
		r.moveWith(e, next-reached)
	}
	if r.out[i] = e.place(r.out) + e.inward*next; e.inward*(e.opposite-r.out[i]) < 0 {
		r.out[i] = e.opposite
	}
	return true
}

// fellerAt fits Feller's diffusion to a state near an edge, and gives the step's noise as a standard normal. It is fitted where
// the state will be in the middle of the step, on a mean weighted by its distance, which makes its moments right to second order.
// That mean moves at the given pace.
func (r *replicate) fellerAt(e edge, distance, room, pace float64) (law feller, z float64) {
	at, h := e.place(r.x), r.row[r.h]
	if law.inflow, _ = r.across(e, r.coefficientsWith(e.state, at), r.scales); math.IsNaN(law.inflow) {
		law.inflow = 0
	}
	apart := max(distance+min(max(h/2*pace, -distance/2), room/2), e.hair)
	drift, variance := r.across(e, r.coefficientsWith(e.state, at+e.inward*apart), r.scales)
	for j, scale := range r.scales {
		z += float64(scale * r.row[r.dW+j])
	}
	law.growth, law.variance = (drift-law.inflow)/apart, variance/apart
	return law, z / math.Sqrt(variance*h)
}

// coefficientsWith gives the coefficients in the middle of the step, with state i at x. They last until its next call.
func (r *replicate) coefficientsWith(i int, x float64) []float64 {
	f := r.coefficientFloats
	copy(f.In, r.row)
	f.In[0], f.In[1+i] = r.row[0]+r.row[r.h]/2, x
	r.workOutCoefficients(r.spare)
	return r.spare
}

// workOutCoefficients runs them at their inputs. One that has no value on an edge takes its limit from inside, as
// N·log(N) and S·I/(S + I) do, and it reports whether any did.
func (r *replicate) workOutCoefficients(into []float64) (isLimit bool) {
	f, isUndefined := r.coefficientFloats, func(c float64) bool { return !(math.Abs(c) < never) }
	if f.Run(into); !slices.ContainsFunc(into, isUndefined) {
		return false
	}
	for _, e := range r.edges {
		if x := &f.In[1+e.state]; *x == e.at {
			*x, isLimit = e.at+e.inward*max(1e-150, 1e-15*math.Abs(e.at)), true
		}
	}
	for k, limit := range f.At(nil) {
		if isLimit && isUndefined(into[k]) {
			if into[k] = limit; math.Abs(limit) < 1e-30 {
				into[k] = 0
			}
		}
	}
	return isLimit
}

// moveWith moves the other states by their regression on a shift in the distance from an edge, unless they have had their own law.
func (r *replicate) moveWith(e edge, shift float64) {
	_, variance := r.across(e, r.now, r.scales)
	for l, terms := range r.noise {
		if l == e.state || r.isLogged[l] || r.isSettled[l] || variance == 0 {
			continue
		}
		for j, term := range terms {
			r.out[l] += float64(shift * (r.now[r.firstScale[l]+j] * r.scales[term.Source] / variance))
		}
	}
}
