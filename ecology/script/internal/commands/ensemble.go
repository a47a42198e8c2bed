package commands

import (
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(simulationSection, ensembleCommands) }

func ensembleCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "ensemble", Arguments: "m, replicates=1000, to=100, every=…, from=0, step=…, rtol=1e-8, atol=1e-12",
		Summary: "Runs a model with chance many times, on all cores, and draws the median with bands.",
		Details: "It keeps no trajectories. For each state at the end it has `.mean`, with its standard error in `.errors`; `.sd`; `.median`; and `.extinct`, " +
			"the share of runs that ended at 0, with a 95% interval in `.extinct_intervals`. `.finals` is a table with a row for each replicate. " +
			"Over the times `.t` it has each state's mean, under its name, and the tables `.means`, `.sds`, `.medians`, `.lower` (2.5%), `.upper` (97.5%) and `.extinctions`. " +
			"If a replicate stops early, `.completed` is false and the summaries are unknown from then on. `plot(e, m)` adds the solution of the mean rates.",
		Example: "model colony\n  event 1.2*N: N = N + 1\n  event N: N = N - 1\n  N(0) = 5\nend\nensemble(colony, replicates=500, to=10)", Run: runEnsembles,
	}}
}

// runEnsembles names each member of a family by its values.
func runEnsembles(c *eval.Call) value.Value {
	family, isFamily := c.Value("m").(value.Family)
	if !isFamily {
		return forEach(func(c *eval.Call) value.Value { return runEnsemble(c, "") })(c)
	}
	members := listedMembers(c.Execution, family.Family, c.Place("m"))
	grid, err := family.Grid(1)
	c.Check(c.Node, err)
	return c.Collect(c.Node, len(members), func(i int) value.Value { return runEnsemble(c.With("m", members[i]), memberName(grid, i)) })
}

func runEnsemble(c *eval.Call, name string) value.Value {
	m, n := eval.Argument[value.Model](c, "m").Model, c.Whole("replicates", 2, math.MaxInt32)
	options := chanceOptions(c, spanOptions(c))
	e := eval.Work(c, func(ctx context.Context) (*ecology.Ensemble, error) { return ecology.RunEnsemble(ctx, m, n, options) })
	for _, warning := range e.Warnings {
		if name != "" {
			warning = "with " + name + ", " + warning
		}
		c.Warn(c.Node, "%s", warning)
	}
	return ensemble{e, name}
}

type ensemble struct {
	*ecology.Ensemble
	name string // the values that set it apart, if it is one of a family
}

func (ensemble) TypeName() string { return "ensemble" }

func (e ensemble) ModelOf() *ecology.Model { return e.Model }

// A timeCourse gives a statistic of one state at each time.
type timeCourse func(state int) []float64

func (s timeCourse) atEnd(i int) float64 {
	series := s(i)
	return series[len(series)-1]
}

func (e ensemble) quantile(p float64) timeCourse {
	return func(i int) []float64 { return e.Quantile(i, p) }
}

func (e ensemble) standardError(i int) float64 {
	return timeCourse(e.SD).atEnd(i) / math.Sqrt(float64(e.Replicates))
}

func (e ensemble) Fields() []value.Field {
	states := slice.Indices(len(e.Model.States()))
	each := func(name string, get func(i int) float64) value.Field {
		return value.Lazy(name, func() value.Value { return value.Floats(slice.Map(states, get)) })
	}
	fields := []value.Field{
		value.Fixed("t", value.Floats(e.T)), each("mean", timeCourse(e.Mean).atEnd), each("sd", timeCourse(e.SD).atEnd),
		each("extinct", timeCourse(e.Extinct).atEnd), value.Lazy("finals", func() value.Value { return e.Table() }),
		each("errors", e.standardError), each("median", e.quantile(0.5).atEnd),
		value.Lazy("extinct_intervals", func() value.Value {
			return value.List(slice.Map(states, func(i int) value.Value {
				low, high := e.ExtinctInterval(i)
				return value.Floats([]float64{low, high})
			}))
		}),
		e.overTime("means", e.Mean), e.overTime("sds", e.SD), e.overTime("medians", e.quantile(0.5)),
		e.overTime("lower", e.quantile(0.025)), e.overTime("upper", e.quantile(0.975)), e.overTime("extinctions", e.Extinct),
		value.Fixed("replicates", value.Whole(e.Replicates)), value.Fixed("completed", value.Bool(e.Stopped == 0)),
		value.Fixed("method", value.Text(e.Method)), value.Optional("step", e.Step > 0, func() value.Value { return value.Float(e.Step) }),
	}
	names := slice.Map(fields, func(f value.Field) string { return f.Name })
	return value.WithStates(fields, names, e.Model, func(i int) value.Value { return value.Floats(e.Mean(i)) })
}

func (e ensemble) overTime(name string, s timeCourse) value.Field {
	return value.Field{Name: name, Costly: true, Get: func(context.Context) (value.Value, error) {
		t := &value.Table{Rows: len(e.T), Columns: []value.Column{value.FloatColumn(e.Model.Time(), e.T)}}
		for i, state := range e.Model.States() {
			t.Columns = append(t.Columns, value.FloatColumn(state, s(i)))
		}
		return t, nil
	}}
}

