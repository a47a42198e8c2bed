package ecology

import (
	"context"
	"fmt"

	"lotka/ecology/internal/compile/program"
)

// A Scalar is a model of one state, whose whole behaviour one curve shows.
type Scalar struct {
	Model *Model
	// Rate is the right-hand side of the equation: the rate of change, or for a map the next value.
	// It is not for several goroutines at once.
	Rate       func(x float64) float64
	Equilibria *EquilibriumSet
}

// NewScalar takes a model with one state, and no delay, pulses or explicit time.
func NewScalar(ctx context.Context, m *Model) (*Scalar, error) {
	core := m.core
	if len(core.Vars) != 1 || len(core.Lags) > 0 {
		return nil, &Error{
			Message: fmt.Sprintf("this figure needs a model with just one state and no delay, which %s is not", m.Name()),
			Hint:    "A trajectory can still be drawn: phase(simulate(m), x, y)",
		}
	}
	set, err := Equilibria(ctx, m)
	if err != nil {
		return nil, err
	}
	machine := program.Bind(core.Rates[:1], core.Vars, core.Values).Floats(nil)
	return &Scalar{m, func(x float64) float64 { return machine.At([]float64{x})[0] }, set}, nil
}
