package model

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// fewestForSparse is the size of matrix from which an item that is 0 is no parameter, until a variant sets it.
const fewestForSparse = 101

// An origin is all that is needed to write a model out anew.
type origin struct {
	src      string
	block    *syntax.Model
	notebook func(context.Context) Notebook // may be nil
	scope    Scope                          // if there is no notebook; may be nil
	taken    map[string]taken
	// differentials holds dt and the names of the noise, if the model has such equations.
	differentials map[string]bool
}

func (o *origin) surroundings(ctx context.Context) *surroundings {
	s := surround(o.scope, nil)
	if s.taken = maps.Clone(o.taken); o.notebook != nil {
		s.notebook = o.notebook(ctx)
	}
	return s
}

// Changes are what variants have replaced: whole lists, by the variable of the name or of its start, and after them single numbers.
type changes struct {
	lists map[sym.Expr]Numbers
	items sym.Values
	// unsized says that one number in place of a list no longer has that list's length.
	unsized bool
	mean    bool // the chance has been left out
}

// given is the list that a variant has put in place of a definition or a start.
func (d *definer) given(key sym.Expr) (value term, isGiven bool) {
	numbers, isReplaced := d.lists[key]
	if !numbers.IsList() && (!isReplaced || !d.unsized) {
		return value, false
	}
	found := take(numbers)
	for _, f := range found.irrational {
		d.adopt(f)
	}
	return found.term, true
}

// replace sets the items of a list that a variant has replaced, but for those that it has set singly.
func (d *definer) replace(key sym.Expr, items term, name *syntax.Name) {
	numbers, isReplaced := d.lists[key]
	if isReplaced && !spread(items, numbers, func(v sym.Expr, x number.Real) {
		if _, isSet := d.changes.items[v]; !isSet && v != sym.Zero {
			d.set[v] = x
		}
	}) {
		panic(syntax.Errorf(name, "%s is %s in this model, but is given %s", name.Spelling, items.describe(), numbers.describe()))
	}
}

// keptZeros says which of a list's zeros are parameters.
func (d *definer) keptZeros(name sym.Expr, value term) func(at []int) bool {
	if shape := (Group{Shape: value.Shape()}); len(shape.Shape) < 2 || shape.Len() < fewestForSparse {
		return func([]int) bool { return true }
	}
	var kept Nested[bool]
	for v := range d.changes.items {
		if list, at := splitItem(v.Name()); list == name.Name() {
			if _, exists := value.at(at); exists && len(at) > 0 {
				if !kept.IsList() {
					kept = MapNested(value, func([]int, sym.Expr) bool { return false })
				}
				row, _ := kept.at(at[:len(at)-1])
				row.Items[at[len(at)-1]-1].One = true
			}
		}
	}
	return func(at []int) bool { item, _ := kept.at(at); return item.One }
}

func isSparse(items term) bool { return slices.Contains(items.Flat(), sym.Zero) }

// IsLeftOut reports whether a name is that of a 0 in a sparse matrix.
func (d *Definition) IsLeftOut(name string) bool {
	list, at := splitItem(name)
	item, _ := d.Lists[variable(list)].at(at)
	return item.One == sym.Zero
}

// key gives the variable by which a variant would set a name or an item, whether or not the model has that.
func (d *Definition) key(name string) sym.Expr {
	list, _ := splitItem(name)
	if d.StateIndex(list) >= 0 || d.isListOfStates(variable(list)) {
		return State{Var: variable(name)}.Start()
	}
	return variable(name)
}

// IsList reports whether a name is that of a list, or of a row of a matrix.
func (d *Definition) IsList(name string) bool {
	list, at := splitItem(name)
	item, _ := d.Lists[variable(list)].at(at)
	return item.IsList()
}

func (d *Definition) isListOfStates(list sym.Expr) bool {
	items := d.Lists[list]
	for len(items.Items) > 0 {
		items = items.Items[0]
	}
	_, isState := d.places[items.One]
	return isState
}

// SettableList gives the variables of the items of a list of parameters, or of the starts of a list of states.
func (d *Definition) SettableList(name string) (items Nested[sym.Expr], found bool) {
	v := variable(name)
	if d.isListOfStates(v) {
		return d.startsOf(v), true
	}
	items, found = d.Lists[v]
	items.each(nil, func(_ []int, item sym.Expr) { found = found && (item == sym.Zero || d.IsConstant(item)) })
	return items, found
}

