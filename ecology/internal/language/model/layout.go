package model

import (
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// An entry is a name of the model's, with the lines that define it: one for the whole, or any number for its items.
type entry struct {
	progress
	name  *syntax.Name
	lines []*syntax.Line
	turns []*turn
}

// A turn is a line, with a value for the index of each loop around it.
type turn struct {
	progress
	*syntax.Line
	locals  *local
	at      []int // the values of At
	targets term  // the variables that it is about
	isStart bool
}

// key is what a variant's lists know the line's subject by.
func (t *turn) key() sym.Expr { return State{Var: sym.Name(t.Name.Name)}.Start() }

type progress struct{ stage int }

const (
	unread = iota
	underway
	finished
)

// once does the work if it is not done, and catches work that needs itself. What fails may be tried again.
func (p *progress) once(use syntax.Node, name string, work func()) {
	switch p.stage {
	case underway:
		panic(syntax.Errorf(use, "%s is defined in terms of itself", name))
	case unread:
		reached := unread
		p.stage = underway
		defer func() { p.stage = reached }()
		work()
		reached = finished
	}
}

func (d *definer) declareNames(block *syntax.Model) {
	d.declareTime(block)
	for _, equation := range block.Equations {
		d.enter(equation.Line, true)
		d.forms[equation.Line] = equation.Form
	}
	if len(block.Definitions) > MaxDefinitions {
		panic(tooManyDefinitions(block.Definitions[MaxDefinitions]))
	}
	for _, line := range block.Definitions {
		d.enter(line, false)
	}
	for _, f := range block.Functions {
		d.declare(f.Name)
		d.functions[f.Name.Name], d.condensed = f, true
	}
	d.declarePositive(block)
}

func (d *definer) declareTime(block *syntax.Model) {
	if len(block.Equations) == 0 {
		err := syntax.Errorf(block.Name, "the model %s has no equation", d.Name).Hinting("Add one, such as dN/dt = r*N")
		if len(block.Functions) > 0 {
			err.Hint += ", or for a map N(n+1) = r*N"
		}
		d.explainDifferentials(err)
		panic(err)
	}
	time := &syntax.Name{Name: "t", Spelling: "t"}
	if d.Discrete = block.Equations[0].Index != nil; d.Discrete {
		time = block.Equations[0].Index
	}
	if d.Discrete && len(block.Events) > 0 {
		panic(syntax.Errorf(block.Events[0], "events happen in continuous time, and this model is a map").
			Hinting("Draw the numbers in each generation instead, as in N(%s+1) = poisson(R*N).", time.Spelling))
	}
	d.Time = sym.Name(time.Name)
	d.Notation[d.Time] = symbolOf(time.Spelling)
	for _, equation := range block.Equations {
		switch {
		case (equation.Index != nil) != d.Discrete:
			panic(syntax.Errorf(equation.Name, "a model cannot mix rates (dx/dt) with steps (x(n+1))"))
		case d.Discrete && equation.Index.Name != time.Name:
			panic(syntax.Errorf(equation.Index, "this model counts its steps with %s", time.Spelling))
		}
	}
}

func (d *definer) enter(line *syntax.Line, isState bool) {
	v := sym.Name(line.Name.Name)
	if line.At == nil && line.Loops != nil {
		panic(syntax.Errorf(line.Name, "this line defines %s again in each turn of the loop", line.Name.Spelling).
			Hinting("Give it the index, as in %s[%s], or move the line out of the loop.", line.Name.Spelling, line.Loops[len(line.Loops)-1].Name.Spelling))
	}
	if e := d.entries[v]; e != nil && line.At != nil && e.lines[0].At != nil && d.isState[v] == isState {
		e.lines = append(e.lines, line)
		return
	}
	d.entries[d.declare(line.Name)], d.isState[v] = &entry{name: line.Name, lines: []*syntax.Line{line}}, isState
}

func (d *definer) declare(name *syntax.Name) sym.Expr {
	v := sym.Name(name.Name)
	if _, taken := d.Notation[v]; taken {
		switch {
		case v == d.Time:
			panic(syntax.Errorf(name, "%s is this model's time, so it cannot be defined", name.Spelling).Hinting("Choose another name."))
		case d.isState[v]:
			panic(syntax.Errorf(name, "%s already has an equation", name.Spelling).Hinting("To give it a start, write %s(0) = …", name.Spelling))
		}
		panic(syntax.Errorf(name, "%s is defined twice in this model", name.Spelling))
	}
	d.Notation.add(v, symbolOf(name.Spelling))
	return v
}

func (d *definer) declareItem(list *syntax.Name, at []int) sym.Expr {
	name := ItemName(list.Spelling, at)
	v := variable(name)
	d.Notation.add(v, symbolOf(name))
	return v
}

// layOut finds out whether a name is a list, and of which items.
func (d *definer) layOut(v sym.Expr, use syntax.Node) {
	e := d.entries[v]
	if e == nil {
		return
	}
	if shape := d.shapes[v]; e.stage == underway && shape != nil { // for i in 1..len(x), where the start of x is a list
		d.Lists[v] = MapNested(blank(shape), func(at []int, _ sym.Expr) sym.Expr { return d.declareItem(e.name, at) })
		return
	}
	e.once(use, e.name.Spelling, func() {
		whole := &turn{Line: e.lines[0], targets: single(v)}
		switch {
		case whole.At != nil:
			d.layOutItems(v, e)
		case d.isState[v]:
			d.layOutWholeState(v, whole)
			e.turns = []*turn{whole}
		default:
			d.readTurn(whole, use)
		}
	})
}

func (d *definer) layOutWholeState(v sym.Expr, t *turn) {
	if start := d.lists[t.key()]; start.IsList() {
		d.shapes[v] = start.Shape()
	}
	if shape := d.shapes[v]; shape != nil {
		t.targets = MapNested(blank(shape), func(at []int, _ sym.Expr) sym.Expr { return d.declareItem(t.Name, at) })
		d.Lists[v] = t.targets
	}
}

// turnsOf runs through the loops around a line.
func (d *definer) turnsOf(line *syntax.Line, visit func(*turn)) {
	d.within(&turn{}, "", func() { d.eachTurn(line.Loops, func() { visit(d.turnHere(line)) }) })
}

// turnHere works out a line's indices in the turn in hand.
func (d *definer) turnHere(line *syntax.Line) *turn {
	t := &turn{Line: line, locals: d.locals}
	for _, index := range line.At {
		i := d.whole(d.number(index), index, "an index")
		if t.at = append(t.at, i); i < 1 {
			panic(syntax.Errorf(index, "there is no item %d: items are counted from 1", i))
		}
	}
	return t
}

func (d *definer) layOutItems(v sym.Expr, e *entry) {
	what, shape, turns := "definition", make([]int, len(e.lines[0].At)), map[sym.Expr]*turn{}
	if d.isState[v] {
		what = "equation"
	}
	for _, line := range e.lines {
		if len(line.At) != len(shape) {
			panic(syntax.Errorf(line.At[0], "%s has %d in its square brackets here, and %d on an earlier line", e.name.Spelling, len(line.At), len(shape)))
		}
		d.turnsOf(line, func(t *turn) {
			if t.targets.One = d.declareItem(e.name, t.at); turns[t.targets.One] != nil {
				panic(syntax.Errorf(line, "%s is given its %s twice", d.subject(t), what))
			}
			turns[t.targets.One] = t
			d.checkCount(v, len(turns), line)
			for k, i := range t.at {
				shape[k] = max(shape[k], i)
			}
		})
	}
	if len(turns) == 0 {
		panic(syntax.Errorf(e.name, "%s has no items, since its loop has no turns", e.name.Spelling))
	}
	d.Lists[v] = d.gather(e, turns, shape, nil, what)
	if !d.isState[v] {
		for _, t := range e.turns {
			d.pending[t.targets.One] = t
		}
		d.replace(v, d.Lists[v], e.name)
	}
}

func (d *definer) checkCount(v sym.Expr, count int, n syntax.Node) {
	if d.isState[v] && count > MaxStates {
		panic(syntax.Errorf(n, "too many equations: the limit on states is %d", MaxStates))
	} else if count > MaxDefinitions {
		panic(tooManyDefinitions(n))
	}
}

// gather puts the items in order, and stops at the first that is missing.
func (d *definer) gather(e *entry, turns map[sym.Expr]*turn, shape, at []int, what string) term {
	if len(at) == len(shape) {
		t := turns[variable(ItemName(e.name.Name, at))]
		if t == nil {
			panic(syntax.Errorf(e.name, "%s has no %s", ItemName(e.name.Spelling, at), what).Hinting("Each item needs one, up to %s.", ItemName(e.name.Spelling, shape)))
		}
		e.turns = append(e.turns, t)
		return t.targets
	}
	var items []term
	for i := range shape[len(at)] {
		items = append(items, d.gather(e, turns, shape, append(at, i+1), what))
	}
	return listOf(items)
}
