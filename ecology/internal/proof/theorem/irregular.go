package theorem

import (
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/positive"
)

// irregularities lists the ways in which expressions may fail to be defined, or if smooth is set to be smooth.
// The inner parts come first, so that each is defined once those before it are ruled out.
func irregularities(smooth bool, es ...sym.Expr) (ways []condition) {
	sym.Walk(func(e sym.Expr) {
		switch part, op := e.CriticalPart(), e.Op(); {
		case part.IsNone():
		case op == sym.Pow && !isWholePower(e) || op == sym.Log || op == sym.Log10 || op == sym.Sqrt:
			ways = append(ways, denied(part, positive.Positive))
		case smooth || op == sym.Div || op == sym.Pow || op == sym.Tan: // the rest are corners
			ways = append(ways, denied(part, positive.NonZero))
		}
	}, sym.Unfolded(es)...)
	return ways
}

// rulesOut proves that none of the ways can hold along with the clause.
func (s *setting) rulesOut(c clause, ways []condition, work int) bool {
	return !slices.ContainsFunc(ways, func(way condition) bool {
		return s.plainSigns(way.Expr)&way.Signs != 0 && !s.isEmpty(c.with(way), work)
	})
}

// irregularitiesIn is of expressions in the states, taken before anything can cancel.
func (d *domain) irregularitiesIn(es ...sym.Expr) []condition {
	ways := irregularities(true, es...)
	for k := range ways {
		ways[k].Expr = d.in(ways[k].Expr)
	}
	return ways
}

func (d *domain) irregularitiesOfChange(v sym.Expr) []condition {
	ways := d.irregularitiesIn(v)
	if d.m.Discrete {
		ways = append(ways, d.irregularitiesIn(sym.Replacer(sym.Pairs(d.m.Vars, d.rates))(v))...)
	}
	return ways
}
