// Package ito runs flows with noise, in Itô's sense, by fixed steps along a Brownian path that does not depend on the step.
//
// A step is one compiled program (scheme.go), which a batch runs on many replicates at once. It also gives a margin,
// which is negative wherever more must be done: near an edge at which the noise vanishes (edges.go), at a change of
// sign, an overflow or an instability. A replicate takes such a step by itself, as it does one that a pulse, an event or
// a switch in time cuts short (replicate.go). Both ways give the same bits.
package ito

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A plan is all that does not depend on the step.
type plan struct {
	*scheme
	start        []float64
	least        []float64    // that each state may be without a warning
	undefined    *model.Noise // a term that is not a number at the start
	breaks       []float64    // the times at which the equations jump
	pulses       *chance.PulseCode
	past         *chance.PastCode
	transitions  *transitionCode
	isAutonomous bool // nothing but the states can change anything
	leeway       *program.Program
	laneCode     *program.LaneCode
	batches      sync.Pool
}

type process struct {
	*plan
	chance.Settings
	grid     grid
	warnings []string // about the step
	isPilot  bool
}

// New prepares a model with noise, and chooses its step unless the settings have one.
func New(ctx context.Context, m *model.Model, s chance.Settings) (chance.Process, error) {
	start, err := simulate.NewPlan(m.System).FullStart(m, s.From)
	if err != nil {
		return nil, err
	}
	if s.Step > 0 && (s.To-s.From)/s.Step > simulate.MaxSteps {
		return nil, fmt.Errorf("a step of %g would pass the limit on steps, %d", s.Step, simulate.MaxSteps)
	}
	p := &plan{scheme: newScheme(m, start, s), start: start, pulses: chance.CompilePulses(m), past: chance.CompilePast(m), transitions: compileTransitions(m)}
	p.breaks, p.laneCode = findBreaks(m, s.From, s.To), p.step.ForLanes()
	p.undefined, p.leeway = p.findUndefined(s.From), p.compileLeeway()
	p.isAutonomous = p.pulses == nil && p.past == nil && p.transitions == nil && !slices.Contains(sym.Vars(ratesOf(m)...), m.Time)
	p.least = leastOf(m)
	var warnings []string
	if s.Step == 0 {
		if s.Step, warnings, err = p.chooseStep(ctx, s); err != nil {
			return nil, err
		}
	}
	return &process{plan: p, Settings: s, grid: newGrid(s), warnings: slices.Concat(warnings, p.delayWarnings(s.Step))}, nil
}

func leastOf(m *model.Model) []float64 {
	least := slices.Repeat([]float64{-never}, len(m.Vars))
	for i, state := range m.States {
		if !state.Signed && (len(m.Lags) == 0 || !m.IsTally(i)) {
			least[i] = 0
		}
	}
	return least
}

func (p *plan) findUndefined(from float64) *model.Noise {
	present := slices.Concat([]float64{from}, p.start, make([]float64, len(p.Lags)))
	p.past.Start(from, p.start).Read(from, present[p.lagged:])
	for k, scale := range program.Bind(scalesOf(p.Chance.Noise), p.present, p.Values).Floats(nil).At(present) {
		if term := &p.Chance.Noise[k]; math.IsNaN(scale) && !p.isLogged[term.State] {
			return term
		}
	}
	return nil
}

func (p *process) Method() (string, float64) {
	if p.isOrderOne {
		return "Milstein–Heun (strong order 1)", p.Step
	}
	return "Maruyama–Heun (strong order 1/2)", p.Step
}

func (p *process) Path(ctx context.Context, replicate int, path *chance.Path, progress func(done float64)) (chance.Ending, error) {
	b := p.batch(replicate, 1)
	defer p.batches.Put(b)
	b.replicates[0].path = path
	err := b.run(ctx, nil, progress)
	return b.replicates[0].Ending, err
}

func (p *process) Sample(ctx context.Context, first int, times []float64, into []chance.Sample) error {
	for part := range slices.Chunk(into, lanes.Width) {
		if err := p.sampleBatch(ctx, first, times, part); err != nil {
			return err
		}
		if k := slices.IndexFunc(part, func(s chance.Sample) bool { return s.Overran }); k >= 0 {
			return &chance.Overrun{Replicate: first + k, Reason: part[k].Reason}
		}
		first += len(part)
	}
	return nil
}

func (p *process) sampleBatch(ctx context.Context, first int, times []float64, into []chance.Sample) error {
	b := p.batch(first, len(into))
	defer p.batches.Put(b)
	for k, r := range b.replicates {
		r.sampler.begin(times, into[k].Values)
	}
	err := b.run(ctx, times, nil)
	for k, r := range b.replicates {
		r.sampler.finish()
		into[k].Ending = r.Ending
	}
	return err
}
