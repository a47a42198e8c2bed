package tangent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/sym"
)

// touching is how near a threshold counts as on it, beside the size of the states there.
const touching = 1e-6

// A threshold is where a test on the states changes.
type threshold struct {
	test sym.Expr
	gap  function // and its gradient by the states
}

func (s *cycleSearch) thresholds(tests []sym.Expr) (all []threshold) {
	for _, test := range tests {
		if test.Uses(s.m.Vars...) && !slices.Contains([]sym.Op{sym.Floor, sym.Ceil, sym.Mod}, test.Op()) {
			gap := []sym.Expr{test.Gap()}
			all = append(all, threshold{test, newFunction(s.m, append(gap, sym.Jacobian(gap, s.m.Vars)...))})
		}
	}
	return all
}

// findGrazing notes a threshold that a flow's cycle only touches, or meets together with another or with a regular pulse.
// Runs beside it then differ in what they cross, or in which order, so that the return map has no derivative.
func (s *cycleSearch) findGrazing(c *Cycle) error {
	switches := s.thresholds(switchesOf(s.m))
	thresholds := slices.Clone(switches)
	for _, pulse := range s.m.Events {
		thresholds = append(thresholds, s.thresholds(sym.Find(pulse.Values, sym.Jumps...))...)
	}
	if s.m.Discrete || len(thresholds) == 0 {
		return nil
	}
	measure := func(h threshold, t float64, x []float64) (gap, scale float64) {
		out := h.gap.at(t, x)
		for i, slope := range out[1:] {
			size := c.Max[i] - c.Min[i]
			if c.Min[i] >= 0 {
				size = min(size, math.Abs(x[i]))
			}
			scale += math.Abs(slope) * size
		}
		return out[0], scale
	}
	settings, x := fullRun(0, c.Period, 1e-11), make([]float64, len(c.Start))
	settings.Pulsed = func(k int, t float64, before []float64) {
		for _, h := range thresholds {
			if gap, scale := measure(h, t, before); s.m.Events[k].Keyword != "when" && math.Abs(gap) < touching*scale {
				c.Grazed = s.m.Symbols.Text(h.test)
			}
		}
	}
	settings.Observe = func(segment *simulate.Segment) error {
		var met []float64 // the gradient of a threshold at which the step ends
		for _, h := range switches {
			along := func(t float64) (gap, scale float64) { return measure(h, t, read(segment, t, x)) }
			grazes := turnsAtZero(along, segment.From, segment.To)
			if gap, scale := along(segment.To); math.Abs(gap) < touching*scale {
				gradient := slices.Clone(h.gap.at(segment.To, x)[1:])
				grazes, met = grazes || met != nil && !areParallel(met, gradient), gradient
			}
			if grazes {
				c.Grazed = s.m.Symbols.Text(h.test)
			}
		}
		return nil
	}
	_, err := s.plan.RunFrom(s.ctx, s.m, c.Start, settings)
	return err
}

// areParallel tells one threshold that is written twice from two.
func areParallel(u, v []float64) bool {
	return math.Abs(floats.Dot(u, v)) > (1-1e-12)*floats.Norm(u, 2)*floats.Norm(v, 2)
}

// turnsAtZero reports whether a gap comes to 0 within a step, and turns there or would if the step went on.
// It fits ever shorter parabolas, until their bend is lost in rounding.
func turnsAtZero(gap func(t float64) (value, scale float64), from, to float64) (turns bool) {
	t, h := (from+to)/2, (to-from)/2
	for range 4 {
		t = min(max(t, from+h), to-h)
		before, _ := gap(t - h)
		after, _ := gap(t + h)
		middle, _ := gap(t)
		slope, bend := (after-before)/2, after-2*middle+before
		t = min(max(t-h*slope/bend, from), to)
		nearest, scale := gap(t)
		if !(math.Abs(bend) > 1e-10*scale) {
			break
		}
		turns = max(math.Abs(nearest), math.Abs(middle-slope*slope/(2*bend))) < touching*scale
		h /= 8
	}
	return turns
}
