package commands

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(dynamicsSection, bifurcationCommands) }

func bifurcationCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "bifurcation", Arguments: "family", Options: figureOptions, Summary: "Follows every branch of equilibria over one range, and finds where stability changes. Over two ranges, follows the curves on which it does.",
			Details: "`.points` lists the points inside the range in rising order. Each has `.kind` (`\"fold\"`, `\"branch\"`, `\"hopf\"`, `\"flip\"`, `\"neimark-sacker\"`, " +
				"`\"corner\"` where an equilibrium meets a corner of the equations, or `\"singular\"` where a branch ends at a pole, at infinity, at a population of 0 or at the edge of the domain), " +
				"`.value`, `.state`, `.frequency` (in radians), `.already_unstable`, and `.criticality` (`\"supercritical\"`, `\"subcritical\"`, `\"degenerate\"`, " +
				"or `unknown` except at a simple Hopf, flip or Neimark–Sacker point of smooth equations), which is the sign of `.coefficient`. " +
				"The display lists first the points that change what is stable. A stretch that could not be checked gives a warning. `.branches` has a table for each branch. `plot(b, N)` draws one state. " +
				"With two ranges, `.curves` has a table for each curve, with `.kind` and `.invaders`, and `.points` have `.kind` (`\"cusp\"`, `\"bogdanov-takens\"`, `\"bautin\"` and others), " +
				"`.value`, a pair, and `.state`. The figure lays them over the regions of `chart`.",
			Example: "bifurcation(predation(K=0.5..5))", Run: bifurcation,
		},
	}
}

func bifurcation(c *eval.Call) value.Value {
	f := familyOf(c)
	if len(f.Axes) > 1 {
		return bifurcationCurves(c, f)
	}
	shape := shapeOf(c, "y")
	d := eval.Work(c, func(ctx context.Context) (*ecology.BifurcationDiagram, error) { return ecology.Bifurcation(ctx, f) })
	for _, note := range d.Notes {
		c.Warn(c.Node, "%s", note)
	}
	return diagram{d, shape}
}

type diagram struct {
	*ecology.BifurcationDiagram
	shape shape
}

type specialPoint struct {
	ecology.BifurcationPoint
	family ecology.Family
}

func (diagram) TypeName() string { return "bifurcation diagram" }

func (specialPoint) TypeName() string { return "bifurcation point" }

func (d diagram) located(points []ecology.BifurcationPoint) []specialPoint {
	return slice.Map(points, func(p ecology.BifurcationPoint) specialPoint { return specialPoint{p, d.Family} })
}

func (d diagram) Fields() []value.Field {
	return []value.Field{
		value.Lazy("points", func() value.Value {
			return value.ListOf(d.located(d.Points), func(p specialPoint) value.Value { return p })
		}),
		{Name: "branches", Costly: true, Get: func(context.Context) (value.Value, error) { return value.ListOf(d.Branches, d.branchTable), nil }},
	}
}

func (d diagram) branchTable(branch []ecology.BranchSample) value.Value {
	t := &value.Table{Rows: len(branch), Columns: []value.Column{{Name: d.Family.Axes[0].Name, Cell: func(row int) value.Value { return value.Float(branch[row].Value) }}}}
	for i, name := range d.Family.Model.States() {
		t.Columns = append(t.Columns, value.Column{Name: name, Cell: func(row int) value.Value { return value.Float(branch[row].State[i]) }})
	}
	t.Columns = append(t.Columns, value.Column{Name: "stable", Cell: func(row int) value.Value { return value.Truth{Truth: branch[row].Stable} }})
	return t
}

func (d diagram) Draw(ctx context.Context) (figure.Figure, error) { return d.DrawStates(ctx, nil) }

func (d diagram) DrawnModel() *ecology.Model { return d.Family.Model }

