package commands

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(theoremSection, conditionCommands) }

func conditionCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "conditions", Arguments: "m", Summary: "The equilibria in symbols, with the conditions under which each exists and is stable.",
		Details: "Each of `.points` has `.present`, the names of its populations; `.formulas`, one for each state; and `.exists_if` and `.stable_if`, " +
			"lists of formulas that must all be positive. An empty list means always, and −1 never. " +
			"Where a state has no closed form, `.implicit` is true for it, and its formula is the expression in `bar(x)` that is 0 there.",
		Example: "conditions(predation)", Run: forEach(conditions),
	}}
}

func conditions(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	t := eval.Work(c, func(ctx context.Context) (*ecology.ConditionTable, error) { return ecology.Conditions(ctx, m) })
	warnOfHeld(c, "table", t.Held)
	return conditionTable{t}
}

type conditionTable struct{ *ecology.ConditionTable }

func (conditionTable) TypeName() string { return "table of conditions" }

func (t conditionTable) Items() value.List {
	return value.ListOf(t.Points, func(p ecology.ConditionalPoint) value.Value { return conditionalPoint{p, t.Model} })
}

func (t conditionTable) Caveat() string { return "" }

func (t conditionTable) Fields() []value.Field {
	return []value.Field{value.Lazy("points", func() value.Value { return t.Items() })}
}

func (t conditionTable) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	var sheet conditionSheet
	var rows [][]report.Phrase
	for k, p := range t.Points {
		rows = append(rows, append([]report.Phrase{report.Words(fmt.Sprint(k + 1))}, sheet.row(conditionalPoint{p, t.Model})...))
	}
	if rows == nil {
		r.Paragraph(report.Words("There are no equilibria, except perhaps at special values."))
	} else {
		sheet.write(&r, t.Model, []report.Phrase{report.Words("#")}, rows)
	}
	if t.Held.Values != nil {
		r.Paragraph(report.Words("This is for " + model.Join(t.Held.Values) + "."))
	}
	note := func(faces [][]bool, words string) {
		if faces != nil {
			r.Paragraph(report.Words(fmt.Sprintf(words, strings.Join(slice.Map(faces, func(face []bool) string { return presence(t.Model, face) }), "; or"))))
		}
	}
	note(t.Special, "Further equilibria%s need the parameters to meet an equation exactly.")
	note(t.Singular, "The equations divide by 0%s; that is left out.")
	return value.ShowReport(&r)
}

type conditionalPoint struct {
	ecology.ConditionalPoint
	model *ecology.Model
}

func (conditionalPoint) TypeName() string { return "equilibrium in symbols" }

func (p conditionalPoint) Fields() []value.Field {
	var names []string
	for i, name := range p.model.States() {
		if p.Present[i] {
			names = append(names, name)
		}
	}
	fields := []value.Field{
		value.Fixed("present", value.Texts(names)), value.Fixed("formulas", value.Formulas(p.Formulas)),
		value.Fixed("implicit", value.ListOf(p.Implicit, func(is bool) value.Value { return value.Bool(is) })),
		value.Optional("exists_if", len(p.ExistsIf) > 0 || !p.NeedsRoot, func() value.Value { return value.Formulas(p.ExistsIf) }),
		value.Optional("stable_if", p.Undecided == "", func() value.Value { return value.Formulas(p.StableIf) }),
	}
	return value.WithStates(fields, []string{"present", "formulas", "implicit"}, p.model, func(i int) value.Value { return value.Formula{Formula: p.Formulas[i]} })
}

func (p conditionalPoint) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	var sheet conditionSheet
	sheet.write(&r, p.model, nil, [][]report.Phrase{sheet.row(p)})
	return value.ShowReport(&r)
}

// A conditionSheet gives a name to each formula that is too long for a cell, and sets those out below the table.
type conditionSheet struct{ named []ecology.Equation }

func (s *conditionSheet) short(f ecology.Formula) ecology.Typeset {
	const longest = 40
	whole := ecology.Typeset{Text: f.String(), TeX: f.TeX()}
	if len([]rune(whole.Text)) <= longest {
		return ecology.Typeset{Text: whole.Text, TeX: strings.ReplaceAll(whole.TeX, `\frac`, `\dfrac`)}
	}
	k := slices.IndexFunc(s.named, func(e ecology.Equation) bool { return e.Right == whole })
	if k < 0 {
		k = len(s.named)
		s.named = append(s.named, ecology.Equation{Left: ecology.Typeset{Text: fmt.Sprintf("[%d]", k+1), TeX: fmt.Sprintf("[%d]", k+1)}, Right: whole})
	}
	return s.named[k].Left
}

func (s *conditionSheet) row(p conditionalPoint) (cells []report.Phrase) {
	for i, f := range p.Formulas {
		cell := typeset(s.short(f))
		if p.Implicit[i] {
			cell = report.Concat(report.Words("a root of "), cell)
		} else if f.String() == "bar("+p.model.States()[i]+")" {
			cell = report.Words("any")
		}
		cells = append(cells, cell)
	}
	exists := s.inequalities(p.ExistsIf)
	if p.NeedsRoot && len(p.ExistsIf) == 0 {
		exists = report.Words("if there is a root")
	} else if p.NeedsRoot {
		exists = report.Concat(report.Words("if a root has "), exists)
	}
	if p.Undecided != "" {
		return append(cells, exists, report.Words("unknown: "+p.Undecided))
	}
	return append(cells, exists, s.inequalities(p.StableIf))
}

func (s *conditionSheet) inequalities(formulas []ecology.Formula) report.Phrase {
	switch {
	case len(formulas) == 0:
		return report.Words("always")
	case formulas[0].String() == "-1":
		return report.Words("never")
	}
	return report.Join(slice.Map(formulas, func(f ecology.Formula) report.Phrase {
		t := s.short(f)
		gains, losses := f.Sides()
		if _, err := strconv.ParseFloat(gains.String(), 64); t.Text != f.String() || losses.String() == "0" {
			return report.Maths(t.Text+" > 0", t.TeX+` \gt 0`)
		} else if err == nil {
			return report.Maths(losses.String()+" < "+gains.String(), losses.TeX()+` \lt `+gains.TeX())
		}
		return report.Maths(gains.String()+" > "+losses.String(), gains.TeX()+` \gt `+losses.TeX())
	}), " and ")
}

func (s *conditionSheet) write(r *report.Report, m *ecology.Model, lead []report.Phrase, rows [][]report.Phrase) {
	r.Table(slices.Concat(lead, stateHeaders(m), []report.Phrase{report.Words("Exists"), report.Words("Stable")}), rows)
	if s.named != nil {
		r.Paragraph(report.Words("where"))
		r.Equations(s.named)
	}
}
