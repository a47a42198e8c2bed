package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/model"
)

// A Schedule knows when each at and every pulse comes next. Times are worked out exactly, so the
// third pulse of "every 0.1" comes at 0.3 itself.
type Schedule struct {
	appointments []scheduledPulse
}

type scheduledPulse struct {
	pulse         int
	time          float64
	exact, period number.Real // the period is 0 for a single pulse
	count         float64     // of periods until time, in a resumed run; otherwise 0
}

// NewSchedule lists the pulses of a run that starts at from.
func NewSchedule(m *model.Model, from float64) *Schedule {
	s := &Schedule{}
	for k, pulse := range m.Events {
		for _, value := range m.Values.EvalAll(pulse.When) {
			switch {
			case pulse.Keyword == "every":
				first := number.Decimal(from).Add(value)
				s.appointments = append(s.appointments, scheduledPulse{pulse: k, time: first.Float64(), exact: first, period: value})
			case pulse.Keyword == "at" && value.Float64() >= from:
				s.appointments = append(s.appointments, scheduledPulse{pulse: k, time: value.Float64()})
			}
		}
	}
	return s
}

// resumedSchedule lists the pulses of a run from 0 that are still to come once it has reached t. Their times
// are multiples, not sums, so that runs agree on them wherever they resume, even if the period is irrational.
func resumedSchedule(m *model.Model, t float64) *Schedule {
	s := NewSchedule(m, 0)
	for i := range s.appointments {
		if a := &s.appointments[i]; !a.period.IsZero() {
			a.count = max(1, math.Floor(t/a.period.Float64()))
			a.time = a.period.Mul(number.Decimal(a.count)).Float64()
		}
	}
	for t > 0 && s.Next() <= t+ode.Resolution(t) {
		s.Due(t)
	}
	return s
}

// Next is the time of the next pulse, or +Inf.
func (s *Schedule) Next() float64 {
	next := math.Inf(1)
	for _, a := range s.appointments {
		next = min(next, a.time)
	}
	return next
}

// Count is the number of periodic pulses still to come by the given time.
func (s *Schedule) Count(until float64) (n float64) {
	for _, a := range s.appointments {
		if !a.period.IsZero() {
			n += max(0, (until-a.time)/a.period.Float64())
		}
	}
	return n
}

// Due takes the pulses that come at t, in the order in which they were written.
func (s *Schedule) Due(t float64) (pulses []int) {
	for i := range s.appointments {
		a := &s.appointments[i]
		if a.time > t+ode.Resolution(t) {
			continue
		}
		pulses = append(pulses, a.pulse)
		if a.exact = a.exact.Add(a.period); a.count > 0 {
			a.count++
			a.exact = a.period.Mul(number.Decimal(a.count))
		}
		if a.time = math.Inf(1); !a.period.IsZero() {
			a.time = a.exact.Float64()
		}
	}
	return slices.Compact(pulses)
}
