package gillespie

import "slices"

// For a few events, working out every rate with no branch is quicker than finding those that have changed.
const (
	mostReactions = 8
	mostSlots     = 16
)

// A reaction is an event whose rate is a constant times two slots, and which adds whole numbers to some populations.
type reaction struct {
	constant float64
	a, b     uint8
	changes  []change
}

func (p *process) findMassAction() (reactions []reaction) {
	if len(p.events) > mostReactions || len(p.eventsOf) > mostSlots || len(p.factors) > 0 || p.pulseCode.HasTriggers() {
		return nil
	}
	for _, e := range p.events {
		isCount := func(i int) bool { return p.grid[i] == 1 && !p.model.States[i].Signed }
		if e.jump != nil || len(e.product) > 2 || !(e.constant >= 0 && e.constant < 1e100) || slices.ContainsFunc(e.States, func(i int) bool { return !isCount(i) }) {
			return nil
		}
		slots := append(slices.Clone(e.product), p.one, p.one)
		reactions = append(reactions, reaction{e.constant, uint8(slots[0]), uint8(slots[1]), e.changes})
	}
	return reactions
}

// isMassAction reports whether no rate can be a mistake before an event is.
func (r *run) isMassAction() bool {
	return r.massAction != nil && !slices.ContainsFunc(r.states(), func(x float64) bool { return !(x >= 0 && x < 1e50) })
}

// advanceByMassAction is like advance.
func (r *run) advanceByMassAction(limit float64) (reached bool) {
	var sums [mostReactions]float64
	x, reactions, t := r.x, r.massAction, r.x[r.time]
	for range min(1<<14, MaxEvents-r.ending.Steps) {
		total := 0.0
		for k := range reactions {
			e := &reactions[k]
			total += float64(e.constant * x[e.a] * x[e.b])
			sums[k%mostReactions] = total
		}
		if t += r.exponential() / total; !(t < limit) {
			x[r.time] = limit
			return true
		}
		if x[r.time] = t; t > r.due {
			if r.leave(t); r.halted {
				break
			}
		}
		k, u := 0, r.uniform()*total
		for _, sum := range sums[:len(reactions)-1] {
			k += count(u >= sum)
		}
		changes := reactions[k].changes
		if slices.ContainsFunc(changes, func(c change) bool { return x[c.state]+c.by < 0 }) {
			r.happen(&r.events[k])
			break
		}
		for _, c := range changes {
			x[c.state] += c.by
		}
		r.ending.Steps++
	}
	return false
}
