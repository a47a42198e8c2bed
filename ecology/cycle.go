package ecology

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/dynamics/tangent"
)

// cycleMargin is how far from 1 the modulus of a multiplier must be to decide stability.
const cycleMargin = 1e-5

// A PeriodicOrbit is a cycle of a flow or a map. It is computed in floating point.
type PeriodicOrbit struct {
	Period float64
	// Multipliers has the largest first. For a flow without forcing one of them is 1, along the cycle.
	Multipliers []complex128
	// Stable is unknown if another multiplier's modulus is within 1e-5 of 1, or if the cycle only grazes a threshold.
	Stable   Verdict
	Min, Max []float64
	Run      *Run // once round
	// Forcing is the period of the forcing, of which Period is a multiple, or 0 if there is none.
	Forcing float64
}

// Cycle finds the periodic orbit that the model's start leads to, by shooting. If there is none, its error says what happens instead.
func Cycle(ctx context.Context, m *Model) (*PeriodicOrbit, error) {
	if len(m.core.Lags) > 0 {
		return delayedCycle(ctx, m)
	}
	if err := tangent.Check(m.core); err != nil {
		return nil, err
	}
	c, err := tangent.FindCycle(ctx, m.plan(), m.core, orSilent(progressOf(ctx)))
	if err != nil {
		return nil, unplaced(err)
	}
	kept := &simulate.Trajectory{}
	result, err := m.plan().RunFrom(ctx, m.core, c.Start, simulate.Settings{
		To: c.Period, RelTol: 1e-10, AbsTol: 1e-14, Resumes: true, Observe: func(s *simulate.Segment) error { kept.Add(s); return nil },
	})
	run, n := &Run{Model: m, Stop: result.Stop, Steps: result.Steps, Method: result.Method, solution: trajectory{kept}, last: result.State}, len(m.core.States)
	stable := cycleStability(c.Multipliers, m.Discrete() || c.Forcing > 0)
	if c.Grazed != "" {
		stable = Unknown.Because("the cycle grazes the threshold of %s, or meets it together with another event, so its multipliers mean nothing", c.Grazed)
	}
	return &PeriodicOrbit{
		Period: c.Period, Multipliers: c.Multipliers, Stable: stable,
		Min: c.Min[:n], Max: c.Max[:n], Run: run.listed(), Forcing: c.Forcing,
	}, err
}

func cycleStability(multipliers []complex128, hasFixedPhase bool) Verdict {
	others, which := slices.Clone(multipliers), "multiplier"
	if !hasFixedPhase {
		along := 0
		for i, z := range others {
			if cmplx.Abs(z-1) < cmplx.Abs(others[along]-1) {
				along = i
			}
		}
		others, which = slices.Delete(others, along, along+1), "multiplier across the cycle"
	}
	if len(others) == 0 {
		return True.Because("with one state there is no direction across the cycle")
	}
	switch largest := cmplx.Abs(others[0]); {
	case largest < 1-cycleMargin:
		return True.Because("the largest %s has modulus %.6g", which, largest)
	case largest > 1+cycleMargin:
		return False.Because("the largest %s has modulus %.6g", which, largest)
	}
	return Unknown.Because("a %s has modulus 1, as when a whole family of cycles lies side by side", which)
}

// An ExponentSpectrum lists Lyapunov exponents, largest first.
type ExponentSpectrum struct {
	Values, Errors []float64 // the estimates and their standard errors
	Times          []float64
	Running        [][]float64 // each exponent's estimate at each of those times
	Sign           int         // of the largest; 0 if it is within four standard errors of 0
	Doubt          string      // why a positive exponent need not mean chaos here, if there is a reason
	Forced         bool        // whether the model depends on time, so that no exponent need be 0
	Note           string      // which exponents these are, if not all
}

// Exponents estimates the Lyapunov exponents from a run of the given length, whose first fifth is
// left out. A length of 0 means 10,000 for a flow and 100,000 for a map; for a flow with pulses or jumps
// that repeat, it means 3,000 periods. With a discrete delay it gives
// the leading exponents alone, and chooses a length from the delay.
func Exponents(ctx context.Context, m *Model, to float64) (*ExponentSpectrum, error) {
	if len(m.core.Lags) > 0 && to >= 0 && !math.IsInf(to, 0) {
		return delayedExponents(ctx, m, to)
	}
	if to == 0 {
		to = tangent.UsualLength(m.core)
	}
	if !(to > 0) || math.IsInf(to, 0) || m.Discrete() && to < 50 {
		return nil, fmt.Errorf("to must be positive, and for a map at least 50, not %g", to)
	}
	if err := tangent.Check(m.core); err != nil {
		return nil, err
	}
	s, err := tangent.Exponents(ctx, m.plan(), m.core, to, orSilent(progressOf(ctx)))
	return (*ExponentSpectrum)(s), unplaced(err)
}
