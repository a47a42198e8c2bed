package commands

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(dataSection, fitCommands) }

func fitCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "fit", Arguments: `family, data, time="Year", loss="squares"`, Summary: "Fits the family's ranges to a table, by least squares.",
			Details: "The ranges are the bounds of the free parameters and starts. Columns are matched to states and named parts by name or label, in any letter case (`x[1]` also to `x1` or `x_1`); " +
				"missing values and unobserved states are left out. Time counts from the first row, and if there is no `Year`, a column called `t`, `time` or `day` will do. " +
				"`loss=\"log\"` takes residuals of logarithms. The result has `.model`, `.values` and `.errors` in the family's order, and `.loss`.",
			Example: "counts = table(Year=[0, 1, 2, 3, 4], x=[0.1, 0.33, 0.8, 1.05, 0.97])  # made up\nfit(ricker(r=0..3), counts)", Run: fit,
		},
	}
}

type fitted struct {
	*ecology.FitResult
	timeLabel string
}

func fit(c *eval.Call) value.Value {
	f, data := familyOf(c), eval.Argument[*value.Table](c, "data")
	if loss := c.Text("loss"); loss != "squares" && loss != "log" {
		panic(syntax.Errorf(c.Place("loss"), `loss must be "squares" or "log"`))
	}
	time := timeColumn(c, data)
	observations := ecology.Observations{Times: numericColumn(c, data, time), Log: c.Text("loss") == "log"}
	observations.Values, observations.Parts = observedColumns(c, f.Model, data, time)
	result := eval.Work(c, func(ctx context.Context) (*ecology.FitResult, error) { return ecology.Fit(ctx, f, observations) })
	for _, warning := range result.Warnings {
		c.Warn(c.Node, "%s", warning)
	}
	return fitted{result, data.Columns[time].Name}
}

// findColumn gives the column with one of the names, or -1. The same letter case is preferred.
func findColumn(t *value.Table, names ...string) int {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, name := range names {
			if i := slices.IndexFunc(t.Columns, func(c value.Column) bool { return same(syntax.Canonical(c.Name), syntax.Canonical(name)) }); i >= 0 {
				return i
			}
		}
	}
	return -1
}

func timeColumn(c *eval.Call, data *value.Table) int {
	time := findColumn(data, c.Text("time"))
	if time < 0 && !c.Has("time") {
		time = findColumn(data, "t", "time", "day")
	}
	if time < 0 {
		panic(syntax.Errorf(c.Place("time"), "the table has no column called %s", c.Text("time")).Hinting("Name the column of times with time=\"…\". %s", value.FieldHint(data)))
	}
	return time
}

func numericColumn(c *eval.Call, data *value.Table, i int) []float64 {
	values, ok := data.Floats(data.Columns[i])
	if !ok {
		cells := data.Values(data.Columns[i])
		odd := slices.DeleteFunc(cells, func(v value.Value) bool { _, isNumber := v.(value.Number); return isNumber || value.IsUnknown(v) })[0]
		panic(syntax.Errorf(c.Place("data"), "the column %s holds %s, and a fit needs numbers", data.Columns[i].Name, value.Describe(odd)))
	}
	return values
}

// columnNames lists what the column of a state or a part may be called. An item's may lack the brackets.
func columnNames(name, label string) []string {
	list, indices, isItem := strings.Cut(strings.TrimSuffix(name, "]"), "[")
	if !isItem {
		return []string{name, label}
	}
	joined := strings.ReplaceAll(indices, ", ", "_")
	return []string{name, strings.ReplaceAll(name, " ", ""), label, list + "_" + joined, list + joined}
}

