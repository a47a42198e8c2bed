package sym

import "slices"

// Jumps lists the operations that can turn a rounding error in an argument into a whole step.
var Jumps = []Op{Less, LessEq, Equal, Floor, Ceil, Mod}

// Fixed lists what a computation in floating point should be given exactly: the variables that do not
// vary, and the jumps in those alone. With a = 0.3 and h = 0.1 it would take floor(a/h) for 2.
func Fixed(roots []Expr, varies func(v Expr) bool) []Expr {
	moves := Memo(func(e Expr, moves func(Expr) bool) bool {
		return e.Op() == Var && varies(e) || slices.ContainsFunc(e.Args(), moves)
	})
	return slices.DeleteFunc(Find(roots, append([]Op{Var}, Jumps...)...), moves)
}
