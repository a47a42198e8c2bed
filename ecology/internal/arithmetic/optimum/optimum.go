// Package optimum looks for the least value of a function on a box. It proves nothing.
//
// The box is sampled evenly, and also wherever bounds on the function, if there are any, leave most room for
// a lower value. The best samples that lie apart are then polished by Nelder and Mead's simplex.
package optimum

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// A Function is NaN where it is not defined.
type Function struct {
	At func(x []float64) float64
	// Below is a lower bound on a box. It is nil if there is none, and the function is then taken to be costly.
	Below func(interval.Box) float64
}

// A Result is the best point found. Its value is NaN if the function was defined nowhere.
type Result struct {
	At          []float64
	Value       float64
	Evaluations int
	Rival       []float64 // a point apart from it that does as well, or nil
	Abrupt      bool      // the function jumps there, or has a pole
	Unsettled   bool      // the polish was still gaining when its budget ran out
}

// A trial is a point of the unit cube, with the function's value. Where it has none, that is +Inf.
type trial struct {
	u     []float64
	value float64
}

func byValue(p, q trial) int { return cmp.Compare(p.value, q.value) }

type search struct {
	Function
	box         interval.Box
	evaluations int
}

func (s *search) place(u []float64) []float64 {
	return slice.Map(slice.Indices(len(u)), func(i int) float64 {
		if u[i] >= 1 {
			return s.box[i].Hi
		}
		return min(s.box[i].Lo+u[i]*s.box[i].Width(), s.box[i].Hi)
	})
}

func (s *search) value(x []float64) float64 {
	s.evaluations++
	if y := s.At(x); !math.IsNaN(y) {
		return y
	}
	return math.Inf(1)
}

func (s *search) try(u []float64) trial { return trial{u, s.value(s.place(u))} }

// Minimise searches a bounded box, faces included.
func Minimise(f Function, box interval.Box) Result {
	s := &search{Function: f, box: box}
	samples, starts := 100*len(box), 4
	if f.Below != nil {
		samples, starts = 500*min(len(box), 8), 8
	}
	trials := slices.Concat(s.scatter(samples), s.branch(samples))
	trials = slices.DeleteFunc(trials, func(p trial) bool { return math.IsInf(p.value, 1) })
	if len(trials) == 0 {
		return Result{Value: math.NaN(), Evaluations: s.evaluations}
	}
	slices.SortStableFunc(trials, byValue)
	spacing, typical := math.Pow(float64(samples), -1/float64(len(box))), trials[len(trials)/2].value
	var ends []trial
	unsettled := false
	for _, start := range valleys(trials, min(2*spacing, 0.25), starts) {
		end, settled := s.polish(start, spacing/2)
		if ends = append(ends, end); end.value <= slices.MinFunc(ends, byValue).value {
			unsettled = !settled
		}
	}
	least := slices.MinFunc(ends, byValue).value
	ends = slices.DeleteFunc(ends, func(p trial) bool {
		return p.value != least && !(p.value < least+1e-14*max(math.Abs(least), min(typical-least, 1)))
	})
	best := slices.MinFunc(ends, func(p, q trial) int { return slices.Compare(p.u, q.u) })
	r := Result{Unsettled: unsettled, Abrupt: s.isAbrupt(best, typical)}
	r.At, r.Value = s.shorten(s.place(best.u), best.value)
	for _, end := range ends {
		if floats.Distance(end.u, best.u, math.Inf(1)) > 1e-2 {
			r.Rival, _ = s.shorten(s.place(end.u), end.value)
		}
	}
	r.Evaluations = s.evaluations
	return r
}

// scatter tries the centre, two corners, and points of the additive recurrence in powers of a generalised golden ratio,
// which fill a cube of any dimension evenly. A quarter are drawn towards the lower ends, where a range of rates has its small scales.
func (s *search) scatter(count int) (trials []trial) {
	n, ratio := len(s.box), 2.0
	for range 60 {
		ratio = math.Pow(1+ratio, 1/float64(n+1))
	}
	for _, u := range []float64{0.5, 0, 1} {
		trials = append(trials, s.try(slices.Repeat([]float64{u}, n)))
	}
	for k := range count + count/3 {
		trials = append(trials, s.try(slice.Map(slice.Indices(n), func(i int) float64 {
			_, u := math.Modf(0.5 + float64(k+1)*math.Pow(ratio, -float64(i+1)))
			if k >= count {
				return math.Pow(1e-8, u*u)
			}
			return u
		})))
	}
	return trials
}

// branch keeps bisecting the cell with the least lower bound, and so finds a peak too narrow for any sample.
func (s *search) branch(count int) (trials []trial) {
	type cell struct {
		interval.Box
		below float64
	}
	cells := []cell{{Box: slices.Repeat(interval.Box{{Lo: 0, Hi: 1}}, len(s.box))}}
	for s.Below != nil && len(cells) > 0 && len(trials) < count {
		widest := floats.MaxIdx(slice.Map(cells[0].Box, interval.Interval.Width))
		lower, upper := cells[0].Split(widest)
		cells = cells[1:]
		for _, half := range []interval.Box{lower, upper} {
			lo := s.place(slice.Map(half, func(x interval.Interval) float64 { return x.Lo }))
			hi := s.place(slice.Map(half, func(x interval.Interval) float64 { return x.Hi }))
			next := cell{half, s.Below(interval.PointBox(lo).Hull(interval.PointBox(hi)))}
			if trials = append(trials, s.try(half.Centre())); half[widest].Width() > 1e-9 && !math.IsNaN(next.below) {
				at, _ := slices.BinarySearchFunc(cells, next.below, func(c cell, below float64) int { return cmp.Or(cmp.Compare(c.below, below), -1) })
				cells = slices.Insert(cells, at, next)
			}
		}
	}
	return trials
}

// valleys gives the best of the sorted trials that have no better one nearby.
func valleys(trials []trial, nearby float64, most int) (starts []trial) {
	for k, p := range trials {
		if len(starts) < most && !slices.ContainsFunc(trials[:k], func(q trial) bool { return floats.Distance(p.u, q.u, math.Inf(1)) < nearby }) {
			starts = append(starts, p)
		}
	}
	return starts
}

// isAbrupt looks for a great change over a tiny step that a step a thousand times as long hardly adds to.
func (s *search) isAbrupt(p trial, typical float64) bool {
	rise := func(i int, step float64) float64 {
		u := slices.Clone(p.u)
		u[i] = min(max(u[i]+step, 0), 1)
		return s.try(u).value - p.value
	}
	for i := range p.u {
		for _, step := range []float64{-1e-13, 1e-13} {
			if near := rise(i, step); near > 1e-3*(typical-p.value) && !math.IsInf(near, 1) && near > 1e-9*math.Abs(p.value) && near > 0.1*rise(i, 1000*step) {
				return true
			}
		}
	}
	return math.IsInf(p.value, -1)
}

// shorten moves each coordinate to an end of its range, or to a short decimal, if that is close and does no worse.
func (s *search) shorten(x []float64, value float64) ([]float64, float64) {
	allowed := value + 0x1p-51*math.Abs(value)
	for i, side := range s.box {
		candidates := []float64{side.Lo, side.Hi, 0, number.Rounded(x[i], 5).Float64()}
		for _, short := range candidates {
			moved := slices.Clone(x)
			if moved[i] = short; side.Has(short) && math.Abs(short-x[i]) <= 1e-6*side.Width() {
				if y := s.value(moved); y <= allowed {
					x, value = moved, y
					break
				}
			}
		}
	}
	return x, value
}
