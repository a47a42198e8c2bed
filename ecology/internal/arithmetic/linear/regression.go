package linear

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// A CollinearError gives the first column that is, within rounding, a combination of those before it.
type CollinearError struct{ Column int }

func (e CollinearError) Error() string {
	return fmt.Sprintf("column %d is a combination of those before it", e.Column+1)
}

// LeastSquares gives the b that brings x·b nearest to y, and the diagonal of (xᵀ·x)⁻¹. Unless x is rational, the normal
// equations are those of z = x·t, where t makes the columns nearly orthonormal, so that they lose no digits.
func LeastSquares(ctx context.Context, x number.Matrix, y []number.Real) (b, variances []number.Real, err error) {
	product := func(a, b number.Matrix) (c number.Matrix) {
		if err == nil {
			c, err = Product(ctx, a, b)
		}
		return c
	}
	t, column := Identity(len(x[0])), number.Matrix(slice.Transposed(number.Matrix{y}))
	if !x.IsRational() || !column.IsRational() || len(t) > 20 {
		t = orthonormaliser(x)
	}
	z := product(x, t)
	transposed := number.Matrix(slice.Transposed(z))
	gram := product(transposed, z)
	if err != nil {
		return nil, nil, err
	}
	inverse, singular := Solve(gram, Identity(len(t)))
	if singular != nil {
		return nil, nil, CollinearError{firstDependent(gram)}
	}
	spread := product(t, inverse)
	solution := product(spread, product(transposed, column))
	if err != nil {
		return nil, nil, err
	}
	return slice.Transposed(solution)[0], slice.Map(slice.Indices(len(t)), func(j int) number.Real { return number.Dot(spread[j], t[j]) }), nil
}

// orthonormaliser is an upper triangular matrix, nearly the inverse of R in x = Q·R.
func orthonormaliser(x number.Matrix) number.Matrix {
	n := len(x[0])
	var qr mat.QR
	var r mat.Dense
	qr.Factorize(ballOf(x).mid)
	qr.RTo(&r)
	t := mat.NewTriDense(n, mat.Upper, r.RawMatrix().Data[:n*n])
	_ = t.InverseTri(t) // any regular t will do
	return number.NewMatrix(n, n, func(i, j int) number.Real {
		if entry := t.At(i, j); entry != 0 && math.Abs(entry) <= math.MaxFloat64 {
			return number.Float(entry)
		}
		return number.Real{}
	})
}

func firstDependent(gram number.Matrix) int {
	for k := range gram {
		if _, err := Solve(gram.Block(slice.Indices(k+1)), Identity(k+1)); err != nil {
			return k
		}
	}
	return len(gram) - 1
}
