package commands

import (
	"slices"
	"unicode/utf8"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/data/tabular"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(listSection, listCommands) }

func listCommands() []*eval.Command {
	return []*eval.Command{
		{Name: "len", Arguments: "x", Summary: "The number of items in a list, rows in a table or characters in text.", Example: "len([4, 5, 6])", Run: length},
		{Name: "sum", Arguments: "x", Summary: "The sum of a list.", Example: "sum([0.1, 0.2])", Run: func(c *eval.Call) value.Value { total, _ := fold(c, "+", 0); return total }},
		{Name: "prod", Arguments: "x", Summary: "The product of a list.", Example: "prod(1..5)", Run: func(c *eval.Call) value.Value { total, _ := fold(c, "*", 1); return total }},
		{Name: "cumsum", Arguments: "x", Summary: "The sum of a list up to each item.", Example: "cumsum([1, 2, 3])", Run: func(c *eval.Call) value.Value { return accumulate(c, "+", 0) }},
		{Name: "cumprod", Arguments: "x", Summary: "The product of a list up to each item.", Example: "cumprod([1, 0.5, 0.25])", Run: func(c *eval.Call) value.Value { return accumulate(c, "*", 1) }},
		{Name: "diff", Arguments: "x, lag=1", Summary: "Each item less the one `lag` places before it.", Example: "diff([1, 4, 9, 16])", Run: differences},
		{
			Name: "mean", Arguments: "x", Summary: "The mean of a list, or a model without its chance.", Details: "For a state of a run it is the average over time, or over the listed times if `every` chose them. " +
				"A model or a family is left with its mean rates, whose solution is in general not the mean of its runs.", Example: "mean(after(simulate(predation), 50).N)", Run: mean,
		},
		{
			Name: "min", Arguments: "x, …", Summary: "The least item of a list, or the lesser of several values, item by item.",
			Example: "min([3, 1, 2])", Run: func(c *eval.Call) value.Value { return extreme(c, number.Real.Min) },
		},
		{
			Name: "max", Arguments: "x, …", Summary: "The greatest item of a list, or the greater of several values, item by item.",
			Example: "max([3, -1, 2], 0)", Run: func(c *eval.Call) value.Value { return extreme(c, number.Real.Max) },
		},
		{Name: "linspace", Arguments: "from, to, n=50", Summary: "A list of n evenly spaced numbers, ends included.", Example: "linspace(0, 1, 5)", Run: linspace},
		{Name: "append", Arguments: "x, …", Summary: "A longer list, with the further values at its end.", Example: "append([1, 2], 3)", Run: appendItems},
		{
			Name: "concat", Arguments: "x, …", Summary: "Joins lists and single values end to end, or tables row after row.",
			Details: "Given one list, it joins that list's items.", Example: "concat(0, [1, 2], 3..5)", Run: concat,
		},
		{
			Name: "repeat", Arguments: "x, times=1, each=1", Summary: "A list that holds a value, or a list's items, so many times over.",
			Details: "`each` repeats every item in its place, and so does a list of `times`, one for each item.", Example: "repeat([1, 2], 3)", Run: repeat,
		},
		{
			Name: "table", Arguments: "…", TakesAnyName: true, Summary: "A table, from named lists of one length.",
			Details: "Each column is a field. A name in quotes may be any text, and a column written without a name is named by its expression. Given one run, fit, regression or projection, it lists that.",
			Example: "table(K=[1, 2, 3], half=[1, 2, 3]/2)", Run: makeTable,
		},
	}
}

func length(c *eval.Call) value.Value {
	switch v := c.Value("x").(type) {
	case value.Text, value.Undecided:
		return value.Whole(utf8.RuneCountInString(value.Plain(v)))
	case *value.Table:
		return value.Whole(v.Rows)
	default:
		return value.Whole(len(c.Items(v, c.Place("x"))))
	}
}

func terms(c *eval.Call) value.List {
	return counted(c, c.Items(c.Value("x"), c.Place("x")), c.Place("x"))
}

// counted makes a true test 1, and a false one 0.
func counted(c *eval.Call, items value.List, n syntax.Node) value.List {
	return value.ListOf(items, func(item value.Value) value.Value {
		t, isTest := item.(value.Truth)
		switch {
		case !isTest:
			return item
		case c.Decided(t, n):
			return value.Whole(1)
		}
		return value.Whole(0)
	})
}

// fold joins the terms of x by an operator, from its neutral number.
func fold(c *eval.Call, operator string, neutral int) (total value.Value, count int) {
	items := terms(c)
	total = value.Whole(neutral)
	for _, item := range items {
		c.CheckInterrupt()
		total = c.Arithmetic(operator, total, item, c.Place("x"))
	}
	return total, len(items)
}

// accumulate lists each total on the way of a fold.
func accumulate(c *eval.Call, operator string, neutral int) value.Value {
	items, total := terms(c), value.Whole(neutral)
	return c.Collect(c.Node, len(items), func(i int) value.Value {
		total = c.Arithmetic(operator, total, items[i], c.Place("x"))
		return total
	})
}

func differences(c *eval.Call) value.Value {
	items, lag := terms(c), c.Whole("lag", 1, eval.MaxList)
	return c.Collect(c.Node, max(len(items)-lag, 0), func(i int) value.Value { return c.Arithmetic("-", items[i+lag], items[i], c.Place("x")) })
}

func mean(c *eval.Call) value.Value {
	if m := withoutChance(c.Value("x")); m != nil {
		return m
	}
	if extent, isSeries := value.ExtentOf(c.Value("x")); isSeries {
		return value.Float(extent.Mean)
	}
	total, count := fold(c, "+", 0)
	if count == 0 {
		panic(syntax.Errorf(c.Place("x"), "an empty list has no mean"))
	}
	return c.Arithmetic("/", total, value.Whole(count), c.Node)
}

func extreme(c *eval.Call, choose func(a, b number.Real) number.Real) value.Value {
	candidates := append(value.List{c.Value("x")}, c.RestValues()...)
	if extent, isSeries := value.ExtentOf(candidates[0]); isSeries && len(candidates) == 1 {
		candidates = value.List{value.Float(extent.Min), value.Float(extent.Max)}
	}
	if _, single := candidates[0].(value.Number); len(candidates) == 1 && !single {
		candidates = c.Items(candidates[0], c.Place("x"))
	}
	if len(candidates) == 0 {
		panic(syntax.Errorf(c.Place("x"), "an empty list has no %s", c.Command.Name))
	}
	best := candidates[0]
	for _, next := range candidates {
		c.CheckInterrupt()
		best = c.Pairwise(best, next, c.Node, func(a, b value.Value) value.Value {
			return value.Number{Real: choose(c.Number(a, c.Node), c.Number(b, c.Node))}
		})
	}
	return best
}

func linspace(c *eval.Call) value.Value {
	from, to, n := eval.Argument[value.Number](c, "from").Real, eval.Argument[value.Number](c, "to").Real, c.Count("n", 1, eval.MaxList, "list length")
	step := to.Sub(from).Div(number.Int(max(n-1, 1)))
	return c.Collect(c.Node, n, func(i int) value.Value { return value.Number{Real: from.Add(step.Mul(number.Int(i)))} })
}

func appendItems(c *eval.Call) value.Value {
	return c.Append(c.Items(c.Value("x"), c.Place("x")), c.RestValues(), c.Node)
}

// spread gives the items of a list, and any other value as the one item.
func spread(c *eval.Call, v value.Value) value.List {
	switch v.(type) {
	case value.List, value.Labelled, value.Range:
		return c.Items(v, c.Node)
	}
	return value.List{v}
}

func checkLength(c *eval.Call, length int) {
	if length > eval.MaxList {
		panic(syntax.Errorf(c.Node, "this passes the limit on list length, %d", eval.MaxList))
	}
}

func concat(c *eval.Call) value.Value {
	parts := append(value.List{c.Value("x")}, c.RestValues()...)
	if len(parts) == 1 {
		parts = spread(c, parts[0])
	}
	if tables, ok := value.AllOf[*value.Table](parts); ok {
		return stack(c, tables)
	}
	var items value.List
	for _, part := range parts {
		items = append(items, spread(c, part)...)
		checkLength(c, len(items))
	}
	return c.Collect(c.Node, len(items), func(i int) value.Value { return items[i] })
}

// stack puts tables one below another, with their columns matched by name.
func stack(c *eval.Call, tables []*value.Table) *value.Table {
	out := &value.Table{}
	for _, column := range tables[0].Columns {
		var cells value.List
		for _, t := range tables {
			j := slices.IndexFunc(t.Columns, func(other value.Column) bool { return other.Name == column.Name })
			if j < 0 || len(t.Columns) != len(tables[0].Columns) {
				panic(syntax.Errorf(c.Node, "these tables differ in their columns").Hinting("%s %s", value.FieldHint(tables[0]), value.FieldHint(t)))
			}
			checkLength(c, len(cells)+t.Rows)
			cells = append(cells, t.Values(t.Columns[j])...)
		}
		out.Rows, out.Columns = len(cells), append(out.Columns, value.Column{Name: column.Name, Cell: func(row int) value.Value { return cells[row] }})
	}
	return out
}

func repeat(c *eval.Call) value.Value {
	items, each, times := spread(c, c.Value("x")), c.Count("each", 0, eval.MaxList, "list length"), 1
	counts, several := value.AsList(c.Value("times"))
	if !several {
		times = c.Count("times", 0, eval.MaxList, "list length")
	} else if len(counts) != len(items) {
		panic(syntax.Errorf(c.Place("times"), "there are %d counts for %d items", len(counts), len(items)))
	}
	var once value.List
	for i, item := range items {
		count := each
		if c.CheckInterrupt(); several {
			count *= c.With("times", counts[i]).Count("times", 0, eval.MaxList, "list length")
		}
		checkLength(c, len(once)+count)
		once = append(once, slices.Repeat(value.List{item}, count)...)
	}
	checkLength(c, len(once)*times)
	return c.Collect(c.Node, len(once)*times, func(i int) value.Value { return once[i%len(once)] })
}

func makeTable(c *eval.Call) value.Value {
	if len(c.Rest()) == 0 {
		panic(syntax.Errorf(c.Node, "a table needs columns").Hinting("Write: table(x=[1, 2], y=[3, 4])"))
	}
	if len(c.Rest()) > tabular.MaxColumns {
		panic(syntax.Errorf(c.Node, "this table passes the limit on columns, %d", tabular.MaxColumns))
	}
	t := &value.Table{}
	for i, v := range c.RestValues() {
		arg := c.Rest()[i]
		if own, ok := value.AsTable(v); ok && len(c.Rest()) == 1 {
			return own
		}
		name := c.Quote(arg.Value)
		if arg.Name != nil {
			name = arg.Name.Spelling
		}
		if _, single := v.(value.Number); single {
			v = value.List{v}
		}
		items := c.Items(v, arg.Value)
		if i > 0 && len(items) != t.Rows {
			panic(syntax.Errorf(arg.Value, "this column has %d rows, and the first has %d", len(items), t.Rows))
		}
		if slices.ContainsFunc(t.Columns, func(other value.Column) bool { return syntax.Canonical(other.Name) == syntax.Canonical(name) }) {
			panic(syntax.Errorf(arg.Value, "there are two columns called %s", name))
		}
		t.Rows, t.Columns = len(items), append(t.Columns, value.Column{Name: name, Cell: func(row int) value.Value { return items[row] }})
	}
	return t
}
