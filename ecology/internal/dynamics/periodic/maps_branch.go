package periodic

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/continuation"
	"lotka/internal/slice"
)

// Limits on a step along a branch of periodic points.
const (
	mapLongestStep  = 0.025
	mapShortestStep = 1e-11
	mapCornerStep   = 1e-7 // so short a step may turn sharply, as at a corner of the equations
	mapWidestTurn   = 0.15
	mapWidestShift  = 0.12 // see multiplierShift
	mapMostSteps    = 1500
	mapMargin       = 1e-9 // a modulus this near 1 is on neither side
)

type mapBranch struct {
	*mapCurve
	nodes        []mapNode
	began, ended End
}

func mapSide(multiplier complex128) float64 { return cmplx.Abs(multiplier) - 1 }

// multiplierShift measures how far the multipliers have moved, with the plane shrunk to a disc. Keeping
// it small stops a step from passing over two special points.
func multiplierShift(a, b []complex128) (shift float64) {
	for _, part := range []func(complex128) float64{cmplx.Abs, func(z complex128) float64 { return real(z) }} {
		sorted := func(zs []complex128) []float64 {
			return slices.Sorted(slices.Values(slice.Map(zs, func(z complex128) float64 { return part(z) / (1 + cmplx.Abs(z)) })))
		}
		reliable := min(reliableCount(a), reliableCount(b))
		shift = max(shift, floats.Distance(sorted(a[:reliable]), sorted(b[:reliable]), math.Inf(1)))
	}
	return shift
}

// reliableCount is the number of multipliers that rounding in the largest does not swamp.
func reliableCount(multipliers []complex128) int {
	if cmplx.Abs(multipliers[0]) > 1e7 {
		return 1
	}
	return len(multipliers)
}

// follow goes along the tangent until the branch ends. The nodes start with the first.
func (t *mapTracer) follow(c *mapCurve, first mapNode) ([]mapNode, End) {
	b := &mapBranch{mapCurve: c, nodes: []mapNode{first}}
	end := func(kind, reason string) ([]mapNode, End) {
		return b.nodes, End{kind, b.nodes[len(b.nodes)-1].value, reason}
	}
	for h := mapLongestStep / 16; h > mapShortestStep && t.ctx.Err() == nil; {
		last := b.nodes[len(b.nodes)-1]
		next, ok := c.step(last, h)
		switch halves := ok && c.halves(last, next); {
		case !ok, halves && h > 5e-4:
			h /= 2
			continue
		case halves:
			return end(Doubling, "")
		case c.room(next.Z) < 0:
			return b.leave(next)
		}
		b.nodes, h = append(b.nodes, next), min(1.5*h, mapLongestStep)
		if k := len(b.nodes) - 2; k > 2 && b.passes(k, first.mapOrbit) {
			b.nodes[k+1], _ = b.between(k, first.value)
			return end(Closed, "")
		}
		if kind, reason := b.limit(); kind != "" {
			return end(kind, reason)
		}
	}
	return end(Lost, "no orbit was found beyond it; the equations may have a corner or a jump there")
}

func (c *mapCurve) step(last mapNode, h float64) (mapNode, bool) {
	guess := floats.AddScaledTo(make([]float64, len(last.Z)), last.Z, h, last.Tangent)
	p, ok := c.Correct(guess, last.Tangent)
	if !ok {
		return mapNode{}, false
	}
	turn, stray := floats.Distance(p.Tangent, last.Tangent, 2), floats.Distance(p.Z, guess, 2)
	if stray > 20*h || h > mapCornerStep && max(turn, stray/h) > mapWidestTurn {
		return mapNode{}, false
	}
	next := c.node(p)
	shift := multiplierShift(last.multipliers, next.multipliers)
	return next, (shift < mapWidestShift || h <= mapCornerStep && !math.IsNaN(shift)) && c.staysAbsent(next.mapOrbit)
}

// halves reports whether a step passes through an orbit of half the period, where the two halves change places.
func (c *mapCurve) halves(a, b mapNode) bool {
	half, product := len(c.entries)/2, 0.0
	if c.period%(2*c.phases) != 0 || len(c.entries)%2 != 0 {
		return false
	}
	for j, e := range c.entries[:half] {
		if c.entries[j+half] != (mapEntry{e.step + c.period/2, e.state}) {
			return false
		}
		product += (a.Z[j] - a.Z[j+half]) * (b.Z[j] - b.Z[j+half])
	}
	return product <= 0 || c.distance(b.points, b.points, c.period/2) < min(2e-5, c.distance(a.points, a.points, c.period/2))
}

// leave ends the branch at the edge of the range or of the domain.
func (b *mapBranch) leave(outside mapNode) ([]mapNode, End) {
	last := b.nodes[len(b.nodes)-1]
	if b.room(last.Z) > 1e-12 {
		p, _ := b.Find(last.Point, outside.Point, func(p continuation.Point) float64 { return b.room(p.Z) })
		b.nodes = append(b.nodes, b.node(p))
	}
	edge := &b.nodes[len(b.nodes)-1]
	for _, limit := range []float64{b.Lo, b.Hi} {
		if math.Abs(b.encodeValue(limit)-b.encodeValue(edge.value)) < 1e-8 {
			edge.value = limit
			return b.nodes, End{Kind: Range, Value: limit}
		}
	}
	return b.nodes, End{Lost, edge.value, "it leaves the domain"}
}

