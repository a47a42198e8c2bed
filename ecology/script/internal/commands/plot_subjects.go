package commands

import (
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// A subject is one thing that plot draws: an argument, with those after it that say what to draw of it.
type subject struct {
	figure        figure.Figure
	name          string // the notebook's, if it has one
	isMark, isRun bool
	functions     []*eval.Function // still to be drawn, for want of a range
}

// An operand is an argument of plot, which is evaluated once at most. It has no value if it is only a model's formula or a column.
type operand struct {
	syntax.Expr
	value value.Value
	tried bool
}

// A subjectReader goes through the arguments of plot. A model's or a table's own names come before the notebook's.
type subjectReader struct {
	*eval.Call
	rest []syntax.Arg
	used int
	next operand
}

func readSubjects(c *eval.Call) []subject {
	r := &subjectReader{Call: c, rest: c.Rest()}
	subjects := r.read(c.Value("result"), c.Given("result"))
	for r.more() {
		e := r.next.Expr
		if v := r.peek(); v != nil && !isSubject(v) && !value.IsList(v) {
			panic(r.undrawable(v, e))
		} else if _, isName := e.(*syntax.Name); v == nil && isName && len(subjects) == 1 && !isPicture(c.Value("result")) {
			panic(c.Ignored(e, c.Quote(e)))
		}
		subjects = append(subjects, r.read(r.take(), e)...)
	}
	return subjects
}

func (r *subjectReader) more() bool {
	if r.next.Expr == nil && r.used < len(r.rest) {
		r.next, r.used = operand{Expr: r.rest[r.used].Value}, r.used+1
	}
	return r.next.Expr != nil
}

// peek gives the next argument's value, or nil if it has none in the notebook.
func (r *subjectReader) peek() value.Value {
	if r.more() && !r.next.tried {
		r.next.value, r.next.tried = r.TryEval(r.next.Expr), true
	}
	return r.next.value
}

func (r *subjectReader) take() value.Value {
	v := r.peek()
	if v == nil {
		v = r.Eval(r.next.Expr) // for its mistake
	}
	r.skip()
	return v
}

func (r *subjectReader) skip() (e syntax.Expr) {
	e, r.next = r.next.Expr, operand{}
	return e
}

func isPicture(v value.Value) bool {
	_, is := v.(picture)
	return is
}

// isSubject reports whether a value can only be something else to draw, and is no part of what came before.
func isSubject(v value.Value) bool {
	switch v := v.(type) {
	case run, *value.Table, value.Drawable, *eval.Function, *eval.Command:
		return true
	case value.List:
		return len(v) > 0 && isSubject(v[0])
	}
	return false
}

func (r *subjectReader) read(v value.Value, e syntax.Expr) []subject {
	var s subject
	if name, isName := e.(*syntax.Name); isName {
		s.name = name.Spelling
	}
	if runs, ok := value.AllOf[run](v); ok {
		s.figure, s.isRun = r.runs(runs), true
		return []subject{s}
	}
	if functions := functionsOf(r.Call, v); functions != nil {
		return []subject{r.curves(functions)}
	}
	switch v := v.(type) {
	case picture:
		s.figure, s.isMark = v.Figure, v.isMark
	case *value.Table:
		s.figure = drawTable(r.Call, v, r.columns(v))
	case *bifurcationCurve:
		s.figure = drawTable(r.Call, v.Table(), r.columns(v.Table()))
	case ensemble:
		s.figure = r.ensemble(v)
	case value.Drawable:
		s.figure = r.result(v)
	default:
		if items, isList := v.(value.List); isList && isSubject(v) {
			return r.each(items, e)
		}
		s.figure, s.name = r.lists(v, e), ""
	}
	return []subject{s}
}

// each reads the items of a list, to which the later arguments belong only if it has just one.
func (r *subjectReader) each(items value.List, e syntax.Expr) (subjects []subject) {
	if len(items) == 1 {
		return r.read(items[0], e)
	}
	for _, item := range items {
		alone := &subjectReader{Call: r.Call}
		subjects = append(subjects, alone.read(item, e)...)
	}
	for i := range subjects {
		subjects[i].name = ""
	}
	return subjects
}

func (r *subjectReader) undrawable(v value.Value, e syntax.Expr) *syntax.Error {
	err := syntax.Errorf(e, "plot needs a run or another result that can be drawn here, but this is %s", value.Describe(v))
	switch v := v.(type) {
	case value.Model:
		return err.Hinting("Run the model first: simulate(%s)", r.Quote(e))
	case value.Family:
		if slices.ContainsFunc(v.Axes, func(a ecology.Axis) bool { return a.IsRange() && v.Model.StateIndex(a.Name) >= 0 }) {
			return err.Hinting("For its rates over the range of a state, write: phase(%s)", r.Quote(e))
		}
		return err.Hinting("Run the models first: simulate(%s)", r.Quote(e))
	case value.Formula:
		return err.Hinting("A formula is drawn along a run, as in plot(run, %s). For a curve, define a function: f(x) = …", r.Quote(e))
	}
	return err.Hinting("It draws runs and other results, tables, lists of numbers, functions and figures.")
}

// formulas takes the arguments that are written in a model's names.
func (r *subjectReader) formulas(m *ecology.Model) (formulas []syntax.Expr) {
	for r.more() {
		_, err := m.FormulasIn(r.Quote(r.next.Expr), nil)
		if err != nil && (r.startsSubject() || value.IsList(r.peek()) && isNumeric(r.peek())) {
			break
		}
		formulas = append(formulas, r.skip())
	}
	return formulas
}

// callsFigureCommand reports whether the next argument is meant as a figure, though it may have a mistake in it.
func (r *subjectReader) callsFigureCommand() bool {
	call, isCall := r.next.Expr.(*syntax.Call)
	return isCall && slices.ContainsFunc(sections()[figureSection], func(c *eval.Command) bool { return c.Name == r.Quote(call.Fn) })
}

// startsSubject reports whether the next argument, which is not one of a result's own names, is something else to draw.
func (r *subjectReader) startsSubject() bool {
	_, isName := r.next.Expr.(*syntax.Name)
	_, isModel := r.peek().(value.Model)
	return isSubject(r.peek()) || isModel || !isName && r.peek() == nil && r.callsFigureCommand()
}

func (r *subjectReader) columns(t *value.Table) (names []*syntax.Name) {
	for r.more() {
		name, isName := r.next.Expr.(*syntax.Name)
		isColumn := isName && slices.ContainsFunc(t.Fields(), func(f value.Field) bool { return syntax.Canonical(f.Name) == name.Name })
		switch {
		case !isColumn && r.startsSubject():
			return names
		case !isName:
			panic(syntax.Errorf(r.next.Expr, "expected the name of a column").Hinting("%s", value.FieldHint(t)))
		}
		names = append(names, name)
		r.skip()
	}
	return names
}

// result draws a result, for the states that follow it.
func (r *subjectReader) result(v value.Drawable) (f figure.Figure) {
	var err error
	if d, ok := v.(value.StateDrawable); ok {
		f, err = d.DrawStates(r.Context(), r.states(d))
	} else {
		f, err = v.Draw(r.Context())
	}
	r.Check(r.Node, err)
	return f
}

func (r *subjectReader) states(v value.StateDrawable) (states []int) {
	m := v.DrawnModel()
	for r.more() {
		found := m.StateIndices(r.Quote(r.next.Expr))
		if found == nil && r.startsSubject() {
			break
		} else if found == nil {
			panic(syntax.Errorf(r.next.Expr, "expected the name of a state").Hinting("The states are %s.", strings.Join(slice.Map(m.StateGroups(), func(g ecology.Group) string { return g.Name }), ", ")))
		}
		states = append(states, found...)
		r.skip()
	}
	_, isFit := v.(fitted)
	if _, isEnsemble := v.(ensemble); len(states) > figure.MaxPanels && !isFit && !isEnsemble {
		panic(syntax.Errorf(r.Node, "this figure would have %d panels, and the limit on panels is %d", len(states), figure.MaxPanels))
	}
	return states
}

// curves takes any further functions, and their range.
func (r *subjectReader) curves(functions []*eval.Function) subject {
	for functionsOf(r.Call, r.peek()) != nil {
		functions = append(functions, functionsOf(r.Call, r.take())...)
	}
	overlaid(r.Call) // it may be said, though functions over one range share a panel in any case
	if !r.more() || r.startsSubject() {
		return subject{functions: functions}
	}
	e := r.next.Expr
	v := r.take()
	span, isRange := v.(value.Range)
	if !isRange {
		panic(syntax.Errorf(e, "a function is drawn over a range, but this is %s", value.Describe(v)).Hinting("Write: plot(%s, 0..10)", functions[0].Name.Spelling))
	}
	return subject{figure: drawFunctions(r.Call, functions, rangeEnds(span, e))}
}

// lists draws a list against its index, or the lists that follow it against it.
func (r *subjectReader) lists(v value.Value, e syntax.Expr) figure.Figure {
	if !isNumeric(v) {
		panic(r.undrawable(v, e))
	}
	if span, isRange := v.(value.Range); isRange && functionsOf(r.Call, r.peek()) != nil {
		return drawFunctions(r.Call, functionsOf(r.Call, r.take()), rangeEnds(span, e))
	}
	if numbers := complexNumbers(v); numbers != nil {
		return figure.ComplexPlane(listName(r.Call, e), numbers)
	}
	overlaid(r.Call) // as for functions
	first := seriesOf(r.Call, v, e, 0)
	var ys []figure.Column
	for r.more() && !r.startsSubject() {
		if len(first) > 1 {
			panic(syntax.Errorf(e, "the horizontal axis needs one list of numbers, but this is a list of lists"))
		}
		arg := r.next.Expr
		ys = append(ys, seriesOf(r.Call, r.take(), arg, len(first[0].Values))...)
	}
	if ys == nil {
		return figure.Lines(indexColumn(first), first...)
	}
	if _, isRange := v.(value.Range); isRange {
		first[0].Name = "Index"
	}
	return figure.Lines(first[0], ys...)
}
