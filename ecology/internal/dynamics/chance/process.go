// Package chance holds what the ways of running a model with chance have in common.
//
// A replicate draws only from the streams below its own seed, so it is the same whether it is run alone or
// in an ensemble, on any core, and whichever times are asked of it.
package chance

import (
	"context"

	"lotka/ecology/internal/arithmetic/random"
)

// Settings say how to run.
type Settings struct {
	From, To       float64
	RelTol, AbsTol float64     // for a flow between events
	Step           float64     // for noise; 0 to have it chosen
	Seed           random.Seed // replicate r draws from Seed.Child(r)
}

// A Process is a model with chance, ready to run. It is safe for concurrent use.
// Its errors are the context's, or a mistake in the model that a run has met, such as a negative rate.
type Process interface {
	// Method names the way of running, and gives its step if it has one.
	Method() (name string, step float64)
	// Path runs one replicate, and adds it to the path, which may be full before the end. Progress may be nil.
	Path(ctx context.Context, replicate int, path *Path, progress func(done float64)) (Ending, error)
	// Sample runs the replicates from first on, one for each of into, and keeps only their states at the times.
	// These rise, and the last is the end of the run. It may give up with an *Overrun.
	Sample(ctx context.Context, first int, times []float64, into []Sample) error
}

// An Ending says how a replicate ended.
type Ending struct {
	Stop     float64
	Reason   string // why it stopped early; empty if it did not
	Overran  bool   // whether that was the limit on events
	Steps    int    // events, steps or generations
	Warnings []string
}

// A Sample is a replicate at some times.
type Sample struct {
	Ending
	// Values is made by the caller. It holds the visible states at each time in turn, and NaN after an early stop.
	Values []float64
}
