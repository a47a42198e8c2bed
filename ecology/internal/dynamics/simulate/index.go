package simulate

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// stopAtBadIndex stops the run if an index is why e is not a number for these inputs.
func (r *run) stopAtBadIndex(e sym.Expr, inputs []float64) {
	e, values := Undefined(e, func(parts []sym.Expr) []float64 { return r.compile(parts).Floats(r.parameters).At(inputs) })
	if e.Op() != sym.Item {
		return
	}
	k, n := values[e.Arg(1)], len(e.Arg(0).Items())
	fault := fmt.Sprintf("and the list has items 1 to %d", n)
	if k != math.Floor(k) {
		fault = "which is not a whole number; floor(…) rounds down"
	}
	r.stop("the index of %s is %v at %s, %s", r.system.Symbols.Text(e), k, r.when(r.t), fault)
}

// Undefined follows a NaN down to the operation or variable that made it, and gives the values of all e's parts too.
func Undefined(e sym.Expr, evaluate func([]sym.Expr) []float64) (sym.Expr, map[sym.Expr]float64) {
	var parts []sym.Expr
	sym.Walk(func(part sym.Expr) { parts = append(parts, part) }, e)
	values := map[sym.Expr]float64{}
	for i, x := range evaluate(parts) {
		values[parts[i]] = x
	}
	return firstUndefined(e, values), values
}

func firstUndefined(e sym.Expr, values map[sym.Expr]float64) sym.Expr {
	used := e.Args()
	switch op := e.Op(); {
	case op == sym.If && values[used[0]] == 0:
		used = used[2:]
	case op == sym.Item:
		items, k := used[0].Items(), values[used[1]]
		if used = used[1:]; k == math.Floor(k) && k >= 1 && k <= float64(len(items)) {
			used = items[int(k)-1 : int(k)]
		}
	}
	if i := slices.IndexFunc(used, func(arg sym.Expr) bool { return arg.Op() != sym.List && math.IsNaN(values[arg]) }); i >= 0 {
		return firstUndefined(used[i], values)
	}
	return e
}
