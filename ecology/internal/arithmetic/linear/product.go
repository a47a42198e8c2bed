package linear

import (
	"context"
	"math/big"
	"math/bits"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// Budgets for a product.
const (
	mostWholeWork = 3e8  // in products of two machine words
	mostTerms     = 4096 // that are summed one by one, with the tightest bounds
	mostBits      = 4096 // of an exact entry, which a loop lengthens at every turn
)

// Product is a·b, where a has as many columns as b has rows.
func Product(ctx context.Context, a, b number.Matrix) (number.Matrix, error) {
	columns := number.Matrix(slice.Transposed(b))
	if columns.IsRational() && a.IsRational() {
		if product, ok := rationalProduct(a, columns); ok {
			return product, nil
		}
		columns = slice.Map(columns, func(column []number.Real) []number.Real { return slice.Map(column, number.Rough) })
	}
	if len(a)*len(b)*len(columns) > mostTerms && len(columns) > 1 && IsFinite(a) && IsFinite(b) {
		return ballOf(a).times(ballOf(b)).numbers(), nil
	}
	product := make(number.Matrix, len(a))
	for i, row := range a {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		product[i] = slice.Map(columns, func(column []number.Real) number.Real { return number.Dot(row, column) })
	}
	return product, nil
}

func rationalProduct(a, transposed number.Matrix) (number.Matrix, bool) {
	rows, rowsFit := a.WholeRows()
	columns, columnsFit := transposed.WholeRows()
	if !rowsFit || !columnsFit {
		return nil, false
	}
	inner, left, right := len(a[0]), longest(rows), longest(columns)
	var dot func(i, j int) *big.Int
	switch work := float64(len(rows)*len(columns)*inner) * wordWork(left, right); {
	case left+right+bits.Len(uint(inner)) <= 53 && min(left, right) > 0: // floating point makes no error
		floats := func(m []number.WholeRow) func(i, k int) float64 {
			return func(i, k int) float64 { return float64(m[i].Numerators[k].Int64()) }
		}
		product := multiply(dense(len(rows), inner, floats(rows)), dense(len(columns), inner, floats(columns)).T())
		dot = func(i, j int) *big.Int { return big.NewInt(int64(product.At(i, j))) }
	case work <= mostWholeWork && (left+right <= mostBits || len(rows)*len(columns) <= 4):
		dot = func(i, j int) *big.Int {
			sum, term := new(big.Int), new(big.Int)
			for k, x := range rows[i].Numerators {
				sum.Add(sum, term.Mul(x, columns[j].Numerators[k]))
			}
			return sum
		}
	default:
		return nil, false
	}
	return number.NewMatrix(len(rows), len(columns), func(i, j int) number.Real {
		return number.Fraction(dot(i, j), new(big.Int).Mul(rows[i].Denominator, columns[j].Denominator))
	}), true
}

func longest(rows []number.WholeRow) (most int) {
	for _, row := range rows {
		most = max(most, row.Bits)
	}
	return most
}

// wordWork is the cost of multiplying numbers of so many bits, overheads included.
func wordWork(left, right int) float64 { return (float64(left)/64 + 6) * (float64(right)/64 + 6) }
