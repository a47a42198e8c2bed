package sym

import "slices"

// Differentiator takes exact derivatives with respect to x. At a corner or a jump it gives the
// derivative of the piece that is in force there; [Corners] says where those lie.
func Differentiator(x Expr) func(Expr) Expr { return differentiator(x, nil) }

func differentiator(x Expr, sums longSums) func(Expr) Expr {
	return Memo(func(e Expr, d func(Expr) Expr) Expr {
		if terms := sums.terms(e); terms != nil {
			return sumOfDerivatives(terms[x], d)
		}
		a, b := e.Arg(0), e.Arg(1)
		switch e.Op() {
		case Var:
			if e == x {
				return One
			}
			if f, _ := e.Integrand(); !f.IsNone() && e.Uses(x) {
				return One.Div(Zero) // undefined, since it is no function of the present value
			}
			return Zero
		case Const, Pi, Less, LessEq, Equal, And, Or, Not:
			return Zero
		case Add, Sub, Neg:
			return Apply(e.Op(), Map(e.Args(), d)...)
		case Mul:
			return d(a).Mul(b).Add(a.Mul(d(b)))
		case Div:
			if d(b) == Zero {
				return d(a).Div(b)
			}
			return d(a).Div(b).Sub(a.Mul(d(b)).Div(b.Pow(Two)))
		case Pow:
			return b.Mul(a.Pow(b.Sub(One))).Mul(d(a)).Add(e.Mul(Apply(Log, a)).Mul(d(b)))
		case If, Min, Max:
			piece := e.AsIf()
			return Apply(If, piece.Arg(0), d(piece.Arg(1)), d(piece.Arg(2)))
		case Mod:
			return d(a).Sub(Make(Floor, a.Div(b)).Mul(d(b)))
		case List:
			if slopes := Map(e.Args(), d); slices.ContainsFunc(slopes, func(slope Expr) bool { return slope != Zero }) {
				return NewList("", Map(e.Items(), d))
			}
			return Zero
		case Item:
			if d(a) == Zero {
				return Zero
			}
			return Make(Item, d(a), b)
		case Interpolate:
			if d(a) != Zero || d(e.Arg(2)) != Zero {
				return d(e.AsIf())
			} else if d(b) != Zero {
				return Make(Interpolate, a, d(b), e.Arg(2))
			}
			return Zero
		}
		return FunctionOf(e.Op()).slope(a).Mul(d(a))
	})
}

// Derivative is ∂e/∂x.
func (e Expr) Derivative(x Expr) Expr { return Differentiator(x)(e) }

// AsIf writes min, max, abs and what reads a list with if, and mod with floor. It leaves anything else as it is.
func (e Expr) AsIf() Expr {
	a, b := e.Arg(0), e.Arg(1)
	switch e.Op() {
	case Min:
		return Make(If, Make(Less, b, a), b, a)
	case Max:
		return Make(If, Make(Less, a, b), b, a)
	case Abs:
		return Make(If, Make(Less, a, Zero), a.Neg(), a)
	case Mod:
		return Make(Sub, a, Make(Mul, b, Make(Floor, Make(Div, a, b))))
	case Item:
		return itemAsIf(a.Items(), b)
	case Interpolate:
		return interpolationAsIf(a.Items(), b.Items(), e.Arg(2))
	}
	return e
}

// Gap is the right side of a comparison less its left.
func (e Expr) Gap() Expr { return e.Arg(1).Sub(e.Arg(0)) }

// Corners lists expressions in the variables whose zeros hold every corner and jump of the roots.
func Corners(roots, vars []Expr) (gaps []Expr) {
	for _, e := range Find(Unfolded(roots), Less, LessEq, Equal, Min, Max, Abs, Floor, Ceil) {
		if e.Op() >= Min && e.Op() < Floor {
			e = e.AsIf().Arg(0)
		}
		if e.Uses(vars...) {
			gaps = append(gaps, e.CriticalPart())
		}
	}
	return gaps
}

// PerCapita finds g with e = x·g, where x is plainly a factor of every term. A power xᵏ counts
// if k ≥ 1; exponents whose values must be checked for that are added to the list.
func (e Expr) PerCapita(x Expr, exponents *[]Expr) (g Expr, ok bool) {
	return e.replaceFactor(x, One, exponents)
}

// WithFactor puts another factor in the place of the factor x, and keeps the order of the arithmetic.
func (e Expr) WithFactor(x, factor Expr) (g Expr, ok bool) {
	var exponents []Expr
	g, ok = e.replaceFactor(x, factor, &exponents)
	return g, ok && !slices.ContainsFunc(exponents, func(n Expr) bool { return n != Two })
}

func (e Expr) replaceFactor(x, factor Expr, exponents *[]Expr) (g Expr, ok bool) {
	g = Memo(func(e Expr, per func(Expr) Expr) Expr {
		a, b := e.Arg(0), e.Arg(1)
		switch op := e.Op(); {
		case e == x:
			return factor
		case e == Zero:
			return Zero
		case op == Neg && !per(a).IsNone():
			return per(a).Neg()
		case (op == Add || op == Sub) && !per(a).IsNone() && !per(b).IsNone():
			return Apply(op, per(a), per(b))
		case (op == Mul || op == Div && !vanishesWith(b, x)) && !per(a).IsNone():
			return Apply(op, per(a), b)
		case op == Mul && !per(b).IsNone():
			return a.Mul(per(b))
		case op == Pow && !b.Uses(x) && !per(a).IsNone():
			*exponents = append(*exponents, b)
			return per(a).Mul(a.Pow(b.Sub(One)))
		case op == If && !per(b).IsNone() && !per(e.Arg(2)).IsNone():
			return Apply(If, a, per(b), per(e.Arg(2)))
		}
		return Expr{}
	})(e)
	return g, !g.IsNone()
}

func vanishesWith(e, x Expr) bool { return Replacer(map[Expr]Expr{x: Zero})(e) == Zero }
