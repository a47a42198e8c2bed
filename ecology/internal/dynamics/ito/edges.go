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

// An edge is a value of a state at which its noise vanishes like a root: 0 for sqrt(N), 0 and 1 for sqrt(p·(1 − p)).
type edge struct {
	state      int
	at, inward float64 // the sign of the side on which the run is
	opposite   float64 // the edge on the other side, which may be infinitely far
	speed      float64 // the rate at which the noise carries the state from the middle to either
	hair       float64 // a distance that is next to nothing, but not lost in rounding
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
				lower = []edge{{i, at, 1, never, 0, 1e-9 * size}}
			case upper == nil:
				upper = []edge{{i, at, -1, -never, 0, 1e-9 * size}}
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

// mindEdge takes the step anew for a state that is near the edge, and reports whether it did. The states that share
// its noise move with it, so that what the equations conserve is kept.
func (r *replicate) mindEdge(e edge) bool {
	i, h := e.state, r.row[r.h]
	distance, room := e.inward*(r.x[i]-e.at), e.inward*(e.opposite-r.x[i])
	isNear := distance == 0 || 2*distance*distance < nearEdge*h*r.variance(i, r.now)
	if distance < 0 || room < distance || r.isSettled[i] || !isNear && e.inward*(r.out[i]-e.at) >= 0 {
		return false
	}
	law, z := r.fellerAt(e, distance, room)
	next := e.at + e.inward*law.after(distance, h, z)
	if e.inward*(e.opposite-next) < 0 {
		next = e.opposite
	}
	r.moveWith(i, next-r.out[i])
	r.out[i] = next
	return true
}

// fellerAt fits Feller's diffusion to a state near an edge, and gives the step's noise as a standard normal. It is fitted where
// the state will be in the middle of the step, on a mean weighted by its distance, which makes its moments right to second order.
func (r *replicate) fellerAt(e edge, distance, room float64) (law feller, z float64) {
	i, h := e.state, r.row[r.h]
	if law.inflow = e.inward * r.coefficientsWith(i, e.at)[i]; math.IsNaN(law.inflow) {
		law.inflow = 0
	}
	ahead := h / 2 * (e.inward*r.now[i] + r.variance(i, r.now)/max(distance, math.SmallestNonzeroFloat64))
	apart := max(distance+min(max(ahead, -distance/2), room/2), e.hair)
	c := r.coefficientsWith(i, e.at+e.inward*apart)
	for k, term := range r.noise[i] {
		z += float64(c[r.firstScale[i]+k] * r.row[r.dW+term.Source])
	}
	variance := r.variance(i, c)
	law.growth, law.variance = (e.inward*c[i]-law.inflow)/apart, variance/apart
	return law, e.inward * z / math.Sqrt(variance*h)
}

// coefficientsWith gives the coefficients in the middle of the step, with state i at x. They last until its next call.
func (r *replicate) coefficientsWith(i int, x float64) []float64 {
	f := r.coefficientFloats
	copy(f.In, r.row)
	f.In[0], f.In[1+i] = r.row[0]+r.row[r.h]/2, x
	f.Run(r.spare)
	return r.spare
}

// moveWith moves the other states by their regression on a shift in state i, unless they have had their own law.
func (r *replicate) moveWith(i int, shift float64) {
	variance := r.variance(i, r.now)
	for l, terms := range r.noise {
		if l == i || r.isLogged[l] || r.isSettled[l] || variance == 0 {
			continue
		}
		for j, theirs := range terms {
			for k, ours := range r.noise[i] {
				if theirs.Source == ours.Source {
					r.out[l] += float64(shift * (r.now[r.firstScale[l]+j] * r.now[r.firstScale[i]+k] / variance))
				}
			}
		}
	}
}

// A feller is the diffusion dx = (inflow + growth·x)·dt + √(variance·x)·dW, which any other resembles near an edge.
type feller struct{ inflow, growth, variance float64 }

// after gives x after a time h, as a rising function of a standard normal z. It has the exact mean and probability of
// absorption (Feller, Annals of Mathematics 54, 1951), and the variance to a few percent.
func (f feller) after(x, h, z float64) float64 {
	span := h
	if f.growth != 0 {
		span = math.Expm1(f.growth*h) / f.growth
	}
	kept := x * math.Exp(f.growth*h)
	mean, variance := kept+f.inflow*span, f.variance*span*(kept+f.inflow*span/2)
	if x == 0 && f.inflow == 0 {
		return 0
	} else if !(mean > 0 && variance > 0) {
		return mean
	}
	above, spread := math.Erfc(z/math.Sqrt2)/2, variance/mean/mean
	if f.inflow > 0 {
		return max(mean*positive(spread, above), math.SmallestNonzeroFloat64)
	}
	survival := -math.Expm1(-2 * kept / (f.variance * span))
	if above >= survival {
		return 0
	}
	return mean / survival * positive((1+spread)*survival-1, above/survival)
}

// positive gives the value that is exceeded with some probability, in a law with mean 1 and that variance. A narrow law
// is the square of a normal, and a very wide one is exponential or next to 0 (Andersen, Journal of Computational
// Finance 11, 2008). Between them it is Weibull's, which holds the exponential law of a small population that survives.
func positive(variance, above float64) float64 {
	above = min(max(above, 1e-15), 1-1e-15)
	switch {
	case !(variance > 1e-30):
		return 1
	case variance < 0.3:
		q := 2 / variance
		square := q - 1 + math.Sqrt(q*(q-1))
		root := math.Sqrt(square) + math.Sqrt2*math.Erfcinv(2*above)
		return root * root / (1 + square)
	case variance < 4:
		// The power solves log Γ(1 + 2k) − 2·log Γ(1 + k) = g, whose left side is within 2% of k²/(0.608 + 0.835·k).
		g := math.Log1p(variance)
		power := 0.4175*g + math.Sqrt(g*(0.4175*0.4175*g+0.608))
		return math.Exp(power*math.Log(-math.Log(above))) / math.Gamma(1+power)
	}
	share := 2 / (1 + variance)
	return max(math.Log(share/above)/share, 1e-6*math.Pow(1-above, variance))
}
