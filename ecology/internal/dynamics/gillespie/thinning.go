package gillespie

import (
	"fmt"
	"math"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
)

// A window is a stretch of time over which interval arithmetic bounds each forcing. Candidates come at the
// upper bound of a rate, and each is an event with probability rate/bound. That is exact for any window,
// so its width only balances the cost of new bounds against that of doubtful candidates.
type window struct {
	until, width float64
	bounds       interval.Box // for each factor that is a forcing
	least        []float64    // for each event, a rate below which a candidate is surely one
	doubts       int          // the candidates so far for which the rate had to be worked out
	unbounded    *event       // one whose rate has no bound here
	suspect      bool         // whether some rate may be negative or undefined here
	last         float64      // when it was opened, or the last event in it
	skipped      int          // the windows in a row that had such a rate, however narrow
}

func (r *run) openFirstWindow() {
	r.until, r.width, r.skipped = math.Inf(1), r.To-r.From, 0
	r.refresh()
}

// allowedDoubts take about as long as opening a window does.
func (r *run) allowedDoubts() int { return 6 + 2*len(r.forced) }

// openWindow tries twice the last width, and halves it until the bounds are close enough.
func (r *run) openWindow() {
	if len(r.forced) == 0 {
		return
	}
	t := r.x[r.time]
	narrowest := max(ode.Resolution(t), 0x1p-200*(r.To-r.From))
	r.width, r.last = min(2*r.width, r.To-r.From), t
	for r.doubts = 0; !r.halted; r.width /= 2 {
		r.width = max(r.width, narrowest)
		r.until = min(t+r.width, r.To)
		if r.isTight(r.boundAll()) || r.width == narrowest {
			break
		}
	}
	if r.unbounded == nil {
		r.skipped = 0
		r.checkRates()
	} else {
		r.skip()
	}
}

// boundAll gives the rate of doubtful candidates.
func (r *run) boundAll() (doubtful float64) {
	r.unbounded, r.suspect = nil, false
	for _, k := range r.forcings {
		r.boundForcing(k)
		r.suspect = r.suspect || r.endsUndefined(&r.factors[k].formula)
	}
	for _, k := range r.forced {
		bound := r.weight(k)
		r.tree.set(k, bound)
		doubtful += bound - max(0, r.least[k])
	}
	return doubtful
}

// endsUndefined looks for what bounds do not show, such as a list that runs out within the window.
func (r *run) endsUndefined(forcing *formula) bool {
	t := r.x[r.time]
	r.x[r.time] += 0.999 * (r.until - t)
	last := r.valueOf(forcing)
	r.x[r.time] = t
	return math.IsNaN(last)
}

func (r *run) isTight(doubtful float64) bool {
	return r.unbounded == nil && doubtful*r.width <= float64(r.allowedDoubts()) && (!r.suspect || r.isNarrow())
}

// isNarrow is asked of a suspect window, since a mistake is seen only at its ends and at candidates.
func (r *run) isNarrow() bool { return r.width <= (r.To-r.From)/1024 }

func (r *run) boundForcing(k int) {
	r.bounds[k] = r.enclose(&r.factors[k].formula, func(slot int) interval.Interval {
		if slot == r.time {
			return interval.Interval{Lo: r.x[slot], Hi: r.until}
		}
		return interval.Point(r.x[slot])
	})
}

// boundRate bounds the rate of event k, given the product of its other factors.
func (r *run) boundRate(k int, unforced float64) float64 {
	e := &r.events[k]
	g := r.bounds[e.forcing]
	least, most := unforced*g.Lo, unforced*g.Hi
	if unforced < 0 {
		least, most = most, least
	}
	if r.least[k] = least; least >= 0 && least <= most && isRate(most) {
		return most
	}
	switch {
	case unforced == 0 || r.isAbsent(e):
		r.least[k] = 0
		return 0
	case most < 0:
		r.least[k] = 0
		return r.rateNow(e)
	case g.IsEmpty() || !(math.Abs(unforced) <= simulate.Overflow):
		r.rateNow(e)
		fallthrough
	case !(most <= simulate.Overflow):
		r.least[k], r.unbounded = 0, e
		return 0
	}
	r.suspect = r.suspect || least < -1e-12*most-1e-300
	return most
}

// accepts decides a doubtful candidate, which is at u between 0 and the bound.
func (r *run) accepts(e *event, u float64) bool {
	if r.doubts++; r.doubts > 4*r.allowedDoubts() { // the states have outgrown the window
		r.until = r.x[r.time]
	}
	return u < r.rateNow(e)
}

// reviewWindow closes it if an event has left some rate without a bound, or suspect.
func (r *run) reviewWindow() {
	if r.last = r.x[r.time]; r.unbounded != nil || r.suspect && !r.isNarrow() {
		r.until = r.x[r.time]
	}
}

// checkRates looks for a mistake in the forced rates, which need have no candidates.
func (r *run) checkRates() {
	for _, k := range r.forced {
		r.rateNow(&r.events[k])
	}
}

// checkLastRates looks just before the present, since a list may end with the run.
func (r *run) checkLastRates() {
	if t := r.x[r.time]; len(r.forced) > 0 && r.unbounded == nil {
		r.x[r.time] = max(r.last, t-max(1e-9*r.width, 4*ode.Resolution(t)))
		r.checkRates()
		r.x[r.time] = t
	}
}

// skip leaves out a rate that has no bound for an instant, as 1/√t has none at 0.
func (r *run) skip() {
	const most = 16
	e := r.unbounded
	if r.skipped++; r.skipped > most {
		r.rateNow(e)
		r.blame(e.Line, "the rate of this event has no bound at %s%s", r.when(), r.where(e))
	}
	if len(r.ending.Warnings) == 0 {
		r.ending.Warnings = []string{fmt.Sprintf("the rate of an event has no bound at %s, and is taken for 0 for an instant", r.when())}
	}
}
