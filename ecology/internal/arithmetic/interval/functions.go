package interval

import "math"

// Pi holds π.
var Pi = Interval{math.Pi, up(math.Pi)}

// libraryError is the relative error allowed to package math's elementary functions. Go promises
// none, and this one does not hold everywhere: Exp, Log and wave each see to the places where it fails.
const libraryError = 8 * 0x1p-52

// loosen widens the computed ends of a function's range to cover the library's error.
func loosen(lo, hi float64) Interval {
	const floor = 4 * math.SmallestNonzeroFloat64
	lo = min(lo, math.MaxFloat64)
	hi = max(hi, -math.MaxFloat64)
	return Interval{lo - math.Abs(lo)*libraryError - floor, hi + math.Abs(hi)*libraryError + floor}
}

// increasing encloses an increasing function whose value at the argument "at" is exactly "is".
func (x Interval) increasing(f func(float64) float64, at, is float64) Interval {
	y := loosen(f(x.Lo), f(x.Hi))
	if x.Lo >= at {
		y.Lo = max(y.Lo, is)
	}
	if x.Hi <= at {
		y.Hi = min(y.Hi, is)
	}
	return y
}

// Exp is e to the power x.
func (x Interval) Exp() Interval {
	// Near the top of the range the library overflows early, and near the bottom it loses digits.
	y := Interval{min(x.Lo, 709), max(x.Hi, -700)}.increasing(math.Exp, 0, 1)
	if x.Lo < -700 {
		y.Lo = 0
	}
	return y
}

// Log is the natural logarithm.
func (x Interval) Log() Interval {
	if !(x.Hi > 0) {
		return Empty
	}
	return x.Meet(Positive).increasing(Log, 1, 0)
}

// Log is math.Log made right for subnormal numbers, which some of its implementations mistake.
func Log(x float64) float64 {
	if x > 0 && x < 0x1p-1000 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

// Log10 is the common logarithm.
func (x Interval) Log10() Interval { return x.Log().Div(Point(10).Log()) }

// Sqrt is the square root.
func (x Interval) Sqrt() Interval {
	x = x.Meet(Positive)
	lo, hi := math.Sqrt(x.Lo), math.Sqrt(x.Hi)
	if mulUp(lo, lo) > x.Lo {
		lo = -up(-lo)
	}
	if -mulUp(-hi, hi) < x.Hi {
		hi = up(hi)
	}
	return Interval{lo, hi}
}

// Tanh is the hyperbolic tangent.
func (x Interval) Tanh() Interval { return x.increasing(math.Tanh, 0, 0).Meet(Interval{-1, 1}) }

// Atan is the inverse tangent.
func (x Interval) Atan() Interval { return x.increasing(math.Atan, 0, 0) }

// Abs is the absolute value.
func (x Interval) Abs() Interval { return Interval{max(x.Lo, -x.Hi, 0), x.Mag()} }

// Min is the lesser of x and y.
func (x Interval) Min(y Interval) Interval { return Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)} }

// Max is the greater of x and y.
func (x Interval) Max(y Interval) Interval { return Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)} }

// PowInt is x to a whole power.
func (x Interval) PowInt(n int) Interval {
	switch {
	case n < 0:
		return Point(1).Div(x.PowInt(-n))
	case n == 0:
		return Point(1)
	case n == 1:
		return x
	case n%2 == 0:
		half := x.Abs().PowInt(n / 2)
		return half.Mul(half)
	}
	return x.PowInt(n - 1).Mul(x)
}

// Pow is x to the power y.
func (x Interval) Pow(y Interval) Interval {
	if y.Lo == y.Hi && y.Lo == math.Trunc(y.Lo) && y.Mag() < 1e9 {
		return x.PowInt(int(y.Lo))
	}
	if x.Lo < 0 && math.Floor(y.Hi) >= y.Lo {
		return Entire
	}
	if x.Hi == 0 && y.Hi > 0 {
		return Interval{0, y.Less(Point(math.SmallestNonzeroFloat64)).Hi}
	}
	return x.Log().Mul(y).Exp()
}

// Sin is the sine.
func (x Interval) Sin() Interval { return x.wave(math.Sin, 0.5) }

// Cos is the cosine.
func (x Interval) Cos() Interval { return x.wave(math.Cos, 0) }

// Tan is the tangent.
func (x Interval) Tan() Interval { return x.Sin().Div(x.Cos()) }

// wave encloses sine or cosine, whose crests lie at (crest + 2k)·π.
func (x Interval) wave(f func(float64) float64, crest float64) Interval {
	whole := Interval{-1, 1}
	switch {
	case x.IsEmpty():
		return Empty
	case x == Interval{}:
		return Point(f(0))
	case x.Mag() > 1e12:
		return whole
	}
	a, b := f(x.Lo), f(x.Hi)
	// Reducing the argument leaves an absolute error near the zeros.
	y := loosen(min(a, b), max(a, b)).Add(whole.Scale(libraryError * min(x.Mag(), 1)))
	turns := x.Div(Pi).Sub(Point(crest)).Scale(0.5)
	if math.Floor(turns.Hi) >= turns.Lo {
		y.Hi = 1
	}
	if troughs := turns.Sub(Point(0.5)); math.Floor(troughs.Hi) >= troughs.Lo {
		y.Lo = -1
	}
	return y.Meet(whole)
}

func truth(surely, surelyNot bool) Interval {
	switch {
	case surely:
		return Point(1)
	case surelyNot:
		return Point(0)
	}
	return Interval{0, 1}
}

// Less holds 1 if x < y can be true, and 0 if it can be false.
func (x Interval) Less(y Interval) Interval { return truth(x.Hi < y.Lo, x.Lo >= y.Hi) }

// LessEq is like Less, for x ≤ y.
func (x Interval) LessEq(y Interval) Interval { return truth(x.Hi <= y.Lo, x.Lo > y.Hi) }

// Equal is like Less, for x = y.
func (x Interval) Equal(y Interval) Interval {
	return truth(x == y && x.Lo == x.Hi, x.Hi < y.Lo || y.Hi < x.Lo)
}

// If is a where the truth value x is 1, and b where it is 0.
func (x Interval) If(a, b Interval) Interval {
	switch {
	case x.Lo > 0:
		return a
	case x.Hi < 1:
		return b
	}
	return a.Hull(b)
}
