package normalform

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/language/model"
)

// A characteristic is the matrix Δ(λ) at one equilibrium.
type characteristic struct {
	n       int
	lags    []model.Delay
	entries []float64 // the Jacobian's rows, with a column for each state and each delay; then the delays
}

func (c characteristic) entry(i, j int) complex128 {
	return complex(c.entries[i*(c.n+len(c.lags))+j], 0)
}

func (c characteristic) delay(k int) complex128 { return c.entry(c.n, k) }

// withPast adds the delayed values of the solution v·exp(λt).
func (c characteristic) withPast(v []complex128, lambda complex128) []complex128 {
	v = slices.Clone(v)
	for k, lag := range c.lags {
		v = append(v, v[lag.State]*cmplx.Exp(-lambda*c.delay(k)))
	}
	return v
}

// terms visits each term of Σ Aₖ·exp(-λ·τₖ), or of its transpose, with its delay.
func (c characteristic) terms(lambda complex128, transposed bool, visit func(i, j int, term, delay complex128)) {
	for row := range c.n {
		for column := range c.n + len(c.lags) {
			i, j, term, delay := row, column, c.entry(row, column), complex128(0)
			if k := column - c.n; k >= 0 {
				j, delay = c.lags[k].State, c.delay(k)
				term *= cmplx.Exp(-lambda * delay)
			}
			if transposed {
				i, j = j, i
			}
			visit(i, j, term, delay)
		}
	}
}

// solve gives Δ(λ)⁻¹·b.
func (c characteristic) solve(lambda complex128, transposed bool, b []complex128) []complex128 {
	lu := linear.NewLU[complex128](c.n)
	c.terms(lambda, transposed, func(i, j int, term, _ complex128) { lu.A[i*c.n+j] -= term })
	for i := range c.n {
		lu.A[i*c.n+i] += lambda
	}
	lu.Factorise(cmplx.Abs)
	x := slices.Clone(b)
	lu.Solve(x)
	return x
}

// slope gives Δ′(λ)·v.
func (c characteristic) slope(lambda complex128, transposed bool, v []complex128) []complex128 {
	w := slices.Clone(v)
	c.terms(lambda, transposed, func(i, j int, term, delay complex128) { w[i] += delay * term * v[j] })
	return w
}

// nullVector is found by inverse iteration, and has length 1.
func (c characteristic) nullVector(root complex128, transposed bool) []complex128 {
	v := make([]complex128, c.n)
	for i := range v {
		v[i] = cmplx.Rect(1, float64(i*i))
	}
	for range 4 {
		v = c.solve(root*(1+1e-10), transposed, c.slope(root, transposed, v))
		cmplxs.ScaleReal(1/cmplxs.Norm(v, 2), v)
	}
	return v
}
