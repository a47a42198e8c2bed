package periodic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/dynamics/continuation"
)

// Limits on the orbits of a map.
const (
	mapMostUnknowns = 256 // states times generations
	mapMostBranches = 60
)

type mapTracer struct {
	*mapSystem
	Diagram
	ctx       context.Context
	branches  []*mapBranch
	doublings []*mapDoubling
	invasions []mapOrbit // just beyond points where another branch crosses
}

// A mapDoubling is an orbit with a multiplier of -1.
type mapDoubling struct {
	mapOrbit
	isFollowed bool
}

// TraceMap follows the periodic points of a map: from each flip, and from the orbits that runs lead to or pass by.
func TraceMap(ctx context.Context, p Problem) (*Diagram, error) {
	system, err := newMapSystem(p)
	if err != nil {
		return nil, err
	}
	return system.trace(ctx)
}

func (s *mapSystem) trace(ctx context.Context) (*Diagram, error) {
	t := &mapTracer{mapSystem: s, ctx: ctx}
	t.startAtFlips()
	values := s.seedValues()
	for k, value := range values {
		if !t.hasRoom(1) {
			break
		}
		starts := s.starts(value)
		if len(starts) == 0 && s.Equilibria == nil {
			return nil, s.startError
		}
		for _, start := range starts {
			t.search(start, value, k == 0)
		}
		s.Progress(float64(k+1) / float64(len(values)))
	}
	slices.SortStableFunc(t.Points, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
	return &t.Diagram, ctx.Err()
}

func (t *mapTracer) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, text) {
		t.Notes = append(t.Notes, text)
	}
}

// startAtFlips lists each flip as the doubling of an orbit of period 1.
func (t *mapTracer) startAtFlips() {
	if t.Equilibria == nil {
		return
	}
	for _, p := range t.Equilibria.Points {
		if p.Kind != "flip" {
			continue
		}
		o := mapOrbit{p.Value, [][]float64{t.settled(p.State)}}
		if _, _, isPossible := t.doubled(o); isPossible {
			t.doublings = append(t.doublings, &mapDoubling{mapOrbit: o})
			t.Points = append(t.Points, Point{Kind: Doubling, Orbit: t.describe(o, t.multipliers(o), true), Branch: -1, Detail: flipDetail(p.Criticality)})
		}
	}
	t.followDoublings()
}

func flipDetail(criticality string) string {
	if criticality == "" {
		return "the flip of an equilibrium"
	}
	return "the flip of an equilibrium; " + criticality
}

// followDoublings goes down each cascade, to which the branches that it follows add.
func (t *mapTracer) followDoublings() {
	for k := 0; k < len(t.doublings); k++ {
		d := t.doublings[k]
		if q := 2 * len(d.points); !d.isFollowed && q <= t.longest && t.hasRoom(q) {
			d.isFollowed = true
			t.followDoubled(d.mapOrbit)
		}
	}
}

func (t *mapTracer) hasRoom(period int) bool {
	switch {
	case t.ctx.Err() != nil:
	case t.isSpent():
		t.note("the limit on work was reached, so branches of cycles may be missing; a narrower range takes less")
	case period*t.n > mapMostUnknowns:
		t.note("cycles of %d steps or more were not followed, as the limit on states times steps is %d", mapMostUnknowns/t.n+1, mapMostUnknowns)
	case len(t.branches) >= mapMostBranches:
		t.note("there are more than the %d branches of cycles that were followed; a narrower range shows the rest", mapMostBranches)
	default:
		return true
	}
	return false
}

// followDoubled steps off along the eigenvector, so little that no multiplier has yet gone far.
func (t *mapTracer) followDoubled(parent mapOrbit) {
	c, direction, isPossible := t.doubled(parent)
	if !isPossible {
		return
	}
	twice := mapOrbit{parent.value, slices.Concat(parent.points, parent.points)}
	birth := c.node(continuation.Point{Z: c.encode(twice), Tangent: direction})
	birth.isSpecial = true
	for h := 2e-3; h > 1e-8; h /= 3 {
		p, ok := c.Correct(floats.AddScaledTo(make([]float64, len(direction)), birth.Z, h, direction), direction)
		if !ok || floats.Dot(p.Tangent, direction) < 0.99 {
			continue
		}
		if first := c.node(p); multiplierShift(birth.multipliers, first.multipliers) < 0.01 {
			if c.room(p.Z) > 0 && !t.holds(first.mapOrbit) {
				nodes, end := t.follow(c, first)
				t.add(&mapBranch{c, append([]mapNode{birth}, nodes...), End{Kind: Doubling, Value: parent.value}, end})
			}
			return
		}
	}
	t.note("no branch could be started from the doubling at %.6g", parent.value)
}

