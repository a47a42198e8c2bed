package figure

import (
	"fmt"
	"slices"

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
	// Labels name the Quantities. Where one is missing or empty, the formula is written out.
	Labels []string
}

// A trace is one quantity along one run.
type trace struct {
	label, symbol string
	least         float64 // the span within which its variation is only error
	colour        chart.Colour
	population    bool
	values        []float64
}

func (m Member) quantities() []ecology.Formula {
	quantities := m.Quantities
	for i := 0; m.Quantities == nil && i < len(m.Run.Model.States()); i++ {
		quantities = append(quantities, m.Run.Model.StateFormula(i))
	}
	return quantities
}

func (m Member) traces() (times []float64, traces []trace, err error) {
	model, quantities := m.Run.Model, m.quantities()
	times, values, err := m.Run.Trace(quantities...)
	if err != nil {
		return nil, nil, err
	}
	spare := len(model.States())
	for k, q := range quantities {
		t := trace{label: q.Label(), symbol: q.String(), colour: chart.Colour(spare), values: values[k]}
		if i := model.StateIndex(t.symbol); i >= 0 {
			t.label, t.colour, t.population = model.Label(i), chart.Colour(i), !model.Signed(i)
		} else if spare, t.least = spare+1, m.Run.Conserved(q)/5; k < len(m.Labels) && m.Labels[k] != "" {
			t.label, t.symbol = m.Labels[k], m.Labels[k]
		}
		traces = append(traces, t)
	}
	return times, traces, nil
}

func stateSubject(m *ecology.Model, i int) chart.Subject {
	return chart.Subject{Label: m.Label(i), Symbol: m.States()[i]}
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
		subject := chart.Subject{Label: t.label, Symbol: t.symbol}
		panel.Lines = append(panel.Lines, chart.Line{Name: t.label, X: times, Y: t.values, Colour: t.colour, Stroke: strokeOf(m.Run.Model), Subject: subject})
	}
	if len(traces) > 0 && !slices.ContainsFunc(traces, func(t trace) bool { return t.least == 0 }) {
		panel.Y.Least = traces[0].least
	}
	if len(traces) == 1 {
		panel.Y.Label = labels[0]
	}
	return panel, labels, err
}

// Series draws runs against time, as small multiples.
func Series(members ...Member) (Figure, error) {
	if err := checkPanels(len(members)); err != nil {
		return Figure{}, err
	}
	scene := chart.Figure{Shared: true}
	for _, m := range members {
		panel, labels, err := m.panel()
		if err != nil {
			return Figure{}, err
		}
		if len(labels) == 1 {
			panel.Lines[0].Name = ""
		}
		first := members[0].Run
		scene.Shared = scene.Shared && m.Run.From == first.From && m.Run.Stop == first.Stop
		scene.Panels, scene.Alt = append(scene.Panels, panel), describeSeries(labels, members)
	}
	return Figure{scene}, nil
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
			if len(labels) == 1 {
				line.Name, line.Colour = m.Name, chart.Colour(k)
			} else {
				line.Name, line.Stroke = line.Name+", "+m.Name, []chart.Stroke{chart.Solid, chart.Dashed, chart.Dotted, chart.Thin}[k%4]
			}
			if len(members) > MaxPanels {
				line.Name = ""
			}
			overlay.Lines = append(overlay.Lines, line)
		}
		overlay.X, overlay.Y, alt = panel.X, panel.Y, describeSeries(labels, members)
	}
	return Figure{chart.Figure{Panels: []chart.Panel{overlay}, Alt: alt}}, nil
}

func describeSeries(labels []string, members []Member) string {
	run := members[0].Run
	return fmt.Sprintf("Time series of %s from %s = %.6g to %.6g%s.", sentence(labels), run.Model.Time(), run.From, run.Stop, describeMembers(members))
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
