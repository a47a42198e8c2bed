package delayed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// Limits on the search.
const (
	mostLoops = 64 // in one period
	mostSteps = 200_000
)

// A search watches one run, and looks at its later part each time that it has grown by half.
type search struct {
	ctx     context.Context
	m       *model.Model
	forcing float64 // its period, or 0
	run     *stretch
	peaks   []float64 // the greatest size of each state so far
	absent  []bool    // the states that have died out
	dropped bool      // whether any of those is not yet 0
	found   *Cycle
	err     error // what happens instead
	failure error // why a repetition that was seen gave no cycle
}

// FindCycle runs the model until it nearly repeats itself, and then solves for the orbit. The period of
// the forcing, if that is not 0, must be one of the rates and the pulses alike.
func FindCycle(ctx context.Context, plan *simulate.Plan, m *model.Model, forcing float64, progress func(float64)) (*Cycle, error) {
	start, err := plan.FullStart(m, 0)
	if err != nil {
		return nil, err
	}
	s := &search{ctx: ctx, m: m, forcing: forcing, run: &stretch{}, peaks: make([]float64, len(start)), absent: make([]bool, len(start))}
	scale := max(timeScale(m, start), forcing)
	next, steps, to := 20*scale, 0, 1e6*scale
	to *= min(1, 0.9*simulate.MaxEvents/simulate.NewSchedule(m, 0).Count(to))
	result, err := plan.Run(ctx, m, simulate.Settings{To: to, RelTol: 1e-8, AbsTol: 1e-14 * smallest(start), Observe: func(segment *simulate.Segment) error {
		s.run.Add(segment)
		if steps++; segment.To < min(next, to) && steps < mostSteps {
			return nil
		}
		progress(float64(steps) / mostSteps)
		if next = 1.5 * segment.To; s.look() || steps >= mostSteps {
			return errEnough
		}
		return nil
	}})
	switch {
	case err != nil || ctx.Err() != nil:
		return nil, cmp.Or(err, ctx.Err())
	case s.found != nil || s.err != nil:
		return s.found, s.err
	case result.Reason != "" && steps < mostSteps:
		return nil, errors.New("the start leads to no cycle: the run stops early: " + result.Reason)
	case s.failure != nil:
		return nil, s.failure
	}
	return nil, fmt.Errorf("the start leads to no cycle that could be found: by t = %.3g the run has not repeated itself, so it may be chaotic, quasi-periodic or very slow to settle; exponents(m) tells these apart", result.Stop)
}

var errEnough = errors.New("it has gone far enough")

// smallest is the least size of a state that is not 0, and at most 1.
func smallest(x []float64) float64 {
	least := 1.0
	for _, v := range x {
		if v != 0 {
			least = min(least, math.Abs(v))
		}
	}
	return least
}

// look reports whether the search is over.
func (s *search) look() bool {
	end := s.run.to()
	for i := range s.peaks {
		s.peaks[i] = max(s.peaks[i], s.run.size(i))
	}
	s.run = s.run.between(end/2, end)
	codings, resting := make([]coding, len(s.peaks)), true
	s.dropped = false
	for i, peak := range s.peaks {
		low, high := s.run.span(i)
		size := max(-low, high)
		s.absent[i] = size == 0 || size < 1e-10*peak && (s.run.between(0.75*end, end).size(i) < 0.8*size || size < 1e-13*peak && !s.run.isPositive(i))
		if codings[i] = newCoding(s.m, i, s.run.isPositive(i), size); s.absent[i] {
			codings[i], s.dropped = newCoding(s.m, i, false, peak), s.dropped || peak > 0
		}
		resting = resting && (s.absent[i] || high-low <= 1e-6*size)
	}
	c := newCurve(newEquations(s.m, sym.Expr{}, codings), 0, 0)
	if resting {
		s.err = s.rest(c)
	} else {
		s.found = s.recognise(c)
	}
	return s.found != nil || s.err != nil
}

// sampler is the stretch's, without the states that have died out.
func (s *search) sampler(codings []coding, origin, period float64) sampler {
	sample := s.run.sampler(codings, origin, period)
	return func(place, within float64, y []float64) {
		sample(place, within, y)
		for i, absent := range s.absent {
			if absent {
				y[i] = 0
			}
		}
	}
}

