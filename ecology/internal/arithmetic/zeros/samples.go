package zeros

import (
	"cmp"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// The classes of a value, beside the signs -1 and 1.
const (
	nearZero  = 0 // within rounding
	undefined = 2
)

type sample struct {
	x, size float64
	error   float64 // of the size, from rounding
	class   int
	isZero  bool // exactly
}

func (p sample) hasSign() bool { return p.class == 1 || p.class == -1 }

func (s *search) sample(x float64) sample {
	s.samples++
	at := number.Float(x)
	switch x {
	case s.whole.Lo:
		at = s.from
	case s.whole.Hi:
		at = s.to
	}
	y := s.At(at)
	sign, _ := y.Sign()
	if y.IsNaN() || sign == 0 && !number.Enclose(y).IsBounded() {
		return sample{x: x, size: math.Inf(1), class: undefined}
	}
	return sample{x, math.Abs(y.Float64()), number.Enclose(y).Width(), sign, y.IsZero()}
}

func byPlace(p, q sample) int { return cmp.Compare(p.x, q.x) }

// refine samples at the points, at the bottom of each dip between them, and on both sides of each change of class.
func (s *search) refine(points []float64) []sample {
	coarse := slice.Map(points, s.sample)
	all := slices.Clone(coarse)
	for k, p := range coarse {
		left, right := coarse[max(k-1, 0)], coarse[min(k+1, len(coarse)-1)]
		if p.hasSign() && (k == 0 || p.size < left.size) && p.size <= right.size {
			all = append(all, s.descend(left, p, right)...)
		}
		if p.class == nearZero { // which may hide a change of sign on either side
			all = append(all, s.sample(p.x+(left.x-p.x)/1024), s.sample(p.x+(right.x-p.x)/1024))
		}
	}
	slices.SortFunc(all, byPlace)
	fine := all[:1:1]
	for _, p := range all[1:] {
		if last := fine[len(fine)-1]; p.x > last.x {
			fine = append(s.bisect(fine, last, p), p)
		}
	}
	return fine
}

// descend follows a dip by golden sections, until it leaves its sign or reaches its bottom. A bottom that
// cannot be told from 0 is given that class.
func (s *search) descend(left, low, right sample) []sample {
	depth := max(left.size, right.size)
	for !s.isResolved(left.x, right.x) && s.samples < mostSamples {
		near, far := &left, &right
		if low.x-left.x > right.x-low.x {
			near, far = far, near
		}
		switch p := s.sample(low.x + (far.x-low.x)*(2-math.Phi)); {
		case p.class != low.class && p.class != undefined && far.class != p.class:
			return []sample{left, low, p, right}
		case p.class != low.class || p.size >= low.size:
			*far = p
		default:
			*near, low = low, p
		}
	}
	if left.class == low.class && right.class == low.class && s.touches(low, depth) && low.x != s.whole.Lo && low.x != s.whole.Hi {
		low.class = nearZero
	}
	return []sample{left, low, right}
}

func (s *search) touches(bottom sample, depth float64) bool {
	if s.Over == nil {
		return bottom.size < 1e-9*depth && depth <= math.MaxFloat64
	}
	values := s.Over(s.around(bottom.x, bottom.x, 2))
	return values.Has(0) && values.IsBounded()
}

// bisect adds the samples between p and q that bring each change of class down to the resolution.
func (s *search) bisect(found []sample, p, q sample) []sample {
	if p.class == q.class || s.isResolved(p.x, q.x) || s.samples >= mostSamples {
		return found
	}
	mid := s.sample(p.x/2 + q.x/2)
	return s.bisect(append(s.bisect(found, p, mid), mid), mid, q)
}
