package zeros

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// around widens a stretch by so many times its width, within the range.
func (s *search) around(lo, hi, times float64) interval.Interval {
	margin := times * max(hi-lo, s.resolution(max(-lo, hi)))
	return interval.Interval{Lo: lo - margin, Hi: hi + margin}.Meet(s.whole)
}

// scan judges each run of samples that have no sign, and each change of sign, with the samples on either side.
func (s *search) scan(samples []sample) {
	before := len(s.Zeros)
	for k := 0; k < len(samples); k++ {
		first := k
		switch {
		case samples[k].class == nearZero:
			k = endOfRun(samples, k)
			s.judge(samples[max(first-1, 0)], samples[first:k+1], samples[min(k+1, len(samples)-1)])
		case k > 0 && samples[k-1].class != samples[k].class && samples[k-1].class != nearZero:
			s.judge(samples[k-1], nil, samples[k])
		}
	}
	// At a jump, as of mod(x, 1), the function may be 0 at the one point alone.
	if x := s.simplest(interval.Interval{Lo: samples[0].x, Hi: samples[len(samples)-1].x}); len(s.Zeros) == before && x.IsExact() && s.At(x).IsZero() {
		s.Zeros = append(s.Zeros, x)
	}
}

// endOfRun passes over the signs that flicker at the edge of rounding error.
func endOfRun(samples []sample, first int) (last int) {
	last = first
	for k := first + 1; k < len(samples); k++ {
		gap := samples[k].x - samples[last].x
		if samples[k].class == nearZero && (k == last+1 || gap < 1e-6*math.Abs(samples[k].x) && isNoise(samples[last:k+1])) {
			last = k
		} else if gap > 1e-6*math.Abs(samples[k].x) {
			break
		}
	}
	return last
}

// isNoise reports whether the values between two that are near 0 are hardly larger.
func isNoise(samples []sample) bool {
	floor := max(samples[0].error, samples[len(samples)-1].error)
	return !slices.ContainsFunc(samples, func(p sample) bool { return p.size > 4*floor })
}

// simplest is the end of the range, the short fraction or the decimal that a stretch holds, or NaN if that is outside the range.
func (s *search) simplest(stretch interval.Interval) number.Real {
	x := number.Simplest(stretch)
	for _, end := range []number.Real{s.from, s.to} {
		if stretch.Has(end.Float64()) && stretch.Width() < 1e-9*s.whole.Width() {
			return end
		}
	}
	if decimal := number.Rounded(stretch.Mid(), 13); !isShort(x) && stretch.Has(decimal.Float64()) {
		x = decimal
	}
	if x.Sub(s.from).IsNegative() || x.Sub(s.to).IsPositive() {
		return number.NaN
	}
	return x
}

// isShort tells a fraction that someone might have typed from one that merely comes close to a zero.
func isShort(x number.Real) bool {
	r, ok := x.Rat()
	return ok && r.Denom().BitLen() <= 20
}

func (s *search) judge(left sample, run []sample, right sample) {
	stretch := interval.Interval{Lo: left.x, Hi: right.x}
	wide := stretch.Width() > 1e-6*s.whole.Width() && len(run) > 1
	if wide && !slices.ContainsFunc(run[1:len(run)-1], func(p sample) bool { return !p.isZero }) {
		s.doubt("the function is 0 all the way from %.6g to %.6g, and only the ends of such a stretch are listed", left.x, right.x)
		s.Zeros = append(s.Zeros, s.place(s.around(run[0].x, run[0].x, 4)), s.place(s.around(run[len(run)-1].x, run[len(run)-1].x, 4)))
		return
	}
	crosses := left.class*right.class == -1
	if x := s.simplest(stretch); !x.IsNaN() {
		switch y := s.At(x); {
		case y.IsZero():
			s.Zeros = append(s.Zeros, x)
			return
		case isShort(x) && !number.Enclose(y).IsBounded():
			return // a hole or a pole
		}
	}
	atEnd := stretch.Has(s.whole.Lo) || stretch.Has(s.whole.Hi)
	switch {
	case wide && !crosses && (atEnd || stretch.Width() > 1e-2*s.whole.Width()):
		s.doubt("from %.6g to %.6g the function cannot be told from 0 within rounding, and no zero is listed there", left.x, right.x)
		return
	case !s.vanishes(left, right):
		return
	case wide:
		s.doubt("the function is so flat near %.6g that its zero is known only to within %.1g", stretch.Mid(), stretch.Width())
	case left.class == undefined || right.class == undefined:
		s.doubt("the function falls to 0 at %.6g, where rounding hides whether it is defined; that is listed as a zero", stretch.Mid())
	case !crosses && !atEnd:
		s.doubt("at %.6g the function reaches 0 within rounding but does not cross; that is listed as one zero, though it may be two or none", stretch.Mid())
	}
	s.Zeros = append(s.Zeros, s.place(stretch))
}

// place is the zero in a stretch, exactly if it is a short fraction.
func (s *search) place(stretch interval.Interval) number.Real {
	x := s.simplest(stretch)
	if !x.IsNaN() && s.At(x).IsZero() {
		return x
	}
	guess := stretch.Mid()
	for _, known := range []float64{s.whole.Lo, s.whole.Hi, 0} {
		if stretch.Has(known) {
			guess = known
		}
	}
	if s.Over == nil { // then the function's own error is not known
		stretch = stretch.Hull(interval.Around(guess, 1e-9*max(math.Abs(guess), 1e-3*s.whole.Width())))
	}
	return number.Within(guess, stretch)
}

// vanishes reports whether the function is much smaller beside a stretch than further away, on each side where it is defined.
func (s *search) vanishes(left, right sample) bool {
	times, fall := 0x1p12, 0.5
	if s.Over == nil {
		times, fall = 0x1p36, 0.01 // clear of the noise in a simulation
	}
	outer := s.around(left.x, right.x, times).Meet(interval.Around(left.x, s.whole.Width()/1024+4*(right.x-left.x)))
	for k, near := range []sample{left, right} {
		if far := s.sample([]float64{outer.Lo, outer.Hi}[k]); near.hasSign() && !s.isEnd(near, far) && !(near.size <= fall*far.size) {
			return false
		}
	}
	return left.class != undefined || right.class != undefined
}

// isEnd reports whether the range ends too soon after a sample to see a trend.
func (s *search) isEnd(near, far sample) bool {
	return (far.x == s.whole.Lo || far.x == s.whole.Hi) && math.Abs(far.x-near.x) < 16*s.resolution(near.x)
}