// rest describes the equilibrium that the run has come to. It gives nil if the run will yet leave it.
func (s *search) rest(blank *curve) error {
	end, length := s.run.to(), blank.longestLag()
	if s.forcing > 0 {
		end, length = s.forcing*math.Floor(end/s.forcing), s.forcing
	}
	c, x, still := s.lap(blank, end-length, end, 1), make([]float64, len(s.m.States)), !s.dropped
	for i := range x {
		low, high := s.run.span(i)
		x[i], still = c.codings[i].decode(c.piece(0, i)[0]), still && high-low <= 1e-15*math.Abs(high)
	}
	m, growth := c.sharpened().newMarch(), 0.0 // of a perturbation, in as long as the run has lasted
	if values, _, _ := multipliers(m.monodromy, m.past, 2); values != nil {
		growth = math.Log(cmplx.Abs(values[0])) * end / length
	}
	switch {
	case growth < 1e-3:
		return fmt.Errorf("the start leads to no cycle: the run settles at the equilibrium %.6g", x)
	case still && growth > 100:
		return fmt.Errorf("no cycle was found: the run is on the unstable equilibrium %.6g, or too close to be followed away from it", x)
	}
	return nil
}

// marks lists the last times at which the run may repeat itself, the latest first: whole periods of
// the forcing, or else the times when the liveliest state rises through the middle of its range.
func (s *search) marks(codings []coding) (times []float64) {
	if s.forcing > 0 {
		for k := math.Floor(s.run.to() / s.forcing); k*s.forcing > s.run.from() && len(times) <= 2*mostLoops; k-- {
			times = append(times, k*s.forcing)
		}
		return times
	}
	watched, level, widest, late := 0, 0.0, -1.0, s.run.between(0.75*s.run.to(), s.run.to())
	for i := range codings {
		if low, high := late.span(i); !s.absent[i] && (high-low)/max(-low, high) > widest {
			watched, level, widest = i, (low+high)/2, (high-low)/max(-low, high)
		}
	}
	return s.run.Rises(watched, level, 2*mostLoops+1)
}

// recognise solves from each near repetition, the shortest first, and takes an orbit that the run is
// closing in on: a chaotic run also passes near cycles, but those repel it.
func (s *search) recognise(blank *curve) *Cycle {
	marks, tries := s.marks(blank.codings), 0
	for loops := 1; 2*loops < len(marks) && tries < 3; loops++ {
		guess := s.lap(blank, marks[loops], marks[0], loops)
		gap := guess.distance(s.sampler(guess.codings, marks[2*loops], guess.period)) / guess.swing()
		if !(gap < 2e-3) {
			continue
		}
		tries++
		cycle, err := s.solve(guess, loops)
		if err != nil && gap < 1e-6 {
			s.err = s.failure // the second such failure ends the search
			s.failure = fmt.Errorf("the run repeats itself about every %.5g, but %w; simulate it instead", guess.period, err)
			return nil
		}
		if err == nil && (!cycle.repels() || gap < 1e-6 && !s.dropped && cycle.isCaught(s.run.to())) {
			return cycle
		}
	}
	return nil
}

// lap is the run between two marks, as a guess at a cycle.
func (s *search) lap(blank *curve, from, to float64, loops int) *curve {
	c := *blank
	if c.period, c.forced = to-from, s.forcing > 0; c.forced {
		c.period = float64(loops) * s.forcing
	}
	mesh := s.run.steps(from, to)
	for j, t := range mesh {
		mesh[j] = (t - from) / (to - from)
	}
	c.pulsesAt = pulsesOn(s.m, mesh, from, c.period)
	return c.fitted(divided(mesh, func(j int) float64 { return 12 * (mesh[j+1] - mesh[j]) }), s.sampler(c.codings, from, c.period))
}

// solve finds the cycle near a guess, and undoes going round it several times: a run that nears a
// cycle from alternate sides repeats best after two turns.
func (s *search) solve(guess *curve, loops int) (*Cycle, error) {
	c, _, ok := guess.correct(s.ctx)
	if !ok || c.distance(guess.sample) > 0.2*c.swing() {
		return nil, errors.New("no single orbit could be solved for there, as when a total is conserved or cycles lie side by side")
	}
	for turns := loops; turns > 1; turns-- {
		share := 1 / float64(turns)
		if loops%turns == 0 && c.distance(func(s, within float64, y []float64) { c.sample(s+share, within+share, y) }) < 1e-4*c.swing() {
			c = c.firstPart(share)
			break
		}
	}
	return c.resolve(s.ctx, s.absent)
}
