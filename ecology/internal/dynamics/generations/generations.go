// Package generations runs a map with chance. It is the iteration of package simulate, with draws made anew
// in each generation.
package generations

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

type process struct {
	chance.Settings
	model      *model.Model
	plan       *simulate.Plan
	draws      *chance.DrawCode
	absorption func() *absorptionCode
	parameters []float64
	start      []float64
}

// New prepares a map that has draws.
func New(_ context.Context, m *model.Model, s chance.Settings) (chance.Process, error) {
	plan := simulate.NewDrawingPlan(m.System)
	start, err := plan.FullStart(m, s.From)
	if err != nil {
		return nil, err
	}
	return &process{
		Settings: s, model: m, plan: plan, start: start, parameters: plan.Parameters(m),
		draws:      chance.CompileDraws(m.Chance.Draws, plan.Inputs(), m.Chance.Parameters),
		absorption: sync.OnceValue(func() *absorptionCode { return compileAbsorption(m.System, plan.Inputs()) }),
	}, nil
}

func (*process) Method() (string, float64) { return "iteration", 0 }

// Path goes on even once the states are absorbed, since a named part may still vary.
func (p *process) Path(ctx context.Context, replicate int, path *chance.Path, progress func(float64)) (chance.Ending, error) {
	path.Held = true
	row := make([]float64, len(p.start)+len(p.model.Chance.Draws))
	return p.run(ctx, replicate, p.draws.Draws(p.parameters), progress, func(inputs []float64) bool {
		copy(row, inputs[1:])
		read(row[:len(p.start)], inputs)
		return path.Add(inputs[0], row)
	})
}

func (p *process) Sample(ctx context.Context, first int, times []float64, into []chance.Sample) error {
	draws, watch, width := p.draws.Draws(p.parameters), p.absorption().watch(p.parameters), len(p.model.States)
	for k := range into {
		values, done, absorbed := into[k].Values, 0, false
		watch.reset()
		ending, err := p.run(ctx, first+k, draws, nil, func(inputs []float64) bool {
			absorbed = watch.isAbsorbed(inputs)
			for ; done < len(times) && (absorbed || times[done] < inputs[0]+1); done++ {
				read(values[done*width:(done+1)*width], inputs)
			}
			return !absorbed
		})
		if err != nil {
			return err
		}
		if ending.Reason != "" {
			kept, _ := slices.BinarySearch(times, math.Nextafter(ending.Stop, math.Inf(1)))
			for i := kept * width; i < len(times)*width; i++ {
				values[i] = math.NaN()
			}
		} else if absorbed {
			left := math.Ceil(p.To - ending.Stop)
			ending.Stop, ending.Steps = ending.Stop+left, ending.Steps+int(left)
		}
		into[k].Ending = ending
	}
	return nil
}

// read copies the first states, in which a population that is too rare to show reads as 0.
func read(states, inputs []float64) {
	for i := range states {
		if states[i] = inputs[1+i]; math.Abs(states[i]) == math.SmallestNonzeroFloat64 {
			states[i] = 0
		}
	}
}

// run visits the inputs of each generation, with the draws made from it, until visit gives false.
func (p *process) run(ctx context.Context, replicate int, draws *chance.Draws, progress func(float64), visit func(inputs []float64) bool) (chance.Ending, error) {
	stream := p.Seed.Child(replicate).Stream()
	var last []float64
	result, err := p.plan.RunFrom(ctx, p.model, p.start, simulate.Settings{From: p.From, To: p.To, Progress: progress, Draw: func(inputs []float64) bool {
		draws.Make(stream, inputs)
		last = inputs
		return visit(inputs)
	}})
	ending := chance.Ending{Stop: result.Stop, Reason: result.Reason, Steps: result.Steps, Warnings: result.Warnings}
	if err != nil || result.Undefined.IsNone() {
		return ending, err
	}
	line, err := draws.Blame(result.Undefined, last)
	fault, isDraw := errors.AsType[*random.ArgumentError](err)
	when := simulate.When(p.model.System, result.Stop)
	switch {
	case isDraw && math.IsInf(fault.Value, 1) && hasOverflowed(result.State):
		ending.Reason = fmt.Sprintf("the %s of %s grows without bound after %s", fault.Argument, fault.Law, when)
	case isDraw:
		return ending, &chance.Mistake{Line: line, Message: fmt.Sprintf("%v at %s, where %s", fault, when, simulate.Describe(p.model.System, result.State))}
	}
	return ending, nil
}

// hasOverflowed tells, from the state, an argument that has overflowed from one that may have divided by 0.
func hasOverflowed(state []float64) bool {
	return !slices.Contains(state, 0) || slices.Max(state) > 1e30
}
