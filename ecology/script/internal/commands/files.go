package commands

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"lotka/ecology/figure"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/data/tabular"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/disk"
	"lotka/internal/slice"
)

func init() { register(dataSection, fileCommands) }

func fileCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "read", Arguments: "file, sep=…, decimal=…, header=…, sheet=…, na=…", Summary: "A table from a CSV, TSV or xlsx file.",
			Details: "Each column is a field; one with spaces in its name is `data[\"Hare count\"]`. A missing number is NaN. The options are needed only when a message asks " +
				"for one: the separator, the decimal mark, the line that has the names, the sheet, and further spellings of a missing value.",
			Example: "write(table(Year=[1, 2], N=[4, 6.5]), \"counts.csv\")\nread(\"counts.csv\")", Run: read,
		},
		{
			Name: "write", Arguments: "result, file", Summary: "Saves a table, a run or a list as `.csv`, or any figure as `.svg`, `.png` or `.pdf`.",
			Details: "A list of runs, ensembles or tables is stacked, with a first column that numbers them. In a CSV file, text that a spreadsheet would take for a formula gets an apostrophe in front.",
			Example: "write(simulate(predation), \"run.pdf\")\nwrite(simulate(predation, every=10), \"run.csv\")\nread(\"run.csv\").N[1]", Run: write,
		},
	}
}

func read(c *eval.Call) value.Value {
	name := c.Text("file")
	options := tabular.Options{Separator: c.OptionalText("sep"), Decimal: c.OptionalText("decimal"), Sheet: c.OptionalText("sheet")}
	if c.Has("header") {
		options.Header = c.Whole("header", 1, math.MaxInt32)
	}
	if c.Has("na") {
		c.Each(c.Value("na"), func(v value.Value) value.Value {
			options.Missing = append(options.Missing, value.Phrase(v).Text)
			return v
		})
	}
	data, err := filesOf(c).ReadFile(name)
	var found *tabular.Table
	if err == nil {
		found, err = tabular.Read(data, options)
	}
	if err != nil {
		panic(syntax.Errorf(c.Place("file"), "cannot read %s: %v", name, withoutPath(err)))
	}
	for _, warning := range found.Warnings {
		c.Warn(c.Place("file"), "in %s, %s", name, warning)
	}
	return &value.Table{Rows: found.Rows, Observed: true, Columns: slice.Map(found.Columns, func(col tabular.Column) value.Column {
		return value.Column{Name: col.Name, Cell: func(row int) value.Value {
			if col.Numbers == nil {
				return value.Text(col.Texts[row])
			}
			return value.Number{Real: number.Decimal(col.Numbers[row])}
		}}
	})}
}

func write(c *eval.Call) value.Value {
	name := c.Text("file")
	formats := map[string]func(figure.Figure) ([]byte, error){".svg": figure.Figure.SVG, ".png": figure.Figure.PNG, ".pdf": figure.Figure.PDF}
	var data []byte
	var err error
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case extension == ".csv":
		data, err = storedTable(asTable(c, c.Value("result")), c).CSV()
	case formats[extension] != nil:
		data, err = formats[extension](drawArgument(c))
	default:
		panic(syntax.Errorf(c.Place("file"), "the name must end in .csv, .svg, .png or .pdf"))
	}
	if err == nil {
		err = filesOf(c).WriteFile(name, data)
	}
	if err != nil {
		panic(syntax.Errorf(c.Place("file"), "cannot write %s: %v", name, withoutPath(err)))
	}
	return nil
}

func asTable(c *eval.Call, v value.Value) *value.Table {
	switch v := v.(type) {
	case value.Tabular:
		return v.Table()
	case value.List:
		if items, ok := value.AllOf[value.Tabular](v); ok && len(items) > 0 {
			return stacked(c, items)
		}
		if _, nested := value.AllOf[value.List](v); !nested && !slices.ContainsFunc(v, isOpaque) {
			return &value.Table{Rows: len(v), Columns: []value.Column{{Name: "value", Cell: func(row int) value.Value { return v[row] }}}}
		}
	}
	panic(c.WrongKind("result", "a table, a run or a plain list").Hinting("Gather the fields that you want with table(…)."))
}

