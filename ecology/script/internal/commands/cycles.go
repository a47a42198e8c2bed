package commands

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(dynamicsSection, cyclesCommands) }

func cyclesCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "cycles", Arguments: "family", Options: figureOptions, Summary: "Follows periodic orbits, stable and unstable, over one range, and finds where they change.",
			Details: "`.points` lists the points in rising order. Each has `.kind` (`\"fold\"`, `\"period-doubling\"`, `\"torus\"` or `\"homoclinic\"`), `.value`, `.period`, `.min`, `.max` and `.multipliers`. " +
				"`.branches` has a table for each branch, with the parameter, `period`, `N_min`, `N_max`, `stable` and `multiplier`, the modulus of the leading one. " +
				"`.ends` says how each began and ended, and one that is lost gives a warning. `.equilibria` is the result of `bifurcation`. " +
				"`at(c, 4)` lists the cycles at one value. `plot(c, N)` draws one state, and `plot(c.periods)` the periods.",
			Example: "cycles(predation(K=0.5..5))", Run: cycles,
		},
	}
}

func cycles(c *eval.Call) value.Value {
	f, shape := familyOf(c), shapeOf(c, "y")
	d := eval.Work(c, func(ctx context.Context) (*ecology.CycleDiagram, error) { return ecology.Cycles(ctx, f) })
	for _, note := range d.Notes {
		c.Warn(c.Node, "%s", note)
	}
	return cycleDiagram{d, shape}
}

type cycleDiagram struct {
	*ecology.CycleDiagram
	shape shape
}

type cyclePoint struct {
	ecology.CyclePoint
	family ecology.Family
}

func (cycleDiagram) TypeName() string { return "diagram of cycles" }

func (cyclePoint) TypeName() string { return "bifurcation point of cycles" }

func (d cycleDiagram) Fields() []value.Field {
	fields := []value.Field{
		value.Lazy("points", func() value.Value {
			return value.ListOf(d.Points, func(p ecology.CyclePoint) value.Value { return cyclePoint{p, d.Family} })
		}),
		{Name: "branches", Costly: true, Get: func(context.Context) (value.Value, error) { return value.ListOf(d.Branches, d.branchTable), nil }},
		{Name: "periods", Costly: true, Get: func(context.Context) (value.Value, error) { return d.periodTable(), nil }},
		value.Lazy("ends", d.endTable),
	}
	if d.Equilibria != nil {
		fields = append(fields, value.Field{Name: "equilibria", Costly: true, Get: value.Fixed("equilibria", diagram{BifurcationDiagram: d.Equilibria}).Get})
	}
	return fields
}

func (d cycleDiagram) at(c *eval.Call) value.Value {
	return c.Each(c.Value("t"), func(v value.Value) value.Value {
		x := c.Number(v, c.Place("t"))
		orbits := eval.Work(c, func(ctx context.Context) ([]*ecology.PeriodicOrbit, error) { return d.At(ctx, x) })
		return value.ListOf(orbits, func(o *ecology.PeriodicOrbit) value.Value { return cycle{PeriodicOrbit: o} })
	})
}

// sampleTable has the columns of so many states. The parameter's name wins over that of any other column.
func (d cycleDiagram) sampleTable(samples []ecology.CycleSample, states []string) *value.Table {
	t := &value.Table{Rows: len(samples), Model: d.Family.Model}
	add := func(name string, cell func(ecology.CycleSample) value.Value) {
		for slices.ContainsFunc(t.Columns, func(c value.Column) bool { return c.Name == name }) {
			name = "cycle_" + name
		}
		t.Columns = append(t.Columns, value.Column{Name: name, Cell: func(row int) value.Value { return cell(samples[row]) }})
	}
	add(d.Family.Axes[0].Name, func(s ecology.CycleSample) value.Value { return value.Float(s.Value) })
	add("period", func(s ecology.CycleSample) value.Value { return value.Float(s.Period) })
	for i, name := range states {
		add(suffixed(name, "_min"), func(s ecology.CycleSample) value.Value { return value.Float(s.Min[i]) })
		add(suffixed(name, "_max"), func(s ecology.CycleSample) value.Value { return value.Float(s.Max[i]) })
	}
	add("stable", func(s ecology.CycleSample) value.Value { return value.Truth{Truth: s.Stable} })
	add("multiplier", func(s ecology.CycleSample) value.Value {
		if len(s.Multipliers) == 0 {
			return value.Float(math.NaN())
		}
		return value.Float(cmplx.Abs(s.Multipliers[0]))
	})
	return t
}

