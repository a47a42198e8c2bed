// Package zeros finds where a function of one number is 0.
//
// Where the function can be applied to an interval, bisection first discards the cells of the range on which it is proved
// not to vanish. What remains is sampled; each change of sign, and each dip towards 0, is narrowed to rounding error; and
// the place counts only if the function falls to 0 there, as at a pole or a jump it does not.
package zeros

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// A Function is NaN where it is not defined.
type Function struct {
	At func(x number.Real) number.Real
	// Over encloses its values on an interval, and is empty if it has none. It is nil if that cannot be done.
	Over func(x interval.Interval) interval.Interval
}

// Budgets, in evaluations of the function.
const (
	mostCells   = 1 << 13
	mostSamples = 1 << 18
	gridCells   = 256 // where there are no enclosures
)

// A Result has the zeros in rising order, and a sentence on each thing that is not sure.
type Result struct {
	Zeros  []number.Real
	Doubts []string
}

type search struct {
	Function
	Result
	from, to number.Real
	whole    interval.Interval
	samples  int
	doubted  map[string]bool
}

// Find searches a finite range, ends included.
func Find(f Function, from, to number.Real) Result {
	s := &search{Function: f, from: from, to: to, whole: interval.Interval{Lo: from.Float64(), Hi: to.Float64()}, doubted: map[string]bool{}}
	stretches, cell := s.remaining()
	sampled := 0.0
	for _, points := range stretches {
		s.scan(s.refine(points))
		sampled += points[len(points)-1] - points[0]
	}
	s.Zeros = slices.CompactFunc(s.Zeros, func(a, b number.Real) bool {
		gap := math.Abs(a.Float64() - b.Float64())
		return gap == 0 || (!a.IsExact() || !b.IsExact()) && gap < 16*s.resolution(a.Float64())
	})
	for k := 1; k < len(s.Zeros); k++ {
		if x := s.Zeros[k].Float64(); x-s.Zeros[k-1].Float64() < 2*cell && (s.Over == nil || len(s.Zeros) > 2) {
			s.doubt("near %.6g the zeros lie closer than the search can be sure to tell apart, so there may be more; try a narrower range", x)
		}
	}
	if s.samples >= mostSamples {
		s.doubt("the search stopped after %d values of the function, so there may be more zeros; try a narrower range", mostSamples)
	}
	if s.Over != nil && s.Doubts == nil && sampled > s.whole.Width()/4 {
		s.doubt("over much of this range the function could only be sampled, so there may be more zeros")
	}
	return s.Result
}

// doubt records the first of each kind.
func (s *search) doubt(format string, args ...any) {
	if !s.doubted[format] {
		s.doubted[format], s.Doubts = true, append(s.Doubts, fmt.Sprintf(format, args...))
	}
}

// isResolved reports whether two places are as close as is worth telling apart.
func (s *search) isResolved(lo, hi float64) bool { return hi-lo <= s.resolution(max(-lo, hi)) }

func (s *search) resolution(x float64) float64 {
	return max(0x1p-50*math.Abs(x), 0x1p-200*s.whole.Width(), 0x1p-1000)
}

// remaining gives the points at which to sample each stretch that may hold a zero, and the width of the cells between them.
func (s *search) remaining() (stretches [][]float64, width float64) {
	cells := []interval.Interval{s.whole}
	for spent, splitting := 0, true; splitting && spent+2*len(cells) <= mostCells && (s.Over != nil || len(cells) < gridCells); {
		var halves []interval.Interval
		splitting = false
		for _, cell := range cells {
			if cell.Width() <= 16*s.resolution(cell.Mag()) {
				halves = append(halves, cell)
				continue
			}
			for _, half := range []interval.Interval{{Lo: cell.Lo, Hi: cell.Mid()}, {Lo: cell.Mid(), Hi: cell.Hi}} {
				if spent++; s.Over == nil || s.Over(s.withEnds(half)).Has(0) {
					halves, splitting = append(halves, half), true
				}
			}
		}
		cells = halves
	}
	for k, cell := range cells {
		if width = max(width, cell.Width()); k == 0 || cells[k-1].Hi != cell.Lo {
			stretches = append(stretches, []float64{cell.Lo})
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], cell.Hi)
	}
	return stretches, width
}

// withEnds lets a cell at an end of the range hold that end as it was typed.
func (s *search) withEnds(cell interval.Interval) interval.Interval {
	for _, end := range []number.Real{s.from, s.to} {
		if cell.Has(end.Float64()) {
			cell = cell.Hull(number.Enclose(end))
		}
	}
	return cell
}
