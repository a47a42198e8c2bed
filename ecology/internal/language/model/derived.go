package model

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// Derived lists the parameters in the equations that follow from others.
func (m *Model) Derived() (derived []sym.Expr) {
	used := map[sym.Expr]bool{}
	use := func(e sym.Expr) { used[e] = true }
	sym.Walk(use, m.Rates...)
	for _, c := range slices.Backward(m.Constants) {
		if _, replaced := m.Set[c.Var]; c.Derived && !replaced && used[c.Var] {
			derived = append(derived, c.Var)
			sym.Walk(use, c.Value)
		}
	}
	slices.Reverse(derived)
	return derived
}

func union[T comparable](a, b []T) []T {
	return slices.Concat(a, slices.DeleteFunc(slices.Clone(b), func(v T) bool { return slices.Contains(a, v) }))
}

// CheckFree refuses to let parameters vary on their own whose definitions have been written into the formula.
func (f Formula) CheckFree(vars ...sym.Expr) error {
	if i := slices.IndexFunc(vars, func(v sym.Expr) bool { return slices.Contains(f.WrittenOut, v) }); i >= 0 {
		return fmt.Errorf("this formula has the definition of %[1]s written into it, so it does not follow %[1]s; take it from a variant that sets %[1]s", f.Notation[vars[i]].Text)
	}
	return nil
}

// Freed lists the parameters that are derived in the formula's model, and set in another variant of it.
func (f Formula) Freed(m *Model) (freed []sym.Expr) {
	for i := 0; f.Model != nil && f.Model.isWrittenAs(m.Definition) && i < len(m.Constants); i++ {
		c := m.Constants[i]
		_, wasSet := f.Model.Set[c.Var]
		if _, isSet := m.Set[c.Var]; c.Derived && isSet && !wasSet {
			freed = append(freed, c.Var)
		}
	}
	return freed
}

// In gives the formula the meanings that its names have in another variant of its model.
func (f Formula) In(m *Model) (Formula, error) {
	f, err := f.LaidOutAs(m)
	freed := f.Freed(m)
	if err != nil || freed == nil {
		return f, err
	}
	own := f.Part(f.Expr)
	if own.Meaning().Expr != f.Meaning().Expr {
		return f, fmt.Errorf("this formula joins parts in which %s may mean different things; write it out here", m.Notation[freed[0]].Text)
	}
	own.Model = m
	return own, f.CheckFree(freed...)
}
