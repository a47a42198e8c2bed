package sym

import (
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// CriticalPart gives the expression whose range decides whether e's own operation is defined and
// smooth, or none if it always is. It is for expressions that are [Unfolded].
func (e Expr) CriticalPart() Expr {
	switch e.Op() {
	case Div:
		return e.Arg(1)
	case Pow:
		if n, whole := e.Arg(1).Int(); whole && n >= 0 {
			return Expr{}
		}
		return e.Arg(0)
	case Log, Log10, Sqrt, Abs:
		return e.Arg(0)
	case Tan:
		return Make(Cos, e.Arg(0))
	case Less, LessEq, Equal, Min, Max:
		return e.Gap()
	case Floor, Ceil: // 0 at the whole numbers, and nowhere else
		return Make(Sin, Make(Pi).Mul(e.Arg(0)))
	}
	return Expr{}
}

// Critical lists the expressions of which [Decorate] may need the ranges: divisors, bases and their
// exponents, the arguments of logarithms and the gaps of corners. Only where one of them changes sign can
// the roots cease to be defined or smooth.
func Critical(roots ...Expr) (parts []Expr) {
	Walk(func(e Expr) {
		if c := e.CriticalPart(); !c.IsNone() && e.Op() == Pow {
			parts = append(parts, c, e.Arg(1))
		} else if !c.IsNone() {
			parts = append(parts, c)
		}
	}, Unfolded(roots)...)
	return parts
}

// Decorate says what is proved of the roots as functions of the variables throughout some set,
// given the range of each critical expression there. A branch of an if that is never taken does not count.
func Decorate(roots, vars []Expr, rangeOf func(Expr) interval.Interval) (worst interval.Decoration) {
	varies := Varies(vars)
	decorate := Memo(func(e Expr, recur func(Expr) interval.Decoration) (d interval.Decoration) {
		if e.isFolded() {
			return recur(e.AsIf())
		}
		for _, arg := range e.argsInForce(rangeOf) {
			if d = max(d, recur(arg)); d == interval.Doubtful {
				return d
			}
		}
		if own := e.decoration(rangeOf); own == interval.Doubtful || varies(e) {
			d = max(d, own)
		}
		return d
	})
	for _, e := range roots {
		worst = max(worst, decorate(e))
	}
	return worst
}

// Varies makes a quick test of whether an expression holds any of the variables.
func Varies(vars []Expr) func(Expr) bool {
	among := Pairs(vars, vars)
	return Memo(func(e Expr, recur func(Expr) bool) bool {
		return e.Op() == Var && !among[e].IsNone() || slices.ContainsFunc(e.Args(), recur)
	})
}

func (e Expr) decoration(rangeOf func(Expr) interval.Interval) interval.Decoration {
	c := e.CriticalPart()
	if c.IsNone() {
		return interval.Smooth
	}
	switch x := rangeOf(c); e.Op() {
	case Div, Tan:
		return x.AsDivisor()
	case Pow:
		return x.AsBase(rangeOf(e.Arg(1)))
	case Sqrt:
		return x.AsBase(interval.Point(0.5))
	case Log, Log10:
		return x.AsLogArgument()
	case Abs, Min, Max:
		return x.AsGap(interval.Continuous)
	default:
		return x.AsGap(interval.Defined)
	}
}

func (e Expr) argsInForce(rangeOf func(Expr) interval.Interval) []Expr {
	if e.Op() != If {
		return e.Args()
	}
	switch test := e.Arg(0); test.truth(rangeOf) {
	case interval.Point(1):
		return []Expr{test, e.Arg(1)}
	case interval.Point(0):
		return []Expr{test, e.Arg(2)}
	}
	return e.Args()
}

// truth encloses the value of a test, which is 0 or 1.
func (e Expr) truth(rangeOf func(Expr) interval.Interval) interval.Interval {
	var zero interval.Interval
	switch op := e.Op(); {
	case e.Size() > MaxPrinted: // a test that repeats its parts could take for ever
	case op == Less:
		return zero.Less(rangeOf(e.Gap()))
	case op == LessEq:
		return zero.LessEq(rangeOf(e.Gap()))
	case op == Equal:
		return zero.Equal(rangeOf(e.Gap()))
	case op == Not:
		return interval.Point(1).Sub(e.Arg(0).truth(rangeOf))
	case op == And:
		return e.Arg(0).truth(rangeOf).Min(e.Arg(1).truth(rangeOf))
	case op == Or:
		return e.Arg(0).truth(rangeOf).Max(e.Arg(1).truth(rangeOf))
	}
	return interval.Interval{Lo: 0, Hi: 1}
}

// Decorate is the decoration at the one point that has these values, decided exactly where it can be.
func (v Values) Decorate(roots, vars []Expr) interval.Decoration {
	evaluate := v.Evaluator()
	return Decorate(roots, vars, func(e Expr) interval.Interval { return number.Range(evaluate(e)) })
}