// observedColumns matches columns to states, and those that are left to named parts. A column named exactly as one of them is never given to another.
func observedColumns(c *eval.Call, m *ecology.Model, data *value.Table, time int) (states, parts [][]float64) {
	names, count := slices.Concat(m.States(), m.Parts()), len(m.States())
	values, taken, owner := make([][]float64, len(names)), map[int]int{}, map[string]int{}
	for i, name := range names {
		owner[syntax.Canonical(name)] = i
	}
	for i, name := range names {
		j := findColumn(data, columnNames(name, observableLabel(m, i, count))...)
		if j < 0 || j == time {
			continue
		}
		other, twice := taken[j]
		if own, isOwned := owner[syntax.Canonical(data.Columns[j].Name)]; isOwned && own != i && (own < count || i >= count) || twice && other < count && i >= count {
			continue
		}
		if twice {
			panic(syntax.Errorf(c.Place("data"), "the column %s could be either %s or %s", data.Columns[j].Name, names[other], name))
		}
		if _, isNumeric := data.Floats(data.Columns[j]); isNumeric || i < count {
			values[i], taken[j] = numericColumn(c, data, j), i
		}
	}
	if len(taken) == 0 {
		panic(syntax.Errorf(c.Place("data"), "no column is named after a state of %s", m.Name()).
			Hinting("Its states are %s; a named part or a label counts too. %s", model.Join(m.States()), strings.Replace(value.FieldHint(data), "Its fields", "The columns", 1)))
	}
	return values[:count:count], values[count:]
}

func observableLabel(m *ecology.Model, i, states int) string {
	if i < states {
		return m.Label(i)
	}
	return m.PartLabel(i - states)
}

func (fitted) TypeName() string { return "fit" }

func (f fitted) Fields() []value.Field {
	return []value.Field{
		value.Fixed("model", value.Model{Model: f.Model}), value.Fixed("values", value.Floats(f.Values)), value.Fixed("errors", value.Floats(f.Errors)), value.Fixed("loss", value.Float(f.Loss)),
		value.Fixed("names", value.Texts(slice.Map(f.Family.Axes, func(a ecology.Axis) string { return a.Name }))),
	}
}

func (f fitted) Table() *value.Table {
	return &value.Table{Rows: len(f.Values), Columns: []value.Column{
		{Name: "name", Cell: func(row int) value.Value { return value.Text(f.Family.Axes[row].Name) }}, value.FloatColumn("estimate", f.Values), value.FloatColumn("error", f.Errors),
	}}
}

func (f fitted) Draw(ctx context.Context) (figure.Figure, error) { return f.DrawStates(ctx, nil) }

func (f fitted) DrawnModel() *ecology.Model { return f.Model }

func (f fitted) DrawStates(_ context.Context, states []int) (figure.Figure, error) {
	return figure.FitOfStates(f.FitResult, f.timeLabel, states...)
}

func (f fitted) Show(ctx context.Context) ([]value.Display, error) {
	var r report.Report
	var rows [][]report.Phrase
	for k, axis := range f.Family.Axes {
		name := report.Name(axis.Name)
		if f.Model.StateIndex(axis.Name) >= 0 {
			name = report.Concat(name, report.Words("(0)"))
		}
		rows = append(rows, []report.Phrase{name, report.Digits(f.Values[k], report.TableDigits), report.Digits(f.Errors[k], 2), value.Phrase(value.AxisValue(axis))})
	}
	r.Table([]report.Phrase{{}, report.Words("Estimate"), report.Words("Standard error"), report.Words("Range")}, rows)
	var observed []string
	for i, values := range f.Observations.Values {
		if values != nil {
			observed = append(observed, f.Model.Label(i))
		}
	}
	for k, values := range f.Observations.Parts {
		if values != nil {
			observed = append(observed, f.Model.PartLabel(k))
		}
	}
	scale := map[bool]string{true: " of logarithms"}[f.Observations.Log]
	r.Paragraph(report.Words("The sum of squares"+scale+" is "), report.Digits(f.Loss, report.TableDigits), report.Words(fmt.Sprintf(", over %d observations of %s.", f.Count, strings.Join(observed, ", "))))
	return value.ShowFigure(ctx, f, &r)
}
