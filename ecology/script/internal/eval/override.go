package eval

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

// An Override replaces a value that the code gives: K0=5 every top-level assignment to K0, and
// predation.K=5 a parameter or a start of the model predation, or with predation.r[2]=5 an item of one.
type Override struct {
	text        string
	model, name string // canonical; model is empty for an assignment
	item        string // the name, with its indices if it has any
	value       value.Value
}

// ParseOverride reads NAME=VALUE or MODEL.NAME=VALUE. The value is an expression that uses no variable.
func ParseOverride(text string, commands *Library) (Override, error) {
	target, source, _ := strings.Cut(text, "=")
	o := Override{text: strings.TrimSpace(target) + " = " + strings.TrimSpace(source)}
	if !o.readTarget(target) || strings.TrimSpace(source) == "" {
		return o, errors.New("expected NAME=VALUE or MODEL.NAME=VALUE, as in K0=5 or predation.K=5")
	}
	var failure *Failure
	if o.value, failure = (&Interpreter{Commands: commands}).Evaluate(context.Background(), source); failure != nil {
		return o, errors.New(report.Printable(failure.Mistake.Message) + `; a value is written as in a cell: 0.5, 1/3, [1, 2] or "text"`)
	}
	if o.model != "" && slices.ContainsFunc(asArray(o.value, func(value.Value) number.Real { return number.NaN }).Flat(), number.Real.IsNaN) && !value.IsNotANumber(o.value) {
		return o, errors.New("a model's parameter takes one number, or a list if it is one, but this is " + value.Describe(o.value))
	}
	return o, nil
}

func (o *Override) readTarget(target string) bool {
	e, _ := syntax.ParseExpr(strings.TrimSuffix(strings.TrimSpace(target), "(0)"))
	var at []int
	if item, isItem := e.(*syntax.Index); isItem {
		for _, index := range item.At {
			i, isNumber := index.(*syntax.Number)
			if !isNumber || !i.Value.IsInt() || !i.Value.Num().IsInt64() {
				return false
			}
			e, at = item.X, append(at, int(i.Value.Num().Int64()))
		}
	}
	switch e := e.(type) {
	case *syntax.Name:
		o.name = e.Name
	case *syntax.Field:
		if owner, ok := e.X.(*syntax.Name); ok {
			o.model, o.name = owner.Name, e.Name.Name
		}
	}
	o.item = model.ItemName(o.name, at)
	return o.name != "" && (at == nil || o.model != "")
}

// String gives the override as it was typed, with spaces around the sign.
func (o Override) String() string { return o.text }

// Replaces reports whether two overrides are for the same name, however it is spelt, or the other is for an item of this one.
func (o Override) Replaces(other Override) bool {
	return o.model == other.model && model.IsWithin(other.item, o.item)
}

// Matches reports whether the code gives the value that is overridden. Code that cannot be parsed
// matches if it holds the name, so that its own mistake is the one to be reported.
func (o Override) Matches(code string) bool {
	statements, err := syntax.Parse(code)
	if err != nil {
		return slices.ContainsFunc(syntax.Tokens(code), func(t syntax.Token) bool { return syntax.Canonical(code[t.Start:t.End]) == o.name })
	}
	return slices.ContainsFunc(statements, func(s syntax.Stmt) bool { return o.assignedBy(s) || o.definedBy(s, code) })
}

func (o Override) assignedBy(s syntax.Stmt) bool {
	assignment, ok := s.(*syntax.Assign)
	return ok && assignment.At == nil && o.model == "" && o.name == assignment.Name.Name
}

func (o Override) definedBy(s syntax.Stmt, code string) (found bool) {
	syntax.Walk([]syntax.Stmt{s}, func(s syntax.Stmt) {
		m, isModel := s.(*syntax.Model)
		found = found || isModel && m.Name.Name == o.model && settable(m, o.name, code)
	})
	return found
}

func settable(s *syntax.Model, name, code string) bool {
	if slices.ContainsFunc(s.Equations, func(e syntax.Equation) bool { return e.Name.Name == name }) ||
		slices.ContainsFunc(s.Positive, func(p *syntax.Line) bool { return p.Name.Name == name }) {
		return true
	}
	if m, err := ecology.Parse(code[s.Start:s.End]); err == nil {
		_, isParameter := m.Value(name)
		return isParameter || slices.ContainsFunc(m.ParameterGroups(), func(p string) bool { return syntax.Canonical(p) == name })
	}
	// Without the notebook's variables, a parameter cannot be told from a part of an equation.
	return slices.ContainsFunc(s.Definitions, func(l *syntax.Line) bool { return l.Name.Name == name })
}

// assignOverride stands in for a top-level statement that is overridden, and reports whether it was.
func (x *Execution) assignOverride(s syntax.Stmt) bool {
	for _, o := range slices.Backward(x.Overrides) {
		if o.assignedBy(s) {
			x.bind(s.(*syntax.Assign).Name, o.value)
			return true
		}
	}
	return false
}

func (x *Execution) overridden(s *syntax.Model, m *ecology.Model) *ecology.Model {
	values := map[string]ecology.Array{}
	for _, o := range x.Overrides {
		if o.definedBy(s, x.code) {
			maps.DeleteFunc(values, func(earlier string, _ ecology.Array) bool { return model.IsWithin(earlier, o.item) })
			values[o.item] = x.array(o.value, s.Name)
		}
	}
	if len(values) == 0 {
		return m
	}
	variant, err := m.WithArrays(x.ctx, values)
	x.Check(s.Name, err)
	return variant
}
