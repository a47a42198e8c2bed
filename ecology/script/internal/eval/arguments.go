package eval

import (
	"cmp"
	"maps"
	"math"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// Given is an argument as it was written, or nil.
func (c *Call) Given(name string) syntax.Expr {
	c.read[name] = true
	return c.given[name]
}

// Rest is what the command's … took.
func (c *Call) Rest() []syntax.Arg {
	c.read["…"] = true
	return c.rest
}

// With is the same call with another value for one argument. The others are still evaluated only once.
func (c *Call) With(name string, v value.Value) *Call {
	other := *c
	other.instead = map[string]value.Value{}
	maps.Copy(other.instead, c.instead)
	other.instead[name] = v
	return &other
}

// Has reports whether an argument was given.
func (c *Call) Has(name string) bool { return c.given[name] != nil }

// Place is the argument, or the whole call if the argument was left out.
func (c *Call) Place(name string) syntax.Node {
	if c.Has(name) {
		return c.given[name]
	}
	return c.Node
}

// Value evaluates an argument, or its default in the command's row.
func (c *Call) Value(name string) value.Value {
	c.read[name] = true
	if v := c.Evaluated(name); v != nil {
		return v
	}
	if c.Has(name) {
		c.values[name] = c.Eval(c.given[name])
	} else {
		c.values[name] = (&Interpreter{Commands: c.Commands}).begin(c.ctx, c.Command.fallback(name), Output{}).lone()
	}
	return c.values[name]
}

// Evaluated is the value of an argument if the command has asked for that, and otherwise nil.
func (c *Call) Evaluated(name string) value.Value {
	if v := c.instead[name]; v != nil {
		return v
	}
	return c.values[name]
}

// WrongKind is the mistake of an argument that is not what is wanted.
func (c *Call) WrongKind(name, wanted string) *syntax.Error {
	v := c.Value(name)
	err := c.Misuse(c.Place(name), "%s needs %s here, but this is %s", c.Command.Name, wanted, value.Describe(v))
	if _, isModel := v.(value.Model); isModel {
		err.Hint = cmp.Or(c.Commands.Advise(wanted, c.Quote(c.Place(name))), err.Hint)
	}
	return err
}

// Argument gives an argument that must have one type.
func Argument[T value.Value](c *Call, name string) T {
	v, ok := c.Value(name).(T)
	if !ok {
		panic(c.WrongKind(name, value.Describe(v)))
	}
	return v
}

// Float gives a finite number.
func (c *Call) Float(name string) float64 {
	x := Argument[value.Number](c, name).Float64()
	if math.IsNaN(x) || math.IsInf(x, 0) {
		panic(syntax.Errorf(c.Place(name), "%s must be a finite number", name))
	}
	return x
}

// Positive gives a finite number above 0.
func (c *Call) Positive(name string) float64 {
	x := c.Float(name)
	if x <= 0 {
		panic(syntax.Errorf(c.Place(name), "%s must be positive, not %g", name, x))
	}
	return x
}

// Count is like whole, where the upper bound is the limit of that name.
func (c *Call) Count(name string, least, most int, limit string) int {
	if Argument[value.Number](c, name).Float64() > float64(most) {
		panic(syntax.Errorf(c.Place(name), "%s passes the limit on %s, %d", name, limit, most))
	}
	return c.Whole(name, least, most)
}

// Whole gives an integer within bounds.
func (c *Call) Whole(name string, least, most int) int {
	n, isWhole := Argument[value.Number](c, name).Int()
	if !isWhole || n < least || n > most {
		panic(syntax.Errorf(c.Place(name), "%s must be a whole number from %d to %d, not %s", name, least, most, value.Phrase(c.Value(name)).Text))
	}
	return n
}

// Text gives an argument that is text.
func (c *Call) Text(name string) string { return string(Argument[value.Text](c, name)) }

// Flag gives an argument that is true or false.
func (c *Call) Flag(name string) bool {
	return c.Decided(Argument[value.Truth](c, name), c.Place(name))
}

// Numbers gives a list of numbers. One number counts as a list of one.
func (c *Call) Numbers(name string) []number.Real {
	if single, ok := c.Value(name).(value.Number); ok {
		return []number.Real{single.Real}
	}
	return c.Reals(c.Items(c.Value(name), c.Place(name)), c.Place(name))
}

// Reals wants every item to be a number.
func (x *Execution) Reals(items value.List, n syntax.Node) []number.Real {
	out := make([]number.Real, len(items))
	for i, item := range items {
		x.CheckInterrupt()
		out[i] = x.Number(item, n)
	}
	return out
}

// A FormulaReader has names in which a formula can be written, as a model does.
type FormulaReader interface {
	FormulaIn(src string, scope ecology.Scope) (ecology.Formula, error)
	FormulasIn(src string, scope ecology.Scope) (ecology.Nested[ecology.Formula], error)
}

// Formula reads an argument that is written bare, in the model's names.
func (c *Call) Formula(m FormulaReader, e syntax.Expr) ecology.Formula {
	f, err := m.FormulaIn(c.source(e), scope{c.Execution})
	c.checkIn(e, err)
	return f
}

// ReadIn hands the text of an argument that is written bare to a reader, with the notebook's names.
func (c *Call) ReadIn(e syntax.Expr, read func(src string, scope ecology.Scope) error) {
	c.checkIn(e, read(c.source(e), scope{c.Execution}))
}

// TryEval gives nil for an expression that has no value in the notebook's names.
func (c *Call) TryEval(e syntax.Expr) (v value.Value) {
	stream := *c.Stream
	if attempt(func() { v = c.Eval(e) }) != nil { // it may yet be a formula
		*c.Stream = stream
	}
	return v
}

// OptionalText is empty if the argument was left out.
func (c *Call) OptionalText(name string) string {
	if !c.Has(name) {
		return ""
	}
	return c.Text(name)
}

// PositiveOr0 reads an argument whose default the library chooses.
func (c *Call) PositiveOr0(name string) float64 {
	if !c.Has(name) {
		return 0
	}
	return c.Positive(name)
}

// RestValues evaluates what the command's … took.
func (c *Call) RestValues() value.List {
	return value.ListOf(c.Rest(), func(arg syntax.Arg) value.Value { return c.Eval(arg.Value) })
}
