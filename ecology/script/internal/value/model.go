package value

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/script/internal/report"
	"lotka/internal/slice"
)

// A model, and one in which some parameters or starts have several values.
type (
	Model  struct{ *ecology.Model }
	Family struct{ ecology.Family }
)

func (Model) TypeName() string { return "model" }

func (Family) TypeName() string { return "family" }

func (m Model) Fields() []Field {
	fields := []Field{
		Fixed("name", Text(m.Name())), Fixed("states", Texts(m.States())), Fixed("parameters", Texts(m.Parameters())),
		Lazy("rates", func() Value { return Formulas(m.Rates()) }),
	}
	parameters, unvalued := m.ParameterGroups(), m.CheckValues()
	fields = slices.DeleteFunc(fields, func(f Field) bool { return slices.Contains(parameters, f.Name) })
	for _, name := range parameters {
		fields = append(fields, Field{Name: name, Costly: unvalued != nil, Get: func(context.Context) (Value, error) {
			if items, isList := m.Array(name); isList && !slices.ContainsFunc(items.Flat(), ecology.Number.IsNaN) {
				return OfArray(items), nil
			} else if x, has := m.Value(name); has {
				return Number{x}, nil
			}
			return nil, unvalued
		}, Item: func(at []int) Value {
			if x, has := m.Value(model.ItemName(name, at)); has {
				return Number{x}
			}
			return nil
		}})
	}
	return fields
}

// SettableNames lists the parameters and the states, with one name for each list.
func (m Model) SettableNames() []string {
	return append(m.ParameterGroups(), slice.Map(m.StateGroups(), func(g ecology.Group) string { return g.Name })...)
}

// OfArray is a number, a list or a matrix.
func OfArray(a ecology.Array) Value { return OfNested(a, Exact) }

// OfNested makes a value, or lists of them.
func OfNested[T any](n ecology.Nested[T], convert func(T) Value) Value {
	if !n.IsList() {
		return convert(n.One)
	}
	return ListOf(n.Items, func(item ecology.Nested[T]) Value { return OfNested(item, convert) })
}

func (m Model) Show(context.Context) ([]Display, error) { return ShowReport(m.Report()) }

// Report lists the equations, parameters and starts.
func (m Model) Report() *report.Report {
	l, r := m.Listing(), &report.Report{}
	r.Plain("model " + m.Name())
	writeEquations(r, l)
	writeEvents(r, l.Events)
	if len(l.Memories) > 0 {
		r.TypesetOnly(l.Memories)
	}
	for _, pulse := range l.Pulses {
		r.Paragraph(report.Maths(pulse.Text, pulse.TeX))
	}
	if len(l.Domain) > 0 {
		r.Paragraph(report.Words("Domain: "), report.Join(slice.Map(l.Domain, func(q ecology.Typeset) report.Phrase { return report.Maths(q.Text, q.TeX) }), ", "))
	}
	var parameters, starts []report.Phrase
	for _, c := range l.Constants {
		if entry := constantPhrase(c); c.IsStart {
			starts = append(starts, entry)
		} else {
			parameters = append(parameters, entry)
		}
	}
	if len(parameters) > 0 {
		r.Paragraph(report.Words("Parameters: "), report.Join(parameters, ", "))
	}
	if len(starts) > 0 {
		r.Paragraph(report.Words("Start: "), report.Join(starts, ", "))
	}
	if len(l.Remarks) > 0 {
		r.Paragraph(report.Words(strings.Join(l.Remarks, " ")))
	}
	return r
}

func writeEvents(r *report.Report, events []ecology.Event) {
	if len(events) == 0 {
		return
	}
	lines := slice.Map(events, func(e ecology.Event) string { return "  " + e.Text })
	rows := slice.Map(events, func(e ecology.Event) string { return e.States + ` &\to ` + e.Values + ` && \text{at rate } ` + e.Rate })
	r.Formula(strings.Join(lines, "\n"), "\\begin{aligned}\n"+strings.Join(rows, " \\\\\n")+"\n\\end{aligned}")
}

