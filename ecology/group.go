package ecology

import (
	"cmp"
	"context"
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A Group is a name that stands for one state or named part, or for a list or a matrix of them.
// The items have names such as x[2] and H[2, 3], and lie together, row by row.
type Group struct {
	Name, Label string
	Shape       []int // the length of a list, or the rows and columns of a matrix; nil for one number
	First, Len  int   // its place in [Model.States] or [Model.Parts]
}

// A Nested is One value, or else a list of Items. A matrix is a list of rows.
type Nested[T any] = model.Nested[T]

// An Array is a number, a list or a matrix.
type Array = Nested[Number]

func groups(of []model.Group) []Group {
	return slice.Map(of, func(g model.Group) Group {
		return Group{g.Name, cmp.Or(g.Label, syntax.Pretty(g.Name)), slices.Clone(g.Shape), g.First, g.Len()}
	})
}

// StateGroups lists the names that have equations, in order.
func (m *Model) StateGroups() []Group { return groups(m.core.StateGroups) }

// PartGroups lists the named parts, with one entry for each list of them.
func (m *Model) PartGroups() []Group { return groups(m.core.PartGroups) }

// PartLabel is what figures and tables call part k of [Model.Parts].
func (m *Model) PartLabel(k int) string {
	return cmp.Or(m.core.Parts[k].Label, syntax.Pretty(m.core.Notation[m.core.Parts[k].Var].Text))
}

// StateIndices finds a state, or all those of a list or of a row of a matrix. It is nil if there is none.
func (m *Model) StateIndices(name string) []int { return m.core.StateIndices(name) }

// ParameterGroups is like [Model.Parameters], with one name for each list.
func (m *Model) ParameterGroups() []string { return m.core.ParameterGroups() }

// IsList reports whether a name of the model's is that of a list or a matrix.
func (m *Model) IsList(name string) bool { return m.core.IsList(name) }

// Array is like [Model.Value], for a name that is a list. An item without a value is NaN.
func (m *Model) Array(name string) (values Array, isList bool) {
	items, isList := m.core.SettableList(name)
	if !isList {
		return values, false
	}
	evaluate := m.core.Values.Evaluator()
	return model.MapNested(items, func(_ []int, v sym.Expr) Number { return evaluate(v) }), true
}

// WithArrays is like [Model.WithNumbers], and also replaces lists. A single number goes with every
// item of a list. If that changes a length, the model is written out anew.
func (m *Model) WithArrays(ctx context.Context, values map[string]Array) (*Model, error) {
	return m.variant(m.core.Vary(ctx, values))
}
