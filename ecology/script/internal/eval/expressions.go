package eval

import (
	"cmp"
	"fmt"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// Eval gives the value of an expression that must have one.
func (x *Execution) Eval(e syntax.Expr) value.Value {
	v := x.evalOrNothing(e)
	if v == nil {
		panic(syntax.Errorf(e, "this gives no value"))
	}
	return v
}

// evalOrNothing gives nil for a call such as print(…), which has no value.
func (x *Execution) evalOrNothing(e syntax.Expr) value.Value {
	lent := len(x.owned.lent)
	x.depth++
	v := x.evalByKind(e)
	x.depth--
	x.owned.reclaim(lent, v)
	return v
}

func (x *Execution) evalByKind(e syntax.Expr) value.Value {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Number:
		return value.Number{Real: number.Rat(e.Value)}
	case *syntax.String:
		return x.interpolate(e)
	case *syntax.Name:
		return x.lookUp(e)
	case *syntax.Unary:
		return x.unary(e)
	case *syntax.Binary:
		return x.binary(e)
	case *syntax.List:
		return x.Collect(e, len(e.Items), func(i int) value.Value { return x.Eval(e.Items[i]) })
	case *syntax.Call:
		return x.call(e)
	case *syntax.Index:
		return x.subscripted(e)
	case *syntax.Comprehension:
		return x.comprehension(e)
	case *syntax.Field:
		x.checkForeign(e, false)
		return x.Field(x.Eval(e.X), e.Name)
	}
	panic(fmt.Sprintf("unknown expression %T", e))
}

func (x *Execution) interpolate(s *syntax.String) value.Text {
	var out strings.Builder
	out.WriteString(s.Pieces[0])
	for i, e := range s.Values {
		if out.WriteString(value.Plain(x.Eval(e)) + s.Pieces[i+1]); out.Len() > maxText {
			panic(syntax.Errorf(s, "this text is too long: the limit on text length is %d bytes", maxText))
		}
	}
	return value.Text(out.String())
}

func (x *Execution) lookUp(name *syntax.Name) value.Value {
	if b, ok := x.Names[name.Name]; ok {
		x.owned.lend(name.Name, wholeList)
		return b.value
	}
	if v, ok := value.Constants[name.Name]; ok {
		return v
	}
	if c := x.Commands.ByName[name.Name]; c != nil {
		return c
	}
	panic(syntax.Errorf(name, "%s is not defined", name.Spelling).Hinting("%s", x.advise(name)))
}

func (x *Execution) caution(n syntax.Node, caveat string) {
	if caveat != "" {
		x.Warn(n, "%s", caveat)
	}
}

// Field reads a field of a value, or of each item of a list.
func (x *Execution) Field(v value.Value, name *syntax.Name) value.Value {
	if items, isList := v.(value.List); isList {
		if _, areNumbers := value.AllOf[value.Number](items); areNumbers {
			panic(syntax.Errorf(name, "a list of numbers has no field called %s", name.Spelling).
				Hinting("%s", cmp.Or(x.adviseMethod(name), "A state is a plain list, in the order of the model's equations: [1] takes its first item.")))
		}
		return x.Collect(name, len(items), func(i int) value.Value { return x.Field(items[i], name) })
	}
	var found []value.Field
	for _, f := range value.FieldsOf(v) {
		if syntax.Canonical(f.Name) == name.Name {
			found = append(found, f)
		}
	}
	if len(found) == 0 {
		hint := value.FieldHint(v)
		if nearest := syntax.Nearest(name.Spelling, value.FieldNames(v)); nearest != "" {
			hint = "Did you mean " + nearest + "?"
		}
		if _, isTable := v.(*value.Table); isTable && len(name.Name) > 3 {
			hint = cmp.Or(x.adviseMethod(name), hint)
		}
		panic(syntax.Errorf(name, "%s has no field called %s", value.Describe(v), name.Spelling).Hinting("%s", hint))
	}
	if len(found) > 1 {
		x.Warn(name, "%s is both a name in the model and a field of %s; this is the field", name.Spelling, value.Describe(v))
	}
	x.caution(name, found[0].Caveat)
	result, err := x.recent.field(x.ctx, v, found[0])
	x.Check(name, err)
	return result
}
