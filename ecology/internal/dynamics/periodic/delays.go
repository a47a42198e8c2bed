package periodic

import (
	"context"
	"fmt"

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
