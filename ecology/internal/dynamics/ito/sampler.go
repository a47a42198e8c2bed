package ito

import "math"

// A sampler gives what Path.At would, and needs only the rows on either side of each of its times.
type sampler struct {
	times, values []float64 // those still to come
	width         int
	t             float64
	last          []float64
}

func (s *sampler) begin(times, values []float64) {
	s.times, s.values, s.width, s.t = times, values, len(values)/len(times), math.Inf(-1)
}

func (s *sampler) add(t float64, row []float64) {
	for len(s.times) > 0 && s.times[0] < t && !math.IsInf(s.t, -1) {
		for i, x := range s.last[:s.width] {
			if s.times[0] > s.t {
				x += (row[i] - x) * ((s.times[0] - s.t) / (t - s.t))
			}
			s.values[i] = x
		}
		s.times, s.values = s.times[1:], s.values[s.width:]
	}
	s.t, s.last = t, append(s.last[:0], row...)
}

func (s *sampler) finish() {
	for ; len(s.times) > 0 && s.times[0] <= s.t; s.times = s.times[1:] {
		s.values = s.values[copy(s.values, s.last[:s.width]):]
	}
	for i := range s.values {
		s.values[i] = math.NaN()
	}
	s.times, s.values = nil, nil
}
