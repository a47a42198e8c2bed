// Package forcing reads from a model's equations the period with which they depend on time.
//
// Each part of an expression is shown to be a straight line in time plus something periodic, by rules for each
// operation. So a period that is found is a true one, though in a contrived case it may not be the least.
package forcing

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// Period is the common period of a model's rates and regular pulses, which for a map is whole. It is exact where it
// can be, so that its multiples are the very times of the pulses. It is 0 if, with these values, nothing depends on time.
func Period(m *model.Model) (number.Real, error) {
	r := &reader{m: m, evaluate: m.Values.Evaluator(), varies: sym.Varies(slices.Concat(m.Vars, m.LagVars(), []sym.Expr{m.Time}))}
	expressions, period, unit := slices.Clone(m.Rates), 0.0, number.Real{}
	for _, pulse := range m.Events {
		switch expressions = append(expressions, pulse.Values...); pulse.Keyword {
		case "at":
			return number.Real{}, fmt.Errorf("the model %s has pulses at set times, which do not repeat; use every, or simulate it instead", m.Name)
		case "when":
			expressions = append(expressions, pulse.When...)
		default:
			for _, when := range pulse.When {
				unit = r.evaluate(when)
				period = r.common(period, unit.Float64())
			}
		}
	}
	read := sym.Memo(r.read)
	for _, e := range expressions {
		period = r.common(period, r.bounded(e, read(e)).period)
	}
	if m.Discrete && period > 0 {
		period, unit = r.common(period, 1), number.One
	}
	switch {
	case r.err != nil || period == 0:
		return number.Real{}, r.err
	case unit.IsPositive():
		return unit.Mul(number.Decimal(math.Round(period / unit.Float64()))), nil
	}
	if p, q, ok := fraction(period, 1e7); ok {
		return r.evaluate(sym.Rat(big.NewRat(int64(p), int64(q)))), nil
	}
	return number.Decimal(period), nil
}

// A trend says that e(t + period) = e(t) + slope·period. With a period of 0, any will do.
type trend struct {
	slope, period float64
	alternates    bool // e(t + period/2) = -e(t)
}

type reader struct {
	m        *model.Model
	evaluate func(sym.Expr) number.Real
	varies   func(sym.Expr) bool
	err      error // the first obstacle
}

// constant is the value of an expression, or NaN if it varies.
func (r *reader) constant(e sym.Expr) float64 {
	if r.varies(e) {
		return math.NaN()
	}
	return r.evaluate(e).Float64()
}

func (r *reader) read(e sym.Expr, of func(sym.Expr) trend) trend {
	switch {
	case e == r.m.Time:
		return trend{slope: 1}
	case !r.varies(e) || e.Op() == sym.Var:
		return trend{}
	case e.Op() == sym.Mul && (r.isZero(e.Arg(0)) || r.isZero(e.Arg(1))), e.Op() == sym.Div && r.isZero(e.Arg(0)):
		return trend{} // forcing that is switched off
	case e.Op() == sym.If && !r.varies(e.Arg(0)):
		if r.constant(e.Arg(0)) != 0 {
			return of(e.Arg(1))
		}
		return of(e.Arg(2))
	}
	if t, ok := r.arithmetic(e, of); ok {
		return t
	}
	if t, ok := r.wave(e, of); ok {
		return t
	}
	var t trend
	for _, arg := range e.Args() {
		t.period = r.common(t.period, r.bounded(e, of(arg)).period)
	}
	return t
}

func (r *reader) isZero(e sym.Expr) bool {
	return r.constant(e) == 0 || e.Op() == sym.Mul && slices.ContainsFunc(e.Args(), r.isZero)
}

