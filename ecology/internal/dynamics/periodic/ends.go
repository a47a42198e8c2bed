package periodic

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/dynamics/collocation"
)

// swing is an orbit less its mean. It vanishes at a Hopf point.
func swing(o *orbit) *orbit {
	mean, v := make([]float64, len(o.Scale)), o.With(make([]float64, len(o.Z)))
	for k := range o.Points() {
		floats.AddScaled(mean, o.Width(k/collocation.Degree)/collocation.Degree, o.Point(k))
	}
	for k := range o.Points() {
		floats.SubTo(v.Point(k), o.Point(k), mean)
	}
	return v
}

// alternation is half the difference between an orbit's two halves. It vanishes at a doubling.
func alternation(o *orbit) *orbit {
	v := o.With(make([]float64, len(o.Z)))
	for k := range o.Points() {
		o.At(o.Phase(k)+0.5, v.Point(k))
	}
	floats.SubTo(v.Values(), o.Values(), v.Values())
	floats.Scale(0.5, v.Z)
	return v
}

// room limits a step, so that it does not pass through a Hopf point or a doubling and retrace the branch.
// Very near one, it gives the end.
func (w *walk) room(base *node) (room float64, end End) {
	if value := base.Value(); value <= w.Lo && base.tangent.Value() < 0 || value >= w.Hi && base.tangent.Value() > 0 {
		return 0, End{Kind: Range, Value: value}
	}
	room = math.Inf(1)
	for k, part := range []func(*orbit) *orbit{swing, alternation} {
		if w.season != nil && (k == 0 || math.Mod(w.season.count(base.orbit), 2) == 1) {
			continue
		}
		v := part(base.orbit)
		row := w.dual(v, base.Value())
		distance := -floats.Dot(row, v.Z) / floats.Dot(row, part(base.tangent).Z)
		if !(distance > 0) {
			continue
		}
		if room = min(room, 0.6*distance); distance < firstStep/2 && largest(v) < 0.02 {
			// The parameter is quadratic in the distance.
			return 0, End{Kind: []string{Hopf, Doubling}[k], Value: base.Value() + base.tangent.Value()*distance/2}
		}
	}
	return room, End{}
}

// ending says whether the branch ends at its last node, judging by those since the given one.
func (w *walk) ending(from int) End {
	nodes, b := w.nodes[from:], w.last()
	if w.target != nil && (w.target.holds(b.Value()) || (b.Value() < w.target.Lo) != (nodes[0].Value() < w.target.Lo)) {
		return End{Kind: Range, Value: b.Value()}
	}
	for k, i := range w.free {
		if w.logged[k] && b.greatest[k] < w.top(k)-12 && math.Abs(b.tangent.Value()) < 1e-7*w.unit(b.Value()) && math.Abs(b.tangent.LogPeriod()) < 1e-4 {
			return End{Branching, b.Value(), w.name(w.m.Vars[i]) + " vanishes"}
		}
		if !w.logged[k] && b.greatest[k]-b.least[k] > 1e8*w.floors[k] || w.logged[k] && b.greatest[k] > nodes[0].greatest[k]+25 {
			return End{Lost, b.Value(), w.name(w.m.Vars[i]) + " grows without bound"}
		}
	}
	const few = 12
	if len(nodes) > few && !slices.ContainsFunc(nodes[len(nodes)-few:], func(n *node) bool { return !w.isNeutral(n, b.Value()) }) {
		return End{Lost, b.Value(), "a whole family of cycles lies side by side at this one value"}
	}
	return w.slowing(nodes, settled)
}

// settled is the share by which the parameter may still move in the tail of a branch that has converged.
const settled = 1e-6

func (w *walk) isNeutral(n *node, value float64) bool {
	return math.Abs(n.Value()-value) < 1e-9*w.unit(value) && math.Abs(through(1)(n)) < 1e-7
}

// lost ends a branch that cannot be followed further, unless it has come near enough to a homoclinic orbit.
func (w *walk) lost(from int, reason string) End {
	if end := w.slowing(w.nodes[from:], 100*settled); end.Kind != "" {
		return end
	}
	if w.work > mostWork {
		reason = "the limit on work was reached"
	} else if len(w.last().Mesh) > collocation.MostIntervals*9/10 {
		reason = "the orbit is too sharp for the finest mesh"
	}
	return End{Lost, w.last().Value(), reason}
}

// A tail is the last stretch of a branch, in which the period has grown by half.
type tail struct {
	first, last *node
	spread      float64 // of the parameter
	power       float64 // the distance to the limit is period^-power; this is large if it falls faster than any power
	limit       float64
}

