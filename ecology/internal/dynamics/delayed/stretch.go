package delayed

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A stretch is part of a simulated run.
type stretch struct{ simulate.Trajectory }

func (r *stretch) from() float64 { return r.Segments[0].From }
func (r *stretch) to() float64   { return r.Segments[len(r.Segments)-1].To }

// between is the part that covers two times.
func (r *stretch) between(from, to float64) *stretch {
	return &stretch{simulate.Trajectory{Segments: r.Segments[r.Find(from) : r.Find(to)+1]}}
}

// span is the range of state i, as the ends of the steps show it.
func (r *stretch) span(i int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, s := range r.Segments {
		a, b := s.At(i, s.From), s.At(i, s.To)
		low, high = min(low, a, b), max(high, a, b)
	}
	return low, high
}

func (r *stretch) size(i int) float64 {
	low, high := r.span(i)
	return max(-low, high)
}

// isPositive allows for a population that reads as 0 only because it is too small.
func (r *stretch) isPositive(i int) bool {
	return !slices.ContainsFunc(r.Segments, func(s *simulate.Segment) bool { return !(s.Log(i, s.To) > math.Inf(-1)) })
}

// sampler reads the run in the codings, with the place s at the time origin + period·s.
func (r *stretch) sampler(codings []coding, origin, period float64) sampler {
	segment := r.Segments[0]
	return func(s, within float64, y []float64) {
		if t := origin + period*within; t < segment.From || t >= segment.To {
			segment = r.Segments[r.Find(t)]
		}
		for i, c := range codings {
			if c.logged {
				y[i] = segment.Log(i, origin+period*s)
			} else {
				y[i] = c.encode(segment.At(i, origin+period*s))
			}
		}
	}
}

// steps lists the ends of the run's steps between two times, and those times. The solver has put
// one at each pulse and switch, and wherever a delay passes on their discontinuities.
func (r *stretch) steps(from, to float64) []float64 {
	times, rounding := []float64{from}, 1e-12*math.Abs(to)
	for _, s := range r.between(from, to).Segments {
		if s.To > times[len(times)-1]+rounding && s.To < to-rounding {
			times = append(times, s.To)
		}
	}
	return append(times, to)
}

// pulsesOn finds the points of a mesh at which pulses act, its end apart. The place s is the time origin + period·s.
func pulsesOn(m *model.Model, mesh []float64, origin, period float64) map[float64][]int {
	at, end := map[float64][]int{}, origin+period*mesh[len(mesh)-1]
	rounding := 2e-12 * end
	for schedule := simulate.NewSchedule(m, 0); schedule.Next() < end-rounding; {
		t := schedule.Next()
		if due := schedule.Due(t); t > origin+period*mesh[0]-rounding {
			s := mesh[sort.SearchFloat64s(mesh, (t-rounding-origin)/period)]
			at[s] = append(at[s], due...)
		}
	}
	return at
}

// timeScale is the longest delay, or the time in which the start changes if that is longer.
func timeScale(m *model.Model, start []float64) float64 {
	codings, y := make([]coding, len(start)), []float64{}
	for i, x := range start {
		codings[i] = newCoding(m, i, false, math.Abs(x))
	}
	e := newEquations(m, sym.Expr{}, codings)
	for _, i := range e.reads {
		y = append(y, codings[i].encode(start[i]))
	}
	lags, _ := e.lagsAt(0)
	_, jacobian := e.at(0, 0, y)
	if rate := e.fastest(jacobian); rate > 0 {
		return min(max(slices.Max(lags), 1/rate), 1e6*slices.Max(lags))
	}
	return slices.Max(lags)
}

// fastest bounds the rate at which a perturbation can change, by the Jacobian's rows.
func (e *equations) fastest(jacobian []float64) (rate float64) {
	for row := range slices.Chunk(jacobian, e.columns()) {
		rate = max(rate, floats.Norm(row[:len(e.reads)], 1))
	}
	return rate
}
