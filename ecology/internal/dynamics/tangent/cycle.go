package tangent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/proof/stability"
)

// A Cycle is a periodic orbit.
type Cycle struct {
	Period      float64
	Start       []float64 // a point of it, hidden states included
	Multipliers []complex128
	Min, Max    []float64
	Forcing     float64      // the period of the forcing, or 0
	Grazed      string       // a test whose threshold it grazes or meets with another event, so that the multipliers mean nothing
	within      []complex128 // the multipliers if the absent populations stay so
}

// Limits on the search.
const (
	mostLoops = 64 // peaks, or generations, in one period
	mostSteps = 300_000
)

// A crossing is the state at a peak of the state that is watched, at one generation of a map, or after a period of the forcing.
type crossing struct {
	t float64
	x []float64
}

type cycleSearch struct {
	ctx     context.Context
	plan    *simulate.Plan
	m       *model.Model
	forcing number.Real // its period, or 0
	peaks   []float64   // each state's greatest size so far
	// stiffPeriod is that of a repetition which took too many steps to shoot for.
	stiffPeriod float64
}

// FindCycle runs the model for ever longer stretches until it nearly repeats itself, and then shoots for the orbit.
func FindCycle(ctx context.Context, plan *simulate.Plan, m *model.Model, progress func(float64)) (*Cycle, error) {
	x, err := plan.FullStart(m, 0)
	if err != nil {
		return nil, err
	}
	s := &cycleSearch{ctx: ctx, plan: plan, m: m, peaks: make([]float64, len(x))}
	if s.forcing, err = forcing.Period(m); err != nil {
		return nil, err
	}
	first := s.firstSpan(x)
	start, t, span := departure{x: x}, 0.0, first
	var run *stretch
	for steps := 0; steps < mostSteps && span < 1e100; span *= 2 {
		run, err = start.watch(ctx, plan, m, t, s.inPhase(t+span), true)
		if err != nil {
			return nil, fmt.Errorf("the start leads to no cycle: %w", err)
		}
		run.dropDying(s.peaks)
		switch rest := run.final[:len(m.States)]; {
		case !run.isAtRest():
			if cycle := s.recognise(run); cycle != nil {
				cycle.Forcing = s.forcing.Float64()
				s.resolveSmall(cycle)
				return cycle, cmp.Or(s.findGrazing(cycle), s.startAfterPulse(cycle))
			}
		case !s.repels(run):
			return nil, fmt.Errorf("the start leads to no cycle: the run settles at the equilibrium %.6g%s", rest, s.restNote(run))
		case slices.Equal(run.reached, run.final) && (start.onward(run).t == run.end || span > 1e6*first || steps > mostSteps/10):
			return nil, fmt.Errorf("no cycle was found: the run is on the unstable equilibrium %.6g, or too close to be followed away from it%s", rest, s.restNote(run))
		}
		if s.stiffPeriod > 0 {
			return nil, fmt.Errorf("the run repeats itself about every %.5g, but is too stiff for its multipliers to be found; simulate it instead", s.stiffPeriod)
		}
		// What seems to be dying may yet recover, so the run goes on with it.
		start, t, steps = start.onward(run), run.end, steps+run.steps
		progress(float64(steps) / mostSteps)
	}
	if s.isForced() {
		return nil, s.explainForced(run)
	}
	why := "chaotic, quasi-periodic or very slow to settle; exponents(m) tells these apart"
	if m.IsPlanarFlow() && len(m.Events) == 0 {
		why = "very slow to settle, or nearing a loop of equilibria"
	}
	return nil, errors.Join(ctx.Err(), fmt.Errorf("the start leads to no cycle that could be found: by %s = %.3g the run has not repeated itself, so it may be %s",
		m.Symbols[m.Time].Text, t, why))
}

// firstSpan is some tens of the fastest time scale at the start.
func (s *cycleSearch) firstSpan(x []float64) float64 {
	if s.isForced() {
		return 8 * s.forcing.Float64()
	}
	if s.m.Discrete {
		return 8 * mostLoops
	}
	fastest := 0.0
	for _, z := range s.eigenvalues(x) {
		fastest = max(fastest, cmplx.Abs(z))
	}
	system := s.systemAt(x)
	rates := system.encode(x)
	system.Rates(0, slices.Clone(rates), rates)
	for i, logged := range system.logged { // the Jacobian in logarithms knows nothing of growth while rare
		if logged {
			fastest = max(fastest, math.Abs(rates[i]))
		}
	}
	if !(fastest > 0) {
		return 1
	}
	return 100 / fastest
}

// systemAt has its switches set for a state.
func (s *cycleSearch) systemAt(x []float64) *system {
	system := newSystem(s.m, x, make([]float64, len(x)))
	copy(system.settings(), newFunction(s.m, system.held).at(0, x))
	return system
}

func (s *cycleSearch) eigenvalues(x []float64) []complex128 {
	system := s.systemAt(x)
	y := system.encode(x)
	dy := slices.Clone(y)
	system.Rates(0, y, dy)
	return stability.Eigenvalues(len(x), dy[len(x):])
}

// repels reports whether a state of rest is plainly unstable.
func (s *cycleSearch) repels(run *stretch) bool {
	if s.isForced() {
		return s.restMultiplier(run) > 1+1e-5
	}
	growth, fastest := 0.0, 0.0
	for _, z := range s.eigenvalues(run.final) {
		growth, fastest = max(growth, real(z)), max(fastest, cmplx.Abs(z))
	}
	if s.m.Discrete {
		return fastest > 1+1e-5
	}
	return growth > 1e-5*fastest
}

