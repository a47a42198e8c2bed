package model

import (
	"slices"
	"strings"
	"unicode"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// knots are the times of an interpolation.
type knots struct {
	times []sym.Expr
	at    int
}

func (r *resolver) interpolate(x *syntax.Call) sym.Expr {
	args := r.arguments(x, 3, "interpolate(times, values, t)")
	times, values := r.list(args[0]), r.list(args[1])
	if len(times) != len(values) || len(times) < 2 {
		panic(syntax.Errorf(x, "interpolate needs two times or more and a value for each, but has %d and %d", len(times), len(values)))
	}
	k := knots{sym.Map(times, sym.Replacer(r.expanded)), args[0].Where().Start}
	switch all := sym.NewList("", k.times); {
	case r.varies(all):
		panic(syntax.Errorf(args[0], "the times must be numbers or made of parameters").Hinting("Write: interpolate(times, values, t)"))
	case len(sym.Vars(all)) == 0:
		k.check(sym.Values{}.Evaluator())
	case r.definer != nil:
		r.knots = append(r.knots, k)
	}
	return sym.Make(sym.Interpolate, sym.NewList(r.listName(args[0]), times), sym.NewList(r.listName(args[1]), values), r.number(args[2]))
}

// listName is what a list is written as, if that is a name or a column of the model or the scope.
func (r *resolver) listName(x syntax.Expr) string {
	text := r.text(syntax.Bare(x))
	isOdd := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' && c != '.' }
	if strings.ContainsFunc(text, isOdd) || strings.Contains(text, "..") {
		return ""
	}
	if name, ok := syntax.Bare(x).(*syntax.Name); ok && r.owns(name.Name) {
		return name.Name
	}
	return text
}

// check leaves times that have no values yet until a variant gives them.
func (k knots) check(evaluate func(sym.Expr) number.Real) {
	times := slice.Map(k.times, evaluate)
	if i := number.Increasing(times); i < len(times) && !slices.ContainsFunc(times, number.Real.IsNaN) {
		panic(syntax.Errorf(syntax.At(k.at), "the times must increase, but item %d is %g and item %d is %g", i, times[i-1].Float64(), i+1, times[i].Float64()))
	}
}
