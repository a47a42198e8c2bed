package model

import (
	"slices"
	"strconv"
	"strings"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// declareExtras reads the lines that say more of the names: signed, positive, label and history.
func (d *definer) declareExtras(block *syntax.Model) {
	for _, line := range block.Signed {
		d.turnsOf(line, func(t *turn) {
			d.states(t).each(nil, func(_ []int, x sym.Expr) { d.States[d.places[x]].Signed = true })
		})
	}
	for _, line := range block.Positive {
		d.turnsOf(line, func(t *turn) {
			for _, v := range slices.DeleteFunc(d.subjects(t).Flat(), func(v sym.Expr) bool { return v == sym.Zero }) {
				d.Positive, d.isPositive[v] = append(d.Positive, v), true
			}
		})
	}
	d.declareLabels(block.Labels)
	for _, line := range block.Histories {
		d.turnsOf(line, d.declareHistory)
	}
}

// declareLabels numbers the items of a list after its label, unless they have their own.
func (d *definer) declareLabels(labels []syntax.Label) {
	for _, label := range slices.SortedStableFunc(slices.Values(labels), func(a, b syntax.Label) int { return len(a.At) - len(b.At) }) {
		d.turnsOf(label.Line, func(t *turn) {
			v := sym.Name(t.Name.Name)
			if e := d.entries[v]; e == nil || !slices.ContainsFunc(d.variables(t.Name).Flat(), d.varies) {
				d.states(t)
			}
			if t.At == nil {
				d.labels[v] = label.Text
			}
			d.subjects(t).each(nil, func(at []int, item sym.Expr) {
				if t.Loops != nil {
					at = slices.Concat(t.at, at)
				}
				if d.labels[item] = label.Text; len(at) > 0 {
					d.labels[item] += " " + strings.Join(slice.Map(at, strconv.Itoa), ", ")
				}
			})
		})
	}
	for i, state := range d.States {
		d.States[i].Label = d.labels[state.Var]
	}
	for i, group := range d.StateGroups {
		d.StateGroups[i].Label = d.labels[variable(group.Name)]
	}
}

func (d *definer) declareHistory(t *turn) {
	t.targets = d.states(t)
	d.assign(t, d.numbers(t.Value), "history", func(x, past sym.Expr) {
		state := &d.States[d.places[x]]
		if !state.History.IsNone() {
			panic(syntax.Errorf(t, "%s is given a history twice", state.Name))
		}
		if state.History = d.Expand(past); d.usesStates(state.History) {
			panic(syntax.Errorf(t.Value, "a history may depend only on %s and the parameters", d.Notation[d.Time].Text))
		}
	})
}

func (d *Definition) usesStates(e sym.Expr) bool {
	return slices.ContainsFunc(sym.Vars(e), func(v sym.Expr) bool { return v != d.Time && !d.IsConstant(v) })
}

func (d *definer) pulse(line syntax.Pulse) Pulse {
	pulse := Pulse{Keyword: line.Keyword, at: line.When[0].Where().Start}
	d.outer = nil
	for _, when := range line.When {
		time := func() sym.Expr { return d.constant(when, "the time of a pulse") }
		switch line.Keyword {
		case "when":
			pulse.When = append(pulse.When, d.trigger(when))
		case "at":
			pulse.When = append(pulse.When, d.itemwise(when, []syntax.Expr{when}, time).Flat()...)
		default:
			pulse.When = append(pulse.When, time())
		}
	}
	changed := map[sym.Expr]bool{}
	for _, change := range line.Changes {
		t := d.turnHere(change)
		if t.targets = d.changedStates(t, "a pulse"); d.draws(change.Value) {
			panic(syntax.Errorf(change.Value, "a pulse cannot hold a draw").
				Hinting("An event can, and so can a map's equation: N(n+1) = if(mod(n, 10) == 9, binomial(N, 0.5), N)"))
		}
		d.assign(t, d.numbers(change.Value), "change", func(x, value sym.Expr) {
			if changed[x] {
				panic(syntax.Errorf(change, "this pulse changes %s twice", d.Notation[x].Text))
			}
			changed[x], pulse.States, pulse.Values = true, append(pulse.States, d.places[x]), append(pulse.Values, d.Expand(value))
		})
	}
	for _, e := range slices.Concat(pulse.When, pulse.Values) {
		d.refuseChance(e, line, "a pulse")
	}
	d.rejectOuter()
	return pulse
}

func (d *definer) changedStates(t *turn, by string) term {
	if name := t.Name; d.owns(name.Name) && !d.isState[sym.Name(name.Name)] {
		panic(syntax.Errorf(name, "%s changes only states, and %s is not one", by, name.Spelling).
			Hinting("Let it switch with time, as in %s = if(t < 10, 1, 2), or make it a state that holds still.", name.Spelling))
	}
	return d.states(t)
}

func (d *definer) trigger(when syntax.Expr) sym.Expr {
	test := d.Expand(d.test(when))
	if !d.Discrete && slices.ContainsFunc(sym.Find([]sym.Expr{test}, sym.Equal), d.varies) {
		panic(syntax.Errorf(when, "a flow passes through an exact value in no time, so == cannot set off a pulse").
			Hinting("Use > or <, or `at` for a fixed time."))
	}
	return test
}
