package model

import (
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// declarePositive enters the parameters of a `positive` line. One that is also given a value is an ordinary parameter.
func (d *definer) declarePositive(block *syntax.Model) {
	for _, line := range block.Positive {
		v := sym.Name(line.Name.Name)
		if d.isState[v] {
			panic(syntax.Errorf(line.Name, "%s is a state, and positive is for parameters", line.Name.Spelling).Hinting("A state is a population unless it is signed."))
		}
		if e := d.entries[v]; e == nil || e.lines[0].Value == nil {
			d.enter(line, false)
		}
	}
}

func (d *definer) fileUnvalued(t *turn) {
	v := t.targets.One
	d.declared[v], d.Constants = true, append(d.Constants, Constant{Var: v, Name: d.Notation[v].Text, at: t.Start})
}

// Missing lists the parameters without values on which the expressions depend, in the order in which they were written.
func (m *Model) Missing(es ...sym.Expr) (missing []sym.Expr) {
	if len(m.unvalued) == 0 {
		return nil
	}
	used := sym.Vars(sym.Map(es, m.Underived())...)
	return slices.DeleteFunc(slices.Clone(m.unvalued), func(v sym.Expr) bool { return !slices.Contains(used, v) })
}

// Unvalued lists all the parameters that have no values. In Values they are NaN, as is what is derived from them.
func (m *Model) Unvalued() []sym.Expr { return m.unvalued }

// NeedValues is the error of using parameters that have no values, or nil if the list is empty.
func (m *Model) NeedValues(missing []sym.Expr) error {
	if len(missing) == 0 {
		return nil
	}
	names := slice.Map(missing, func(v sym.Expr) string { return m.Notation[v].Text })
	return syntax.Errorf(syntax.At(0), "this needs numbers, and the model %s has no value for %s", m.Name, Join(names)).
		Hinting("Give them in a variant: %s(%s=…). theorem and conditions work without numbers.", m.Name, strings.Join(names, "=…, "))
}

// Typical gives the values, with 1 for each parameter that has none. They show the signs that names have.
func (m *Model) Typical() sym.Values {
	if len(m.unvalued) == 0 {
		return m.Values
	}
	values, underive := m.Values.With(m.unvalued, slices.Repeat([]number.Real{number.One}, len(m.unvalued))), m.Underived()
	for _, c := range m.Constants {
		values[c.Var] = values.Eval(underive(c.Var))
	}
	return values
}

// Structural lists the parameters that count stages or generations, or shape the lists, which cannot range over all values.
func (m *Model) Structural() []sym.Expr {
	var counts []sym.Expr
	for _, memory := range m.Memories {
		counts = append(counts, memory.Order)
	}
	for _, delay := range m.Delays {
		if m.Discrete {
			counts = append(counts, delay.Lag)
		}
	}
	for _, c := range m.Constants {
		if m.Shapes(c.Var) {
			counts = append(counts, c.Var)
		}
	}
	return sym.Vars(sym.Map(counts, m.Underived())...)
}
