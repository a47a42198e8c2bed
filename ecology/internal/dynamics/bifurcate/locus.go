package bifurcate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/continuation"
)

// A locus is a curve of bifurcations on a sheet: its equations, and what has been found along it.
type locus struct {
	*sheet
	kind      string
	block     []int
	equations continuation.Curve
	frequency func(z []float64) float64
	limit     func(z, first []float64) float64 // is positive where the last unknown makes sense; it may be nil
	points    []continuation.Point
	closed    bool
	stations  []station
	special   []PlanePoint
}

// A station is a point of a locus with what is reported of it.
type station struct {
	continuation.Point
	CurveSample
	unrounded float64 // the coefficient, even where it counts as 0
}

func (l *locus) oscillates() bool { return l.kind == "hopf" || l.kind == "neimark-sacker" }

// extended is the sheet's equations, and that each matrix is singular. A complex one gives two equations.
func (h *sheet) extended(isComplex bool, matrices ...matrixFunction) continuation.Curve {
	return func(z []float64) (values, jacobian []float64) {
		values, narrow := h.Curve(z[:len(h.free)])
		values, jacobian = slices.Clip(values), make([]float64, h.states*len(z), len(z)*len(z))
		for i := range h.states {
			copy(jacobian[i*len(z):], narrow[i*len(h.free):(i+1)*len(h.free)])
		}
		for _, m := range matrices {
			value, gradient := m.singularity(z)
			values = append(values, real(value))
			for _, slope := range gradient {
				jacobian = append(jacobian, real(slope))
			}
			if isComplex {
				values = append(values, imag(value))
				for _, slope := range gradient {
					jacobian = append(jacobian, imag(slope))
				}
			}
		}
		return values, jacobian
	}
}

// steadyLocus is where a block has the real eigenvalue of a threshold or a flip.
func (h *sheet) steadyLocus(kind string, block []int, frequency float64) *locus {
	matrix := func(z []float64) []complex128 { return h.characteristic(h.decode(z), h.critical(frequency), block) }
	return &locus{sheet: h, kind: kind, block: block, equations: h.extended(false, matrix), frequency: func([]float64) float64 { return frequency }}
}

// foldLocus uses the equations per head, which stay regular where the curve meets a threshold.
func (h *sheet) foldLocus(block []int) *locus {
	l := h.steadyLocus("fold", block, 0)
	l.equations = h.extended(false, func(z []float64) []complex128 { return h.stateJacobian(z, unmixed) })
	return l
}

// crossingLocus is where two sheets of one face cross, at transcritical or pitchfork points. That is one condition
// too many, met only through the model's structure. So the equations are unfolded to G + μ·b = 0, and μ stays 0.
func (h *sheet) crossingLocus(block []int, z []float64, along int) *locus {
	l := h.steadyLocus("branch", block, 0)
	shifted := slices.Clone(z)
	for k := range shifted {
		shifted[k] += 1e-3 * irregular(k) // at z itself a whole row may vanish
	}
	_, rows := h.Curve(shifted)
	plain := h.extended(false,
		func(z []float64) []complex128 { return h.stateJacobian(z, unmixed) },
		func(z []float64) []complex128 { return h.stateJacobian(z, along) })
	l.equations = func(z []float64) (values, jacobian []float64) {
		values, jacobian = plain(z)
		for i := range h.states {
			b := irregular(i) * floats.Norm(rows[i*len(h.free):(i+1)*len(h.free)], 2)
			values[i], jacobian[(i+1)*len(z)-1] = values[i]+b*z[len(z)-1], b
		}
		return values, jacobian
	}
	l.limit = func(z, _ []float64) float64 { return 1e-9 - math.Abs(z[len(z)-1]) }
	return l
}

// frequencyLength is the change in the logarithm of a frequency that counts as the size of the picture.
const frequencyLength = 12

// encodeFrequency puts 0 infinitely far off, and for a map π too, so that a curve can never pass on to real eigenvalues.
func (p *problem) encodeFrequency(frequency float64) float64 {
	if p.m.Discrete {
		frequency = math.Tan(frequency / 2)
	}
	return math.Log(frequency) / frequencyLength
}

// oscillationLocus is where det Δ(iω) = 0, or det Δ(exp iω) = 0 for a map. The frequency is the last unknown.
func (h *sheet) oscillationLocus(block []int) *locus {
	const reach = 9.0 / frequencyLength // a factor of 8000; the parameters are then within about its inverse square of their limit
	l := &locus{sheet: h, kind: "hopf", block: block}
	l.frequency = func(z []float64) float64 { return math.Exp(frequencyLength * z[len(z)-1]) }
	l.limit = func(z, first []float64) float64 { return z[len(z)-1] - first[len(z)-1] + reach }
	if h.m.Discrete {
		l.kind = "neimark-sacker"
		l.frequency = func(z []float64) float64 { return 2 * math.Atan(math.Exp(frequencyLength*z[len(z)-1])) }
		l.limit = func(z, _ []float64) float64 { return reach - math.Abs(z[len(z)-1]) }
	}
	l.equations = h.extended(true, func(z []float64) []complex128 {
		return h.characteristic(h.decode(z), h.critical(l.frequency(z)), block)
	})
	return l
}

// mostLoci limits the curves of a plane, of which a long delay gives any number.
const mostLoci = 100

