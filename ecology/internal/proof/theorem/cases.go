package theorem

import (
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/positive"
	"lotka/internal/slice"
)

// A clause is one case of a test: conditions and words that hold together.
type clause struct {
	conditions []condition
	words      []word
	names      map[sym.Expr]sym.Expr // of some conditions' expressions
}

type word struct {
	sym.Expr
	holds, isGoal bool
}

func (c clause) and(d clause) clause {
	names := map[sym.Expr]sym.Expr{}
	maps.Copy(names, c.names)
	maps.Copy(names, d.names)
	return clause{slices.Concat(c.conditions, d.conditions), slices.Concat(c.words, d.words), names}
}

func (c clause) with(conditions ...condition) clause { return c.and(clause{conditions: conditions}) }

func (c clause) says(w sym.Expr, holds bool) bool {
	return slices.ContainsFunc(c.words, func(own word) bool { return own.Expr == w && own.holds == holds })
}

const mostCases = 256

var errTooManyCases = fmt.Errorf("this statement passes the limit on cases joined by or, %d", mostCases)

// product joins each of one list of cases to each of another, as far as the limit and one beyond.
func product(a, b []clause) (both []clause) {
	for _, c := range a {
		for _, d := range b {
			joined := c.and(d)
			if len(both) <= mostCases && !slices.ContainsFunc(joined.words, func(w word) bool { return joined.says(w.Expr, !w.holds) }) {
				both = append(both, joined)
			}
		}
	}
	return both
}

// A caseLister writes tests in disjunctive normal form.
type caseLister struct{ overflowed bool }

// cases lists the ways in which a test can hold, or fail.
func (l *caseLister) cases(test sym.Expr, holds, isGoal bool) []clause {
	switch op := test.Op(); {
	case l.overflowed || op == sym.Const && (test == sym.One) != holds:
		return nil
	case op == sym.Const:
		return []clause{{}}
	case op == sym.Var:
		return []clause{{words: []word{{test, holds, isGoal}}}}
	case op == sym.Not:
		return l.cases(test.Arg(0), !holds, isGoal)
	case op == sym.And || op == sym.Or:
		a, b := l.cases(test.Arg(0), holds, isGoal), l.cases(test.Arg(1), holds, isGoal)
		if (op == sym.And) == holds {
			return l.limited(product(a, b))
		}
		return l.limited(append(a, b...))
	}
	c := condition{Expr: test.Gap(), Goal: isGoal}
	if c.Signs = map[sym.Op]signs{sym.Less: positive.Positive, sym.LessEq: positive.NonNegative, sym.Equal: positive.Zero}[test.Op()]; !holds {
		c = c.Negated()
	}
	return []clause{{conditions: []condition{c}}}
}

func (l *caseLister) limited(cases []clause) []clause {
	l.overflowed = l.overflowed || len(cases) > mostCases
	return cases
}

// pieces takes each branch of every if, min, max, abs and list in turn.
func (l *caseLister) pieces(c clause) (all []clause) {
	found := sym.Find(expressions(c.conditions), sym.If, sym.Min, sym.Max, sym.Abs, sym.Item, sym.Interpolate)
	if len(found) == 0 || l.overflowed {
		return []clause{c}
	}
	outermost := found[len(found)-1] // one inside it may be undefined where its branch is not taken
	piece := outermost.AsIf()
	for k, holds := range []bool{true, false} {
		take, branch := sym.Replacer(map[sym.Expr]sym.Expr{outermost: piece.Arg(1 + k)}), c.and(clause{})
		for i, own := range branch.conditions {
			branch.conditions[i].Expr = take(own.Expr)
			branch.names[take(own.Expr)] = c.names[own.Expr]
		}
		for _, tested := range product([]clause{branch}, l.cases(piece.Arg(0), holds, false)) {
			all = l.limited(append(all, l.pieces(tested)...))
		}
	}
	return all
}

// stabilityCases replaces the word stable by conditions. The cases cover all of the clause if covered is
// set, and so serve a proof. If they are for a search, they need not.
func (s *setting) stabilityCases(c clause, forSearch bool) (cases []clause, covered bool) {
	k := slices.IndexFunc(c.words, func(w word) bool { return w.Expr == model.Stable })
	if k < 0 || !s.linearisation().defined {
		return []clause{c}, true
	}
	ways, covered := s.waysToBe(c.words[k], forSearch)
	for i := 0; !forSearch && i < len(s.linear.kinks); i++ {
		ways = append(ways, clause{conditions: []condition{denied(s.linear.kinks[i], positive.NonZero)}})
	}
	return slice.Map(ways, c.and), covered
}

// waysToBe lists the ways of being stable, or not, where the rates are smooth.
func (s *setting) waysToBe(stable word, forSearch bool) (ways []clause, covered bool) {
	all, hasDelay := clause{names: map[sym.Expr]sym.Expr{}}, len(s.m.Lags) > 0
	for _, q := range s.linear.quantities {
		c := condition{Expr: q.value, Signs: positive.Positive, Goal: stable.isGoal}
		if all.names[q.value] = q.name; !hasDelay || forSearch || q.isLast {
			all.conditions = append(all.conditions, c)
		}
		ways = append(ways, clause{conditions: []condition{c.Negated()}, names: all.names})
	}
	switch {
	case stable.holds && hasDelay && !forSearch:
		return s.delayedStability(all), true
	case stable.holds:
		return []clause{all}, true
	case !hasDelay:
		return ways, true
	case forSearch:
		return append([]clause{{conditions: s.growingRoot()}}, ways...), false
	}
	delayed, covered := s.delayedInstability()
	return append(ways, delayed...), covered
}
