package gillespie

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
)

// mostReactions is the number up to which working out every rate, with no branch, is quicker than finding those that have changed.
const mostReactions = 12

// A reaction is an event whose rate is a constant, or a forcing in time alone, times two slots.
// It adds whole numbers to populations. It takes at most one from each, and only from those two, so it cannot be a mistake.
type reaction struct {
	slots   [2]int
	changes []change
	moves   [mostReactions][2]float64 // what it adds to the two slots of each reaction

	constant float64    // times the upper bound of any forcing
	sure     float64    // the share of candidates that are surely events
	values   [2]float64 // of its slots
	sum      float64    // of the rates before its own
	count    int        // the times that it has happened since the states were brought up to date
}

func (p *process) findMassAction() []reaction {
	holdsStates := func(f factor) bool { return !slices.Equal(f.reads, []int{p.time}) }
	if len(p.events) > mostReactions || slices.ContainsFunc(p.factors, holdsStates) || p.pulseCode.HasTriggers() {
		return nil
	}
	reactions := slices.Repeat([]reaction{{slots: [2]int{p.one, p.one}}}, max(2, len(p.events)))
	for k, e := range p.events {
		isUnsafe := func(c change) bool {
			return c.kept == 0 || c.by < -1 || c.by < 0 && !slices.Contains(e.product, c.state)
		}
		if !e.isWhole || len(e.product) > 2 || !(e.constant >= 0 && e.constant < 1e100) || slices.ContainsFunc(e.changes, isUnsafe) {
			return nil
		}
		reactions[k].changes = e.changes
		copy(reactions[k].slots[:], e.product)
	}
	for k := range reactions {
		for j, other := range reactions {
			reactions[k].moves[j] = [2]float64{reactions[k].added(other.slots[0]), reactions[k].added(other.slots[1])}
		}
	}
	return reactions
}

func (e *reaction) added(slot int) float64 {
	if j := slices.IndexFunc(e.changes, func(c change) bool { return c.state == slot }); j >= 0 {
		return e.changes[j].by
	}
	return 0
}

// loadReactions prepares them, and reports whether they can be used: the states must be counts, and the forcings bounded and not negative.
func (r *run) loadReactions() bool {
	if r.reactions == nil || slices.ContainsFunc(r.states(), func(x float64) bool { return !(x >= 0 && x < 1e15 && x == math.Round(x)) }) {
		return false
	}
	for k := range r.events {
		e, g := &r.reactions[k], interval.Point(1)
		if f := r.events[k].forcing; f >= 0 {
			g = r.bounds[f]
		}
		if !(g.Lo >= -1e-12*g.Hi && g.Hi >= 0 && g.Hi < 1e100) {
			return false
		}
		e.constant, e.sure, e.values = r.events[k].constant*g.Hi, g.Lo/g.Hi, [2]float64{r.x[e.slots[0]], r.x[e.slots[1]]}
	}
	return true
}

// advanceByMassAction is like advance, but stops at the end of a window too. The next event waits on this one's choice,
// so that chain is kept short: each reaction follows its own copy of its slots, and the first two keep theirs in registers.
func (r *run) advanceByMassAction(limit float64) {
	all, rest, t := r.reactions, r.reactions[2:], r.x[r.time]
	a, b, c, d := all[0].values[0], all[0].values[1], all[1].values[0], all[1].values[1]
	pause, isForced := min(limit, r.until, r.due), len(r.forced) > 0
	for range min(1<<14, MaxEvents-r.ending.Steps) {
		word := r.source.Uint64()
		wait, isInside := r.layers.Point(word)
		if !isInside {
			wait = r.layers.Overhang(&r.source, word)
		}
		u := otherFraction(word)
		first := float64(all[0].constant * a * b)
		total := first + float64(all[1].constant*c*d)
		for k := range rest {
			e := &rest[k]
			e.sum = total
			total += float64(e.constant * e.values[0] * e.values[1])
		}
		if t += wait / total; !(t < pause) {
			if !r.pauseAt(t, min(limit, r.until)) {
				return
			}
			pause = min(limit, r.until, r.due)
		}
		u *= total
		chosen := count(u >= first)
		for k := range rest {
			chosen += count(u >= rest[k].sum)
		}
		e := &all[chosen]
		if isForced {
			if u := r.uniform(); u >= e.sure {
				r.catchUp(t)
				accepted := r.accepts(&r.events[chosen], u*e.constant*r.x[e.slots[0]]*r.x[e.slots[1]])
				if pause = min(pause, r.until); r.halted {
					return
				} else if !accepted {
					continue
				}
			}
		}
		a, b, c, d = a+e.moves[0][0], b+e.moves[0][1], c+e.moves[1][0], d+e.moves[1][1]
		for k := range rest {
			rest[k].values[0] += e.moves[k+2][0]
			rest[k].values[1] += e.moves[k+2][1]
		}
		e.count++
	}
	r.catchUp(t)
}

// pauseAt records the states before an event at t, and reports whether that is to happen.
func (r *run) pauseAt(t, limit float64) bool {
	if !(t < limit) {
		r.catchUp(limit)
		return false
	}
	r.catchUp(t)
	r.leave(t)
	return !r.halted
}

// catchUp brings the states up to date.
func (r *run) catchUp(t float64) {
	r.x[r.time] = t
	for k := range r.reactions {
		e := &r.reactions[k]
		for _, c := range e.changes {
			r.x[c.state] += float64(c.by * float64(e.count))
		}
		r.ending.Steps, e.count = r.ending.Steps+e.count, 0
	}
}
