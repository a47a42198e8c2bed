package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/sym"
)

// A past keeps as much of the solution as the delays reach back to, and tracks the times to which
// they carry a discontinuity. A nil past belongs to a model without delays, and does nothing.
type past struct {
	flow     *flow
	lags     []float64
	distinct []float64 // the lags, each once
	longest  float64
	before   *initialHistory
	plain    *coordinates // those of the history
	kept     Trajectory
	breaks   []breakpoint // in order of time
	depth    int          // how many times a discontinuity is passed on; each makes it smoother by one order
}

type breakpoint struct {
	time  float64
	depth int
}

func newPast(f *flow) *past {
	if len(f.system.Lags) == 0 {
		return nil
	}
	p := &past{flow: f, before: f.newInitialHistory(f.parameters, f.x), plain: &coordinates{codings: make([]coding, len(f.x))}}
	for _, delay := range f.system.Lags {
		lag := f.model.Values.Eval(delay.Lag).Float64()
		if p.lags = append(p.lags, lag); !slices.Contains(p.distinct, lag) {
			p.distinct = append(p.distinct, lag)
		}
	}
	f.solver.Lag, p.longest = slices.Min(p.lags), slices.Max(p.lags)
	p.depth = max(2, min(8, 24/len(p.lags))) // the number of breakpoints grows as lags^depth
	if len(f.x) > manyStates && len(p.distinct) > 100 {
		p.depth = 1
	}
	p.disturb(f.From, 0)
	for _, t := range p.historyBreaks() {
		p.disturb(t, 0)
	}
	p.pass(f.From)
	return p
}

// historyBreaks finds the jumps and corners of the history.
func (p *past) historyBreaks() (times []float64) {
	const most = 200
	s := p.flow.system
	var histories []sym.Expr
	for _, state := range s.States {
		histories = append(histories, orElse(state.History, sym.Zero))
	}
	for _, gap := range sym.Corners(histories, []sym.Expr{s.Time}) {
		bounds := program.Bind([]sym.Expr{gap}, []sym.Expr{s.Time}, p.flow.model.Values).Intervals(nil)
		budget := 60 * most
		var search func(span interval.Interval)
		search = func(span interval.Interval) {
			if budget--; budget < 0 || !bounds.At(interval.Box{span})[0].Has(0) {
				return
			}
			if span.Width() <= ode.Resolution(math.Abs(p.flow.From)+p.longest) {
				times = append(times, span.Mid())
				return
			}
			search(interval.Interval{Lo: span.Lo, Hi: span.Mid()})
			search(interval.Interval{Lo: span.Mid(), Hi: span.Hi})
		}
		search(interval.Interval{Lo: p.flow.From - p.longest, Hi: p.flow.From})
	}
	return times
}

// roundingNear is the rounding error in a time near t that was reached by adding and subtracting delays.
func (p *past) roundingNear(t float64) float64 { return 8 * ode.Resolution(math.Abs(t)+p.longest) }

// disturb notes that the solution is not smooth at t, so that it will not be a delay later.
func (p *past) disturb(t float64, depth int) {
	if p == nil || depth >= p.depth {
		return
	}
	for _, lag := range p.distinct {
		b := breakpoint{t + lag, depth + 1}
		k, _ := slices.BinarySearchFunc(p.breaks, b.time-p.roundingNear(b.time), func(b breakpoint, t float64) int { return int(math.Copysign(1, b.time-t)) })
		if k < len(p.breaks) && p.breaks[k].time <= b.time+p.roundingNear(b.time) {
			p.breaks[k].depth = min(p.breaks[k].depth, b.depth)
		} else if b.time > p.flow.From {
			p.breaks = slices.Insert(p.breaks, k, b)
		}
	}
}

func (p *past) nextBreak() float64 {
	if p == nil || len(p.breaks) == 0 {
		return math.Inf(1)
	}
	return p.breaks[0].time
}

// pass hands on the discontinuities that have been reached.
func (p *past) pass(t float64) {
	for p != nil && p.nextBreak() <= t+p.roundingNear(t) {
		b := p.breaks[0]
		p.breaks = p.breaks[1:]
		p.disturb(b.time, b.depth)
	}
}

// longestStep keeps a step from t from replaying more than a few of the steps taken a delay ago.
func (p *past) longestStep(t float64) float64 {
	const most = 8
	longest := math.Inf(1)
	if p == nil {
		return longest
	}
	for _, lag := range p.distinct {
		if k := p.kept.Find(t-lag) + most; k < len(p.kept.Segments) {
			longest = min(longest, p.kept.Segments[k].To-(t-lag))
		}
	}
	return max(longest, 1e3*p.roundingNear(t))
}

func (p *past) add(s *Segment) {
	if p != nil {
		p.kept.forget(s.From - p.longest - p.roundingNear(s.From))
		p.kept.Add(s)
	}
}

// cut ends the last segment at t.
func (p *past) cut(t float64) {
	if p != nil {
		p.kept.Segments[len(p.kept.Segments)-1].To = t
	}
}

// load gives the delayed values for time t. At a jump it takes the value after or before it.
func (p *past) load(values []float64, t float64, after bool) {
	nudge := p.nudge(t, after)
	for k, lag := range p.lags {
		values[k] = p.at(p.flow.system.Lags[k].State, t-lag, nudge)
	}
}

func (p *past) nudge(t float64, after bool) float64 {
	if after {
		return p.roundingNear(t)
	}
	return -p.roundingNear(t)
}

func (p *past) at(i int, t, nudge float64) float64 {
	c, y := p.held(i, t, nudge)
	return c.decode(i, y)
}

// held gives state i at time t as the solver held it.
func (p *past) held(i int, t, nudge float64) (*coordinates, float64) {
	f, reached := p.flow, p.flow.From
	if n := len(p.kept.Segments); n > 0 {
		reached = p.kept.Segments[n-1].To
	}
	switch side := t + nudge; {
	case side < f.From:
		return p.plain, p.before.at(i, side)
	case side < reached:
		s := p.kept.Segments[p.kept.Find(side)]
		return s.coordinates, s.piece.At(i, t)
	case f.solver.Guess.T == reached && f.solver.Guess.H > 0 && nudge < 0:
		return f.coordinates, f.solver.Guess.At(i, t)
	}
	return f.coordinates, f.y[i]
}

// enclose bounds the delayed values over a stretch of the step just added.
func (p *past) enclose(box interval.Box, from, to float64) {
	for k := range box {
		i, a, b := p.flow.system.Lags[k].State, from-p.lags[k], to-p.lags[k]
		box[k] = interval.Empty
		for j := 0; j <= 8; j++ { // the history is only sampled
			box[k] = box[k].Hull(interval.Point(p.at(i, a+(b-a)*float64(j)/8, -p.roundingNear(to))))
		}
		for _, s := range p.kept.Segments[p.kept.Find(a) : p.kept.Find(b)+1] {
			if lo, hi := max(a, s.From), min(b, s.To); lo < hi {
				box[k] = box[k].Hull(s.bounds(i, lo, hi))
			}
		}
	}
}
