package ito

import (
	"math"
	"math/rand/v2"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A transitionCode holds the events that happen beside the noise. It is nil if there are none.
type transitionCode struct {
	parameters []float64
	rates      *program.Program
	changes    []*program.Program // these read the present, and then their own draws
	draws      []*chance.DrawCode
}

func compileTransitions(m *model.Model) *transitionCode {
	if len(m.Chance.Transitions) == 0 {
		return nil
	}
	parameters := m.Chance.Parameters
	c := &transitionCode{parameters: program.Bind(parameters, nil, m.Values).Floats(nil).At(nil)}
	var rates []sym.Expr
	for _, event := range m.Chance.Transitions {
		inputs := slices.Concat(presentOf(m), chance.DrawVars(event.Draws))
		rates, c.changes = append(rates, event.Rate), append(c.changes, program.Compile(event.Values, inputs, parameters))
		c.draws = append(c.draws, chance.CompileDraws(event.Draws, inputs, parameters))
	}
	c.rates = program.Compile(rates, presentOf(m), parameters)
	return c
}

type transitionFloats struct {
	rates   *program.Floats
	now     []float64
	changes []*program.Floats
	draws   []*chance.Draws
}

func (c *transitionCode) floats() *transitionFloats {
	if c == nil {
		return nil
	}
	f := &transitionFloats{rates: c.rates.Floats(c.parameters), now: make([]float64, len(c.changes))}
	for k, change := range c.changes {
		f.changes, f.draws = append(f.changes, change.Floats(c.parameters)), append(f.draws, c.draws[k].Draws(c.parameters))
	}
	return f
}

// A hazard times the next event, which comes when the integral of the total rate has used up an exponential draw.
// The integral is by trapezoids. Within a step the time is foreseen from the rate at its start, and so not from noise still to come.
type hazard struct {
	stream      *rand.Rand
	left        float64
	since, rate float64
	due         float64
	events      int
}

func (r *replicate) startHazard() {
	if r.transitions != nil {
		stream := r.seed.Stream()
		r.hazard = hazard{stream: stream, left: stream.ExpFloat64(), since: r.From, due: never}
	}
}

// totalRate leaves each event's rate at time t in r.events.now.
func (r *replicate) totalRate(t float64) (total float64) {
	f := r.events
	copy(f.rates.In, r.row)
	f.rates.In[0] = t
	f.rates.Run(f.now)
	for k, rate := range f.now {
		if total += rate; math.IsNaN(rate) {
			r.fail(r.Chance.Transitions[k].Line, "the rate of this event is not a number")
		} else if rate < 0 {
			r.fail(r.Chance.Transitions[k].Line, "the rate of this event is negative, %.6g,", rate)
		}
	}
	return total
}

// undergoEvents carries the hazard to the present, and reports whether that brought an event.
func (r *replicate) undergoEvents() bool {
	z, t := &r.hazard, r.row[0]
	if r.transitions == nil || t == z.since || z.left == never {
		return false
	}
	rate := r.totalRate(t - float64(inset*(t-z.since)))
	z.left -= float64((z.rate + rate) / 2 * (t - z.since))
	if z.since, z.rate = t, rate; z.left > 0 && t < z.due || r.hasStopped() {
		return false
	}
	z.left = z.stream.ExpFloat64()
	share := z.stream.Float64() * rate
	for k, rate := range r.events.now {
		if share -= rate; share < 0 {
			r.undergo(k)
			break
		}
	}
	if z.events++; z.events >= simulate.MaxEvents || math.IsInf(rate, 0) {
		r.Overran = !r.hasStopped()
		r.stop("it reached the limit on events, %d, at %s", simulate.MaxEvents, r.when())
	}
	if r.isPilot && z.events == pilotEvents {
		z.left = never
	}
	if z.events%1024 == 0 && r.mistake == nil { // one step may hold any number
		r.mistake = r.ctx.Err()
	}
	return true
}

func (r *replicate) undergo(k int) {
	event, change, draws := r.Chance.Transitions[k], r.events.changes[k], r.events.draws[k]
	copy(change.In, r.row[:r.logs])
	draws.Make(r.hazard.stream, change.In)
	values := change.At(nil)
	for j, i := range event.States {
		switch x := values[j]; {
		case math.IsNaN(x):
			if line, err := draws.Blame(event.Values[j], change.In); err != nil {
				r.fail(line, "%v", err)
			}
			r.fail(event.Line, "this event gives %s a value that is not a number", r.name(i))
		case math.Abs(x) > simulate.Overflow:
			r.stop("%s grows without bound at %s", r.name(i), r.when())
		case x < 0 && r.x[i] >= 0 && !r.States[i].Signed:
			r.fail(event.Line, "this event makes %s negative, %.6g,", r.name(i), x)
		}
	}
	if !r.hasStopped() {
		for j, i := range event.States {
			r.jump(i, values[j])
		}
		r.record()
	}
}

// nextEvent foresees the time of the next event. The rate is read anew if the state or the equations may have jumped.
func (r *replicate) nextEvent(hasJumped bool) float64 {
	z, t := &r.hazard, r.row[0]
	if r.transitions == nil || z.left == never {
		return never
	}
	if hasJumped || t == r.From || len(r.breaks) > 0 {
		z.rate = r.totalRate(t + float64(inset*r.Step))
	}
	z.due = max(t+z.left/math.Abs(z.rate), math.Nextafter(t, never))
	return z.due
}
