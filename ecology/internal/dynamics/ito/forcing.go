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

// ratesOf lists the drifts, the scales of the noise and the rates of the events.
func ratesOf(m *model.Model) []sym.Expr {
	rates := slices.Concat(m.Chance.Drift, scalesOf(m.Chance.Noise))
	for _, event := range m.Chance.Transitions {
		rates = append(rates, event.Rate)
	}
	return rates
}

// findBreaks locates the switches that follow the time alone, by bisecting wherever bounds cannot rule one out.
// Steps end there, so a brief season is not passed over. Those beyond the limit are left to fall inside steps.
func findBreaks(m *model.Model, from, to float64) (breaks []float64) {
	roots := slices.Concat(ratesOf(m), triggersOf(m))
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

// So many parts of the forcing are looked at, at so many times.
const mostForcings, forcingPoints = 32, 1 << 16

// forcingStep is the longest step that sees most of the rise and fall of each part of the equations that follows the time alone.
// A longer one could pass over a brief peak, or keep time with a season, and so agree with its own half.
func forcingStep(m *model.Model, from, to float64) float64 {
	usesTime, usesStates := sym.Varies([]sym.Expr{m.Time}), sym.Varies(presentOf(m)[1:])
	parts := slices.DeleteFunc(sym.Find(ratesOf(m), sym.Exp, sym.Sin, sym.Cos, sym.Div, sym.Pow, sym.Min, sym.Max, sym.Interpolate), func(e sym.Expr) bool {
		return !usesTime(e) || usesStates(e)
	})
	longest, values := to-from, make([]float64, forcingPoints+1)
	for _, part := range parts[:min(len(parts), mostForcings)] {
		f := program.Bind([]sym.Expr{part}, []sym.Expr{m.Time}, m.Values).Floats(nil)
		step, steepest := stepToSee(f, from, to, values)
		if reach := 64 * step; step <= 2*(to-from)/forcingPoints { // the points themselves may be too far apart
			closer, _ := stepToSee(f, max(from, steepest-reach), min(to, steepest+reach), values)
			step = min(step, closer)
		}
		longest = min(longest, step)
	}
	return longest
}

// stepToSee is the longest step that sees most of the rise and fall of f, wherever it begins. It also tells where f is steepest.
func stepToSee(f *program.Floats, from, to float64, values []float64) (step, steepest float64) {
	spacing, greatest := (to-from)/forcingPoints, 0.0
	for k := range values {
		f.In[0] = from + spacing*float64(k)
		if f.Run(values[k:]); k > 0 && math.Abs(values[k]-values[k-1]) > greatest {
			greatest, steepest = math.Abs(values[k]-values[k-1]), f.In[0]
		}
	}
	stride, whole := 2, variation(values, 0, 1)
	for stride <= forcingPoints && !(min(variation(values, 0, stride), variation(values, stride/2, stride)) < 0.7*whole) {
		stride *= 2
	}
	return spacing * float64(stride/2), steepest
}

// variation is the rise and fall through both ends and the values a stride apart.
func variation(values []float64, offset, stride int) (sum float64) {
	last := values[0]
	for k := offset; k < len(values); k += stride {
		sum, last = sum+math.Abs(values[k]-last), values[k]
	}
	return sum + math.Abs(values[len(values)-1]-last)
}
