package periodic

import (
	"math"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/verdict"
)

// full gives every state of the model, for a point of the face.
func (c *corrector) full(u []float64) []float64 { return c.decode(u, len(c.m.Vars)) }

func (c *corrector) absentNames() string {
	var names []string
	for i, state := range c.m.States {
		if !slices.Contains(c.free, i) {
			names = append(names, state.Name)
		}
	}
	return strings.Join(names, " and ")
}

func (c *corrector) orbitOf(n *node) Orbit {
	period := n.Period()
	if c.season != nil {
		period = c.season.count(n.orbit) * c.season.period(n.Value())
	}
	return Orbit{
		Value: n.Value(), Period: period, Least: c.full(n.least), Greatest: c.full(n.greatest), Multipliers: n.multipliers(), Stable: n.stability(),
		Profile: func() (times []float64, states [][]float64) {
			for k := range n.Points() + 1 {
				times, states = append(times, period), append(states, c.full(n.Point(k)))
				if k < n.Points() {
					times[k] *= n.Phase(k)
				}
			}
			return times, states
		},
	}
}

// report adds a branch to the diagram, with its points.
func (t *tracer) report(w *walk) {
	b := Branch{Began: w.exactly(w.nodes[0], w.began), Ended: w.exactly(w.last(), w.ended)}
	b.Between = func(k int, value float64) (Orbit, bool) {
		n := w.at(w.nodes[k], w.nodes[k+1], value)
		if n == nil {
			return Orbit{}, false
		}
		o := w.orbitOf(n)
		o.Value = value
		return o, true
	}
	for _, n := range w.nodes {
		if b.Orbits = append(b.Orbits, w.orbitOf(n)); n.kind != "" && n.kind != Branching {
			w.addPoint(Point{Kind: n.kind, Orbit: w.orbitOf(n)})
		}
	}
	for k, end := range []End{b.Began, b.Ended} {
		if p := (Point{Kind: Homoclinic, Orbit: b.Orbits[k*(len(b.Orbits)-1)], Detail: end.Reason}); end.Kind == Homoclinic {
			p.Value, p.Period, p.Stable = end.Value, math.Inf(1), verdict.Unknown
			w.addPoint(p)
		}
	}
	t.Branches = append(t.Branches, b)
	w.noteDoubts(b)
}

// exactly moves an end to the Hopf point or the doubling that it was found to approach.
func (w *walk) exactly(n *node, end End) End {
	for _, p := range w.hopfPoints() {
		if end.Kind == Hopf && w.shrinksTo(n, end, p) {
			return End{Kind: Hopf, Value: p.Value}
		}
	}
	if end.Kind == Hopf && w.isEdge(end.Value) {
		if end.Value < w.share(0.5) {
			return End{Kind: Hopf, Value: w.Lo}
		}
		return End{Kind: Hopf, Value: w.Hi}
	}
	for _, other := range w.walks {
		for _, point := range other.nodes {
			if point.kind == Doubling && w.halvesTo(n, end, point) {
				return End{Kind: Doubling, Value: point.Value()}
			}
		}
	}
	return end
}

// addPoint lists a point once, though a mirror image of its orbit may have it too.
func (w *walk) addPoint(p Point) {
	p.Branch = len(w.Branches)
	for _, old := range w.Points {
		if old.Kind == p.Kind && math.Abs(old.Value-p.Value) < 1e-6*w.unit(p.Value) && (old.Period == p.Period || math.Abs(old.Period/p.Period-1) < 1e-5) {
			return
		}
	}
	w.Points = append(w.Points, p)
}

// noteDoubts says where stability changes without a point, and which populations turn negative.
func (w *walk) noteDoubts(b Branch) {
	var known *node
	for _, n := range w.nodes {
		switch {
		case n.kind != "":
			known = nil
		case n.stability() != verdict.Unknown:
			if known != nil && known.stability() != n.stability() {
				w.note("the cycles' stability changes between %s and %.7g, at a point that could not be located", w.where(known.Value()), n.Value())
			}
			known = n
		}
	}
	for i, state := range w.m.States {
		if !state.Signed && slices.ContainsFunc(b.Orbits, func(o Orbit) bool { return o.Least[i] < -1e-5*o.Greatest[i] }) {
			w.note("%s turns negative on some cycles; if it may, declare it `signed`, or equilibria and their cycles may be missed", state.Name)
		}
	}
}
