package tangent

import (
	"errors"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// isHybrid reports whether a model has pulses, or is a flow with jumps or with corners in time.
func isHybrid(m *model.Model) bool {
	return len(m.Events) > 0 || !m.Discrete && (len(switchesOf(m)) > 0 || slices.ContainsFunc(sym.Find(m.Rates, sym.Interpolate), sym.Varies([]sym.Expr{m.Time})))
}

// withTriggers lists the rates, and the tests of the when pulses.
func withTriggers(m *model.Model) []sym.Expr {
	all := slices.Clone(m.Rates)
	for _, pulse := range m.Events {
		if pulse.Keyword == "when" {
			all = append(all, pulse.When...)
		}
	}
	return all
}

// withFloors writes each mod with floor.
func withFloors() func(sym.Expr) sym.Expr {
	return sym.Memo(func(e sym.Expr, recur func(sym.Expr) sym.Expr) sym.Expr {
		if args := sym.Map(e.Args(), recur); !slices.Equal(args, e.Args()) {
			e = sym.Make(e.Op(), args...)
		}
		if e.Op() == sym.Mod && len(sym.Vars(e)) > 0 {
			return e.AsIf()
		}
		return e
	})
}

// switchesOf lists the parts of a flow that jump as it runs.
func switchesOf(m *model.Model) []sym.Expr {
	varies := sym.Varies(append([]sym.Expr{m.Time}, m.Vars...))
	return slices.DeleteFunc(sym.Find(sym.Map(withTriggers(m), withFloors()), sym.Jumps...), func(e sym.Expr) bool { return !varies(e) })
}

// settings are the values at which the switches are held.
func (s *system) settings() []float64 { return s.machine.In[1+s.n:] }

// A function evaluates expressions in the time and the states, with jumps in time on the side that a run takes.
type function struct {
	floats *program.Floats
	clock  *program.Clock
}

func newFunction(m *model.Model, outputs []sym.Expr) function {
	timed := sym.Timed(outputs, m.Time, m.Vars)
	return function{program.Bind(outputs, slices.Concat([]sym.Expr{m.Time}, m.Vars, timed), m.Values).Floats(nil), program.NewClock(timed, m.Time, m.Values)}
}

func (f function) at(t float64, x []float64) []float64 {
	f.floats.In[0] = t
	copy(f.floats.In[1:], x)
	f.clock.Read(t, f.floats.In)
	return f.floats.At(nil)
}

// smoothCrossings are a fixed time before each of the last peaks of one state. A peak may be a corner or a pulse,
// where shooting cannot start, so that time is chosen to reach the middle of a long step.
func (s *stretch) smoothCrossings(watched int) (crossings []crossing) {
	peaks := s.peakTimes(watched)
	if len(peaks) < 2 {
		return nil
	}
	longest := s.Segments[s.Find(peaks[1])]
	for _, segment := range s.Segments[s.Find(peaks[1]):s.Find(peaks[0])] {
		if segment.To-segment.From > longest.To-longest.From {
			longest = segment
		}
	}
	lead := peaks[0] - (longest.From+longest.To)/2
	for _, peak := range peaks {
		if t := peak - lead; t > s.Segments[0].From && t < s.end {
			crossings = append(crossings, crossing{t, s.stateAt(s.Segments[s.Find(t)], t)})
		}
	}
	return crossings
}

// peakTimes lists the last peaks of one state, latest first, with those between steps.
func (s *stretch) peakTimes(i int) (times []float64) {
	least := 1e-6 * (s.high[i] - s.low[i])
	for k := len(s.Segments) - 1; k > 0 && len(times) <= 2*mostLoops+1; k-- {
		before, after := s.Segments[k-1], s.Segments[k]
		after.Turns(i, after.From, func(t float64, isMaximum bool) {
			if isMaximum {
				times = append(times, t)
			}
		})
		jump := after.At(i, after.From) - before.At(i, before.To)
		if (jump > least || before.IsRising(i, before.To)) && (jump < -least || !after.IsRising(i, after.From)) {
			times = append(times, after.From)
		}
	}
	return times
}

// startAfterPulse moves the start of a cycle that sets its own phase to just after a pulse, if it has any.
func (s *cycleSearch) startAfterPulse(c *Cycle) error {
	if s.isForced() || len(s.m.Events) == 0 {
		return nil
	}
	hasFired, settings := false, fullRun(0, 2*c.Period, 1e-12)
	settings.Pulsed = func(int, float64, []float64) { hasFired = true }
	settings.Observe = func(segment *simulate.Segment) error {
		if !hasFired {
			return nil
		}
		c.Start = read(segment, segment.From, make([]float64, len(c.Start)))
		return errors.New("the pulse is found")
	}
	_, err := s.plan.RunFrom(s.ctx, s.m, c.Start, settings)
	return err
}
