package tangent

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/dynamics/ode"
)

func (s *cycleSearch) isForced() bool { return !s.forcing.IsZero() }

// inPhase rounds a time to a whole number of periods of the forcing, if there is any.
func (s *cycleSearch) inPhase(t float64) float64 {
	if !s.isForced() {
		return t
	}
	return s.forcing.Mul(number.Decimal(math.Round(t / s.forcing.Float64()))).Float64()
}

// strobe lists the states after the last periods of the forcing, latest first, and after any pulse.
func (s *cycleSearch) strobe(run *stretch) []crossing {
	crossings := []crossing{{run.end, slices.Clone(run.final)}}
	for k := 1; k <= 2*mostLoops; k++ {
		t := s.inPhase(run.end - float64(k)*s.forcing.Float64())
		if t < run.Segments[0].From {
			break
		}
		crossings = append(crossings, crossing{t, run.stateAt(run.Segments[run.Find(t+16*ode.Resolution(t))], t)})
	}
	return crossings
}

// recogniseForced looks for a periodic point of the stroboscopic map. Populations that are fading are left
// out, if the cycle without them is stable and has the multiplier by which they fade.
func (s *cycleSearch) recogniseForced(run *stretch) *Cycle {
	crossings := s.strobe(run)
	last, early := crossings[0], crossings[(len(crossings)-1)/4*4]
	face := &stretch{low: slices.Clone(run.low), high: slices.Clone(run.high)}
	var declines []float64 // for each unit of time
	for i, x := range last.x {
		if x > 0 && x < early.x[i] && run.lateSize[i] < 1e-2*s.peaks[i] && run.lateSize[i] < 0.8*run.high[i] {
			face.low[i], face.high[i] = 0, 0
			declines = append(declines, math.Log(x/early.x[i])/(last.t-early.t))
		}
	}
	if len(declines) > 0 {
		without := make([]crossing, len(crossings))
		for k, c := range crossings {
			without[k] = crossing{c.t, face.clipped(slices.Clone(c.x))}
		}
		if c := s.fromCrossings(face, without); c != nil && c.explains(declines) {
			return c
		}
	}
	return s.fromCrossings(run, crossings)
}

// explains reports whether the cycle is stable, and each of the rates is within a twentieth of one of its exponents.
func (c *Cycle) explains(rates []float64) bool {
	for _, rate := range rates {
		if !slices.ContainsFunc(c.Multipliers, func(z complex128) bool { return math.Abs(math.Log(cmplx.Abs(z))/c.Period/rate-1) < 0.05 }) {
			return false
		}
	}
	return cmplx.Abs(c.Multipliers[0]) < 1
}

// restMultiplier is the greatest modulus of a multiplier at a state of rest, or NaN if that cannot be found.
func (s *cycleSearch) restMultiplier(run *stretch) float64 {
	w := s.around(run.newSystem(s.m, run.final), run.final, s.forcing.Float64())
	if w == nil {
		return math.NaN()
	}
	return cmplx.Abs(w.multipliers(nil)[0])
}

// restNote gives that multiplier in words, since the commands about equilibria refuse a forced model.
func (s *cycleSearch) restNote(run *stretch) string {
	if !s.isForced() {
		return ""
	}
	modulus := s.restMultiplier(run)
	if math.IsNaN(modulus) {
		return ""
	}
	return fmt.Sprintf("; over one period of the forcing its largest multiplier has modulus %.6g", modulus)
}

// explainForced says, from the largest exponent, what a run that has not repeated itself is doing.
func (s *cycleSearch) explainForced(run *stretch) error {
	periods, why := run.end/s.forcing.Float64(), "; it may be chaotic, quasi-periodic or slow to settle"
	start := &stretch{low: run.low, high: run.high} // at time 0, which has the same phase
	spectrum, err := spectrumFrom(s.ctx, s.plan, s.m, start, run.reached, s.inPhase(min(run.end/2, 1000*s.forcing.Float64())), func(float64) {})
	if err == nil && spectrum.Doubt == "" && periods >= 200 {
		switch why = fmt.Sprintf(", and its largest exponent is %.2g ± %.1g, so ", spectrum.Values[0], spectrum.Errors[0]); {
		case spectrum.Sign > 0:
			why += "it seems to be chaotic"
		case spectrum.Sign == 0:
			why += "it seems to be quasi-periodic, or else is very slow to settle"
		default:
			why += fmt.Sprintf("it is slow to settle, or repeats only after more than %d periods", mostLoops)
		}
	}
	return errors.Join(s.ctx.Err(), fmt.Errorf("the start leads to no cycle that could be found: in %.0f periods of the forcing the run has not repeated itself%s", periods, why))
}
