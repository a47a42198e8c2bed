package gillespie

import (
	"math"
	"slices"
	"sort"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
)

// A record keeps a run's whole path, or its states at some times.
type record struct {
	path     *chance.Path
	progress func(done float64)
	since    float64 // when the states took their present values

	times, samples []float64 // those still to come
	due            float64   // a change after this time must be recorded

	row []float64 // the last of a flow
}

func (r *run) setDue() {
	switch {
	case r.path != nil:
		r.due = math.Inf(-1)
	case len(r.times) > 0:
		r.due = r.times[0]
	default:
		r.due = math.Inf(1)
	}
}

// leave records the states, which are about to change at t.
func (r *run) leave(t float64) {
	r.hold(r.states(), t)
}

// hold records a row that has lasted until t.
func (r *run) hold(row []float64, t float64) {
	if r.path != nil {
		r.add(r.since, row)
		r.since = t
		return
	}
	for r.due < t {
		r.sample(row)
	}
}

func (r *run) add(t float64, row []float64) {
	if !r.path.Add(t, row) && t < r.To {
		r.stop("it reached the limit on memory for a run, after %d events, at %s", r.ending.Steps, r.when())
	}
}

func (r *run) sample(row []float64) {
	n := copy(r.samples, row[:len(r.model.States)])
	r.times, r.samples = r.times[1:], r.samples[n:]
	r.setDue()
}

func (r *run) finish() {
	r.ending.Stop = r.x[r.time]
	if r.path != nil {
		if len(r.flowing) == 0 && r.since < r.ending.Stop {
			r.path.Add(r.since, r.states())
		}
		r.path.Add(r.ending.Stop, r.states())
		return
	}
	r.leave(math.Nextafter(r.ending.Stop, math.Inf(1)))
	for i := range r.samples {
		r.samples[i] = math.NaN()
	}
}

// trace records a step of a flow, as straight lines.
func (r *run) trace(s *simulate.Segment) {
	first, last := r.rowAt(s, s.From), r.rowAt(s, s.To)
	if slices.EqualFunc(first, r.row, func(a, b float64) bool { return math.Abs(a-b) <= 1e-13*math.Abs(a) }) {
		first = r.row
	} else if r.path != nil {
		r.add(s.From, first)
	}
	if r.row = last; r.due >= s.To {
		return
	}
	lines := r.linesFor(s)
	corner := func(k int) (t float64, row []float64) {
		switch k {
		case 0:
			return s.From, first
		case lines:
			return s.To, last
		}
		t = s.From + (s.To-s.From)*float64(k)/float64(lines)
		return t, r.rowAt(s, t)
	}
	for k := 1; r.path != nil && k <= lines; k++ {
		r.add(corner(k))
	}
	for r.path == nil && r.due < s.To {
		k := sort.Search(lines, func(k int) bool { t, _ := corner(k + 1); return t > r.due })
		line := chance.NewPath(len(first), 0)
		line.Add(corner(k))
		line.Add(corner(k + 1))
		for i := range r.values {
			r.values[i] = line.At(i, r.due)
		}
		r.sample(r.values)
	}
}

func (r *run) rowAt(s *simulate.Segment, t float64) []float64 {
	row := make([]float64, len(r.start))
	for i := range row {
		row[i] = s.At(i, t)
	}
	return row
}

// linesFor says how many straight lines follow a step to about six digits. A chord's error goes with its length squared.
func (r *run) linesFor(s *simulate.Segment) int {
	const looks, tolerance, most = 4, 1e-6, 2000
	worst := 0.0
	for _, i := range r.flowing {
		var y [2*looks + 1]float64
		for k := range y {
			y[k] = s.At(i, s.From+(s.To-s.From)*float64(k)/(2*looks))
		}
		for k := 1; k < len(y); k += 2 {
			if size := max(math.Abs(y[k-1]), math.Abs(y[k+1])); size > 0 {
				worst = max(worst, math.Abs((y[k-1]+y[k+1])/2-y[k])/size)
			}
		}
	}
	return max(1, int(min(most, math.Ceil(looks*math.Sqrt(worst/tolerance)))))
}
