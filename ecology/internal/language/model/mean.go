package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// An allowance says which kinds of chance the text in hand may hold.
type allowance struct {
	draws         bool
	differentials *turn // the equation, if it is written in those
}

// found is the chance that a definer has met so far.
type found struct {
	events            []Transition
	noise             []Noise
	sources           []sym.Expr
	numbers           map[sym.Expr]int // of the sources
	isSource          map[sym.Expr]bool
	holdsDifferential func(sym.Expr) bool
	draws             drawTable // with some that nothing uses, since text may be read twice
	lines             *syntax.Lines
	remarks           []string
}

func newFound() found {
	f := found{numbers: map[sym.Expr]int{}, isSource: map[sym.Expr]bool{}, draws: drawTable{}}
	f.holdsDifferential = sym.Memo(func(e sym.Expr, holds func(sym.Expr) bool) bool {
		return e == instant || f.isSource[e] || slices.ContainsFunc(e.Args(), holds)
	})
	return f
}

func (f *found) numberOf(source sym.Expr) int {
	if _, known := f.numbers[source]; !known {
		f.numbers[source], f.sources = len(f.sources), append(f.sources, source)
	}
	return f.numbers[source]
}

// chancy is a definition's chance, with the named parts written in. All else in the definition is about the mean.
type chancy struct {
	Chance
	parts       map[sym.Expr]sym.Expr // what the named parts stand for, with their draws
	approximate Line
	remarks     []string
}

func (d *definer) lineOf(n syntax.Node) Line {
	if d.found.lines == nil {
		d.found.lines = syntax.LinesOf(d.origin.src)
	}
	number, _, text := d.found.lines.Locate(n.Where().Start)
	return Line{number - d.found.lines.Number(d.origin.block.Start) + 1, strings.TrimSpace(text)}
}

func (d *definer) remark(format string, args ...any) {
	d.found.remarks = union(d.found.remarks, []string{fmt.Sprintf(format, args...)})
}

// Remarks are sentences on how the model's chance was read, where its text might be taken in two ways.
func (s *System) Remarks() []string {
	if s.Chance == nil {
		return nil
	}
	return slices.Clone(s.chancy.remarks)
}

func (d *definer) holdsDraw(e sym.Expr) bool {
	return len(d.found.draws) > 0 && len(d.found.draws.within(d.Expand(e))) > 0
}

// refuseChance keeps draws and differentials from where they have no meaning. A formula, whose definer is nil, has none.
func (d *definer) refuseChance(e sym.Expr, n syntax.Node, where string) {
	switch {
	case d == nil:
	case d.origin.differentials != nil && d.found.holdsDifferential(e):
		panic(syntax.Errorf(n, "%s cannot hold dt or dW", where).Hinting(noiseExample))
	case d.holdsDraw(e) && d.Discrete:
		panic(syntax.Errorf(n, "%s cannot hold a draw", where).Hinting("Put it in the equation, with if(test, a, b)."))
	case d.holdsDraw(e):
		panic(syntax.Errorf(n, "%s cannot hold a draw", where).Hinting("%s\n%s", noiseExample, drawInCell))
	}
}

// settleChance sets the chance apart, and leaves the equations and the named parts with their means.
func (d *definer) settleChance() {
	d.remarkOnStill()
	f := d.found
	if len(d.origin.block.Events)+len(f.noise)+len(f.draws) == 0 {
		return
	}
	c := &chancy{Chance: Chance{Noise: f.noise, Sources: f.sources, Transitions: f.events}, parts: maps.Clone(d.expanded), remarks: f.remarks}
	for _, state := range d.States {
		if !d.Discrete {
			list, _ := splitItem(state.Var.Name())
			d.refuseChance(state.Written, d.entries[sym.Name(list)].lines[0].Value, "a flow's equation")
		}
		c.Drift = append(c.Drift, d.Expand(state.Written))
	}
	for i, noise := range c.Noise {
		c.Noise[i].Scale = d.Expand(noise.Scale)
	}
	mean := f.draws.means()
	for i, event := range c.Transitions {
		d.addMeanRate(event, mean)
		c.Transitions[i].Rate, c.Transitions[i].Draws = d.Expand(event.Rate), f.draws.within(event.Values...)
	}
	if d.Discrete {
		c.Draws = f.draws.within(append(slices.Clone(c.Drift), sym.Map(partVars(d.Parts), d.Expand)...)...)
	} else {
		d.dropDrawnParts(c.Transitions)
	}
	c.findApproximate(f.draws)
	d.takeMeans(mean)
	if len(d.origin.block.Events)+len(c.Noise)+len(c.Draws) > 0 {
		d.chancy = c
	}
}

