package commands

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// bifurcationCurves is bifurcation for a family of two ranges.
func bifurcationCurves(c *eval.Call, f ecology.Family) value.Value {
	d := &curveDiagram{shape: shapeOf(c, "xy")}
	d.CurveDiagram = eval.Work(c, func(ctx context.Context) (*ecology.CurveDiagram, error) { return ecology.BifurcationCurves(ctx, f) })
	for _, note := range d.Notes {
		c.Warn(c.Node, "%s", note)
	}
	return d
}

type curveDiagram struct {
	*ecology.CurveDiagram
	shape shape
}

type bifurcationCurve struct {
	ecology.BifurcationCurve
	family ecology.Family
}

type curvePoint struct {
	ecology.CurvePoint
	family ecology.Family
}

func (*curveDiagram) TypeName() string { return "bifurcation diagram" }

func (*bifurcationCurve) TypeName() string { return "bifurcation curve" }

func (curvePoint) TypeName() string { return "bifurcation point" }

func (d *curveDiagram) curves() []*bifurcationCurve {
	return slice.Map(d.Curves, func(c ecology.BifurcationCurve) *bifurcationCurve { return &bifurcationCurve{c, d.Family} })
}

func (d *curveDiagram) points() []curvePoint {
	return slice.Map(d.Points, func(p ecology.CurvePoint) curvePoint { return curvePoint{p, d.Family} })
}

func (d *curveDiagram) Fields() []value.Field {
	return []value.Field{
		value.Lazy("points", func() value.Value { return value.ListOf(d.points(), func(p curvePoint) value.Value { return p }) }),
		{Name: "curves", Costly: true, Get: func(context.Context) (value.Value, error) {
			return value.ListOf(d.curves(), func(c *bifurcationCurve) value.Value { return c }), nil
		}},
	}
}

func (d *curveDiagram) Draw(ctx context.Context) (figure.Figure, error) {
	regions, err := d.Regions(ctx)
	if err != nil {
		return figure.Figure{}, err
	}
	return d.shape.apply(figure.BifurcationCurves(d.CurveDiagram, regions))
}

// Show lists the points that change what is stable first, and only the first few of the rest.
func (d *curveDiagram) Show(ctx context.Context) ([]value.Display, error) {
	const mostOthers = 6
	var r report.Report
	decisive := slices.DeleteFunc(d.points(), func(p curvePoint) bool { return p.AlreadyUnstable })
	others := slices.DeleteFunc(d.points(), func(p curvePoint) bool { return !p.AlreadyUnstable })
	if len(d.Points) > 0 {
		tabulateCurvePoints(&r, slices.Concat(decisive, others[:min(len(others), mostOthers)]))
	}
	if len(others) > mostOthers {
		r.Paragraph(report.Words(fmt.Sprintf("%d more are on equilibria that are already unstable; .points has them all.", len(others)-mostOthers)))
	}
	r.Paragraph(report.Words(d.summary()))
	if len(d.Notes) > 0 {
		r.Paragraph(report.Words("Not every change is accounted for, so a curve or a point may have been missed."))
	}
	return value.ShowFigure(ctx, d, &r)
}

func (d *curveDiagram) summary() string {
	if len(d.Curves) == 0 {
		return "No bifurcation was found inside these ranges."
	}
	var names []string
	counts := map[string]int{}
	for _, c := range d.curves() {
		if counts[c.name()]++; counts[c.name()] == 1 {
			names = append(names, c.name())
		}
	}
	for i, name := range names {
		if counts[name] > 1 {
			names[i] = fmt.Sprintf("%s (%d)", name, counts[name])
		}
	}
	return "Curves: " + strings.Join(names, "; ") + "."
}

func (c *bifurcationCurve) invaders() []string {
	return slice.Map(c.Invaders, func(i int) string { return c.family.Model.States()[i] })
}

func (c *bifurcationCurve) name() string {
	if len(c.Invaders) > 0 {
		return "Invasion by " + strings.Join(c.invaders(), " and ")
	}
	return figure.PointName(c.Kind)
}

func (c *bifurcationCurve) Table() *value.Table {
	t := &value.Table{Rows: len(c.Samples), Figure: c.figure}
	add := func(to *[]value.Column, name string, cell func(ecology.CurveSample) value.Value) {
		if !slices.ContainsFunc(t.Columns, func(taken value.Column) bool { return taken.Name == name }) { // the model's own names win
			*to = append(*to, value.Column{Name: name, Cell: func(row int) value.Value { return cell(c.Samples[row]) }})
		}
	}
	for k, axis := range c.family.Axes {
		add(&t.Columns, axis.Name, func(s ecology.CurveSample) value.Value { return value.Float(s.Value[k]) })
	}
	for i, name := range c.family.Model.States() {
		add(&t.Columns, name, func(s ecology.CurveSample) value.Value { return value.Float(s.State[i]) })
	}
	oscillation := &t.Columns
	if c.Kind == "fold" || c.Kind == "branch" {
		oscillation = &t.Extras
	}
	add(oscillation, "frequency", func(s ecology.CurveSample) value.Value { return value.Float(s.Frequency) })
	add(oscillation, "coefficient", func(s ecology.CurveSample) value.Value { return value.Float(s.Coefficient) })
	add(oscillation, "criticality", func(s ecology.CurveSample) value.Value {
		if s.Criticality == "" {
			return value.Truth{Truth: ecology.Unknown}
		}
		return value.Text(s.Criticality)
	})
	add(&t.Columns, "already_unstable", func(s ecology.CurveSample) value.Value { return value.Bool(s.AlreadyUnstable) })
	return t
}

