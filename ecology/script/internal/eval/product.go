package eval

import (
	"context"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// Rows gives those of a matrix, which has at least one entry.
func (x *Execution) Rows(v value.Value, n syntax.Node) []value.List {
	const hint = "A matrix is a list of rows, as in [[1, 2], [3, 4]]."
	items, isList := value.AsList(v)
	if !isList {
		panic(syntax.Errorf(n, "a matrix is needed here, but this is %s", value.Describe(v)).Hinting(hint))
	}
	rows := make([]value.List, len(items))
	for i, item := range items {
		if !isRow(item) {
			panic(syntax.Errorf(n, "a matrix is needed here, but item %d of this list is %s, not a row", i+1, value.Describe(item)).Hinting(hint))
		}
		if rows[i] = x.Items(item, n); len(rows[i]) != len(rows[0]) {
			panic(syntax.Errorf(n, "the rows of this matrix differ in length: row 1 has %d, and row %d has %d", len(rows[0]), i+1, len(rows[i])))
		}
	}
	if len(rows) == 0 || len(rows[0]) == 0 {
		panic(syntax.Errorf(n, "this matrix is empty").Hinting(hint))
	}
	return rows
}

func isRow(v value.Value) bool {
	_, isRange := v.(value.Range)
	return isRange || value.IsList(v)
}

// RowsOrRow gives the rows of a matrix, or a plain list as the only one.
func (x *Execution) RowsOrRow(v value.Value, n syntax.Node) (rows []value.List, isMatrix bool) {
	items := x.Items(v, n)
	for _, item := range items {
		if isRow(item) {
			return x.Rows(items, n), true
		}
	}
	return x.Rows(value.List{items}, n), false
}

// RealMatrix fails if an entry is not a real number.
func RealMatrix(rows []value.List) (m number.Matrix, ok bool) {
	ok = true
	return number.NewMatrix(len(rows), len(rows[0]), func(i, j int) number.Real {
		entry, isReal := rows[i][j].(value.Number)
		ok = ok && isReal
		return entry.Real
	}), ok
}

// Product is a @ b. A plain list is a row on the left, and a column on the right.
func (x *Execution) Product(a, b value.Value, n syntax.Node) value.Value {
	for _, v := range []value.Value{a, b} {
		if _, single := v.(value.Number); single {
			panic(syntax.Errorf(n, "@ multiplies matrices and lists, but this is a number").Hinting("A number multiplies with *."))
		}
	}
	left, leftIsMatrix := x.RowsOrRow(a, n)
	right, rightIsMatrix := x.RowsOrRow(b, n)
	if !rightIsMatrix {
		right = slice.Transposed(right)
	}
	if len(left[0]) != len(right) {
		panic(syntax.Errorf(n, "these do not fit together: the left has %d items in a row, and the right %d in a column", len(left[0]), len(right)))
	}
	if len(left)*len(right[0]) > MaxList {
		panic(syntax.Errorf(n, "this product passes the limit on list length, %d", MaxList))
	}
	entry := x.productEntries(left, right, n)
	row := func(i int) value.Value {
		if !rightIsMatrix {
			return entry(i, 0)
		}
		return x.Collect(n, len(right[0]), func(j int) value.Value { return entry(i, j) })
	}
	if !leftIsMatrix {
		return row(0)
	}
	return x.Collect(n, len(left), row)
}

// realProduct does not let an interrupt wait for a large product.
func realProduct(ctx context.Context, a, b number.Matrix) (number.Matrix, error) {
	if len(a)*len(b)*len(b[0]) < 1e5 {
		return linear.Product(ctx, a, b)
	}
	return Await(ctx, func() (number.Matrix, error) { return linear.Product(ctx, a, b) })
}

func (x *Execution) productEntries(left, right []value.List, n syntax.Node) func(i, j int) value.Value {
	a, leftIsReal := RealMatrix(left)
	if b, rightIsReal := RealMatrix(right); leftIsReal && rightIsReal {
		product, err := realProduct(x.ctx, a, b)
		x.Check(n, err)
		return func(i, j int) value.Value { return value.Exact(product[i][j]) }
	}
	return func(i, j int) value.Value {
		x.CheckInterrupt()
		sum := value.Whole(0)
		for k, entry := range left[i] {
			sum = x.Arithmetic("+", sum, x.Arithmetic("*", entry, right[k][j], n), n)
		}
		return sum
	}
}