func partVars(parts []Part) (vars []sym.Expr) {
	for _, part := range parts {
		vars = append(vars, part.Var)
	}
	return vars
}

// dropDrawnParts takes out those of a flow's named parts that have a value only while an event happens.
func (d *definer) dropDrawnParts(events []Transition) {
	used := map[sym.Expr]bool{}
	for _, event := range events {
		for _, draw := range event.Draws {
			used[draw.Var] = true
		}
	}
	for _, line := range d.origin.block.Definitions {
		draws := d.found.draws.within(sym.Map(d.variables(line.Name).Flat(), d.Expand)...)
		if len(draws) > 0 && !slices.ContainsFunc(draws, func(draw Draw) bool { return used[draw.Var] }) {
			panic(misplacedDraw(line.Value))
		}
		d.momentary[line.Name.Name] = len(draws) > 0
	}
}

func (d *definer) takeMeans(mean func(sym.Expr) sym.Expr) {
	if len(d.found.draws) == 0 {
		return
	}
	for i, state := range d.States {
		d.States[i].Written = mean(state.Written)
	}
	for i, part := range d.Parts {
		d.Parts[i].Written = mean(part.Written)
	}
	for v, e := range d.expanded {
		d.expanded[v] = mean(e)
	}
}

// addChance writes the definition's chance in terms of the system's variables.
func (s *System) addChance(present func(sym.Expr) sym.Expr) {
	mean, c := *s, s.chancy.Chance
	var read []sym.Expr
	place := func(es ...sym.Expr) []sym.Expr {
		es = sym.Map(es, present)
		read = append(read, es...)
		return es
	}
	placeDraws := func(draws []Draw) []Draw {
		draws = slices.Clone(draws)
		for i := range draws {
			draws[i].Arguments = place(draws[i].Arguments...)
		}
		return draws
	}
	c.Drift, c.Draws = place(slices.Concat(c.Drift, s.Rates[len(s.States):])...), placeDraws(c.Draws)
	c.Noise, c.Transitions = slices.Clone(c.Noise), slices.Clone(c.Transitions)
	for i, noise := range c.Noise {
		c.Noise[i].Scale = place(noise.Scale)[0]
	}
	for i, event := range c.Transitions {
		c.Transitions[i] = Transition{place(event.Rate)[0], event.States, place(event.Values...), placeDraws(event.Draws), event.Line}
	}
	c.Parameters = sym.Fixed(s.expressions(read), func(v sym.Expr) bool { return !s.IsConstant(v) })
	s.Chance, s.mean = &c, &mean
}

// Mean is the model without its chance. So are its variants.
func (m *Model) Mean() *Model {
	if m.Chance == nil {
		return m
	}
	mean := *m
	mean.System, mean.changed.mean = m.mean, true
	return &mean
}

// IsMean reports whether the model was written with chance, which has been left out.
func (s *System) IsMean() bool { return s.chancy != nil && s.Chance == nil }

// Approximate finds a line in which a new value is not linear in a draw, so that Rates are not the true mean rates.
func (d *Definition) Approximate() (line Line, found bool) {
	if d.chancy != nil {
		line = d.chancy.approximate
	}
	return line, line.Number > 0
}

func (c *chancy) findApproximate(table drawTable) {
	values, keepsMean := slices.Clone(c.Drift), table.keepsMean()
	for _, event := range c.Transitions {
		values = append(values, event.Values...)
	}
	if i := slices.IndexFunc(values, func(e sym.Expr) bool { return !keepsMean(e) }); i >= 0 {
		c.approximate = table.within(values[i])[0].Line
	}
}
