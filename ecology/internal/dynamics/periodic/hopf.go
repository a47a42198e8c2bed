package periodic

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/language/sym"
)

func (t *tracer) hopfPoints() []bifurcate.Point {
	if t.Equilibria == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Equilibria.Points), func(p bifurcate.Point) bool { return p.Kind != "hopf" })
}

// hopfMode gives the full state at a Hopf point, and the eigenvector of iω by inverse iteration.
func (t *tracer) hopfMode(p bifurcate.Point) (x []float64, q []complex128) {
	m, n := t.m, len(t.m.Vars)
	outputs := slices.Concat(m.Vars, sym.Jacobian(m.Rates, slices.Concat(m.Vars, m.LagVars())))
	for _, delay := range m.Lags {
		outputs = append(outputs, delay.Lag)
	}
	outputs = sym.Map(sym.Map(outputs, m.AtRest()), m.Underived(t.Parameter))
	out := program.Bind(outputs, append(m.Visible(), t.Parameter), m.Values).Floats(nil).At(append(slices.Clone(p.State), p.Value))
	lu, root, width := linear.NewLU[complex128](n), complex(0, p.Frequency*(1+1e-10)), n+len(m.Lags)
	for i := range n {
		row := out[n+i*width:]
		for j := range n {
			lu.A[i*n+j] = complex(-row[j], 0)
		}
		for k, delay := range m.Lags {
			lu.A[i*n+delay.State] -= complex(row[n+k], 0) * cmplx.Exp(-root*complex(out[n+n*width+k], 0))
		}
		lu.A[i*n+i] += root
		q = append(q, cmplx.Rect(1, float64(i*i)))
	}
	lu.Factorise(cmplx.Abs)
	for range 4 {
		lu.Solve(q)
		cmplxs.ScaleReal(1/cmplxs.Norm(q, 2), q)
	}
	return out[:n], q
}

// fromHopf follows the branch that is born at a Hopf point, unless one has ended there.
func (t *tracer) fromHopf(p bifurcate.Point) {
	x, q := t.hopfMode(p)
	if t.swingsBelowZero(x, q) {
		return
	}
	if slices.ContainsFunc(t.walks, func(w *walk) bool { return w.ended.Kind == Hopf && w.shrinksTo(w.last(), w.ended, p) }) {
		return
	}
	zero, positive := make([]bool, len(x)), make([]bool, len(x))
	for i := range x {
		zero[i], positive[i] = x[i] == 0 && cmplx.Abs(q[i]) < 1e-13, x[i] > 0
	}
	c := t.newCorrector(t.faceOf(zero, positive), p.Value)
	mesh, ones := collocation.Uniform(collocation.FewestIntervals), slices.Repeat([]float64{1}, len(c.free))
	rest := collocation.Sample(mesh, ones, math.Log(2*math.Pi/p.Frequency), p.Value, func(_ float64, u []float64) { c.encode(x, u) })
	wave := collocation.Sample(mesh, ones, 0, 0, func(s float64, u []float64) {
		for k, i := range c.free {
			if u[k] = real(q[i] * cmplx.Rect(1, 2*math.Pi*s)); c.logged[k] {
				u[k] /= x[i]
			}
		}
	})
	first := c.smallCycle(rest, wave)
	if first != nil {
		t.add(&walk{corrector: c, nodes: []*node{first}, began: End{Kind: Hopf, Value: p.Value}})
	} else if margin := 1e-6 * c.unit(p.Value); t.Lo+margin < p.Value && p.Value < t.Hi-margin {
		t.note("no branch of cycles could be started from the Hopf point at %s", t.where(p.Value))
	}
}

// smallCycle corrects ever smaller waves about an equilibrium, until the cycle has nearly the Hopf
// point's own period and its multiplier of 1.
func (c *corrector) smallCycle(rest, wave *orbit) *node {
	for amplitude, outside, tries := c.linearReach(rest, wave), 0, 0; tries < 40 && outside < 4; amplitude, tries = amplitude/4, tries+1 {
		guess := moved(rest, amplitude, wave)
		c.scaleBy(guess, 40)
		first := c.examine(c.correct(guess, guess.With(wave.Z), usualIterations))
		switch {
		case first == nil || math.Abs(first.LogPeriod()-rest.LogPeriod()) > 0.01 || first.isSure() && math.Abs(through(1)(first)) > 0.02:
		case first.Value() < c.Lo || first.Value() > c.Hi:
			outside++
		default:
			c.scaleBy(first.orbit, 40)
			return first
		}
	}
	return nil
}

// linearReach finds the amplitude at which a wave about an equilibrium misses the equations by about
// 1%. That is the model's own measure of a small cycle, whatever its units.
func (c *corrector) linearReach(rest, wave *orbit) float64 {
	least, greatest := wave.Extremes()
	most, widest := 1e12, floats.Max(greatest)
	for k, x := range rest.Point(0) {
		if c.logged[k] {
			most = min(most, 0.02/greatest[k])
		} else if x != 0 && greatest[k] > 1e-9*widest {
			most = min(most, 1e4*math.Abs(x)/greatest[k])
		}
	}
	missAt := func(amplitude float64) (miss float64) {
		for k, r := range c.Residual(moved(rest, amplitude, wave)) {
			if i := k % len(least); greatest[i] > 1e-9*widest {
				miss = max(miss, math.Abs(r)/(amplitude*greatest[i]*2*math.Pi*rest.Width(0)))
			}
		}
		return miss
	}
	best, bestMiss := most, math.Inf(1)
	for amplitude := most; amplitude > 1e-30*most && bestMiss > 0.01; amplitude /= 2 {
		if miss := missAt(amplitude); miss < bestMiss {
			best, bestMiss = amplitude, miss
		}
	}
	return best
}

// scaleBy sets an orbit's scales, and the least ones, to a multiple of its amplitudes.
func (c *corrector) scaleBy(o *orbit, multiple float64) {
	least, greatest := o.Extremes()
	c.floors = make([]float64, len(least))
	for k := range least {
		c.floors[k] = multiple * (greatest[k] - least[k]) / 2
	}
	widest := floats.Max(c.floors)
	for k, floor := range c.floors {
		switch size := max(math.Abs(least[k]), math.Abs(greatest[k])); {
		case c.logged[k]:
			c.floors[k] = min(1, max(floor, 0.1))
		case size <= 1e-12*widest: // it is still, so far
			c.floors[k] = max(widest, 1e-100)
		case floor < 1e-6*size:
			c.floors[k] = size
		}
	}
	o.Scale = c.floors
}

// shrinksTo reports whether an end of the branch, with its nearest node, is at a Hopf point.
func (w *walk) shrinksTo(n *node, end End, p bifurcate.Point) bool {
	least, greatest := w.full(n.least), w.full(n.greatest)
	for i, x := range p.State {
		if slack := greatest[i] - least[i] + 1e-3*math.Abs(x) + 1e-4*(floats.Max(greatest)-floats.Min(least)); x < least[i]-slack || x > greatest[i]+slack {
			return false
		}
	}
	return math.Abs(p.Value-end.Value) <= math.Abs(n.Value()-end.Value)+1e-5*w.unit(p.Value) && math.Abs(n.Period()*p.Frequency/(2*math.Pi)-1) < 0.02
}
