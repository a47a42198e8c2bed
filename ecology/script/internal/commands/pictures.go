package commands

import (
	"math"
	"slices"
	"strconv"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(figureSection, pictureCommands) }

func pictureCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "bars", Arguments: "names, …, values=…", Options: figureOptions, Summary: "A bar for each name: `bars(names, values)`.",
			Details: "Several lists of values, or a list of lists, make groups of bars. A list of values alone is numbered.",
			Example: `bars(["egg", "larva", "adult"], [0.72, 0.24, 0.04], ylabel="Share")`, Run: bars,
		},
		{
			Name: "heatmap", Arguments: "A, …, x=…, y=…, label=…", Options: figureOptions, Summary: "A matrix as coloured cells, with row 1 on top.",
			Details: "Values of both signs diverge from 0, true is 1 and false 0, and a missing cell is grey. `x` is for the columns and `y` for the rows: " +
				"names, evenly spaced numbers, or a range from the first to the last. Numbers rise upwards. `label` names the colour bar, `colour` lists its colours, and `log=true` is for its scale. " +
				"`heatmap(run, x)` draws a list of a run, as index against time.",
			Example: "zs = linspace(0, 1, 60)\nheatmap([[(m - r)*(1 - m - r) for r in zs] for m in zs], x=0..1, y=0..1, xlabel=\"Resident\", ylabel=\"Mutant\")", Run: heatmap,
		},
		{
			Name: "histogram", Arguments: "x, …, bins=…", Options: figureOptions, Summary: "How many numbers of a list fall in each bin.",
			Details: "The bins have a round width, and whole numbers get whole bins, unless `bins` says how many. A bin holds its lower edge. Several lists share their bins. " +
				"The result has `.edges` and `.counts`.",
			Example: "histogram(after(simulate(ricker(r=3), to=2000), 100).x)", Run: histogram,
		},
		{
			Name: "mark", Arguments: "x=…, y=…, text=…", Options: figureOptions, Summary: "A point, or with one coordinate a rule, for `plot` to lay over a figure.",
			Details: "Lists make several, with one text for each.",
			Example: "run = simulate(predation)\nplot(run, mark(y=max(run.N), text=\"peak\"), overlay=true)", Run: mark,
		},
	}
}

// listedSeries reads the lists among the arguments.
func listedSeries(c *eval.Call, first string, length int) (columns []figure.Column) {
	if c.Has(first) {
		columns = seriesOf(c, c.Value(first), c.Given(first), length)
	}
	for _, arg := range c.Rest() {
		columns = append(columns, seriesOf(c, c.Eval(arg.Value), arg.Value, length)...)
	}
	return columns
}

func bars(c *eval.Call) value.Value {
	if len(c.Rest()) > 0 || c.Has("values") {
		names := phrases(c, "names")
		return shaped(c, figure.Bars(names, tidyNames(listedSeries(c, "values", len(names)))...), "y")
	}
	if !isNumeric(c.Value("names")) {
		panic(c.Misuse(c.Node, "bars needs a list of values after the names"))
	}
	length := len(seriesOf(c, c.Value("names"), c.Given("names"), 0)[0].Values)
	columns := tidyNames(listedSeries(c, "names", length))
	names := numbered(len(columns[0].Values))
	if labelled, ok := c.Value("names").(value.Labelled); ok {
		names = slice.Map(labelled.Names, syntax.Pretty)
	}
	return shaped(c, figure.Bars(names, columns...), "y")
}

func numbered(n int) []string {
	return slice.Map(slice.Indices(n), func(i int) string { return strconv.Itoa(i + 1) })
}

// tidyNames keeps a lone list that was typed out from being its own name.
func tidyNames(columns []figure.Column) []figure.Column {
	if len(columns) == 1 && columns[0].Name[0] == '[' {
		columns[0].Name = "Value"
	}
	return columns
}

// A binned list is its histogram, with the counts.
type binned struct {
	picture
	bins    figure.Binning
	columns []figure.Column
}

func histogram(c *eval.Call) value.Value {
	columns, count := tidyNames(listedSeries(c, "x", 0)), 0
	if c.Has("bins") {
		count = c.Count("bins", 1, figure.MaxBins, "bins")
	}
	bins, err := figure.NewBinning(slices.Concat(slice.Map(columns, func(c figure.Column) []float64 { return c.Values })...), count)
	c.Check(c.Place("x"), err)
	return binned{shaped(c, figure.Histogram(bins, columns...), "y"), bins, columns}
}

func (b binned) Fields() []value.Field {
	counts := value.ListOf(b.columns, func(c figure.Column) value.Value {
		return value.ListOf(b.bins.Counts(c.Values), func(n float64) value.Value { return value.Whole(int(n)) })
	})
	if len(counts) == 1 {
		counts = counts[0].(value.List)
	}
	return append(b.picture.Fields(), value.Fixed("edges", value.Floats(b.bins.Edges())), value.Fixed("counts", counts))
}

