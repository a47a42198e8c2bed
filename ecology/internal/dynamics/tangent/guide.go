package tangent

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A guide takes a stepper along a simulation, which locates the pulses and switches. Within each of its
// steps the switches are held, so the variational equations are smooth.
//
// A pulse x ↦ R(t, x) multiplies each vector v by its Jacobian. If an event comes where a gap g(t, x) is 0,
// a neighbouring run meets it later by δ = -∇g·v/ġ. With the rates f⁻ before and f⁺ after, v then becomes
//
//	∇R·(v + f⁻·δ) + ∂R/∂t·δ - f⁺·δ,
//
// which is the saltation matrix times v. For a switch, R is the identity.
type guide struct {
	*stepper
	plan      *simulate.Plan
	m         *model.Model
	tolerance float64
	x         []float64 // where the simulation is

	switches function
	pulses   []function        // the new states, and their Jacobian by the time and the states
	gaps     []*program.Floats // of each switch that compares states: the gap, and its gradient by the time and the states
	delays   []float64         // each vector's δ, during an event
	hasFired bool              // since the last step
	longest  float64           // step so far
}

func newGuide(w *stepper, plan *simulate.Plan, m *model.Model, x []float64, tolerance float64) *guide {
	g := &guide{stepper: w, plan: plan, m: m, tolerance: tolerance, x: x}
	inputs := append([]sym.Expr{m.Time}, m.Vars...)
	withSlopes := func(es ...sym.Expr) []sym.Expr { return slices.Concat(es, sym.Jacobian(es, inputs)) }
	for _, pulse := range m.Events {
		after := slices.Clone(m.Vars)
		for k, i := range pulse.States {
			after[i] = pulse.Values[k]
		}
		g.pulses = append(g.pulses, newFunction(m, withSlopes(after...)))
	}
	if !m.Discrete && isHybrid(m) {
		g.switches, g.gaps = newFunction(m, w.held), make([]*program.Floats, len(w.held))
		for k, e := range w.held {
			if e.Uses(m.Vars...) {
				g.gaps[k] = w.bind(m, withSlopes(e.Gap()))
			}
		}
	}
	return g
}

func (g *guide) advance(limit float64, visit func() error) (failure error) {
	settings := fullRun(g.t, limit, g.tolerance)
	settings.Pulsed = g.pulse
	settings.Observe = func(segment *simulate.Segment) error {
		g.enter(segment)
		failure = cmp.Or(failure, g.stepTo(segment.To, visit))
		return failure
	}
	result, err := g.plan.RunFrom(g.ctx, g.m, g.x, settings)
	if err == nil && result.Reason != "" {
		err = errors.New("the run stops early: " + result.Reason)
	}
	g.x = result.State
	g.place(g.y, g.x)
	return cmp.Or(failure, err)
}

func read(segment *simulate.Segment, t float64, x []float64) []float64 {
	for i := range x {
		x[i] = segment.At(i, t)
	}
	return x
}

// enter sets the state and the switches for a step of the simulation, and ends any event before it.
func (g *guide) enter(segment *simulate.Segment) {
	x := make([]float64, g.n)
	if len(g.gaps) > 0 {
		middle := (segment.From + segment.To) / 2
		settings := g.switches.at(middle, read(segment, middle, x))
		if !g.hasFired && g.longest > 0 {
			g.meet(func(k int) bool { return settings[k] != g.settings()[k] })
		}
		copy(g.settings(), settings)
	}
	g.t = segment.From
	g.place(g.y, read(segment, g.t, x))
	if g.delays != nil {
		g.shift(-1, g.velocity())
	}
	g.delays, g.hasFired, g.longest = nil, false, max(g.longest, segment.To-segment.From)
}

// velocity is the rate of the state's coordinates.
func (g *guide) velocity() []float64 {
	g.Rates(g.t, g.y, g.next)
	return g.next[:g.n]
}

func (g *guide) shift(sign float64, velocity []float64) {
	for k, delay := range g.delays {
		floats.AddScaled(g.vector(g.y, k), sign*delay, velocity)
	}
}

// meet begins an event at the gap, of those that may have caused it, that is closing now. There is none
// if the cause was a jump in time.
func (g *guide) meet(mayBeCause func(k int) bool) {
	nearest, delays := 1e-4*g.longest, []float64(nil)
	for k, gap := range g.gaps {
		if gap == nil || !mayBeCause(k) {
			continue
		}
		velocity := g.velocity()
		out := gap.At(g.machine.In)
		gradient := out[2:]
		for i := range gradient {
			gradient[i] *= g.unit(i, g.machine.In[1+i])
		}
		closing := out[1] + floats.Dot(gradient, velocity)
		if wait := math.Abs(out[0] / closing); wait < nearest {
			nearest, delays = wait, make([]float64, g.n)
			for j := range delays {
				delays[j] = -floats.Dot(gradient, g.vector(g.y, j)) / closing
			}
		}
	}
	if g.delays = delays; delays != nil {
		g.shift(1, g.velocity())
	}
}

// pulse takes the vectors across a pulse. One that another sets off shares that one's delay.
func (g *guide) pulse(k int, t float64, before []float64) {
	if pulse := g.m.Events[k]; pulse.Keyword == "when" && !g.hasFired {
		tests := sym.Find(sym.Map(pulse.When, withFloors()), sym.Jumps...)
		g.meet(func(k int) bool { return slices.Contains(tests, g.held[k]) })
	}
	g.hasFired = true
	out := g.pulses[k].at(t, before)
	for j := range g.n {
		v, change := g.vector(g.y, j), make([]float64, 1+g.n)
		if g.delays != nil {
			change[0] = g.delays[j]
		}
		for i, x := range before {
			change[1+i] = v[i] * g.unit(i, x)
		}
		for i := range v {
			v[i] = floats.Dot(out[g.n+i*len(change):][:len(change)], change) / g.unit(i, out[i])
		}
	}
}