func (d diagram) DrawStates(ctx context.Context, states []int) (figure.Figure, error) {
	oscillations, err := d.Oscillations(ctx)
	if err != nil {
		return figure.Figure{}, err
	}
	return d.shape.apply(figure.Bifurcation(d.BifurcationDiagram, oscillations, states...))
}

// Show lists the points that change what is stable first, and only the first few of the rest.
func (d diagram) Show(ctx context.Context) ([]value.Display, error) {
	const mostOthers = 6
	var r report.Report
	decisive, others := d.ByStability()
	if len(d.Points) > 0 {
		tabulatePoints(&r, d.located(slices.Concat(decisive, others[:min(len(others), mostOthers)])))
	} else {
		r.Paragraph(report.Words("No bifurcation was found inside this range of "), report.Name(d.Family.Axes[0].Name), report.Words("."))
	}
	if len(others) > mostOthers {
		r.Paragraph(report.Words(fmt.Sprintf("%d more are on branches that are already unstable; .points has them all.", len(others)-mostOthers)))
	}
	if len(d.Notes) > 0 || d.Undecided {
		r.Paragraph(report.Words("Not every equilibrium is decided throughout the range, so a change may have been missed."))
	}
	return value.ShowFigure(ctx, d, &r)
}

func tabulatePoints(r *report.Report, points []specialPoint) {
	f := points[0].family
	header := slices.Concat([]report.Phrase{report.Words("Point"), report.Name(f.Axes[0].Name)}, stateHeaders(f.Model), []report.Phrase{report.Words("Remarks")})
	if !slices.ContainsFunc(points, func(p specialPoint) bool { return p.remarks() != "" }) {
		header = header[:len(header)-1]
	}
	r.Table(header, slice.Map(points, func(p specialPoint) []report.Phrase {
		return slices.Concat([]report.Phrase{report.Words(figure.PointName(p.Kind)), report.Digits(p.Value, 8)}, report.Cells(p.State), []report.Phrase{report.Words(p.remarks())})[:len(header)]
	}))
}

func (p specialPoint) remarks() string {
	var remarks []string
	if remark := cmp.Or(p.Criticality, p.Cause); remark != "" {
		remarks = append(remarks, remark)
	}
	if p.Frequency > 0 && p.Kind != "flip" {
		remarks = append(remarks, fmt.Sprintf("frequency %.6g", p.Frequency))
	}
	if p.AlreadyUnstable {
		remarks = append(remarks, "on a branch that is already unstable")
	}
	return strings.Join(remarks, "; ")
}

func (p specialPoint) Fields() []value.Field {
	fields := []value.Field{
		value.Fixed("kind", value.Text(p.Kind)), value.Fixed("value", value.Float(p.Value)), value.Fixed("state", value.Floats(p.State)), value.Fixed("frequency", value.Float(p.Frequency)),
		value.Optional("criticality", p.Criticality != "", func() value.Value { return value.Text(p.Criticality) }),
		value.Fixed("coefficient", value.Float(p.Coefficient)), value.Fixed("already_unstable", value.Bool(p.AlreadyUnstable)),
	}
	return value.WithStates(fields, []string{"coefficient"}, p.family.Model, func(i int) value.Value { return value.Float(p.State[i]) })
}

func (p specialPoint) Phrase() report.Phrase {
	return report.Concat(report.Words(figure.PointName(p.Kind)+" point at "), report.Name(p.family.Axes[0].Name), report.Words(" = "), report.Digits(p.Value, report.FullDigits))
}

func (p specialPoint) Show(ctx context.Context) ([]value.Display, error) {
	return p.ShowGroup(ctx, value.List{p})
}

func (p specialPoint) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	points, ok := value.AllOf[specialPoint](items)
	if !ok || slices.ContainsFunc(points, func(other specialPoint) bool { return other.family.Model != p.family.Model }) {
		return nil, nil
	}
	var r report.Report
	tabulatePoints(&r, points)
	return value.ShowReport(&r)
}
