package linear

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// The reasons why a system is not solved.
var (
	ErrSingular       = errors.New("this matrix is singular")
	ErrNearlySingular = errors.New("this matrix is singular, or so nearly that rounding error hides the difference")
)

// mostEliminated is the largest matrix for elimination on numbers with bounds, which widen with each row.
const mostEliminated = 6

// eliminable gives the rows in whole numbers, if the budget allows exact elimination.
func eliminable(m number.Matrix) ([]number.WholeRow, bool) {
	steps := float64(len(m) * len(m) * len(m[0]))
	if steps*wordWork(0, 0) > mostWholeWork {
		return nil, false
	}
	rows, ok := m.WholeRows()
	bits := 0
	for _, row := range rows {
		bits += row.Bits + 1
	}
	return rows, ok && steps*wordWork(bits/2, bits/2) <= mostWholeWork
}

// Solve gives x with a·x = b, for finite matrices of which a is square.
func Solve(a, b number.Matrix) (number.Matrix, error) {
	n := len(a)
	both := make(number.Matrix, n)
	for i := range both {
		both[i] = slices.Concat(a[i], b[i])
	}
	if rows, ok := eliminable(both); ok {
		if _, x := number.Bareiss(rows); x != nil {
			return x, nil
		}
		return nil, ErrSingular
	}
	if n <= mostEliminated {
		if rows, pivots, ok := both.Echelon(); ok && len(pivots) == n && pivots[n-1] == n-1 {
			return number.NewMatrix(n, len(b[0]), func(i, j int) number.Real { return rows[i][n+j] }), nil
		}
	}
	if x, ok := ballOf(a).solve(ballOf(b)); ok {
		return x.numbers(), nil
	}
	return nil, ErrNearlySingular
}

// Identity is the n × n matrix with ones on its diagonal.
func Identity(n int) number.Matrix {
	m := number.NewMatrix(n, n, func(int, int) number.Real { return number.Real{} })
	for i := range m {
		m[i][i] = number.One
	}
	return m
}

// Determinant is that of a finite square matrix.
func Determinant(a number.Matrix) number.Real {
	if rows, ok := eliminable(a); ok {
		determinant, _ := number.Bareiss(rows)
		return determinant
	}
	if len(a) <= mostEliminated {
		return a.Determinant()
	}
	return ballOf(a).determinant()
}

// determinant multiplies the rows, as pivoting orders them, by rough inverses of the two triangular factors, whose own
// determinants are known. That leaves I + E, and if ‖E‖ ≤ r < 1, the series of the logarithm
// shows that log det(I + E) is within n·r²/(1 − r) of the trace of E.
func (b ball) determinant() number.Real {
	var lu mat.LU
	var lower, upper mat.TriDense
	lu.Factorize(b.mid)
	lu.LTo(&lower)
	lu.UTo(&upper)
	logarithm, sign := lu.LogDet()
	guess := sign * math.Exp(logarithm)
	_, _ = lower.InverseTri(&lower), upper.InverseTri(&upper) // whatever they come to is checked below
	n, _ := b.mid.Dims()
	order := lu.RowPivots(nil)
	swapped := ball{mat.DenseCopyOf(b.mid), mat.DenseCopyOf(b.rad)}
	swapped.mid.PermuteRows(order, true)
	swapped.rad.PermuteRows(order, true)
	reduced := point(mat.DenseCopyOf(&lower)).times(swapped)
	excess := reduced.times(point(mat.DenseCopyOf(&upper))).minus(identity(n))
	var r, trace interval.Interval
	for i := range n {
		r, trace = r.Max(interval.Point(excess.rowSize(i, nil))), trace.Add(excess.at(i, i))
	}
	if !(r.Hi < 1) {
		return number.Within(guess, reduced.hadamard())
	}
	rest := r.PowInt(2).Scale(float64(n)).Div(interval.Point(1).Sub(r))
	bounds, exponent := trace.Add(interval.Around(0, rest.Hi)).Exp().Scale(parity(order)), 0
	for i := range n {
		bounds = bounds.Div(interval.Point(upper.At(i, i)).Scale(lower.At(i, i)))
		_, e := math.Frexp(bounds.Mag()) // kept apart, lest the product overflow on its way
		bounds, exponent = bounds.Scale(math.Ldexp(1, -e)), exponent+e
	}
	return number.Within(guess, bounds.Mul(interval.Point(2).PowInt(exponent)))
}

// hadamard bounds a determinant by the product of the sizes of its rows.
func (b ball) hadamard() interval.Interval {
	bounds := interval.Around(0, 1)
	for i := range b.mid.RawMatrix().Rows {
		bounds = bounds.Scale(b.rowSize(i, nil))
	}
	return bounds
}

// parity is the sign of a permutation.
func parity(order []int) float64 {
	order, sign := slices.Clone(order), 1.0
	for i := range order {
		for order[i] != i {
			order[order[i]], order[i], sign = order[i], order[order[i]], -sign
		}
	}
	return sign
}
