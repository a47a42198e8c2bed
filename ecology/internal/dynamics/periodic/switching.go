package periodic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/collocation"
)

// add follows a new branch, both ways unless its beginning is known, and then the branches that it leads to.
func (t *tracer) add(w *walk) {
	if w.ended = w.follow(); w.ended.Kind == Closed {
		w.began = w.ended
	} else if w.began.Kind == "" {
		w.reverse()
		w.ended = w.follow()
	}
	if t.walks = append(t.walks, w); t.target != nil {
		return
	}
	for k, n := range []*node{w.nodes[0], w.last()} {
		if []End{w.began, w.ended}[k].Kind == Doubling && !w.doubled {
			t.fromOrbit(w.corrector, w.halved(n))
		}
	}
	first := true
	for k, n := range w.nodes {
		if n.kind == Doubling && !w.doubled && (first || w.bordersStability(k)) {
			t.fromDoubling(w, n)
			first = false
		}
	}
}

func (w *walk) bordersStability(k int) bool {
	return slices.ContainsFunc(w.nodes[max(k-1, 0):min(k+2, len(w.nodes))], func(n *node) bool { return n.isSure() && logModulus(n.kth(0)) < -n.noise() && n.kind == "" })
}

// fromOrbit follows the branch through an orbit, if there is one and it is new.
func (t *tracer) fromOrbit(c *corrector, n *node) {
	if n != nil && !t.isKnown(c.face, n) {
		n.tangent = moved(n.tangent, -2, n.tangent) // downwards first, so that it ends up rising
		t.add(&walk{corrector: c, nodes: []*node{n}})
	}
}

// halved gives the orbit of half the period that lies near one which goes round twice, or nil.
func (c *corrector) halved(n *node) *node {
	if largest(alternation(n.orbit)) > 0.6*largest(swing(n.orbit)) {
		return nil
	}
	return c.divided(moved(n.orbit, -1, alternation(n.orbit)), 2)
}

// once undoes going round the same orbit several times.
func (c *corrector) once(n *node) *node {
	for turns := mostLoops; turns > 1; turns-- {
		shifted := collocation.Sample(n.Mesh, n.Scale, 0, 0, func(s float64, u []float64) { n.At(s+1/float64(turns), u) })
		if largest(moved(shifted, -1, n.orbit)) < 1e-4 {
			if short := c.divided(n.orbit, float64(turns)); short != nil {
				return short
			}
		}
	}
	return n
}

// divided corrects the first of an orbit's turns, or gives nil.
func (c *corrector) divided(o *orbit, turns float64) *node {
	if c.season != nil && math.Mod(c.season.count(o), turns) != 0 {
		return nil
	}
	var mesh []float64
	for _, s := range o.Mesh {
		if turns*s < 0.9999 {
			mesh = append(mesh, turns*s)
		}
	}
	if mesh = append(mesh, 1); len(mesh) <= collocation.FewestIntervals {
		mesh = collocation.Uniform(collocation.FewestIntervals)
	}
	return c.atOwnValue(collocation.Sample(mesh, o.Scale, o.LogPeriod()-math.Log(turns), o.Value(), func(s float64, u []float64) { o.At(s/turns, u) }))
}

// atOwnValue corrects a rough guess without moving the parameter. It gives nil for an equilibrium.
func (c *corrector) atOwnValue(guess *orbit) *node {
	n := c.correct(guess, alongParameter(guess, 1), 3*usualIterations)
	if n == nil || c.season == nil && largest(swing(n.orbit)) < 0.3*largest(swing(guess)) {
		return nil
	}
	n.Z[len(n.Z)-1] = guess.Value()
	return c.examine(c.once(n))
}

// fromDoubling follows the branch of twice the period, unless one has ended here. Twice round the orbit
// the equations are singular, so nearly any right side gives their null vector, which is the way out.
func (t *tracer) fromDoubling(parent *walk, n *node) {
	if slices.ContainsFunc(t.walks, func(w *walk) bool { return w.halvesTo(w.nodes[0], w.began, n) || w.halvesTo(w.last(), w.ended, n) }) {
		return
	}
	c, mesh := parent.corrector, make([]float64, 2*len(n.Mesh)-1)
	for j, s := range n.Mesh {
		mesh[j], mesh[j+len(n.Mesh)-1] = s/2, 0.5+s/2
	}
	twice := &orbit{Mesh: mesh, Z: slices.Concat(n.Values(), n.Values(), []float64{n.LogPeriod() + math.Ln2, n.Value()}), Scale: n.Scale}
	way := twice.With(make([]float64, len(twice.Z)))
	for k := range n.Values() {
		way.Z[k] = n.Scale[k%len(n.Scale)] * math.Sin(float64(k*k))
	}
	phase, _ := c.phase(twice, twice, nil)
	if c.Solve(twice, [2][]float64{phase, alongParameter(twice, 1).Z}, way.Z) {
		way = alternation(way)
		floats.Scale(1/c.length(way, n.Value()), way.Z)
		for _, step := range []float64{firstStep, firstStep / 10, firstStep / 100} {
			if first := c.examine(c.correct(moved(twice, step, way), way, usualIterations)); first != nil && t.Lo <= first.Value() && first.Value() <= t.Hi {
				t.add(&walk{corrector: c, nodes: []*node{first}, began: End{Kind: Doubling, Value: n.Value()}, doubled: true})
				return
			}
		}
	}
	t.note("the branch of twice the period could not be started at %s", t.where(n.Value()))
}

// halvesTo reports whether an end of the branch, with its nearest node, is at another's doubling.
func (w *walk) halvesTo(n *node, end End, point *node) bool {
	return end.Kind == Doubling && math.Abs(n.LogPeriod()-math.Ln2-point.LogPeriod()) < 0.01 &&
		math.Abs(point.Value()-end.Value) <= math.Abs(n.Value()-end.Value)+1e-5*w.unit(end.Value)
}
