package simulate

import (
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// NewDrawingPlan prepares a map with chance, whose runs need [Settings.Draw].
func NewDrawingPlan(s *model.System) *Plan {
	drawing := *s
	drawing.Rates, drawing.Parameters = s.Chance.Drift, s.Chance.Parameters
	return newPlan(&drawing, s.Chance.Draws)
}

// Inputs lists what [Settings.Draw] is given: the time, the states, the draws, and then jumps in time.
func (p *Plan) Inputs() []sym.Expr { return slices.Concat(p.inputs, p.timed) }

// Parameters gives the values in a model of those that the plan's programs read.
func (p *Plan) Parameters(m *model.Model) []float64 { return p.parametersOf(m) }
