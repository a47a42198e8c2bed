package eval

import (
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// Product is a @ b, of matrices or lists.
func (x *Execution) Product(a, b value.Value, n syntax.Node) value.Value {
	left, right := x.Items(a, n), x.Items(b, n)
	if len(left) > 0 && value.IsList(left[0]) {
		return x.Collect(n, len(left), func(i int) value.Value { return x.Product(left[i], right, n) })
	}
	if len(left) != len(right) {
		panic(syntax.Errorf(n, "these do not fit together: the left has %d items in a row, and the right %d in a column", len(left), len(right)))
	}
	sum := value.Whole(0)
	for k := range left {
		sum = x.Arithmetic("+", sum, x.Arithmetic("*", left[k], right[k], n), n)
	}
	return sum
}
