package commands

import (
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(analysisSection, equilibriumCommands) }

func equilibriumCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "equilibria", Arguments: "m", Summary: "All equilibria that have no negative population, and are not outside the model's `domain`.",
			Details: "`.points` lists them, those with the fewest populations first; a continuum is listed once, and the report says which it is. " +
				"`.complete` is true only where it is proved that none is missing, and otherwise `.reason` says what was left unsettled, and reading `.points` warns.",
			Example: "equilibria(predation).points.state", Run: forEach(findEquilibria),
		},
		{
			Name: "equilibrium", Arguments: "m, near=…", Summary: "The equilibrium where every population is present, or the one nearest to a state.",
			Details: "It has `.state`, a number for each state, `.eigenvalues` (leading first), `.stable` (`unknown` when marginal), " +
				"`.kind` (`\"node\"`, `\"focus\"`, `\"saddle\"`, `\"centre\"`, `\"degenerate\"` or `\"undecided\"`), `.jacobian`, `.isolated`, " +
				"`.invasion` (the growth of each absent population while rare, and NaN for the others), and `.formulas`, its closed form where its equations are linear. " +
				"On a continuum, `near` gives the point that shares its free coordinates, unless another is under half as far.",
			Example: "equilibrium(predation, near=[2, 0])", Run: forEach(findEquilibrium),
		},
	}
}

func findEquilibria(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	return equilibriumSet{eval.Work(c, func(ctx context.Context) (*ecology.EquilibriumSet, error) { return ecology.Equilibria(ctx, m) })}
}

func findEquilibrium(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	find := func(ctx context.Context) (*ecology.Equilibrium, error) { return ecology.Coexistence(ctx, m) }
	if c.Has("near") {
		near := number.Floats(c.Numbers("near"))
		find = func(ctx context.Context) (*ecology.Equilibrium, error) { return ecology.Nearest(ctx, m, near) }
	}
	e := eval.Work(c, find)
	if e.Caveat != "" {
		c.Warn(c.Node, "%s", e.Caveat)
	}
	return equilibrium{e}
}

type (
	equilibrium    struct{ *ecology.Equilibrium }
	equilibriumSet struct{ *ecology.EquilibriumSet }
)

func (equilibrium) TypeName() string { return "equilibrium" }

func (equilibriumSet) TypeName() string { return "set of equilibria" }

// symbolic is a field that takes algebra, and so is worked out only when it is asked for by name.
func symbolic(name string, compute func(context.Context) ([]ecology.Formula, error)) value.Field {
	return value.Field{Name: name, Costly: true, Get: func(ctx context.Context) (value.Value, error) {
		fs, err := compute(ctx)
		return value.Formulas(fs), err
	}}
}

const roughEigenvalues = "these eigenvalues are very sensitive to rounding, and their digits are not certain"

func (e equilibrium) Fields() []value.Field {
	eigenvalues := value.Lazy("eigenvalues", func() value.Value { return value.ListOf(e.Eigenvalues, value.OfComplex) })
	if e.Rough {
		eigenvalues.Caveat = roughEigenvalues
	}
	fields := []value.Field{
		value.Lazy("state", func() value.Value { return value.Numbers(e.Exact) }),
		eigenvalues,
		value.Fixed("stable", value.OfVerdict(e.Stable)), value.Fixed("kind", value.Word(e.Kind)), value.Fixed("isolated", value.OfVerdict(e.Isolated)),
		value.Lazy("jacobian", func() value.Value { return value.Matrix(e.Jacobian()) }),
		value.Lazy("invasion", func() value.Value {
			rates := slices.Repeat([]ecology.Number{number.NaN}, len(e.State))
			for _, invasion := range e.Invasions {
				rates[invasion.State] = invasion.Rate
			}
			return value.Numbers(rates)
		}),
		symbolic("formulas", e.ClosedForm),
	}
	return value.WithStates(fields, []string{"invasion", "formulas"}, e.Model, func(i int) value.Value { return value.Number{Real: e.Exact[i]} })
}

func (e equilibrium) Phrase() report.Phrase {
	return report.Concat(report.Words("("), report.Join(slice.Map(e.Exact, func(x ecology.Number) report.Phrase { return report.Number(x, report.FullDigits) }), ", "), report.Words(")"))
}

func (e equilibrium) Draw(context.Context) (figure.Figure, error) {
	return figure.Spectrum(e.Equilibrium), nil
}

