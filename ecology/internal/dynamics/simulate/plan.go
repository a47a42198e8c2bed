package simulate

import (
	"slices"
	"sync"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A Plan holds the compiled code of one system, for all its variants and any number of goroutines.
// Every program reads the time, the states and the delayed values or a map's draws, in that order.
type Plan struct {
	system *model.System
	inputs []sym.Expr
	draws  []model.Draw

	// These are for NewPlan alone, since what they remember is not guarded.
	outline                outline
	usesInputs, usesStates func(sym.Expr) bool

	perCapita []sym.Expr   // for each state, its rate divided by itself, or none
	exponents [][]sym.Expr // for each state, the powers that must be 1 or more for that to hold
	switches  []sym.Expr   // the comparisons that can change during a flow, and then the counters
	counters  []counter
	settings  []sym.Expr // a variable for the setting of each
	timed     []sym.Expr // the jumps in time alone that pulses, and all of a map, read from a clock as their last inputs
	frozen    func(sym.Expr) sym.Expr
	usesTime  bool
	fed       []bool // the states that are held to the relative tolerance without logarithms
	vanishing []int  // the signed states that are held to it together

	featureCode *featureCode // nil if the rates can hide nothing brief
	levelCode   *levelCode   // nil if no state has a level that could trap it

	tests    *program.Program   // the switches' readings
	triggers *program.Program   // the condition of each pulse; 0 for those that have none
	changes  []*program.Program // for each pulse the new values, and then each as a multiple of the old
	history  *program.Program   // for each visible state; reads only the time

	felt    func() []bool // the states that do not fade away
	prelude func() *Plan  // the memory stages before the start

	mutex sync.Mutex
	forms map[string]*form
}

// NewPlan prepares a system for running.
func NewPlan(s *model.System) *Plan { return newPlan(s, nil) }

func newPlan(s *model.System, draws []model.Draw) *Plan {
	drawn := slice.Map(draws, func(d model.Draw) sym.Expr { return d.Var })
	p := &Plan{system: s, draws: draws, inputs: slices.Concat([]sym.Expr{s.Time}, s.Vars, s.LagVars(), drawn), forms: map[string]*form{}}
	p.usesTime = slices.Contains(sym.Vars(s.Rates...), s.Time)
	p.usesInputs, p.usesStates = sym.Varies(p.inputs), sym.Varies(p.inputs[1:])
	p.outline, p.timed = p.newOutline(), p.findTimed()
	p.perCapita, p.exponents = make([]sym.Expr, len(s.Vars)), make([][]sym.Expr, len(s.Vars))
	var histories, triggers []sym.Expr
	for i, state := range s.States {
		if !state.Signed || !s.Discrete {
			p.findPerCapita(i)
		}
		histories = append(histories, orElse(state.History, sym.Zero))
	}
	for _, pulse := range s.Events {
		if triggers = append(triggers, sym.Zero); pulse.Keyword == "when" {
			triggers[len(triggers)-1] = pulse.When[0]
		}
		p.changes = append(p.changes, p.compile(slices.Concat(pulse.Values, p.multiples(pulse)), p.timed...))
	}
	p.findSwitches(triggers)
	p.fed, p.featureCode, p.levelCode = p.findFed(), p.findFeatures(), p.findLevels()
	p.vanishing = p.findVanishing()
	p.tests, p.triggers = p.compile(p.readings()), p.compile(triggers)
	if s.Discrete {
		p.settings, p.triggers = p.timed, p.compile(triggers, p.timed...)
	}
	p.history = program.Compile(histories, p.inputs[:1], s.Parameters)
	p.felt = sync.OnceValue(p.findFelt)
	p.prelude = sync.OnceValue(func() *Plan { return NewPlan(preludeOf(s)) })
	return p
}

func (p *Plan) findTimed() []sym.Expr {
	s := p.system
	var roots []sym.Expr
	for _, pulse := range s.Events {
		roots = slices.Concat(roots, pulse.When, pulse.Values)
	}
	if s.Discrete && p.usesTime {
		roots = append(roots, s.Rates...)
	}
	for _, draw := range p.draws {
		roots = append(roots, draw.Arguments...)
	}
	return slices.DeleteFunc(sym.Timed(roots, s.Time, p.inputs[1:]), func(e sym.Expr) bool { return s.Discrete && e.IsWholeWith(s.Time) })
}

func (p *Plan) findPerCapita(i int) {
	if g, ok := p.outline.rates[i].PerCapita(p.system.Vars[i], &p.exponents[i]); ok {
		p.perCapita[i] = p.outline.restore(g)
	}
}

func orElse(e, otherwise sym.Expr) sym.Expr {
	if e.IsNone() {
		return otherwise
	}
	return e
}

func substitute(e, variable, value sym.Expr) sym.Expr {
	return sym.Replacer(map[sym.Expr]sym.Expr{variable: value})(e)
}

func (p *Plan) compile(outputs []sym.Expr, more ...sym.Expr) *program.Program {
	return program.Compile(outputs, slices.Concat(p.inputs, more), p.system.Parameters)
}

// parametersOf gives the values of the system's Parameters in a model.
func (p *Plan) parametersOf(m *model.Model) []float64 {
	values := make([]float64, len(p.system.Parameters))
	for k, e := range p.system.Parameters {
		if e.Op() == sym.Var {
			values[k] = m.Values[e].Float64()
		} else {
			values[k] = program.Bind([]sym.Expr{e}, nil, m.Values).Floats(nil).At(nil)[0]
		}
	}
	return values
}

func (p *Plan) multiples(pulse model.Pulse) []sym.Expr {
	multiples := make([]sym.Expr, len(pulse.States))
	for k, i := range pulse.States {
		factor, _ := pulse.Values[k].PerCapita(p.system.Vars[i], new([]sym.Expr))
		multiples[k] = orElse(factor, sym.Zero)
	}
	return multiples
}

// HasFactor reports whether state i has itself as a factor of its rate, given the model's exponents.
func (p *Plan) HasFactor(m *model.Model, i int) bool {
	return !p.perCapita[i].IsNone() && !slices.ContainsFunc(p.exponents[i], func(e sym.Expr) bool { return !(m.Values.Eval(e).Float64() >= 1) })
}
