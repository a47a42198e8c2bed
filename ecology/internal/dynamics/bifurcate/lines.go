package bifurcate

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/continuation"
)

// A line is a branch of equilibria along one parameter, with the other held.
type line struct {
	continuation.Curve
	along  int
	held   float64
	points []continuation.Point
}

// A lineSeed asks for a further line, which reaches so far in the picture, unless a like one passes close by.
type lineSeed struct {
	sheet *sheet
	z     []float64
	along int
	reach float64
}

// cross takes the lines through an equilibrium in both directions.
func (s *surveyor) cross(place []float64) {
	h := s.sheetAt(place)
	for along := range 2 {
		s.takeLine(lineSeed{h, h.encode(place), along, math.Inf(1)})
	}
}

// drain takes the further lines that the search has asked for, as far as the budget goes.
func (s *surveyor) drain() {
	mostExtra := 120
	if len(s.m.Lags) > 0 {
		mostExtra = 16
	}
	for ; len(s.pending) > 0 && s.extra < mostExtra; s.pending = s.pending[1:] {
		if seed := s.pending[0]; !slices.ContainsFunc(seed.sheet.lines, seed.isBeside) {
			s.extra++
			s.takeLine(seed)
		}
	}
}

func (seed lineSeed) isBeside(l line) bool {
	return l.along == seed.along && math.Abs(l.held-seed.sheet.position(seed.z)[1-l.along]) < 0.002 &&
		slices.ContainsFunc(l.points, func(p continuation.Point) bool { return floats.Distance(p.Z, seed.z, 2) < 0.01 })
}

func (h *sheet) lineAt(along int, held float64) line {
	k := h.states + 1 - along
	return line{along: along, held: held, Curve: func(z []float64) (values, jacobian []float64) {
		values, jacobian = h.Curve(z)
		jacobian = append(jacobian, make([]float64, len(z))...)
		jacobian[h.states*len(z)+k] = 1
		return append(slices.Clip(values), z[k]-held), jacobian
	}}
}

func (s *surveyor) takeLine(seed lineSeed) {
	h, centre := seed.sheet, seed.sheet.position(seed.z)
	l := h.lineAt(seed.along, centre[1-seed.along])
	isKnown := func(old line) bool {
		return old.along == l.along && math.Abs(old.held-l.held) < 1e-12 && old.Holds(old.points, seed.z, noise)
	}
	if s.ctx.Err() != nil || slices.ContainsFunc(h.lines, isKnown) {
		return
	}
	room := func(z []float64) float64 { return min(h.room(z), seed.reach-floats.Distance(z, seed.z, 2)) }
	first, ok := l.Start(seed.z)
	if !ok || !(room(first.Z) >= 0) {
		return
	}
	l.points, _ = l.Through(first, room)
	h.lines = append(h.lines, l)
	nodes := s.seedSteady(h, l, innerNodes(l.Curve, l.points))
	if len(nodes) < 2 {
		return
	}
	spectrum := func(z []float64) []complex128 { return h.spectrum(h.decode(z)) }
	for _, i := range s.measure(h, nodes, spectrum, s.knownCrossings(h, l, nodes)) {
		s.seedOscillations(h, l, nodes[i-1], nodes[i], 8)
	}
	s.seedDips(h, l, nodes)
}

// knownCrossings gives the node that follows each place at which a line meets a known curve of oscillations.
func (s *surveyor) knownCrossings(h *sheet, l line, nodes []node) (after []int) {
	for _, known := range s.loci {
		for i := 1; i < len(known.points) && known.sheet == h && known.oscillates(); i++ {
			from, to := known.points[i-1], known.points[i]
			offset := func(p continuation.Point) float64 { return h.position(p.Z)[1-l.along] - l.held }
			if !isOpposite(offset(from), offset(to)) {
				continue
			}
			p, _ := known.equations.Between(from, to, offset(from)/(offset(from)-offset(to)))
			for k := 1; k < len(nodes) && p.Z != nil; k++ {
				a, b, z := nodes[k-1].Z, nodes[k].Z, p.Z[:len(h.free)]
				if floats.Distance(a, z, 2)+floats.Distance(z, b, 2) < 1.01*floats.Distance(a, b, 2) {
					after = append(after, k)
					break
				}
			}
		}
	}
	return after
}

// innerNodes draws in the ends a little, since on the boundary an eigenvalue is 0 and its sign means nothing.
func innerNodes(c continuation.Curve, points []continuation.Point) (nodes []node) {
	for _, p := range points {
		if len(nodes) == 0 || floats.Distance(nodes[len(nodes)-1].Z, p.Z, 2) > noise {
			nodes = append(nodes, node{Point: p})
		}
	}
	last := len(nodes) - 1
	if last < 1 || slices.Equal(nodes[0].Z, nodes[last].Z) {
		return nodes
	}
	inward := func(from, to continuation.Point, shares ...float64) continuation.Point {
		for _, share := range shares {
			if p, ok := c.Between(from, to, share); ok {
				return p
			}
		}
		return continuation.Point{}
	}
	nodes[0].Point, nodes[last].Point = inward(nodes[0].Point, nodes[1].Point, 1e-3, 0.1), inward(nodes[last-1].Point, nodes[last].Point, 1-1e-3, 0.9)
	return slices.DeleteFunc(nodes, func(n node) bool { return n.Z == nil })
}

