package figure

import (
	"fmt"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

// Basins colours the starts by where they lead. If the two ranges are of all the states, it also draws
// the attractors and the equilibria. With one range, the height is where that state ends.
func Basins(b *ecology.BasinMap) Figure {
	m, axes, last := b.Family.Model, b.Family.Axes, len(b.Cells[0])-1
	panel := chart.Panel{X: rangeAxis(m, axes[0]), Regions: &chart.Regions{XMin: b.Centre(0, 0), XMax: b.Centre(0, last), Cells: b.Cells}}
	var names []string
	for k, a := range b.Attractors {
		class := chart.Class{Name: a.String(), Colour: chart.Colour(k)}
		if a.Kind == "outside" {
			class.Colour = chart.Grey
		}
		if slices.ContainsFunc(b.Attractors, func(other *ecology.Attractor) bool { return other != a && other.String() == a.String() }) {
			class.Name += fmt.Sprintf(" (no. %d)", k+1)
		}
		panel.Regions.Classes, names = append(panel.Regions.Classes, class), append(names, fmt.Sprintf("%s (%.3g%%)", class.Name, 100*b.Fractions[k]))
	}
	if len(axes) == 1 {
		drawEnds(&panel, b)
	} else if panel.Y, panel.Regions.YMin, panel.Regions.YMax = rangeAxis(m, axes[1]), b.Centre(1, 0), b.Centre(1, last); len(m.States()) == 2 {
		drawAttractors(&panel, b)
	}
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: "Where each start leads: " + sentence(names) + "."}}
}

// drawEnds draws the least and the greatest value of the varied state on each attractor, across its basin.
func drawEnds(panel *chart.Panel, b *ecology.BasinMap) {
	m, row := b.Family.Model, b.Cells[0]
	i := m.StateIndex(b.Family.Axes[0].Name)
	lo, hi := panel.X.Min, panel.X.Max
	for from, to := 0, 0; from < len(row); from = to {
		for to < len(row) && row[to] == row[from] {
			to++
		}
		a := b.Attractors[row[from]]
		if a.Min == nil || a.Many {
			continue
		}
		lo, hi = min(lo, a.Min[i]), max(hi, a.Max[i])
		for _, y := range slices.Compact([]float64{a.Min[i], a.Max[i]}) {
			panel.Lines = append(panel.Lines, chart.Line{X: []float64{b.Centre(0, from), b.Centre(0, to-1)}, Y: []float64{y, y}, Colour: chart.Ink})
		}
	}
	panel.Y = chart.Axis{Label: m.Label(i) + " in the end", Min: lo - 0.03*(hi-lo), Max: hi + 0.03*(hi-lo)}
}

func drawAttractors(panel *chart.Panel, b *ecology.BasinMap) {
	m := b.Family.Model
	i, j := m.StateIndex(b.Family.Axes[0].Name), m.StateIndex(b.Family.Axes[1].Name)
	for _, a := range b.Attractors {
		if a.Orbit != nil && !m.Discrete() {
			if _, xy, err := a.Orbit.Run.Trace(m.StateFormula(i), m.StateFormula(j)); err == nil {
				panel.Lines = append(panel.Lines, chart.Line{X: xy[0], Y: xy[1], Colour: chart.Ink, Directed: true})
				continue
			}
		}
		cloud := chart.Line{Colour: chart.Ink, Stroke: chart.Dots}
		for _, x := range a.Points {
			cloud.X, cloud.Y = append(cloud.X, x[i]), append(cloud.Y, x[j])
		}
		if a.Points != nil {
			panel.Lines = append(panel.Lines, cloud)
		}
	}
	for _, e := range b.Equilibria {
		marker := stabilityMarker(e.Stable.Truth)
		marker.X, marker.Y = e.State[i], e.State[j]
		if e.Dimension == 0 && marker.X >= panel.X.Min && marker.X <= panel.X.Max && marker.Y >= panel.Y.Min && marker.Y <= panel.Y.Max {
			panel.Markers = append(panel.Markers, marker)
		}
	}
}
