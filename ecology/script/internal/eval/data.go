package eval

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"math/big"
	"strconv"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// Set gives a name the value that the data describes, in the form of [value.ToData].
func (in *Interpreter) Set(ctx context.Context, name string, data []byte) (failure *Failure) {
	x := in.begin(ctx, name, Output{})
	defer x.catch(&failure)
	target := x.loneName()
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var parsed any
	x.Check(x.at, decoder.Decode(&parsed))
	v := x.fromData(parsed)
	x.CheckInterrupt()
	x.bind(target, v)
	return nil
}

// Get gives a name's value as data.
func (in *Interpreter) Get(ctx context.Context, name string) (data []byte, failure *Failure) {
	x := in.begin(ctx, name, Output{})
	defer x.catch(&failure)
	data, err := value.ToData(ctx, x.Eval(x.loneName()))
	x.Check(x.at, err)
	return data, nil
}

func (x *Execution) loneName() *syntax.Name {
	e, _ := syntax.ParseExpr(x.code)
	name, ok := e.(*syntax.Name)
	x.require(ok && name.Spelling == x.code, "%q cannot be a name in Lotka", x.code)
	return name
}

func (x *Execution) require(holds bool, format string, args ...any) {
	if !holds {
		panic(syntax.Errorf(x.at, format, args...))
	}
}

const malformed = "this data is not in the form of a value"

func (x *Execution) fromData(data any) value.Value {
	switch data := data.(type) {
	case nil:
		return value.Unknown
	case bool:
		return value.Bool(data)
	case json.Number:
		return numberOf(data)
	case string:
		x.require(len(data) <= maxText, "this passes the limit on the length of text, %d MiB", maxText>>20)
		return value.Text(data)
	case []any:
		return x.Collect(x.at, len(data), func(i int) value.Value { return x.fromData(data[i]) })
	case map[string]any:
		x.require(len(data) == 1, malformed)
		for kind, content := range data {
			return x.fromTagged(kind, content)
		}
	}
	panic(syntax.Errorf(x.at, malformed))
}

func (x *Execution) fromTagged(kind string, content any) value.Value {
	switch kind {
	case "float":
		text, _ := content.(string)
		f, err := strconv.ParseFloat(text, 64)
		x.require(err == nil, malformed)
		return value.Float(f)
	case "complex":
		parts, _ := value.AllOf[value.Number](x.fromData(content))
		x.require(len(parts) == 2, malformed)
		return value.OfComplex(complex(parts[0].Float64(), parts[1].Float64()))
	case "fields":
		names, items := x.pairs(content)
		return value.Labelled{Names: names, List: x.fromData(items).(value.List)}
	case "table":
		return x.tableOf(x.pairs(content))
	}
	panic(syntax.Errorf(x.at, malformed))
}

func (x *Execution) pairs(content any) (names []string, items []any) {
	pairs, ok := content.([]any)
	x.require(ok, malformed)
	seen := map[string]bool{}
	for _, p := range pairs {
		pair, _ := p.([]any)
		x.require(len(pair) == 2, malformed)
		name, ok := pair[0].(string)
		x.require(ok, malformed)
		x.require(!seen[name], "two columns are called %q", name)
		seen[name] = true
		names, items = append(names, name), append(items, pair[1])
	}
	return names, items
}

func (x *Execution) tableOf(names []string, columns []any) *value.Table {
	x.require(len(columns) > 0, "a table needs at least one column")
	t := &value.Table{}
	for i, column := range columns {
		cells, ok := column.([]any)
		x.require(ok, malformed)
		x.require(len(cells) <= MaxList, "this table passes the limit on rows, %d", MaxList)
		x.require(i == 0 || len(cells) == t.Rows, "the column %q has %d rows, but %q has %d", names[i], len(cells), names[0], t.Rows)
		t.Rows, t.Columns = len(cells), append(t.Columns, x.columnOf(names[i], cells))
	}
	return t
}

// columnOf leaves numbers as they came until they are read, since exact ones take much room.
func (x *Execution) columnOf(name string, cells []any) value.Column {
	x.CheckInterrupt()
	for row, cell := range cells {
		if _, isNumber := cell.(json.Number); !isNumber {
			cells[row] = x.fromData(cell)
		}
	}
	return value.Column{Name: name, Cell: func(row int) value.Value {
		if text, isNumber := cells[row].(json.Number); isNumber {
			return numberOf(text)
		}
		return cells[row].(value.Value)
	}}
}

// numberOf takes 0.1 for one tenth, as a cell and read do. A float so large that its shortest decimal
// may be another integer stays a float, and so comes back unchanged.
func numberOf(text json.Number) value.Value {
	if n, err := text.Int64(); err == nil {
		return value.Exact(number.Rat(new(big.Rat).SetInt64(n)))
	}
	f, _ := text.Float64() // infinite if it is out of range
	if math.Abs(f) > 1<<53 {
		return value.Float(f)
	}
	return value.Exact(number.Decimal(f))
}
