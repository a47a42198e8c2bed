package commands

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

func init() { register(simulationSection, simulateCommands) }

func simulateCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "simulate", Arguments: `m, to=100, from=0, every=…, rtol=1e-8, atol=1e-12, method="auto", points=5`,
			Summary: "Runs a model, and shows its time series.",
			Details: "A run has `.t`, a list for each state and each named part, `.final`, `.completed`, `.stop` (the time reached), `.reason`, `.steps` and `.method`. " +
				"`every` spaces those lists, and does not affect accuracy; `min` and `max` of a state's list are those of the solution, wherever they fall. `method` may also be `\"dop853\"` (explicit) or `\"radau5\"` (stiff). " +
				"A run that cannot go on warns and keeps what it has. A family gives a list of runs, with `points` values of each range.",
			Example: "simulate(predation(K=[2, 4]), to=200)", Run: forEach(simulate),
		},
		{
			Name: "at", Arguments: "run, t", Summary: "The state of a run at any time, or the value of a formula at a state.",
			Details: "With a list of times it gives a list of states. With a formula, the second argument is an equilibrium or a state.",
			Example: "at(simulate(predation), 12.5)", Run: at,
		},
		{Name: "after", Arguments: "run, t", Summary: "The rest of a run, from a time on.", Example: "after(simulate(predation(K=4), to=300), 200)", Run: after},
	}
}

// maxRuns limits the runs that simulate keeps.
const maxRuns = 10_000

func simulateOptions(c *eval.Call) ecology.SimulateOptions {
	options := ecology.SimulateOptions{From: c.Float("from"), To: c.Float("to"), RelTol: c.Positive("rtol"), AbsTol: c.Positive("atol"), Method: c.Text("method")}
	if options.To <= options.From {
		panic(syntax.Errorf(c.Place("to"), "a run must end after it starts, but from is %g and to is %g", options.From, options.To))
	}
	if c.Has("every") {
		options.Every = c.Positive("every")
	}
	return options
}

func simulate(c *eval.Call) value.Value {
	options := simulateOptions(c)
	f, isFamily := c.Value("m").(value.Family)
	if checkPoints(c, f.Family); !isFamily {
		m := eval.Argument[value.Model](c, "m").Model
		return warnedOf(c, run{Run: eval.Work(c, func(ctx context.Context) (*ecology.Run, error) { return ecology.Simulate(ctx, m, options) })})
	}
	grid, err := f.Grid(c.Count("points", 1, maxRuns, "runs kept"))
	c.Check(c.Place("m"), err)
	if grid.Len() > maxRuns {
		panic(syntax.Errorf(c.Place("m"), "this family has %d members, and the limit on runs kept is %d", grid.Len(), maxRuns).
			Hinting("sweep takes far more, and keeps only how each ends."))
	}
	runs := eval.Work(c, func(ctx context.Context) ([]*ecology.Run, error) { return ecology.SimulateAll(ctx, grid, options) })
	out := make(value.List, len(runs))
	for i, r := range runs {
		out[i] = warnedOf(c, run{r, memberName(grid, i)})
	}
	return out
}

// warnedOf passes on a run's warnings.
func warnedOf(c *eval.Call, r run) run {
	prefix := ""
	if r.name != "" {
		prefix = "with " + r.name + ", "
	}
	for _, warning := range r.Warnings {
		c.Warn(c.Node, "%s%s", prefix, warning)
	}
	if !r.Completed() {
		c.Warn(c.Node, "%sthe run stopped early: %s", prefix, r.Reason)
	}
	return r
}

func eachRun(c *eval.Call, f func(r run) value.Value) value.Value {
	return c.Each(c.Value("run"), func(v value.Value) value.Value {
		r, ok := v.(run)
		if !ok {
			panic(c.WrongKind("run", "a run"))
		}
		return f(r)
	})
}

func at(c *eval.Call) value.Value {
	if holdsFormula(c.Value("run")) {
		return formulaAt(c)
	}
	return eachRun(c, func(r run) value.Value {
		return c.Each(c.Value("t"), func(t value.Value) value.Value {
			state, err := r.At(c.Number(t, c.Place("t")).Float64())
			c.Check(c.Place("t"), err)
			return value.Floats(state)
		})
	})
}

func after(c *eval.Call) value.Value {
	return eachRun(c, func(r run) value.Value {
		rest, err := r.After(c.Float("t"))
		c.Check(c.Place("t"), err)
		return run{rest, r.name}
	})
}

// A run is a simulation, with the values that set it apart if it is one of a family.
type run struct {
	*ecology.Run
	name string
}

func (run) TypeName() string { return "run" }

