package commands

import (
	"context"
	"fmt"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

func init() { register(dynamicsSection, cycleCommands) }

func cycleCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "cycle", Arguments: "m", Summary: "The periodic orbit that the start leads to, or an error that says what happens instead.",
			Details: "It has `.period`, `.multipliers` (largest first), `.stable`, `.min` and `.max` (states), and `.run`, which goes once round. " +
				"With seasons or regular pulses the period is a multiple of theirs, `.forcing`, and no multiplier need be 1; see [cycles](cycles.md#one-cycle-and-exponents).",
			Example: "cycle(predation(K=4))", Run: forEach(findCycle),
		},
	}
}

func findCycle(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	return cycle{eval.Work(c, func(ctx context.Context) (*ecology.PeriodicOrbit, error) { return ecology.Cycle(ctx, m) })}
}

type cycle struct{ *ecology.PeriodicOrbit }

func (cycle) TypeName() string { return "cycle" }

func (y cycle) Fields() []value.Field {
	return []value.Field{
		value.Fixed("period", value.Float(y.Period)), value.Fixed("multipliers", value.ListOf(y.Multipliers, value.OfComplex)), value.Fixed("stable", value.OfVerdict(y.Stable)),
		value.Fixed("min", value.Floats(y.Min)), value.Fixed("max", value.Floats(y.Max)), value.Fixed("forcing", value.Float(y.Forcing)),
		{Name: "run", Costly: true, Get: value.Fixed("run", run{Run: y.Run}).Get},
	}
}

// Draw gives one period against time and, if there are states enough, the loop in the first two.
func (y cycle) Draw(context.Context) (figure.Figure, error) {
	m := y.Run.Model
	series, err := figure.Series(figure.Member{Run: y.Run})
	if err != nil || len(m.States()) < 2 {
		return series, err
	}
	loop, err := figure.Phase([]figure.Member{{Run: y.Run, Quantities: []ecology.Formula{m.StateFormula(0), m.StateFormula(1)}}}, nil)
	if err != nil {
		return loop, err
	}
	return figure.Grid(series, loop)
}

// turns relates the period to that of the forcing.
func (y cycle) turns() string {
	switch {
	case y.Forcing == 0:
		return ""
	case y.Period < 1.5*y.Forcing:
		return ", that of the forcing"
	}
	return fmt.Sprintf(", %.0f times that of the forcing", y.Period/y.Forcing)
}

func (y cycle) Show(ctx context.Context) ([]value.Display, error) {
	var r report.Report
	r.Paragraph(report.Words("A cycle of period "), report.Digits(y.Period, 8), report.Words(y.turns()+", with multipliers "), spectrum(y.Multipliers, 12, report.TableDigits), report.Words(". "),
		verdictLine(y.Stable, "Stable", "Unstable", "Undecided"))
	r.Table(append([]report.Phrase{{}}, stateHeaders(y.Run.Model)...), [][]report.Phrase{
		append([]report.Phrase{report.Words("Least")}, report.Cells(y.Min)...), append([]report.Phrase{report.Words("Greatest")}, report.Cells(y.Max)...),
	})
	return value.ShowFigure(ctx, y, &r)
}
