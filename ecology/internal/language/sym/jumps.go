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

// Timed lists the jumps and indices that follow the time and no state, and that rounding could put on the wrong side.
// A comparison counts only if it holds another jump.
func Timed(roots []Expr, time Expr, states []Expr) (parts []Expr) {
	usesTime, usesStates := Varies([]Expr{time}), Varies(states)
	steps := Memo(func(e Expr, steps func(Expr) bool) bool {
		return e.Op() == Floor || e.Op() == Ceil || e.Op() == Mod || slices.ContainsFunc(e.Args(), steps)
	})
	for _, e := range Find(roots, append([]Op{Item}, Jumps...)...) {
		if e.Op() == Item {
			e = e.Arg(1)
		} else if !steps(e) {
			continue
		}
		if e != time && usesTime(e) && !usesStates(e) && !slices.Contains(parts, e) {
			parts = append(parts, e)
		}
	}
	return parts
}

// IsWholeWith reports whether e is arithmetic in whole numbers, which floats do exactly, if the variable is whole.
func (e Expr) IsWholeWith(v Expr) bool {
	return !slices.ContainsFunc(Find([]Expr{e}, Var, Const), func(leaf Expr) bool { _, whole := leaf.Int(); return !whole && leaf != v }) &&
		len(Find([]Expr{e}, Pi, Div, Pow, Interpolate, Exp, Log, Log10, Sqrt, Sin, Cos, Tan, Tanh)) == 0
}
