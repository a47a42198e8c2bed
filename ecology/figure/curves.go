package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// CurvePointName is what a reader calls a kind of point in two parameters.
func CurvePointName(kind string) string {
	return map[string]string{
		"cusp": "Cusp", "bogdanov-takens": "Bogdanov–Takens", "bautin": "Bautin", "fold-hopf": "Fold–Hopf", "double-hopf": "Double Hopf",
		"generalised-flip": "Generalised flip", "chenciner": "Chenciner", "fold-flip": "Fold–flip",
		"resonance-1:1": "1:1 resonance", "resonance-1:2": "1:2 resonance", "resonance-1:3": "1:3 resonance", "resonance-1:4": "1:4 resonance",
	}[kind]
}

// BifurcationCurves draws the curves and their special points, over the regions of a chart unless that is nil.
// Subcritical stretches are dashed, and those that change nothing stable are thin and pale.
func BifurcationCurves(d *ecology.CurveDiagram, regions *ecology.StabilityChart) Figure {
	m := d.Family.Model
	panel := chart.Panel{X: rangeAxis(m, d.Family.Axes[0]), Y: rangeAxis(m, d.Family.Axes[1])}
	if regions != nil {
		panel = Chart(regions).scene.Panels[0]
	}
	for _, c := range d.Curves {
		panel.Lines = withCurve(panel.Lines, c)
	}
	slices.SortStableFunc(panel.Lines, func(a, b chart.Line) int { return cmp.Or(cmp.Compare(a.Shade, b.Shade), cmp.Compare(a.Name, b.Name)) })
	points := d.Points
	if decisive := slices.DeleteFunc(slices.Clone(points), func(p ecology.CurvePoint) bool { return p.AlreadyUnstable }); len(points)-len(decisive) > mostOthers {
		points = decisive
	}
	for _, p := range points {
		marker := chart.Marker{Text: CurvePointName(p.Kind), X: p.Value[0], Y: p.Value[1], Colour: chart.Ink, Shape: chart.Diamond}
		if len(points) > 8 && slices.ContainsFunc(panel.Markers, func(m chart.Marker) bool { return m.Text == marker.Text }) {
			marker.Text = ""
		}
		panel.Markers = append(panel.Markers, marker)
	}
	alt := fmt.Sprintf("Curves of bifurcations across %s and %s.", panel.X.Label, panel.Y.Label)
	if len(points) > 0 {
		alt += " " + sentence(slice.Map(points, func(p ecology.CurvePoint) string {
			return fmt.Sprintf("%s at (%.4g, %.4g)", CurvePointName(p.Kind), p.Value[0], p.Value[1])
		})) + "."
	}
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: alt}}
}

// withCurve adds each step of a curve to the line of its style.
func withCurve(lines []chart.Line, c ecology.BifurcationCurve) []chart.Line {
	last := -1
	for k := 1; k < len(c.Samples); k++ {
		from, to := c.Samples[k-1], c.Samples[k]
		style := curveStyle(c, from, to)
		i := slices.IndexFunc(lines, func(l chart.Line) bool { return l.Name == style.Name })
		if i < 0 {
			i, lines = len(lines), append(lines, style)
		}
		line := &lines[i]
		if i != last {
			line.X, line.Y = append(line.X, math.NaN(), from.Value[0]), append(line.Y, math.NaN(), from.Value[1])
		}
		line.X, line.Y, last = append(line.X, to.Value[0]), append(line.Y, to.Value[1]), i
	}
	return lines
}

func curveStyle(c ecology.BifurcationCurve, from, to ecology.CurveSample) chart.Line {
	colours := map[string]chart.Colour{"fold": chart.Ink, "branch": chart.RGB(0x0b5394), "flip": chart.RGB(0x6a2c91)}
	line := chart.Line{Name: PointName(c.Kind), Colour: cmp.Or(colours[c.Kind], chart.RGB(0xb2182b))}
	if len(c.Invaders) > 0 {
		line.Name = "Invasion"
	}
	switch {
	case from.AlreadyUnstable || to.AlreadyUnstable:
		line.Name, line.Stroke, line.Shade = line.Name+", already unstable", chart.Thin, -0.6
	case from.Criticality == "subcritical" || to.Criticality == "subcritical":
		line.Name, line.Stroke = line.Name+", subcritical", chart.Dashed
	}
	return line
}
