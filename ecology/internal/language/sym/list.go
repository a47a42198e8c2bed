package sym

import (
	"slices"
	"unique"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// NewList holds one item or more, as a balanced tree. If it has a name it is written by that, until an item is replaced.
func NewList(name string, items []Expr) Expr {
	var list Expr
	if half := len(items) / 2; len(items) <= len(node{}.args) {
		list = Make(List, items...)
	} else {
		list = Make(List, NewList("", items[:half]), NewList("", items[half:]))
	}
	if name == "" {
		return list
	}
	named := list.handle.Value()
	named.text, named.size = name, 1
	return Expr{unique.Make(named)}
}

// Items lists the items of a List.
func (e Expr) Items() []Expr { return e.appendItems(nil) }

func (e Expr) appendItems(items []Expr) []Expr {
	if e.Op() != List {
		return append(items, e)
	}
	for _, part := range e.Args() {
		items = part.appendItems(items)
	}
	return items
}

// Pick is the item at an index, counting from 1. It is undefined unless that is whole and in range.
func Pick(name string, items []Expr, index Expr) Expr {
	return Apply(Item, NewList(name, items), index)
}

func item(items []Expr, index number.Real, evaluate func(Expr) number.Real) number.Real {
	k, whole := index.Int()
	switch {
	case whole && k >= 1 && k <= len(items):
		return evaluate(items[k-1])
	case whole || index.IsExact() || index.IsNaN():
		return number.NaN
	}
	guess := item(items, number.Decimal(index.Float64()), evaluate)
	return number.Decorated(number.Within(guess.Float64(), interval.Entire), interval.Doubtful)
}

func interpolate(times, values []number.Real, x number.Real) number.Real {
	if len(times) < 2 || len(times) != len(values) || number.Increasing(times) < len(times) {
		return number.NaN
	}
	return number.Interpolate(times, values, x)
}

// isFolded reports whether e is short for a longer expression, which [Expr.AsIf] gives.
func (e Expr) isFolded() bool { return e.Op() == Mod || e.Op() == Item || e.Op() == Interpolate }

// Unfolded writes mod with floor, and items and interpolations with if, throughout.
func Unfolded(es []Expr) []Expr {
	return Map(es, Memo(func(e Expr, unfold func(Expr) Expr) Expr {
		if args := Map(e.Args(), unfold); !slices.Equal(args, e.Args()) {
			e = Make(e.Op(), args...)
		}
		if e.isFolded() {
			return e.AsIf()
		}
		return e
	}))
}

// choice is piece i from edge i - 1 until edge i, by bisection.
func choice(x Expr, edges, pieces []Expr) Expr {
	if len(edges) == 0 {
		return pieces[0]
	}
	half := len(edges) / 2
	return Make(If, Make(Less, x, edges[half]), choice(x, edges[:half], pieces[:half+1]), choice(x, edges[half+1:], pieces[half+1:]))
}

// itemAsIf has its edges between the whole numbers, so that an index which holds still is not on one.
func itemAsIf(items []Expr, index Expr) Expr {
	undefined, edges := []Expr{One.Div(Zero)}, make([]Expr, len(items)+1)
	for k := range edges {
		edges[k] = Int(2*k + 1).Div(Two)
	}
	chosen := choice(index, edges, slices.Concat(undefined, items, undefined))
	if index.isWhole() {
		return chosen
	}
	return Make(If, Make(Equal, Make(Floor, index), index), chosen, undefined[0])
}

// isWhole reports whether e is a whole number by its form.
func (e Expr) isWhole() bool {
	return Memo(func(e Expr, whole func(Expr) bool) bool {
		switch e.Op() {
		case Const:
			return e.Rat().IsInt()
		case Add, Sub, Mul, Min, Max, Mod:
			return whole(e.Arg(0)) && whole(e.Arg(1))
		case Neg, Abs:
			return whole(e.Arg(0))
		case If:
			return whole(e.Arg(1)) && whole(e.Arg(2))
		}
		return e.Op() == Floor || e.Op() == Ceil
	})(e)
}

func interpolationAsIf(times, values []Expr, x Expr) Expr {
	pieces := []Expr{values[0]}
	for i := 1; i < len(times); i++ {
		pieces = append(pieces, Line(times[i-1], values[i-1], times[i], values[i], x))
	}
	return choice(x, times, append(pieces, values[len(values)-1]))
}

// Line is the straight line through (x0, y0) and (x1, y1), at x.
func Line(x0, y0, x1, y1, x Expr) Expr { return y0.Add(y1.Sub(y0).Div(x1.Sub(x0)).Mul(x.Sub(x0))) }