// verdict words the stability and the kind together: "stable focus", "unstable saddle".
func (e equilibrium) verdict() string {
	switch {
	case e.Dimension == 1 && e.Stable.Truth == ecology.Unknown:
		return "one of a line of equilibria"
	case e.Dimension > 1 && e.Stable.Truth == ecology.Unknown:
		return "one of a continuum of equilibria"
	case e.Stable.Truth == ecology.True:
		return "stable " + e.Kind
	case e.Stable.Truth == ecology.Unknown:
		return "unknown (" + e.Kind + ")"
	case e.Kind == "node" || e.Kind == "focus" || e.Kind == "saddle":
		return "unstable " + e.Kind
	}
	return "unstable (" + e.Kind + ")"
}

// continuum says which line or surface the equilibrium lies on, to the end of a sentence.
func (e equilibrium) continuum() report.Phrase {
	c, names := e.Continuum, slice.Map(e.Model.States(), report.Name)
	var relations []report.Phrase
	for i, f := range c.Formulas {
		if !slices.Contains(c.Free, i) {
			relations = append(relations, report.Concat(names[i], report.Words(" = "), report.Maths(f.String(), f.TeX())))
		}
	}
	free := report.Join(slice.Map(c.Free, func(i int) report.Phrase { return names[i] }), ", ")
	noun, extent := "the line ", report.Concat(report.Words("as "), free, report.Words(" varies"))
	if len(c.Free) > 1 {
		noun, extent = "the continuum ", report.Concat(report.Words("as "), free, report.Words(" vary"))
	}
	if len(relations) == 0 {
		noun = "a whole range of states, "
	}
	switch from, to := report.Digits(c.From, report.TableDigits), report.Digits(c.To, report.TableDigits); {
	case c.From > math.Inf(-1) && c.To < math.Inf(1):
		extent = report.Concat(report.Words("for "), free, report.Words(" from "), from, report.Words(" to "), to)
	case c.From > math.Inf(-1):
		extent = report.Concat(report.Words("for "), free, report.Words(" from "), from, report.Words(" up"))
	case c.To < math.Inf(1):
		extent = report.Concat(report.Words("for "), free, report.Words(" up to "), to)
	}
	return report.Concat(report.Words(noun), report.Join(append(relations, extent), ", "), report.Words("."))
}

func (e equilibrium) invasions() report.Phrase {
	return report.Join(slice.Map(e.Invasions, func(invasion ecology.Invasion) report.Phrase {
		return report.Concat(stateHeaders(e.Model)[invasion.State], report.Words(": "), report.Number(invasion.Rate, report.TableDigits))
	}), ", ")
}

func (e equilibrium) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	r.Paragraph(report.Words("Equilibrium of "+e.Model.Name()+": "), report.Strong(report.Words(e.verdict())), report.Words(", since "+e.Stable.Reason+"."))
	r.Table(stateHeaders(e.Model), [][]report.Phrase{slice.Map(e.Exact, func(x ecology.Number) report.Phrase { return report.Number(x, report.FullDigits) })})
	if e.Continuum != nil {
		r.Paragraph(report.Words("It lies on "), e.continuum())
	}
	r.Paragraph(report.Words(rootsTitle(e.Model)+": "), spectrum(e.Eigenvalues, 24, report.TableDigits))
	if e.Rough {
		r.Paragraph(report.Words("Note that " + roughEigenvalues + "."))
	}
	if len(e.Invasions) > 0 {
		r.Paragraph(report.Words("Growth when rare: "), e.invasions())
	}
	return value.ShowReport(&r)
}

func (s equilibriumSet) Items() value.List {
	return value.ListOf(s.Points, func(e *ecology.Equilibrium) value.Value { return equilibrium{e} })
}

func (s equilibriumSet) Caveat() string {
	if s.Complete.Truth != ecology.True {
		return "this list may lack some equilibria: " + s.Complete.Reason
	}
	if i := slices.IndexFunc(s.Points, func(e *ecology.Equilibrium) bool { return e.Inside == ecology.Unknown }); i >= 0 {
		return fmt.Sprintf("it is not settled whether equilibrium %d of this list lies in the domain", i+1)
	}
	return ""
}

