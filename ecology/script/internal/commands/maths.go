package commands

import (
	"math"
	"math/big"
	"math/cmplx"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(mathsSection, mathCommands) }

func mathCommands() []*eval.Command {
	modulus := func(z complex128) complex128 { return complex(cmplx.Abs(z), 0) }
	return []*eval.Command{
		elementary("exp", "", "The exponential function.", "exp(1)", cmplx.Exp),
		elementary("log", "ln", "The natural logarithm.", "log(2)", cmplx.Log),
		elementary("log10", "", "The logarithm to base ten.", "log10(1000)", cmplx.Log10),
		elementary("sqrt", "", "The square root.", "sqrt([4, 2])", cmplx.Sqrt),
		elementary("abs", "", "The absolute value, or the modulus of a complex number.", "abs(-3)", modulus),
		elementary("sin", "", "The sine of an angle in radians.", "sin(pi/6)", cmplx.Sin),
		elementary("cos", "", "The cosine of an angle in radians.", "cos(0)", cmplx.Cos),
		elementary("tan", "", "The tangent of an angle in radians.", "tan(pi/4)", cmplx.Tan),
		inverse("asin", "The angle from −π/2 to π/2 that has this sine.", "asin(1/2)", number.Asin, cmplx.Asin),
		inverse("acos", "The angle from 0 to π that has this cosine.", "acos(1/2)", number.Acos, cmplx.Acos),
		inverse("atan", "The angle between −π/2 and π/2 that has this tangent.", "atan(1)", number.Atan, cmplx.Atan),
		elementary("tanh", "", "The hyperbolic tangent.", "tanh(1)", cmplx.Tanh),
		{Name: "real", Arguments: "x", Summary: "The real part.", Example: "real(complex(1, 2))", Run: realPart},
		{Name: "imag", Arguments: "x", Summary: "The imaginary part.", Example: "imag(complex(1, 2))", Run: imaginaryPart},
		{Name: "complex", Arguments: "re, im", Summary: "The complex number re + im·i.", Example: "complex(-0.08, [0.09, -0.09])", Run: makeComplex},
		ofReals("floor", "The greatest whole number that is not above x.", "floor([2.7, -2.7])", number.Floor),
		ofReals("ceil", "The least whole number that is not below x.", "ceil([2.1, -2.1])", number.Ceil),
		{Name: "mod", Arguments: "x, y", Summary: "The remainder of x divided by y, which has the sign of y.", Example: "mod([7, -7], 3)", Run: remainder},
		ofReals("lgamma", "The logarithm of the gamma function's size: `lgamma(n + 1)` is log n!. Equations and formulas cannot use it.", "exp(lgamma(6))", number.LogGamma),
		{Name: "round", Arguments: "x, digits=0", Summary: "Rounds to so many decimal places; a half goes away from zero.", Example: "round(2/3, 3)", Run: round},
		{Name: "signif", Arguments: "x, digits=6", Summary: "Rounds to so many significant digits.", Example: "signif(12345, 2)", Run: signif},
	}
}

func elementary(name, alias, summary, example string, onComplex func(complex128) complex128) *eval.Command {
	f := sym.FunctionNamed(name)
	return &eval.Command{Name: name, Alias: alias, Arguments: "x", Summary: summary, Example: example, Run: func(c *eval.Call) value.Value {
		return eachNumber(c,
			func(x number.Real) value.Value {
				return eval.OrInfinite(f.Real(x), func() float64 { return f.Float(x.Float64()) })
			},
			func(z complex128) value.Value { return value.OfComplex(onComplex(z)) })
	}}
}

// inverse is an inverse trigonometric function. These serve numbers only, and have no symbolic form.
func inverse(name, summary, example string, onReal func(number.Real) number.Real, onComplex func(complex128) complex128) *eval.Command {
	return &eval.Command{Name: name, Arguments: "x", Summary: summary + " Equations and formulas cannot use it.", Example: example, Run: func(c *eval.Call) value.Value {
		return eachNumber(c,
			func(x number.Real) value.Value { return value.Number{Real: onReal(x)} },
			func(z complex128) value.Value { return value.OfComplex(onComplex(z)) })
	}}
}

