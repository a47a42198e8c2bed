package ecology

import (
	"context"

	"lotka/ecology/internal/dynamics/delayed"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
)

func delayedCycle(ctx context.Context, m *Model) (*PeriodicOrbit, error) {
	if err := delayed.Check(m.core); err != nil {
		return nil, err
	}
	period, err := forcing.Period(m.core)
	if err != nil {
		return nil, unplaced(err)
	}
	c, err := delayed.FindCycle(ctx, m.plan(), m.core, period.Float64(), orSilent(progressOf(ctx)))
	if err != nil {
		return nil, unplaced(err)
	}
	n := len(m.core.States)
	return &PeriodicOrbit{Period: c.Period, Multipliers: c.Multipliers, Stable: c.Verdict(), Min: c.Min[:n], Max: c.Max[:n], Run: runRound(m, c.Path), Forcing: period.Float64()}, nil
}

// runRound is the part of a cycle's path from time 0. What comes before is the past that named parts read.
func runRound(m *Model, path *simulate.Trajectory) *Run {
	end := path.Segments[len(path.Segments)-1]
	run := &Run{Model: m, Stop: end.To, Steps: len(path.Segments) - path.Find(0), Method: "collocation", solution: trajectory{path}, origin: path.Segments[0].From}
	for i := range m.core.Vars {
		run.last = append(run.last, end.At(i, end.To))
	}
	return run.listed()
}

func delayedExponents(ctx context.Context, m *Model, to float64) (*ExponentSpectrum, error) {
	if err := delayed.Check(m.core); err != nil {
		return nil, err
	}
	s, err := delayed.Exponents(ctx, m.plan(), m.core, to, orSilent(progressOf(ctx)))
	return (*ExponentSpectrum)(s), unplaced(err)
}
