package bifurcate

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/dynamics/continuation"
	"lotka/ecology/internal/dynamics/normalform"
	"lotka/ecology/internal/proof/stability"
)

// A detector finds special points of one kind on a locus, where its test passes through 0.
type detector struct {
	kind    string
	test    func(p continuation.Point) float64
	confirm func(from, at, to continuation.Point) bool // it may be nil
}

// examine gives a locus its stations and special points, and asks for lines where other curves must meet it.
func (s *surveyor) examine(l *locus, nodes []node) {
	s.measure(l.sheet, nodes, l.others, nil)
	detectors := s.detectors(l)
	last := len(nodes) - 1
	l.stations = []station{s.stationAt(l, l.points[0], l.unstable(nodes[0]) > 0)}
	for i := 1; i <= last && s.ctx.Err() == nil; i++ {
		from, to := nodes[i-1], nodes[i]
		end := to.Point
		if i == last {
			end = l.points[len(l.points)-1]
		}
		before, next := l.stations[len(l.stations)-1], s.stationAt(l, end, l.unstable(to) > 0)
		if !l.isSimple(to) {
			next = next.withoutCoefficient()
		}
		known := len(l.special)
		found := s.detect(l, slices.Concat(detectors, s.stepDetectors(l, from, to, before.reverses(next))), from, to)
		if len(found) == 0 && before.AlreadyUnstable != next.AlreadyUnstable {
			found = s.lastStable(l, from, to)
		}
		l.stations = append(append(l.stations, found...), next)
		if l.unstable(from) != l.unstable(to) && (len(l.special) == known || !l.oscillates()) {
			s.askAcross(l, nodes[max(i-4, 0)], nodes[min(i+3, last)])
		}
	}
}

// detect records the special points within a step, and gives their stations in order.
func (s *surveyor) detect(l *locus, detectors []detector, from, to node) (found []station) {
	for _, d := range detectors {
		at, ok := l.locate(d, from.Point, to.Point)
		if !ok {
			continue
		}
		st := s.stationAt(l, at, l.unstable(from) > 0 && l.unstable(to) > 0).withoutCoefficient()
		if d.kind == degenerateKinds[l.kind] {
			st.Coefficient, st.Criticality = 0, "degenerate"
		}
		found, l.special = append(found, st), append(l.special, PlanePoint{d.kind, st.Value, st.State, st.Frequency, st.AlreadyUnstable})
	}
	slices.SortFunc(found, func(a, b station) int {
		return cmp.Compare(floats.Distance(from.Z, a.Z, 2), floats.Distance(from.Z, b.Z, 2))
	})
	return found
}

// lastStable is the station, if it can be found, at which another eigenvalue turns unstable within a step.
func (s *surveyor) lastStable(l *locus, from, to node) []station {
	leading := detector{test: func(p continuation.Point) float64 { return l.margin(node{p, l.others(p.Z)}, 0) }}
	if at, ok := l.locate(leading, from.Point, to.Point); ok {
		return []station{s.stationAt(l, at, false).withoutCoefficient()}
	}
	return nil
}

// degenerateKinds names the zero of the coefficient on each kind of curve.
var degenerateKinds = map[string]string{"hopf": "bautin", "flip": "generalised-flip", "neimark-sacker": "chenciner"}

// isSimple reports whether none of the other eigenvalues is on the boundary, as the coefficient assumes.
func (l *locus) isSimple(n node) bool {
	for k := range n.eigenvalues {
		if l.side(n, k) == 0 {
			return false
		}
	}
	return true
}

func (st station) withoutCoefficient() station {
	st.Coefficient, st.Criticality, st.unrounded = math.NaN(), "", 0
	return st
}

// reverses reports whether the coefficient changes sign between two stations, and by more than rounding.
func (st station) reverses(next station) bool {
	return isOpposite(st.unrounded, next.unrounded) && math.Abs(st.Coefficient)+math.Abs(next.Coefficient) > 0
}