func (d cycleDiagram) branchTable(b ecology.CycleBranch) value.Value {
	t := d.sampleTable(b.Samples, d.Family.Model.States())
	t.Figure = func() (figure.Figure, error) {
		return figure.Cycles(&ecology.CycleDiagram{Family: d.Family, Branches: []ecology.CycleBranch{b}}), nil
	}
	return t
}

func (d cycleDiagram) periodTable() value.Value {
	t := d.sampleTable(slices.Concat(slice.Map(d.Branches, func(b ecology.CycleBranch) []ecology.CycleSample { return b.Samples })...), nil)
	t.Figure = func() (figure.Figure, error) { return figure.Periods(d.CycleDiagram), nil }
	return t
}

func (d cycleDiagram) endTable() value.Value {
	b := d.Branches
	return &value.Table{Rows: len(b), Model: d.Family.Model, Columns: []value.Column{
		{Name: "began", Cell: func(row int) value.Value { return value.Text(b[row].Began.Kind) }},
		{Name: "from", Cell: func(row int) value.Value { return value.Float(b[row].Began.Value) }},
		{Name: "ended", Cell: func(row int) value.Value { return value.Text(b[row].Ended.Kind) }},
		{Name: "to", Cell: func(row int) value.Value { return value.Float(b[row].Ended.Value) }},
		{Name: "reason", Cell: func(row int) value.Value {
			return value.Text(strings.Trim(b[row].Began.Reason+"; "+b[row].Ended.Reason, "; "))
		}},
	}}
}

func (d cycleDiagram) Draw(ctx context.Context) (figure.Figure, error) { return d.DrawStates(ctx, nil) }

func (d cycleDiagram) DrawnModel() *ecology.Model { return d.Family.Model }

func (d cycleDiagram) DrawStates(_ context.Context, states []int) (figure.Figure, error) {
	return d.shape.apply(figure.Cycles(d.CycleDiagram, states...))
}

// mostListed limits the rows of each table in the display.
const mostListed = 12

func (d cycleDiagram) Show(ctx context.Context) ([]value.Display, error) {
	var r report.Report
	name := report.Name(d.Family.Axes[0].Name)
	if len(d.Branches) == 0 {
		r.Paragraph(report.Words("No cycle was found in this range of "), name, report.Words(". That is a search, and no proof that there is none."))
	} else {
		d.tabulateBranches(&r)
	}
	if points := d.listedPoints(); len(points) > 0 {
		tabulateCyclePoints(&r, points)
	}
	if len(d.Points) > mostListed || len(d.Branches) > mostListed {
		r.Paragraph(report.Words(fmt.Sprintf("In all there are %d branches and %d points; .ends and .points list them.", len(d.Branches), len(d.Points))))
	}
	if d.Equilibria != nil && slices.ContainsFunc(d.Equilibria.Points, func(p ecology.BifurcationPoint) bool { return p.Kind == "neimark-sacker" }) {
		r.Paragraph(report.Words("A Neimark–Sacker point gives an invariant circle, not periodic points, so no branch leaves it; orbits draws the circle."))
	}
	if len(d.Branches) == 0 && d.Equilibria == nil {
		return value.ShowReport(&r)
	}
	return value.ShowFigure(ctx, d, &r)
}

// listedPoints are those of the shortest periods, with the points at which equilibria begin to oscillate.
func (d cycleDiagram) listedPoints() []cyclePoint {
	points := slices.SortedStableFunc(slices.Values(d.Points), func(a, b ecology.CyclePoint) int { return len(a.Generations) - len(b.Generations) })
	points = points[:min(len(points), mostListed)]
	if d.Equilibria != nil {
		for _, p := range d.Equilibria.Points {
			if p.Kind == "hopf" || p.Kind == "neimark-sacker" {
				sample := ecology.CycleSample{Value: p.Value, Period: 2 * math.Pi / p.Frequency}
				points = append(points, ecology.CyclePoint{Kind: p.Kind, CycleSample: sample, Detail: strings.TrimSuffix("of an equilibrium; "+p.Criticality, "; ")})
			}
		}
	}
	slices.SortStableFunc(points, func(a, b ecology.CyclePoint) int { return cmp.Compare(a.Value, b.Value) })
	return slice.Map(points, func(p ecology.CyclePoint) cyclePoint { return cyclePoint{p, d.Family} })
}

