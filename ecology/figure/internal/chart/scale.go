package chart

import "math"

// An extent is the range of some data. It is empty while low exceeds high.
type extent struct{ low, high float64 }

var emptyExtent = extent{math.Inf(1), math.Inf(-1)}

func (e *extent) add(v float64) {
	if v < e.low {
		e.low = v
	}
	if v > e.high {
		e.high = v
	}
}

func (e extent) union(f extent) extent { return extent{min(e.low, f.low), max(e.high, f.high)} }

// atLeast widens an extent about its middle.
func (e extent) atLeast(span float64) extent {
	middle := e.low/2 + e.high/2
	return e.union(extent{max(middle-span/2, -math.MaxFloat64), min(middle+span/2, math.MaxFloat64)})
}

// drawable reports whether a value has a place on an axis of this kind.
func (a Axis) drawable(v float64) bool { return finite(v) && (!a.Log || v > 0) }

// fixed reports whether the axis has usable limits of its own.
func (a Axis) fixed() bool { return a.Min < a.Max && a.drawable(a.Min) && a.drawable(a.Max) }

// A scale maps values to fractions of an axis. Its limits are finite, and far enough apart to be labelled.
type scale struct {
	extent
	log             bool
	start, halfway  float64 // the low limit and half the span, in decades if log; the whole span may overflow
	whole, reversed bool
	names           *[]string
}

func newScale(e extent, log bool) scale {
	s := scale{extent: e, log: log}
	s.start = s.transform(e.low)
	s.halfway = s.transform(e.high)/2 - s.start/2
	return s
}

// fitScale gives an axis its limits, with a margin, as a fraction of the span, round fitted data.
func fitScale(a Axis, data extent, margin float64) scale {
	if a.fixed() {
		return newScale(extent{a.Min, a.Max}, a.Log).resolvable()
	}
	if data.low > data.high {
		data = extent{0, 1}
		if a.Log {
			data = extent{1, 10}
		}
	}
	if !a.Log && a.Least > 0 {
		data = data.atLeast(a.Least)
	}
	fromZero := a.FromZero && !a.Log && data.low >= -roundingNoise*data.high
	if fromZero {
		data.low = 0
	}
	s := newScale(data, a.Log).resolvable()
	limits := extent{min(s.low, s.value(-margin)), max(s.high, s.value(1+margin))}
	if fromZero || !a.Log && data.low >= 0 && data.high > 0 {
		limits.low = max(0, limits.low)
	}
	return newScale(limits, a.Log)
}

// roundingNoise is how far below zero, relative to the data, a solver may leave a population that is extinct.
const roundingNoise = 1e-6

// resolvable widens a scale whose limits differ by no more than rounding.
func (s scale) resolvable() scale {
	const tiny = 1e-310
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.log && (s.halfway < 1e-10 || s.high-s.low < tiny && s.halfway < 1):
		return newScale(extent{max(s.low/10, math.SmallestNonzeroFloat64), min(s.high*10, math.MaxFloat64)}, true)
	case s.log || s.halfway > max(1e-14*size, tiny):
		return s
	case size < 100*tiny:
		return newScale(extent{-1, 1}, false)
	}
	return newScale(extent{max(s.low-size/10, -math.MaxFloat64), min(s.high+size/10, math.MaxFloat64)}, false)
}

func (s scale) transform(v float64) float64 {
	if s.log {
		return math.Log2(v) * (math.Ln2 / math.Ln10) // Log2 is sound for subnormal numbers on every processor
	}
	return v
}

// farOutside bounds fractions, so that clipping a line to a distant point stays accurate.
const farOutside = 1e11

// fraction is 0 at the low limit and 1 at the high, and NaN for a value that cannot be drawn.
func (s scale) fraction(v float64) float64 {
	if !finite(v) || s.log && v <= 0 {
		return math.NaN()
	}
	return s.oriented(clamp((s.transform(v)/2-s.start/2)/s.halfway, -farOutside, farOutside))
}

func (s scale) oriented(fraction float64) float64 {
	if s.reversed {
		return 1 - fraction
	}
	return fraction
}

// value is the inverse of fraction, kept among the numbers that can be drawn.
func (s scale) value(fraction float64) float64 {
	v := 2 * (s.start/2 + s.oriented(fraction)*s.halfway)
	if s.log {
		return clamp(math.Pow(10, v), math.SmallestNonzeroFloat64, math.MaxFloat64)
	}
	return clamp(v, -math.MaxFloat64, math.MaxFloat64)
}

// logRate is the logarithm of the rate at which the fraction moves
// when the value v changes at the given speed. The rate itself may overflow.
func (s scale) logRate(v, speed float64) float64 {
	rate := math.Log2(math.Abs(speed)) - math.Log2(s.halfway)
	if s.log {
		rate -= math.Log2(v) + math.Log2(math.Ln10)
	}
	return rate
}
