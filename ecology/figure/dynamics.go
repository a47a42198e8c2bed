package figure

import (
	"fmt"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/ecology/internal/language/syntax"
)

// Orbits draws an orbit diagram, with a panel for each of the states, or for the first three if none are given.
func Orbits(d *ecology.OrbitDiagram, states ...int) Figure {
	m, grid := d.Grid.Model, d.Grid
	var scene chart.Figure
	var labels []string
	for _, i := range firstStates(m, states, 3) {
		cloud := chart.Line{Colour: chart.Colour(i), Stroke: chart.Dots, Subject: chart.Subject{Label: m.Label(i)}}
		for member, late := range d.Late[i] {
			cloud.X, cloud.Y = append(cloud.X, slices.Repeat([]float64{grid.Values(member)[0].Float64()}, len(late))...), append(cloud.Y, late...)
		}
		panel := chart.Panel{X: rangeAxis(m, grid.Axes[0]), Y: chart.Axis{Label: m.Label(i)}, Lines: []chart.Line{cloud}}
		if !m.Discrete() {
			panel.Y.Label = "Maxima of " + panel.Y.Label
		}
		scene.Panels, labels = append(scene.Panels, panel), append(labels, m.Label(i))
	}
	scene.Alt = fmt.Sprintf("Orbit diagram of %s over %s.", sentence(labels), scene.Panels[0].X.Label)
	return Figure{scene}
}

// Chart draws the regions in which different equilibria are stable.
func Chart(c *ecology.StabilityChart) Figure {
	m := c.Family.Model
	panel := chart.Panel{X: rangeAxis(m, c.Family.Axes[0]), Y: rangeAxis(m, c.Family.Axes[1])}
	panel.Regions = &chart.Regions{XMin: panel.X.Min, XMax: panel.X.Max, YMin: panel.Y.Min, YMax: panel.Y.Max, Cells: c.Fine}
	for k, name := range c.Names {
		class := chart.Class{Name: name, Colour: chart.Colour(k)}
		if name == ecology.Undecided {
			class.Colour = chart.Grey
		}
		panel.Regions.Classes = append(panel.Regions.Classes, class)
	}
	alt := fmt.Sprintf("Which equilibria are stable across %s and %s: %s.", panel.X.Label, panel.Y.Label, sentence(c.Names))
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: alt}}
}

// Exponents draws how the estimate of each Lyapunov exponent settles as the run goes on.
func Exponents(s *ecology.ExponentSpectrum) Figure {
	panel := chart.Panel{X: chart.Axis{Label: "Length of the run"}, Y: chart.Axis{Label: "Lyapunov exponent"}}
	for k, running := range s.Running {
		panel.Lines = append(panel.Lines, chart.Line{Name: syntax.Pretty(fmt.Sprint("lambda", k+1)), X: s.Times, Y: running, Colour: chart.Colour(k), Stroke: chart.Beaded})
	}
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: fmt.Sprintf("Running estimates of the Lyapunov exponents; the largest ends at %.3g.", s.Values[0])}}
}
