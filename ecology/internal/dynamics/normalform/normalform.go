// Package normalform gives the cubic coefficient that decides the direction of a Hopf, flip or Neimark–Sacker bifurcation.
//
// One formula serves them all. Let Δ(λ) = λ·I - Σ Aₖ·exp(-λ·τₖ) be the characteristic matrix, which without discrete
// delays is λ·I - A, and let B and C be the second and third derivatives of the rates by present and delayed values.
// At the critical root λ, with Δ(λ)·q = 0, |q| = 1, pᴴ·Δ(λ) = 0 and pᴴ·Δ′(λ)·q = 1,
//
//	c₁ = ½·pᴴ·(C(q, q, q̄) + 2·B(q, h₁₁) + B(q̄, h₂₀)),  h₁₁ = Δ(λ₀)⁻¹·B(q, q̄),  h₂₀ = Δ(λ₂)⁻¹·B(q, q).
//
// For a flow λ, λ₀ and λ₂ are iω, 0 and 2iω; for a map they are the exponentials of those. Each vector stands for
// the solution that grows at its own rate, and so has delayed values too. The conventions are those of Kuznetsov,
// Elements of Applied Bifurcation Theory, section 5.4.
package normalform

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A Form holds a model's first three derivatives at rest, exactly. It is for one goroutine.
type Form struct {
	m      *model.Model
	linear *program.Floats    // the Jacobian by present and delayed values, and then the delays
	forms  [2]*program.Floats // B and C; each reads a place, and then its directions
}

// New prepares a model. A place is its visible states, and then the values of the varied parameters.
func New(m *model.Model, varied ...sym.Expr) *Form {
	settle, underive := m.AtRest(), m.Underived(varied...)
	vars, inputs := slices.Concat(m.Vars, m.LagVars()), slices.Concat(m.Visible(), varied)
	bind := func(outputs []sym.Expr) *program.Floats {
		return program.Bind(sym.Map(sym.Map(outputs, settle), underive), slices.Clone(inputs), m.Values).Floats(nil)
	}
	linear := sym.Jacobian(m.Rates, vars)
	for _, delay := range m.Lags {
		linear = append(linear, delay.Lag)
	}
	f, form := &Form{m: m, linear: bind(linear)}, m.Rates
	for order := range 3 {
		derivative := slices.Repeat([]sym.Expr{sym.Zero}, len(form))
		for j, x := range vars {
			direction := sym.Name(fmt.Sprintf("direction %d of %d", order, j))
			inputs = append(inputs, direction)
			for i, slope := range sym.Map(form, sym.Differentiator(x)) {
				derivative[i] = derivative[i].Add(slope.Mul(direction))
			}
		}
		if form = derivative; order > 0 {
			f.forms[order-1] = bind(form)
		}
	}
	return f
}

// Coefficient is for an equilibrium with a critical root of the given frequency, in radians for each unit of time
// or each step. It also gives the sum of the sizes of its terms, beside which it may be negligible.
// The caller must see to the hypotheses: smooth rates, no other critical root, and no strong resonance.
//
//	Hopf            l₁ = Re c₁/ω        supercritical if negative
//	Neimark–Sacker  d = Re(c₁/λ)        supercritical if negative
//	flip (ω = π)    c = c₁/3            supercritical if positive
func (f *Form) Coefficient(place []float64, omega float64) (coefficient, size float64) {
	iw := complex(0, omega)
	root, steady, double, divisor := iw, complex128(0), 2*iw, complex(2*omega, 0)
	if f.m.Discrete {
		root, steady, double, divisor = cmplx.Exp(iw), 1, cmplx.Exp(2*iw), 2*cmplx.Exp(iw)
		if omega == math.Pi {
			divisor = 6
		}
	}
	delta := characteristic{len(f.m.Vars), f.m.Lags, f.linear.At(place)}
	q, p := delta.nullVector(root, false), delta.nullVector(cmplx.Conj(root), true)
	mode := delta.withPast(q, root)
	conjugate := slices.Clone(mode)
	for i, z := range mode {
		conjugate[i] = cmplx.Conj(z)
	}
	response := func(rate complex128, a, b []complex128) []complex128 {
		return delta.withPast(delta.solve(rate, false, f.apply(place, a, b)), rate)
	}
	h11, h20 := response(steady, mode, conjugate), response(double, mode, mode)
	cmplxs.Scale(2, h11)
	pairing := cmplxs.Dot(p, delta.slope(root, false, q))
	for _, term := range [][]complex128{f.apply(place, mode, mode, conjugate), f.apply(place, mode, h11), f.apply(place, conjugate, h20)} {
		part := cmplxs.Dot(p, term) / pairing / divisor
		coefficient, size = coefficient+real(part), size+cmplx.Abs(part)
	}
	return coefficient, size
}

// apply evaluates B or C on complex directions, one real or imaginary part of each at a time.
func (f *Form) apply(place []float64, directions ...[]complex128) []complex128 {
	sum := make([]complex128, len(f.m.Vars))
	for choice := range 1 << len(directions) {
		in, factor := slices.Clone(place), complex128(1)
		for k, direction := range directions {
			if part := make([]float64, len(direction)); choice>>k&1 == 0 {
				in = append(in, cmplxs.Real(part, direction)...)
			} else {
				in, factor = append(in, cmplxs.Imag(part, direction)...), factor*1i
			}
		}
		for i, x := range f.forms[len(directions)-2].At(in) {
			sum[i] += factor * complex(x, 0)
		}
	}
	return sum
}
