package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/sym"
)

// switches holds the setting of each switch, and finds the first time in a step when one changes.
// The search bisects, and passes over a stretch only when interval arithmetic shows that none does.
type switches struct {
	flow     *flow
	settings []float64
	points   *program.Floats
	ranges   *program.Intervals

	now, y   []float64
	box      interval.Box
	deafness []float64   // a switch that has just changed is not heard until then, since it sits on its threshold
	changed  [][2]change // how each last fell and rose
	instant  float64     // the counters were last read this far ahead
	spacing  float64     // of their recent jumps; 0 before the first
	budget   int
	events   int
	thousand float64 // the time of the last thousandth event
}

type change struct{ time, setting float64 }

func newSwitches(f *flow) *switches {
	n := len(f.Plan.switches)
	s := &switches{flow: f, thousand: f.From}
	if n > 0 {
		s.settings, s.now, s.y = make([]float64, n), make([]float64, n), make([]float64, len(f.x))
		s.points, s.ranges = f.tests.Floats(f.parameters), f.tests.Intervals(interval.PointBox(f.parameters))
		s.box, s.deafness = make(interval.Box, len(f.inputs)), slices.Repeat([]float64{math.Inf(-1)}, n)
		s.changed = slices.Repeat([][2]change{{{time: math.Inf(-1)}, {time: math.Inf(-1)}}}, n)
	}
	return s
}

// read sets the switches from the present state.
func (s *switches) read() {
	if s.points != nil {
		s.flow.load(s.points.In)
		s.points.Run(s.settings)
	}
	if len(s.flow.counters) > 0 {
		s.readAhead()
	}
	if f := s.flow; f.jumps != nil && f.past != nil { // a delayed jump is read on its earlier side for that long
		for k, until := range s.deafness {
			s.deafness[k] = max(until, f.t+2*f.past.roundingNear(f.t))
		}
	}
}

// readAhead gives the counters the settings of an instant later. Then ceil(t) is 1 from the start, and
// jumps that only rounding keeps apart come together, as those of floor(mod(t, 0.1)*260) do.
func (s *switches) readAhead() {
	f := s.flow
	s.instant = instantOf(f.t, s.spacing)
	s.points.In[0] += s.instant
	s.points.Run(s.now)
	for k, now := range s.now {
		if s.counter(k) != nil || math.IsNaN(s.settings[k]) {
			s.settings[k], s.deafness[k] = math.Floor(now), f.t+s.instant
		}
	}
}

// longestStep keeps a step from reaching over many jumps, as it would where the frozen rates are simple.
// Only the part before the first is kept, but the search and the tolerance would be those of the whole.
func (s *switches) longestStep(t float64) float64 {
	if s.spacing == 0 {
		return math.Inf(1)
	}
	return max(4*s.spacing, 4*(t-s.flow.restarted), 1e9*ode.Resolution(t))
}

// instantOf is a time too short to matter in a step.
func instantOf(t, step float64) float64 { return max(step*1e-12, 4*ode.Resolution(t)) }

// counter is nil if switch k is a comparison.
func (s *switches) counter(k int) *counter {
	if k -= len(s.settings) - len(s.flow.counters); k >= 0 {
		return &s.flow.counters[k]
	}
	return nil
}

// live gives the settings that the inputs call for.
func (s *switches) live(inputs, settings []float64) {
	if s.points != nil {
		copy(s.points.In, inputs)
		s.points.Run(settings)
		for k, reading := range settings {
			settings[k] = math.Floor(reading)
		}
	}
}

// first gives the first time in the step at which a switch changes, or else the step's end.
func (s *switches) first(from, to float64) (t float64, found bool) {
	if s.points == nil {
		return to, false
	}
	s.budget = 2000
	if t, found = s.searchStep(from, to); !found {
		return to, false
	}
	k, instant := s.changedAt(t), instantOf(t, to-from)
	if len(s.flow.counters) > 0 {
		instant = instantOf(t, t-from)
	}
	if s.record(k, t, instant); s.counter(k) != nil {
		s.spacing = max(t-s.flow.restarted, s.spacing/2)
	}
	if c := s.counter(k); c != nil && c.usesStates || len(s.flow.counters) > 0 && t+instant >= s.flow.To {
		t = min(t+instant, to) // states cannot be read ahead, and a list may end with the run
	}
	return t, true
}

func (s *switches) searchStep(from, to float64) (t float64, found bool) {
	finest := (to - from) * 1e-18
	if len(s.flow.counters) == 0 {
		return s.search(from, to, finest)
	}
	if heard := s.flow.restarted + s.instant; from < heard && heard < to { // which saves bisecting down to it
		if t, found = s.search(from, heard, finest); found {
			return t, true
		}
		from = heard
	}
	if t, found = s.search(from, to, finest); found {
		return t, true
	}
	return s.searchByPoints(from, to) // bounds do not show where an argument ceases to be defined
}

