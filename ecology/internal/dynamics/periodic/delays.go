package periodic

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/dynamics/delayed"
	"lotka/ecology/internal/language/model"
)

// traceDelayed follows the cycles of a family whose typical member has discrete delays.
func traceDelayed(ctx context.Context, p Problem, typical *model.Model) (*Diagram, error) {
	if err := delayed.Check(typical); err != nil {
		return nil, err
	}
	if len(typical.Pulses) > 0 || jumps(typical) {
		return nil, fmt.Errorf("the cycles of %s cannot be followed, since it has a discrete delay together with pulses or rates that jump; cycle takes a list of values, and finds each stable one", typical.Name)
	}
	return TraceWith(ctx, p, func(m *model.Model, free []int, logged []bool) collocation.Equations {
		return delayed.NewEquations(m, p.Parameter, free, logged)
	})
}

// swingsBelowZero reports whether a Hopf point's mode moves a population that is 0 there and that no run can take
// below 0. With delayed births the empty state has one such point after another, and no run comes near their cycles.
func (t *tracer) swingsBelowZero(x []float64, q []complex128) bool {
	kept := t.keptPositive(make([]bool, len(x)), slices.Repeat([]bool{true}, len(x)))
	for i, state := range t.m.States {
		if !state.Signed && kept[i] && x[i] == 0 && cmplx.Abs(q[i]) > 1e-6 {
			t.note("cycles from Hopf points at which %s is 0 are left out, since it would be negative on them", state.Name)
			return true
		}
	}
	return false
}
