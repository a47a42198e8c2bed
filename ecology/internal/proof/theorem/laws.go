package theorem

import (
	"fmt"
	"math/big"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/positive"
	"lotka/ecology/internal/proof/witness"
)

// A translation makes conditions rational, by giving a name to each part that is not. That forgets
// what the part means, so what is known of it comes back as side conditions and laws.
type translation struct {
	*setting
	atoms    map[sym.Expr]sym.Expr // the name of each part
	meanings map[sym.Expr]sym.Expr
	side     []condition
	laws     []law
	pairs    [][2]sym.Expr // each u with exp(u)
	rational func(sym.Expr) sym.Expr
}

// A law lists alternatives, of which one always holds.
type law []alternative

// An alternative has conditions that mark it out, and bounds that then hold too.
type alternative struct{ conditions, bounds []condition }

func (s *setting) newTranslation() *translation {
	t := &translation{setting: s, atoms: map[sym.Expr]sym.Expr{}, meanings: map[sym.Expr]sym.Expr{}}
	t.rational = sym.Memo(t.translate)
	return t
}

func (t *translation) translate(e sym.Expr, rational func(sym.Expr) sym.Expr) sym.Expr {
	if x, isConstant := t.constants[e]; isConstant {
		t.enclose(e, x)
	}
	if op := e.Op(); op == sym.Mod || op == sym.Item || op == sym.Interpolate {
		return rational(e.AsIf())
	}
	args := sym.Map(e.Args(), rational)
	switch op := e.Op(); {
	case op == sym.Const || op == sym.Var:
		return e
	case op == sym.Pow:
		return t.power(args[0], args[1])
	case op == sym.Sqrt:
		return t.power(args[0], sym.One.Div(sym.Two))
	case op == sym.Log10:
		return t.atom(sym.Log, args[0]).Div(t.atom(sym.Log, sym.Int(10)))
	case op >= sym.Add && op <= sym.Neg:
		return sym.Apply(op, args...)
	}
	return t.atom(e.Op(), args...)
}

// power takes the whole part out of an exponent, so that xᵏ and its derivative share one name.
func (t *translation) power(base, exponent sym.Expr) sym.Expr {
	if _, whole := exponent.Int(); whole {
		return sym.Make(sym.Pow, base, exponent)
	}
	r, isPositive := exponent.Rat(), t.plainSigns(base) == positive.Positive
	switch {
	case r != nil && r.Num().BitLen() < 8 && r.Denom().BitLen() < 4 && (isPositive || r.Denom().Bit(0) == 0):
		return t.atom(sym.Pow, base, sym.Rat(new(big.Rat).SetFrac(big.NewInt(1), r.Denom()))).Pow(sym.Int(int(r.Num().Int64())))
	case !isPositive:
	case exponent.Op() == sym.Neg:
		return sym.One.Div(t.power(base, exponent.Arg(0)))
	case exponent.Op() == sym.Add:
		return t.power(base, exponent.Arg(0)).Mul(t.power(base, exponent.Arg(1)))
	case exponent.Op() == sym.Sub:
		return t.power(base, exponent.Arg(0)).Div(t.power(base, exponent.Arg(1)))
	}
	return t.atom(sym.Pow, base, exponent)
}

func (t *translation) atom(op sym.Op, args ...sym.Expr) sym.Expr {
	e := sym.Make(op, args...)
	if t.atoms[e].IsNone() {
		v, meaning := sym.Name(fmt.Sprint("the part ", len(t.atoms), " ", e)), sym.Replacer(t.meanings)(e)
		t.atoms[e], t.meanings[v], t.signs[v] = v, meaning, t.plainSigns(e)
		if x := t.constants.Eval(meaning); !x.IsNaN() {
			t.enclose(v, x)
		}
		t.describe(v, e)
	}
	return t.atoms[e]
}

// enclose bounds a fixed number by decimals of thirteen digits.
func (t *translation) enclose(v sym.Expr, x number.Real) {
	bounds := number.Enclose(x)
	lo, isLow := number.Rounded(bounds.Lo-1e-11*bounds.Mag()-1e-300, 13).Rat()
	if hi, isHigh := number.Rounded(bounds.Hi+1e-11*bounds.Mag()+1e-300, 13).Rat(); isLow && isHigh && number.IsDefined(x) {
		t.laws = append(t.laws, law{{conditions: []condition{above(v.Sub(sym.Rat(lo))), above(sym.Rat(hi).Sub(v))}}})
	}
}

