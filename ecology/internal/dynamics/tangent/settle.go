package tangent

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

const absTol = 1e-14

// A stretch is a piece of a run, and the range of each state over it.
type stretch struct {
	simulate.Trajectory
	end       float64
	final     []float64
	reached   []float64 // final, before anything is dropped
	low, high []float64
	steps     int
	lateSize  []float64 // the greatest size in the second half
}

// A departure is a full state from which a run starts.
type departure struct {
	t         float64
	x         []float64
	tolerance float64 // 0 for the usual
}

// fullRun is the settings of a run that keeps to the pulses of one from time 0.
func fullRun(from, to, tolerance float64) simulate.Settings {
	return simulate.Settings{From: from, To: to, RelTol: tolerance, AbsTol: absTol, Resumes: true}
}

// runFrom simulates from a full state.
func runFrom(ctx context.Context, plan *simulate.Plan, m *model.Model, x []float64, from, to float64) (*stretch, error) {
	return departure{t: from, x: x}.watch(ctx, plan, m, from, to, false)
}

// watch gives the stretch of the run between two times, with its trajectory if asked to keep that.
func (d departure) watch(ctx context.Context, plan *simulate.Plan, m *model.Model, from, to float64, keep bool) (*stretch, error) {
	n := len(d.x)
	s := &stretch{low: slices.Repeat([]float64{math.Inf(1)}, n), high: slices.Repeat([]float64{math.Inf(-1)}, n), lateSize: make([]float64, n)}
	see := func(i int, t, x float64) {
		if s.low[i], s.high[i] = min(s.low[i], x), max(s.high[i], x); 2*t > from+to {
			s.lateSize[i] = max(s.lateSize[i], math.Abs(x))
		}
	}
	for i := 0; d.t == from && i < n; i++ {
		see(i, from, d.x[i])
	}
	settings, jumps := fullRun(d.t, to, cmp.Or(d.tolerance, 1e-8)), len(m.Events) > 0
	settings.Observe = func(segment *simulate.Segment) error {
		if segment.To > from && keep {
			s.Add(segment)
		}
		for i := 0; segment.To > from && i < n; i++ {
			if jumps {
				see(i, segment.From, segment.At(i, segment.From))
			}
			see(i, segment.To, segment.At(i, segment.To))
			segment.Turns(i, segment.From, func(t float64, _ bool) { see(i, t, segment.At(i, t)) })
		}
		return nil
	}
	result, err := plan.RunFrom(ctx, m, d.x, settings)
	if err == nil && result.Reason != "" {
		err = errors.New("the run stops early: " + result.Reason)
	}
	s.end, s.final, s.reached, s.steps = result.Stop, result.State, slices.Clone(result.State), result.Steps
	return s, err
}

// onward is where to go on from after a stretch. A population that reads as 0 at its end may only have
// underflowed, and so the next run must start where this one did.
func (d departure) onward(s *stretch) departure {
	for i, x := range s.reached {
		if x == 0 && d.x[i] != 0 {
			return d
		}
	}
	return departure{t: s.end, x: s.reached}
}

func (s *stretch) sizes() []float64 {
	sizes := make([]float64, len(s.low))
	for i := range sizes {
		sizes[i] = max(math.Abs(s.low[i]), math.Abs(s.high[i]))
	}
	return sizes
}

func (s *stretch) stateAt(segment *simulate.Segment, t float64) []float64 {
	return s.clipped(read(segment, t, make([]float64, len(s.high))))
}

// clipped keeps at 0 what was dropped.
func (s *stretch) clipped(x []float64) []float64 {
	for i := range x {
		x[i] = min(x[i], s.high[i])
	}
	return x
}

// newSystem takes no logarithm of a population that a pulse wipes out.
func (s *stretch) newSystem(m *model.Model, x []float64) *system {
	least := slices.Clone(x)
	for _, pulse := range m.Events {
		for _, i := range pulse.States {
			if least[i] = min(least[i], s.low[i]); pulse.Keyword == "at" && !m.HasFactor(pulse.Values[slices.Index(pulse.States, i)], i) {
				least[i] = 0
			}
		}
	}
	return newSystem(m, least, s.sizes())
}

// dropDying sets to 0 each state that is negligible beside its earlier size, and is still falling or
// is down to the solver's noise. What the run tends to then lies on the boundary.
func (s *stretch) dropDying(earlier []float64) {
	for i, size := range s.sizes() {
		if size < 1e-10*earlier[i] && (s.lateSize[i] < 0.8*size || size < 100*absTol*min(1, earlier[i])) {
			s.final[i], s.low[i], s.high[i] = 0, 0, 0
		}
		earlier[i] = max(earlier[i], size)
	}
}
