package simulate

import (
	"math"

	"lotka/ecology/internal/compile/program"
)

// A pulsed is a run that pulses can act on.
type pulsed interface {
	// load writes the present time, states and delayed values into a program's inputs.
	load(inputs []float64)
	// assign gives a state a new value. If the pulse multiplied it, multiple says by what, and is otherwise 0.
	assign(i int, value, multiple float64)
}

// pulses fires a run's pulses.
type pulses struct {
	*run
	target     pulsed
	conditions *program.Floats
	effects    []*program.Floats
	waiting    Triggers
	fired      int
}

func newPulses(r *run, target pulsed) *pulses {
	p := &pulses{run: r, target: target, conditions: r.triggers.Floats(r.parameters)}
	p.waiting = NewTriggers(len(r.changes))
	for _, change := range r.changes {
		p.effects = append(p.effects, change.Floats(r.parameters))
	}
	if r.schedule.Count(r.To) > MaxEvents {
		r.stop("its pulses are endless: more than the limit on events, %d, would follow %s", MaxEvents, r.when(r.t))
	}
	return p
}

// fire carries out the pulses that are due now, and those that they set off. It reports whether there were any.
func (p *pulses) fire() bool {
	if len(p.effects) == 0 || p.result.Reason != "" {
		return false
	}
	before := p.fired
	p.fireTriggered()
	for _, k := range p.schedule.Due(p.t) {
		p.apply(k)
		p.fireTriggered()
	}
	return p.fired > before
}

func (p *pulses) fireTriggered() {
	if !p.waiting.Fire(p.readConditions, p.apply) {
		p.stop("its pulses set each other off endlessly at %s", p.when(p.t))
	}
}

func (p *pulses) readConditions(now []float64) {
	if p.target.load(p.conditions.In); p.system.Discrete {
		p.clock.Read(p.t, p.conditions.In)
	}
	p.conditions.Run(now)
}

func (p *pulses) apply(k int) {
	p.fired++
	states := p.system.Events[k].States
	p.target.load(p.effects[k].In)
	p.clock.Read(p.t, p.effects[k].In)
	if p.Pulsed != nil {
		p.Pulsed(k, p.t, p.effects[k].In[1:1+len(p.x)])
	}
	values := p.effects[k].At(nil)
	for j, i := range states {
		if !(math.Abs(values[j]) <= Overflow) {
			p.stopAtBadIndex(p.system.Events[k].Values[j], p.effects[k].In)
			p.stop("a pulse at %s gives %s no finite value", p.when(p.t), p.name(i))
			return
		}
	}
	for j, i := range states {
		if values[j] < 0 && p.watches(i) {
			p.warnNegative(i, p.t)
		}
		p.target.assign(i, values[j], values[len(states)+j])
	}
}
