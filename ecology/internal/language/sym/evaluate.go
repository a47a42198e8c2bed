package sym

import (
	"maps"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

func constant(e Expr) number.Real { return number.Rat(e.Rat()) }

// With gives a copy of the values in which the variables have the given numbers.
func (v Values) With(vars []Expr, numbers []number.Real) Values {
	out := make(Values, len(v)+len(vars))
	maps.Copy(out, v)
	for i, name := range vars {
		out[name] = numbers[i]
	}
	return out
}

// Evaluator evaluates expressions, exactly where that can be done. A variable without a value is NaN.
func (v Values) Evaluator() func(Expr) number.Real {
	return Memo(func(e Expr, recur func(Expr) number.Real) number.Real {
		switch e.Op() {
		case Const:
			return constant(e)
		case Var:
			if value, ok := v[e]; ok {
				return value
			}
			return number.NaN
		case Item:
			return item(e.Arg(0).Items(), recur(e.Arg(1)), recur)
		case Interpolate:
			return interpolate(slice.Map(e.Arg(0).Items(), recur), slice.Map(e.Arg(1).Items(), recur), recur(e.Arg(2)))
		}
		var args [3]number.Real
		for i, arg := range e.Args() {
			args[i] = recur(arg)
		}
		return e.Op().Real(args[0], args[1], args[2])
	})
}

// Eval evaluates one expression.
func (v Values) Eval(e Expr) number.Real { return v.Evaluator()(e) }

// EvalAll evaluates several expressions.
func (v Values) EvalAll(es []Expr) []number.Real {
	evaluate := v.Evaluator()
	out := make([]number.Real, len(es))
	for i, e := range es {
		out[i] = evaluate(e)
	}
	return out
}

// Real carries out the operation on as many of the numbers as it takes. One that needs a list gives NaN.
func (op Op) Real(a, b, c number.Real) number.Real {
	switch op {
	case Pi:
		return number.Pi
	case Add:
		return a.Add(b)
	case Sub:
		return a.Sub(b)
	case Mul, And:
		return a.Mul(b)
	case Div:
		return a.Div(b)
	case Pow:
		return a.Pow(b)
	case Neg:
		return a.Neg()
	case Less:
		return number.Truth(a.Sub(b), func(sign int) bool { return sign < 0 })
	case LessEq:
		return number.Truth(a.Sub(b), func(sign int) bool { return sign <= 0 })
	case Equal:
		return number.Truth(a.Sub(b), func(sign int) bool { return sign == 0 })
	case Not:
		return number.One.Sub(a)
	case If:
		return number.If(a, b, c)
	case Min:
		return a.Min(b)
	case Max, Or:
		return a.Max(b)
	case Mod:
		return number.Mod(a, b)
	case List, Item, Interpolate:
		return number.NaN
	}
	return FunctionOf(op).Real(a)
}
