package gillespie

import (
	"context"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
)

// MaxEvents ends a run that would otherwise never finish.
const MaxEvents = simulate.MaxSteps

// jump runs a model whose states change only at events and pulses.
func (r *run) jump(ctx context.Context) {
	r.pulses = r.pulseCode.Start(r.From, r.To, &r.ending)
	r.fire()
	r.openFirstWindow()
	for !r.halted && r.x[r.time] < r.To {
		limit := r.pulses.Next()
		if limit > r.To-ode.Resolution(r.To) {
			limit = r.To
		}
		isMassAction := r.loadReactions()
		if isMassAction {
			r.advanceByMassAction(limit)
		} else {
			r.advance(limit)
		}
		if r.x[r.time] == limit && !r.halted {
			r.arrive()
		} else if isMassAction {
			r.refresh()
		}
		r.tick(ctx)
	}
}

// arrive is for the time of a pulse, or the end.
func (r *run) arrive() {
	if r.checkLastRates(); r.pulses != nil {
		r.leave(r.x[r.time])
		r.fire()
		r.refresh()
	}
}

func (r *run) tick(ctx context.Context) {
	t := r.x[r.time]
	if r.ending.Steps >= MaxEvents && t < r.To {
		r.stopAtLimit(MaxEvents)
	}
	if r.progress != nil {
		r.progress((t - r.From) / (r.To - r.From))
	}
	if err := ctx.Err(); err != nil {
		r.err, r.halted = err, true
	}
}

func (r *run) stopAtLimit(limit int) {
	largest := 0
	for i := range r.model.States {
		if r.x[i] > r.x[largest] {
			largest = i
		}
	}
	r.ending.Overran = !r.halted
	r.stop("it reached the limit on events, %d, at %s, where %s = %.6g", limit, r.when(), r.model.States[largest].Name, r.x[largest])
}

// fire carries out the pulses that are due, and reports whether there were any.
func (r *run) fire() bool {
	fired := r.pulses.Fire(r.x[r.time], r.states(), nil)
	for i := 0; fired && i < len(r.start); i++ {
		r.x[i] = r.snap(i, r.x[i])
	}
	r.halted = r.halted || r.ending.Reason != ""
	return fired
}

// advance takes a few events, or goes on to the limit.
// A wait that passes the limit or the end of a window is dropped, since what remains of it is exponential again.
func (r *run) advance(limit float64) {
	for range min(256, MaxEvents-r.ending.Steps) {
		if r.halted {
			break
		}
		total, end := r.tree.total(), min(limit, r.until)
		t := r.x[r.time] + r.exponential()/total
		if !(t < end) {
			if r.x[r.time] = end; end == limit {
				return
			}
			r.openWindow()
			continue
		}
		r.x[r.time] = t
		k, u := r.tree.find(r.uniform() * total)
		e := &r.events[k]
		if e.forcing >= 0 && u >= r.least[k] && !r.accepts(e, u) {
			continue
		}
		if t > r.due {
			r.leave(t)
		}
		r.happen(e)
		if r.pulseCode.HasTriggers() && r.fire() {
			r.refresh()
			break
		}
		r.update(e)
	}
}

// fewEvents are quicker to work out all together than to choose among, since the processor foresees the loop.
const fewEvents = 6

// update works out again what depends on the states that an event has changed.
func (r *run) update(e *event) {
	if len(r.factors) > 0 {
		r.updateFactors(e)
	}
	if len(r.events) <= fewEvents || slices.ContainsFunc(r.stale, r.isWidelyShared) {
		for k := range r.events {
			r.tree.weights()[k] = r.weight(k)
		}
		r.tree.addUp()
	} else {
		r.updateWeights(e.States)
		r.updateWeights(r.stale)
	}
	if len(r.forced) > 0 {
		r.reviewWindow()
	}
}

// isWidelyShared reports whether so many rates have a factor that the tree is best added up as a whole.
func (r *run) isWidelyShared(slot int) bool { return 3*len(r.eventsOf[slot]) > len(r.events) }

func (r *run) updateFactors(e *event) {
	r.stale = r.stale[:0]
	for _, i := range e.States {
		for _, k := range r.factorsOf[i] {
			if r.updated[k] == r.ending.Steps {
				continue
			}
			f := &r.factors[k]
			if r.updated[k], r.stale = r.ending.Steps, append(r.stale, f.slot); f.timed {
				r.boundForcing(k)
			} else {
				r.workOutFactor(f)
			}
		}
	}
}

func (r *run) updateWeights(slots []int) {
	for _, slot := range slots {
		for _, k := range r.eventsOf[slot] {
			r.tree.set(k, r.weight(k))
		}
	}
}

// refresh works out every rate, after the states have changed in any way.
func (r *run) refresh() {
	if r.halted || r.x[r.time] >= r.To {
		return
	}
	r.workOutFactors()
	for k := range r.events {
		if r.events[k].forcing < 0 {
			r.tree.set(k, r.weight(k))
		}
	}
	r.openWindow()
}

// weight is the rate at which event k is a candidate: its own rate, or a bound on that if it is forced.
func (r *run) weight(k int) float64 {
	e := &r.events[k]
	rate := r.unforced(e)
	switch {
	case e.forcing >= 0:
		return r.boundRate(k, rate)
	case !isRate(rate):
		return r.vetRate(e)
	}
	return rate
}
