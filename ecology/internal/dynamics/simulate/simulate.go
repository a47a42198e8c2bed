// Package simulate runs a model through time.
//
// A state whose equation has itself as a factor keeps its sign, and stays relatively accurate however
// small it gets; if it is 0 it is held there. It is integrated as its logarithm, except while a
// plain flow keeps to moderate sizes. Within a step every switch keeps its setting, so the
// right-hand side is smooth; steps end exactly at pulses, at switches, and at the discontinuities
// that delays pass on.
package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// Limits that end a run which would otherwise never finish.
const (
	MaxSteps  = 100_000_000
	MaxEvents = 1_000_000
	// Overflow is the size at which a state counts as having grown without bound.
	Overflow = 1e300
	// Underflow is the size below which a population reads as 0. Its logarithm is kept.
	Underflow = 1e-300
)

// Settings say how to run.
type Settings struct {
	From, To       float64
	RelTol, AbsTol float64
	Method         ode.Method
	// Observe, if set, is given each piece of the solution in order. The segment is reused afterwards.
	// An error from it ends the run, and becomes the reason.
	Observe  func(*Segment) error
	Progress func(done float64)
	// Draw is for a plan with draws. It is given the inputs of each generation, the last too, to write the draws into.
	// The run ends there unless it gives true.
	Draw func(inputs []float64) bool
	// Pulsed, if set, is told of each pulse, with the states just before it.
	Pulsed func(pulse int, t float64, states []float64)
	// Resumes says that the run goes on from one that started at 0, and keeps to that one's pulses.
	Resumes bool
}

// A Result says how a run ended.
type Result struct {
	Stop      float64
	State     []float64 // at Stop, hidden states included
	Reason    string    // why the run stopped early; empty if it did not
	Unbounded bool      // whether that is because a state grew without bound
	Undefined sym.Expr  // the next value in a map that was not a number, if that is why
	Steps     int
	Method    string
	Warnings  []string
}

// Run simulates a model of the plan's system. Its error is the context's, or says why the run cannot start.
func (p *Plan) Run(ctx context.Context, m *model.Model, settings Settings) (Result, error) {
	start, err := p.fullStart(ctx, m, settings.From)
	if errors.Is(err, errUnfading) {
		return Result{Stop: settings.From, State: start, Reason: err.Error(), Method: methodName([2]int{}, settings.Method)}, nil
	} else if err != nil {
		return Result{}, err
	}
	return p.RunFrom(ctx, m, start, settings)
}

// RunFrom is like Run, but starts from the given state, hidden ones included.
func (p *Plan) RunFrom(ctx context.Context, m *model.Model, start []float64, settings Settings) (Result, error) {
	r := p.newRun(ctx, m, start, settings)
	if m.Discrete {
		return newIteration(r).iterate()
	}
	return newFlow(r).integrate()
}

func (p *Plan) newRun(ctx context.Context, m *model.Model, start []float64, settings Settings) *run {
	r := &run{Plan: p, Settings: settings, ctx: ctx, model: m, parameters: p.parametersOf(m), t: settings.From, x: slices.Clone(start)}
	r.schedule, r.negative = NewSchedule(m, settings.From), make([]bool, len(m.States))
	if settings.Resumes {
		r.schedule = resumedSchedule(m, settings.From)
	}
	r.levels, r.clock = newLevels(r), program.NewClock(p.timed, m.Time, m.Values)
	return r
}

// run is what flows and maps share.
type run struct {
	*Plan
	Settings
	ctx        context.Context
	model      *model.Model
	parameters []float64
	schedule   *Schedule
	clock      *program.Clock
	t          float64
	x          []float64
	segment    Segment
	levels     *levels
	negative   []bool // the populations that have been warned about
	result     Result
}

// stop records why the run cannot go on, unless a reason is already known.
func (r *run) stop(format string, args ...any) {
	if r.result.Reason == "" {
		r.result.Reason = fmt.Sprintf(format, args...)
	}
}

// overflow stops the run because a state grows without bound.
func (r *run) overflow(format string, args ...any) {
	r.result.Unbounded = r.result.Unbounded || r.result.Reason == ""
	r.stop(format, args...)
}

func (r *run) running() bool { return r.t < r.To && r.result.Reason == "" }

func (r *run) name(i int) string { return r.system.Symbols[r.system.Vars[i]].Text }

func (r *run) when(t float64) string { return When(r.system, t) }

// When names a time, for a message.
func When(s *model.System, t float64) string {
	if s.Discrete {
		return fmt.Sprintf("%s = %.0f", s.Symbols[s.Time].Text, t)
	}
	return fmt.Sprintf("t = %.6g", t)
}

// tick counts a step, and looks for an interrupt.
func (r *run) tick() error {
	r.result.Steps++
	if r.result.Steps >= MaxSteps && r.t < r.To {
		r.stop("it reached the limit on steps, %d, at %s", MaxSteps, r.when(r.t))
	}
	if r.Progress != nil && (r.result.Steps%256 == 0 || len(r.x) >= 20) {
		r.Progress((r.t - r.From) / (r.To - r.From))
	}
	return r.ctx.Err()
}

func (r *run) observe() {
	if r.Observe == nil {
		return
	}
	if err := r.Observe(&r.segment); err != nil {
		r.stop("%v at %s", err, r.when(r.t))
	}
}

// watches reports whether state i is a population that has not yet been seen to be negative.
func (r *run) watches(i int) bool {
	return i < len(r.negative) && !r.negative[i] && !r.IsSigned(i)
}

func (r *run) warnNegative(i int, t float64) {
	r.negative[i] = true
	r.result.Warnings = append(r.result.Warnings, TurnsNegative(r.name(i), r.when(t)))
}

// TurnsNegative is the warning for a population that goes below 0.
func TurnsNegative(name, when string) string {
	return fmt.Sprintf("the population %s turns negative at %s; if it may be negative, add the line: signed %s", name, when, name)
}

func (r *run) finish() (Result, error) {
	r.result.Stop, r.result.State = r.t, r.x
	return r.result, nil
}
