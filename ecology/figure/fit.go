package figure

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// Fit draws the fitted curves over the observations, in the observations' own time.
func Fit(r *ecology.FitResult, timeLabel string) (Figure, error) { return FitOfStates(r, timeLabel) }

// FitOfStates is like Fit for some of the states, or for all if none is given.
func FitOfStates(r *ecology.FitResult, timeLabel string, states ...int) (Figure, error) {
	if len(states) == 0 {
		for i := range r.Model.States() {
			states = append(states, i)
		}
	}
	if len(states) > mostNames { // only those that were observed
		states = slices.DeleteFunc(slices.Clone(states), func(i int) bool { return r.Observations.Values[i] == nil })
	}
	panel, labels, err := Member{Run: r.Run, Quantities: slice.Map(states, r.Model.StateFormula)}.panel()
	if err != nil {
		return Figure{}, err
	}
	times := slices.Clone(panel.Lines[0].X)
	floats.AddConst(r.Observations.Times[0], times)
	for k, i := range states {
		line, observed := &panel.Lines[k], r.Observations.Values[i]
		if line.X, line.Stroke = times, chart.Solid; observed != nil {
			dots := chart.Line{X: r.Observations.Times, Y: observed, Colour: line.Colour, Stroke: chart.Dots, Subject: chart.Subject{Column: true}}
			panel.Lines = append(panel.Lines, dots)
		}
	}
	panel.X.Label, panel.Y.Log = timeLabel, r.Observations.Log
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: "The fitted curves of " + sentence(labels) + ", over the observations as dots."}}, nil
}
