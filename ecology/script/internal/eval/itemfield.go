package eval

import (
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// itemOfField reads run.x[2] without making the rest of run.x, and s.x[2] as the column x[2] of a table.
func (x *Execution) itemOfField(field *syntax.Field, e *syntax.Index) value.Value {
	owner := x.Eval(field.X)
	at := value.ListOf(e.At, x.Eval)
	if f, found := itemField(owner, field.Name.Name, wholeIndices(at)); found {
		if item, _ := x.recent.field(x.ctx, owner, f); item != nil {
			return item
		}
	}
	return x.subscript(x.Field(owner, field.Name), field, at, e.At)
}

// wholeIndices is nil unless each is one whole number from 1.
func wholeIndices(at value.List) []int {
	indices := make([]int, len(at))
	for k, index := range at {
		x, _ := index.(value.Number)
		i, isWhole := x.Int()
		if indices[k] = i; !isWhole || i < 1 {
			return nil
		}
	}
	return indices
}

// itemField finds a field for the item alone. That may give nil, and the list must then be read whole.
func itemField(owner value.Value, name string, at []int) (item value.Field, found bool) {
	fielded, hasFields := owner.(value.Fielded)
	if !hasFields || at == nil {
		return item, false
	}
	full := model.ItemName(name, at)
	named := slices.DeleteFunc(slices.Clone(fielded.Fields()), func(f value.Field) bool {
		return syntax.Canonical(f.Name) != name && syntax.Canonical(f.Name) != full
	})
	switch {
	case len(named) != 1:
		return item, false
	case named[0].Item != nil:
		return value.Lazy(full, func() value.Value { return named[0].Item(at) }), true
	}
	return named[0], syntax.Canonical(named[0].Name) == full
}
