package figure

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// longestDrawn is the longest period at which a map's unstable orbits are drawn, or twice the shortest if that is more.
// Longer ones would bury the stable.
const longestDrawn = 4

// Cycles draws a panel for each of the states, or for the first six if none are given: the equilibria in black,
// and the least and greatest values of the cycles, or all the points of a map's. What is unstable is dashed.
func Cycles(d *ecology.CycleDiagram, states ...int) Figure {
	m := d.Family.Model
	var scene chart.Figure
	for _, i := range firstStates(m, states, 6) {
		panel := chart.Panel{X: rangeAxis(m, d.Family.Axes[0]), Y: chart.Axis{Label: m.Label(i), FromZero: !m.Signed(i)}}
		if d.Equilibria != nil {
			addEquilibria(&panel, d.Equilibria, i)
		}
		addCycles(&panel, d, chart.Colour(i%8), func(s ecology.CycleSample) []float64 {
			if s.Generations == nil {
				return []float64{s.Min[i], s.Max[i]}
			}
			return slices.Sorted(slices.Values(slice.Map(s.Generations, func(x []float64) float64 { return x[i] })))
		})
		scene.Panels = append(scene.Panels, withAllCycles(panel, d, i))
	}
	scene.Alt = fmt.Sprintf("Cycles over %s. %s", scene.Panels[0].X.Label, describeCyclePoints(d.Points))
	return Figure{scene}
}

// withAllCycles leaves out of view only where equilibria go off to infinity.
func withAllCycles(panel chart.Panel, d *ecology.CycleDiagram, i int) chart.Panel {
	var all chart.Line
	for _, line := range panel.Lines {
		all.X, all.Y = append(all.X, line.X...), append(all.Y, line.Y...)
	}
	outline := chart.Panel{X: panel.X, Y: panel.Y, Lines: []chart.Line{all}, Markers: slices.Clone(panel.Markers)}
	for _, b := range d.Branches {
		for _, s := range b.Samples {
			outline.Markers = append(outline.Markers, chart.Marker{Y: s.Max[i]})
		}
	}
	panel.Y = withoutAsymptotes(outline).Y
	return panel
}

// Periods draws the period of each branch of cycles against the parameter.
func Periods(d *ecology.CycleDiagram) Figure {
	panel := chart.Panel{X: rangeAxis(d.Family.Model, d.Family.Axes[0]), Y: chart.Axis{Label: "Period", FromZero: true}}
	addCycles(&panel, d, 0, func(s ecology.CycleSample) []float64 { return []float64{s.Period} })
	return single(panel, fmt.Sprintf("The period of the cycles over %s. %s", panel.X.Label, describeCyclePoints(d.Points)))
}

func describeCyclePoints(points []ecology.CyclePoint) string {
	if len(points) == 0 {
		return "No bifurcation of cycles was found."
	}
	return sentence(slice.Map(points, func(p ecology.CyclePoint) string { return fmt.Sprintf("%s at %.4g", PointName(p.Kind), p.Value) })) + "."
}

func addEquilibria(panel *chart.Panel, d *ecology.BifurcationDiagram, i int) {
	for _, stable := range []ecology.Truth{ecology.False, ecology.Unknown, ecology.True} {
		if line := branchLine(d.Branches, i, stable); len(line.X) > 0 {
			if line.Name, line.Colour = line.Name+" equilibrium", chart.Grey; stable == ecology.True {
				line.Colour = chart.Ink
			}
			panel.Lines = append(panel.Lines, line)
		}
	}
	for _, p := range d.Points {
		if p.Kind == "hopf" || p.Kind == "neimark-sacker" {
			panel.Markers = append(panel.Markers, chart.Marker{Text: PointName(p.Kind), X: p.Value, Y: p.State[i], Colour: chart.Ink, Shape: chart.Diamond})
		}
	}
}

// addCycles draws the heights of each orbit, which are in rising order, and marks special points at the greatest.
func addCycles(panel *chart.Panel, d *ecology.CycleDiagram, colour chart.Colour, heights func(ecology.CycleSample) []float64) {
	shortest := math.MaxInt32
	for _, b := range d.Branches {
		shortest = min(shortest, len(b.Samples[0].Generations))
	}
	for _, stable := range []ecology.Truth{ecology.False, ecology.Unknown, ecology.True} {
		line := []chart.Line{{Name: "Unstable cycle", Stroke: chart.Dashed}, {Name: "Undecided cycle", Stroke: chart.Dotted}, {Name: "Stable cycle"}}[stable+1]
		line.Colour = colour
		for _, b := range d.Branches {
			if stable != ecology.False || len(b.Samples[0].Generations) <= max(longestDrawn, 2*shortest) {
				addStrands(&line, b.Samples, stable, slice.Map(b.Samples, heights))
			}
		}
		if len(line.X) > 0 {
			panel.Lines = append(panel.Lines, line)
		}
	}
	for _, p := range markedPoints(d.Points, panel.X.Max-panel.X.Min) {
		if y := slices.Max(heights(p.CycleSample)); !isInfinite(y) {
			panel.Markers = append(panel.Markers, chart.Marker{Text: PointName(p.Kind), X: p.Value, Y: y, Colour: chart.Ink, Shape: chart.Diamond})
		}
	}
}

// markedPoints are those of the shortest periods, without any whose label would pile on a like one, as in a cascade.
func markedPoints(points []ecology.CyclePoint, width float64) (marked []ecology.CyclePoint) {
	const most = 6
	for _, p := range slices.SortedStableFunc(slices.Values(points), func(a, b ecology.CyclePoint) int { return len(a.Generations) - len(b.Generations) }) {
		isCrowded := slices.ContainsFunc(marked, func(q ecology.CyclePoint) bool {
			return (q.Kind == p.Kind || len(p.Generations) > 2) && math.Abs(q.Value-p.Value) < 0.03*width
		})
		if !isCrowded && len(marked) < most {
			marked = append(marked, p)
		}
	}
	return marked
}

// addStrands joins the steps of a branch that have one stability. A step from a special point takes that of its other end.
func addStrands(line *chart.Line, samples []ecology.CycleSample, stable ecology.Truth, heights [][]float64) {
	for strand := range heights[0] {
		open := false
		for k := 1; k < len(samples); k++ {
			from, to := samples[k-1], samples[k]
			fits := to.Stable == stable && stable != ecology.Unknown || to.Stable == ecology.Unknown && from.Stable == stable
			// Two dashed lines on top of each other would look solid.
			fits = fits && (strand == 0 || heights[k][strand] != heights[k][strand-1] || heights[k-1][strand] != heights[k-1][strand-1])
			if fits && !open {
				line.X, line.Y = append(line.X, math.NaN(), from.Value), append(line.Y, math.NaN(), heights[k-1][strand])
			}
			if open = fits; fits {
				line.X, line.Y = append(line.X, to.Value), append(line.Y, heights[k][strand])
			}
		}
	}
}
