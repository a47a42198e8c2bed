package commands

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(matrixSection, matrixCommands) }

func matrixCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "matrix", Arguments: "x, rows=…, columns=…", Summary: "A matrix, filled row by row from a list.",
			Details: "One number fills every place, and a table gives its rows. R fills column by column; for that, `transpose` the result.",
			Example: "matrix(1..6, rows=2)", Run: makeMatrix,
		},
		{
			Name: "diag", Arguments: "x", Summary: "The diagonal of a matrix, or the matrix that has a list as its diagonal.",
			Details: "`diag(3)` is the 3 × 3 identity, and `sum(diag(A))` is the trace.", Example: "diag([1, 2, 3])", Run: diagonal,
		},
		{Name: "transpose", Arguments: "A", Summary: "The matrix whose rows are the columns of A. A plain list becomes one column.", Example: "transpose([[1, 2, 3], [4, 5, 6]])", Run: transpose},
		{Name: "det", Arguments: "A", Summary: "The determinant.", Example: "det([[1, 2], [3, 4]])", Run: determinant},
		{Name: "inverse", Arguments: "A", Summary: "The inverse of a matrix.", Example: "inverse([[1, 2], [3, 4]])", Run: invert},
		{Name: "solve", Arguments: "A, b", Summary: "The x for which `A @ x` is b, a list or a matrix.", Example: "solve([[1, 0.5], [0.25, 1]], [1, 1])", Run: solveSystem},
	}
}

func matrixOf(c *eval.Call, rows, columns int, entry func(i, j int) value.Value) value.List {
	checkLength(c, rows*columns)
	return c.Collect(c.Node, rows, func(i int) value.Value {
		return c.Collect(c.Node, columns, func(j int) value.Value { return entry(i, j) })
	})
}

func listOfRows(rows []value.List) value.List {
	return value.ListOf(rows, func(row value.List) value.Value { return row })
}

func makeMatrix(c *eval.Call) value.Value {
	if t, ok := value.AsTable(c.Value("x")); ok {
		return matrixOf(c, t.Rows, len(t.Columns), func(i, j int) value.Value { return t.Columns[j].Cell(i) })
	}
	given, isMatrix := c.RowsOrRow(spread(c, c.Value("x")), c.Place("x"))
	items := slices.Concat(given...)
	side := func(name string) int { return c.Count(name, 1, eval.MaxList, "list length") }
	var rows, columns int
	switch {
	case c.Has("rows") && c.Has("columns"):
		rows, columns = side("rows"), side("columns")
	case c.Has("rows"):
		rows, columns = side("rows"), max(1, len(items)/side("rows"))
	case c.Has("columns"):
		rows, columns = max(1, len(items)/side("columns")), side("columns")
	case isMatrix:
		return listOfRows(given)
	default:
		panic(c.Misuse(c.Node, "matrix needs the number of rows or of columns"))
	}
	if len(items) > 1 && rows*columns != len(items) {
		panic(syntax.Errorf(c.Place("x"), "these %d items do not make %d rows of %d", len(items), rows, columns))
	}
	return matrixOf(c, rows, columns, func(i, j int) value.Value { return items[(i*columns+j)%len(items)] })
}

func diagonal(c *eval.Call) value.Value {
	if _, single := c.Value("x").(value.Number); single {
		return diagonalMatrix(c, c.Count("x", 1, eval.MaxList, "list length"), func(int) value.Value { return value.Whole(1) })
	}
	rows, isMatrix := c.RowsOrRow(c.Value("x"), c.Place("x"))
	if isMatrix {
		return c.Collect(c.Node, min(len(rows), len(rows[0])), func(i int) value.Value { return rows[i][i] })
	}
	return diagonalMatrix(c, len(rows[0]), func(i int) value.Value { return rows[0][i] })
}

func diagonalMatrix(c *eval.Call, n int, entry func(i int) value.Value) value.List {
	zero := value.Whole(0)
	return matrixOf(c, n, n, func(i, j int) value.Value {
		if i == j {
			return entry(i)
		}
		return zero
	})
}

func transpose(c *eval.Call) value.Value {
	rows, _ := c.RowsOrRow(c.Value("A"), c.Place("A"))
	return listOfRows(slice.Transposed(rows))
}

func squareRows(c *eval.Call) []value.List {
	rows := c.Rows(c.Value("A"), c.Place("A"))
	if len(rows) != len(rows[0]) {
		err := syntax.Errorf(c.Place("A"), "%s needs a square matrix, but this is %d × %d", c.Command.Name, len(rows), len(rows[0]))
		if c.Command.Name == "solve" && len(rows) > len(rows[0]) {
			err.Hint = "For least squares, write regress(b, A, intercept=false)."
		}
		panic(err)
	}
	return rows
}