// writeEquations puts loops around the lines of plain text, and the range of each index after the TeX.
func writeEquations(r *report.Report, l ecology.Listing) {
	if len(l.Equations) == 0 {
		return
	}
	if l.Loops == nil {
		r.Equations(l.Equations)
		return
	}
	var lines []string
	var open []ecology.Typeset
	write := func(line string) { lines = append(lines, strings.Repeat("  ", len(open)+1)+line) }
	enter := func(loops []ecology.Typeset) {
		for len(open) > len(loops) || !slices.Equal(open, loops[:len(open)]) {
			open = open[:len(open)-1]
			write("end")
		}
		for _, loop := range loops[len(open):] {
			write("for " + loop.Text)
			open = append(open, loop)
		}
	}
	for i, e := range l.Equations {
		enter(l.Loops[i])
		write(e.Left.Text + " = " + e.Right.Text)
		for _, loop := range l.Loops[i] {
			l.Equations[i].Right.TeX += `,\quad {` + loop.TeX + "}"
		}
	}
	enter(nil)
	r.Plain(strings.Join(lines, "\n"))
	r.TypesetOnly(l.Equations)
}

// itemsPhrase writes a list of values, or its one value if it is long and they are all alike.
func itemsPhrase(c ecology.Constant) model.Symbol {
	write := func(x ecology.Number) model.Symbol {
		text := report.Number(x, report.FullDigits).Text
		return model.Symbol{Text: text, TeX: report.NumberTeX(text)}
	}
	if flat := c.Items.Flat(); c.IsStart && !slices.ContainsFunc(flat, func(x ecology.Number) bool { return x.Float64() != flat[0].Float64() }) {
		return write(flat[0])
	}
	return model.Tableau(*c.Items, write)
}

func constantPhrase(c ecology.Constant) report.Phrase {
	line := c.Name
	if c.Formula.Text != "" {
		line.Text, line.TeX = line.Text+" = "+c.Formula.Text, line.TeX+" = "+c.Formula.TeX
	}
	switch x := report.Number(c.Value, report.FullDigits); {
	case c.Items != nil && len(c.Items.Items) == 0:
		line.Text, line.TeX = line.Text+" = []", line.TeX+" = ()"
	case c.Items != nil && slices.ContainsFunc(c.Items.Flat(), func(x ecology.Number) bool { return !x.IsNaN() && (!x.IsZero() || c.Formula.Text == "") }):
		items := itemsPhrase(c)
		line.Text, line.TeX = line.Text+" = "+items.Text, line.TeX+" = "+items.TeX
	case !c.Value.IsNaN():
		line.Text, line.TeX = line.Text+" = "+x.Text, line.TeX+" = "+report.NumberTeX(x.Text)
	case c.Formula.Text == "":
		line.Text, line.TeX = line.Text+" > 0", line.TeX+` \gt 0`
	}
	return report.Maths(line.Text, line.TeX)
}

func (f Family) Fields() (fields []Field) {
	for _, axis := range f.Axes {
		fields = append(fields, Fixed(axis.Name, AxisValue(axis)))
	}
	return fields
}

// AxisValue is the range or the list over which a name varies.
func AxisValue(axis ecology.Axis) Value {
	if axis.IsRange() {
		return Range{axis.Min, axis.Max}
	}
	return Numbers(axis.Values)
}

func (f Family) Show(context.Context) ([]Display, error) {
	r := Model{f.Model}.Report()
	r.Paragraph(report.Words("Varied: "), report.Join(slice.Map(f.Axes, func(axis ecology.Axis) report.Phrase {
		return report.Concat(report.Name(axis.Name), report.Words(" = "), Phrase(AxisValue(axis)))
	}), "; "))
	return ShowReport(r)
}

func (m Model) ModelOf() *ecology.Model { return m.Model }

func (f Family) ModelOf() *ecology.Model { return f.Model }
