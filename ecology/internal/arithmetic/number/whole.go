package number

import (
	"math/big"
	"slices"
)

// IsRational reports whether every entry is held as a rational.
func (m Matrix) IsRational() bool {
	return !slices.ContainsFunc(m, func(row []Real) bool { return !Polynomial(row).IsRational() })
}

// A WholeRow is a row of rationals over their least common denominator.
type WholeRow struct {
	Numerators  []*big.Int
	Denominator *big.Int
	Bits        int // of the longest numerator
}

// WholeRows fails if an entry is not rational, or a denominator is too long to be worth keeping.
func (m Matrix) WholeRows() (rows []WholeRow, ok bool) {
	if !m.IsRational() {
		return nil, false
	}
	for _, row := range m {
		whole := WholeRow{Denominator: big.NewInt(1)}
		for _, x := range row {
			if x.rat != nil && !x.rat.IsInt() {
				shared := new(big.Int).GCD(nil, nil, whole.Denominator, x.rat.Denom())
				if whole.Denominator.Mul(whole.Denominator, shared.Quo(x.rat.Denom(), shared)).BitLen() > maxBits {
					return nil, false
				}
			}
		}
		for _, x := range row {
			top := new(big.Int)
			if x.rat != nil {
				top.Mul(top.Quo(whole.Denominator, x.rat.Denom()), x.rat.Num())
			}
			whole.Numerators, whole.Bits = append(whole.Numerators, top), max(whole.Bits, top.BitLen())
		}
		rows = append(rows, whole)
	}
	return rows, true
}

// Fraction is top/bottom, where bottom is not 0.
func Fraction(top, bottom *big.Int) Real { return Rat(new(big.Rat).SetFrac(top, bottom)) }

// Bareiss eliminates in n rows whose first n columns are a square matrix, and gives that matrix's determinant
// and its inverse times the other columns, if it has one. It works in whole numbers, which is many times quicker
// than in fractions, and each division is exact (Bareiss, Mathematics of Computation 22, 1968). The rows are used up.
func Bareiss(rows []WholeRow) (determinant Real, solution Matrix) {
	n, scale := len(rows), big.NewInt(1)
	previous, left, right, remainder := big.NewInt(1), new(big.Int), new(big.Int), new(big.Int)
	for k := range n {
		pivot := slices.IndexFunc(rows[k:], func(row WholeRow) bool { return row.Numerators[k].Sign() != 0 })
		if pivot < 0 {
			return Real{}, nil
		}
		if rows[k], rows[k+pivot] = rows[k+pivot], rows[k]; pivot > 0 {
			scale.Neg(scale)
		}
		top := rows[k].Numerators
		for i := range rows {
			row := rows[i].Numerators
			for j := k + 1; i != k && j < len(row); j++ {
				if row[j].Sign() == 0 && (row[k].Sign() == 0 || top[j].Sign() == 0) {
					continue // large communities are sparse
				}
				left.Sub(left.Mul(row[j], top[k]), right.Mul(row[k], top[j]))
				row[j].QuoRem(left, previous, remainder)
			}
		}
		previous = top[k]
		scale.Mul(scale, rows[k].Denominator)
	}
	return Fraction(previous, scale), NewMatrix(n, len(rows[0].Numerators)-n, func(i, j int) Real { return Fraction(rows[i].Numerators[n+j], previous) })
}