func heatmap(c *eval.Call) value.Value {
	if r, isRun := c.Value("A").(run); isRun {
		member := plotMembers(c, []run{r}, restOf(c))[0]
		return shaped(c, eval.Abandonable(c, func() (figure.Figure, error) { return figure.RunMaps(member) }), "y")
	}
	lists, ok := value.AllOf[value.List](c.Value("A"))
	if !ok || len(lists[0]) == 0 {
		panic(c.WrongKind("A", "a matrix").Hinting("A matrix is a list of rows: [[1, 2], [3, 4]]"))
	}
	rows := slice.Map(lists, func(row value.List) []float64 {
		if len(row) != len(lists[0]) {
			panic(syntax.Errorf(c.Place("A"), "these rows differ in length: %d and %d", len(lists[0]), len(row)))
		}
		return floatsOf(c, value.ListOf(row, truthAsNumber), c.Place("A"))
	})
	name := "Value"
	switch e := c.Given("A").(type) {
	case *syntax.Name, *syntax.Field:
		name = c.Quote(e)
	}
	if c.Has("label") {
		name = optionalPhrase(c, "label")
	}
	return shaped(c, figure.Heatmap(name, rows, sideOf(c, "x", "Column", len(rows[0])), sideOf(c, "y", "Row", len(rows))), "y")
}

func truthAsNumber(v value.Value) value.Value {
	if t, isTruth := v.(value.Truth); isTruth && t.Truth != ecology.Unknown {
		return value.Whole(int(t.Truth+1) / 2)
	}
	return v
}

// sideOf reads what the n rows or columns of a heat map stand for.
func sideOf(c *eval.Call, name, label string, n int) figure.Side {
	if !c.Has(name) {
		return figure.Side{Label: label}
	}
	if r, isRange := c.Value(name).(value.Range); isRange {
		ends := rangeEnds(r, c.Place(name))
		return figure.Side{Label: name, First: ends[0], Last: ends[1]}
	}
	names := phrases(c, name)
	if len(names) != n {
		panic(syntax.Errorf(c.Place(name), "%s needs an item for each of the matrix's %d, but has %d", name, n, len(names)).Hinting("x is for the columns, and y for the rows."))
	}
	if _, areNumbers := value.AllOf[value.Number](c.Value(name)); areNumbers {
		if values := floatsOf(c, c.Value(name), c.Place(name)); evenlySpaced(values) {
			return figure.Side{Label: name, First: values[0], Last: values[n-1]}
		}
	}
	return figure.Side{Names: names}
}

func evenlySpaced(values []float64) bool {
	step := (values[len(values)-1] - values[0]) / float64(len(values)-1)
	for i, x := range values {
		if !(math.Abs(x-values[0]-float64(i)*step) < 1e-3*math.Abs(step)) {
			return false
		}
	}
	return true
}

// maxMarks limits the points or rules of one mark.
const maxMarks = 1000

func mark(c *eval.Call) value.Value {
	x, y, texts := coordinates(c, "x"), coordinates(c, "y"), phrases(c, "text")
	n := max(len(x), len(y))
	switch {
	case n == 0:
		panic(syntax.Errorf(c.Node, "a mark needs x, y or both").Hinting(`Write mark(x=2, y=5, text="peak") for a point, or mark(y=5) for a rule.`))
	case n > maxMarks:
		panic(syntax.Errorf(c.Node, "this passes the limit on marks, %d", maxMarks).Hinting(`plot(x, y, style="dots") draws any number of points.`))
	case len(x) > 1 && len(y) > 1 && len(x) != len(y):
		panic(syntax.Errorf(c.Place("y"), "these lists differ in length: %d and %d", len(x), len(y)))
	case len(texts) > 1 && len(texts) != n:
		panic(syntax.Errorf(c.Place("text"), "the marks number %d, but the texts %d", n, len(texts)))
	}
	texts = append(texts, make([]string, n-len(texts))...)
	var f figure.Figure
	if x == nil || y == nil {
		f = figure.Rules(y == nil, append(x, y...), texts)
	} else {
		f = figure.Points(slices.Repeat(x, n/len(x)), slices.Repeat(y, n/len(y)), texts)
	}
	return picture{Figure: shaped(c, f, "y").Figure, isMark: true}
}

func coordinates(c *eval.Call, name string) []float64 {
	if !c.Has(name) {
		return nil
	}
	if !isNumeric(c.Value(name)) {
		panic(c.WrongKind(name, "a number or a list of them"))
	}
	values := floatsOf(c, c.Value(name), c.Place(name))
	if len(values) == 0 || slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		panic(syntax.Errorf(c.Place(name), "%s must be a finite number", name))
	}
	return values
}
