package simulate

import (
	"slices"

	"lotka/ecology/internal/language/sym"
)

// A switch is a part of the rates that changes only by jumps, and is held at its setting within a step. It is
// a comparison or a counter. A counter is a floor or a ceiling, the quotient of a mod, or the number of
// the piece that an interpolation is on; so a table of any length has one.

// A counter says what a switch that is no comparison follows.
type counter struct{ usesStates, isCorner bool }

// findSwitches lists the comparisons, with the corners of min, max and abs that depend on time alone:
// a solver can step over a whole pulse made of those without noticing. After them come the counters.
func (p *Plan) findSwitches(triggers []sym.Expr) {
	usesStates, usesInputs := sym.Varies(p.inputs[1:]), sym.Varies(p.inputs)
	unfold := sym.Memo(func(e sym.Expr, recur func(sym.Expr) sym.Expr) sym.Expr {
		if slices.Contains(sym.Jumps, e.Op()) && !usesInputs(e) || p.system.Discrete && slices.Contains(p.timed, e) { // it is given whole
			return e
		}
		if args := sym.Map(e.Args(), recur); !slices.Equal(args, e.Args()) {
			e = sym.Make(e.Op(), args...)
		}
		if op := e.Op(); (op == sym.Min || op == sym.Max || op == sym.Abs) && !usesStates(e) {
			return e.AsIf()
		}
		return e
	})
	f := freezer{Plan: p, settingOf: map[sym.Expr]sym.Expr{}, counterOf: map[sym.Expr]sym.Expr{}}
	if !p.system.Discrete {
		rates := sym.Map(p.system.Rates, unfold)
		for _, e := range sym.Find(slices.Concat(rates, sym.Map(triggers, unfold)), sym.Less, sym.LessEq) {
			if p.usesInputs(e) {
				f.add(e)
			}
		}
		f.addCounters(rates)
	}
	freeze := sym.Memo(f.freeze)
	p.frozen = func(e sym.Expr) sym.Expr { return freeze(unfold(e)) }
}

// readings lists what the tests compute: the switches, with the counters of corners not yet rounded down.
func (p *Plan) readings() []sym.Expr {
	readings := slices.Clone(p.switches)
	for i, c := range p.counters {
		if k := len(readings) - len(p.counters) + i; c.isCorner {
			readings[k] = readings[k].Arg(0)
		}
	}
	return readings
}

type freezer struct {
	*Plan
	settingOf map[sym.Expr]sym.Expr // each switch's variable
	counterOf map[sym.Expr]sym.Expr // that of each floor, ceiling, mod and interpolation
}

func (f freezer) add(e sym.Expr) {
	f.settingOf[e] = sym.Name("switch " + sym.Int(len(f.switches)).Name())
	f.switches, f.settings = append(f.switches, e), append(f.settings, f.settingOf[e])
}

func (f freezer) addCounters(rates []sym.Expr) {
	drifts := sym.Memo(func(e sym.Expr, drifts func(sym.Expr) bool) bool { // whether it can change between jumps
		switch e.Op() {
		case sym.Var:
			return f.usesInputs(e)
		case sym.Floor, sym.Ceil, sym.Less, sym.LessEq:
			return false
		}
		return slices.ContainsFunc(e.Args(), drifts)
	})
	for _, e := range sym.Find(rates, sym.Floor, sym.Ceil, sym.Mod, sym.Interpolate) {
		c := counterIn(e)
		if !drifts(c.Arg(0)) {
			continue
		}
		if f.settingOf[c].IsNone() {
			f.add(c)
			f.counters = append(f.counters, counter{f.usesStates(c), e.Op() == sym.Interpolate})
		}
		f.counterOf[e] = f.settingOf[c]
	}
}

func counterIn(e sym.Expr) sym.Expr {
	switch e.Op() {
	case sym.Mod:
		return sym.Make(sym.Floor, sym.Make(sym.Div, e.Arg(0), e.Arg(1)))
	case sym.Interpolate:
		times := paddedTimes(e.Arg(0).Items())
		places := make([]sym.Expr, len(times)-1)
		for i := range places {
			places[i] = sym.Int(i + 1)
		}
		return sym.Make(sym.Floor, sym.Make(sym.Interpolate, sym.NewList("", times[:len(places)]), sym.NewList("", places), e.Arg(2)))
	}
	return e
}

// paddedTimes adds one before and one after, so that the flat ends are pieces like the rest.
func paddedTimes(times []sym.Expr) []sym.Expr {
	first, last := times[0], times[len(times)-1]
	span := last.Sub(first)
	return slices.Concat([]sym.Expr{first.Sub(span)}, times, []sym.Expr{last.Add(span)})
}

// freeze writes e as it goes on smoothly from the present settings.
func (f freezer) freeze(e sym.Expr, frozen func(sym.Expr) sym.Expr) sym.Expr {
	if setting, ok := f.settingOf[e]; ok {
		return setting
	}
	args := sym.Map(e.Args(), frozen)
	switch k, counted := f.counterOf[e]; {
	case counted && e.Op() == sym.Mod:
		return args[1].Mul(args[0].Div(args[1]).Sub(k))
	case counted:
		values := args[1].Items()
		t, y := sym.NewList("", paddedTimes(args[0].Items())), sym.NewList("", slices.Concat(values[:1], values, values[len(values)-1:]))
		next := k.Add(sym.One)
		return sym.Line(sym.Make(sym.Item, t, k), sym.Make(sym.Item, y, k), sym.Make(sym.Item, t, next), sym.Make(sym.Item, y, next), args[2])
	case !slices.Equal(args, e.Args()):
		return sym.Apply(e.Op(), args...)
	}
	return e
}