// limit says how the branch ends at its last node, if it does. A population vanishes, or grows without
// bound, if it changes by orders of magnitude while the parameter stands still.
func (b *mapBranch) limit() (kind, reason string) {
	last := b.nodes[len(b.nodes)-1]
	still := len(b.nodes) - 1
	for still > 0 && math.Abs(b.nodes[still-1].value-last.value) < 1e-6*min(b.Hi-b.Lo, math.Hypot(b.unit, last.value)) {
		still--
	}
	for _, e := range b.entries {
		x, before := math.Abs(last.points[e.step][e.state]), math.Abs(b.nodes[still].points[e.step][e.state])
		name := b.Model.Symbols[b.Model.Vars[b.source(e.state)]].Text
		switch size := x / b.units[e.state]; {
		case size > 1e6 && x > 10*before, size > 1e100:
			return Lost, name + " grows without bound"
		case !b.isPopulation(e.state):
		case size < 1e-4 && x < before/5:
			return Branching, name + " falls to 0"
		case x < 1e-280:
			return Lost, name + " falls below 1e-280 in its troughs"
		}
	}
	if len(b.nodes) > mapMostSteps || b.isSpent() {
		return Lost, "the limit on work was reached"
	}
	return "", ""
}

// between finds the orbit at a value between those of node k and the next.
func (b *mapBranch) between(k int, value float64) (mapNode, bool) {
	z := b.encodeValue(value)
	miss := func(p continuation.Point) float64 { return p.Z[len(p.Z)-1] - z }
	p, other := b.Find(b.nodes[k].Point, b.nodes[k+1].Point, miss)
	if math.Abs(miss(other)) < math.Abs(miss(p)) {
		p = other
	}
	node := b.node(p)
	node.value = value
	return node, math.Abs(miss(p)) < 1e-9
}

// passes reports whether the step from node k goes through an orbit.
func (b *mapBranch) passes(k int, o mapOrbit) bool {
	from, to := b.nodes[k], b.nodes[k+1]
	if _, d := b.align(from.mapOrbit, o); d > 2*floats.Distance(from.Z, to.Z, 2)+1e-6 {
		return false
	}
	if math.Abs(from.Z[len(from.Z)-1]-to.Z[len(to.Z)-1]) < 1e-12 { // a family of orbits side by side, at one value
		return math.Abs(b.encodeValue(o.value)-to.Z[len(to.Z)-1]) < 1e-10
	}
	nearest := from
	if (from.value-o.value)*(to.value-o.value) < 0 {
		nearest, _ = b.between(k, o.value)
	} else if math.Abs(to.value-o.value) < math.Abs(from.value-o.value) {
		nearest = to
	}
	_, d := b.align(nearest.mapOrbit, o)
	return d < 1e-6 && math.Abs(b.encodeValue(nearest.value)-b.encodeValue(o.value)) < 1e-9
}

// locate puts the special points among the nodes. Each is where the k-th multiplier, in order of modulus, changes side.
func (t *mapTracer) locate(b *mapBranch, index int) {
	nodes := b.nodes[:1:1]
	for k, to := range b.nodes[1:] {
		from, found := b.nodes[k], []mapNode{}
		for i := 0; !from.isSpecial && i < min(reliableCount(from.multipliers), reliableCount(to.multipliers)); i++ {
			before, after := mapSide(from.multipliers[i]), mapSide(to.multipliers[i])
			if before < 0 == (after < 0) || max(math.Abs(before), math.Abs(after)) < 100*mapMargin {
				continue
			}
			p, _ := b.Find(from.Point, to.Point, func(p continuation.Point) float64 { return mapSide(b.node(p).multipliers[i]) })
			if slices.ContainsFunc(found, func(n mapNode) bool { return floats.Distance(n.Z, p.Z, 2) < 1e-8 }) {
				continue // the other of a pair
			}
			node := b.node(p)
			node.isSpecial = true
			found = append(found, node)
			t.classify(node, i, from, to, index)
		}
		slices.SortFunc(found, func(x, y mapNode) int {
			return cmp.Compare(floats.Distance(x.Z, from.Z, 2), floats.Distance(y.Z, from.Z, 2))
		})
		nodes = append(append(nodes, found...), to)
	}
	b.nodes = nodes
}

// classify records the point at which multiplier i changes side, between two nodes.
func (t *mapTracer) classify(node mapNode, i int, from, to mapNode, branch int) {
	multiplier, last := node.multipliers[i], len(node.Z)-1
	point := Point{Orbit: t.describe(node.mapOrbit, node.multipliers, true), Branch: branch}
	switch {
	case math.Abs(mapSide(multiplier)) > 1e-4:
		t.note("at %.6g a multiplier of the cycle of period %g jumps across modulus 1, as at a corner of the equations", node.value, point.Period)
		return
	case math.Abs(imag(multiplier)) > 1e-5:
		point.Kind = Torus
	case real(multiplier) < 0:
		point.Kind, t.doublings = Doubling, append(t.doublings, &mapDoubling{mapOrbit: node.mapOrbit})
	case from.Tangent[last]*to.Tangent[last] < 0:
		point.Kind = Fold
	default:
		if mapSide(from.multipliers[i]) > 0 {
			to = from
		}
		t.invasions = append(t.invasions, to.mapOrbit)
		if i == 0 {
			t.note("the cycle of period %g changes its stability at %.6g, where another branch crosses it, as when a population can invade", point.Period, node.value)
		}
		return
	}
	if i > 0 && mapSide(node.multipliers[0]) > 1e-5 {
		point.Detail = "on a branch that is already unstable"
	}
	t.Points = append(t.Points, point)
}