func (r run) Fields() []value.Field {
	completed := value.Bool(r.Completed())
	completed.Why = r.outcome
	fields := []value.Field{
		value.Lazy("t", func() value.Value { return value.Floats(r.T()) }),
		{Name: "final", Get: func(context.Context) (value.Value, error) {
			state, err := r.Final()
			return value.Floats(state), err
		}},
		value.Fixed("completed", completed), value.Fixed("stop", value.Float(r.Stop)), value.Fixed("reason", value.Text(r.Reason)),
		value.Fixed("steps", value.Whole(r.Steps)), value.Fixed("method", value.Text(r.Method)),
	}
	return append(value.WithStates(fields, nil, r.Model, r.series), r.partFields(fields)...)
}

// partFields leaves out a part that has the name of a field. None is written in JSON.
func (r run) partFields(taken []value.Field) (fields []value.Field) {
	for _, group := range r.Model.PartGroups() {
		f := value.GroupField(group, r.partSeries)
		if f.Costly = true; !slices.ContainsFunc(taken, func(other value.Field) bool { return other.Name == f.Name }) {
			fields = append(fields, f)
		}
	}
	return fields
}

func (r run) partSeries(k int) value.Value {
	return value.Sampled(r.PartSeries(k), sync.OnceValue(func() ecology.Extent { return r.PartExtent(k) }))
}

func (r run) series(i int) value.Value {
	return value.Sampled(r.Series(i), sync.OnceValue(func() ecology.Extent { return r.Extent(i) }))
}

func (r run) outcome() string {
	if !r.Completed() {
		return "the run stopped early: " + r.Reason
	}
	return fmt.Sprintf("the run reached %s = %s in %d steps of %s", r.Model.Time(), report.Digits(r.Stop, report.FullDigits).Text, r.Steps, r.Method)
}

func (r run) Table() *value.Table {
	times := r.T()
	t := &value.Table{Rows: len(times), Columns: []value.Column{value.FloatColumn(r.Model.Time(), times)}}
	for i, name := range r.Model.States() {
		t.Columns = append(t.Columns, value.FloatColumn(name, r.Series(i)))
	}
	return t
}

func (r run) Show(ctx context.Context) ([]value.Display, error) {
	return r.ShowGroup(ctx, value.List{r})
}

func (run) ShowGroup(_ context.Context, items value.List) ([]value.Display, error) {
	runs, ok := value.AllOf[run](items)
	if !ok {
		return nil, nil
	}
	var summary report.Report
	for _, r := range runs[:min(len(runs), figure.MaxPanels)] {
		title := "Run of " + r.Model.Name()
		if r.name != "" {
			title += " with " + r.name
		}
		summary.Paragraph(report.Words(title + ": " + r.outcome() + "."))
		header := append([]report.Phrase{report.Words(r.Model.Time())}, stateHeaders(r.Model)...)
		var rows [][]report.Phrase
		for _, t := range r.sampleTimes() {
			state, _ := r.At(t)
			rows = append(rows, report.Cells(append([]float64{t}, state...)))
		}
		summary.Table(header, rows)
	}
	members := make([]figure.Member, len(runs))
	for i, r := range runs {
		members[i] = r.member(i, len(runs))
	}
	f, err := drawSeries(members, overlaidByDefault(members))
	if err != nil {
		return nil, err
	}
	return []value.Display{value.FigureDisplay(f, summary.Text)}, nil
}

// sampleTimes are a few times that give an idea of the run in plain text.
func (r run) sampleTimes() []float64 {
	const parts = 5
	times := make([]float64, parts+1)
	for k := range times {
		times[k] = min(r.From+(r.Stop-r.From)*float64(k)/parts, r.Stop)
		if r.Model.Discrete() {
			times[k] = float64(int64(times[k]))
		}
	}
	return slices.Compact(times)
}

func (r run) member(i, of int) figure.Member {
	if r.name != "" || of == 1 {
		return figure.Member{Run: r.Run, Name: r.name}
	}
	return figure.Member{Run: r.Run, Name: fmt.Sprintf("%s (%d)", r.Model.Name(), i+1)}
}

func overlaidByDefault(members []figure.Member) bool {
	single := len(members[0].Quantities) == 1 || members[0].Quantities == nil && len(members[0].Run.Model.States()) == 1
	return len(members) > figure.MaxPanels || len(members) > 1 && single && !members[0].Run.Model.Discrete()
}

func drawSeries(members []figure.Member, overlay bool) (figure.Figure, error) {
	if overlay {
		return figure.Overlay(members...)
	}
	return figure.Series(members...)
}

func (r run) ModelOf() *ecology.Model { return r.Model }