// follow traces a locus from a guess, unless that has been done. It reports whether there is one close to the guess.
func (s *surveyor) follow(l *locus, guess []float64) bool {
	first, ok := l.equations.Start(guess)
	if !ok || floats.Distance(first.Z, guess, 2) > 0.03 || l.kind == "branch" && s.isOnSmallerSheet(l.sheet, first.Z) {
		return false
	}
	room := func(z []float64) float64 {
		if l.limit == nil {
			return l.room(z)
		}
		return min(l.room(z), l.limit(z, first.Z))
	}
	if !(room(first.Z) >= 0) || !s.hasJacobian(s.around(l.decode(first.Z), noise)) {
		return false
	}
	if s.ctx.Err() != nil || slices.ContainsFunc(s.loci, func(old *locus) bool { return old.holds(l, first.Z) }) {
		return true
	}
	if len(s.loci) == mostLoci {
		s.note(fmt.Sprintf("only the first %d curves were followed", mostLoci))
		return true
	}
	l.points, l.closed = l.equations.Through(first, room)
	if nodes := innerNodes(l.equations, l.points); len(nodes) > 1 {
		// One that stalled short of this guess has now been traced again, and further.
		s.loci = slices.DeleteFunc(s.loci, func(old *locus) bool { return l.holds(old, old.points[len(old.points)/3].Z) })
		s.loci = append(s.loci, l)
		s.examine(l, nodes)
	}
	return true
}

// holds reports whether a point of another locus lies on this one.
func (l *locus) holds(other *locus, z []float64) bool {
	return l.sheet == other.sheet && l.kind == other.kind && slices.Equal(l.block, other.block) && l.equations.Holds(l.points, z, 10*noise)
}

// noteLost tells of an end that is neither at an edge, nor where the frequency runs out.
func (s *surveyor) noteLost(l *locus) {
	if l.closed {
		return
	}
	for _, end := range []continuation.Point{l.points[0], l.points[len(l.points)-1]} {
		place := l.decode(end.Z)
		if l.room(end.Z) < 1e-3 || l.runsOut(end) || !s.isInside(s.bounds, place, pointOnEdge) {
			continue
		}
		why := "its equations are singular"
		if !s.hasJacobian(s.around(place, beside)) {
			why = "the rates are not smooth"
		}
		s.note(fmt.Sprintf("a %s curve ends at %s, where %s", l.kind, s.describe(place[len(s.balance):]), why))
	}
}

// runsOut reports whether only the frequency still changes at a point, as its pair of eigenvalues turns real.
func (l *locus) runsOut(p continuation.Point) bool {
	return l.oscillates() && floats.Norm(l.position(p.Tangent), 2) < 0.01 && math.Abs(p.Tangent[len(p.Z)-1]) > 0.9
}

// curvesOf gives the stretches of a locus that lie inside the domain.
func (s *surveyor) curvesOf(l *locus) (curves []Curve) {
	var invaders []int
	if l.kind == "branch" && l.canEnter() {
		invaders = l.invaders()
	}
	side := func(p continuation.Point) float64 {
		if s.isInside(s.bounds, l.decode(p.Z), sampleOnEdge) {
			return 1
		}
		return -1
	}
	var stretch []CurveSample
	for i, here := range l.stations {
		if i > 0 && side(here.Point) != side(l.stations[i-1].Point) {
			near, far := l.equations.Find(l.stations[i-1].Point, here.Point, side)
			if stretch == nil {
				near = far
			}
			stretch = append(stretch, s.stationAt(l, near, here.AlreadyUnstable).CurveSample)
		}
		if side(here.Point) > 0 {
			stretch = append(stretch, s.joined(l, i))
		}
		if side(here.Point) < 0 || i == len(l.stations)-1 {
			if len(stretch) > 1 {
				curves = append(curves, Curve{l.kind, invaders, stretch})
			}
			stretch = nil
		}
	}
	return curves
}

func (l *locus) invaders() []int {
	return slices.DeleteFunc(l.absent(l.block), func(i int) bool { return l.m.States[i].Signed })
}

// eigenvector is that of the block's critical eigenvalue, which must be real.
func (l *locus) eigenvector(z []float64) []float64 {
	return nullVector(l.characteristic(l.decode(z), l.critical(l.frequency(z)), l.block))
}

// canEnter reports whether the invaders have one sign in the critical mode. A lesser mode, such as the
// difference between two patches, leads only to negative numbers.
func (l *locus) canEnter() bool {
	var lo, hi float64
	invaders := l.invaders()
	if len(invaders) < 2 {
		return true
	}
	for k, share := range l.eigenvector(l.points[len(l.points)/2].Z) {
		if slices.Contains(invaders, l.block[k]) {
			lo, hi = min(lo, share), max(hi, share)
		}
	}
	return min(-lo, hi) <= 1e-9*max(-lo, hi)
}

// joined is the sample of a station. An end at which the frequency runs out is moved to the special point that it tends to.
func (s *surveyor) joined(l *locus, i int) CurveSample {
	sample := l.stations[i].CurveSample
	if i > 0 && i < len(l.stations)-1 || !l.runsOut(l.stations[i].Point) {
		return sample
	}
	for _, p := range s.Points {
		if (p.Kind == doubleKind(s.m.Discrete, 0) || p.Kind == doubleKind(true, math.Pi)) && s.distance(p.place(), l.decode(l.stations[i].Z)) < 1e-3 {
			return CurveSample{Value: p.Value, State: p.State, Frequency: p.Frequency, Coefficient: math.NaN(), AlreadyUnstable: sample.AlreadyUnstable}
		}
	}
	return sample
}