// arithmetic has the rules for the operations that can pass a slope on.
func (r *reader) arithmetic(e sym.Expr, of func(sym.Expr) trend) (trend, bool) {
	a, b := of(e.Arg(0)), of(e.Arg(len(e.Args())-1))
	switch e.Op() {
	case sym.Neg:
		return a.times(-1), true
	case sym.Add:
		return r.sum(a, b), true
	case sym.Sub:
		return r.sum(a, b.times(-1)), true
	case sym.Less, sym.LessEq, sym.Equal:
		return trend{period: r.bounded(e, r.sum(a, b.times(-1))).period}, true
	case sym.Mul, sym.Div:
		left, right := r.constant(e.Arg(0)), r.constant(e.Arg(1))
		switch {
		case e.Op() == sym.Div && !math.IsNaN(right):
			return a.times(1 / right), true
		case !math.IsNaN(right):
			return a.times(right), true
		case e.Op() == sym.Mul && !math.IsNaN(left):
			return b.times(left), true
		case a.alternates && b.alternates && a.period == b.period:
			return trend{period: a.period / 2}, true
		}
	}
	return trend{}, false
}

// wave has the rules for the operations that make a period out of a slope, or halve one.
func (r *reader) wave(e sym.Expr, of func(sym.Expr) trend) (trend, bool) {
	a := of(e.Arg(0))
	switch op := e.Op(); {
	case a.alternates && (op == sym.Abs || op == sym.Cos || op == sym.Pow && math.Mod(r.constant(e.Arg(1)), 2) == 0):
		return trend{period: a.period / 2}, true
	case op == sym.Sin || op == sym.Cos:
		return trend{period: r.wrapped(a, 2*math.Pi), alternates: a.period == 0 && a.slope != 0}, true
	case op == sym.Tan:
		return trend{period: r.wrapped(a, math.Pi)}, true
	case op == sym.Floor || op == sym.Ceil:
		return trend{slope: a.slope, period: r.wrapped(a, 1)}, true
	case op == sym.Mod && !r.varies(e.Arg(1)):
		return trend{period: r.wrapped(a, r.constant(e.Arg(1)))}, true
	case op == sym.Pow && r.constant(e.Arg(0)) == -1:
		return trend{period: r.wrapped(of(e.Arg(1)), 2)}, true
	}
	return trend{}, false
}

func (t trend) times(c float64) trend { return trend{t.slope * c, t.period, t.alternates} }

func (r *reader) sum(a, b trend) trend {
	t := trend{a.slope + b.slope, r.common(a.period, b.period), a.alternates && b.alternates && a.period == b.period}
	if math.Abs(t.slope) <= rounding*math.Abs(a.slope) {
		t.slope = 0
	}
	return t
}

// wrapped is the period of a function of a, if the function's own is given.
func (r *reader) wrapped(a trend, own float64) float64 {
	if a.slope == 0 {
		return a.period
	}
	return r.common(a.period, math.Abs(own/a.slope))
}

// bounded insists that a trend in e has no slope.
func (r *reader) bounded(e sym.Expr, t trend) trend {
	if t.slope != 0 && r.err == nil {
		r.err = fmt.Errorf("the equations of %s depend on time in a way that does not repeat, at %s; simulate it instead", r.m.Name, r.m.Symbols.Text(e))
	}
	return t
}

// common is the least common multiple of two periods.
func (r *reader) common(a, b float64) float64 {
	const mostTurns = 10_000
	if a == 0 || b == 0 {
		return a + b
	}
	_, q, ok := fraction(max(a, b)/min(a, b), mostTurns*mostTurns)
	if !ok || q > mostTurns {
		r.err = cmp.Or(r.err, fmt.Errorf("the forcing of %s has the periods %.10g and %.10g, which have no common multiple; simulate it, or ask for its exponents", r.m.Name, a, b))
		return a
	}
	return q * max(a, b)
}

// rounding is the relative error of a few operations.
const rounding = 4e-15

// fraction finds, by continued fractions, the p/q that is x but for rounding, with p·q no more than most.
func fraction(x, most float64) (p, q float64, ok bool) {
	p, q = 1, 0
	for rest, lastP, lastQ := x, 0.0, 1.0; p*q <= most; rest = 1 / (rest - math.Floor(rest)) {
		if q > 0 && math.Abs(p/q-x) <= rounding*x {
			return p, q, true
		}
		p, q, lastP, lastQ = math.Floor(rest)*p+lastP, math.Floor(rest)*q+lastQ, p, q
	}
	return 0, 0, false
}