// Settable finds the variable of the parameter, or of the state's start, with any spelling of the name.
func (d *Definition) Settable(name string) (sym.Expr, error) {
	v := d.key(name)
	if d.IsConstant(v) || d.StateIndex(name) >= 0 {
		return v, nil
	}
	list, at := splitItem(name)
	items, isList := d.Lists[variable(list)]
	item, exists := items.at(at)
	err := syntax.Errorf(syntax.At(0), "the model %s has no parameter or state called %s", d.Name, name)
	switch _, isPart := d.expanded[v]; {
	case isPart || isList && !d.isListOfStates(variable(list)) && slices.ContainsFunc(item.Flat(), func(v sym.Expr) bool { return !d.expanded[v].IsNone() }):
		return v, err.Hinting("%s is a part of an equation, so it has no fixed value.", name)
	case isList && !exists:
		return v, err.Hinting("%s is %s.", list, items.describe())
	case item.IsList():
		return v, syntax.Errorf(syntax.At(0), "%s is %s, and one number is needed here", name, item.describe()).
			Hinting("Name one item, such as %s. To vary them together, derive them from one parameter.", ItemName(list, slices.Repeat([]int{1}, len(items.Shape()))))
	case item.One == sym.Zero:
		return v, syntax.Errorf(syntax.At(0), "%s is a 0 of a sparse matrix, and so not a parameter", name).Hinting("Set it first: %s(%s=0)", d.Name, name)
	}
	names := d.SettableNames()
	return v, err.Hinting("%s", either(syntax.Suggest(name, names), "It has "+Join(names)+"."))
}

// ParameterGroups lists the names of the parameters in the order in which they were written, with one for each list.
func (d *Definition) ParameterGroups() []string { return slices.Clone(d.parameters) }

func (d *Definition) groupParameters() (names []string) {
	seen := map[string]bool{}
	for _, line := range d.parameterLines() {
		if _, isList := d.SettableList(line.Name.Name); !seen[line.Name.Name] && (isList || d.IsConstant(sym.Name(line.Name.Name))) {
			names = append(names, line.Name.Spelling)
		}
		seen[line.Name.Name] = true
	}
	return names
}

// parameterLines lists the definitions and the positive lines that stand for them, in order.
func (d *Definition) parameterLines() []*syntax.Line {
	block := d.origin.block
	unvalued := slices.DeleteFunc(slices.Clone(block.Positive), func(p *syntax.Line) bool {
		return slices.ContainsFunc(block.Definitions, func(l *syntax.Line) bool { return l.Name.Name == p.Name.Name })
	})
	return slices.SortedFunc(slices.Values(slices.Concat(block.Definitions, unvalued)), func(a, b *syntax.Line) int { return a.Start - b.Start })
}

// SettableNames lists the names that a variant can be given.
func (d *Definition) SettableNames() []string {
	return append(d.ParameterGroups(), groupNames(d.StateGroups)...)
}

// With gives the variant in which the constants have these values. Derived ones follow.
func (m *Model) With(vars []sym.Expr, values []number.Real) (*Model, error) {
	changed := m.changed
	if len(m.Lists) > 0 || len(m.shaping) > 0 {
		changed.items = changed.items.With(vars, values)
	}
	for k, v := range vars {
		if m.reshapes(v, values[k]) {
			return m.rewritten(context.Background(), changed)
		}
	}
	return m.variant(m.Set.With(vars, values), changed)
}

func (m *Model) variant(set sym.Values, changed changes) (*Model, error) {
	return newVariant(m.Definition, set, m.System, changed)
}

func newVariant(d *Definition, set sym.Values, system *System, changed changes) (*Model, error) {
	variant, err := newModel(d, set, system)
	if err != nil {
		return nil, err
	}
	if variant.changed = changed; changed.mean {
		return variant.Mean(), nil
	}
	return variant, nil
}

// reshapes reports whether the model must be written out anew for a constant to have this value.
func (m *Model) reshapes(v sym.Expr, x number.Real) bool {
	was, shapes := m.shaping[v]
	return shapes && !was.Sub(x).IsZero() || v == sym.Zero && !x.IsZero()
}