// ofReals is a function that has no meaning for complex numbers.
func ofReals(name, summary, example string, f func(number.Real) number.Real) *eval.Command {
	return &eval.Command{Name: name, Arguments: "x", Summary: summary, Example: example, Run: func(c *eval.Call) value.Value {
		return c.Each(c.Value("x"), func(v value.Value) value.Value { return value.Exact(f(c.Number(v, c.Place("x")))) })
	}}
}

func remainder(c *eval.Call) value.Value {
	return c.Pairwise(c.Value("x"), c.Value("y"), c.Node, func(x, y value.Value) value.Value {
		return value.Exact(number.Mod(c.Number(x, c.Place("x")), c.Number(y, c.Place("y"))))
	})
}

// eachNumber applies a function to each real or complex number in the argument x.
func eachNumber(c *eval.Call, onReal func(number.Real) value.Value, onComplex func(complex128) value.Value) value.Value {
	return c.Each(c.Value("x"), func(v value.Value) value.Value {
		if z, ok := v.(value.Complex); ok {
			return onComplex(complex128(z))
		}
		return onReal(c.Number(v, c.Place("x")))
	})
}

func realPart(c *eval.Call) value.Value {
	return eachNumber(c, value.Exact, func(z complex128) value.Value { return value.Float(real(z)) })
}

func imaginaryPart(c *eval.Call) value.Value {
	return eachNumber(c, func(number.Real) value.Value { return value.Number{} }, func(z complex128) value.Value { return value.Float(imag(z)) })
}

func makeComplex(c *eval.Call) value.Value {
	return c.Pairwise(c.Value("re"), c.Value("im"), c.Node, func(re, im value.Value) value.Value {
		return value.OfComplex(complex(c.Number(re, c.Place("re")).Float64(), c.Number(im, c.Place("im")).Float64()))
	})
}

func round(c *eval.Call) value.Value {
	digits := c.Whole("digits", -300, 300)
	return roundEach(c, func(number.Real) int { return digits })
}

func signif(c *eval.Call) value.Value {
	digits := c.Whole("digits", 1, 17)
	return roundEach(c, func(x number.Real) int { return digits - 1 - int(math.Floor(number.Log10(x.Abs()).Float64())) })
}

func roundEach(c *eval.Call, places func(number.Real) int) value.Value {
	roundGuess := func(x number.Real) number.Real {
		r, rational := x.Rat()
		if !rational {
			r, _ = number.Decimal(x.Float64()).Rat()
		}
		if r == nil || r.Sign() == 0 {
			return x
		}
		scale := number.Int(10).PowInt(places(x))
		scaled, ok := number.Rat(r).Mul(scale).Rat()
		if !ok {
			panic(syntax.Errorf(c.Node, "this number is too long to round"))
		}
		nearest, _ := new(big.Rat).SetString(scaled.FloatString(0))
		return number.Rat(nearest).Div(scale)
	}
	rounded := func(x number.Real) number.Real {
		guess, bounds := roundGuess(x), number.Enclose(x)
		if x.IsExact() || x.IsNaN() {
			return guess
		}
		low, high := roundGuess(number.Float(bounds.Lo)), roundGuess(number.Float(bounds.Hi))
		if low.Sub(high).IsZero() {
			return guess
		}
		return number.Within(guess.Float64(), number.Enclose(low).Hull(number.Enclose(high)))
	}
	part := func(x float64) float64 { return rounded(number.Float(x)).Float64() }
	return eachNumber(c,
		func(x number.Real) value.Value { return value.Number{Real: rounded(x)} },
		func(z complex128) value.Value { return value.OfComplex(complex(part(real(z)), part(imag(z)))) })
}
