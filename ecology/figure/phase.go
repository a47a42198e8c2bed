package figure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

// Phase draws runs as trajectories in two or three of their quantities, each with its start and
// direction. It marks those of the equilibria that lie in or close to the picture.
func Phase(members []Member, equilibria []*ecology.Equilibrium) (Figure, error) {
	var panel chart.Panel
	var labels []string
	for k, m := range members {
		_, traces, err := m.traces()
		if err != nil {
			return Figure{}, err
		}
		if len(traces) != 2 && len(traces) != 3 {
			return Figure{}, errors.New("a phase portrait needs two or three states")
		}
		line := chart.Line{X: traces[0].values, Y: traces[1].values, Colour: trajectoryColour(m.Run.Model), Stroke: strokeOf(m.Run.Model), Directed: !m.Run.Model.Discrete()}
		panel.X.Label, panel.Y.Label = traces[0].label, traces[1].label
		line.Subject.Label = cmp.Or(m.Name, "Trajectory")
		start := startMarker(line)
		if labels = []string{traces[0].label, traces[1].label}; len(traces) == 3 {
			line.Z, start.Z, panel.Z, labels = traces[2].values, traces[2].values[0], &chart.Axis{Label: traces[2].label}, append(labels, traces[2].label)
		}
		if len(members) > 1 && len(members) <= 8 {
			line.Name, line.Colour = m.Name, chart.Colour(k)
		}
		panel.Lines, panel.Markers = append(panel.Lines, line), append(panel.Markers, start)
	}
	panel.Markers = append(panel.Markers, nearbyEquilibria(panel.Lines, members[0], equilibria)...)
	alt := fmt.Sprintf("Phase portrait of %s%s.", sentence(labels), describeMembers(members))
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: alt}}, nil
}

// trajectoryColour belongs to no state, since a trajectory is of them all.
func trajectoryColour(m *ecology.Model) chart.Colour { return chart.Colour(max(len(m.States()), 3)) }

func startMarker(line chart.Line) chart.Marker {
	return chart.Marker{Name: "Start", X: line.X[0], Y: line.Y[0], Shape: chart.Square, Colour: chart.Grey}
}

func stabilityMarker(stable ecology.Truth) chart.Marker {
	switch stable {
	case ecology.True:
		return chart.Marker{Name: "Stable equilibrium", Shape: chart.Disc, Colour: chart.Ink}
	case ecology.False:
		return chart.Marker{Name: "Unstable equilibrium", Shape: chart.Ring, Colour: chart.Ink}
	}
	return chart.Marker{Name: "Marginal equilibrium", Shape: chart.HalfDisc, Colour: chart.Ink}
}

func nearbyEquilibria(lines []chart.Line, m Member, equilibria []*ecology.Equilibrium) (markers []chart.Marker) {
	for _, e := range equilibria {
		var place [3]float64
		near := e.Dimension == 0
		for k, q := range formulasOf(m.drawn()) {
			x, err := e.Evaluate(q)
			lo, hi := extent(lines, k)
			place[k], near = x.Float64(), near && err == nil && x.Float64() >= lo-0.15*(hi-lo) && x.Float64() <= hi+0.15*(hi-lo)
		}
		marker := stabilityMarker(e.Stable.Truth)
		if marker.X, marker.Y, marker.Z = place[0], place[1], place[2]; near {
			markers = append(markers, marker)
		}
	}
	// Seen from the side two may coincide, and then the stable one should show.
	slices.SortStableFunc(markers, func(a, b chart.Marker) int { return int(b.Shape - a.Shape) })
	return markers
}

func extent(lines []chart.Line, axis int) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, line := range lines {
		values := [][]float64{line.X, line.Y, line.Z}[axis]
		lo, hi = min(lo, slices.Min(values)), max(hi, slices.Max(values))
	}
	return lo, hi
}
