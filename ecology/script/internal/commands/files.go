package commands

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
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
			Details: "In a CSV file, text that a spreadsheet would take for a formula gets an apostrophe in front.",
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
		if _, nested := value.AllOf[value.List](v); !nested {
			return &value.Table{Rows: len(v), Columns: []value.Column{{Name: "value", Cell: func(row int) value.Value { return v[row] }}}}
		}
	}
	panic(c.WrongKind("result", "a table, a run or a plain list").Hinting("Gather the fields that you want with table(…)."))
}

// storedTable makes each column numbers if it can, and otherwise text.
func storedTable(t *value.Table, c *eval.Call) *tabular.Table {
	const perCell = 8 // bytes, about, of a number
	const maxWritten = 256 << 20
	room := maxWritten
	spend := func(bytes int) {
		if room -= bytes; room < 0 {
			panic(syntax.Errorf(c.Node, "this table passes the limit on a written file's size, %d MiB", maxWritten>>20))
		}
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
