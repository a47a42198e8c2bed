package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// A solver judges a step by samples, so it cannot know of a brief feature that falls between them.
// Such features come from a few kinds of function. Interval bounds on their arguments show whether
// a step is short enough to sample each of them well.

// A featureBound is an expression that may change only so much in one step, while it is within ±reach.
type featureBound struct {
	sym.Expr
	reach, most float64
}

// A featureCode is the compiled gauges of a system, followed by the gaps of its corners in the states.
type featureCode struct {
	featureBounds []featureBound
	corners       int
	usesStates    bool
	program       *program.Program
}

func (p *Plan) findFeatures() *featureCode {
	s, code := p.system, &featureCode{}
	var outputs []sym.Expr
	usesTime, usesVars, usesLags := sym.Varies([]sym.Expr{s.Time}), sym.Varies(s.Vars), sym.Varies(s.LagVars())
	readable := func(e sym.Expr) bool { return p.usesInputs(e) && !usesLags(e) }
	isSharp := sym.Memo(func(e sym.Expr, isSharp func(sym.Expr) bool) bool {
		return e == s.Time || e.Op() == sym.Pow && hasCompoundBase(e) || slices.ContainsFunc(e.Args(), isSharp)
	})
	for _, e := range sym.Find(slices.Concat(s.Rates, p.replayedHistories()), sym.Exp, sym.Tanh, sym.Sin, sym.Cos, sym.Div, sym.Pow) {
		if g, ok := featureBoundOf(e, usesTime, isSharp); ok && readable(g.Expr) {
			code.featureBounds, outputs = append(code.featureBounds, g), append(outputs, g.Expr)
		}
	}
	for _, e := range sym.Find(s.Rates, sym.Min, sym.Max) {
		if gap := e.AsIf().Arg(0).Gap(); readable(gap) && usesVars(gap) {
			code.corners, outputs = code.corners+1, append(outputs, gap)
		}
	}
	if len(outputs) == 0 || s.Discrete {
		return nil
	}
	code.usesStates = slices.ContainsFunc(outputs, usesVars)
	if len(p.counters) > 0 { // no step is short enough to resolve a jump
		outputs = sym.Map(outputs, p.frozen)
	}
	code.program = p.compile(outputs, append([]sym.Expr{startTime}, p.settings...)...)
	return code
}

var startTime = sym.Name("start time")

// replayedHistories gives what each delay reads from the history. It holds still once the run's own past takes over.
func (p *Plan) replayedHistories() (histories []sym.Expr) {
	s := p.system
	for _, lag := range s.Lags {
		history := orElse(s.States[lag.State].History, sym.Zero)
		histories = append(histories, substitute(history, s.Time, sym.Make(sym.Min, s.Time.Sub(lag.Lag), startTime)))
	}
	return histories
}

// featureBoundOf bounds a quotient only if its divisor is sharp: it holds the time, or a power of more than a name.
func featureBoundOf(e sym.Expr, usesTime, isSharp func(sym.Expr) bool) (g featureBound, ok bool) {
	const flat = 50 // beyond this, an exponential is nothing or everything beside 1
	a, b := e.Arg(0), e.Arg(1)
	logarithm := func(e sym.Expr) sym.Expr { return sym.Make(sym.Log, sym.Make(sym.Abs, e)) }
	switch e.Op() {
	case sym.Exp:
		return featureBound{a, flat, 8}, true
	case sym.Tanh:
		return featureBound{a, flat / 2, 4}, true
	case sym.Sin, sym.Cos:
		return featureBound{a, math.Inf(1), 3}, true
	case sym.Div:
		return featureBound{logarithm(b), flat, 3}, isSharp(b)
	}
	n, whole := b.Int()
	isGentle := whole && n >= 0 && n <= 4 || b.Op() == sym.Const && !whole && b.Rat().Sign() > 0 && !usesTime(a)
	return featureBound{b.Mul(logarithm(a)), flat, 8}, !isGentle && (hasCompoundBase(e) || b.Op() > sym.Pi)
}

