package model

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// Held is what a statement for all values of the parameters does not let vary.
type Held struct {
	Values     []string // phrases, such as n = 3
	Unexpected []string // the names that shape the model, and are more than lengths and indices
}

// Held tells the parameters that keep their values while those that range do not. The variables in use are those that matter.
func (m *Model) Held(ranging, used []sym.Expr) (h Held) {
	structural, partly := m.Structural(), map[string]bool{}
	for _, v := range ranging {
		list, _ := splitItem(m.Notation[v].Text)
		partly[list] = true
	}
	for _, c := range m.Written() {
		_, isSet := m.Set[c.Var]
		list, at := splitItem(c.Name)
		follows, shapes := c.Derived && !isSet, m.Shapes(c.Var) || slices.Contains(structural, c.Var)
		if slices.Contains(ranging, c.Var) || follows && m.holdsParameter(c.Value) || !follows && !shapes && !slices.Contains(used, c.Var) {
			continue
		}
		if m.Shapes(c.Var) && !follows && (slices.Contains(used, c.Var) || slices.Contains(m.choosing, list)) {
			h.Unexpected = union(h.Unexpected, []string{list})
		}
		switch {
		case at == nil:
			h.Values = union(h.Values, []string{fmt.Sprintf("%s = %.10g", m.Notation[c.Var].Text, m.Values[c.Var].Float64())})
		case partly[list]:
			h.Values = union(h.Values, []string{"the rest of " + list + " as given"})
		default:
			h.Values = union(h.Values, []string{list + " as given"})
		}
	}
	return h
}
