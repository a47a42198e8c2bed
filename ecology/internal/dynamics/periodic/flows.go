package periodic

import (
	"context"
	"errors"

	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A Problem is a model with one parameter that goes from Lo to Hi.
type Problem struct {
	Model     *model.Model
	Parameter sym.Expr
	Lo, Hi    float64
	// Equilibria is the diagram over the same range. It is nil for a model that depends on time.
	Equilibria *bifurcate.Diagram
	Progress   func(done float64)
}

// TraceFlow follows the cycles of differential equations.
func TraceFlow(ctx context.Context, p Problem) (*Diagram, error) {
	return nil, errors.New("cycles of a flow cannot be followed")
}
