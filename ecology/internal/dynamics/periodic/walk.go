package periodic

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A walk is a branch, followed by pseudo-arclength steps.
type walk struct {
	*corrector
	nodes        []*node
	began, ended End
	doubled      bool // it was born at a doubling, and its own doublings are not followed
}

// Steps along a branch, in the corrector's measure.
const (
	firstStep    = 0.005
	longestStep  = 0.12
	shortestStep = 1e-7
	mostSteps    = 1500
)

func (w *walk) last() *node { return w.nodes[len(w.nodes)-1] }

// follow goes on from the last node until the branch ends.
func (w *walk) follow() End {
	step, from := firstStep, len(w.nodes)-1
	for range mostSteps {
		a := w.last()
		base := w.prepare(a)
		room, end := w.room(base)
		if end.Kind != "" {
			return end
		}
		var b *node
		for step = min(step, room); ; step /= 2 {
			if step < shortestStep || w.work > mostWork || w.ctx.Err() != nil {
				return w.lost(from, "no further orbit could be found")
			}
			if b = w.advance(base, step); b != nil && (step < firstStep/4 || stride(a, b) < 1) {
				break
			}
		}
		if first := w.nodes[0]; len(w.nodes) > 3 && w.began.Kind == "" && w.passes(a, b, first) {
			w.extend(first)
			return End{Kind: Closed, Value: first.Value()}
		}
		w.extend(b)
		if end := w.ending(from); end.Kind != "" {
			return end
		}
		miss := w.length(moved(b.orbit, -1, moved(base.orbit, step, base.tangent).On(b.Mesh)), b.Value())
		step = min(longestStep, step*max(0.5, min(2, 0.08*step/miss, 0.7/stride(a, b))))
	}
	return w.lost(from, "the limit on steps was reached")
}

// prepare gives a node fresh scales, and a mesh to suit it.
func (w *walk) prepare(a *node) *node {
	o := a.With(a.Z)
	o.Scale = slices.Clone(w.floors)
	for k := range o.Scale {
		if o.Scale[k] = max(o.Scale[k], (a.greatest[k]-a.least[k])/2); w.logged[k] {
			o.Scale[k] = max(o.Scale[k], (w.top(k)-a.greatest[k])/2) // so as to hasten after a population that vanishes
		}
	}
	o = o.On(o.Adapted(w.units(o), meshTolerance))
	tangent := o.With(a.tangent.On(o.Mesh).Z)
	floats.Scale(1/w.length(tangent, o.Value()), tangent.Z)
	return &node{orbit: o, tangent: tangent}
}

// top is the greatest that a state has been on the branch.
func (w *walk) top(k int) float64 {
	top := math.Inf(-1)
	for _, n := range w.nodes {
		top = max(top, n.greatest[k])
	}
	return top
}

// advance takes one step, or a shorter one to the end of the range. It gives nil if the step is too long.
func (w *walk) advance(base *node, step float64) *node {
	guess, normal := moved(base.orbit, step, base.tangent), base.tangent
	edge := max(w.Lo, min(w.Hi, guess.Value()))
	atEdge := edge != guess.Value()
	if atEdge {
		guess = moved(base.orbit, (edge-base.Value())/base.tangent.Value(), base.tangent)
		normal = alongParameter(guess, base.tangent.Value())
	}
	b := w.correct(guess, normal, usualIterations)
	if b == nil {
		return nil
	}
	if atEdge {
		b.Z[len(b.Z)-1] = edge
	}
	turn := floats.Dot(w.dual(b.tangent, b.Value()), base.tangent.On(b.Mesh).Z)
	if miss := w.length(moved(b.orbit, -1, guess.On(b.Mesh)), b.Value()); turn < 0.85 || miss > 0.3*step+10*meshTolerance {
		return nil
	}
	if edge := max(w.Lo, min(w.Hi, b.Value())); edge != b.Value() {
		if b = w.at(base, b, edge); b == nil || b == base {
			return nil
		}
		b.Z[len(b.Z)-1] = edge
	}
	return w.examine(b)
}

// stride says how far the multipliers near the unit circle moved in a step. At 1, a crossing and its return might hide in it.
func stride(a, b *node) (far float64) {
	if !a.isSure() || !b.isSure() {
		return 0
	}
	for k := range min(len(a.spectrum.Within), len(b.spectrum.Within)) {
		x, y := a.spectrum.Within[k], b.spectrum.Within[k]
		from, to := math.Log(max(cmplx.Abs(x), rarest)), math.Log(max(cmplx.Abs(y), rarest))
		if near := min(math.Abs(from), math.Abs(to)); near < 3 || from*to < 0 {
			far = max(far, math.Abs(to-from)/(0.4+near))
		}
	}
	return far
}

// passes reports whether the step from a to b goes through an orbit.
func (w *walk) passes(a, b, n *node) bool {
	if slack := 1e-9 * w.unit(n.Value()); n.Value() < min(a.Value(), b.Value())-slack || n.Value() > max(a.Value(), b.Value())+slack ||
		math.Abs(n.LogPeriod()-a.LogPeriod()) > 2*math.Abs(b.LogPeriod()-a.LogPeriod())+0.01 {
		return false
	}
	found := w.at(a, b, n.Value())
	return found != nil && alike(found, n, 1e-4)
}

// alike compares two orbits of one face, whatever their phases.
func alike(a, b *node, tolerance float64) bool {
	gap := math.Abs(a.LogPeriod() - b.LogPeriod())
	for k, scale := range a.Scale {
		gap = max(gap, math.Abs(a.least[k]-b.least[k])/scale, math.Abs(a.greatest[k]-b.greatest[k])/scale)
	}
	return gap < tolerance
}

// isKnown reports whether an orbit lies on a branch that has been followed.
func (t *tracer) isKnown(f *face, n *node) bool {
	for _, w := range t.walks {
		if !slices.Equal(w.free, f.free) {
			continue
		}
		own := w.recode(f, n)
		for k := 1; k < len(w.nodes); k++ {
			if w.passes(w.nodes[k-1], w.nodes[k], own) {
				return true
			}
		}
		// Between a branch's last orbit and its end there is a small gap.
		for k, end := range []*node{w.nodes[0], w.last()} {
			if how := []End{w.began, w.ended}[k]; how.Kind == Range && how.Reason != "" && n.Value()/end.Value() < 1 && n.Period() > end.Period() {
				return true // it is further on the way to 0
			}
			if math.Abs(end.Value()-n.Value()) < 1e-3*w.unit(n.Value()) && alike(end, own, 0.05) {
				return true
			}
		}
	}
	return false
}

// recode gives a node's extremes in the walk's own coordinates.
func (w *walk) recode(f *face, n *node) *node {
	own := &node{orbit: n.orbit, least: slices.Clone(n.least), greatest: slices.Clone(n.greatest)}
	if !slices.Equal(f.logged, w.logged) {
		w.encode(f.decode(n.least, len(w.m.Vars)), own.least)
		w.encode(f.decode(n.greatest, len(w.m.Vars)), own.greatest)
	}
	return own
}

// reverse turns the branch round, to follow it from its other end.
func (w *walk) reverse() {
	slices.Reverse(w.nodes)
	for _, n := range w.nodes {
		n.tangent = moved(n.tangent, -2, n.tangent)
	}
	w.began, w.ended = w.ended, w.began
}
