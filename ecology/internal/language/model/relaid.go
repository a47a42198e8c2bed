package model

import (
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
)

// isWrittenAs reports whether two definitions come from one text, and were written out alike.
func (d *Definition) isWrittenAs(other *Definition) bool {
	return d == other || d.origin == other.origin && maps.Equal(d.expanded, other.expanded) &&
		maps.EqualFunc(d.shaping, other.shaping, func(a, b number.Real) bool { return a == b || a.Sub(b).IsZero() }) &&
		slices.Equal(d.States, other.States) &&
		slices.EqualFunc(d.Constants, other.Constants, func(a, b Constant) bool {
			return a.Var == b.Var && a.Derived == b.Derived && (!a.Derived || a.Value == b.Value)
		})
}

func (f Formula) definitions() []*Definition {
	if f.Model == nil || f.joined != nil {
		return f.joined
	}
	return []*Definition{f.Model.Definition}
}

// LaidOutAs fits a formula to a variant of its model that was written out anew. That takes the formula's text.
func (f Formula) LaidOutAs(m *Model) (Formula, error) {
	isStale := func(d *Definition) bool { return d.origin == m.origin && !d.isWrittenAs(m.Definition) }
	if f.Model == nil || !slices.ContainsFunc(f.definitions(), isStale) {
		return f, nil
	}
	if own, isRead := f.readIn(f.Model); isRead && own.Expr == f.Expr {
		if anew, fits := f.readIn(m); fits {
			return anew, nil
		}
	}
	return f, fmt.Errorf("this formula comes from a variant of %s with other lengths, indices or terms; take it from the variant that it is used with", m.Name)
}

// readIn reads the formula's text in a model's names alone.
func (f Formula) readIn(m *Model) (Formula, bool) {
	all, err := m.Formulas(f.source, nil)
	item, exists := all.at(f.item)
	return item.One, err == nil && exists && !item.IsList()
}
