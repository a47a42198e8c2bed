package eval

import (
	"context"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// itemOfField reads run.x[2] without making the rest of run.x, and s.x[2] as the column x[2] of a table.
func (x *Execution) itemOfField(field *syntax.Field, e *syntax.Index) value.Value {
	owner := x.Eval(field.X)
	at := value.ListOf(e.At, x.Eval)
	if item := itemIn(owner, field.Name.Name, at); item != nil {
		return item
	}
	return x.subscript(x.Field(owner, field.Name), field, at, e.At)
}

// itemIn is nil if the field must be read whole.
func itemIn(owner value.Value, name string, at value.List) value.Value {
	indices := make([]int, len(at))
	for k, index := range at {
		i, _ := index.(value.Number)
		indices[k], _ = i.Int()
		if _, isWhole := i.Int(); !isWhole || indices[k] < 1 {
			return nil
		}
	}
	fielded, hasFields := owner.(value.Fielded)
	if !hasFields {
		return nil
	}
	var named []value.Field
	for _, f := range fielded.Fields() {
		if spelt := syntax.Canonical(f.Name); spelt == name || spelt == model.ItemName(name, indices) {
			named = append(named, f)
		}
	}
	switch {
	case len(named) != 1:
	case named[0].Item != nil:
		return named[0].Item(indices)
	case syntax.Canonical(named[0].Name) != name:
		item, _ := named[0].Get(context.Background())
		return item
	}
	return nil
}
