package simulate

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// manyStates is the number beyond which a plan avoids all that grows with its square.
const manyStates = 500

// An outline is the rates with a name in place of each long sum that several of them share, such as a total
// population. Studying one state's rate then takes no time in proportion to all the states.
// No such sum vanishes with any one state, so the rates keep their factors.
type outline struct {
	rates       []sym.Expr
	names, sums []sym.Expr
	restore     func(sym.Expr) sym.Expr
}

func (p *Plan) newOutline() outline {
	const long = 64
	o := outline{rates: p.system.Rates, restore: func(e sym.Expr) sym.Expr { return e }}
	if len(o.rates) <= manyStates {
		return o
	}
	isShared, factors := sharedBy(o.rates), possibleFactors(p.usesStates)
	o.rates = sym.Map(o.rates, sym.Memo(func(e sym.Expr, shorten func(sym.Expr) sym.Expr) sym.Expr {
		switch op := e.Op(); {
		case e.Size() <= long:
			return e
		case (op == sym.Add || op == sym.Sub) && isShared[e] && p.usesStates(e) && len(factors(e)) == 0:
			o.names, o.sums = append(o.names, sym.Name(fmt.Sprint("sum ", len(o.names)))), append(o.sums, e)
			return o.names[len(o.names)-1]
		}
		return sym.Make(e.Op(), sym.Map(e.Args(), shorten)...)
	}))
	o.restore = sym.Replacer(sym.Pairs(o.names, o.sums))
	return o
}

// sharedBy marks the parts that appear in more than one of the roots.
func sharedBy(roots []sym.Expr) map[sym.Expr]bool {
	owner, shared := map[sym.Expr]int{}, map[sym.Expr]bool{}
	var visit func(e sym.Expr, root int)
	visit = func(e sym.Expr, root int) {
		first, seen := owner[e]
		if seen && (first == root || shared[e]) {
			return
		}
		owner[e], shared[e] = root, seen
		for _, arg := range e.Args() {
			visit(arg, root)
		}
	}
	for i, root := range roots {
		visit(root, i)
	}
	return shared
}

// possibleFactors lists the states that appear in every term of an expression.
func possibleFactors(usesStates func(sym.Expr) bool) func(sym.Expr) []sym.Expr {
	return sym.Memo(func(e sym.Expr, factors func(sym.Expr) []sym.Expr) (all []sym.Expr) {
		switch op := e.Op(); {
		case !usesStates(e):
			return nil
		case op == sym.Var:
			return []sym.Expr{e}
		case op == sym.Add || op == sym.Sub:
			return slices.DeleteFunc(slices.Clone(factors(e.Arg(0))), func(x sym.Expr) bool { return !slices.Contains(factors(e.Arg(1)), x) })
		}
		for _, arg := range e.Args() {
			for _, x := range factors(arg) {
				if !slices.Contains(all, x) {
					all = append(all, x)
				}
			}
		}
		return all
	})
}
