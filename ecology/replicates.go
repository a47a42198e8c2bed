package ecology

import (
	"context"
	"errors"
	"fmt"
	"math"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/generations"
	"lotka/ecology/internal/dynamics/gillespie"
	"lotka/ecology/internal/dynamics/ito"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/parallel"
)

// ChanceOptions say how to run a model with events, noise or draws. The Method must be left empty.
type ChanceOptions struct {
	SimulateOptions
	// Seed decides all the replicates. Each is the same whatever their number, in [Replicates] and in [RunEnsemble].
	Seed uint64
	// Step is that of a model with noise, and is chosen if 0. Halving it refines the same path.
	Step float64
}

// A RunError is a mistake in a line of a model that only a run can show, such as a negative rate.
type RunError struct {
	Message string
	Model   string // its name
	Line    int    // counted from the line that opens the model, which is 1
	Text    string // of that line
}

func (e *RunError) Error() string {
	return fmt.Sprintf("%s, in line %d of the model %s: %s", e.Message, e.Line, e.Model, e.Text)
}

func (m *Model) runError(err error) error {
	if mistake, ok := errors.AsType[*chance.Mistake](err); ok {
		return &RunError{mistake.Message, m.Name(), mistake.Line.Number, mistake.Line.Text}
	}
	if _, ok := errors.AsType[*chance.Overrun](err); ok {
		return &Error{Message: err.Error(), Hint: "End sooner, with to. For the risk of extinction, let a population rest once it is safe, with rates such as if(N < 1000, b*N, 0)."}
	}
	return unplaced(err)
}

func (o ChanceOptions) process(ctx context.Context, m *Model) (p chance.Process, s chance.Settings, err error) {
	common, err := o.settings(m)
	s = chance.Settings{From: common.From, To: common.To, RelTol: common.RelTol, AbsTol: common.AbsTol, Step: o.Step, Seed: random.Seed(o.Seed)}
	switch c := m.core.Chance; {
	case err != nil:
	case c == nil:
		err = &Error{Message: "the model " + m.Name() + " has no chance in it, so all its runs are the same", Hint: "Chance comes from an event line, a term with dW, or a draw such as poisson(…) in a map."}
	case common.Method != ode.Auto:
		err = &Error{Message: fmt.Sprintf("the method %q is for models without chance", o.Method), Hint: "To solve the mean rates, simulate mean(" + m.Name() + ")."}
	case !(o.Step >= 0) || math.IsInf(o.Step, 0):
		err = fmt.Errorf("step must be positive, not %g", o.Step)
	case len(c.Noise) > 0:
		p, err = ito.New(ctx, m.core, s)
	case o.Step > 0:
		err = &Error{Message: "step is for equations with dW, and the model " + m.Name() + " has none", Hint: "To space the times that are listed, use every."}
	case m.Discrete():
		p, err = generations.New(ctx, m.core, s)
	default:
		p, err = gillespie.New(ctx, m.core, s)
	}
	return p, s, m.runError(err)
}

// Replicates runs a model with chance n times, on all cores. A mistake that a run meets is a [*RunError].
func Replicates(ctx context.Context, m *Model, n int, options ChanceOptions) ([]*Run, error) {
	return replicatesWithin(ctx, m, n, options, maxFamilyBytes)
}

// ReplicateAll runs every member of a grid n times. Each member has streams of its own.
func ReplicateAll(ctx context.Context, g *Grid, n int, options ChanceOptions) ([][]*Run, error) {
	runs, quiet := make([][]*Run, g.Len()), WithProgress(ctx, nil)
	return runs, parallel.Each(ctx, g.Len(), progressOf(ctx), func(i int) error {
		m, err := g.Member(i)
		if own := options; err == nil {
			own.Seed = uint64(random.Seed(options.Seed).Child(i))
			runs[i], err = replicatesWithin(quiet, m, n, own, maxFamilyBytes/g.Len())
		}
		return err
	})
}

func replicatesWithin(ctx context.Context, m *Model, n int, options ChanceOptions, bytes int) ([]*Run, error) {
	if n < 1 {
		return nil, fmt.Errorf("there must be one replicate or more, not %d", n)
	}
	process, settings, err := options.process(ctx, m)
	if err != nil {
		return nil, err
	}
	ofAll, ofOne := progressOf(ctx), (func(float64))(nil)
	if n == 1 {
		ofAll, ofOne = nil, ofAll
	}
	runs, warnings := make([]*Run, n), m.startWarnings(settings.From)
	err = parallel.Each(ctx, n, ofAll, func(k int) error {
		path := chance.NewPath(len(m.core.Vars)+len(m.core.Chance.Draws), min(m.runBytes(), bytes/n))
		end, err := process.Path(ctx, k, path, ofOne)
		if err != nil {
			return m.runError(err)
		}
		_, last := path.Row(path.Len() - 1)
		run := &Run{
			Model: m, From: settings.From, Stop: end.Stop, Reason: end.Reason, Steps: end.Steps, Warnings: append(end.Warnings, warnings...),
			solution: samplePath{path}, last: last, origin: settings.From, every: options.Every,
		}
		run.Method, run.Step = process.Method()
		runs[k] = run.listed()
		return nil
	})
	return runs, err
}
