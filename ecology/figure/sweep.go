package figure

import (
	"fmt"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/ecology/internal/language/syntax"
)

func axisLabel(m *ecology.Model, axis ecology.Axis) string {
	if i := m.StateIndex(axis.Name); i >= 0 {
		return "Start of " + m.Label(i)
	}
	return syntax.Pretty(axis.Name)
}

// Sweep draws how each member ends against the last name that is varied, with a panel for each
// value of the others. If the sweep has late means and extremes, it draws those.
func Sweep(s *ecology.SweepResult) (Figure, error) {
	grid, last := s.Grid, len(s.Grid.Axes)-1
	length := grid.AxisLen(last)
	if err := checkPanels(grid.Len() / length); err != nil {
		return Figure{}, err
	}
	x := make([]float64, length)
	for k := range x {
		x[k] = grid.Values(k)[last].Float64()
	}
	scene := chart.Figure{Shared: true}
	for first := 0; first < grid.Len(); first += length {
		panel := sweepPanel(s, x, first)
		var settings []string
		for k, value := range grid.Values(first)[:last] {
			settings = append(settings, fmt.Sprintf("%s = %.5g", axisLabel(grid.Model, grid.Axes[k]), value.Float64()))
		}
		panel.Title, panel.X.Label = sentence(settings), axisLabel(grid.Model, grid.Axes[last])
		scene.Panels, scene.Alt = append(scene.Panels, panel), panel.Y.Label+" against "+panel.X.Label+"."
	}
	return Figure{scene}, nil
}

func sweepPanel(s *ecology.SweepResult, x []float64, first int) chart.Panel {
	panel := chart.Panel{Y: chart.Axis{Label: "Final value", FromZero: true}}
	part := func(columns [][]float64, i int) []float64 { return columns[i][first : first+len(x)] }
	for i := range s.Final {
		line := chart.Line{Name: s.Grid.Model.Label(i), X: x, Y: part(s.Final, i), Colour: chart.Colour(i), Stroke: chart.Beaded, Subject: stateSubject(s.Grid.Model, i)}
		if s.Mean != nil {
			panel.Y.Label, line.Y = "Mean and range", part(s.Mean, i)
			panel.Bands = append(panel.Bands, chart.Band{X: x, Low: part(s.Min, i), High: part(s.Max, i), Colour: line.Colour})
		}
		panel.Lines = append(panel.Lines, line)
	}
	return panel
}
