package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/ecology/internal/language/syntax"
)

// A Member is a run, and what sets it apart from the others that are drawn with it.
type Member struct {
	Run  *ecology.Run
	Name string
	// Quantities are the formulas to draw. If there are none, all the states are drawn.
	Quantities []ecology.Formula
	// Named takes the place of Quantities, where they have names or are lists.
	Named []Quantity
}

// A trace is one formula along one run.
type trace struct {
	look
	population bool
	values     []float64
}

func (m Member) traces() (times []float64, traces []trace, err error) {
	model, quantities := m.Run.Model, m.drawn()
	inFamilies := len(formulasOf(quantities)) > mostColours
	spare, formulas := chart.Colour(len(model.States())), []ecology.Formula(nil)
	if groups := stateGroups(model); spare > mostColours {
		spare = chart.Colour(len(groups))
	}
	for _, q := range quantities {
		n := len(q.Formulas)
		for k := 0; k < n; k += (n + mostLines - 1) / mostLines {
			t, i := trace{look: look{colour: spare}}, model.StateIndex(q.Formulas[k].String())
			if i >= 0 {
				t.look, t.population = stateLook(model, i), !model.Signed(i)
			}
			if t.label, t.shade = q.itemLabel(model, k), 0; i < 0 {
				t.symbol = t.label
			}
			if inFamilies && n > 1 {
				t.label, t.shade = span(q.itemLabel(model, 0), q.itemLabel(model, n-1)), shade(k, n)
			} else if i < 0 || slices.ContainsFunc(traces, func(u trace) bool { return u.colour == t.colour && u.label != t.label }) {
				t.colour, spare = spare, spare+1
			}
			traces, formulas = append(traces, t), append(formulas, q.Formulas[k])
		}
		if traces[len(traces)-1].colour == spare {
			spare++
		}
	}
	times, values, err := traceOf(m.Run, formulas)
	for k := range values {
		traces[k].values = values[k]
	}
	return times, traces, err
}

// traceOf falls back on even times for delayed states, which a trace cannot follow, and in a large model, where it would evaluate every state.
func traceOf(run *ecology.Run, formulas []ecology.Formula) (times []float64, values [][]float64, err error) {
	if len(run.Model.States()) <= mostLines {
		if times, values, err = run.Trace(formulas...); err == nil {
			return times, values, nil
		}
	}
	times = evenTimes(run, min(max(1000, 4*run.Steps), 10_000))
	values, failure := run.Sample(times, formulas...)
	if failure != nil {
		return nil, nil, cmp.Or(err, failure)
	}
	return times, values, nil
}

func strokeOf(m *ecology.Model) chart.Stroke {
	if m.Discrete() {
		return chart.Beaded
	}
	return chart.Solid
}

func timeAxis(m *ecology.Model) chart.Axis {
	if m.Discrete() {
		return chart.Axis{Label: "Step " + syntax.Pretty(m.Time())}
	}
	return chart.Axis{Label: "Time"}
}

func (m Member) panel() (chart.Panel, []string, error) {
	times, traces, err := m.traces()
	panel := chart.Panel{Title: m.Name, X: timeAxis(m.Run.Model), Y: chart.Axis{Label: "Population", FromZero: true}}
	var labels []string
	for _, t := range traces {
		if labels = append(labels, t.label); !t.population {
			panel.Y = chart.Axis{Label: "Value"}
		}
		line := t.line()
		line.X, line.Y, line.Stroke = times, t.values, strokeOf(m.Run.Model)
		if len(traces) > mostNames {
			line.Stroke = chart.Thin
		}
		panel.Lines = append(panel.Lines, line)
	}
	if formulas := formulasOf(m.drawn()); len(traces) == 1 {
		if panel.Y.Label = labels[0]; !traces[0].population {
			panel.Y.Least = m.Run.Conserved(formulas[0], traces[0].values) / 5
		}
	} else if labels = slices.Compact(labels); len(traces) < len(formulas) {
		panel.Title = strings.TrimPrefix(fmt.Sprintf("%s, %d of %d lines", m.Name, len(traces), len(formulas)), ", ")
	}
	return panel, labels, err
}

