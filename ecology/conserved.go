package ecology

import (
	"math"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// Conserved gives the size of a formula, whose values along the run are given, if all that they vary is numerical error, and otherwise 0.
// That is so if it varies only by rounding, or if it varies little and the terms of its rate of change,
// ∂f/∂xᵢ·dxᵢ/dt, cancel to rounding all along. It is a numerical test, and proves nothing.
func (r *Run) Conserved(f Formula, along []float64) (size float64) {
	const rounding, drift, mostStates = 1e-12, 1e-3, 50
	core := r.Model.core
	low, high := slices.Min(along), slices.Max(along)
	if size = max(-low, high); high-low <= rounding*size {
		return size
	}
	if r.IsRandom() || core.Discrete || len(core.Pulses)+len(core.Lags) > 0 || len(core.Vars) > mostStates {
		return 0
	}
	part := func(e sym.Expr) Formula { return Formula{f.core.Part(e)} }
	rate, terms, parts := f.core.Expr.Derivative(core.Time), sym.Zero, sym.Zero
	for i, x := range core.Vars {
		slope := f.core.Expr.Derivative(x)
		rate, parts = rate.Add(slope.Mul(core.Rates[i])), parts.Add(sym.Apply(sym.Abs, slope.Mul(x)))
		terms = terms.Add(sym.Apply(sym.Abs, slope.Mul(core.Rates[i])))
	}
	_, values, err := r.Trace(part(rate), part(terms), part(parts))
	if err != nil {
		return 0
	}
	size, scale := max(size, slices.Max(values[2])), slices.Max(values[1])
	if high-low <= drift*size && !slices.ContainsFunc(values[0], func(v float64) bool { return !(math.Abs(v) <= rounding*scale) }) {
		return size
	}
	return 0
}
