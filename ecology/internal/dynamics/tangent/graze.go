package tangent

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/sym"
)

// touching is how near a threshold counts as on it, beside the size of the states there.
const touching = 1e-6

// A threshold is where a test on the states changes.
type threshold struct {
	test    sym.Expr
	gap     function // and its gradient by the states
	inRates bool     // or in the test of a when, as opposed to the values of a pulse
}

func (s *cycleSearch) thresholds() (all []threshold) {
	tests := switchesOf(s.m)
	inRates := len(tests)
	for _, pulse := range s.m.Events {
		tests = append(tests, sym.Find(pulse.Values, sym.Jumps...)...)
	}
	for k, test := range tests {
		if test.Uses(s.m.Vars...) && !slices.Contains([]sym.Op{sym.Floor, sym.Ceil, sym.Mod}, test.Op()) {
			gap := []sym.Expr{test.Gap()}
			all = append(all, threshold{test, newFunction(s.m, append(gap, sym.Jacobian(gap, s.m.Vars)...)), k < inRates})
		}
	}
	return all
}

// findGrazing notes a threshold that a flow's cycle only touches, or is on when a regular pulse comes.
// Some runs beside it then cross and others do not, so that the return map has no derivative.
func (s *cycleSearch) findGrazing(c *Cycle) error {
	thresholds := s.thresholds()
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
		for _, h := range thresholds {
			if h.inRates && turnsAtZero(func(t float64) (float64, float64) { return measure(h, t, read(segment, t, x)) }, segment.From, segment.To) {
				c.Grazed = s.m.Symbols.Text(h.test)
			}
		}
		return nil
	}
	_, err := s.plan.RunFrom(s.ctx, s.m, c.Start, settings)
	return err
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
