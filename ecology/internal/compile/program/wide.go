package program

import (
	"math"

	"lotka/ecology/internal/language/sym"
)

// A Wide is fraction·2^exponent: a floating-point number that does not underflow or overflow.
// With it N/(N + P) and log(N) keep their meaning however rare the populations get.
type Wide struct{ fraction, exponent float64 }

// Widen converts a float.
func Widen(x float64) Wide { return scaled(x, 0) }

func scaled(x, exponent float64) Wide {
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return Wide{x, 0}
	}
	fraction, more := math.Frexp(x)
	return Wide{fraction, exponent + float64(more)}
}

// WideExp is eˣ.
func WideExp(x float64) Wide {
	if !(math.Abs(x) > 700) || math.IsInf(x, 0) {
		return Widen(math.Exp(x))
	}
	whole, part := math.Modf(x / math.Ln2)
	return scaled(math.Exp2(part), whole)
}

// Float is the nearest float, which may be 0 or infinite.
func (a Wide) Float() float64 { return math.Ldexp(a.fraction, int(max(-2000, min(a.exponent, 2000)))) }

// IsZero reports whether a is exactly 0.
func (a Wide) IsZero() bool { return a.fraction == 0 }

// Mul is a·b.
func (a Wide) Mul(b Wide) Wide { return scaled(a.fraction*b.fraction, a.exponent+b.exponent) }

func (a Wide) neg() Wide { return Wide{-a.fraction, a.exponent} }

func (a Wide) add(b Wide) Wide {
	if a.IsZero() || !b.IsZero() && a.exponent < b.exponent {
		a, b = b, a
	}
	return scaled(a.fraction+Wide{b.fraction, b.exponent - a.exponent}.Float(), a.exponent)
}

func (a Wide) fitsFloat() bool { return math.Abs(a.exponent) < 1000 }

func (a Wide) log() float64 {
	if a.fitsFloat() {
		return math.Log(a.Float())
	}
	return math.Log(a.fraction) + a.exponent*math.Ln2
}

// powAsFloats keeps the power that floats gave if it is in range, so that both round alike.
func (a Wide) powAsFloats(power, k float64) Wide {
	if size := math.Abs(power); a.fitsFloat() && size > 1e-300 && size < 1e300 {
		return Widen(power)
	}
	return a.pow(k)
}

func (a Wide) pow(k float64) Wide {
	whole, part := math.Modf(a.exponent * k)
	if power := math.Pow(a.fraction, k); math.Abs(k) < 1000 {
		return scaled(power*math.Exp2(part), whole)
	} else if a.fraction <= 0 {
		return Widen(math.Pow(a.Float(), k))
	}
	return WideExp(k * a.log())
}

// RunWide is like Run, for inputs and outputs of any size.
func (f *Floats) RunWide(in, out []Wide) {
	if f.wide == nil {
		f.wide = make([]Wide, len(f.registers))
	}
	r := f.wide
	for i, x := range f.registers {
		r[i] = Widen(x)
	}
	copy(r, in)
	for _, code := range [...][]instruction{f.program.setup, f.program.body} {
		for _, in := range code {
			r[in.to] = stepWide(in, r)
		}
	}
	for i, register := range f.program.outputs {
		out[i] = r[register]
	}
}

func stepWide(in instruction, r []Wide) Wide {
	a, b := r[in.a], r[in.b]
	switch in.op {
	case sym.Add:
		return a.add(b)
	case sym.Sub:
		return a.add(b.neg())
	case sym.Mul:
		return a.Mul(b)
	case sym.Div:
		return scaled(a.fraction/b.fraction, a.exponent-b.exponent)
	case sym.Neg:
		return a.neg()
	case square:
		return a.Mul(a)
	case powInt:
		return a.powAsFloats(wholePower(a.Float(), int(in.c)), float64(in.c))
	case sym.Pow:
		return a.powAsFloats(math.Pow(a.Float(), b.Float()), b.Float())
	case sym.Less, sym.LessEq, sym.Equal:
		return Widen(rareFloat(in.op, a.add(b.neg()).fraction, 0, 0))
	case powm1:
		return a.powerLessOne(b, r[in.c])
	case oneLessPow:
		return a.powerLessOne(b, r[in.c]).neg()
	case sym.Min, sym.Max:
		return chooseWide(rareFloat(sym.Less, a.add(b.neg()).fraction, 0, 0), in.op == sym.Min, a, b)
	case sym.If:
		return chooseWide(a.Float(), true, b, r[in.c])
	case sym.And, sym.Or, sym.Not:
		return Widen(rareFloat(in.op, a.Float(), b.Float(), 0))
	case sym.Mod, sym.Floor, sym.Ceil, sym.Item, sym.Interpolate:
		return piecewiseWide(in, r)
	}
	return functionWide(in.op, a)
}

func (a Wide) powerLessOne(p, plain Wide) Wide {
	if math.Abs(a.Float()) < closeToOne {
		return functionWide(expm1, p.Mul(functionWide(log1p, a)))
	}
	return plain.add(Widen(-1))
}

// chooseWide gives a if the test comes out as wanted, b if it does not, and NaN if it is NaN.
func chooseWide(test float64, wanted bool, a, b Wide) Wide {
	switch {
	case math.IsNaN(test):
		return Widen(test)
	case (test == 1) == wanted:
		return a
	}
	return b
}

func functionWide(op sym.Op, a Wide) Wide {
	switch op {
	case sym.Exp:
		return WideExp(a.Float())
	case sym.Log:
		return Widen(a.log())
	case sym.Log10:
		return Widen(a.log() / math.Ln10)
	case sym.Sqrt:
		return a.pow(0.5)
	case sym.Abs:
		return Wide{math.Abs(a.fraction), a.exponent}
	case sym.Sin, sym.Tan, sym.Tanh, expm1, log1p:
		if a.exponent < -100 { // these leave a tiny number as it is
			return a
		}
	case oneLessExp:
		return functionWide(expm1, a).neg()
	}
	return Widen(rareFloat(op, a.Float(), 0, 0))
}
