package figure

import (
	"fmt"
	"strings"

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
		panel.Title, panel.X.Label = strings.Trim(sentence(settings)+", "+panel.Title, ", "), axisLabel(grid.Model, grid.Axes[last])
		scene.Panels, scene.Alt = append(scene.Panels, panel), panel.Y.Label+" against "+panel.X.Label+"."
	}
	return Figure{scene}, nil
}

func sweepPanel(s *ecology.SweepResult, x []float64, first int) chart.Panel {
	panel := chart.Panel{Y: chart.Axis{Label: "Final value", FromZero: true}}
	part := func(columns [][]float64, i int) []float64 { return columns[i][first : first+len(x)] }
	stride := (len(s.Final) + 2*mostLines - 1) / (2 * mostLines)
	if stride > 1 {
		panel.Title = fmt.Sprintf("one state in %d", stride)
	}
	for i := 0; i < len(s.Final); i += stride {
		line := stateLook(s.Grid.Model, i).line()
		line.X, line.Y, line.Stroke = x, part(s.Final, i), chart.Beaded
		if s.Mean != nil {
			panel.Y.Label, line.Y = "Mean and range", part(s.Mean, i)
			panel.Bands = append(panel.Bands, chart.Band{X: x, Low: part(s.Min, i), High: part(s.Max, i), Colour: line.Colour})
		}
		panel.Lines = append(panel.Lines, line)
	}
	return panel
}
