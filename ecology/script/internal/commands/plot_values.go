package commands

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// isNumeric reports whether a value is a number, a range, or a list that begins as one of numbers would.
func isNumeric(v value.Value) bool {
	if items, isList := value.AsList(v); isList {
		return len(items) > 0 && (isNumeric(items[0]) || value.IsUnknown(items[0]))
	}
	switch v.(type) {
	case value.Number, value.Complex, value.Range:
		return true
	}
	return false
}

// complexNumbers gives nil unless some are not real.
func complexNumbers(v value.Value) (numbers []complex128) {
	items, isList := value.AsList(v)
	if !isList {
		items = value.List{v}
	}
	if rows, nested := value.AllOf[value.List](items); nested {
		items = slices.Concat(rows...)
	}
	if !slices.ContainsFunc(items, func(v value.Value) bool { _, is := v.(value.Complex); return is }) {
		return nil
	}
	for _, item := range items {
		z, ok := value.AsComplex(item)
		if !ok {
			return nil
		}
		numbers = append(numbers, z)
	}
	return numbers
}

// floatsOf reads a number, or a list of them in which unknown is missing.
func floatsOf(c *eval.Call, v value.Value, n syntax.Node) []float64 {
	if x, isNumber := v.(value.Number); isNumber {
		return []float64{x.Float64()}
	}
	c.CheckInterrupt()
	return slice.Map(c.Items(v, n), func(item value.Value) float64 {
		if value.IsUnknown(item) {
			return math.NaN()
		}
		return c.Number(item, n).Float64()
	})
}

// mostNamed is the most lists of a list that each get a colour and a name.
const mostNamed = 8

// seriesOf reads a list as one series, or a list of lists as several. Unless length is 0 each must be so long;
// failing that, the lists may be the rows, with an item for each series.
func seriesOf(c *eval.Call, v value.Value, e syntax.Expr, length int) []figure.Column {
	name, lists := listName(c, e), [][]float64(nil)
	if rows, isList := v.(value.List); isList && len(rows) > 0 && value.IsList(rows[0]) {
		lists = slice.Map(rows, func(row value.Value) []float64 { return floatsOf(c, row, e) })
	} else {
		lists = [][]float64{floatsOf(c, v, e)}
	}
	width := len(lists[0])
	byRow := len(lists) > 1 && len(lists) == length && width != length && !slices.ContainsFunc(lists, func(l []float64) bool { return len(l) != width })
	if byRow {
		lists = slice.Map(slice.Indices(width), func(j int) []float64 { return slice.Map(lists, func(row []float64) float64 { return row[j] }) })
	}
	columns := make([]figure.Column, len(lists))
	for i, values := range lists {
		if length > 0 && len(values) != length {
			panic(syntax.Errorf(e, "these lists differ in length: %d and %d", length, len(values)))
		}
		if columns[i] = (figure.Column{Name: name, Values: values}); len(lists) > 1 && len(lists) <= mostNamed {
			columns[i].Name = itemName(c, e, i, byRow)
		}
	}
	return columns
}

// listName is what a list was typed as. For a comprehension it is the item, and a long one or a long list that was typed out is just Value.
func listName(c *eval.Call, e syntax.Expr) string {
	const longest = 40
	switch e := e.(type) {
	case *syntax.Comprehension:
		if name := listName(c, e.Item); len(name) <= longest {
			return name
		}
		return "Value"
	case *syntax.List:
		if len(c.Quote(e)) > longest {
			return "Value"
		}
	}
	return c.Quote(e)
}

// itemName is what the i-th list of a list was typed as, or else its number.
func itemName(c *eval.Call, e syntax.Expr, i int, byRow bool) string {
	switch e := e.(type) {
	case *syntax.List:
		if _, typedOut := e.Items[0].(*syntax.List); !byRow && !typedOut && i < len(e.Items) {
			return listName(c, e.Items[i])
		}
	case *syntax.Name, *syntax.Field:
		if !byRow {
			return fmt.Sprintf("%s[%d]", c.Quote(e), i+1)
		}
	}
	return fmt.Sprint("Series ", i+1)
}

func indexColumn(series []figure.Column) figure.Column {
	longest := slices.Max(slice.Map(series, func(c figure.Column) int { return len(c.Values) }))
	return figure.Column{Name: "Index", Values: slice.Map(slice.Indices(longest), func(i int) float64 { return float64(i + 1) })}
}