// askAcross asks for a short line across the locus at each node.
func (s *surveyor) askAcross(l *locus, nodes ...node) {
	for _, n := range nodes {
		along, heading := 0, l.position(n.Tangent)
		if math.Abs(heading[0]) > math.Abs(heading[1]) {
			along = 1
		}
		s.pending = slices.Insert(s.pending, min(len(s.pending), 1), lineSeed{l.sheet, n.Z[:len(l.free)], along, 0.1})
	}
}

// others gives the eigenvalues at a point of the locus, but for those that it holds on the boundary.
func (l *locus) others(z []float64) []complex128 {
	eigenvalues, critical := l.spectrum(l.decode(z)), []complex128{l.critical(l.frequency(z))}
	if l.oscillates() {
		critical = append(critical, cmplx.Conj(critical[0]))
	}
	for _, c := range critical {
		if len(eigenvalues) > 0 {
			nearest := slices.MinFunc(eigenvalues, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a-c), cmplx.Abs(b-c)) })
			if k := slices.Index(eigenvalues, nearest); k >= 0 {
				eigenvalues = slices.Delete(eigenvalues, k, k+1)
			}
		}
	}
	return eigenvalues
}

func (s *surveyor) stationAt(l *locus, p continuation.Point, alreadyUnstable bool) station {
	place, n := l.decode(p.Z), len(s.balance)
	for i, x := range place {
		if math.Abs(x) < 1e-10*s.axes[i].unit {
			place[i] = 0
		}
	}
	sample := CurveSample{State: place[:n:n], Frequency: l.frequency(p.Z), Coefficient: math.NaN(), AlreadyUnstable: alreadyUnstable}
	for k, r := range s.ranges {
		sample.Value[k] = min(max(place[n+k], r.Lo), r.Hi)
	}
	if sample.Frequency == 0 || s.decoration(s.around(place, noise)) != interval.Smooth {
		return station{p, sample, 0}
	}
	c, size := s.coefficient(l, p)
	switch {
	case !(size < math.Inf(1)):
	case math.Abs(c) <= 1e-8*size:
		sample.Coefficient, sample.Criticality = 0, "degenerate"
	case c < 0 == l.oscillates():
		sample.Coefficient, sample.Criticality = c, "supercritical"
	default:
		sample.Coefficient, sample.Criticality = c, "subcritical"
	}
	return station{p, sample, c}
}

func (s *surveyor) coefficient(l *locus, p continuation.Point) (c, size float64) {
	if s.form == nil {
		s.form = normalform.New(s.m, parametersOf(s.ranges)...)
	}
	return s.form.Coefficient(l.decode(p.Z), l.frequency(p.Z))
}

// locate finds a zero of a test in one step. A pole or a jump also changes its sign, but does not make it small.
func (l *locus) locate(d detector, from, to continuation.Point) (at continuation.Point, ok bool) {
	before, after := d.test(from), d.test(to)
	if !isOpposite(before, after) {
		return at, false
	}
	at, far := l.equations.Find(from, to, d.test)
	if math.Abs(d.test(far)) < math.Abs(d.test(at)) {
		at = far
	}
	isZero := math.Abs(d.test(at)) <= 1e-6*max(math.Abs(before), math.Abs(after)) && math.Abs(d.test(at)) <= min(math.Abs(before), math.Abs(after))
	return at, isZero && l.hasJacobian(l.around(l.decode(at.Z), noise)) && (d.confirm == nil || d.confirm(from, at, to))
}

// doubleKind names the point at which the real eigenvalue of a frequency is double.
func doubleKind(discrete bool, frequency float64) string {
	switch {
	case !discrete:
		return "bogdanov-takens"
	case frequency == 0:
		return "resonance-1:1"
	}
	return "resonance-1:2"
}

