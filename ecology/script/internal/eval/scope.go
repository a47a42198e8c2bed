package eval

import (
	"context"
	"errors"
	"maps"
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// scope lets models and formulas read the notebook's names.
type scope struct{ x *Execution }

func (s scope) Names() []string { return s.x.Spellings() }

func (s scope) Notebook() model.Notebook { return s }

func (s scope) Interrupted() error { return s.x.ctx.Err() }

func (s scope) IsCommand(name string) bool {
	return s.x.Commands.ByName[name] != nil || s.x.namesCallable(name)
}

// with is the scope of other names.
func (s scope) with(names Names) scope {
	notebook, inner := *s.x.Interpreter, *s.x
	notebook.Names, inner.Interpreter, inner.owned = names, &notebook, &ownedLists{}
	return scope{&inner}
}

func (s scope) evaluate(source string) value.Value {
	inner := *s.x
	inner.code, inner.output, inner.isConstant = source, Output{}, true
	return inner.lone()
}

func (s scope) Lookup(source string) (f ecology.Formula, err error) {
	defer syntax.Catch(&err)
	v := s.evaluate(source)
	f, ok := value.AsFormula(v)
	if !ok {
		return f, errors.New(source + " is " + value.Describe(v) + ", and a number is needed here")
	}
	return f, nil
}

func (s scope) Numbers(source string, with map[string]model.Numbers) (numbers model.Numbers, err error) {
	defer syntax.Catch(&err)
	if len(with) > 0 {
		s = s.with(maps.Clone(s.x.Names))
	}
	for name, numbers := range with {
		s.x.Names[name] = binding{name, value.OfArray(numbers)}
	}
	return asArray(s.evaluate(source), func(value.Value) number.Real { return number.NaN }), nil
}

// asArray takes numbers and lists as they are, and leaves anything else to other.
func asArray(v value.Value, other func(value.Value) number.Real) ecology.Array {
	if x, isNumber := v.(value.Number); isNumber {
		return ecology.Array{One: x.Real}
	}
	items, isList := value.AsList(v)
	if !isList {
		return ecology.Array{One: other(v)}
	}
	array := ecology.Array{Items: make([]ecology.Array, len(items))}
	for i, item := range items {
		array.Items[i] = asArray(item, other)
	}
	return array
}

func (s scope) Function(name string) (*syntax.Function, string, model.Notebook) {
	f, isFunction := s.x.Names[name].value.(*Function)
	if !isFunction {
		return nil, "", nil
	}
	return f.Function, f.code, s.with(f.captured)
}

func (s scope) Keep(source string) func(context.Context) model.Notebook {
	kept := &Interpreter{Commands: s.x.Commands, Files: s.x.Files, Names: Names{}}
	tokens := syntax.Tokens(source)
	// The model's own name would keep every earlier model of that name.
	for _, t := range tokens[slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Text == "model" })+2:] {
		name := syntax.Canonical(t.Text)
		if b, defined := s.x.Names[name]; defined && t.Kind == syntax.NameToken && kept.Names[name].value == nil {
			s.x.owned.lend(name, wholeList)
			kept.Names[name] = b
		}
	}
	return func(ctx context.Context) model.Notebook {
		own := *kept
		own.Names = maps.Clone(kept.Names)
		return scope{own.begin(ctx, "", Output{})}
	}
}

// Formulas is like Formula, for an argument that may be a list or a matrix in the model's names.
func (c *Call) Formulas(m FormulaReader, e syntax.Expr) value.Value {
	formulas, err := m.FormulasIn(c.source(e), scope{c.Execution})
	c.checkIn(e, err)
	return value.OfNested(formulas, func(f ecology.Formula) value.Value { return value.Formula{Formula: f} })
}