// isOpaque reports whether a cell could only name the value's kind.
func isOpaque(v value.Value) bool {
	_, isText := value.AsText(v)
	_, isPhrased := v.(value.Phrased)
	return !isText && !isPhrased
}

// stacked puts tables one below another. A first column, named after their kind, numbers them.
func stacked(c *eval.Call, items []value.Tabular) *value.Table {
	names := func(t *value.Table) []string {
		return slice.Map(t.Columns, func(col value.Column) string { return col.Name })
	}
	tables, starts, all := make([]*value.Table, len(items)), make([]int, len(items)), &value.Table{}
	for k, item := range items {
		c.CheckInterrupt()
		t := item.Table()
		if tables[k] = t; !slices.Equal(names(t), names(tables[0])) {
			panic(syntax.Errorf(c.Place("result"), "items 1 and %d of this list have different columns, so they cannot share a file", k+1))
		}
		starts[k], all.Rows = all.Rows, all.Rows+t.Rows
		checkFileSize(c, perCell*all.Rows*len(t.Columns))
	}
	owner := func(row int) int { return sort.SearchInts(starts, row+1) - 1 }
	counter := items[0].TypeName()
	for slices.Contains(names(tables[0]), counter) {
		counter += "_"
	}
	all.Columns = []value.Column{{Name: counter, Cell: func(row int) value.Value { return value.Whole(owner(row) + 1) }}}
	for j, name := range names(tables[0]) {
		all.Columns = append(all.Columns, value.Column{Name: name, Cell: func(row int) value.Value {
			k := owner(row)
			return tables[k].Columns[j].Cell(row - starts[k])
		}})
	}
	return all
}

const perCell = 8 // bytes, about, of a number

func checkFileSize(c *eval.Call, bytes int) {
	const maxWritten = 256 << 20
	if bytes > maxWritten {
		panic(syntax.Errorf(c.Node, "this table passes the limit on a written file's size, %d MiB", maxWritten>>20))
	}
}

// storedTable makes each column numbers if it can, and otherwise text.
func storedTable(t *value.Table, c *eval.Call) *tabular.Table {
	size := 0
	spend := func(bytes int) {
		size += bytes
		checkFileSize(c, size)
	}
	spend(perCell * t.Rows * len(t.Columns))
	return &tabular.Table{Rows: t.Rows, Columns: slice.Map(t.Columns, func(col value.Column) tabular.Column {
		c.CheckInterrupt()
		if numbers, ok := t.Floats(col); ok {
			return tabular.Column{Name: col.Name, Numbers: numbers}
		}
		return tabular.Column{Name: col.Name, Texts: slice.Map(t.Values(col), func(v value.Value) string { s := value.Plain(v); spend(len(s)); return s })}
	})}
}

func filesOf(c *eval.Call) eval.Files {
	if c.Files == nil {
		return ownFiles{}
	}
	return c.Files
}

// ownFiles is the user's own paths, unrestricted.
type ownFiles struct{}

func (ownFiles) ReadFile(name string) ([]byte, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, disk.ErrIrregular
	}
	data, err := disk.ReadUpTo(tabular.MaxBytes, os.Open, name)
	if errors.Is(err, disk.ErrTooLarge) {
		err = tabular.ErrTooLarge
	}
	return data, err
}

func (ownFiles) WriteFile(name string, data []byte) error {
	return errors.Unwrap(disk.WriteFile(name, disk.Content(data))) // write names the file itself
}

// withoutPath drops the system call and the path from an error, since the message names the file already.
func withoutPath(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("there is no such file")
	}
	return disk.Reason(err)
}
