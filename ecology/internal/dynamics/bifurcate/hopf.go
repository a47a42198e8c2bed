package bifurcate

import (
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/dynamics/normalform"
)

// criticality gives the coefficient of the normal form at a Hopf, flip or Neimark–Sacker point, and its meaning.
// The coefficient is 0 if its terms cancel to eight digits, or if its sign changes within the error in the point's place.
func (t *tracer) criticality(p Point) (coefficient float64, criticality string) {
	place := p.place()
	if !t.isSimple(p) || t.decoration(t.around(place, noise)) != interval.Smooth {
		return math.NaN(), ""
	}
	if t.form == nil {
		t.form = normalform.New(t.m, t.varied)
	}
	coefficient, size := t.form.Coefficient(place, p.Frequency)
	switch {
	case !(size < math.Inf(1)):
		return math.NaN(), ""
	case math.Abs(coefficient) <= 1e-8*size || t.changesSign(p, coefficient):
		return 0, "degenerate"
	case coefficient > 0 == (p.Kind == "flip"):
		return coefficient, "supercritical"
	}
	return coefficient, "subcritical"
}

func (t *tracer) changesSign(p Point, coefficient float64) bool {
	for i, side := range t.around(p.place(), 1e-9) {
		for _, end := range []float64{side.Lo, side.Hi} {
			moved := p.place()
			moved[i] = end
			if other, _ := t.form.Coefficient(moved, p.Frequency); other*coefficient <= 0 {
				return true
			}
		}
	}
	return false
}

// isSimple reports whether the critical eigenvalue, with its conjugate, is alone on the boundary and in no strong resonance.
func (t *tracer) isSimple(p Point) bool {
	const near = 1e-6
	spectrum, critical := t.spectrum(p.place()), 0
	for _, z := range spectrum {
		if t.m.Discrete && math.Abs(cmplx.Abs(z)-1) < near || !t.m.Discrete && math.Abs(real(z)) < near*p.Frequency {
			critical++
		}
	}
	switch p.Kind {
	case "flip":
		return critical == 1
	case "neimark-sacker":
		resonances := []float64{0, math.Pi, 2 * math.Pi / 3, math.Pi / 2}
		return critical == 2 && !slices.ContainsFunc(resonances, func(angle float64) bool { return math.Abs(p.Frequency-angle) < near })
	}
	isCutShort := len(t.m.Lags) > 0 && len(spectrum) >= mostRoots && real(spectrum[len(spectrum)-1]) > -near*p.Frequency
	return critical == 2 && !isCutShort
}
