package figure

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// PhaseLine draws the rate of change of a model's one state against it, with the direction of change and the equilibria.
func PhaseLine(s *ecology.Scalar, from, to float64) Figure {
	label, change := s.Model.Label(0), s.Rate
	name := "d" + label + "/dt"
	if s.Model.Discrete() {
		name, change = "Change in "+label+" in one step", func(x float64) float64 { return s.Rate(x) - x }
	} else if len([]rune(label)) > 3 {
		name = "Rate of change of " + label
	}
	panel := Curves(Domain{Name: label, From: from, To: to}, Function{name, change}).scene.Panels[0]
	panel.X.Min, panel.X.Max = from, to
	panel.Rules = []chart.Rule{{Line: chart.Line{Y: []float64{0}, Colour: chart.Grey}}}
	places := markRests(&panel, s, "equilibrium", func(float64) float64 { return 0 })
	stops := []float64{from, to}
	for _, m := range panel.Markers {
		stops = append(stops, m.X)
	}
	slices.Sort(stops)
	for i, b := range stops[1:] {
		a := stops[i]
		arrows := math.Ceil(8*(b-a)/(to-from) - 0.2)
		for k := range int(arrows) {
			x := a + (b-a)*(float64(k)+0.5)/arrows
			if v := change(x); v > 0 || v < 0 {
				panel.Markers = append(panel.Markers, chart.Marker{X: x, Shape: map[bool]chart.Shape{true: chart.Right, false: chart.Left}[v > 0]})
			}
		}
	}
	return single(panel, fmt.Sprintf("%s against %s from %.6g to %.6g, with arrows for the direction of change. %s", name, label, from, to, places))
}

// markRests marks the isolated equilibria that are in view, and describes them.
func markRests(panel *chart.Panel, s *ecology.Scalar, noun string, height func(x float64) float64) string {
	var places []string
	for _, e := range s.Equilibria.Points {
		marker := stabilityMarker(e.Stable.Truth)
		if marker.X, marker.Y = e.State[0], height(e.State[0]); e.Dimension == 0 && marker.X >= panel.X.Min && marker.X <= panel.X.Max {
			word := []string{"unstable", "marginal", "stable"}[e.Stable.Truth+1]
			marker.Name = []string{"Unstable ", "Marginal ", "Stable "}[e.Stable.Truth+1] + noun
			panel.Markers, places = append(panel.Markers, marker), append(places, fmt.Sprintf("%.4g (%s)", marker.X, word))
		}
	}
	if places == nil {
		return "No " + noun + " is marked."
	}
	return "It marks each " + noun + " that was found: " + sentence(places) + "."
}

// Cobweb draws a map of one state: its curve, the diagonal, the fixed points and, unless it is nil, the staircase of a run.
// If from and to are equal, the range suits the run and the fixed points.
func Cobweb(s *ecology.Scalar, run *ecology.Run, from, to float64) Figure {
	var orbit []float64
	if run != nil {
		orbit = run.Series(0)
	}
	if from == to {
		from, to = cobwebRange(s, orbit)
	}
	label, n := s.Model.Label(0), s.Model.Time()
	now, next := label+"("+n+")", label+"("+n+" + 1)"
	panel := Curves(Domain{Name: now, From: from, To: to}, Function{next, s.Rate}).scene.Panels[0]
	panel.X.Min, panel.X.Max, panel.Y.Min, panel.Y.Max, panel.Square = from, to, from, to, true
	panel.Lines = slices.Insert(panel.Lines, 0, chart.Line{X: []float64{from, to}, Y: []float64{from, to}, Colour: chart.Grey, Stroke: chart.Thin})
	alt := fmt.Sprintf("Cobweb of %s from %.4g to %.4g: the map's curve and the diagonal", label, from, to)
	if len(orbit) > 0 {
		stairs := chart.Line{X: orbit[:1:1], Y: []float64{max(from, min(0, to))}, Colour: 1, Stroke: chart.Thin, Directed: true, Subject: chart.Subject{Label: "Steps"}}
		for k, x := range orbit[1:] {
			stairs.X, stairs.Y = append(stairs.X, orbit[k], x), append(stairs.Y, x, x)
		}
		panel.Lines, panel.Markers = append(panel.Lines, stairs), []chart.Marker{startMarker(stairs)}
		alt += fmt.Sprintf(", with %s from %.4g to %.4g", count(len(orbit)-1, "step"), orbit[0], orbit[len(orbit)-1])
	}
	places := markRests(&panel, s, "fixed point", func(x float64) float64 { return x })
	return single(panel, alt+". "+places)
}

// cobwebRange takes in 0, the fixed points, the orbit until it runs away, and the hump of the curve.
func cobwebRange(s *ecology.Scalar, orbit []float64) (from, to float64) {
	reach := finiteOf(append(slice.Map(s.Equilibria.Points, func(e *ecology.Equilibrium) float64 { return e.State[0] }), 0))
	orbit = finiteOf(orbit)
	reach = append(reach, orbit[:min(len(orbit), 5)]...)
	near := 8 * max(-slices.Min(reach), slices.Max(reach))
	if !slices.ContainsFunc(orbit, func(x float64) bool { return math.Abs(x) > near }) {
		reach = append(reach, orbit...)
	}
	if from, to = slices.Min(reach), slices.Max(reach); !s.Model.Signed(0) {
		from = 0
	}
	if to <= from {
		return from, from + 1
	}
	if heights := finiteOf(sample(s.Rate, Domain{From: from, To: to}).y); len(heights) > 0 && slices.Max(heights) < 4*to {
		to = max(to, slices.Max(heights))
	}
	return 1.15 * from, to + 0.15*(to-from)
}
