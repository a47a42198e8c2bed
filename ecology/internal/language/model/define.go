package model

import (
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A definer reads a model block. Names may be used before they are defined, so each is laid out,
// and each definition resolved, when it is first needed.
type definer struct {
	resolver
	changes
	set       sym.Values            // the changes, item by item
	entries   map[sym.Expr]*entry   // by name
	pending   map[sym.Expr]*turn    // the line that defines each parameter, part and start
	meanings  map[sym.Expr]sym.Expr // of the constants
	isState   map[sym.Expr]bool
	starts    []*turn
	labels    map[sym.Expr]string
	forms     map[*syntax.Line]syntax.Form // of the equations
	found     found
	momentary map[string]bool // the named parts of a flow that hold draws
	copied    int             // the pieces that delaying named parts has made

	// A state is one number until its start or its equation shows it to be a list. Then the reading begins again.
	shapes  map[sym.Expr][]int
	grown   bool
	doubted *syntax.Error // stands if no state has grown
}

// Define reads a text that holds one model block. Its error is a *syntax.Error.
func Define(src string, scope Scope) (m *Model, err error) {
	statements, err := syntax.Parse(src)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	if len(statements) != 1 {
		panic(syntax.Errorf(syntax.At(0), "expected one model block, from `model name` to `end`"))
	}
	block, ok := statements[0].(*syntax.Model)
	if !ok {
		panic(syntax.Errorf(statements[0], "expected a model block, from `model name` to `end`"))
	}
	around := surround(scope, nil)
	o := &origin{src: src, block: block, taken: around.taken}
	o.findDifferentials(around)
	o.implyEquations()
	if around.notebook != nil {
		o.notebook = around.notebook.Keep(src)
	} else if scope != nil {
		recorded := &recording{scope, scope.Names(), map[string]Formula{}}
		around.scope, o.scope = recorded, recorded
		defer func() { recorded.open = nil }()
	}
	return newModel(o.define(around, changes{}).Definition, nil, nil)
}

// define writes the model out, with the values that a variant has changed.
func (o *origin) define(around *surroundings, changed changes) *definer {
	shapes := map[sym.Expr][]int{}
	for {
		d := newDefiner(o, around, changed, shapes)
		mistake := attempt(d.read)
		if mistake != nil && !d.grown && d.steps < maxSteps {
			d.measureStarts()
		}
		if (mistake != nil || d.doubted != nil) && !d.grown && d.steps < maxSteps {
			d.measureImplied()
		}
		switch {
		case d.grown:
		case d.doubted != nil:
			panic(d.doubted)
		case mistake != nil:
			panic(mistake)
		default:
			return d
		}
	}
}

func newDefiner(o *origin, around *surroundings, changed changes, shapes map[sym.Expr][]int) *definer {
	def := &Definition{
		Name: o.block.Name.Spelling, Notation: Notation{}, Lists: map[sym.Expr]Nested[sym.Expr]{}, origin: o, functions: map[string]*syntax.Function{},
		declared: map[sym.Expr]bool{}, captured: sym.Values{}, expanded: map[sym.Expr]sym.Expr{}, shaping: sym.Values{}, places: map[sym.Expr]int{},
		isPositive: map[sym.Expr]bool{},
	}
	d := &definer{
		resolver: newResolver(def, o.src, around), changes: changed, set: changed.items.With(nil, nil), shapes: shapes,
		entries: map[sym.Expr]*entry{}, pending: map[sym.Expr]*turn{}, meanings: map[sym.Expr]sym.Expr{}, isState: map[sym.Expr]bool{}, labels: map[sym.Expr]string{},
		forms: map[*syntax.Line]syntax.Form{}, found: newFound(), momentary: map[string]bool{},
	}
	d.definer, d.values = d, def.shaping
	return d
}

func (d *definer) read() {
	block := d.origin.block
	d.declareNames(block)
	equations := d.layOutStates(block)
	d.layOutStarts(block)
	for _, line := range slices.Concat(block.Definitions, block.Positive) {
		d.resolved(d.variables(line.Name), line.Name)
	}
	for _, t := range d.starts {
		d.readTurn(t, t.Name)
	}
	for i := 0; !d.grown && i < len(equations); i++ {
		d.readEquation(equations[i])
	}
	if d.grown || d.doubted != nil {
		return
	}
	d.declareExtras(block)
	for _, line := range block.Domain {
		d.eachTurn(line.Loops, func() { d.declareDomain(line.Value) })
	}
	for _, pulse := range block.Pulses {
		d.eachTurn(pulse.Loops, func() { d.Pulses = append(d.Pulses, d.pulse(pulse)) })
	}
	for _, event := range block.Events {
		d.eachTurn(event.Loops, func() { d.event(event) })
	}
	for _, f := range block.Functions {
		d.checkFunction(f)
	}
	if d.doubted == nil {
		d.settleChance()
	}
	d.sortParts()
	d.parameters = d.groupParameters()
}

// within reads something of one turn of a line, wherever that is asked for.
func (d *definer) within(t *turn, defining string, read func()) {
	frame, outer, was, oldest, drawn, allowed := d.frame, d.outer, d.defining, d.oldest, d.drawn, d.allowed
	defer func() {
		d.frame, d.outer, d.defining, d.oldest, d.drawn, d.allowed = frame, outer, was, oldest, drawn, allowed
	}()
	d.frame, d.outer, d.defining, d.drawn, d.allowed = d.home, nil, defining, 0, allowance{}
	d.locals = t.locals
	read()
}

func (d *definer) readEquation(t *turn) {
	d.within(t, "", func() {
		if d.allowed.draws = true; d.forms[t.Line] == syntax.Differential {
			d.allowed.differentials = t
			d.checkDifferentials(t)
		}
		rates := d.numbers(t.Value)
		if t.At == nil && d.grow(t.Name, rates) {
			return
		}
		d.rejectOuter()
		d.remarkOnShared(t, rates)
		d.assign(t, rates, "equation", func(x, rate sym.Expr) {
			if d.allowed.differentials != nil {
				rate = d.takeNoise(t, d.places[x], rate)
			}
			d.States[d.places[x]].Written = rate
		})
	})
}

// assign gives each of a line's targets its part of the value.
func (d *definer) assign(t *turn, value term, what string, pair func(target, e sym.Expr)) {
	if !spread(t.targets, value, pair) {
		panic(syntax.Errorf(t.Value, "%s is %s, but this %s is %s", d.subject(t), t.targets.describe(), what, value.describe()))
	}
}

// subject names what a line is about.
func (d *definer) subject(t *turn) string { return ItemName(t.Name.Spelling, t.at) }

// resolve reads the definition of v, if it has one that is still unread.
func (d *definer) resolve(v sym.Expr, use syntax.Node) {
	if t := d.pending[v]; t != nil && t.stage == underway {
		panic(syntax.Errorf(use, "%s is defined in terms of itself", d.Notation[v].Text))
	} else if t != nil {
		d.readTurn(t, use)
	}
}

// readTurn files what one turn of a line defines, as constants or parts.
func (d *definer) readTurn(t *turn, use syntax.Node) {
	defining := t.Name.Name
	if t.At != nil {
		defining = ""
	}
	t.once(use, t.Name.Spelling, func() {
		d.within(t, defining, func() {
			switch d.allowed.draws = !t.isStart; {
			case t.isStart:
				d.readStart(t)
			case t.Value == nil:
				d.fileUnvalued(t)
			case t.At == nil:
				d.readWhole(t)
			default:
				d.file(t.targets.One, t, d.value(t.Value))
			}
		})
	})
}

func (d *definer) readStart(t *turn) {
	starts, isGiven := d.given(t.key())
	if !isGiven || t.At != nil {
		starts = d.term(t.Value)
	}
	if t.At != nil || !d.grow(t.Name, starts) {
		d.assign(t, starts, "start", func(start, e sym.Expr) {
			if d.pending[start] == t {
				d.file(start, t, e)
			}
		})
	}
}

// readWhole reads a definition whose value says whether it is a list.
func (d *definer) readWhole(t *turn) {
	name := t.targets.One
	value, isGiven := d.given(name)
	if !isGiven {
		value = d.term(t.Value)
	}
	if !value.IsList() {
		d.file(name, t, value.One)
		return
	}
	if numbers, isSet := d.lists[name]; isSet && !isGiven {
		one := d.adopt(Number(numbers.One))
		value = MapNested(value, func([]int, sym.Expr) sym.Expr { return one })
	}
	d.drawn &^= onSize // the items of repeat(1, n) are parameters of their own
	isZeroKept := d.keptZeros(name, value)
	d.Lists[name] = MapNested(value, func(at []int, e sym.Expr) sym.Expr {
		if e == sym.Zero && !isZeroKept(at) {
			d.sparse = true
			return e
		}
		v := d.declareItem(t.Name, at)
		d.file(v, t, e)
		return v
	})
	d.replace(name, d.Lists[name], t.Name)
}

func (d *definer) file(v sym.Expr, t *turn, written sym.Expr) {
	if len(d.Constants)+len(d.Parts) >= MaxDefinitions+len(d.States) {
		panic(tooManyDefinitions(t))
	}
	switch {
	case !d.varies(written) && !isTest(written):
		derived := d.holdsParameter(written) || d.drawn != 0 && !t.isStart
		d.condensed = d.condensed || d.drawn != 0 // only the text shows where the value came from
		name := d.Notation[v].Text
		if t.isStart {
			name = name[:len(name)-len("(0)")]
		}
		d.declared[v], d.meanings[v] = true, written
		d.Constants = append(d.Constants, Constant{v, name, t.isStart, written, derived, t.Value.Where().Start})
	case t.isStart && d.holdsDraw(written):
		panic(misplacedDraw(t.Value))
	case t.isStart:
		panic(syntax.Errorf(t.Value, "a start must be a number, or made of parameters").Hinting("For another state's start, write it with (0)."))
	default:
		d.rejectOuter()
		d.Parts = append(d.Parts, Part{Var: v, Written: written})
		d.expanded[v] = checkDepth(d.Expand(written), t)
	}
}

func tooManyDefinitions(n syntax.Node) *syntax.Error {
	return syntax.Errorf(n, "this model passes the limit on parameters and named parts, %d", MaxDefinitions)
}

// rejectOuter keeps the notebook's names out of equations, where a later change to them would go unseen.
func (d *definer) rejectOuter() {
	if d.outer != nil {
		text := d.text(d.outer)
		err := syntax.Errorf(d.outer, "%s is not defined in this model", text).
			Hinting("An equation uses only the model's own names. Give the value to a parameter, and use that.")
		if _, isName := d.outer.(*syntax.Name); isName {
			err.Hint = "An equation uses only the model's own names. To take the notebook's value, add the line " + text + " = " + text
		}
		panic(err)
	}
}

// checkFunction finds a name that means nothing, even in a function that no equation calls.
func (d *definer) checkFunction(f *syntax.Function) {
	var check func(x syntax.Expr)
	called := map[syntax.Expr]bool{}
	check = func(x syntax.Expr) {
		if call, isCall := x.(*syntax.Call); isCall {
			called[call.Fn] = true
		}
		for _, operand := range syntax.Operands(x) {
			check(operand)
		}
	}
	check(f.Body)
	for _, name := range freeNames(f.Body) {
		if !called[name] && !d.owns(name.Name) && !slices.ContainsFunc(f.Parameters, func(p *syntax.Name) bool { return p.Name == name.Name }) {
			d.name(name)
		}
	}
}
