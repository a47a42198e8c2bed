package periodic

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/bifurcate"
)

func (p Problem) holds(value float64) bool { return p.Lo <= value && value <= p.Hi }

// widened reaches well beyond the range, without making a positive parameter negative.
func (p Problem) widened() Problem {
	switch span := p.Hi - p.Lo; {
	case p.Lo >= 0:
		p.Lo, p.Hi = p.Lo/3, 3*p.Hi
	case p.Hi <= 0:
		p.Lo, p.Hi = 3*p.Lo, -p.Lo/3
	default:
		p.Lo, p.Hi = p.Lo-span, p.Hi+span
	}
	return p
}

// fromOutside follows the branches that enter the range from a Hopf point beside it. No start leads to
// those that are unstable. Whatever fails out there is no concern of the range's.
func (t *tracer) fromOutside() {
	if t.Equilibria == nil || t.ctx.Err() != nil {
		return
	}
	outer := &tracer{Problem: t.widened(), ctx: t.ctx, m: t.m, discretise: t.discretise, faces: t.faces, target: &t.Problem}
	outer.Equilibria, _ = bifurcate.Trace(t.ctx, t.Model, t.Parameter, outer.Lo, outer.Hi, func(float64) {})
	points := outer.hopfPoints()
	if atZero := t.hopfAtZero(); len(atZero) > 0 {
		outer.Lo, points = -t.Hi, append(points, atZero...)
	}
	for _, p := range points {
		atEdge := t.isEdge(p.Value)
		if atEdge && !slices.ContainsFunc(t.walks, func(w *walk) bool { return w.began.Kind == Hopf && w.shrinksTo(w.nodes[0], w.began, p) }) {
			t.fromHopf(p)
		}
		if outer.work = mostWork * 9 / 10; atEdge || !t.holds(p.Value) {
			outer.fromHopf(p)
		}
	}
	for _, w := range outer.walks {
		edge := max(t.Lo, min(t.Hi, w.began.Value))
		for k := 1; k < len(w.nodes); k++ {
			if a, b := w.nodes[k-1], w.nodes[k]; (a.Value() < edge) != (b.Value() < edge) {
				t.enter(w, w.at(a, b, edge), edge)
			}
		}
	}
}

// isEdge reports whether a value is an end of the range, where the diagram of equilibria lists no point.
func (p Problem) isEdge(value float64) bool {
	return min(math.Abs(value-p.Lo), math.Abs(value-p.Hi)) < 1e-9*(p.Hi-p.Lo)
}

// hopfAtZero finds the Hopf points at the lower end of a range that starts at 0, which widening does not pass.
func (t *tracer) hopfAtZero() []bifurcate.Point {
	if t.Lo != 0 || len(t.m.Lags) > 0 {
		return nil
	}
	var near tracer
	near.Equilibria, _ = bifurcate.Trace(t.ctx, t.Model, t.Parameter, -t.Hi/100, t.Hi/70, func(float64) {})
	return slices.DeleteFunc(near.hopfPoints(), func(p bifurcate.Point) bool { return !t.isEdge(p.Value) })
}

// enter takes up a branch at the edge of the range.
func (t *tracer) enter(w *walk, n *node, edge float64) {
	if n != nil {
		c := t.newCorrector(w.face, edge)
		c.floors, n.Z[len(n.Z)-1] = w.floors, edge
		t.fromOrbit(c, n)
	}
}
