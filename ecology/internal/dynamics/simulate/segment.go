package simulate

import (
	"math"
	"slices"
	"sort"

	"lotka/ecology/internal/dynamics/ode"
)

// A Segment is the solution from From until To. For a map it is one generation, which holds still.
type Segment struct {
	From, To float64
	piece    ode.Piece
	*coordinates
}

// At is state i at time t.
func (s *Segment) At(i int, t float64) float64 { return s.read(i, s.piece.At(i, t)) }

// Parts says into how many parts to cut the segment for no state to change by more than a factor e in one.
func (s *Segment) Parts() int {
	change := 1.0
	for i, c := range s.codings {
		if c == logged {
			lo, hi := s.piece.Range(i, s.From, s.To)
			change = max(change, min(hi-lo, hi+1500))
		}
	}
	return int(min(math.Ceil(change), 1000))
}

// Integral integrates state i from the given time to the segment's end, in as many parts as Parts says.
func (s *Segment) Integral(i int, from float64, parts int) (sum float64) {
	width := (s.To - from) / float64(parts)
	for k := range parts {
		sum += gauss(func(t float64) float64 { return s.At(i, t) }, from+float64(k)*width, from+float64(k+1)*width)
	}
	return sum
}

// IsRising reports whether state i is increasing at time t.
func (s *Segment) IsRising(i int, t float64) bool {
	if s.codings[i] == logged && s.reference[i] < 0 {
		return s.piece.Slope(i, t) < 0
	}
	return s.piece.Slope(i, t) > 0
}

// Turns visits each time after from at which state i has a maximum or a minimum.
func (s *Segment) Turns(i int, from float64, visit func(t float64, isMaximum bool)) {
	const looks = 8
	before, rising := from, s.IsRising(i, from)
	for k := 1; k <= looks; k++ {
		t := from + (s.To-from)*float64(k)/looks
		if now := s.IsRising(i, t); now != rising {
			visit(firstTime(before, t, func(t float64) bool { return s.IsRising(i, t) == now }), rising)
			rising = now
		}
		before = t
	}
}

// firstTime bisects for the time at which a test that fails at from and holds at to turns true.
func firstTime(from, to float64, test func(float64) bool) float64 {
	for range 60 {
		if mid := (from + to) / 2; test(mid) {
			to = mid
		} else {
			from = mid
		}
	}
	return to
}

// A Trajectory is a run's segments, in order.
type Trajectory struct {
	Segments []*Segment
	// The unused ends of two blocks. Blocks never move, and are small enough to be quick to get.
	spare   []Segment
	storage []float64
}

// Add keeps a copy of the segment.
func (tr *Trajectory) Add(s *Segment) {
	if len(s.codings) > manyStates {
		if packed, ok := s.piece.Packed(); ok {
			tr.Segments = append(tr.Segments, &Segment{s.From, s.To, packed, s.coordinates})
			return
		}
	}
	n, block := len(s.piece.Coefficients), min(len(tr.Segments)+4, 64)
	if len(tr.storage) < n {
		tr.storage = make([]float64, n*block)
	}
	if len(tr.spare) == 0 {
		tr.spare = make([]Segment, block)
	}
	kept := &tr.spare[0]
	*kept, tr.spare = *s, tr.spare[1:]
	kept.piece.Coefficients, tr.storage = tr.storage[:n:n], tr.storage[n:]
	copy(kept.piece.Coefficients, s.piece.Coefficients)
	tr.Segments = append(tr.Segments, kept)
}

// Size counts the bytes that keeping the segment takes, roughly.
func (s *Segment) Size() int { return s.piece.Size() + 80 }

// Find gives the index of the segment that holds t, or of the nearest. At a joint it is the later one.
func (tr *Trajectory) Find(t float64) int {
	return sort.Search(len(tr.Segments)-1, func(k int) bool { return tr.Segments[k].To > t })
}

// forget drops the segments that ended before t, once they are half of all.
func (tr *Trajectory) forget(t float64) {
	if half := len(tr.Segments) / 2; half > 16 && tr.Segments[half].To < t {
		tr.Segments = slices.Delete(tr.Segments, 0, half)
	}
}

// Rises lists the last times, up to so many and latest first, at which state i rose through a level.
func (tr *Trajectory) Rises(i int, level float64, most int) (times []float64) {
	for _, s := range slices.Backward(tr.Segments) {
		below, above := s.From, s.To
		if len(times) == most || !(s.At(i, below) < level && s.At(i, above) >= level) {
			continue
		}
		for range 40 {
			if middle := (below + above) / 2; s.At(i, middle) < level {
				below = middle
			} else {
				above = middle
			}
		}
		times = append(times, above)
	}
	return times
}
