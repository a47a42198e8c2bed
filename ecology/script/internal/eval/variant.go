package eval

import (
	"cmp"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// vary reads m(K=5, N=1..2, r=[1, 2], A[1, 2]=0), which gives a variant, or a family if one number is given several values.
func (x *Execution) vary(f ecology.Family, e *syntax.Call) value.Value {
	f.Axes = slices.Clone(f.Axes)
	settings, places := map[string]ecology.Array{}, map[string]syntax.Node{}
	for _, arg := range e.Args {
		name := x.settingName(f.Model, arg)
		key := syntax.Canonical(name)
		if places[key] != nil {
			panic(syntax.Errorf(arg.Name, "%s is given twice", name))
		}
		places[key] = arg.Name
		f.Axes = slices.DeleteFunc(f.Axes, func(a ecology.Axis) bool { return model.IsWithin(a.Name, name) })
		v := x.Eval(arg.Value)
		if axis, varies := x.axis(f.Model, name, v, arg.Value); varies {
			f.Axes = append(f.Axes, axis)
		} else {
			settings[name] = x.array(v, arg.Value)
		}
		if _, has := f.Model.Value(name); !has && arg.At == nil && !f.Model.IsList(name) { // a misspelt name is shown at its place
			x.Check(arg.Name, ecology.Family{Model: f.Model, Axes: []ecology.Axis{ecology.Range(name, 0, 1)}}.Check())
		}
	}
	m, err := f.Model.WithArrays(x.ctx, settings)
	x.Check(e, err)
	if len(f.Axes) == 0 {
		return value.Model{Model: m}
	}
	f.Model = x.withZeros(m, f.Axes, e)
	for _, axis := range f.Axes {
		x.Check(cmp.Or[syntax.Node](places[syntax.Canonical(axis.Name)], e), ecology.Family{Model: f.Model, Axes: []ecology.Axis{axis}}.Check())
	}
	return value.Family{Family: f}
}

func (x *Execution) settingName(m *ecology.Model, arg syntax.Arg) string {
	if arg.Name == nil {
		panic(syntax.Errorf(arg.Value, "say which parameter or start this value is for").
			Hinting("Write name=value. The model has %s.", model.Join(value.Model{Model: m}.SettableNames())))
	}
	return model.ItemName(arg.Name.Spelling, slice.Map(arg.At, func(index syntax.Expr) int { return position(math.MaxInt, x.Eval(index), index) + 1 }))
}

// axis reads several values for one number.
func (x *Execution) axis(m *ecology.Model, name string, v value.Value, n syntax.Node) (axis ecology.Axis, varies bool) {
	if span, isRange := v.(value.Range); isRange {
		return ecology.Axis{Name: name, Min: span.From, Max: span.To}, true
	}
	if items, isList := v.(value.List); isList && !m.IsList(name) {
		return ecology.Axis{Name: name, Values: x.Reals(items, n)}, true
	}
	return axis, false
}

func (x *Execution) array(v value.Value, n syntax.Node) ecology.Array {
	return asArray(v, func(other value.Value) number.Real { return x.Number(other, n) })
}

// withZeros makes parameters of the varied items that a sparse matrix has left out.
func (x *Execution) withZeros(m *ecology.Model, axes []ecology.Axis, n syntax.Node) *ecology.Model {
	zeros := map[string]ecology.Array{}
	for _, axis := range axes {
		if v, has := m.Value(axis.Name); has && v.IsZero() && (ecology.Family{Model: m, Axes: []ecology.Axis{axis}}).Check() != nil {
			zeros[axis.Name] = ecology.Array{}
		}
	}
	if len(zeros) == 0 {
		return m
	}
	m, err := m.WithArrays(x.ctx, zeros)
	x.Check(n, err)
	return m
}
