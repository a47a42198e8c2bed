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

// FitOfStates is like Fit for some of the states. If none is given it draws them all, or only what
// was observed where they are many, the others would flatten it, or a named part was fitted.
func FitOfStates(r *ecology.FitResult, timeLabel string, states ...int) (Figure, error) {
	curves, columns, err := fittedCurves(r, states)
	if err != nil {
		return Figure{}, err
	}
	panel, labels, err := Member{Run: r.Run, Named: curves}.panel()
	if err != nil {
		return Figure{}, err
	}
	times := slices.Clone(panel.Lines[0].X)
	floats.AddConst(r.Observations.Times[0], times)
	for k, observed := range columns {
		line := &panel.Lines[k]
		if line.X, line.Stroke = times, chart.Solid; observed != nil {
			dots := chart.Line{X: r.Observations.Times, Y: observed, Colour: line.Colour, Stroke: chart.Dots, Subject: chart.Subject{Column: true}}
			panel.Lines = append(panel.Lines, dots)
		}
	}
	panel.X.Label, panel.Y.Log = timeLabel, r.Observations.Log
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: "The fitted curves of " + sentence(labels) + ", over the observations as dots."}}, nil
}

// fittedCurves lists what to draw, each with its observations or nil.
func fittedCurves(r *ecology.FitResult, states []int) (curves []Quantity, columns [][]float64, err error) {
	m, isChosen := r.Model, len(states) > 0
	for k, name := range m.Parts() {
		if !isChosen && r.Observations.Parts != nil && r.Observations.Parts[k] != nil {
			f, err := m.Formula(name)
			if err != nil {
				return nil, nil, err
			}
			curves, columns = append(curves, Quantity{Label: m.PartLabel(k), Formulas: []ecology.Formula{f}}), append(columns, r.Observations.Parts[k])
		}
	}
	if !isChosen {
		states = slice.Indices(len(m.States()))
	}
	onlyObserved := !isChosen && (curves != nil || len(states) > mostNames || isSwamped(r))
	for _, i := range states {
		if observed := r.Observations.Values[i]; observed != nil || !onlyObserved {
			curves, columns = append(curves, Quantity{Formulas: []ecology.Formula{m.StateFormula(i)}}), append(columns, observed)
		}
	}
	return curves, columns, nil
}

// isSwamped reports whether a state that was not observed rises far above all that were.
func isSwamped(r *ecology.FitResult) bool {
	var observed, others float64
	for i, values := range r.Observations.Values {
		if top := slices.Max(r.Run.Series(i)); values != nil {
			observed = max(observed, top)
		} else {
			others = max(others, top)
		}
	}
	return !r.Observations.Log && others > 10*observed
}
