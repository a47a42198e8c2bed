package poly

import (
	"math/big"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// applyLaws reads a function in a symbolic ring, so that equal values become equal atoms as often as can be had.
func (r *Ring) applyLaws(e sym.Expr) Fraction {
	switch op := e.Op(); {
	case len(e.Args()) == 0 || op == sym.List:
		return r.atom(e)
	case op == sym.Exp:
		return r.exponential(r.Reduced(r.read(e.Arg(0))))
	case op == sym.Log && e.Arg(0).Op() == sym.Exp:
		return r.read(e.Arg(0).Arg(0))
	case op == sym.Log10:
		return r.read(sym.Make(sym.Log, e.Arg(0)).Div(sym.Make(sym.Log, sym.Int(10))))
	case op == sym.Pow:
		if n, half := r.read(e.Arg(1).Mul(sym.Two)).wholeNumber(); half {
			return r.read(sym.Make(sym.Sqrt, e.Arg(0))).Pow(n)
		}
		return r.read(sym.Make(sym.Exp, e.Arg(1).Mul(sym.Make(sym.Log, e.Arg(0)))))
	}
	e = sym.Apply(e.Op(), sym.Map(e.Args(), func(arg sym.Expr) sym.Expr { return r.normal(r.read(arg)) })...)
	if e.Op() <= sym.Neg {
		return r.read(e)
	}
	if e.Op() == sym.Log && e.Arg(0).Op() == sym.Exp {
		return r.read(e.Arg(0).Arg(0))
	}
	return r.atom(e)
}

// normal writes a fraction in a form that does not depend on how it was reached.
func (r *Ring) normal(f Fraction) sym.Expr {
	f = r.Reduced(f)
	return r.Expr(f.Top).Div(r.Expr(f.Denominator()))
}

// exponential makes exp(a + 2b) the product exp(a)·exp(b)², and exp(log(a)) just a.
func (r *Ring) exponential(exponent Fraction) Fraction {
	product := Whole(Const(number.One))
	for _, t := range exponent.Top {
		c, rational := t.C.Rat()
		if !rational {
			Abort(ErrTooLarge)
		}
		power, unit := int64(c.Sign()), new(big.Rat).Abs(c)
		if c.Num().BitLen() <= 4 {
			power, unit = c.Num().Int64(), new(big.Rat).SetFrac(big.NewInt(1), c.Denom())
		}
		part := r.normal(Fraction{Poly{{number.Rat(unit), t.M}}, exponent.Bottom}.cancel())
		if part.Op() == sym.Log {
			product = product.Mul(r.read(part.Arg(0)).Pow(int(power)))
		} else {
			product = product.Mul(r.atom(sym.Make(sym.Exp, part)).Pow(int(power)))
		}
	}
	return product
}

// Reduced replaces sqrt(a)² by a and cos(a)² by 1 - sin(a)² in the numerator.
func (r *Ring) Reduced(f Fraction) Fraction {
	for i := len(r.Atoms) - 1; i >= 0; i-- {
		atom := r.Atoms[i]
		if atom.Op() != sym.Sqrt && atom.Op() != sym.Cos || f.Top.DegreeIn(i) < 2 {
			continue
		}
		square := r.read(atom.Arg(0))
		if atom.Op() == sym.Cos {
			square = r.read(sym.One.Sub(sym.Make(sym.Sin, atom.Arg(0)).Pow(sym.Two)))
		}
		var sum Fraction
		for k, c := range f.Top.In(i) {
			sum = sum.Add(Whole(c.Mul(Var(i).Pow(k % 2))).Mul(square.Pow(k / 2)))
		}
		f = sum.Mul(Fraction{Const(number.One), f.Bottom})
	}
	return f
}

// IsRational reports whether the polynomial's atoms are all plain names, between which no law can hold.
func (r *Ring) IsRational(p Poly) bool {
	return !slices.ContainsFunc(p.Vars(), func(i int) bool { return r.Atoms[i].Op() != sym.Var || strings.HasPrefix(r.Atoms[i].Name(), "=") })
}