// Table has the states at the end of each replicate.
func (e ensemble) Table() *value.Table {
	t := &value.Table{Rows: e.Replicates, Observed: true}
	for i, state := range e.Model.States() {
		t.Columns = append(t.Columns, value.FloatColumn(state, e.Finals[i]))
	}
	return t
}

func (e ensemble) DrawnModel() *ecology.Model { return e.Model }

func (e ensemble) Draw(ctx context.Context) (figure.Figure, error) { return e.DrawStates(ctx, nil) }

func (e ensemble) DrawStates(_ context.Context, states []int) (figure.Figure, error) {
	return e.figure(states), nil
}

func (e ensemble) figure(states []int) figure.Figure {
	return figure.Ensemble(e.Ensemble, states...).With(figure.Options{Title: e.name})
}

func (e ensemble) Show(ctx context.Context) ([]value.Display, error) {
	const mostRows = 20
	var r report.Report
	m, subject := e.Model, e.Model.Name()
	if e.name != "" {
		subject += " with " + e.name
	}
	r.Paragraph(report.Words(fmt.Sprintf("%d replicates of %s, by %s. At %s = %s:",
		e.Replicates, subject, methodName(e.Method, e.Step), m.Time(), report.Digits(e.T[len(e.T)-1], report.FullDigits).Text)))
	var rows [][]report.Phrase
	var remarks []report.Phrase
	names := stateHeaders(m)
	for i, name := range names[:min(len(names), mostRows)] {
		rows, remarks = append(rows, append([]report.Phrase{name}, e.row(i)...)), append(remarks, e.remarks(i, name)...)
	}
	r.Table(slice.Map([]string{"State", "Mean ± s.e.", "S.d.", "Median", "Middle 95%", "Ended at 0 (95% interval)"}, report.Words), rows)
	if len(names) > mostRows {
		r.Paragraph(report.Words(fmt.Sprintf("The other %d states are in the fields.", len(names)-mostRows)))
	}
	points := func(p float64) string { return report.Digits(100*math.Sqrt(p*(1-p)/float64(e.Replicates)), 2).Text }
	r.Paragraph(append([]report.Phrase{report.Words(fmt.Sprintf(
		"As percentiles, the median has a standard error of %s points, and the edges of the 95%% band one of %s.", points(0.5), points(0.025)))}, remarks[:min(len(remarks), 4)]...)...)
	return value.ShowFigure(ctx, e, &r)
}

func (e ensemble) row(i int) []report.Phrase {
	low, high := e.ExtinctInterval(i)
	between := func(a, b float64) report.Phrase {
		return report.Concat(report.Digits(a, 3), report.Words(" to "), report.Digits(b, 3))
	}
	if unknown := report.Words("unknown"); e.Stopped > 0 {
		return []report.Phrase{unknown, unknown, unknown, unknown, between(low, high)}
	}
	return []report.Phrase{
		withError(timeCourse(e.Mean).atEnd(i), e.standardError(i)), report.Digits(timeCourse(e.SD).atEnd(i), 3), report.Digits(e.quantile(0.5).atEnd(i), 4),
		between(e.quantile(0.025).atEnd(i), e.quantile(0.975).atEnd(i)),
		report.Concat(report.Digits(timeCourse(e.Extinct).atEnd(i), 3), report.Words(" ("), between(low, high), report.Words(")")),
	}
}

// withError shows a number down to the second digit of its standard error.
func withError(x, standardError float64) report.Phrase {
	digits := 6.0
	if standardError > 0 && x != 0 {
		digits = min(12, max(1, 2+math.Floor(math.Log10(math.Abs(x)))-math.Floor(math.Log10(standardError))))
	}
	return report.Concat(report.Digits(x, int(digits)), report.Words(" ± "), report.Digits(standardError, 2))
}

// remarks says where a row of the table could mislead.
func (e ensemble) remarks(i int, name report.Phrase) (remarks []report.Phrase) {
	const vanishing = 1e-6 // of the greatest median
	if e.IsHeavyTailed(i) {
		remarks = append(remarks, report.Concat(report.Words(" A few replicates carry the mean of "), name, report.Words(", so its error may be far larger than it seems.")))
	}
	floor := vanishing * slices.Max(e.Quantile(i, 0.5))
	dying := len(slices.DeleteFunc(slices.Clone(e.Finals[i]), func(x float64) bool { return !(x > 0 && x < floor) }))
	if dying > 0 && !e.Model.Signed(i) {
		remarks = append(remarks, report.Concat(report.Words(fmt.Sprintf(" In %d replicates ", dying)), name,
			report.Words(" ended below "), report.Digits(floor, 2), report.Words(" but not at 0, which does not count as extinct.")))
	}
	return remarks
}

// ensemble draws the states that follow it. A model among those stands for the solution of its mean rates.
func (r *subjectReader) ensemble(e ensemble) figure.Figure {
	states := r.states(e)
	mean := r.meanRun(true, e.T[0], e.T[len(e.T)-1])
	states = append(states, r.states(e)...)
	f := e.figure(states)
	if mean == nil {
		return f
	}
	member := figure.Member{Run: mean}
	for _, i := range states {
		formula, err := mean.Model.Formula(e.Model.States()[i])
		r.Check(r.Node, err)
		member.Quantities = append(member.Quantities, formula)
	}
	f, err := f.WithMeanRates(member)
	r.Check(r.Node, err)
	return f
}
