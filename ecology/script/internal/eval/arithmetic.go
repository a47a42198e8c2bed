package eval

import (
	"math"
	"math/cmplx"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// An operator is one arithmetic operation, on each kind of operand.
type operator struct {
	verb    string
	exact   func(a, b number.Real) number.Real
	float   func(a, b float64) float64
	complex func(a, b complex128) complex128
	formula func(a, b ecology.Formula) ecology.Formula
}

func plus[T float64 | complex128](a, b T) T { return a + b }

func minus[T float64 | complex128](a, b T) T { return a - b }

func times[T float64 | complex128](a, b T) T { return a * b }

func over[T float64 | complex128](a, b T) T { return a / b }

var operators = map[string]operator{
	"+": {"added", number.Real.Add, plus[float64], plus[complex128], ecology.Formula.Add},
	"-": {"subtracted", number.Real.Sub, minus[float64], minus[complex128], ecology.Formula.Sub},
	"*": {"multiplied", number.Real.Mul, times[float64], times[complex128], ecology.Formula.Mul},
	"/": {"divided", number.Real.Div, over[float64], over[complex128], ecology.Formula.Div},
	"^": {"raised to a power", number.Real.Pow, math.Pow, cmplx.Pow, ecology.Formula.Pow},
}

func (x *Execution) unary(e *syntax.Unary) value.Value {
	v := x.Eval(e.X)
	if e.Op == "not" {
		return x.Each(v, func(v value.Value) value.Value {
			return x.Truth(v, e.X).Not()
		})
	}
	return x.Arithmetic(e.Op, value.Number{}, v, e)
}

func (x *Execution) binary(e *syntax.Binary) value.Value {
	switch {
	case e.Op == "and" || e.Op == "or":
		return x.logic(e)
	case e.Op == "@":
		return x.Product(x.Eval(e.X), x.Eval(e.Y), syntax.At(e.OpAt))
	case e.Op == "..":
		return value.Range{From: x.Number(x.Eval(e.X), e.X), To: x.Number(x.Eval(e.Y), e.Y)}
	case syntax.IsComparison(e.Op):
		left, right := x.sides(e)
		left, right = value.AsSampled(left, right), value.AsSampled(right, left)
		inList := [2]bool{value.IsList(left), value.IsList(right)}
		return x.Pairwise(left, right, syntax.At(e.OpAt), func(a, b value.Value) value.Value { return x.compare(e, a, b, inList) })
	}
	return x.Arithmetic(e.Op, x.Eval(e.X), x.Eval(e.Y), syntax.At(e.OpAt))
}

// Each applies f to a value, or to each item of a list at any depth.
func (x *Execution) Each(v value.Value, f func(value.Value) value.Value) value.Value {
	return x.Pairwise(v, nil, x.at, func(a, _ value.Value) value.Value { return f(a) })
}

// Pairwise applies f to two values. Lists are matched item by item, and a single value goes with every item.
func (x *Execution) Pairwise(a, b value.Value, n syntax.Node, f func(a, b value.Value) value.Value) value.Value {
	as, aIsList := value.AsList(a)
	bs, bIsList := value.AsList(b)
	if !aIsList && !bIsList {
		return f(a, b)
	}
	if aIsList && bIsList && len(as) != len(bs) {
		panic(syntax.Errorf(n, "these lists differ in length: %d and %d", len(as), len(bs)))
	}
	return x.Collect(n, max(len(as), len(bs)), func(i int) value.Value {
		if aIsList {
			a = as[i]
		}
		if bIsList {
			b = bs[i]
		}
		return x.Pairwise(a, b, n, f)
	})
}

// Arithmetic applies one of + - * / ^, item by item.
func (x *Execution) Arithmetic(symbol string, a, b value.Value, n syntax.Node) value.Value {
	op := operators[symbol]
	return x.Pairwise(a, b, n, func(a, b value.Value) value.Value {
		p, aIsReal := a.(value.Number)
		q, bIsReal := b.(value.Number)
		if aIsReal && bIsReal {
			return OrInfinite(op.exact(p.Real, q.Real), func() float64 { return op.float(p.Float64(), q.Float64()) })
		}
		if v, ok := combine(a, b, value.AsComplex, op.complex); ok {
			return value.OfComplex(v)
		}
		if f, ok := combine(a, b, value.AsFormula, op.formula); ok {
			x.Check(n, f.Check())
			return value.Formula{Formula: f}
		}
		if _, ok := value.AsComplex(a); ok {
			a = b
		}
		panic(syntax.Errorf(n, "%s cannot be %s", value.Describe(a), op.verb).Hinting("%s", operandHint(a)))
	})
}

// OrInfinite gives 1/0 and log(0) the infinite values that they have in floating point.
func OrInfinite(result number.Real, inFloats func() float64) value.Value {
	if result.IsNaN() && math.IsInf(inFloats(), 0) {
		return value.Float(inFloats())
	}
	return value.Number{Real: result}
}

func combine[T any](a, b value.Value, convert func(value.Value) (T, bool), op func(T, T) T) (result T, ok bool) {
	p, aFits := convert(a)
	q, bFits := convert(b)
	if !aFits || !bFits {
		return result, false
	}
	return op(p, q), true
}

func operandHint(v value.Value) string {
	switch v := v.(type) {
	case value.Text:
		return `To put a value into text, write it in braces: "K = {K}"`
	case value.Range:
		return "A range is an interval; linspace(from, to, n) makes a list."
	case value.Truth:
		return "To count it as a number, write if(test, 1, 0)."
	case value.Complex:
		return "Take its real(…), imag(…) or abs(…)."
	case value.Formula:
		return "Its number is f.value, or at(f, E) at an equilibrium. identical(f, g) compares formulas."
	case *Function:
		return "It needs brackets: " + v.Signature()
	case *Command:
		return "It needs brackets: " + v.Signature()
	}
	return value.FieldHint(v)
}

// Number wants a real number.
func (x *Execution) Number(v value.Value, n syntax.Node) number.Real {
	r, ok := v.(value.Number)
	if !ok {
		panic(syntax.Errorf(n, "a number is needed here, but this is %s", value.Describe(v)).Hinting("%s", operandHint(v)))
	}
	return r.Real
}