// seedSteady follows the curve through each point of a line at which a real eigenvalue crosses. It adds a node
// on each side of those, so that a Hopf point close by is seen apart.
func (s *surveyor) seedSteady(h *sheet, l line, nodes []node) []node {
	frequencies := []float64{0}
	if s.m.Discrete {
		frequencies = append(frequencies, math.Pi)
	}
	for _, frequency := range frequencies {
		for _, block := range h.blocks {
			test, before := func(p continuation.Point) float64 { return h.steadyTest(p.Z, frequency, block) }, 0.0
			for i := 0; i < len(nodes) && s.ctx.Err() == nil; i++ {
				here := test(nodes[i].Point)
				if isOpposite(before, here) {
					from, to := nodes[i-1].Point, nodes[i].Point
					at, _ := l.Find(from, to, test)
					s.followSteady(h, l, block, frequency, at, h.position(from.Tangent)[l.along]*h.position(to.Tangent)[l.along] < 0)
					flanks := l.flanks(from, at, to)
					nodes, i = slices.Insert(nodes, i, flanks...), i+len(flanks)
				}
				before = here
			}
		}
	}
	return nodes
}

func isOpposite(a, b float64) bool { return a < 0 && b > 0 || a > 0 && b < 0 }

func (l line) flanks(from, at, to continuation.Point) (nodes []node) {
	share := floats.Distance(from.Z, at.Z, 2) / floats.Distance(from.Z, to.Z, 2)
	for _, flank := range []float64{share * 0.999, share + (1-share)*0.001} {
		if p, ok := l.Between(from, to, flank); ok {
			nodes = append(nodes, node{Point: p})
		}
	}
	return nodes
}

func (s *surveyor) followSteady(h *sheet, l line, block []int, frequency float64, at continuation.Point, turns bool) {
	switch {
	case frequency > 0:
		s.follow(h.steadyLocus("flip", block, frequency), at.Z)
	case len(h.absent(block)) > 0:
		s.follow(h.steadyLocus("branch", block, 0), at.Z)
		s.invade(h, l, h.absent(block), at.Z)
	case turns:
		s.follow(h.foldLocus(block), at.Z)
	default:
		s.follow(h.crossingLocus(block, at.Z, l.along), append(slices.Clone(at.Z), 0))
	}
}

// isOnSmallerSheet reports whether more populations are absent at a point, as an infection is at R₀ = 1.
func (s *surveyor) isOnSmallerSheet(h *sheet, z []float64) bool {
	place := h.decode(z)
	for k, i := range h.free[:h.states] {
		if z[k] < noise && !s.m.States[i].Signed {
			place[i] = 0
		}
	}
	return s.sheetAt(place).states < h.states
}

// invade takes the line on which the invaders are present, however briefly it lasts.
func (s *surveyor) invade(h *sheet, l line, invaders []int, z []float64) {
	place := h.decode(z)
	for _, i := range invaders {
		place[i] = 1e-5 * s.axes[i].unit
	}
	larger := s.sheetAt(place)
	normal := make([]float64, len(larger.free))
	normal[slices.Index(larger.free, invaders[0])] = 1
	if p, ok := larger.lineAt(l.along, l.held).Correct(larger.encode(place), normal); ok {
		s.takeLine(lineSeed{larger, p.Z, l.along, math.Inf(1)})
	}
}

// seedOscillations follows the curve of each pair that crosses between two nodes, and halves the step if one is not found.
func (s *surveyor) seedOscillations(h *sheet, l line, from, to node, depth int) {
	fewer, more := from, to
	if h.unstable(from) > h.unstable(to) {
		fewer, more = to, from
	}
	missing := (h.unstable(more) - h.unstable(fewer)) / 2
	if missing == 0 || s.ctx.Err() != nil {
		return
	}
	for _, eigenvalue := range more.eigenvalues[h.unstable(fewer):h.unstable(more)] {
		if imag(eigenvalue) > 0 && s.followOscillation(h, more.Z, eigenvalue) {
			missing--
		}
	}
	if missing <= 0 || depth == 0 {
		return
	}
	if p, ok := l.Between(from.Point, to.Point, 0.5); ok {
		middle := h.node(p)
		s.seedOscillations(h, l, from, middle, depth-1)
		s.seedOscillations(h, l, middle, to, depth-1)
	}
}

func (s *surveyor) followOscillation(h *sheet, z []float64, eigenvalue complex128) (found bool) {
	_, frequency := s.kindOf(eigenvalue, true)
	for _, block := range h.blocks {
		found = s.follow(h.oscillationLocus(block), append(slices.Clone(z), s.encodeFrequency(frequency))) || found
	}
	return found
}

// seedDips asks for a line across this one wherever an eigenvalue comes nearest to the boundary without
// crossing it. Such lines close in on a small closed curve.
func (s *surveyor) seedDips(h *sheet, l line, nodes []node) {
	nodes = slices.CompactFunc(nodes, func(a, b node) bool { return slices.Equal(a.eigenvalues, b.eigenvalues) })
	for i := 1; i+1 < len(nodes); i++ {
		count := h.unstable(nodes[i])
		if count != h.unstable(nodes[i-1]) || count != h.unstable(nodes[i+1]) {
			continue
		}
		for k := max(count-1, 0); k <= count && k < len(nodes[i].eigenvalues); k++ {
			gap := func(j int) float64 { return math.Abs(h.margin(nodes[j], k)) }
			isSmooth := func(j int) bool { // and not where two eigenvalues meet or change places
				return k < len(nodes[j].eigenvalues) && imag(nodes[j].eigenvalues[k]) == 0 == (imag(nodes[i].eigenvalues[k]) == 0)
			}
			if gap(i)+1e-9*cmplx.Abs(nodes[i].eigenvalues[k]) < min(gap(i-1), gap(i+1)) && isSmooth(i-1) && isSmooth(i+1) {
				s.pending = append(s.pending, lineSeed{h, nodes[i].Z, 1 - l.along, 0.3})
			}
		}
	}
}
