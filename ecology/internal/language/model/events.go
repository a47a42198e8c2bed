package model

import (
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// implyEquations gives an equation to each state of a model of events that has none: first to those with starts, in their order.
func (o *origin) implyEquations() {
	block := o.block
	if len(block.Events) == 0 {
		return
	}
	defined, read, changed := definedNames(block), readNames(block), changesOf(block)
	imply := func(name *syntax.Name) {
		if !defined[name.Name] {
			line := &syntax.Line{Span: name.Span, Name: name, Value: &syntax.Number{Span: name.Span, Value: sym.Zero.Rat()}}
			block.Equations, defined[name.Name] = append(block.Equations, syntax.Equation{Line: line, Form: syntax.Implied}), true
		}
	}
	for _, start := range block.Starts {
		if read[start.Name.Name] || slices.ContainsFunc(changed, func(c *syntax.Line) bool { return c.Name.Name == start.Name.Name }) {
			imply(start.Name)
		}
	}
	for _, change := range changed {
		if read[change.Name.Name] || len(block.Equations) == 0 { // else it is more likely misspelt
			imply(change.Name)
		}
	}
}

func changesOf(block *syntax.Model) (changes []*syntax.Line) {
	for _, line := range slices.Concat(block.Events, block.Pulses) {
		changes = append(changes, line.Changes...)
	}
	return changes
}

// definedNames holds the states, parameters, named parts and functions.
func definedNames(block *syntax.Model) map[string]bool {
	defined := map[string]bool{}
	for _, equation := range block.Equations {
		defined[equation.Name.Name] = true
	}
	for _, line := range slices.Concat(block.Definitions, block.Positive) {
		defined[line.Name.Name] = true
	}
	for _, f := range block.Functions {
		defined[f.Name.Name] = true
	}
	return defined
}

// readNames holds the names on the right sides of the lines, and in the rates.
func readNames(block *syntax.Model) map[string]bool {
	read := map[string]bool{}
	note := func(xs ...syntax.Expr) {
		for _, x := range xs {
			for _, name := range freeNames(x) {
				read[name.Name] = true
			}
		}
	}
	for _, equation := range block.Equations {
		note(equation.Value)
	}
	for _, line := range slices.Concat(block.Definitions, block.Starts, changesOf(block)) {
		note(line.Value)
	}
	for _, line := range slices.Concat(block.Events, block.Pulses) {
		note(line.When...)
	}
	for _, f := range block.Functions {
		note(f.Body)
	}
	return read
}

// measureImplied makes a list of a state without an equation whose items have starts or are changed. It ends at the last of those.
func (d *definer) measureImplied() {
	block, shapes := d.origin.block, map[sym.Expr][]int{}
	for _, line := range slices.Concat(block.Starts, changesOf(block)) {
		v := sym.Name(line.Name.Name)
		if e := d.entries[v]; line.At == nil || e == nil || d.forms[e.lines[0]] != syntax.Implied || d.shapes[v] != nil {
			continue
		}
		_ = attempt(func() { // its mistake is found again in the next reading
			d.turnsOf(line, func(t *turn) {
				if shapes[v] == nil {
					shapes[v] = t.at
				}
				for k := range min(len(t.at), len(shapes[v])) {
					shapes[v][k] = max(shapes[v][k], t.at[k])
				}
			})
		})
	}
	for _, equation := range block.Equations {
		if v := sym.Name(equation.Name.Name); shapes[v] != nil {
			count := 1
			for _, length := range shapes[v] {
				count *= min(length, MaxStates+1)
				d.checkCount(v, count, equation.Name)
			}
			d.shapes[v], d.grown = shapes[v], true
		}
	}
}

// event reads one turn of a line. A list of rates makes an event for each item.
func (d *definer) event(line syntax.Pulse) {
	d.outer = nil
	rates := d.numbers(line.When[0])
	changes := make([]change, len(line.Changes))
	for k, written := range line.Changes {
		t := d.turnHere(written)
		t.targets, d.allowed.draws = d.changedStates(t, "an event"), true
		changes[k], d.allowed.draws = change{t, d.numbers(written.Value)}, false
	}
	d.rejectOuter()
	if rates.IsList() {
		d.remark("A list of rates stands for an event for each item.")
	}
	rates.each(nil, func(at []int, rate sym.Expr) {
		d.refuseChance(d.Expand(rate), line.When[0], "an event's rate")
		event := Transition{Rate: rate, Line: d.lineOf(line)}
		for _, c := range changes {
			d.addChange(&event, c.item(rates, at))
		}
		if d.spend(len(event.States), line); len(d.found.events) >= MaxEvents {
			panic(syntax.Errorf(line, "this model passes the limit on kinds of event, %d", MaxEvents))
		} else if rate != sym.Zero {
			d.found.events = append(d.found.events, event)
		}
	})
}

// remarkOnStill names the states that have only a start.
func (d *definer) remarkOnStill() {
	changed := changesOf(d.origin.block)
	for _, e := range d.origin.block.Equations {
		if e.Form == syntax.Implied && !slices.ContainsFunc(changed, func(c *syntax.Line) bool { return c.Name.Name == e.Name.Name }) {
			d.remark("Nothing changes %s, so it keeps its start.", e.Name.Spelling)
		}
	}
}

// A change is the new value of a state, or of a list of them.
type change struct {
	*turn
	values term
}

// item is the part of a change that goes with one of a list of rates.
func (c change) item(rates term, at []int) change {
	if len(at) == 0 {
		return c
	}
	pick := func(list term) term {
		if shape := list.Shape(); shape != nil && !slices.Equal(shape, rates.Shape()) {
			panic(syntax.Errorf(c.Line, "the rate is %s, one for each event, but this change is %s", rates.describe(), list.describe()).
				Hinting("Write the events item by item, in a for loop."))
		}
		if item, isItem := list.at(at); isItem {
			return item
		}
		return list
	}
	t := *c.turn
	t.targets = pick(t.targets)
	return change{&t, pick(c.values)}
}

func (d *definer) addChange(event *Transition, c change) {
	earlier := event.States
	d.assign(c.turn, c.values, "change", func(x, value sym.Expr) {
		k := slices.Index(earlier, d.places[x])
		switch value = d.Expand(value); {
		case k < 0:
			event.States, event.Values = append(event.States, d.places[x]), append(event.Values, value)
		case c.At != nil && c.Loops != nil && !d.step(x, value).Uses(x) && !d.step(x, event.Values[k]).Uses(x): // a move from i to j, where i is j
			event.Values[k] = event.Values[k].Add(d.step(x, value))
		default:
			panic(syntax.Errorf(c.Line, "this event changes %s twice", d.Notation[x].Text))
		}
	})
}

// step is what a state gains by taking a value.
func (d *Definition) step(x, value sym.Expr) sym.Expr { return sym.Tidy(value.Sub(x), d.IsConstant) }

// addMeanRate adds rate·(new value − state) to each state that an event changes.
func (d *definer) addMeanRate(event Transition, mean func(sym.Expr) sym.Expr) {
	for k, i := range event.States {
		state := &d.States[i]
		switch step := d.step(state.Var, mean(event.Values[k])); {
		case step.Op() == sym.Neg || step.Op() == sym.Const && step.Rat().Sign() < 0:
			state.Written = state.Written.Sub(step.Neg().Mul(event.Rate))
		default:
			state.Written = state.Written.Add(step.Mul(event.Rate))
		}
		checkDepth(state.Written, d.origin.block.Name)
	}
}
