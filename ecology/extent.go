package ecology

import (
	"math"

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
	for _, segment := range r.segments() {
		_ = s.add(segment) // it never fails
	}
	return s
}

// showsPeaks reports whether samples so far apart come within a hundredth of each state's range of its peak.
func (r *Run) showsPeaks(s *summary, spacing float64) bool {
	for i, t := range s.peakAt {
		before := r.origin + spacing*math.Floor((t-r.origin)/spacing)
		if s.high[i]-max(r.value(i, before), r.value(i, before+spacing)) > (s.high[i]-s.low[i])/100 {
			return false
		}
	}
	return true
}