// describe enters what is known of v, the name of e.
func (t *translation) describe(v, e sym.Expr) {
	switch a, b := e.Arg(0), e.Arg(1); e.Op() {
	case sym.Exp:
		t.addExponential(a, v)
	case sym.Log:
		t.side = append(t.side, above(a))
		t.addExponential(v, a)
	case sym.Pow:
		r := b.Rat()
		if r != nil && r.Num().BitLen() == 1 && r.Sign() > 0 && r.Denom().BitLen() < 4 && (t.signs[v] == positive.Positive || r.Denom().Bit(0) == 0) {
			t.side = append(t.side, condition{Expr: v, Signs: positive.NonNegative}, condition{Expr: v.Pow(sym.Int(int(r.Denom().Int64()))).Sub(a), Signs: positive.Zero})
		} else if t.signs[v] == positive.Positive {
			t.laws = append(t.laws, powerLaws(v, a, b)...)
		}
	case sym.Sin, sym.Cos:
		t.side = append(t.side, condition{Expr: sym.One.Sub(v.Mul(v)), Signs: positive.NonNegative})
	case sym.Floor:
		t.side = append(t.side, condition{Expr: a.Sub(v), Signs: positive.NonNegative}, above(v.Add(sym.One).Sub(a)))
	case sym.Ceil:
		t.side = append(t.side, condition{Expr: v.Sub(a), Signs: positive.NonNegative}, above(a.Add(sym.One).Sub(v)))
	case sym.Tanh:
		t.side, t.laws = append(t.side, above(sym.One.Sub(v.Mul(v)))), append(t.laws, sameSign(a, v))
	}
}

// sameSign has the alternatives in which both are positive, 0 and negative.
func sameSign(a, b sym.Expr) (l law) {
	for _, sign := range []signs{positive.Positive, positive.Zero, positive.Negative} {
		l = append(l, alternative{conditions: []condition{{Expr: a, Signs: sign}, {Expr: b, Signs: sign}}})
	}
	return l
}

// addExponential enters that exp is increasing and takes sums to products. Where u is not 0, exp(u) > 1 + u;
// and exp(u) - 1 - u - u²/2 and 2 + u - (2 - u)·exp(u) have the sign of u. The same holds of -u.
func (t *translation) addExponential(u, exp sym.Expr) {
	own := sameSign(u, exp.Sub(sym.One))
	for k, sign := range map[int]signs{0: positive.Positive, 2: positive.Negative} {
		for _, p := range [][2]sym.Expr{{u, exp}, {u.Neg(), sym.One.Div(exp)}} {
			excess := p[1].Sub(sym.One).Sub(p[0])
			own[k].bounds = append(own[k].bounds, above(excess), condition{Expr: excess.Sub(u.Mul(u).Div(sym.Two)), Signs: sign})
			for at, slope := range []sym.Expr{sym.Int(2718).Div(sym.Int(1000)), sym.Int(7389).Div(sym.Int(1000))} {
				if sign == positive.Positive { // the tangents at 1 and 2, rounded down
					own[k].bounds = append(own[k].bounds, above(p[1].Sub(slope.Mul(p[0].Sub(sym.Int(at))))))
				}
			}
			sign = sign.Neg()
		}
		own[k].bounds = append(own[k].bounds, condition{Expr: sym.Two.Add(u).Sub(sym.Two.Sub(u).Mul(exp)), Signs: sign})
	}
	t.laws = append(t.laws, own)
	for _, other := range t.pairs {
		t.laws = append(t.laws, sameSign(u.Sub(other[0]), exp.Sub(other[1])), sameSign(u.Add(other[0]), exp.Mul(other[1]).Sub(sym.One)))
	}
	t.pairs = append(t.pairs, [2]sym.Expr{u, exp})
}

// powerLaws are for p = xᵏ with x positive. p - 1 has the sign of k·(x - 1), and p - 1 - k·(x - 1) that of
// k·(k - 1)·(x - 1)² (Bernoulli's inequality); and so for 1/x.
func powerLaws(p, x, k sym.Expr) []law {
	bernoulli := func(p, x sym.Expr) law {
		u := x.Sub(sym.One)
		return sameSign(k.Mul(k.Sub(sym.One)).Mul(u.Mul(u)), p.Sub(sym.One).Sub(k.Mul(u)))
	}
	laws := []law{sameSign(k.Mul(x.Sub(sym.One)), p.Sub(sym.One)), bernoulli(p, x), bernoulli(sym.One.Div(p), sym.One.Div(x))}
	for _, l := range laws[1:] {
		for i, a := range l {
			l[i] = alternative{a.conditions[:1], a.conditions[1:]}
		}
	}
	return laws
}

// problem lists the variables of rational conditions: the parameters as they were written, and then the rest.
// Each of the two kinds has a cost of being solved for.
func (t *translation) problem(conditions []condition, ofParameters, ofRest int) *positive.Problem {
	p := &positive.Problem{Conditions: conditions}
	vars := sym.Vars(expressions(conditions)...)
	slices.SortStableFunc(vars, func(u, v sym.Expr) int { return t.place(u) - t.place(v) })
	for _, v := range vars {
		own := positive.Var{Name: v, Signed: t.signs[v] != positive.Positive, Cost: ofRest}
		if t.place(v) < len(t.parameters) {
			own.Cost = ofParameters
		}
		if p.Vars = append(p.Vars, own); own.Signed && t.plainSigns(v) != positive.Any {
			p.Conditions = append(slices.Clip(p.Conditions), condition{Expr: v, Signs: t.signs[v]})
		}
	}
	return p
}

func (s *setting) place(v sym.Expr) int {
	if k := slices.IndexFunc(s.parameters, func(p witness.Unknown) bool { return p.Name == v }); k >= 0 {
		return k
	}
	return len(s.parameters) + slices.Index(append(slices.Clip(s.bars), v), v)
}
