package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A Nested is one value, or a list of them to any depth. A matrix is a list of rows.
type Nested[T any] struct {
	One   T
	Items []Nested[T] // nil for one value
}

// Numbers is a number, a list or a matrix.
type Numbers = Nested[number.Real]

// A term is what a piece of a model's text comes to.
type term = Nested[sym.Expr]

func single(e sym.Expr) term { return term{One: e} }

func listOf(items []term) term {
	if items == nil {
		items = []term{}
	}
	return term{Items: items}
}

func tabulate[T any](length int, item func(i int) Nested[T]) Nested[T] {
	items := make([]Nested[T], length)
	for i := range items {
		items[i] = item(i)
	}
	return Nested[T]{Items: items}
}

// IsList reports whether it is a list, be that empty.
func (n Nested[T]) IsList() bool { return n.Items != nil }

// Flat lists the values, row by row.
func (n Nested[T]) Flat() (flat []T) {
	n.each(nil, func(_ []int, x T) { flat = append(flat, x) })
	return flat
}

// each visits the values, with their indices from 1 after those of at. The indices are lent for the call only.
func (n Nested[T]) each(at []int, visit func(at []int, x T)) {
	if !n.IsList() {
		visit(at, n.One)
		return
	}
	at = append(at, 0)
	for i, item := range n.Items {
		at[len(at)-1] = i + 1
		item.each(at, visit)
	}
}

// MapNested converts each value, given its indices from 1.
func MapNested[T, U any](n Nested[T], convert func(at []int, x T) U) Nested[U] {
	var at []int
	var walk func(Nested[T]) Nested[U]
	walk = func(n Nested[T]) Nested[U] {
		if !n.IsList() {
			return Nested[U]{One: convert(at, n.One)}
		}
		depth := len(at)
		defer func() { at = at[:depth] }()
		return tabulate(len(n.Items), func(i int) Nested[U] {
			at = append(at[:depth], i+1)
			return walk(n.Items[i])
		})
	}
	return walk(n)
}

// at finds an item by its indices from 1.
func (n Nested[T]) at(indices []int) (item Nested[T], found bool) {
	for _, i := range indices {
		if i < 1 || i > len(n.Items) {
			return item, false
		}
		n = n.Items[i-1]
	}
	return n, true
}

// Shape gives the length at each depth, going by the first items, and nil for one value.
func (n Nested[T]) Shape() (shape []int) {
	for ; len(n.Items) > 0; n = n.Items[0] {
		shape = append(shape, len(n.Items))
	}
	if n.IsList() {
		shape = append(shape, 0)
	}
	return shape
}

func (n Nested[T]) hasShape(shape []int) bool {
	if len(shape) == 0 {
		return !n.IsList()
	}
	return n.IsList() && len(n.Items) == shape[0] && !slices.ContainsFunc(n.Items, func(item Nested[T]) bool { return !item.hasShape(shape[1:]) })
}

// spread pairs each of the targets with its value. A single value goes with every item. It fails if the lengths differ.
func spread[T any](targets term, values Nested[T], pair func(target sym.Expr, value T)) bool {
	if !values.IsList() {
		targets.each(nil, func(_ []int, target sym.Expr) { pair(target, values.One) })
		return true
	}
	fits := targets.IsList() && len(targets.Items) == len(values.Items)
	for i := 0; fits && i < len(values.Items); i++ {
		fits = targets.Items[i].IsList() == values.Items[i].IsList() && spread(targets.Items[i], values.Items[i], pair)
	}
	return fits
}

// blank has the shape, and nothing in it.
func blank(shape []int) term {
	if len(shape) == 0 {
		return term{}
	}
	return tabulate(shape[0], func(int) term { return blank(shape[1:]) })
}

// describe words the size of a value, for messages.
func (n Nested[T]) describe() string {
	switch shape := n.Shape(); {
	case shape == nil:
		return "one number"
	case !n.hasShape(shape):
		return fmt.Sprintf("a list of %d uneven rows", shape[0])
	case len(shape) == 1:
		return fmt.Sprintf("a list of %d", shape[0])
	default:
		return "a matrix of " + strings.Join(slice.Map(shape, strconv.Itoa), " × ")
	}
}

// ItemName writes an item of a list as the language reads it: A[1, 2].
func ItemName(list string, at []int) string {
	if len(at) == 0 {
		return list
	}
	return list + "[" + strings.Join(slice.Map(at, strconv.Itoa), ", ") + "]"
}

// variable stands for a name or an item, however it is spelt.
func variable(name string) sym.Expr {
	return sym.Name(strings.ReplaceAll(syntax.Canonical(name), ", ", ","))
}

// IsWithin reports whether a name is another, or one of its items.
func IsWithin(item, whole string) bool {
	list, at := splitItem(item)
	other, row := splitItem(whole)
	return variable(list) == variable(other) && len(row) <= len(at) && slices.Equal(at[:len(row)], row)
}

// splitItem undoes ItemName.
func splitItem(name string) (list string, at []int) {
	list, indices, _ := strings.Cut(name, "[")
	for index := range strings.FieldsFuncSeq(indices, func(r rune) bool { return strings.ContainsRune(", ]", r) }) {
		i, _ := strconv.Atoi(index)
		at = append(at, i)
	}
	return list, at
}
