package value

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology"
)

// A Field is computed when it is read. Its error is shown at the field's name.
type Field struct {
	Name   string
	Get    func(context.Context) (Value, error)
	Item   func(at []int) Value // of a list, by indices from 1, at less cost than Get; it may be nil or give nil
	Costly bool                 // it is left out of JSON
	Caveat string               // a warning for whoever reads it
}

// Fixed is a field whose value is at hand.
func Fixed(name string, v Value) Field { return Lazy(name, func() Value { return v }) }

// Lazy is a field that is made when it is read, and cannot fail.
func Lazy(name string, get func() Value) Field {
	return Field{Name: name, Get: func(context.Context) (Value, error) { return get(), nil }}
}

// Optional is unknown where there is nothing to give.
func Optional(name string, present bool, get func() Value) Field {
	if !present {
		return Fixed(name, Unknown)
	}
	return Lazy(name, get)
}

// WithStates adds a field for each state, or list of states. A field hides a state of its name, unless it is one of those that yield.
func WithStates(fields []Field, yielding []string, m *ecology.Model, get func(i int) Value) []Field {
	fields = slices.DeleteFunc(fields, func(f Field) bool { return slices.Contains(yielding, f.Name) && m.StateIndices(f.Name) != nil })
	for _, group := range m.StateGroups() {
		fields = append(fields, GroupField(group, get))
	}
	return fields
}

// GroupField is the field for a state or a named part, or for a list of them.
func GroupField(g ecology.Group, get func(i int) Value) Field {
	f := Lazy(g.Name, func() Value { return shaped(g.Shape, g.First, g.Len, get) })
	if g.Shape == nil {
		return f
	}
	f.Item = func(at []int) Value {
		first, length := g.First, g.Len
		for k, i := range at {
			if k >= len(g.Shape) || i > g.Shape[k] {
				return nil
			}
			length /= g.Shape[k]
			first += (i - 1) * length
		}
		return shaped(g.Shape[len(at):], first, length, get)
	}
	return f
}

// shaped nests so many items from the first, row by row.
func shaped(shape []int, first, length int, get func(i int) Value) Value {
	if len(shape) == 0 {
		return get(first)
	}
	items, each := make(List, shape[0]), length/shape[0]
	for i := range items {
		items[i] = shaped(shape[1:], first+i*each, each, get)
	}
	return items
}

// FieldsOf gives a value's fields, which for a list are those of its first item.
func FieldsOf(v Value) []Field {
	if items, isList := v.(List); isList && len(items) > 0 {
		return FieldsOf(items[0])
	}
	if f, ok := v.(Fielded); ok {
		return withMeanReasons(v, f.Fields())
	}
	return nil
}

// FieldNames lists each name once.
func FieldNames(v Value) (names []string) {
	seen := map[string]bool{}
	for _, f := range FieldsOf(v) {
		if !seen[f.Name] {
			seen[f.Name], names = true, append(names, f.Name)
		}
	}
	return names
}

// FieldHint is a sentence that lists the fields, or nothing if there are none.
func FieldHint(v Value) string {
	if names := FieldNames(v); len(names) > 0 {
		return "Its fields are " + strings.Join(names, ", ") + "."
	}
	return ""
}