func (s equilibriumSet) Fields() []value.Field {
	complete := value.Bool(s.Complete.Truth == ecology.True)
	complete.Why, complete.Unproved = func() string { return s.Complete.Reason }, s.Complete.Truth == ecology.Unknown
	points := value.Lazy("points", func() value.Value { return s.Items() })
	points.Caveat = s.Caveat()
	return []value.Field{points, value.Fixed("complete", complete), value.Fixed("reason", value.Text(s.Complete.Reason))}
}

func (s equilibriumSet) Draw(context.Context) (figure.Figure, error) {
	return figure.Equilibria(s.EquilibriumSet), nil
}

func (s equilibriumSet) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	s.tabulate(&r)
	return value.ShowReport(&r)
}

func (s equilibriumSet) tabulate(r *report.Report) {
	count := fmt.Sprintf("%d equilibria", len(s.Points))
	if len(s.Points) < 2 {
		count = []string{"no equilibrium", "one equilibrium"}[len(s.Points)]
	}
	if count += " with no negative population"; len(s.Model.Domain()) > 0 {
		count += " in its domain"
	}
	if s.Complete.Truth == ecology.True {
		r.Paragraph(report.Words(fmt.Sprintf("The model %s has %s; it is proved that none is missing.", s.Model.Name(), count)))
	} else {
		r.Paragraph(report.Words(fmt.Sprintf("The search of %s found %s. ", s.Model.Name(), count)),
			report.Strong(report.Words("There may be others:")), report.Words(" "+s.Complete.Reason+"."))
	}
	if points, _ := value.AllOf[equilibrium](s.Items()); len(points) > 0 {
		tabulateEquilibria(r, points)
	}
	if len(s.Outside) > 0 {
		r.Paragraph(report.Words("What lies outside the domain is left out."))
	}
}

// tabulateEquilibria tabulates some; of a long list it keeps those that are not unstable.
func tabulateEquilibria(r *report.Report, points []equilibrium) {
	const most = 32
	m := points[0].Model
	header := slices.Concat([]report.Phrase{report.Words("No.")}, stateHeaders(m), []report.Phrase{report.Words("Stability"), report.Words(rootsTitle(m))})
	invaded := len(m.States()) <= 4 && slices.ContainsFunc(points, func(e equilibrium) bool { return len(e.Invasions) > 0 })
	if invaded {
		header = append(header, report.Words("Can invade"))
	}
	var rows [][]report.Phrase
	var notes report.Report
	for i, e := range points {
		if len(rows) == most || len(points) > most && e.Stable.Truth == ecology.False && !e.Coexists() {
			continue
		}
		verdict := report.Words(e.verdict())
		if e.Stable.Truth == ecology.True {
			verdict = report.Strong(verdict)
		}
		row := slices.Concat([]report.Phrase{report.Words(fmt.Sprint(i + 1))}, report.Cells(e.State), []report.Phrase{verdict, spectrum(e.Eigenvalues, 3, 4)})
		if invaded {
			row = append(row, e.invaders())
		}
		if rows = append(rows, row); e.Continuum != nil {
			notes.Paragraph(report.Words(fmt.Sprintf("No. %d stands for ", i+1)), e.continuum())
		}
		if e.Rough {
			notes.Paragraph(report.Words(fmt.Sprintf("For No. %d, %s.", i+1, roughEigenvalues)))
		}
		if e.Inside == ecology.Unknown {
			notes.Paragraph(report.Words(fmt.Sprintf("It is not settled whether No. %d lies in the domain.", i+1)))
		}
	}
	r.Table(header, rows)
	if r.Blocks = append(r.Blocks, notes.Blocks...); len(rows) < len(points) {
		r.Paragraph(report.Words(fmt.Sprintf("%d of %d are shown; .points has them all.", len(rows), len(points))))
	}
}

func (e equilibrium) invaders() report.Phrase {
	var names []report.Phrase
	for _, invasion := range e.Invasions {
		if e.Model.Discrete() {
			invasion.Rate = invasion.Rate.Sub(number.One)
		}
		if invasion.Rate.IsPositive() {
			names = append(names, stateHeaders(e.Model)[invasion.State])
		}
	}
	return report.Join(names, ", ")
}

func (e equilibrium) ModelOf() *ecology.Model { return e.Model }

func (e equilibrium) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	points, ok := value.AllOf[equilibrium](items)
	if !ok || slices.ContainsFunc(points, func(other equilibrium) bool { return !slices.Equal(other.Model.States(), e.Model.States()) }) {
		return nil, nil
	}
	var r report.Report
	tabulateEquilibria(&r, points)
	return value.ShowReport(&r)
}
