package model

import (
	"cmp"

	"lotka/ecology/internal/language/sym"
)

// PartExpr is named part k in the system's variables. A test is 1 or 0.
func (s *System) PartExpr(k int) sym.Expr {
	e := s.place(cmp.Or(s.expanded[s.Parts[k].Var], s.Parts[k].Var))
	if isTest(e) {
		return sym.Make(sym.If, e, sym.One, sym.Zero)
	}
	return e
}
