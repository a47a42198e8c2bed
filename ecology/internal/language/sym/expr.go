// Package sym holds symbolic expressions: their derivatives, their tidy forms, and their TeX.
//
// Expressions are immutable and interned, so == is structural equality and a part that is used
// twice is stored once. Every traversal remembers what it has seen, so its cost follows the number
// of distinct parts, not the size of the expression written out.
package sym

import (
	"math"
	"math/big"
	"slices"
	"unique"

	"lotka/ecology/internal/arithmetic/number"
)

// An Op says what an expression does with its arguments.
type Op uint8

// The operations. A truth value is the number 0 or 1.
const (
	Const Op = iota
	Var
	Pi
	Add
	Sub
	Mul
	Div
	Pow
	Neg
	Less
	LessEq
	Equal
	And
	Or
	Not
	If
	Min
	Max
	Mod
	List // no number, but the first arguments of the next two
	Item
	Interpolate
	Exp
	Log
	Log10
	Sqrt
	Abs
	Sin
	Cos
	Tan
	Tanh
	Floor
	Ceil
)

// An Expr is an expression. The zero Expr is none.
type Expr struct{ handle unique.Handle[node] }

type node struct {
	op    Op
	arity int8
	depth uint16
	size  int32
	args  [3]Expr
	text  string // a variable's or a list's name, or a constant as a fraction
}

// Some constants.
var (
	Zero = Int(0)
	One  = Int(1)
	Two  = Int(2)
)

// Exactly is the constant that has the value of a finite float, to the last bit.
func Exactly(x float64) Expr { return Rat(new(big.Rat).SetFloat64(x)) }

// Int is a whole constant.
func Int(n int) Expr { return Rat(big.NewRat(int64(n), 1)) }

// Rat is a rational constant.
func Rat(r *big.Rat) Expr { return Expr{unique.Make(node{op: Const, size: 1, text: r.RatString()})} }

// Name is a variable.
func Name(name string) Expr { return Expr{unique.Make(node{op: Var, size: 1, text: name})} }

// Make applies an operation just as written, with no simplification.
func Make(op Op, args ...Expr) Expr {
	n := node{op: op, arity: int8(len(args)), size: 1}
	for i, arg := range args {
		n.args[i] = arg
		n.size = min(n.size+int32(arg.Size()), 1<<28)
		n.depth = max(n.depth, uint16(min(arg.Depth()+1, math.MaxUint16)))
	}
	return Expr{unique.Make(n)}
}

// IsNone reports whether e is the zero Expr.
func (e Expr) IsNone() bool { return e == Expr{} }

// Op is the outermost operation.
func (e Expr) Op() Op { return e.handle.Value().op }

// Arg is the i-th argument, from 0.
func (e Expr) Arg(i int) Expr { return e.handle.Value().args[i] }

// Args lists the arguments.
func (e Expr) Args() []Expr {
	n := e.handle.Value()
	return n.args[:n.arity]
}

// Size counts the nodes of e written out in full, up to a ceiling.
func (e Expr) Size() int { return int(e.handle.Value().size) }

// Depth counts the operations on the longest way from e to a constant or a variable, up to a ceiling.
func (e Expr) Depth() int { return int(e.handle.Value().depth) }

// Name is the name of a variable.
func (e Expr) Name() string { return e.handle.Value().text }

// Rat is the value of a constant, or nil for any other expression.
func (e Expr) Rat() *big.Rat {
	if e.Op() != Const {
		return nil
	}
	r, _ := new(big.Rat).SetString(e.handle.Value().text)
	return r
}

// Int is the value of a whole constant of moderate size.
func (e Expr) Int() (int, bool) {
	if e.Op() == Neg {
		n, ok := e.Arg(0).Int()
		return -n, ok
	}
	if r := e.Rat(); r != nil && r.IsInt() && r.Num().BitLen() < 30 {
		return int(r.Num().Int64()), true
	}
	return 0, false
}

// Walk visits each distinct part of the expressions once, arguments first.
func Walk(visit func(Expr), roots ...Expr) {
	seen := map[Expr]bool{}
	var walk func(Expr)
	walk = func(e Expr) {
		if !seen[e] {
			seen[e] = true
			for _, arg := range e.Args() {
				walk(arg)
			}
			visit(e)
		}
	}
	for _, e := range roots {
		walk(e)
	}
}

// Find lists the distinct parts that have one of the operations, arguments first.
func Find(roots []Expr, ops ...Op) (parts []Expr) {
	Walk(func(e Expr) {
		if slices.Contains(ops, e.Op()) {
			parts = append(parts, e)
		}
	}, roots...)
	return parts
}

// Vars lists the variables, in order of appearance.
func Vars(roots ...Expr) []Expr { return Find(roots, Var) }

// Uses reports whether any of the variables appears in e, or inside one of its integrals.
func (e Expr) Uses(vars ...Expr) bool {
	return slices.ContainsFunc(Vars(e), func(v Expr) bool {
		f, span := v.Integrand()
		return slices.Contains(vars, v) || !f.IsNone() && (f.Uses(vars...) || span.Uses(vars...))
	})
}

// Memo makes a recursive function of expressions that works on each distinct part once.
func Memo[T any](step func(e Expr, recur func(Expr) T) T) func(Expr) T {
	known := map[Expr]T{}
	var recur func(Expr) T
	recur = func(e Expr) T {
		result, ok := known[e]
		if !ok {
			result = step(e, recur)
			known[e] = result
		}
		return result
	}
	return recur
}

// Map applies f to each expression.
func Map(es []Expr, f func(Expr) Expr) []Expr {
	out := make([]Expr, len(es))
	for i, e := range es {
		out[i] = f(e)
	}
	return out
}

// Replacer substitutes for parts of expressions, all at once, and simplifies what that changes.
func Replacer(with map[Expr]Expr) func(Expr) Expr {
	return Memo(func(e Expr, recur func(Expr) Expr) Expr {
		if replacement, ok := with[e]; ok {
			return replacement
		}
		if args := Map(e.Args(), recur); !slices.Equal(args, e.Args()) {
			return Apply(e.Op(), args...)
		}
		return e
	})
}

// Pairs maps each expression of from to the one in the same place of to.
func Pairs(from, to []Expr) map[Expr]Expr {
	pairs := make(map[Expr]Expr, len(from))
	for i, e := range from {
		pairs[e] = to[i]
	}
	return pairs
}

// Values gives numbers to variables.
type Values map[Expr]number.Real
