package figure

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// PointName is what a reader calls a kind of bifurcation point.
func PointName(kind string) string {
	return map[string]string{
		"fold": "Fold", "branch": "Branch", "hopf": "Hopf", "flip": "Flip", "neimark-sacker": "Neimark–Sacker", "corner": "Corner", "singular": "Singular",
		"period-doubling": "Doubling", "torus": "Torus", "homoclinic": "Homoclinic", "cusp": "Cusp", "bogdanov-takens": "Bogdanov–Takens", "bautin": "Bautin",
	}[kind]
}

// firstStates are the states to draw when none are named.
func firstStates(m *ecology.Model, states []int, most int) []int {
	for i := 0; len(states) == i && i < min(len(m.States()), most); i++ {
		states = append(states, i)
	}
	return states
}

func rangeAxis(m *ecology.Model, axis ecology.Axis) chart.Axis {
	return chart.Axis{Label: axisLabel(m, axis), Min: axis.Min.Float64(), Max: axis.Max.Float64()}
}

// mostOthers is how many points on unstable branches are marked, before they would bury those that change what is stable.
const mostOthers = 4

func isInfinite(x float64) bool { return math.IsInf(x, 0) }

// Bifurcation draws a panel for each of the states, or for the first six if none are given.
// Stable branches are solid and unstable ones dashed; lasting oscillations are shaded.
func Bifurcation(d *ecology.BifurcationDiagram, oscillations []ecology.Oscillation, states ...int) Figure {
	m := d.Family.Model
	var scene chart.Figure
	decisive, others := d.ByStability()
	left := 0
	if len(others) > mostOthers {
		others, left = nil, len(others)
	}
	for _, i := range firstStates(m, states, 6) {
		panel := chart.Panel{X: rangeAxis(m, d.Family.Axes[0]), Y: chart.Axis{Label: m.Label(i), FromZero: !m.Signed(i)}}
		if slices.ContainsFunc(oscillations, func(o ecology.Oscillation) bool { return o.Min != nil && o.Min[i] < o.Max[i] }) {
			panel.Bands = []chart.Band{oscillationBand(oscillations, i)}
		}
		for _, stable := range []ecology.Truth{ecology.False, ecology.Unknown, ecology.True} {
			if line := branchLine(d.Branches, i, stable); len(line.X) > 0 {
				panel.Lines = append(panel.Lines, line)
			}
		}
		for _, p := range slices.Concat(decisive, others) {
			marker := chart.Marker{Text: PointName(p.Kind), X: p.Value, Y: p.State[i], Colour: chart.Ink, Shape: chart.Diamond}
			if !slices.ContainsFunc(p.State, isInfinite) && !slices.ContainsFunc(panel.Markers, func(m chart.Marker) bool {
				return m.Text == marker.Text && math.Abs(m.X-marker.X) <= 1e-6*math.Abs(m.X) && math.Abs(m.Y-marker.Y) <= 1e-6*math.Abs(m.Y)
			}) {
				panel.Markers = append(panel.Markers, marker)
			}
		}
		scene.Panels = append(scene.Panels, withoutAsymptotes(panel))
	}
	scene.Alt = fmt.Sprintf("Bifurcation diagram over %s. %s", scene.Panels[0].X.Label, describePoints(slices.Concat(decisive, others), left))
	return Figure{scene}
}

func describePoints(points []ecology.BifurcationPoint, unmarked int) string {
	names := slice.Map(points, func(p ecology.BifurcationPoint) string { return fmt.Sprintf("%s at %.4g", PointName(p.Kind), p.Value) })
	if unmarked > 0 {
		names = append(names, fmt.Sprintf("%d unmarked points on unstable branches", unmarked))
	}
	if len(names) == 0 {
		return "No bifurcation was found."
	}
	return sentence(names) + "."
}

func oscillationBand(oscillations []ecology.Oscillation, i int) chart.Band {
	band := chart.Band{Name: "Range of oscillation", Colour: chart.Colour(i)}
	for _, o := range oscillations {
		low, high := math.NaN(), math.NaN()
		if o.Min != nil {
			low, high = o.Min[i], o.Max[i]
		}
		band.X, band.Low, band.High = append(band.X, o.Value), append(band.Low, low), append(band.High, high)
	}
	return band
}

// branchLine joins the steps of all branches that have one stability. A step from a special point takes that of its other end.
func branchLine(branches [][]ecology.BranchSample, i int, stable ecology.Truth) chart.Line {
	line := []chart.Line{{Name: "Unstable", Stroke: chart.Dashed}, {Name: "Marginal", Stroke: chart.Dotted}, {Name: "Stable"}}[stable+1]
	line.Colour = chart.Colour(i % 8)
	for _, branch := range branches {
		open, earlier := false, line
		for k := 1; k < len(branch); k++ {
			from, to := branch[k-1], branch[k]
			fits := to.Stable == stable && stable != ecology.Unknown || to.Stable == ecology.Unknown && from.Stable == stable
			fits = fits && !covers(earlier, (from.Value+to.Value)/2, (from.State[i]+to.State[i])/2)
			if fits && !open {
				line.X, line.Y = append(line.X, math.NaN(), from.Value), append(line.Y, math.NaN(), from.State[i])
			}
			if open = fits; fits {
				line.X, line.Y = append(line.X, to.Value), append(line.Y, to.State[i])
			}
		}
	}
	return line
}

// covers reports whether a line goes through a point. Two dashed lines on top of each other would look solid.
func covers(line chart.Line, x, y float64) bool {
	for k := 1; k < len(line.X); k++ {
		share, rise := (x-line.X[k-1])/(line.X[k]-line.X[k-1]), line.Y[k]-line.Y[k-1]
		if share >= 0 && share <= 1 && math.Abs(line.Y[k-1]+share*rise-y) <= 0.05*math.Abs(rise)+1e-4*math.Abs(y) {
			return true
		}
	}
	return false
}

// withoutAsymptotes limits the vertical axis to what the branches reach away from any pole, so that one going off to infinity does not flatten the rest.
func withoutAsymptotes(panel chart.Panel) chart.Panel {
	var usual, all float64
	width := panel.X.Max - panel.X.Min
	for _, line := range panel.Lines {
		type step struct{ height, run float64 }
		var steps []step
		for k := 1; k < len(line.X); k++ {
			if run := math.Abs(line.X[k] - line.X[k-1]); run >= 0 {
				steps, all = append(steps, step{line.Y[k], run}), max(all, line.Y[k])
			}
		}
		slices.SortFunc(steps, func(a, b step) int { return int(math.Copysign(1, b.height-a.height)) })
		for covered := 0.0; len(steps) > 1 && covered < 0.05*width; steps = steps[1:] {
			covered += steps[0].run
		}
		if len(steps) > 0 {
			usual = max(usual, steps[0].height)
		}
	}
	for _, marker := range panel.Markers {
		usual = max(usual, marker.Y)
	}
	if panel.Y.FromZero && usual > 0 && all > 4*usual {
		panel.Y.Min, panel.Y.Max = -0.04*usual, 2*usual
	}
	return panel
}
