package interval

import "math"

// A Decoration says what is proved of a function throughout a set, as in IEEE 1788. An enclosure
// alone cannot: it covers only the points at which the function is defined. That of a composition
// is the greatest among its operations, and the methods below give each operation's own from its
// operand's range. Every question of being defined or smooth is answered by them.
type Decoration uint8

// The decorations, from the best.
const (
	Smooth         Decoration = iota // analytic
	Differentiable                   // with a continuous derivative, as x^1.5 is at 0
	Continuous                       // with a corner or an infinite slope, perhaps
	Defined                          // with a jump, perhaps
	Doubtful                         // it may be undefined somewhere
)

// AsDivisor is the decoration of dividing by x.
func (x Interval) AsDivisor() Decoration { return x.AsGap(Doubtful) }

// AsGap is the decoration of a function that is smooth except where x is 0.
func (x Interval) AsGap(atZero Decoration) Decoration {
	switch {
	case x.IsEmpty():
		return Doubtful
	case x.Has(0):
		return atZero
	}
	return Smooth
}

// AsLogArgument is the decoration of taking the logarithm of x.
func (x Interval) AsLogArgument() Decoration {
	if x.Lo > 0 {
		return Smooth
	}
	return Doubtful
}

// AsBase is the decoration of raising x to a power.
func (x Interval) AsBase(exponent Interval) Decoration {
	whole := exponent.Lo == exponent.Hi && exponent.Lo == math.Trunc(exponent.Lo)
	switch {
	case x.IsEmpty() || exponent.IsEmpty():
		return Doubtful
	case x.Lo > 0 || whole && exponent.Lo >= 0:
		return Smooth
	case whole:
		return x.AsDivisor()
	case x.Lo == 0 && exponent.Lo > 1:
		return Differentiable
	case x.Lo == 0 && exponent.Lo > 0:
		return Continuous
	}
	return Doubtful
}

// OfSign is the range of a number of which only the sign is known. It serves for decorations alone,
// since it leaves out the numbers too small for floating point.
func OfSign(sign int) Interval {
	positive := Interval{math.SmallestNonzeroFloat64, math.Inf(1)}
	return [...]Interval{positive.Neg(), Entire, positive}[sign+1]
}
