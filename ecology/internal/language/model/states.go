package model

import (
	"cmp"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// layOutStates lists the states, those of one list together, and gives their equations.
func (d *definer) layOutStates(block *syntax.Model) (equations []*turn) {
	for _, equation := range block.Equations {
		v := sym.Name(equation.Name.Name)
		if e := d.entries[v]; e.name == equation.Name {
			states := d.variables(e.name)
			d.StateGroups = append(d.StateGroups, Group{Name: e.name.Spelling, Shape: states.Shape(), First: len(d.States)})
			states.each(nil, func(_ []int, x sym.Expr) {
				state := State{Var: x, Name: d.Notation[x].Text}
				d.Notation[state.Start()] = Symbol{state.Name + "(0)", d.Notation[x].TeX + "(0)"}
				d.places[x], d.isState[x], d.States = len(d.States), true, append(d.States, state)
			})
			d.checkCount(v, len(d.States), e.name)
			equations = append(equations, e.turns...)
		}
	}
	return equations
}

// grow makes a list of a state that was taken for one number, if the value is a list.
func (d *definer) grow(state *syntax.Name, value term) bool {
	v, shape := sym.Name(state.Name), value.Shape()
	if _, isList := d.Lists[v]; isList || shape == nil || d.shapes[v] != nil {
		return false
	}
	if !value.hasShape(shape) || slices.Contains(shape, 0) {
		panic(syntax.Errorf(state, "%s would be %s, which a list of states cannot be", state.Spelling, value.describe()))
	}
	d.checkCount(v, len(value.Flat()), state)
	d.shapes[v], d.grown = shape, true
	return true
}

// measureStarts learns what it can from the starts, after a mistake that may have come of taking a list for a number.
func (d *definer) measureStarts() {
	for _, line := range d.origin.block.Starts {
		if t := (&turn{Line: line}); line.At == nil && d.isState[sym.Name(line.Name.Name)] {
			_ = attempt(func() { // its mistake is found again in the next reading
				d.within(t, line.Name.Name, func() {
					start, isGiven := d.given(t.key())
					if !isGiven {
						start = d.term(line.Value)
					}
					d.grow(line.Name, start)
				})
			})
		}
	}
}

// layOutStarts finds the line for each start. One for an item wins over one for its whole list.
func (d *definer) layOutStarts(block *syntax.Model) {
	for _, line := range block.Starts {
		d.turnsOf(line, func(t *turn) {
			t.isStart, t.targets = true, MapNested(d.states(t), func(_ []int, x sym.Expr) sym.Expr { return State{Var: x}.Start() })
			t.targets.each(nil, func(_ []int, start sym.Expr) {
				switch other := d.pending[start]; {
				case other != nil && len(other.at) == len(t.at):
					panic(syntax.Errorf(line, "%s is given a start twice", d.subject(t)))
				case other == nil || len(other.at) < len(t.at):
					d.pending[start] = t
				}
			})
			d.starts = append(d.starts, t)
		})
	}
	for _, group := range d.StateGroups {
		name := &syntax.Name{Name: syntax.Canonical(group.Name), Spelling: group.Name}
		d.replace(State{Var: sym.Name(name.Name)}.Start(), d.startsOf(sym.Name(name.Name)), name)
	}
}

// startsOf gives the variables for the starts of a list of states.
func (d *Definition) startsOf(list sym.Expr) term {
	return MapNested(d.Lists[list], func(_ []int, x sym.Expr) sym.Expr {
		return State{Var: cmp.Or(x, list)}.Start()
	})
}

// states gives those that a line is about.
func (d *definer) states(t *turn) term {
	if !d.isState[sym.Name(t.Name.Name)] {
		names := groupNames(d.StateGroups)
		panic(syntax.Errorf(t.Name, "%s has no equation in this model", t.Name.Spelling).
			Hinting("%s", either(syntax.Suggest(t.Name.Spelling, names), "Its states are "+Join(names)+".")))
	}
	return d.subjects(t)
}

// subjects gives the variables that a line is about.
func (d *definer) subjects(t *turn) term {
	whole := d.variables(t.Name)
	items, found := whole.at(t.at)
	if !found && !whole.IsList() {
		d.doubt(whole, d.notAList(t.Name))
		return listOf(nil)
	} else if !found {
		panic(syntax.Errorf(t.At[0], "there is no %s: %s is %s", d.subject(t), t.Name.Spelling, whole.describe()))
	}
	return items
}