// drawTable draws the named columns, or else all that hold numbers, against the first.
func drawTable(c *eval.Call, t *value.Table, names []*syntax.Name) figure.Figure {
	if t.Figure != nil && names == nil {
		f, err := t.Figure()
		c.Check(c.Node, err)
		return f
	}
	var columns []figure.Column
	add := func(name string, v value.Value) {
		if items, _ := v.(value.List); isNumeric(v) && !slices.ContainsFunc(items, func(v value.Value) bool { _, is := v.(value.Number); return !is && !value.IsUnknown(v) }) {
			columns = append(columns, figure.Column{Name: syntax.Pretty(name), Values: floatsOf(c, v, c.Node)})
		}
	}
	for _, name := range names {
		add(name.Spelling, c.Field(t, name))
	}
	for i := 0; names == nil && i < len(t.Columns); i++ {
		add(t.Columns[i].Name, t.Values(t.Columns[i]))
	}
	if len(columns) < 2 {
		panic(syntax.Errorf(c.Node, "a figure needs two columns of numbers, the first for the horizontal axis"))
	}
	if t.Observed {
		return figure.Dots(columns[0], columns[1:]...)
	}
	return figure.Lines(columns[0], columns[1:]...)
}

// functionsOf takes a function or a list of them, and gives nil for anything else.
func functionsOf(c *eval.Call, v value.Value) (functions []*eval.Function) {
	items, isList := v.(value.List)
	if !isList {
		items = value.List{v}
	}
	for _, item := range items {
		f, ok := c.AsFunction(item)
		if !ok {
			return nil
		}
		functions = append(functions, f)
	}
	return functions
}

func drawFunctions(c *eval.Call, functions []*eval.Function, span [2]float64) figure.Figure {
	domain := figure.Domain{From: span[0], To: span[1]}
	if c.Has("log") {
		domain.Log, _ = logAxes(c, "y")
	}
	probes := slice.Map(functions, func(f *eval.Function) *curveProbe {
		if len(f.Parameters) != 1 {
			panic(syntax.Errorf(c.Node, "a curve needs a function of one argument, but %s has %d", f.Signature(), len(f.Parameters)).
				Hinting("Fix the others in a new function, as in g(x) = f(x, 2)."))
		}
		return &curveProbe{c: c, f: f}
	})
	domain.Name = syntax.Pretty(functions[0].Parameters[0].Spelling)
	var curves []figure.Function
	for _, p := range probes {
		curves = append(curves, p.curves(span)...)
	}
	drawn := figure.Curves(domain, curves...)
	for _, p := range probes {
		p.report()
	}
	return drawn
}

// A curveProbe evaluates a function for drawing. Where that fails there is a gap.
type curveProbe struct {
	c       *eval.Call
	f       *eval.Function
	defined bool
	mistake error // the first
	failed  float64
}

// curves gives one for each item, if the function's value is a list.
func (p *curveProbe) curves(span [2]float64) []figure.Function {
	name := syntax.Pretty(p.f.Name.Spelling) + "(" + syntax.Pretty(p.f.Parameters[0].Spelling) + ")"
	items, _ := value.AsList(p.apply(span[0]/2 + span[1]/2))
	if len(items) == 0 {
		return []figure.Function{{Name: name, At: func(x float64) float64 { return p.height(x, p.apply(x)) }}}
	}
	if len(items) > figure.MaxPanels {
		panic(syntax.Errorf(p.c.Node, "%s gives a list of %d, and the limit on a function's curves is %d", p.f.Signature(), len(items), figure.MaxPanels))
	}
	return slice.Map(slice.Indices(len(items)), func(i int) figure.Function {
		return figure.Function{Name: fmt.Sprintf("%s[%d]", name, i+1), At: func(x float64) float64 {
			if items, _ := value.AsList(p.apply(x)); i < len(items) {
				return p.height(x, items[i])
			}
			return math.NaN()
		}}
	})
}

func (p *curveProbe) apply(x float64) value.Value {
	v, err := func() (v value.Value, err error) {
		defer syntax.Catch(&err)
		return p.c.Apply(p.f, p.c.Node, value.Float(x)), nil
	}()
	p.fail(x, err)
	return v
}

func (p *curveProbe) fail(x float64, err error) {
	if err != nil && p.mistake == nil {
		p.mistake, p.failed = err, x
	}
}

func (p *curveProbe) height(x float64, v value.Value) float64 {
	y, isNumber := v.(value.Number)
	if !isNumber {
		if v != nil && !value.IsUnknown(v) {
			p.fail(x, fmt.Errorf("%s gives %s, and a curve needs a number", p.f.Signature(), value.Describe(v)))
		}
		return math.NaN()
	}
	p.defined = p.defined || !math.IsNaN(y.Float64())
	return y.Float64()
}

func (p *curveProbe) report() {
	switch {
	case !p.defined:
		p.c.Check(p.c.Node, p.mistake)
		p.c.Warn(p.c.Node, "%s is undefined wherever it was tried in this range", p.f.Signature())
	case p.mistake != nil:
		p.c.Warn(p.c.Node, "the curve of %s has a gap where it fails, as at %.6g: %v", p.f.Signature(), p.failed, p.mistake)
	}
}