// followSeed traces the branch through an orbit both ways, unless that has been done.
func (t *mapTracer) followSeed(o mapOrbit) {
	c, first, ok := t.polish(o)
	if !ok || t.holds(first.mapOrbit) || !t.hasRoom(len(first.points)) {
		return
	}
	nodes, end := t.follow(c, first)
	b := &mapBranch{c, nodes, end, end}
	if end.Kind != Closed {
		first.Point = first.Reversed()
		b.nodes, b.began = t.follow(c, first)
		slices.Reverse(b.nodes)
		for k := range b.nodes {
			b.nodes[k].Point = b.nodes[k].Reversed()
		}
		b.nodes = append(b.nodes, nodes[1:]...)
	}
	if len(b.nodes) > 1 {
		t.add(b)
	}
}

// add records a branch with its special points, and joins it to any of half its period.
func (t *mapTracer) add(b *mapBranch) {
	t.locate(b, len(t.branches))
	index := len(t.branches)
	t.branches, t.Branches = append(t.branches, b), append(t.Branches, Branch{})
	if b.began.Kind == Doubling && !b.nodes[0].isSpecial {
		b.nodes = slices.Concat(t.parent(b, b.nodes[0], &b.began), b.nodes)
	}
	if b.ended.Kind == Doubling {
		b.nodes = append(b.nodes, t.parent(b, b.nodes[len(b.nodes)-1], &b.ended)...)
	}
	branch := Branch{Began: b.began, Ended: b.ended, Between: func(k int, value float64) (Orbit, bool) {
		node, ok := b.between(k, value)
		if !ok {
			return Orbit{}, false
		}
		return t.describe(node.mapOrbit, node.multipliers, false), true
	}}
	for _, node := range b.nodes {
		branch.Orbits = append(branch.Orbits, t.describe(node.mapOrbit, node.multipliers, node.isSpecial))
	}
	t.Branches[index] = branch
}

// parent finds the doubling at which a branch ends, just beyond its last node, and gives it as one more node.
func (t *mapTracer) parent(b *mapBranch, last mapNode, end *End) []mapNode {
	half := len(last.points) / 2
	mean := mapOrbit{last.value, make([][]float64, half)}
	for k := range half {
		mean.points[k] = floats.AddTo(make([]float64, t.n), last.points[k], last.points[k+half])
		floats.Scale(0.5, mean.points[k])
	}
	t.followSeed(mean)
	for _, d := range t.doublings {
		shift, distance := b.align(d.mapOrbit, mean)
		if distance > 2e-3 || math.Abs(t.encodeValue(d.value)-t.encodeValue(last.value)) > 2e-3 {
			continue
		}
		d.isFollowed, end.Value = true, d.value
		z := b.encode(mapOrbit{d.value, slices.Concat(d.points[shift:], d.points, d.points[:shift])})
		node := b.node(continuation.Point{Z: z, Tangent: last.Tangent})
		node.isSpecial = true
		return []mapNode{node}
	}
	for _, limit := range []float64{t.Lo, t.Hi} { // points are sought strictly inside the range
		if math.Abs(t.encodeValue(limit)-t.encodeValue(last.value)) < 1e-3 {
			*end = End{Kind: Range, Value: limit}
			return nil
		}
	}
	end.Kind, end.Reason = Lost, "it shrinks to an orbit of half its period, where no multiplier was found to pass through -1"
	return nil
}

// holds reports whether an orbit is on a branch that has been followed.
func (t *mapTracer) holds(o mapOrbit) bool {
	for _, b := range t.branches {
		for k := 0; k+1 < len(b.nodes) && len(b.nodes[0].points) == len(o.points); k++ {
			if b.passes(k, o) {
				return true
			}
		}
	}
	return false
}

// describe gives an orbit as a user sees it.
func (s *mapSystem) describe(o mapOrbit, multipliers []complex128, isSpecial bool) Orbit {
	orbit := s.outline(o)
	orbit.Multipliers = multipliers
	switch side := mapSide(multipliers[0]); {
	case isSpecial && side <= 1e-5, !(math.Abs(side) > mapMargin):
		orbit.Stable = verdict.Unknown
	case side < 0:
		orbit.Stable = verdict.True
	default:
		orbit.Stable = verdict.False
	}
	return orbit
}
