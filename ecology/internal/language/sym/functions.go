package sym

import (
	"math"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// A Function is a built-in function of one number, with all that is known of it.
type Function struct {
	Op       Op
	Name     string
	Float    func(float64) float64
	Interval func(interval.Interval) interval.Interval
	exact    func(number.Real) number.Real // nil if its bounds are all there is
	tex      string                        // a format for the argument's TeX
	slope    func(x Expr) Expr
}

// Functions lists the built-in functions of one number, in the order of their operations.
var Functions []Function

func init() { // the slopes refer to the table
	type bounds = interval.Interval
	Functions = []Function{
		{Exp, "exp", math.Exp, bounds.Exp, nil, `\exp%s`, func(x Expr) Expr { return Make(Exp, x) }},
		{Log, "log", interval.Log, bounds.Log, number.Log, `\ln%s`, func(x Expr) Expr { return One.Div(x) }},
		{Log10, "log10", log10, bounds.Log10, number.Log10, `\log_{10}%s`, func(x Expr) Expr { return One.Div(x.Mul(Make(Log, Int(10)))) }},
		{Sqrt, "sqrt", math.Sqrt, bounds.Sqrt, number.Real.Sqrt, `\sqrt{%s}`, func(x Expr) Expr { return One.Div(Two.Mul(Make(Sqrt, x))) }},
		{Abs, "abs", math.Abs, bounds.Abs, number.Real.Abs, `\left|%s\right|`, func(x Expr) Expr { return Make(If, Make(Less, x, Zero), Int(-1), One) }},
		{Sin, "sin", math.Sin, bounds.Sin, nil, `\sin%s`, func(x Expr) Expr { return Make(Cos, x) }},
		{Cos, "cos", math.Cos, bounds.Cos, nil, `\cos%s`, func(x Expr) Expr { return Make(Sin, x).Neg() }},
		{Tan, "tan", math.Tan, bounds.Tan, number.Tan, `\tan%s`, func(x Expr) Expr { return One.Add(Make(Tan, x).Pow(Two)) }},
		{Tanh, "tanh", math.Tanh, bounds.Tanh, nil, `\tanh%s`, func(x Expr) Expr { return One.Sub(Make(Tanh, x).Pow(Two)) }},
		{Floor, "floor", math.Floor, bounds.Floor, number.Floor, `\left\lfloor %s\right\rfloor`, func(Expr) Expr { return Zero }},
		{Ceil, "ceil", math.Ceil, bounds.Ceil, number.Ceil, `\left\lceil %s\right\rceil`, func(Expr) Expr { return Zero }},
	}
}

func log10(x float64) float64 { return interval.Log(x) / math.Ln10 }

// FunctionOf gives the function with this operation, or nil.
func FunctionOf(op Op) *Function {
	if op < Exp {
		return nil
	}
	return &Functions[op-Exp]
}

// FunctionNamed gives the function with this name, or nil. ln is another name of log.
func FunctionNamed(name string) *Function {
	if name == "ln" {
		return FunctionOf(Log)
	}
	for i := range Functions {
		if Functions[i].Name == name {
			return &Functions[i]
		}
	}
	return nil
}

// Real applies the function, exactly where that can be done.
func (f *Function) Real(x number.Real) number.Real {
	if f.exact != nil {
		return f.exact(x)
	}
	return number.Apply(x, f.Float, f.Interval)
}
