package commands

import (
	"context"
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// An expansion finds determinants by cofactors, which needs no division, for entries that are not plain numbers.
type expansion struct {
	*eval.Call
	terms int
}

func newExpansion(c *eval.Call) *expansion { return &expansion{Call: c} }

func isZeroEntry(v value.Value) bool {
	switch v := v.(type) {
	case value.Number:
		return v.IsZero()
	case value.Formula:
		return v.String() == "0"
	}
	return false
}

func (e *expansion) determinant(rows []value.List) value.Value {
	const mostTerms = 100_000
	if len(rows) == 0 {
		return value.Whole(1)
	}
	if e.terms += len(rows); e.terms > mostTerms {
		panic(syntax.Errorf(e.Place("A"), "this passes the limit on the terms of a determinant of formulas or complex numbers, %d", mostTerms))
	}
	e.CheckInterrupt()
	sum := value.Whole(0)
	for j, entry := range rows[0] {
		if !isZeroEntry(entry) {
			minor := slice.Map(rows[1:], func(row value.List) value.List { return slices.Concat(row[:j], row[j+1:]) })
			sum = e.Arithmetic([]string{"+", "-"}[j%2], sum, e.Arithmetic("*", entry, e.determinant(minor), e.Node), e.Node)
		}
	}
	return sum
}

// cramer solves a·x = b by Cramer's rule.
func (e *expansion) cramer(a, b []value.List) []value.List {
	whole := e.determinant(a)
	if f, ok := value.AsFormula(whole); ok {
		zero := compareFormulas(e.Call, func(ctx context.Context) (ecology.Comparison, error) {
			return ecology.Identical(ctx, f, ecology.Fixed(number.Real{}))
		})
		if zero.Truth == ecology.True {
			e.Check(e.Node, linear.ErrSingular)
		}
	}
	columns, sides := slice.Transposed(a), slice.Transposed(b)
	return slice.Map(slice.Indices(len(a)), func(i int) value.List {
		return value.ListOf(sides, func(side value.List) value.Value {
			replaced := slices.Concat(columns[:i], []value.List{side}, columns[i+1:])
			return e.Arithmetic("/", e.determinant(replaced), whole, e.Node)
		})
	})
}
