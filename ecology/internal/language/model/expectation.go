package model

import (
	"slices"

	"lotka/ecology/internal/language/sym"
)

// mean is the draw's expected value, given its arguments.
func (d Draw) mean() sym.Expr {
	a, b := d.Arguments[0], d.Arguments[len(d.Arguments)-1]
	switch d.Law {
	case "uniform":
		return a.Add(b).Div(sym.Two)
	case "lognormal":
		return sym.Apply(sym.Exp, a.Add(b.Pow(sym.Two).Div(sym.Two)))
	case "exponential":
		return sym.One.Div(a)
	case "binomial":
		return a.Mul(b)
	}
	return a
}

// A drawTable holds draws by their variables. For an item that is sampled it holds only the mean, as the one argument.
type drawTable map[sym.Expr]Draw

// within lists the draws that the expressions need, each after those that its arguments hold.
func (table drawTable) within(es ...sym.Expr) (draws []Draw) {
	visit := sym.Memo(func(e sym.Expr, visit func(sym.Expr) sym.Expr) sym.Expr {
		if draw := table[e]; draw.Var == e {
			sym.Map(draw.Arguments, visit)
			draws = append(draws, draw)
		}
		sym.Map(e.Args(), visit)
		return e
	})
	if len(table) > 0 {
		sym.Map(es, visit)
	}
	return draws
}

// means puts each draw's mean in its place.
func (table drawTable) means() func(sym.Expr) sym.Expr {
	return sym.Memo(func(e sym.Expr, mean func(sym.Expr) sym.Expr) sym.Expr {
		if draw, isDraw := table[e]; isDraw {
			return mean(draw.mean())
		}
		if args := sym.Map(e.Args(), mean); !slices.Equal(args, e.Args()) {
			return sym.Apply(e.Op(), args...)
		}
		return e
	})
}

// keepsMean makes a test of whether an expression's expected value is plainly what it is at the draws' means.
// It is if the draws are only added, scaled, and multiplied by others of which they are independent.
func (table drawTable) keepsMean() func(sym.Expr) bool {
	isRandom := sym.Memo(func(e sym.Expr, isRandom func(sym.Expr) bool) bool {
		return !table[e].Var.IsNone() || slices.ContainsFunc(e.Args(), isRandom)
	})
	return sym.Memo(func(e sym.Expr, keeps func(sym.Expr) bool) bool {
		switch a, b, op := e.Arg(0), e.Arg(1), e.Op(); {
		case !isRandom(e):
			return true
		case table[e].Arguments != nil:
			return keeps(table[e].mean())
		case op == sym.Add, op == sym.Sub, op == sym.Neg, op == sym.Div && !isRandom(b), op == sym.If && !isRandom(a),
			op == sym.Mul && (!isRandom(a) || !isRandom(b) || table.areIndependent(a, b)):
			return !slices.ContainsFunc(e.Args(), func(arg sym.Expr) bool { return !keeps(arg) })
		}
		return false
	})
}

func (table drawTable) areIndependent(a, b sym.Expr) bool {
	return len(table.within(a, b)) == len(table.within(a))+len(table.within(b))
}