func (s *switches) searchByPoints(from, to float64) (t float64, found bool) {
	if s.changedAt(to) < 0 {
		return to, false
	}
	return firstTime(from, to, func(t float64) bool { return s.changedAt(t) >= 0 }), true
}

func (s *switches) search(from, to, finest float64) (t float64, found bool) {
	s.budget--
	mid := from + (to-from)/2
	switch {
	case mid <= from || mid >= to || to-from < finest:
		return to, s.changedAt(to) >= 0
	case s.budget < 0: // the solution runs along a threshold, where bounds say nothing
		return s.searchByPoints(from, to)
	case s.steadyOver(from, to):
		return to, false
	}
	if t, found = s.search(from, mid, finest); found {
		return t, true
	}
	return s.search(mid, to, finest)
}

// kept gives the readings at which switch k keeps its setting. A state may pass a corner by about
// its tolerance, or the solver's noise about an equilibrium there would be an event at every step.
func (s *switches) kept(k int) interval.Interval {
	switch setting, c := s.settings[k], s.counter(k); {
	case c == nil || !c.isCorner:
		return interval.Point(setting)
	case c.usesStates:
		return interval.Around(setting+0.5, 0.5+min(4*s.flow.RelTol*setting, 1e-4))
	default:
		return interval.Interval{Lo: setting, Hi: math.Nextafter(setting+1, 0)}
	}
}

// changedAt gives a switch that differs from its setting at t, or -1.
func (s *switches) changedAt(t float64) int {
	for i := range s.y {
		s.y[i] = s.flow.segment.piece.At(i, t)
	}
	s.flow.loadForTests(s.points.In, t, s.y, false)
	s.points.Run(s.now)
	for k, now := range s.now {
		kept := s.kept(k)
		if differs := now < kept.Lo || now > kept.Hi || s.counter(k) != nil && math.IsNaN(now) != kept.IsEmpty(); differs && t > s.deafness[k] {
			return k
		}
	}
	return -1
}

func (s *switches) steadyOver(from, to float64) bool {
	f := s.flow
	s.box[0] = interval.Interval{Lo: from, Hi: to}
	for i := range s.y {
		s.box[1+i] = f.segment.bounds(i, from, to)
	}
	f.past.enclose(s.box[1+len(s.y):], from, to)
	for k, reading := range s.ranges.At(s.box) {
		kept := s.kept(k)
		if isSteady := reading.Within(kept) || reading.IsEmpty() && kept.IsEmpty(); !isSteady && to > s.deafness[k] {
			return false
		}
	}
	return true
}

func (s *Segment) bounds(i int, from, to float64) interval.Interval {
	lo, hi := s.piece.Range(i, from, to)
	a, b := s.present(i, s.decode(i, lo)), s.present(i, s.decode(i, hi))
	return interval.Interval{Lo: min(a, b), Hi: max(a, b)}
}

// record notes an event, and stops the run if events are piling up without end.
func (s *switches) record(k int, t, instant float64) {
	f, c, last := s.flow, s.counter(k), &s.changed[k][0]
	if s.now[k] > s.settings[k] {
		last = &s.changed[k][1]
	}
	endless := t-last.time < 1e4*instant && last.setting == s.now[k] && (c == nil || !c.isCorner)
	*last = change{t, s.now[k]}
	for j, now := range s.now {
		if !s.kept(j).Has(now) {
			s.deafness[j] = t + instant
		}
	}
	if s.events++; s.events%1000 == 0 {
		endless = endless || s.events >= MaxEvents || (t-s.thousand)*1e5 < f.To-t
		s.thousand = t
	}
	if endless {
		f.stop("its events are endless at %s: %s keeps changing, where %s%s", f.when(t), s.describe(k), f.describeState(), f.slidingAdvice(k))
	}
}

func (s *switches) describe(k int) string {
	e, text := s.flow.Plan.switches[k], s.flow.system.Symbols.Text
	switch c := s.counter(k); {
	case c == nil:
		return "the test " + text(e)
	case c.isCorner:
		return "the piece of the interpolation at " + text(e.Arg(0).Arg(2))
	}
	return text(e)
}

// slidingAdvice is for a switch in the rates that drives the states back to its threshold from both sides.
func (p *Plan) slidingAdvice(k int) string {
	test := p.switches[k]
	if !test.Uses(p.system.Vars...) || !slices.Contains(sym.Find(p.system.Rates, sym.Less, sym.LessEq), test) {
		return ""
	}
	return "; to slide along this threshold, use a steep smooth switch in place of the if, such as (1 + tanh(1e4*(" + p.system.Symbols.Text(test.Gap()) + ")))/2"
}