func (c *bifurcationCurve) Fields() []value.Field {
	fields := c.Table().Fields()
	for _, f := range []value.Field{value.Fixed("kind", value.Text(c.Kind)), value.Fixed("invaders", value.Texts(c.invaders()))} {
		if !slices.ContainsFunc(fields, func(taken value.Field) bool { return taken.Name == f.Name }) {
			fields = append(fields, f)
		}
	}
	return fields
}

func (c *bifurcationCurve) figure() (figure.Figure, error) {
	return figure.BifurcationCurves(&ecology.CurveDiagram{Family: c.family, Curves: []ecology.BifurcationCurve{c.BifurcationCurve}}, nil), nil
}

func (c *bifurcationCurve) Draw(context.Context) (figure.Figure, error) { return c.figure() }

func (c *bifurcationCurve) Phrase() report.Phrase {
	from, to := c.Samples[0].Value, c.Samples[len(c.Samples)-1].Value
	if from == to {
		return report.Words(fmt.Sprintf("%s, a closed curve through (%.6g, %.6g)", c.name(), from[0], from[1]))
	}
	return report.Words(fmt.Sprintf("%s from (%.6g, %.6g) to (%.6g, %.6g)", c.name(), from[0], from[1], to[0], to[1]))
}

func (c *bifurcationCurve) Show(ctx context.Context) ([]value.Display, error) {
	return c.Table().Show(ctx)
}

func (c *bifurcationCurve) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	curves, ok := value.AllOf[*bifurcationCurve](items)
	if !ok {
		return nil, nil
	}
	var r report.Report
	for _, each := range curves {
		r.Paragraph(each.Phrase())
	}
	return value.ShowReport(&r)
}

func tabulateCurvePoints(r *report.Report, points []curvePoint) {
	f := points[0].family
	header := slices.Concat([]report.Phrase{report.Words("Point"), report.Name(f.Axes[0].Name), report.Name(f.Axes[1].Name)}, stateHeaders(f.Model))
	if slices.ContainsFunc(points, func(p curvePoint) bool { return p.remarks() != "" }) {
		header = append(header, report.Words("Remarks"))
	}
	r.Table(header, slice.Map(points, func(p curvePoint) []report.Phrase {
		place := []report.Phrase{report.Words(figure.CurvePointName(p.Kind)), report.Digits(p.Value[0], 8), report.Digits(p.Value[1], 8)}
		return slices.Concat(place, report.Cells(p.State), []report.Phrase{report.Words(p.remarks())})[:len(header)]
	}))
}

func (p curvePoint) remarks() string {
	var remarks []string
	if p.Frequency > 0 && p.Frequency != math.Pi {
		remarks = append(remarks, fmt.Sprintf("frequency %.6g", p.Frequency))
	}
	if p.AlreadyUnstable {
		remarks = append(remarks, "already unstable")
	}
	return strings.Join(remarks, "; ")
}

func (p curvePoint) Fields() []value.Field {
	fields := []value.Field{
		value.Fixed("kind", value.Text(p.Kind)), value.Fixed("value", value.Floats(p.Value[:])), value.Fixed("state", value.Floats(p.State)),
		value.Fixed("frequency", value.Float(p.Frequency)), value.Fixed("already_unstable", value.Bool(p.AlreadyUnstable)),
	}
	return value.WithStates(fields, []string{"frequency", "already_unstable"}, p.family.Model, func(i int) value.Value { return value.Float(p.State[i]) })
}

func (p curvePoint) Phrase() report.Phrase {
	at := func(k int) report.Phrase {
		return report.Concat(report.Name(p.family.Axes[k].Name), report.Words(" = "), report.Digits(p.Value[k], 8))
	}
	return report.Concat(report.Words(figure.CurvePointName(p.Kind)+" point at "), at(0), report.Words(", "), at(1))
}

func (p curvePoint) Show(ctx context.Context) ([]value.Display, error) {
	return p.ShowGroup(ctx, value.List{p})
}

func (p curvePoint) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	points, ok := value.AllOf[curvePoint](items)
	if !ok || slices.ContainsFunc(points, func(other curvePoint) bool {
		return other.family.Model != p.family.Model || other.family.Axes[0].Name != p.family.Axes[0].Name || other.family.Axes[1].Name != p.family.Axes[1].Name
	}) {
		return nil, nil
	}
	var r report.Report
	tabulateCurvePoints(&r, points)
	return value.ShowReport(&r)
}