// Series draws runs against time, as small multiples. A long list of states is a heat map, and a lattice a map of its end.
func Series(members ...Member) (Figure, error) {
	if err := checkPanels(len(members)); err != nil {
		return Figure{}, err
	}
	scene := chart.Figure{Shared: true}
	for _, m := range members {
		panels, alts, err := m.panels(MaxPanels / len(members))
		if err != nil {
			return Figure{}, err
		}
		first := members[0].Run
		scene.Shared = scene.Shared && m.Run.From == first.From && m.Run.Stop == first.Stop && len(panels) == 1
		scene.Panels, scene.Alt = append(scene.Panels, panels...), strings.Join(alts, ". ")+describeMembers(members)+"."
	}
	return Figure{scene}, nil
}

// panels gives one for the lines and one for each map, with their descriptions. If those would be too many, all are lines.
func (m Member) panels(most int) (panels []chart.Panel, alts []string, err error) {
	var lines, maps []Quantity
	for _, q := range m.drawn() {
		if q.isMap(m.Run.Model) {
			maps = append(maps, q)
		} else {
			lines = append(lines, q)
		}
	}
	if len(maps)+min(len(lines), 1) > most {
		lines, maps = m.drawn(), nil
	}
	if m.Named = lines; lines != nil {
		panel, labels, err := m.panel()
		if err != nil {
			return nil, nil, err
		}
		if len(panel.Lines) == 1 {
			panel.Lines[0].Name = ""
		}
		panels, alts = append(panels, panel), append(alts, describeSeries(labels, m.Run))
	}
	for _, q := range maps {
		panel, alt, err := q.heat(m.Run)
		if err != nil {
			return nil, nil, err
		}
		panel.Title = strings.Trim(m.Name+", "+panel.Title, ", ")
		panels, alts = append(panels, panel), append(alts, alt)
	}
	return panels, alts, nil
}

// Overlay draws runs against time on one pair of axes. Where each has several quantities, the
// colour tells the quantity and the style of line the run; otherwise the colour tells the run.
func Overlay(members ...Member) (Figure, error) {
	var overlay chart.Panel
	var alt string
	for k, m := range members {
		panel, labels, err := m.panel()
		if err != nil {
			return Figure{}, err
		}
		for _, line := range panel.Lines {
			switch {
			case len(members) == 1 && len(panel.Lines) == 1:
				line.Name = m.Name
			case len(members) == 1:
			case len(labels) == 1:
				line.Name, line.Colour = m.Name, chart.Colour(k)
			default:
				line.Name, line.Stroke = line.Name+", "+m.Name, []chart.Stroke{chart.Solid, chart.Dashed, chart.Dotted, chart.Thin}[k%4]
			}
			if len(members) > MaxPanels {
				line.Name = ""
			}
			overlay.Lines = append(overlay.Lines, line)
		}
		if panel.Y.Least = max(panel.Y.Least, overlay.Y.Least); len(members) == 1 && m.Name == "" {
			overlay.Title = panel.Title
		}
		overlay.X, overlay.Y, alt = panel.X, panel.Y, describeSeries(labels, members[0].Run)+describeMembers(members)+"."
	}
	return Figure{chart.Figure{Panels: []chart.Panel{overlay}, Alt: alt}}, nil
}

func describeSeries(labels []string, run *ecology.Run) string {
	return fmt.Sprintf("Time series of %s from %s = %.6g to %.6g", sentence(labels), run.Model.Time(), run.From, run.Stop)
}

func describeMembers(members []Member) string {
	var names []string
	for _, m := range members {
		names = append(names, m.Name)
	}
	if slices.Contains(names, "") {
		return ""
	}
	return ", for " + sentence(names)
}
