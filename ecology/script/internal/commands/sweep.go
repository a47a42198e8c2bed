package commands

import (
	"context"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(simulationSection, sweepCommands) }

func sweepCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "sweep", Arguments: `family, to=100, points=100, after=…, rtol=1e-8, atol=1e-12, from=0, method="auto"`,
			Summary: "Runs every member of a family on all cores, and tabulates how each ends.",
			Details: "The table has the varied names (a varied start as `N_start`) and each state's final value. " +
				"With `after` it also has `N_min`, `N_max` and `N_mean` from that time on. " +
				"A member that fails has NaN; `.completed` and `.reason` say which and why.",
			Example: "sweep(predation(K=1..5), to=400, after=300, points=9)", Run: sweep,
		},
	}
}

func sweep(c *eval.Call) value.Value {
	f := familyOf(c)
	options := ecology.SweepOptions{SimulateOptions: simulateOptions(c), Points: c.Count("points", 1, ecology.MaxMembers, "family size")}
	if c.Has("after") {
		options.After = new(c.Float("after"))
	}
	result := eval.Work(c, func(ctx context.Context) (*ecology.SweepResult, error) { return ecology.Sweep(ctx, f, options) })
	warnOfMembers(c, result.Grid, result.Failures, "failed, and have NaN")
	warnOfMembers(c, result.Grid, result.Warnings, "gave a warning")
	return sweepTable(result)
}

func sweepTable(s *ecology.SweepResult) *value.Table {
	grid := s.Grid
	t := &value.Table{Rows: grid.Len(), Model: grid.Model, Figure: func() (figure.Figure, error) { return figure.Sweep(s) }}
	for k := range grid.Axes {
		t.Columns = append(t.Columns, value.Column{Name: axisColumn(grid, k), Cell: func(row int) value.Value { return value.Number{Real: grid.Values(row)[k]} }})
	}
	for i, name := range grid.Model.States() {
		t.Columns = append(t.Columns, value.FloatColumn(name, s.Final[i]))
	}
	for i, name := range grid.Model.States() {
		if s.Mean != nil {
			t.Columns = append(t.Columns, value.FloatColumn(suffixed(name, "_min"), s.Min[i]), value.FloatColumn(suffixed(name, "_max"), s.Max[i]), value.FloatColumn(suffixed(name, "_mean"), s.Mean[i]))
		}
	}
	outcome := []value.Column{
		{Name: "completed", Cell: func(row int) value.Value { return value.Bool(s.Failures[row] == "") }},
		{Name: "reason", Cell: func(row int) value.Value { return value.Text(s.Failures[row]) }},
	}
	if len(s.Failures) > 0 {
		t.Columns = append(t.Columns, outcome...)
	} else {
		t.Extras = outcome
	}
	return t
}
