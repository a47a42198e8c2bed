package ecology

import (
	"gonum.org/v1/gonum/stat"
)

// An Extent is the range of one state over a run, and its average.
type Extent struct{ Min, Max, Mean float64 }

// Extent gives the extremes of state i wherever they fall between the listed times. The mean is over
// time, or over those times if Every chose them.
func (r *Run) Extent(i int) Extent {
	low, high, mean := r.summary().close(i, r.last[i])
	if r.every > 0 || r.From >= r.Stop {
		mean = stat.Mean(r.Series(i), nil)
	}
	return Extent{low, high, mean}
}

func (r *Run) summarise() *summary {
	s := newSummary(len(r.Model.core.States), r.From, r.Model.Discrete())
	r.solution.summarise(r, s)
	return s
}
