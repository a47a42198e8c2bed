package model

import (
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A Bound says that Expr >= 0, or Expr > 0 if it is strict. Expr is in the visible states and the
// parameters, which need not be among the system's Parameters.
type Bound struct {
	Expr   sym.Expr
	Strict bool
}

// An Inequality is a comparison on a domain line, in terms of named parts.
type Inequality struct {
	Left, Right sym.Expr
	Op          string // <, <=, > or >=
}

func (q Inequality) bound(expand func(sym.Expr) sym.Expr) Bound {
	larger, smaller := q.Left, q.Right
	if q.Op[0] == '<' {
		larger, smaller = smaller, larger
	}
	return Bound{expand(larger).Sub(expand(smaller)), len(q.Op) == 1}
}

// Test is the bound as a comparison.
func (b Bound) Test() sym.Expr {
	if b.Strict {
		return sym.Make(sym.Less, sym.Zero, b.Expr)
	}
	return sym.Make(sym.LessEq, sym.Zero, b.Expr)
}

// Holds says whether the bound is met where its expression has this value.
func (b Bound) Holds(value number.Real) verdict.Truth {
	sign, known := value.Sign()
	if !known || value.IsNaN() {
		return verdict.Unknown
	}
	return verdict.Of(sign > 0 || sign == 0 && !b.Strict)
}

// Inside says whether a state, with or without its hidden part, meets every bound of the domain.
// It does not look at the signs of populations. Where a bound is undefined, that bound is unknown.
func (m *Model) Inside(state []number.Real) verdict.Truth {
	inside := verdict.True
	if len(m.Domain) == 0 {
		return inside
	}
	evaluate := m.Values.With(m.Visible(), state).Evaluator()
	for _, b := range m.Domain {
		inside = min(inside, b.Holds(evaluate(b.Expr)))
	}
	return inside
}

// IsOffEdge reports whether every bound is proved to be positive at a state.
func (m *Model) IsOffEdge(state []number.Real) bool {
	return !slices.ContainsFunc(m.Domain, func(b Bound) bool { return !m.Values.With(m.Visible(), state).Eval(b.Expr).IsPositive() })
}

// declareDomain reads one test of a domain line.
func (d *definer) declareDomain(test syntax.Expr) {
	x, _ := syntax.Bare(test).(*syntax.Binary)
	switch {
	case x != nil && x.Op == "and":
		d.declareDomain(x.X)
		d.declareDomain(x.Y)
	case x != nil && x.Op == "or":
		panic(syntax.Errorf(syntax.At(x.OpAt), "a domain cannot have or: all its inequalities hold together").
			Hinting("Join them with and or commas. For either of two, compare their min or max."))
	case x != nil && (x.Op == "==" || x.Op == "!="):
		panic(syntax.Errorf(syntax.At(x.OpAt), "a domain is made of inequalities, so it cannot have %s", x.Op).
			Hinting("Use <, <=, > or >=. If a total is fixed, make one state a named part: R = 1 - S - I"))
	case x != nil && syntax.IsComparison(x.Op):
		d.outer = nil
		d.itemwise(x, []syntax.Expr{x.X, x.Y}, func() sym.Expr {
			d.Inequalities = append(d.Inequalities, d.inequality(x))
			return always
		})
	default:
		panic(syntax.Errorf(test, "a domain is made of inequalities, and this is not one").
			Hinting("Compare with <, <=, > or >=, as in: domain %s <= 1", d.States[0].Name))
	}
}

func (d *definer) inequality(x *syntax.Binary) Inequality {
	q := Inequality{d.present(x.X), d.present(x.Y), x.Op}
	d.rejectOuter()
	if !d.usesStates(d.Expand(q.Left)) && !d.usesStates(d.Expand(q.Right)) {
		panic(syntax.Errorf(x, "a domain limits the states, and this has none").
			Hinting("To assume something of the parameters, use theorem(%s, given=…).", d.Name))
	}
	return q
}

// present reads one side of an inequality, which may hold only parameters and the states as they are now.
func (d *definer) present(side syntax.Expr) sym.Expr {
	e := d.number(side)
	for _, v := range sym.Vars(checkDepth(d.Expand(e), side)) {
		what := "a delay"
		switch {
		case d.IsConstant(v) || d.isState[v]:
			continue
		case v == d.Time:
			what = "the time " + d.Notation[v].Text
		case slices.ContainsFunc(d.Memories, func(m Memory) bool { return m.Var == v }):
			what = "a memory"
		}
		panic(syntax.Errorf(side, "a domain cannot depend on %s", what).Hinting("It may hold the parameters, and the states as they are now."))
	}
	return e
}
