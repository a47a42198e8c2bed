package eval

import (
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// Items gives a list's items. A range of whole numbers counts as a list too.
func (x *Execution) Items(v value.Value, n syntax.Node) value.List {
	switch v := v.(type) {
	case value.List:
		return v
	case value.Itemised:
		x.caution(n, v.Caveat())
		return v.Items()
	case value.Range:
		lo, loWhole := v.From.Int()
		hi, hiWhole := v.To.Int()
		if loWhole && hiWhole && hi-lo < MaxList {
			out := make(value.List, max(hi-lo+1, 0))
			for i := range out {
				out[i] = value.Whole(lo + i)
			}
			return out
		}
		panic(syntax.Errorf(n, "a list is needed here, and this range is an interval, or is past the limit on list length, %d", MaxList).
			Hinting("linspace(from, to, n) makes a list of n values."))
	}
	panic(syntax.Errorf(n, "a list is needed here, but this is %s", value.Describe(v)).Hinting("%s", value.FieldHint(v)))
}

// subscripted reads x[i] or A[i, j].
func (x *Execution) subscripted(e *syntax.Index) value.Value {
	if field, isField := e.X.(*syntax.Field); isField {
		return x.itemOfField(field, e)
	}
	mark := len(x.owned.lent)
	v := x.Eval(e.X)
	_, isName := e.X.(*syntax.Name)
	isLent := isName && len(x.owned.lent) > mark
	at := value.ListOf(e.At, x.Eval)
	if row, single := at[0].(value.Number); isLent && single {
		x.owned.lent[mark].row, _ = row.Int()
	}
	return x.subscript(v, e.X, at, e.At)
}

// subscript takes the first index, and then the others of what that gave: of each row, if it gave several.
func (x *Execution) subscript(v value.Value, n syntax.Node, at value.List, places []syntax.Expr) value.Value {
	if len(at) == 0 {
		return v
	}
	if name, byName := at[0].(value.Text); byName && value.FieldsOf(v) != nil {
		field := x.Field(v, &syntax.Name{Span: places[0].Where(), Name: syntax.Canonical(string(name)), Spelling: string(name)})
		return x.subscript(field, places[0], at[1:], places[1:])
	}
	if t, isTable := value.AsTable(v); isTable {
		return x.rows(t, at, places)
	}
	picked := x.index(x.Items(v, n), at[0], places[0])
	if _, single := at[0].(value.Number); single || len(at) == 1 {
		return x.subscript(picked, places[0], at[1:], places[1:])
	}
	rows := x.Items(picked, places[0])
	return x.Collect(n, len(rows), func(i int) value.Value { return x.subscript(rows[i], places[0], at[1:], places[1:]) })
}

// rows reads d[tests], d[1..5] and d[2, "N"].
func (x *Execution) rows(t *value.Table, at value.List, places []syntax.Expr) value.Value {
	picked := t.Select(x.positions(t.Rows, at[0], places[0]))
	if len(at) == 1 {
		return picked
	}
	if _, byName := at[1].(value.Text); !byName || len(at) > 2 {
		panic(syntax.Errorf(places[len(at)-1], "a table takes its rows, and then the name of a column").Hinting("%s", value.FieldHint(t)))
	}
	column := x.subscript(picked, places[0], at[1:], places[1:])
	if _, single := at[0].(value.Number); single {
		return x.Items(column, places[1])[0]
	}
	return column
}

func (x *Execution) index(items value.List, at value.Value, n syntax.Node) value.Value {
	switch at.(type) {
	case value.List, value.Range:
		return x.pick(items, x.Items(at, n), n)
	}
	return items[position(len(items), at, n)]
}

// position checks an index, and counts it from 0.
func position(length int, at value.Value, n syntax.Node) int {
	index, isNumber := at.(value.Number)
	switch i, isWhole := index.Int(); {
	case !isNumber:
		panic(syntax.Errorf(n, "an index must be a whole number, but this is %s", value.Describe(at)))
	case !isWhole:
		panic(syntax.Errorf(n, "an index must be a whole number, not %s", value.Phrase(at).Text))
	case i < 1:
		panic(syntax.Errorf(n, "there is no item %d: items are counted from 1", i).Hinting("The last item of x is x[len(x)], and x[2..len(x)] leaves out the first."))
	case i > length:
		panic(syntax.Errorf(n, "there is no item %d: the list has %d", i, length))
	default:
		return i - 1
	}
}

// positions gives those of an index, of several, or of the tests in a list that are true.
func (x *Execution) positions(length int, at value.Value, n syntax.Node) (found []int) {
	switch at.(type) {
	case value.List, value.Range:
	default:
		return []int{position(length, at, n)}
	}
	items := x.Items(at, n)
	tests, areTests := value.AllOf[value.Truth](items)
	if !areTests {
		return slice.Map(items, func(item value.Value) int { return position(length, item, n) })
	}
	if len(tests) != length {
		panic(syntax.Errorf(n, "there are %d tests for %d items", len(tests), length))
	}
	for i, test := range tests {
		if x.Decided(test, n) {
			found = append(found, i)
		}
	}
	return found
}

// pick takes the items at several places, or those for which a list of tests is true.
func (x *Execution) pick(items, at value.List, n syntax.Node) value.Value {
	if _, areTests := value.AllOf[value.Truth](at); areTests {
		return value.ListOf(x.positions(len(items), at, n), func(i int) value.Value { return items[i] })
	}
	if !isMask(at, len(items), n) {
		return x.Collect(n, len(at), func(i int) value.Value { return x.index(items, at[i], n) })
	}
	kept := value.List{}
	for i, tests := range at {
		kept = append(kept, x.Items(x.index(x.Items(items[i], n), tests, n), n)...)
	}
	return kept
}

// isMask reports whether an index is a matrix of tests, as in A[A > 0], which must then have so many rows.
func isMask(at value.Value, rows int, n syntax.Node) bool {
	mask, _ := at.(value.List)
	if len(mask) == 0 || !value.IsList(mask[0]) {
		return false
	}
	_, areTests := value.AllOf[value.Truth](mask[0])
	if areTests && len(mask) != rows {
		panic(syntax.Errorf(n, "there are %d rows of tests for %d rows", len(mask), rows))
	}
	return areTests
}
