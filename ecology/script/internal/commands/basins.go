package commands

import (
	"context"
	"fmt"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(dynamicsSection, basinCommands) }

func basinCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "basins", Arguments: "family, points=…", Options: figureOptions, Summary: "A map of where each start leads, over the ranges of one or two states.",
		Details: "Each range is cut into `points` cells (100, or 1000 for one range), and runs start at their centres; other states keep their starts. It is numerical, and proves nothing. " +
			"`.fractions`, the shares of the cells, and `.kinds` go with `.attractors`. The kinds are `\"extinction\"`, `\"equilibrium\"`, `\"rest\"` (on a continuum, or at no listed equilibrium), " +
			"`\"cycle\"`, `\"unsettled\"` (chaotic, quasi-periodic or too slow), `\"blow-up\"`, `\"negative\"`, `\"stopped\"`, `\"leaves\"` (it rests outside the domain) and `\"outside\"` (it starts there). " +
			"An attractor is what `equilibrium` or `cycle` would give, where it can be; any other has `.kind`, `.min`, `.max`, `.period` and `.reason`. " +
			"More than twelve cycles count as one family. `.examples` has, for each attractor, a variant whose start leads to it. " +
			"`.attractor` gives its number for each cell, and `.N_start` and the like the cells' centres. A model with pulses or explicit time is refused.",
		Example: "model allee\n  dN/dt = N*(N - 0.3)*(1 - N)\nend\nbasins(allee(N=0..1.5))", Run: basins,
	}}
}

func basins(c *eval.Call) value.Value {
	f, points := familyOf(c), 0
	if c.Has("points") {
		points = c.Count("points", 2, ecology.MaxBasinCells, "a basin map's cells")
	}
	shape := shapeOf(c, "xy")
	b := eval.Work(c, func(ctx context.Context) (*ecology.BasinMap, error) { return ecology.Basins(ctx, f, points) })
	for k, a := range b.Attractors {
		if a.Kind == "stopped" {
			c.Warn(c.Node, "from %.3g%% of the starts the run stopped early; in one, %s", 100*b.Fractions[k], a.Reason)
		}
	}
	return basinMap{b, shape}
}

type basinMap struct {
	*ecology.BasinMap
	shape shape
}

func (basinMap) TypeName() string { return "map of basins" }

func (b basinMap) Fields() []value.Field {
	each := func(name string, get func(*ecology.Attractor) value.Value) value.Field {
		return value.Lazy(name, func() value.Value { return value.ListOf(b.Attractors, get) })
	}
	examples := each("examples", func(a *ecology.Attractor) value.Value { return value.Model{Model: a.Model} })
	examples.Costly = true
	fields := []value.Field{
		each("attractors", attractorValue), value.Fixed("fractions", value.Floats(b.Fractions)),
		each("kinds", func(a *ecology.Attractor) value.Value { return value.Text(a.Kind) }), examples,
		b.cellField("attractor", func(place [2]int) float64 { return float64(b.Cells[place[1]][place[0]] + 1) }),
	}
	for k, axis := range b.Family.Axes {
		fields = append(fields, b.cellField(axis.Name+"_start", func(place [2]int) float64 { return b.Centre(k, place[k]) }))
	}
	return fields
}

// cellField has an item for each cell, with the last range changing fastest, as in any family.
func (b basinMap) cellField(name string, get func(place [2]int) float64) value.Field {
	return value.Field{Name: name, Costly: true, Get: func(context.Context) (value.Value, error) {
		rows := len(b.Cells)
		items := make([]float64, rows*len(b.Cells[0]))
		for i := range items {
			items[i] = get([2]int{i / rows, i % rows})
		}
		return value.Floats(items), nil
	}}
}

func (b basinMap) Draw(context.Context) (figure.Figure, error) {
	return b.shape.apply(figure.Basins(b.BasinMap))
}

func (b basinMap) Show(ctx context.Context) ([]value.Display, error) {
	var r report.Report
	header := slices.Concat(slice.Map([]string{"No.", "Outcome"}, report.Words), stateHeaders(b.Family.Model), []report.Phrase{report.Words("Share")})
	last := len(b.Attractors) - 1
	inDomain := last > 0 && b.Attractors[last].Kind == "outside"
	if inDomain {
		header = append(header, report.Words("Of those inside"))
	}
	var rows [][]report.Phrase
	for k, a := range b.Attractors {
		row := slices.Concat([]report.Phrase{report.Words(fmt.Sprint(k + 1)), report.Words(a.Name())}, outcome{a}.ranges(), []report.Phrase{report.Digits(b.Fractions[k], 4)})
		if inDomain && k < last {
			row = append(row, report.Digits(b.Fractions[k]/(1-b.Fractions[last]), 3))
		} else if inDomain {
			row = append(row, report.Phrase{})
		}
		rows = append(rows, row)
	}
	r.Table(header, rows)
	return value.ShowFigure(ctx, b, &r)
}

func attractorValue(a *ecology.Attractor) value.Value {
	switch {
	case a.Equilibrium != nil:
		return equilibrium{a.Equilibrium}
	case a.Orbit != nil:
		return cycle{a.Orbit}
	}
	return outcome{a}
}

// An outcome is an attractor of which there is only what runs showed.
type outcome struct{ *ecology.Attractor }

func (outcome) TypeName() string { return "outcome" }

func (o outcome) Fields() []value.Field {
	return []value.Field{
		value.Fixed("kind", value.Text(o.Kind)), value.Fixed("reason", value.Text(o.Reason)),
		value.Optional("min", o.Min != nil, func() value.Value { return value.Floats(o.Min) }),
		value.Optional("max", o.Max != nil, func() value.Value { return value.Floats(o.Max) }),
		value.Optional("period", o.Period > 0, func() value.Value { return value.Float(o.Period) }),
	}
}

func (o outcome) Phrase() report.Phrase { return report.Words(o.String()) }

func (o outcome) ranges() []report.Phrase {
	cells := make([]report.Phrase, len(o.Model.States()))
	for i, low := range o.Min {
		cells[i] = report.Digits(low, 4)
		if high := report.Digits(o.Max[i], 4); high != cells[i] {
			cells[i] = report.Concat(cells[i], report.Words(" to "), high)
		}
	}
	return cells
}
