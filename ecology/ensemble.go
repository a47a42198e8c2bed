package ecology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"lotka/ecology/internal/dynamics/ensemble"
	"lotka/internal/slice"
)

// Limits on an ensemble: its replicates times its states, and its times times its states.
const (
	MaxFinals    = 20_000_000
	MaxSummaries = 250_000
)

// An Ensemble summarises replicates of a model with chance. From the time at which one of them stopped early, every summary is NaN.
type Ensemble struct {
	Model      *Model
	Replicates int
	Method     string
	Step       float64 // of noise
	T          []float64
	Finals     [][]float64 // by state, then replicate; NaN for one that stopped early
	Stopped    int         // how many did
	Warnings   []string

	summaries [][]ensemble.Summary
	sorted    []func() []float64 // the finals
}

// RunEnsemble runs a model with chance n times, on all cores, and keeps no trajectories.
// If options.Every is 0, there are a hundred times or more. A mistake that a run meets is a [*RunError].
// It fails as soon as a replicate reaches the limit on events.
func RunEnsemble(ctx context.Context, m *Model, n int, options ChanceOptions) (*Ensemble, error) {
	states := len(m.core.States)
	if n < 2 || n > MaxFinals/states {
		return nil, fmt.Errorf("an ensemble of %s needs from 2 to %d replicates, since the limit on replicates times states is %d", m.Name(), MaxFinals/states, MaxFinals)
	}
	process, settings, err := options.process(ctx, m)
	if err != nil {
		return nil, err
	}
	e := &Ensemble{Model: m, Replicates: n, Warnings: m.startWarnings(settings.From)}
	e.Method, e.Step = process.Method()
	e.T = evenTimes(settings.From, settings.From, settings.To, cmp.Or(options.Every, e.spacing(settings.To-settings.From)))
	if len(e.T)*states > MaxSummaries {
		return nil, &Error{Message: fmt.Sprintf("%d times of %d states pass the limit on an ensemble's summaries, %d", len(e.T), states, MaxSummaries), Hint: "Give a larger every."}
	}
	result, err := ensemble.Run(ctx, process, n, states, e.T, progressOf(ctx))
	if err != nil {
		return nil, m.runError(err)
	}
	e.Finals, e.Stopped, e.summaries = result.Finals, result.Stopped.Count, result.Summaries
	e.sorted = slice.Map(e.Finals, func(finals []float64) func() []float64 {
		return sync.OnceValue(func() []float64 { return slices.Sorted(slices.Values(finals)) })
	})
	e.warnOf(result.Stopped, "stopped early, so the summaries are unknown from then on")
	e.warnOf(result.Warned, "gave a warning")
	return e, nil
}

func (e *Ensemble) spacing(span float64) float64 {
	spacing := roundDown(span / max(1, min(100, 0.4*MaxSummaries/float64(len(e.Model.core.States))-1)))
	if e.Model.Discrete() {
		return max(1, spacing)
	}
	return max(spacing, e.Step)
}

func (e *Ensemble) warnOf(t ensemble.Tally, what string) {
	if t.Count > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf("%d of the %d replicates %s; in replicate %d, %s", t.Count, e.Replicates, what, t.First+1, t.Message))
	}
}

func (e *Ensemble) series(i int, of func(*ensemble.Summary) float64) []float64 {
	return slice.Map(slice.Indices(len(e.T)), func(k int) float64 { return of(&e.summaries[i][k]) })
}

// Mean gives the mean of state i at each time.
func (e *Ensemble) Mean(i int) []float64 { return e.series(i, (*ensemble.Summary).Mean) }

// SD gives the standard deviation of state i at each time.
func (e *Ensemble) SD(i int) []float64 { return e.series(i, (*ensemble.Summary).SD) }

// Extinct gives the share of replicates in which state i is 0, at each time.
func (e *Ensemble) Extinct(i int) []float64 { return e.series(i, (*ensemble.Summary).Zero) }

// Quantile gives a quantile of state i at each time, for p from 0 to 1. It is exact at the end. Before that it is
// interpolated between the values of the first replicates, which are 1024 unless the times and states are very many.
func (e *Ensemble) Quantile(i int, p float64) []float64 {
	values := e.series(i, func(s *ensemble.Summary) float64 { return s.Quantile(p) })
	if e.Stopped == 0 {
		values[len(values)-1] = ensemble.Quantile(p, e.Replicates, func(rank int) float64 { return e.sorted[i]()[rank] })
	}
	return values
}

// ExtinctInterval is the 95% interval of Clopper and Pearson (Biometrika 26, 1934) for the chance that state i ends at 0.
// It allows for either outcome of the replicates that stopped early.
func (e *Ensemble) ExtinctInterval(i int) (low, high float64) {
	zeros := 0
	for _, x := range e.Finals[i] {
		if x == 0 {
			zeros++
		}
	}
	least := func(successes int) float64 {
		if successes == 0 {
			return 0
		}
		return mathext.InvRegIncBeta(float64(successes), float64(e.Replicates-successes+1), 0.025)
	}
	return least(zeros), 1 - least(e.Replicates-zeros-e.Stopped)
}

// IsHeavyTailed reports whether one replicate gives over a quarter of the variance of state i at the end, where in
// so many none should. The standard error of the mean is then itself in doubt.
func (e *Ensemble) IsHeavyTailed(i int) bool {
	end := &e.summaries[i][len(e.T)-1]
	farthest := max(slices.Max(e.Finals[i])-end.Mean(), end.Mean()-slices.Min(e.Finals[i]))
	return e.Replicates >= 100 && farthest > end.SD()*math.Sqrt(float64(e.Replicates-1))/2
}