func (s *stretch) isAtRest() bool {
	for i, size := range s.sizes() {
		if s.high[i]-s.low[i] > 1e-7*size {
			return false
		}
	}
	return true
}

// liveliest lists the few states that vary most.
func (s *stretch) liveliest() []int {
	const most = 3
	sizes := s.sizes()
	swing := func(i int) float64 { return (s.high[i] - s.low[i]) / max(sizes[i], 1e-300) }
	order := make([]int, len(sizes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(swing(j), swing(i)) })
	return order[:min(len(order), most)]
}

// crossings lists the last peaks of one state.
func (s *stretch) crossings(watched int, discrete bool) (crossings []crossing) {
	for k := len(s.Segments) - 1; k >= 0 && len(crossings) <= 2*mostLoops; k-- {
		segment := s.Segments[k]
		add := func(t float64, isMaximum bool) {
			if isMaximum {
				crossings = append(crossings, crossing{t, s.stateAt(segment, t)})
			}
		}
		if discrete {
			add(segment.From, true)
		} else {
			segment.Turns(watched, segment.From, add)
		}
	}
	return crossings
}

// distance is in units of each state's swing.
func (s *stretch) distance(x, y []float64) (d float64) {
	for i, size := range s.sizes() {
		d = max(d, math.Abs(x[i]-y[i])/max(s.high[i]-s.low[i], 1e-6*size, 1e-300))
	}
	return d
}

// recognise watches one state after another, since rounding puts false peaks on a plateau.
func (s *cycleSearch) recognise(run *stretch) *Cycle {
	if s.isForced() {
		return s.recogniseForced(run)
	}
	for _, watched := range run.liveliest() {
		crossings := run.crossings(watched, s.m.Discrete)
		if isHybrid(s.m) && !s.m.Discrete {
			crossings = run.smoothCrossings(watched)
		}
		if cycle := s.fromCrossings(run, crossings); cycle != nil || s.m.Discrete {
			return cycle
		}
	}
	return nil
}

// fromCrossings shoots from each near repetition, the shortest first, and takes an orbit that the run
// is closing in on: a chaotic run also passes near cycles, but those repel it.
func (s *cycleSearch) fromCrossings(run *stretch, crossings []crossing) *Cycle {
	tries := 0
	for loops := 1; loops <= mostLoops && 2*loops < len(crossings) && tries < 4 && s.stiffPeriod == 0; loops++ {
		last, before, earlier := crossings[0], crossings[loops], crossings[2*loops]
		gap := run.distance(last.x, before.x)
		if gap > 1e-3 || gap > 1.001*run.distance(before.x, earlier.x)+1e-7 {
			continue
		}
		tries++
		cycle := s.shortest(s.shoot(last.x, s.inPhase(last.t-before.t), run), loops, run)
		if cycle != nil && s.isNonTrivial(cycle) && (cycle.isNear(last.x, run) || s.isForced() && run.distance(cycle.Start, last.x) < 0.01) && (gap < 1e-9 || s.attracts(cycle)) {
			return cycle
		}
	}
	return nil
}

// attracts reports whether a run could be closing in on the cycle.
func (s *cycleSearch) attracts(c *Cycle) bool {
	if s.isForced() || isHybrid(s.m) { // such runs seldom repeat to the last digit
		return cmplx.Abs(c.within[0]) < 1+1e-5
	}
	return cmplx.Abs(c.Multipliers[0]) < 1+1e-5
}

// isNear reports whether a crossing is near the cycle's start, beside the cycle's own swing. Shooting
// for an equilibrium that only just attracts can end on a tiny false cycle round it.
func (c *Cycle) isNear(x []float64, run *stretch) bool {
	own := &stretch{low: c.Min, high: c.Max}
	return run.distance(c.Start, x) < 0.3 && own.distance(c.Start, x) < 0.3
}

// shortest undoes going round several times. A run that nears a cycle from alternate sides repeats best after two turns.
func (s *cycleSearch) shortest(c *Cycle, loops int, run *stretch) *Cycle {
	for turns := loops; c != nil && turns > 1; turns-- {
		if loops%turns != 0 {
			continue
		}
		period := s.inPhase(c.Period / float64(turns))
		once, err := runFrom(s.ctx, s.plan, s.m, c.Start, 0, period)
		if err == nil && run.distance(once.final, c.Start) < 1e-5 {
			return s.shoot(c.Start, period, run)
		}
	}
	return c
}

// isNonTrivial rules out an equilibrium, which shooting can also reach. It fills in the cycle's extremes.
func (s *cycleSearch) isNonTrivial(c *Cycle) bool {
	start := departure{x: c.Start}
	if s.isForced() || isHybrid(s.m) {
		start.tolerance = 1e-11
	}
	run, err := start.watch(s.ctx, s.plan, s.m, 0, c.Period, false)
	if err != nil {
		return false
	}
	c.Min, c.Max = run.low, run.high
	varies := false
	for i, size := range run.sizes() {
		if s.isForced() && size < absTol*min(1, s.peaks[i]) { // Newton's method leaves a trace of what has died out
			c.Start[i], c.Min[i], c.Max[i] = 0, 0, 0
		}
		varies = varies || c.Max[i]-c.Min[i] > 1e-5*size
	}
	return varies
}
