package ecology

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/parallel"
)

// Limits on the memory that trajectories may take. The runs of a family have equal shares.
const (
	maxRunBytes    = 512 << 20
	maxStateBytes  = 256 << 10 // for each state of a model, if that comes to more
	maxFamilyBytes = 2000 << 20
)

func (m *Model) runBytes() int { return max(maxRunBytes, maxStateBytes*len(m.core.Vars)) }

// SimulateOptions say how to run a model. The zero value runs from 0 to 100.
type SimulateOptions struct {
	From, To float64
	// Every is the spacing of a run's T and Series. If 0, it is chosen to resolve the solution.
	Every float64
	// RelTol and AbsTol bound the error of each step, by default to 1e-8 and 1e-12.
	// A population whose equation has itself as a factor is held to RelTol alone.
	RelTol, AbsTol float64
	// Method is "auto", the default; "dop853", which is explicit; or "radau5", for stiff problems.
	Method string
}

var methods = map[string]ode.Method{"": ode.Auto, "auto": ode.Auto, "dop853": ode.Explicit, "radau5": ode.Implicit}

func (o SimulateOptions) settings(m *Model) (s simulate.Settings, err error) {
	if err := m.CheckValues(); err != nil {
		return s, err
	}
	method, known := methods[o.Method]
	s = simulate.Settings{From: o.From, To: o.To, RelTol: cmp.Or(o.RelTol, 1e-8), AbsTol: cmp.Or(o.AbsTol, 1e-12), Method: method}
	if o.From == 0 && o.To == 0 {
		s.To = 100
	}
	isWhole := func(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < 1<<52 }
	switch span := s.To - s.From; {
	case !known:
		err = &Error{Message: fmt.Sprintf("there is no method called %q", o.Method), Hint: `The methods are "auto", "dop853" (explicit) and "radau5" (stiff).`}
	case !(span > 0) || span > math.MaxFloat64:
		err = fmt.Errorf("a run must end after it starts, but from is %g and to is %g", s.From, s.To)
	case !(s.RelTol >= 1e-14 && s.RelTol <= 0.1):
		err = fmt.Errorf("rtol must lie between 1e-14 and 0.1, not %g", s.RelTol)
	case !(s.AbsTol > 0):
		err = fmt.Errorf("atol must be positive, not %g", s.AbsTol)
	case !(o.Every >= 0):
		err = fmt.Errorf("every must be positive, not %g", o.Every)
	case o.Every > 0 && span/o.Every > MaxSamples:
		err = fmt.Errorf("every=%g asks for %.3g times, and the limit on list length is %d", o.Every, span/o.Every, MaxSamples)
	case m.Discrete() && method != ode.Auto:
		err = fmt.Errorf("a map is iterated, so it has no use for the method %q", o.Method)
	case m.Discrete() && !(isWhole(s.From) && isWhole(s.To) && isWhole(o.Every)):
		err = fmt.Errorf("a map moves in whole steps, so from, to and every must be whole numbers")
	}
	return s, err
}

// Simulate runs a model. A run that cannot go on is no error: it has a Reason, and what was computed.
// It takes a model with chance by its mean rates: see [Replicates].
func Simulate(ctx context.Context, m *Model, options SimulateOptions) (*Run, error) {
	return simulateWithin(ctx, m, options, m.runBytes())
}

func simulateWithin(ctx context.Context, m *Model, options SimulateOptions, bytes int) (*Run, error) {
	settings, err := options.settings(m)
	if err != nil {
		return nil, err
	}
	kept, size := &simulate.Trajectory{}, 0
	settings.Progress = progressOf(ctx)
	settings.Observe = func(s *simulate.Segment) error {
		kept.Add(s)
		if size += kept.Segments[len(kept.Segments)-1].Size(); size > bytes {
			return fmt.Errorf("it reached the limit on a run's size, %.4g MiB (sweep keeps only the final values),", float64(bytes)/(1<<20))
		}
		return nil
	}
	result, err := m.plan().Run(ctx, m.core, settings)
	if err != nil {
		return nil, unplaced(err)
	}
	run := &Run{
		Model: m, From: settings.From, Stop: result.Stop, Reason: result.Reason, Steps: result.Steps, Method: result.Method,
		Warnings: append(m.startWarnings(settings.From), result.Warnings...),
		solution: trajectory{kept}, last: result.State, origin: settings.From, every: options.Every,
	}
	return run.listed(), nil
}

// SimulateAll runs every member of a grid, on all cores.
func SimulateAll(ctx context.Context, g *Grid, options SimulateOptions) ([]*Run, error) {
	runs, quiet := make([]*Run, g.Len()), WithProgress(ctx, nil)
	return runs, parallel.Each(ctx, g.Len(), progressOf(ctx), func(i int) error {
		m, err := g.Member(i)
		if err == nil {
			runs[i], err = simulateWithin(quiet, m, options, min(m.runBytes(), maxFamilyBytes/g.Len()))
		}
		return err
	})
}
