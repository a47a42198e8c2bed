package ecology

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
)

// A summary gathers each state's extremes and time average from some time on, as a run goes by.
type summary struct {
	after     float64
	discrete  bool
	low, high []float64
	peakAt    []float64
	total     []float64
	elapsed   float64
}

func newSummary(states int, after float64, discrete bool) *summary {
	if discrete {
		after = math.Ceil(after)
	}
	return &summary{
		after: after, discrete: discrete, total: make([]float64, states), peakAt: make([]float64, states),
		low: slices.Repeat([]float64{math.Inf(1)}, states), high: slices.Repeat([]float64{math.Inf(-1)}, states),
	}
}

func (s *summary) see(i int, t, x float64) {
	if x > s.high[i] {
		s.peakAt[i] = t
	}
	s.low[i], s.high[i] = min(s.low[i], x), max(s.high[i], x)
}

func (s *summary) add(segment *simulate.Segment) error {
	if segment.To <= s.after {
		return nil
	}
	from, parts := max(segment.From, s.after), segment.Parts()
	s.elapsed += segment.To - from
	for i := range s.total {
		first := segment.At(i, from)
		if s.see(i, from, first); s.discrete {
			s.total[i] += first
			continue
		}
		s.see(i, segment.To, segment.At(i, segment.To))
		segment.Turns(i, from, func(t float64, _ bool) { s.see(i, t, segment.At(i, t)) })
		s.total[i] += segment.Integral(i, from, parts)
	}
	return nil
}

// close takes state i's final value, which for a map is one more generation.
func (s *summary) close(i int, final float64) (low, high, mean float64) {
	if low, high = min(s.low[i], final), max(s.high[i], final); s.discrete {
		return low, high, (s.total[i] + final) / (s.elapsed + 1)
	}
	return low, high, s.total[i] / s.elapsed
}
