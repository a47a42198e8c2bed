package ito

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// mostBisections limits the search for breaks, each of which takes about 80.
const mostBisections = 2_000_000

// findBreaks locates the switches that follow the time alone, by bisecting wherever bounds cannot rule one out.
// Steps end there, so a brief season is not passed over. Those beyond the limit are left to fall inside steps.
func findBreaks(m *model.Model, from, to float64) (breaks []float64) {
	roots := slices.Concat(m.Chance.Drift, scalesOf(m.Chance.Noise))
	for _, event := range m.Chance.Transitions {
		roots = append(roots, event.Rate)
	}
	usesTime, usesStates := sym.Varies([]sym.Expr{m.Time}), sym.Varies(presentOf(m)[1:])
	jumps := slices.DeleteFunc(sym.Find(roots, sym.Jumps...), func(e sym.Expr) bool { return !usesTime(e) || usesStates(e) })
	if len(jumps) == 0 {
		return nil
	}
	for k, e := range jumps {
		if e.Op() == sym.Mod {
			jumps[k] = sym.Make(sym.Floor, e.Arg(0).Div(e.Arg(1)))
		}
	}
	bounds := program.Bind(jumps, []sym.Expr{m.Time}, m.Values).Intervals(nil)
	resolution, work := 1e-14*max(math.Abs(from), math.Abs(to)), 0
	var bisect func(lo, hi float64)
	bisect = func(lo, hi float64) {
		if work++; work > mostBisections || !slices.ContainsFunc(bounds.At(interval.Box{{Lo: lo, Hi: hi}}), func(x interval.Interval) bool { return x.Lo < x.Hi }) {
			return
		}
		if middle := (lo + hi) / 2; hi-lo > resolution {
			bisect(lo, middle)
			bisect(middle, hi)
		} else if len(breaks) == 0 || hi > breaks[len(breaks)-1]+16*resolution {
			breaks = append(breaks, hi)
		}
	}
	bisect(from, to)
	return breaks
}
