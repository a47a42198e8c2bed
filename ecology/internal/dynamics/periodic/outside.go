package periodic

import "lotka/ecology/internal/dynamics/bifurcate"

func (p Problem) holds(value float64) bool { return p.Lo <= value && value <= p.Hi }

// widened reaches well beyond the range, without changing the parameter's sign.
func (p Problem) widened() Problem {
	switch span := p.Hi - p.Lo; {
	case p.Lo >= 0:
		p.Lo, p.Hi = p.Lo/3, 3*p.Hi
	case p.Hi <= 0:
		p.Lo, p.Hi = 3*p.Lo, p.Hi/3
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
	for _, p := range outer.hopfPoints() {
		if outer.work = mostWork * 9 / 10; !t.holds(p.Value) {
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

// enter takes up a branch at the edge of the range.
func (t *tracer) enter(w *walk, n *node, edge float64) {
	if n != nil {
		c := t.newCorrector(w.face, edge)
		c.floors, n.Z[len(n.Z)-1] = w.floors, edge
		t.fromOrbit(c, n)
	}
}