func (d cycleDiagram) tabulateBranches(r *report.Report) {
	var rows [][]report.Phrase
	for i, b := range d.Branches[:min(len(d.Branches), mostListed)] {
		periods := slice.Map(b.Samples, func(s ecology.CycleSample) float64 { return s.Period })
		period := report.Digits(slices.Min(periods), 4)
		if longest := report.Digits(slices.Max(periods), 4); longest != period {
			period = report.Concat(period, report.Words(" to "), longest)
		}
		rows = append(rows, []report.Phrase{report.Words(fmt.Sprint(i + 1)), d.endPhrase(b.Began), d.endPhrase(b.Ended), period, report.Words(branchStability(b))})
	}
	r.Table(slice.Map([]string{"Branch", "From", "To", "Period", "Stable"}, report.Words), rows)
}

// valuePhrase shows as 0 a value of the parameter that differs from it only by rounding.
func valuePhrase(f ecology.Family, x float64, digits int) report.Phrase {
	if axis := f.Axes[0]; axis.Min.Float64() < 0 && math.Abs(x) < 1e-14*min(-axis.Min.Float64(), axis.Max.Float64()) {
		x = 0
	}
	return report.Digits(x, digits)
}

func (d cycleDiagram) endPhrase(e ecology.CycleEnd) report.Phrase {
	words := cmp.Or(map[string]string{"hopf": "Hopf point", "period-doubling": "doubling", "range": "end of the range", "branching": "another branch", "closed": "closed loop"}[e.Kind], e.Kind)
	if e.Reason != "" && e.Kind != "lost" {
		words += ": " + e.Reason
	}
	return report.Concat(valuePhrase(d.Family, e.Value, 6), report.Words(" ("+words+")"))
}

func branchStability(b ecology.CycleBranch) string {
	has := func(t ecology.Truth) bool {
		return slices.ContainsFunc(b.Samples, func(s ecology.CycleSample) bool { return s.Stable == t })
	}
	switch {
	case has(ecology.True) && has(ecology.False):
		return "in part"
	case has(ecology.True):
		return "yes"
	case has(ecology.False):
		return "no"
	}
	return "unknown"
}

func tabulateCyclePoints(r *report.Report, points []cyclePoint) {
	header := []report.Phrase{report.Words("Point"), report.Name(points[0].family.Axes[0].Name), report.Words("Period"), report.Words("Remarks")}
	if !slices.ContainsFunc(points, func(p cyclePoint) bool { return p.Detail != "" }) {
		header = header[:3]
	}
	r.Table(header, slice.Map(points, func(p cyclePoint) []report.Phrase {
		return []report.Phrase{report.Words(figure.PointName(p.Kind)), valuePhrase(p.family, p.Value, 8), report.Digits(p.Period, 6), report.Words(p.Detail)}[:len(header)]
	}))
}

func (p cyclePoint) Fields() []value.Field {
	return []value.Field{
		value.Fixed("kind", value.Text(p.Kind)), value.Fixed("value", value.Float(p.Value)), value.Fixed("period", value.Float(p.Period)),
		value.Fixed("min", value.Floats(p.Min)), value.Fixed("max", value.Floats(p.Max)), value.Fixed("multipliers", value.ListOf(p.Multipliers, value.OfComplex)),
	}
}

func (p cyclePoint) Phrase() report.Phrase {
	return report.Concat(report.Words(figure.PointName(p.Kind)+" point at "), report.Name(p.family.Axes[0].Name), report.Words(" = "), report.Digits(p.Value, report.FullDigits))
}

func (p cyclePoint) Show(ctx context.Context) ([]value.Display, error) {
	return p.ShowGroup(ctx, value.List{p})
}

func (p cyclePoint) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	points, ok := value.AllOf[cyclePoint](items)
	if !ok || slices.ContainsFunc(points, func(other cyclePoint) bool { return other.family.Model != p.family.Model }) {
		return nil, nil
	}
	var r report.Report
	tabulateCyclePoints(&r, points)
	return value.ShowReport(&r)
}