func hasCompoundBase(power sym.Expr) bool { return power.Arg(0).Op() > sym.Pi }

// features checks a flow's steps against the gauges. Nil features trust every step.
type features struct {
	*featureCode
	flow   *flow
	ranges *program.Intervals
	box    interval.Box
	step   Segment
	budget int
	bounds [3]remembered // over the step, and at its two ends
}

func newFeatures(f *flow) *features {
	code := f.featureCode
	if code == nil {
		return nil
	}
	box := append(make(interval.Box, len(f.inputs)), interval.Point(f.From))
	box = append(box, make(interval.Box, len(f.settings))...)
	return &features{featureCode: code, flow: f, ranges: code.program.Intervals(interval.PointBox(f.parameters)), box: box}
}

// trusted gives the length of the solver's open step, or else a shorter one that misses nothing.
func (w *features) trusted(from, to float64) float64 {
	if w == nil {
		return to - from
	}
	if w.usesStates {
		w.step = Segment{from, to, *w.flow.solver.Piece(), w.flow.coordinates}
	}
	for k, setting := range w.flow.switches.settings {
		w.box[len(w.flow.inputs)+1+k] = interval.Point(setting)
	}
	h, shortest := to-from, max(math.Abs(to), to-w.flow.From)*1e-11
	for h > shortest && !w.resolves(from, from+h) {
		h /= 2
	}
	for k := range w.bounds {
		w.bounds[k].box = w.bounds[k].box[:0]
	}
	for k := range w.corners {
		if t, found := w.excursion(len(w.featureBounds)+k, from, from+h); found && t-from > shortest {
			h = min(t-from, 0.9*h) // or the solver might stretch the step to where it was
		}
	}
	return h
}

func (w *features) over(from, to float64) interval.Box {
	w.box[0] = interval.Interval{Lo: from, Hi: to}
	for i := 0; w.usesStates && i < len(w.flow.y); i++ {
		w.box[1+i] = w.step.bounds(i, from, to)
	}
	return w.ranges.At(w.box)
}

// A remembered holds the bounds over one span, which all the corners ask for in turn.
type remembered struct {
	from, to float64
	box      interval.Box
}

func (r *remembered) over(w *features, from, to float64) interval.Box {
	if len(r.box) == 0 || r.from != from || r.to != to {
		*r = remembered{from, to, append(r.box[:0], w.over(from, to)...)}
	}
	return r.box
}

func (w *features) resolves(from, to float64) bool {
	for k, r := range w.over(from, to)[:len(w.featureBounds)] {
		g := w.featureBounds[k]
		if min(r.Hi, g.reach)-max(r.Lo, -g.reach) > g.most {
			return false
		}
	}
	return true
}

// excursion finds a time at which output k has clearly left the sign that it has at both ends.
func (w *features) excursion(k int, from, to float64) (t float64, found bool) {
	if !w.bounds[0].over(w, from, to)[k].Has(0) {
		return 0, false
	}
	first, last := w.bounds[1].over(w, from, from)[k].Mid(), w.bounds[2].over(w, to, to)[k].Mid()
	if !(first*last > 0) {
		return 0, false
	}
	margin := 1e-9 * min(math.Abs(first), math.Abs(last))
	isAcross := func(r interval.Interval) bool { return first > 0 && r.Lo < -margin || first < 0 && r.Hi > margin }
	w.budget = 100
	return w.search(k, from, to, isAcross)
}

func (w *features) search(k int, from, to float64, isAcross func(interval.Interval) bool) (t float64, found bool) {
	if w.budget--; w.budget < 0 || !isAcross(w.over(from, to)[k]) {
		return 0, false
	}
	mid := (from + to) / 2
	if isAcross(w.over(mid, mid)[k]) {
		return mid, true
	}
	if t, found = w.search(k, from, mid, isAcross); found {
		return t, true
	}
	return w.search(k, mid, to, isAcross)
}
