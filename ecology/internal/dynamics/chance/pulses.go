package chance

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// PulseCode holds a model's pulses, compiled for any number of goroutines. It is nil if there are none.
type PulseCode struct {
	model    *model.Model
	timed    []sym.Expr       // the jumps in time alone, which a clock gives as the last inputs
	triggers *program.Program // the condition of each pulse, or 0; nil if none has one
	changes  []*program.Program
}

// CompilePulses gives nil for a model without pulses.
func CompilePulses(m *model.Model) *PulseCode {
	if len(m.Events) == 0 {
		return nil
	}
	var roots []sym.Expr
	triggers := slices.Repeat([]sym.Expr{sym.Zero}, len(m.Events))
	for k, pulse := range m.Events {
		if roots = slices.Concat(roots, pulse.When, pulse.Values); pulse.Keyword == "when" {
			triggers[k] = pulse.When[0]
		}
	}
	inputs := slices.Concat([]sym.Expr{m.Time}, m.Vars, m.LagVars())
	c := &PulseCode{model: m, timed: sym.Timed(roots, m.Time, inputs[1:])}
	inputs = append(inputs, c.timed...)
	for _, pulse := range m.Events {
		c.changes = append(c.changes, program.Bind(pulse.Values, inputs, m.Values))
	}
	if slices.ContainsFunc(triggers, func(e sym.Expr) bool { return e != sym.Zero }) {
		c.triggers = program.Bind(triggers, inputs, m.Values)
	}
	return c
}

// HasTriggers reports whether some pulse waits for a test, so that Fire must follow every change of the state.
func (c *PulseCode) HasTriggers() bool { return c != nil && c.triggers != nil }

// Pulses fires the pulses of one replicate, by the rules of package simulate. Nil pulses never fire.
type Pulses struct {
	code       *PulseCode
	ending     *Ending
	schedule   *simulate.Schedule
	clock      *program.Clock
	conditions *program.Floats
	effects    []*program.Floats
	waiting    simulate.Triggers
	warned     []int // the populations that have turned negative
	fired      int

	t         float64
	x, lagged []float64
}

// Start begins a replicate. Warnings, and any reason to stop, go into its ending.
func (c *PulseCode) Start(from, to float64, ending *Ending) *Pulses {
	if c == nil {
		return nil
	}
	m := c.model
	p := &Pulses{code: c, ending: ending, schedule: simulate.NewSchedule(m, from), clock: program.NewClock(c.timed, m.Time, m.Values), t: from}
	for _, change := range c.changes {
		p.effects = append(p.effects, change.Floats(nil))
	}
	if c.triggers != nil {
		p.conditions, p.waiting = c.triggers.Floats(nil), simulate.NewTriggers(len(c.changes))
	}
	if p.schedule.Count(to) > simulate.MaxEvents {
		p.stop("its pulses are endless: more than the limit on events, %d, would follow %s", simulate.MaxEvents, p.when())
	}
	return p
}

// Next is the time of the next at or every pulse, or +Inf.
func (p *Pulses) Next() float64 {
	if p == nil {
		return math.Inf(1)
	}
	return p.schedule.Next()
}

// Fire carries out on x, which holds all of Vars, the pulses that are due at t and those that they set off.
// It reports whether there were any. It must be called at the start of a run, too.
func (p *Pulses) Fire(t float64, x, lagged []float64) bool {
	if p == nil || p.ending.Reason != "" {
		return false
	}
	before := p.fired
	p.t, p.x, p.lagged = t, x, lagged
	p.fireTriggered()
	for _, k := range p.schedule.Due(t) {
		p.apply(k)
		p.fireTriggered()
	}
	return p.fired > before
}

func (p *Pulses) fireTriggered() {
	if p.conditions != nil && !p.waiting.Fire(p.readConditions, p.apply) {
		p.stop("its pulses set each other off endlessly at %s", p.when())
	}
}

func (p *Pulses) readConditions(now []float64) {
	p.load(p.conditions.In)
	p.conditions.Run(now)
}

func (p *Pulses) load(inputs []float64) {
	n := len(p.code.model.Vars)
	inputs[0] = p.t
	copy(inputs[1:1+n], p.x)
	copy(inputs[1+n:], p.lagged)
	p.clock.Read(p.t, inputs)
}

func (p *Pulses) apply(k int) {
	p.fired++
	p.load(p.effects[k].In)
	m, values := p.code.model, p.effects[k].At(nil)
	for j, i := range m.Events[k].States {
		if !(math.Abs(values[j]) <= simulate.Overflow) {
			p.stop("a pulse at %s gives %s no finite value", p.when(), m.States[i].Name)
			return
		}
	}
	for j, i := range m.Events[k].States {
		if p.x[i] = values[j]; values[j] < 0 && !m.States[i].Signed && !slices.Contains(p.warned, i) {
			p.warned = append(p.warned, i)
			p.ending.Warnings = append(p.ending.Warnings, simulate.TurnsNegative(m.States[i].Name, p.when()))
		}
	}
}

func (p *Pulses) stop(format string, args ...any) {
	if p.ending.Reason == "" {
		p.ending.Reason = fmt.Sprintf(format, args...)
	}
}

func (p *Pulses) when() string { return simulate.When(p.code.model.System, p.t) }