// detectors lists those whose tests hold all along a locus.
func (s *surveyor) detectors(l *locus) []detector {
	angle := func(at float64) func(continuation.Point) float64 {
		return func(p continuation.Point) float64 { return l.frequency(p.Z) - at }
	}
	switch {
	case len(l.invaders()) > 0:
		return nil
	case l.kind == "neimark-sacker":
		return []detector{{kind: "resonance-1:3", test: angle(2 * math.Pi / 3)}, {kind: "resonance-1:4", test: angle(math.Pi / 2)}}
	case l.kind == "hopf":
		fold := func(p continuation.Point) float64 { return real(determinant(l.stateJacobian(p.Z, unmixed))) }
		return []detector{{"fold-hopf", fold, l.isPlainFold}}
	}
	frequency := l.frequency(nil)
	detectors := []detector{{kind: doubleKind(s.m.Discrete, frequency), test: func(p continuation.Point) float64 {
		// The slope of det Δ at the critical eigenvalue, by a complex step.
		return imag(determinant(l.characteristic(l.decode(p.Z), l.critical(frequency)+1e-40i, l.block)))
	}, confirm: l.hasOneEigenvector}}
	if l.kind == "fold" && s.m.Discrete {
		flip := func(p continuation.Point) float64 { return l.steadyTest(p.Z, math.Pi, nil) } // in any block
		detectors = append(detectors, detector{kind: "fold-flip", test: flip})
	}
	return detectors
}

// stepDetectors lists those that one step calls for, given whether the coefficient changes sign in it.
func (s *surveyor) stepDetectors(l *locus, from, to node, reverses bool) (detectors []detector) {
	if l.kind == "fold" { // at a cusp the curve stands still in the parameters, and turns back
		heading := l.position(from.Tangent)
		detectors = append(detectors, detector{
			"cusp", func(p continuation.Point) float64 { return floats.Dot(heading, l.position(p.Tangent)) },
			func(from, at, to continuation.Point) bool {
				speed := func(p continuation.Point) float64 { return floats.Norm(l.position(p.Tangent), 2) }
				return speed(at) < 1e-4*max(speed(from), speed(to)) && l.isPlainFold(from, at, to)
			},
		})
	}
	if reverses && !l.runsOut(from.Point) {
		detectors = append(detectors, detector{kind: degenerateKinds[l.kind], test: func(p continuation.Point) float64 {
			c, _ := s.coefficient(l, p)
			return c
		}})
	}
	if l.unstable(from) > l.unstable(to) {
		from, to = to, from
	}
	for _, second := range to.eigenvalues[l.unstable(from):max(l.unstable(to), l.unstable(from))] {
		if l.kind == "hopf" && imag(second) > 0 {
			detectors = append(detectors, l.doubleHopf(second))
		}
	}
	return detectors
}

func (l *locus) doubleHopf(second complex128) detector {
	root := func(p continuation.Point) complex128 { return l.root(l.decode(p.Z), second) }
	return detector{
		"double-hopf", func(p continuation.Point) float64 { return stability.Margin(root(p), false) },
		func(_, at, _ continuation.Point) bool {
			ratio := imag(root(at)) / l.frequency(at.Z)
			return ratio > 1e-6 && math.Abs(ratio-1) > 1e-6
		},
	}
}

// hasOneEigenvector tells a Jordan block from two modes that turn critical together, as in like patches.
// There Δ loses two ranks, so its adjugate vanishes.
func (l *locus) hasOneEigenvector(from, at, to continuation.Point) bool {
	size := func(p continuation.Point) float64 { return floats.Norm(l.eigenvector(p.Z), 2) }
	return size(at) > 1e-4*max(size(from), size(to))
}

// isPlainFold tells a point with an eigenvalue of 0 from one at which two sheets cross, where no parameter unfolds it.
func (l *locus) isPlainFold(from, at, to continuation.Point) bool {
	size := func(p continuation.Point) float64 {
		return cmplx.Abs(determinant(l.stateJacobian(p.Z, 0))) + cmplx.Abs(determinant(l.stateJacobian(p.Z, 1)))
	}
	return size(at) > 1e-3*max(size(from), size(to))
}
