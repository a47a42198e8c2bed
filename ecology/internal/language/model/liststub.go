package model

import (
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

func (r *resolver) list(x syntax.Expr) []sym.Expr {
	list, ok := syntax.Bare(x).(*syntax.List)
	if !ok {
		panic(syntax.Errorf(x, "a list is needed here"))
	}
	return slice.Map(list.Items, r.number)
}
