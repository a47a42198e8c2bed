package tangent

import (
	"context"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

// Strobe takes a full state from one time to another, and gives the Jacobian of that map, row by row.
// The pulses are those of a run from time 0; one at the first time is over, and one at the last is included.
func Strobe(ctx context.Context, plan *simulate.Plan, m *model.Model, x []float64, from, to float64) (end, jacobian []float64, err error) {
	const tolerance = 1e-11
	w := (&stretch{low: x, high: x}).newSystem(m, x).newStepper(ctx, m.Discrete, from, x, tolerance)
	w.guide = newGuide(w, plan, m, x, tolerance)
	if err := w.advance(to, w.checkSteps); err != nil {
		return nil, nil, err
	}
	for i, reached := range w.guide.x {
		for j, start := range x {
			jacobian = append(jacobian, w.vector(w.y, j)[i]*w.unit(i, reached)/w.unit(j, start))
		}
	}
	return w.guide.x, jacobian, nil
}
