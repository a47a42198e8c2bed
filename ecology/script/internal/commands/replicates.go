package commands

import (
	"context"
	"fmt"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func asksForChance(c *eval.Call, m *ecology.Model) bool {
	return m.HasChance() || c.Has("replicates") || c.Has("step")
}

// chanceOptions takes one number from the notebook's stream, however many replicates there are.
func chanceOptions(c *eval.Call, common ecology.SimulateOptions) ecology.ChanceOptions {
	options := ecology.ChanceOptions{SimulateOptions: common}
	if c.Has("step") {
		options.Step = c.Positive("step")
	}
	options.Seed = c.Random().Uint64()
	return options
}

func replicateCount(c *eval.Call, members int) int {
	if !c.Has("replicates") {
		return 1
	}
	n := c.Whole("replicates", 1, ecology.MaxFinals)
	if n*members > maxRuns {
		panic(syntax.Errorf(c.Place("replicates"), "this asks for %d runs, and the limit on runs kept is %d", n*members, maxRuns).
			Hinting("ensemble takes far more, and keeps only their summaries."))
	}
	return n
}

func replicate(c *eval.Call, m *ecology.Model) value.Value {
	n, options := replicateCount(c, 1), chanceOptions(c, simulateOptions(c))
	runs := replicatesOf(c, eval.Work(c, func(ctx context.Context) ([]*ecology.Run, error) { return ecology.Replicates(ctx, m, n, options) }), "")
	if !c.Has("replicates") {
		return runs[0]
	}
	return runs
}

func replicateAll(c *eval.Call, grid *ecology.Grid) value.Value {
	n, options := replicateCount(c, grid.Len()), chanceOptions(c, simulateOptions(c))
	all := eval.Work(c, func(ctx context.Context) ([][]*ecology.Run, error) {
		return ecology.ReplicateAll(ctx, grid, n, options)
	})
	var runs value.List
	for i, member := range all {
		runs = append(runs, replicatesOf(c, member, memberName(grid, i))...)
	}
	return runs
}

// replicatesOf warns once for all the runs that went amiss.
func replicatesOf(c *eval.Call, runs []*ecology.Run, name string) value.List {
	if len(runs) == 1 {
		return value.List{warnedOf(c, run{Run: runs[0], name: name})}
	}
	amiss := slices.DeleteFunc(slice.Indices(len(runs)), func(k int) bool { return runs[k].Completed() && len(runs[k].Warnings) == 0 })
	if k := slices.IndexFunc(runs, func(r *ecology.Run) bool { return !r.Completed() }); len(amiss) > 0 {
		k = max(k, amiss[0])
		which := fmt.Sprintf("replicate %d (one of %d that warn or stop early)", k+1, len(amiss))
		if name != "" {
			which = name + ", " + which
		}
		warnedOf(c, run{Run: runs[k], name: which})
	}
	return slice.Map(runs, func(r *ecology.Run) value.Value { return run{r, name, true} })
}

func (r run) chanceFields() []value.Field {
	events := value.Lazy("events", func() value.Value { return r.tableAt(r.Jumps()) })
	events.Costly = true
	fields := []value.Field{events, value.Optional("step", r.Step > 0, func() value.Value { return value.Float(r.Step) })}
	return slices.DeleteFunc(fields, func(f value.Field) bool { return slices.Contains(r.Model.Parts(), f.Name) })
}

func (r run) tableAt(times []float64) *value.Table {
	t := &value.Table{Rows: len(times), Columns: []value.Column{value.FloatColumn(r.Model.Time(), times)}}
	for i, name := range r.Model.States() {
		t.Columns = append(t.Columns, value.Column{Name: name, Cell: func(row int) value.Value {
			state, _ := r.At(times[row]) // the times lie within the run
			return value.Float(state[i])
		}})
	}
	return t
}

func methodName(method string, step float64) string {
	if method == "gillespie" {
		return "Gillespie's method"
	} else if step == 0 {
		return method
	}
	return method + " with step " + report.Digits(step, 6).Text
}

// areReplicates reports whether the runs are random, and some of them have nothing to tell them apart.
func areReplicates(members []figure.Member) bool {
	return len(members) > 1 && members[0].Name == members[1].Name && !slices.ContainsFunc(members, func(m figure.Member) bool { return !m.Run.IsRandom() })
}

// runs draws the runs, for the formulas that follow them. A model among those stands for the solution of its mean rates.
func (r *subjectReader) runs(runs []run) figure.Figure {
	first := runs[0]
	formulas := r.formulas(first.Model)
	mean := r.meanRun(first.IsRandom(), first.Origin(), slices.Max(slice.Map(runs, func(r run) float64 { return r.Stop })))
	formulas = append(formulas, r.formulas(first.Model)...)
	f := drawRuns(r.Call, plotMembers(r.Call, runs, formulas))
	if mean == nil {
		return f
	}
	rest, err := mean.After(first.From)
	r.Check(r.Node, err)
	f, err = f.WithMeanRates(plotMembers(r.Call, []run{{Run: rest}}, formulas)[0])
	r.Check(r.Node, err)
	return f
}

// meanRun takes the next argument if it is a model that follows something random.
func (r *subjectReader) meanRun(isRandom bool, from, to float64) *ecology.Run {
	m, isModel := r.peek().(value.Model)
	if !isModel || !isRandom {
		return nil
	}
	r.skip()
	overlaid(r.Call) // it may be said
	solution := eval.Work(r.Call, func(ctx context.Context) (*ecology.Run, error) {
		return ecology.Simulate(ctx, m.Model, ecology.SimulateOptions{From: from, To: to})
	})
	return warnedOf(r.Call, run{Run: solution, name: "the mean rates"}).Run
}