// finiteMatrix wants every entry to be a finite real number.
func finiteMatrix(c *eval.Call, rows []value.List, name string) number.Matrix {
	return number.NewMatrix(len(rows), len(rows[0]), func(i, j int) number.Real {
		if _, isFormula := rows[i][j].(value.Formula); isFormula {
			panic(syntax.Errorf(c.Place(name), "%s needs numbers, but this matrix holds formulas", c.Command.Name).
				Hinting("at(%s, E) gives its numbers at an equilibrium or a state.", c.Quote(c.Place(name))))
		}
		x := c.Number(rows[i][j], c.Place(name))
		if !number.Enclose(x).IsBounded() {
			panic(syntax.Errorf(c.Place(name), "the entry in row %d, column %d is not known to be a finite number: it comes to %s", i+1, j+1, value.Phrase(rows[i][j]).Text))
		}
		return x
	})
}

func holds[T value.Value](rows []value.List) bool {
	return slices.ContainsFunc(rows, func(row value.List) bool {
		return slices.ContainsFunc(row, func(v value.Value) bool { _, ok := v.(T); return ok })
	})
}

// fewDigits is the width of bounds, relative to a result, past which the digits that are shown may be wrong.
const fewDigits = 1e-6

func determinant(c *eval.Call) value.Value {
	rows := squareRows(c)
	if holds[value.Formula](rows) || holds[value.Complex](rows) {
		return newExpansion(c).determinant(rows)
	}
	a := finiteMatrix(c, rows, "A")
	d := eval.Abandonable(c, func() (number.Real, error) { return linear.Determinant(a), nil })
	switch bounds, size := number.Enclose(d), math.Abs(d.Float64()); {
	case d.IsExact() && size < math.MaxFloat64:
	case size > math.MaxFloat64 || bounds.Mag() < 1e-300:
		c.Warn(c.Node, "this determinant is outside the range of floating point")
	case !(bounds.Width() <= fewDigits*size):
		c.Warn(c.Node, "this matrix is singular or nearly so, and its determinant is known only to lie between %s and %s", report.Digits(bounds.Lo, 7).Text, report.Digits(bounds.Hi, 7).Text)
	}
	return value.Exact(d)
}

func invert(c *eval.Call) value.Value {
	a := squareRows(c)
	return listOfRows(leftDivide(c, a, slice.Map(linear.Identity(len(a)), func(row []number.Real) value.List { return value.ListOf(row, value.Exact) })))
}

func solveSystem(c *eval.Call) value.Value {
	a := squareRows(c)
	b, isMatrix := c.RowsOrRow(c.Value("b"), c.Place("b"))
	if !isMatrix {
		b = slice.Transposed(b)
	}
	if len(a) != len(b) {
		panic(syntax.Errorf(c.Place("b"), "there are %d right-hand sides for %d equations", len(b), len(a)))
	}
	x := leftDivide(c, a, b)
	if isMatrix {
		return listOfRows(x)
	}
	return slice.Transposed(x)[0]
}

// leftDivide gives a⁻¹·b.
func leftDivide(c *eval.Call, a, b []value.List) []value.List {
	n := len(a)
	switch both := slices.Concat(a, b); {
	case holds[value.Formula](both):
		return newExpansion(c).cramer(a, b)
	case holds[value.Complex](both):
		// (P + Qi)·(x + yi) = u + vi is a real system of twice the size.
		wide := slice.Map(a, func(row value.List) value.List {
			return slices.Concat(row, c.Items(c.Arithmetic("*", value.Complex(1i), row, c.Node), c.Node))
		})
		x := solveReal(c, stackedParts(wide), stackedParts(b))
		return slice.Map(slice.Indices(n), func(i int) value.List {
			return value.ListOf(slice.Indices(len(b[0])), func(j int) value.Value { return value.OfComplex(complex(x[i][j].Float64(), x[n+i][j].Float64())) })
		})
	}
	return slice.Map(solveReal(c, a, b), func(row []number.Real) value.List { return value.ListOf(row, value.Exact) })
}

// stackedParts puts the imaginary parts of a matrix below its real parts.
func stackedParts(rows []value.List) (parts []value.List) {
	for _, part := range []func(complex128) float64{func(z complex128) float64 { return real(z) }, func(z complex128) float64 { return imag(z) }} {
		for _, row := range rows {
			parts = append(parts, value.ListOf(row, func(v value.Value) value.Value {
				if z, ok := value.AsComplex(v); ok {
					return value.Float(part(z))
				}
				return v
			}))
		}
	}
	return parts
}

func solveReal(c *eval.Call, left, right []value.List) number.Matrix {
	a, b := finiteMatrix(c, left, "A"), finiteMatrix(c, right, "b")
	x := eval.Abandonable(c, func() (number.Matrix, error) { return linear.Solve(a, b) })
	if doubt := relativeError(x); !(doubt <= fewDigits) {
		c.Warn(c.Node, "this matrix is nearly singular, so rounding may have changed the result by %s of its size", report.Digits(doubt, 1).Text)
	}
	return x
}

// relativeError compares the widest bounds in a matrix with its largest entry.
func relativeError(m number.Matrix) float64 {
	width, size := 0.0, math.SmallestNonzeroFloat64
	for _, row := range m {
		for _, x := range row {
			width, size = max(width, number.Enclose(x).Width()), max(size, math.Abs(x.Float64()))
		}
	}
	return width / size
}
