package value

import (
	"context"
	"fmt"
	"math"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
	"lotka/internal/slice"
)

// A Table is named columns of one length. Its cells are made when they are read, since a sweep may have millions.
type Table struct {
	Rows     int
	Columns  []Column
	Extras   []Column                      // fields that are not shown
	Figure   func() (figure.Figure, error) // its own, or nil for its columns against the first
	Observed bool                          // it was read from a file, and so is drawn as dots
	Model    *ecology.Model                // whose rates gave it, or nil
}

// A Column makes each of its cells on demand.
type Column struct {
	Name string
	Cell func(row int) Value
}

// FloatColumn is a column of computed numbers.
func FloatColumn(name string, values []float64) Column {
	return Column{name, func(row int) Value { return Float(values[row]) }}
}

func (*Table) TypeName() string { return "table" }

func (t *Table) Table() *Table { return t }

// AsTable takes a table, or a result that has one and is not itself a list.
func AsTable(v Value) (*Table, bool) {
	_, isItemised := v.(Itemised)
	if tabular, ok := v.(Tabular); ok && !isItemised {
		return tabular.Table(), true
	}
	return nil, false
}

// Values gives a whole column.
func (t *Table) Values(c Column) List {
	out := make(List, t.Rows)
	for row := range out {
		out[row] = c.Cell(row)
	}
	return out
}

// Select gives the table of these rows, counted from 0.
func (t *Table) Select(rows []int) *Table {
	selected := func(c Column) Column {
		return Column{c.Name, func(row int) Value { return c.Cell(rows[row]) }}
	}
	return &Table{Rows: len(rows), Observed: t.Observed, Model: t.Model, Columns: slice.Map(t.Columns, selected), Extras: slice.Map(t.Extras, selected)}
}

// Floats gives a column of numbers, with NaN for unknown.
func (t *Table) Floats(c Column) ([]float64, bool) {
	out := make([]float64, t.Rows)
	for row := range out {
		cell := c.Cell(row)
		if x, ok := cell.(Number); ok {
			out[row] = x.Float64()
		} else if out[row] = math.NaN(); !IsUnknown(cell) {
			return nil, false
		}
	}
	return out, true
}

func (t *Table) Fields() (fields []Field) {
	for _, columns := range [][]Column{t.Columns, t.Extras} {
		for _, c := range columns {
			fields = append(fields, Lazy(c.Name, func() Value { return t.Values(c) }))
		}
	}
	return fields
}

func (t *Table) Show(context.Context) ([]Display, error) {
	const most, ends = 40, 10
	header := make([]report.Phrase, len(t.Columns))
	for i, c := range t.Columns {
		header[i] = report.Phrase{Text: c.Name, Markdown: report.Words(syntax.Pretty(c.Name)).Markdown}
	}
	var rows [][]report.Phrase
	for row := 0; row < t.Rows; row++ {
		cell := func(c Column) report.Phrase { return Tabulated(c.Cell(row)) }
		if t.Rows > most && row == ends {
			row, cell = t.Rows-ends-1, func(Column) report.Phrase { return report.Words("⋮") }
		}
		rows = append(rows, slice.Map(t.Columns, cell))
	}
	var r report.Report
	if r.Table(header, rows); t.Rows > most {
		r.Paragraph(report.Words(fmt.Sprintf("%d of %d rows are shown.", 2*ends, t.Rows)))
	}
	return ShowReport(&r)
}
