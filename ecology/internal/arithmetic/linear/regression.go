package linear

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// A Regression is the solution of a problem of least squares.
type Regression struct {
	Values    []number.Real // nil if the columns are not proved independent
	Variances []number.Real // the diagonal of (xᵀ·x)⁻¹
	Collinear int           // without values, the first column that may be a combination of those before it
}

// LeastSquares finds the b that brings x·b nearest to y. Unless they are rational and narrow, the normal
// equations are those of z = x·t, where t makes the columns nearly orthonormal, so that they lose no digits.
func LeastSquares(ctx context.Context, x number.Matrix, y []number.Real) (r Regression, err error) {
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
		return r, err
	}
	inverse, _ := Solve(gram, Identity(len(t)))
	if inverse == nil {
		return Regression{Collinear: firstDependent(gram)}, nil
	}
	spread := product(t, inverse)
	solution := product(spread, product(transposed, column))
	if err != nil {
		return r, err
	}
	r.Values = slice.Transposed(solution)[0]
	r.Variances = slice.Map(slice.Indices(len(t)), func(j int) number.Real { return number.Dot(spread[j], t[j]) })
	return r, nil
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
