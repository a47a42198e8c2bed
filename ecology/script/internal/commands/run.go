package commands

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

// A run is a simulation, with the values that set it apart if it is one of a family.
type run struct {
	*ecology.Run
	name        string
	isReplicate bool // one of several of its model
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
	if r.IsRandom() {
		fields = append(fields, r.chanceFields()...)
	}
	return append(value.WithStates(fields, []string{"events", "step"}, r.Model, r.series), r.partFields(fields)...)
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
	return fmt.Sprintf("the run reached %s = %s in %d steps of %s", r.Model.Time(), report.Digits(r.Stop, report.FullDigits).Text, r.Steps, methodName(r.Method, r.Step))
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
	if r.name != "" || of == 1 || r.isReplicate {
		return figure.Member{Run: r.Run, Name: r.name}
	}
	return figure.Member{Run: r.Run, Name: fmt.Sprintf("%s (%d)", r.Model.Name(), i+1)}
}

func overlaidByDefault(members []figure.Member) bool {
	single := len(members[0].Quantities) == 1 || members[0].Quantities == nil && len(members[0].Run.Model.States()) == 1
	return areReplicates(members) || len(members) > figure.MaxPanels || len(members) > 1 && single && !members[0].Run.Model.Discrete()
}

func drawSeries(members []figure.Member, overlay bool) (figure.Figure, error) {
	switch {
	case overlay && areReplicates(members):
		return figure.Replicates(members...)
	case overlay:
		return figure.Overlay(members...)
	}
	return figure.Series(members...)
}

func (r run) ModelOf() *ecology.Model { return r.Model }
