package gillespie

import (
	"context"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// MaxEventsInFlow is lower than MaxEvents, since each costs a step of the solver.
const MaxEventsInFlow = MaxEvents / 10

// needsFlow reports whether anything but a bounded rate can change between events.
func (n *network) needsFlow() bool {
	waitsForTime := func(p model.Pulse) bool { return p.Keyword == "when" && n.usesTime(p.When[0]) }
	return len(n.flowing)+len(n.model.Lags) > 0 || slices.ContainsFunc(n.model.Events, waitsForTime)
}

// hazard is the total rate. As in vetRate, one that has an absent population as a factor is 0.
func (n *network) hazard() sym.Expr {
	rates := make([]sym.Expr, len(n.events))
	for k, e := range n.events {
		rates[k] = e.Rate
		mayBeUndefined := func(part sym.Expr) bool {
			return n.varies(part) && (part.Op() != sym.Div || n.varies(part.Arg(1)))
		}
		if !slices.ContainsFunc(sym.Find(rates[k:k+1], sym.Div, sym.Log, sym.Log10, sym.Pow, sym.Sqrt), mayBeUndefined) {
			continue
		}
		for _, i := range e.populations() {
			if n.model.Chance.Drift[i] == sym.Zero {
				rates[k] = sym.Make(sym.If, sym.Make(sym.Equal, n.model.Vars[i], sym.Zero), sym.Zero, rates[k])
			}
		}
	}
	return sym.Sum(rates...)
}

// integrate runs a model whose hazard must be integrated.
func (r *run) integrate(ctx context.Context) {
	settings := simulate.Settings{From: r.From, To: r.To, RelTol: r.RelTol, AbsTol: r.AbsTol, Progress: r.progress, Observe: r.observe}
	result, err := r.flow.RunWithJumps(ctx, r.model, r.start, settings, r)
	if err != nil {
		r.err = err
		return
	}
	if len(r.flowing) == 0 && r.row != nil && !slices.Equal(r.row, result.State[:len(r.start)]) {
		r.hold(r.row, result.Stop)
	}
	copy(r.states(), result.State)
	r.x[r.time], r.ending.Warnings = result.Stop, result.Warnings
	if result.Reason != "" {
		r.stop("%s", result.Reason)
	}
}

func (r *run) observe(s *simulate.Segment) error {
	if len(r.flowing) > 0 {
		r.trace(s)
		return nil
	}
	row := r.rowAt(s, s.From)
	if r.row != nil && !slices.Equal(row, r.row) {
		r.hold(r.row, s.From)
	}
	r.row = row
	return nil
}

// Wait is the hazard that must build up before the next event.
func (r *run) Wait() float64 { return r.exponential() }

// Check works out every rate, and reports whether the run can go on.
func (r *run) Check(t float64, states, lagged []float64) bool {
	copy(r.x, states)
	copy(r.x[len(states):], lagged)
	r.x[r.time] = t
	r.workOutFactors()
	for k := range r.events {
		r.tree.weights()[k] = r.rateNow(&r.events[k])
	}
	r.tree.addUp()
	return !r.halted
}

// Jump carries out an event on the states, and reports whether the run can go on.
func (r *run) Jump(t float64, states, lagged []float64) bool {
	if r.Check(t, states, lagged) && r.tree.total() > 0 {
		k, _ := r.tree.find(r.uniform() * r.tree.total())
		r.happen(&r.events[k])
		copy(states, r.x)
	}
	if r.ending.Steps >= MaxEventsInFlow {
		r.stopAtLimit(MaxEventsInFlow)
	}
	return !r.halted
}