// Vary is like With, by name, and for lists too. A single number goes with every item of a list.
func (m *Model) Vary(ctx context.Context, settings map[string]Numbers) (variant *Model, err error) {
	changed, set, anew := changes{lists: map[sym.Expr]Numbers{}, items: m.changed.items.With(nil, nil), mean: m.changed.mean}, m.Set.With(nil, nil), false
	maps.Copy(changed.lists, m.changed.lists)
	if settings, err = m.rowsAsItems(settings); err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(settings)) // a list comes before its items
	var singles []string
	for _, name := range names {
		v, numbers := m.key(name), settings[name]
		items, isList := m.SettableList(name)
		switch {
		case slices.ContainsFunc(numbers.Flat(), number.Real.IsNaN) && isList:
			return nil, syntax.Errorf(syntax.At(0), "%s holds something that is not a finite number", name)
		case isList:
			changed.lists[v] = numbers
			delete(changed.items, v)
			maps.DeleteFunc(changed.items, func(item sym.Expr, _ number.Real) bool {
				return strings.HasPrefix(item.Name(), variable(name).Name()+"[")
			})
			fits := spread(items, numbers, func(item sym.Expr, x number.Real) { set[item], anew = x, anew || m.reshapes(item, x) })
			anew = anew || !fits
		case numbers.IsList():
			_, err := m.Settable(name)
			return nil, cmp.Or(err, error(syntax.Errorf(syntax.At(0), "%s is one number, but is given %s", name, numbers.describe())))
		default:
			set[v], changed.items[v], singles = numbers.One, numbers.One, append(singles, name)
			anew = anew || m.reshapes(v, numbers.One) || m.IsLeftOut(name)
		}
	}
	if delete(set, sym.Zero); anew {
		variant, err = m.rewritten(ctx, changed)
	} else {
		variant, err = m.variant(set, changed)
	}
	for i := 0; err == nil && i < len(singles); i++ {
		_, err = variant.Settable(singles[i])
	}
	return variant, err
}

// rowsAsItems puts the settings of its items in place of that of a row of a matrix.
func (d *Definition) rowsAsItems(settings map[string]Numbers) (map[string]Numbers, error) {
	settings = maps.Clone(settings)
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		list, at := splitItem(name)
		if row, _ := d.Lists[variable(list)].at(at); at != nil && row.IsList() {
			numbers, items := settings[name], MapNested(row, func(within []int, _ sym.Expr) sym.Expr { return sym.Name(ItemName(list, slices.Concat(at, within))) })
			delete(settings, name)
			if !spread(items, numbers, func(item sym.Expr, x number.Real) {
				if _, isSet := settings[item.Name()]; !isSet {
					settings[item.Name()] = Numbers{One: x}
				}
			}) {
				return nil, syntax.Errorf(syntax.At(0), "%s is %s, but is given %s", name, row.describe(), numbers.describe())
			}
		}
	}
	return settings, nil
}

// rewritten reads the model's text again. What was set of items that it no longer has is dropped.
func (m *Model) rewritten(ctx context.Context, changed changes) (*Model, error) {
	changed.lists, changed.unsized = maps.Clone(changed.lists), false
	for v, numbers := range changed.lists {
		if x, isSet := changed.items[v]; isSet && !numbers.IsList() { // the list has since become one number
			changed.lists[v] = Numbers{One: x}
		}
	}
	var d *definer
	write := func() { d = m.origin.define(m.origin.surroundings(ctx), changed) }
	mistake := attempt(write)
	if changed.unsized = true; mistake != nil && (len(changed.lists) == 0 || attempt(write) != nil) {
		_, _, line := syntax.LinesOf(m.origin.src).Locate(mistake.At)
		if mistake.At > 0 {
			mistake.Hint = strings.TrimSpace("This is within " + oneLine(line) + "\n" + mistake.Hint)
		}
		return nil, mistake
	}
	isGone := func(v sym.Expr, _ number.Real) bool {
		return !d.IsConstant(v) && d.StateIndex(strings.TrimSuffix(v.Name(), "(0)")) < 0
	}
	maps.DeleteFunc(d.set, isGone)
	maps.DeleteFunc(changed.items, isGone)
	return newVariant(d.Definition, d.set, nil, changed)
}
