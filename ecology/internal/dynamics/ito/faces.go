package ito

import (
	"math"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// A face is a plane in several states across which the noise vanishes like a root, as it does at p + q = 1 for three
// alleles. It is listed as an edge of each of them, whose place moves with the others.
type face []edge

// A tilt is how much an edge moves for each unit of another state.
type tilt struct {
	state int
	slope float64
}

// place is where the edge lies at these states.
func (e edge) place(x []float64) float64 {
	at := e.at
	for _, t := range e.tilts {
		at += float64(t.slope * x[t.state])
	}
	return at
}

// findFaces tries each sum of states under a root in the noise.
func (s *scheme) findFaces(start []float64, probes [][]float64) (faces []face) {
	for _, sum := range sym.Find(s.radicands(scalesOf(slices.Concat(s.noise...))...), sym.Add, sym.Sub) {
		f := s.faceOf(sum, start)
		isKnown := func(g face) bool {
			return g[0].state == f[0].state && g[0].at == f[0].at && slices.Equal(g[0].tilts, f[0].tilts)
		}
		if f != nil && !slices.ContainsFunc(faces, isKnown) && s.vanishesAt(f[0], probes) {
			faces = append(faces, f)
		}
	}
	return faces
}

// faceOf is where a sum is 0, if that is linear in several states and is not 0 where they all are.
func (s *scheme) faceOf(sum sym.Expr, start []float64) (f face) {
	states := slices.Sorted(slices.Values(s.statesIn(sum)))
	constant := sym.Replacer(sym.Pairs(s.Vars, slices.Repeat([]sym.Expr{sym.Zero}, len(s.Vars))))(sum)
	if len(states) < 2 || s.varies(constant) {
		return nil
	}
	offset, weights := s.Values.Eval(constant).Float64(), make([]float64, len(states))
	atStart := offset
	for k, i := range states {
		weight := sum.Derivative(s.Vars[i])
		if s.varies(weight) || s.isLogged[i] {
			return nil
		}
		weights[k] = s.Values.Eval(weight).Float64()
		atStart += float64(weights[k] * start[i])
	}
	if offset == 0 || slices.Contains(weights, 0) || atStart/offset < -rounding {
		return nil
	}
	for k, i := range states {
		e := edge{state: i, at: -offset / weights[k], inward: math.Copysign(1, offset*weights[k])}
		e.opposite, e.hair = e.inward*never, 1e-9*math.Abs(e.at)
		if e.at > 0 && i < len(s.States) && !s.States[i].Signed {
			e.opposite = 0
		}
		for l, j := range states {
			if l != k {
				e.tilts = append(e.tilts, tilt{j, -weights[l] / weights[k]})
			}
		}
		f = append(f, e)
	}
	return f
}

func (s *scheme) vanishesAt(e edge, probes [][]float64) bool {
	floats, scales := s.coefficients.Floats(nil), make([]float64, len(s.Chance.Sources))
	variance := func(distance float64) (sum float64) {
		for _, probe := range probes {
			probe = slices.Clone(probe)
			probe[1+e.state] = e.place(probe[1:]) + e.inward*distance
			_, variance := s.across(e, floats.At(probe), scales)
			sum += variance
		}
		return sum
	}
	return variance(0) < 1e-9*variance(1e-3*math.Abs(e.at))
}

// faceClearance is negative if a step starts near the face or ends beyond it.
func (w *stepWriter) faceClearance(f face, next []sym.Expr) sym.Expr {
	e, variance := f[0], sym.Zero
	scales := slices.Repeat([]sym.Expr{sym.Zero}, len(w.Chance.Sources))
	before, after := sym.Exactly(e.at), sym.Exactly(e.at)
	for _, t := range append([]tilt{{e.state, -1}}, e.tilts...) {
		slope := sym.Exactly(t.slope)
		before, after = before.Add(slope.Mul(w.Vars[t.state])), after.Add(slope.Mul(next[t.state]))
		for _, term := range w.noise[t.state] {
			scales[term.Source] = scales[term.Source].Add(slope.Mul(w.atStart(w.floored(term.Scale))))
		}
	}
	for _, scale := range scales {
		variance = variance.Add(scale.Mul(scale))
	}
	reach := sym.Int(nearEdge / 2).Mul(w.row[w.h]).Mul(variance).Add(sym.Exactly(e.hair * e.hair))
	return lesser(before.Mul(before).Sub(reach), sym.Exactly(-e.inward).Mul(after))
}

// mindFace takes the step anew near a face. The state that makes up the most of the sum gives way, as it has the room.
func (r *replicate) mindFace(f face) {
	e := f[0]
	for _, other := range f[1:] {
		if r.out[other.state]/other.at > r.out[e.state]/e.at {
			e = other
		}
	}
	distance := e.inward * (r.x[e.state] - e.place(r.x))
	if math.Abs(distance) < rounding*math.Abs(e.at) {
		distance = 0
	}
	r.redraw(e, distance, math.Abs(r.x[e.state]))
}

// roomToFaces is how far a state can go from its edge before it meets a face.
func (r *replicate) roomToFaces(e edge) float64 {
	room := never
	for _, f := range r.faces {
		for _, other := range f {
			if other.state == e.state && other.inward != e.inward {
				room = min(room, max(0, e.inward*(other.place(r.x)-r.x[e.state])))
			}
		}
	}
	return room
}
