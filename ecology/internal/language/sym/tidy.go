package sym

import (
	"math/big"
	"slices"
)

// A product is coefficient · Π base^power, with distinct bases in order of appearance.
type product struct {
	coefficient *big.Rat
	factors     []factor
}

type factor struct {
	base  Expr
	power int
}

// maxTidied is the size past which an expression is left alone, since nobody will read it.
const maxTidied = 5000

// Tidy collects like terms and like factors, as one would by hand, without multiplying out.
// Factors for which first reports true are written before the others: a·x rather than x·a.
func Tidy(e Expr, first func(Expr) bool) Expr {
	if e.Size() > maxTidied {
		return e
	}
	return Memo(func(e Expr, tidy func(Expr) Expr) Expr {
		if len(e.Args()) == 0 || e.Op() == List {
			return e
		}
		e = Apply(e.Op(), Map(e.Args(), tidy)...)
		switch e.Op() {
		case Add, Sub, Neg, Mul, Div, Pow:
			return sumOf(collect(e.Terms()), first)
		}
		return e
	})(e)
}

func collect(terms []Expr) []product {
	var sum []product
	for _, term := range terms {
		p := product{coefficient: big.NewRat(1, 1)}
		p.multiply(term, 1)
		p.factors = slices.DeleteFunc(p.factors, func(f factor) bool { return f.power == 0 })
		if i := slices.IndexFunc(sum, p.isLike); i >= 0 {
			sum[i].coefficient.Add(sum[i].coefficient, p.coefficient)
		} else {
			sum = append(sum, p)
		}
	}
	return slices.DeleteFunc(sum, func(p product) bool { return p.coefficient.Sign() == 0 })
}

func (p product) isLike(q product) bool {
	return len(p.factors) == len(q.factors) &&
		!slices.ContainsFunc(p.factors, func(f factor) bool { return !slices.Contains(q.factors, f) })
}

func (p *product) multiply(e Expr, power int) {
	switch op := e.Op(); {
	case op == Const && (power == 1 || power == -1 && e != Zero):
		if r := e.Rat(); power == 1 {
			p.coefficient.Mul(p.coefficient, r)
		} else {
			p.coefficient.Quo(p.coefficient, r)
		}
	case op == Neg:
		if p.multiply(e.Arg(0), power); power%2 != 0 {
			p.coefficient.Neg(p.coefficient)
		}
	case op == Mul:
		p.multiply(e.Arg(0), power)
		p.multiply(e.Arg(1), power)
	case op == Div:
		p.multiply(e.Arg(0), power)
		p.multiply(e.Arg(1), -power)
	case op == Pow && isSmallPower(e.Arg(1), power):
		n, _ := e.Arg(1).Int()
		p.multiply(e.Arg(0), power*n)
	default:
		if i := slices.IndexFunc(p.factors, func(f factor) bool { return f.base == e }); i >= 0 {
			p.factors[i].power += power
		} else {
			p.factors = append(p.factors, factor{e, power})
		}
	}
}

func isSmallPower(exponent Expr, outer int) bool {
	n, whole := exponent.Int()
	return whole && max(n*outer, -n*outer) < 1<<20
}

func sumOf(terms []product, first func(Expr) bool) Expr {
	if len(terms) == 2 && terms[0].coefficient.Sign() < 0 && terms[1].coefficient.Sign() > 0 {
		terms[0], terms[1] = terms[1], terms[0]
	}
	sum := Zero
	for _, p := range terms {
		if p.coefficient.Sign() < 0 {
			sum = sum.Sub(p.magnitude(first))
		} else {
			sum = sum.Add(p.magnitude(first))
		}
	}
	return sum
}

// magnitude writes the product without its sign, as one fraction.
func (p product) magnitude(first func(Expr) bool) Expr {
	rank := func(f factor) int {
		switch {
		case f.base.Op() != Var && f.base.Op() > Pi:
			return 2
		case f.base.Op() == Var && !first(f.base):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(p.factors, func(a, b factor) int { return rank(a) - rank(b) })
	size := new(big.Rat).Abs(p.coefficient)
	top, bottom := Rat(size), One
	if _, terminates := size.FloatPrec(); !terminates {
		top, bottom = Rat(new(big.Rat).SetInt(size.Num())), Rat(new(big.Rat).SetInt(size.Denom()))
	}
	for _, f := range p.factors {
		if f.power > 0 {
			top = top.Mul(f.base.Pow(Int(f.power)))
		} else {
			bottom = bottom.Mul(f.base.Pow(Int(-f.power)))
		}
	}
	if bottom != One {
		return Make(Div, top, bottom)
	}
	return top
}