func tailOf(nodes []*node) (t tail, ok bool) {
	t.last = nodes[len(nodes)-1]
	for _, n := range slices.Backward(nodes) {
		if n.Period() <= t.last.Period()/1.5 {
			t.first = n
			break
		}
		t.spread = max(t.spread, math.Abs(n.Value()-t.last.Value()))
	}
	if t.first == nil || t.last.tangent.LogPeriod() <= 0 {
		return t, false
	}
	drift := func(n *node) float64 { return n.tangent.Value() / n.tangent.LogPeriod() }
	t.power = math.Log(math.Abs(drift(t.first)/drift(t.last))) / (t.last.LogPeriod() - t.first.LogPeriod())
	if t.limit = t.last.Value(); t.power > 0.3 && t.power < 3 {
		t.limit += drift(t.last) / t.power
	}
	return t, true
}

// slowing ends a branch whose period grows without bound. A canard's parameter stands still too, but its shape does not.
func (w *walk) slowing(nodes []*node, tolerance float64) End {
	t, ok := tailOf(nodes)
	if !ok || w.season != nil {
		return End{}
	}
	value := t.last.Value()
	spread := t.spread / w.unit(value)
	// The time to pass where a saddle-node is about to appear is the inverse square root of the distance to it.
	bottleneck := math.Abs(t.power-2) < 0.2 && len(w.rests(t.last, 0.02)) > 0
	if fold, ok := w.foldNear(t.limit, 0.1*t.spread); ok && bottleneck && spread < 100*tolerance && w.isPassedBy(t.last, fold.State) {
		return End{Homoclinic, fold.Value, "to a saddle-node"}
	}
	toZero := w.Lo*w.Hi <= 0 && !bottleneck && math.Abs(t.limit) < 0.3*math.Abs(value)
	if toZero && (math.Abs(value) < 2e-3*math.Abs(nodes[0].Value()) || spread < tolerance || tolerance > settled) {
		return End{Range, value, fmt.Sprintf("the period grows without bound as %s goes to 0", w.name(w.Parameter))}
	}
	if spread > tolerance || !w.keepsShape(t.first, t.last) {
		return End{}
	}
	if math.Abs(t.limit) < t.spread/10 {
		t.limit = 0
	}
	switch rests := w.rests(t.last, 2e-3); {
	case bottleneck:
		return End{Homoclinic, t.limit, "to a saddle-node"}
	case len(rests) == 0:
		return End{Lost, value, "the period grows without bound"}
	case len(rests) == 1:
		return End{Homoclinic, t.limit, "to the saddle near " + rests[0]}
	default:
		return End{Homoclinic, t.limit, "a heteroclinic loop through the saddles near " + strings.Join(rests, " and ")}
	}
}

func (t *tracer) foldNear(value, reach float64) (bifurcate.Point, bool) {
	if t.Equilibria != nil {
		for _, p := range t.Equilibria.Points {
			if p.Kind == "fold" && math.Abs(p.Value-value) < reach {
				return p, true
			}
		}
	}
	return bifurcate.Point{}, false
}

// gap is the distance between two states, in units of an orbit's swing. The second may lack its hidden part.
func (w *walk) gap(n *node) func(x, y []float64) float64 {
	least, greatest := w.full(n.least), w.full(n.greatest)
	return func(x, y []float64) (d float64) {
		for i := range y {
			d = max(d, math.Abs(x[i]-y[i])/max(greatest[i]-least[i], 1e-6*math.Abs(greatest[i]), rarest))
		}
		return d
	}
}

func (w *walk) keepsShape(a, b *node) bool {
	gap := w.gap(b)
	return max(gap(w.full(a.least), w.full(b.least)), gap(w.full(a.greatest), w.full(b.greatest))) < 0.01
}

func (w *walk) isPassedBy(n *node, state []float64) bool {
	gap := w.gap(n)
	for k := range n.Points() {
		if gap(w.full(n.Point(k)), state) < 0.02 {
			return true
		}
	}
	return false
}

// rests describes the places at which an orbit all but stands still for a good part of its period.
func (w *walk) rests(n *node, slow float64) (places []string) {
	const samples, stay = 400, 6
	gap, states, u := w.gap(n), make([][]float64, samples), make([]float64, len(w.free))
	for k := range states {
		n.At(float64(k)/samples, u)
		states[k] = w.full(u)
	}
	movement := func(k int) float64 { return gap(states[(k+stay)%samples], states[(k+samples-stay)%samples]) }
	for taken := make([]bool, samples); ; {
		best := -1
		for k := range states {
			if !taken[k] && movement(k) < slow && (best < 0 || movement(k) < movement(best)) {
				best = k
			}
		}
		if best < 0 {
			return places
		}
		for k, x := range states {
			taken[k] = taken[k] || gap(x, states[best]) < 0.05
		}
		places = append(places, w.describe(states[best], n))
	}
}

// describe writes the visible states, with 0 for what is negligible beside an orbit's swing.
func (w *walk) describe(x []float64, n *node) string {
	least, greatest, words := w.full(n.least), w.full(n.greatest), []string{}
	for i := range w.m.States {
		if words = append(words, fmt.Sprintf("%.3g", x[i])); math.Abs(x[i]) < 1e-3*(greatest[i]-least[i]) {
			words[i] = "0"
		}
	}
	return "(" + strings.Join(words, ", ") + ")"
}
