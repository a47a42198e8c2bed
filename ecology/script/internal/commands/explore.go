package commands

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(figureSection, exploreCommands) }

func exploreCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "explore", Arguments: "family, to=100, points=…, data=…", Options: figureOptions, Summary: "The time series and the stability verdict, under a slider for each varied name.",
			Details: "There can be one slider, with 41 points by default, or two, with 11 each. All frames are computed ahead, so the sliders work " +
				"in a static page and without a kernel; if the frames would pass 850 kB, every other point is left out. " +
				"`data` is a table, whose columns that are named after states are drawn beneath the runs, against its column of times or else its first; times such as years count from the earliest. " +
				"The result has the varied names and `.stable`, which says whether each member has a stable equilibrium.",
			Example: "explore(predation(K=0.5..4.5), to=200)", Run: explore,
		},
	}
}

type exploration struct {
	*ecology.Exploration
	data  []figure.Layer
	shape shape
}

func explore(c *eval.Call) value.Value {
	f, options, points := familyOf(c), ecology.SimulateOptions{To: c.Positive("to"), RelTol: 1e-6}, 0
	if c.Has("points") {
		points = c.Count("points", 2, ecology.MaxFrames, "frames")
	}
	e := exploration{shape: shapeOf(c, "y")}
	if c.Has("data") {
		e.data = []figure.Layer{{Figure: e.dataBeneath(c, f.Model, &options)}}
	}
	e.Exploration = eval.Work(c, func(ctx context.Context) (*ecology.Exploration, error) {
		return ecology.Explore(ctx, f, points, options)
	})
	first, err := figure.FramesOver(e.Runs[:1], e.data...)
	c.Check(c.Node, err)
	e.shape.checked(c, first[0])
	return e
}

// dataBeneath draws the columns that are named after states. Unless the call says otherwise, the runs last as long as the data.
// Times that begin long after 0, such as years, are counted from the first, as fit counts them.
func (e *exploration) dataBeneath(c *eval.Call, m *ecology.Model, options *ecology.SimulateOptions) figure.Figure {
	data := eval.Argument[*value.Table](c, "data")
	if data.Rows == 0 {
		panic(syntax.Errorf(c.Place("data"), "this table has no rows"))
	}
	time := max(0, findColumn(data, m.Time(), "t", "time", "year", "day"))
	var columns []figure.Column
	for _, column := range data.Columns {
		isState := func(i int) bool {
			return findColumn(&value.Table{Columns: []value.Column{column}}, m.States()[i], m.Label(i)) == 0
		}
		if values, numeric := data.Floats(column); numeric && column.Name != data.Columns[time].Name && slices.ContainsFunc(slice.Indices(len(m.States())), isState) {
			columns = append(columns, figure.Column{Name: column.Name, Values: values})
		}
	}
	times, numeric := data.Floats(data.Columns[time])
	if !numeric || columns == nil || floats.HasNaN(times) {
		panic(syntax.Errorf(c.Place("data"), "the table needs a full column of times, and one of numbers that is named after a state of %s", m.Name()).
			Hinting("A state's label counts too. %s", value.FieldHint(data)))
	}
	if first := slices.Min(times); first < 0 || 2*first > slices.Max(times) && !(c.Has("to") && options.To > first) {
		floats.AddConst(-first, times)
		e.shape.XLabel = cmp.Or(e.shape.XLabel, fmt.Sprintf("Time since %s %g", data.Columns[time].Name, first))
	}
	if last := slices.Max(times); !c.Has("to") && last > 0 {
		options.To = math.Ceil(last)
	}
	return figure.Dots(figure.Column{Name: data.Columns[time].Name, Values: times}, columns...)
}

func (exploration) TypeName() string { return "exploration" }

func (e exploration) Fields() []value.Field {
	fields := []value.Field{value.Lazy("stable", func() value.Value {
		return value.ListOf(e.Stable, func(v ecology.Verdict) value.Value { return value.OfVerdict(v) })
	})}
	for k := range e.Grid.Axes {
		fields = append(fields, axisField(e.Grid, k))
	}
	return fields
}

func (e exploration) verdict(member int) string {
	if run := e.Runs[member]; !run.Completed() {
		return e.Stable[member].Reason + " The run stopped early: " + run.Reason + "."
	}
	return e.Stable[member].Reason
}

// Show has the first frame as its figure, for wherever HTML cannot go.
func (e exploration) Show(context.Context) ([]value.Display, error) {
	frames, err := figure.FramesOver(e.Runs, e.data...)
	for i := 0; err == nil && i < len(frames); i++ {
		frames[i], err = e.shape.apply(frames[i])
	}
	if err != nil {
		return nil, err
	}
	first := 0
	for k := range e.Grid.Axes {
		first = first*e.Grid.AxisLen(k) + e.nearestOwn(k)
	}
	d := value.FigureDisplay(frames[first].With(figure.Options{Title: strings.TrimPrefix(e.shape.Title+", "+memberName(e.Grid, first), ", ")}), e.summary)
	d.Forms[value.HTML] = func() ([]byte, error) { return e.html(frames) }
	return []value.Display{d}, nil
}

// summary gives the verdicts at a few of the members.
func (e exploration) summary() string {
	const parts = 4
	var members []int
	for k := range parts + 1 {
		members = append(members, k*(e.Grid.Len()-1)/parts)
	}
	var r report.Report
	for _, member := range slices.Compact(members) {
		r.Plain(memberName(e.Grid, member) + ". " + e.verdict(member))
	}
	return r.Text()
}
