package periodic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/dynamics/tangent"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// strobeMostSteps limits the solver's steps in all, over the runs that are made without variational equations.
const strobeMostSteps = 1_000_000

// NeedsStrobe reports whether a flow depends on time and has pulses or jumps, which collocation cannot take.
func NeedsStrobe(m *model.Model) bool {
	return !m.Discrete && m.CheckAutonomous() != nil && (len(m.Pulses) > 0 || len(sym.Find(m.Rates, sym.If, sym.Floor, sym.Ceil, sym.Mod, sym.Interpolate)) > 0)
}

// TraceStrobe follows the cycles of a periodically forced flow as the periodic points of its stroboscopic map.
func TraceStrobe(ctx context.Context, p Problem) (*Diagram, error) {
	s, err := newMapFrame(p)
	if err != nil {
		return nil, err
	}
	if len(s.Model.Lags) > 0 {
		return nil, fmt.Errorf("the model %s has pulses or jumps as well as a discrete delay, so its cycles cannot be followed; cycle finds one at a time", s.Model.Name)
	}
	if err := tangent.Check(s.Model); err != nil {
		return nil, err
	}
	period, err := forcing.Period(s.Model)
	if err != nil {
		return nil, err
	}
	if period.IsZero() {
		return nil, fmt.Errorf("the pulses of %s are not regular, so its cycles cannot be followed; cycle finds one at a time", s.Model.Name)
	}
	rule := &strobe{ctx: ctx, system: s, slopes: map[int]strobeSlope{}}
	s.mapRule, s.phases, s.samples, s.runLength, s.longest = rule, 1, 8, 100, 4
	d, err := s.trace(ctx)
	rule.ctx, rule.steps, rule.isOver = context.WithoutCancel(ctx), 0, true // the branches outlive this call
	return d, err
}

// A strobe takes a flow through one period of its forcing.
type strobe struct {
	ctx    context.Context
	system *mapSystem
	steps  int
	isOver bool
	recent []strobeVariant
	slopes map[int]strobeSlope
}

type strobeVariant struct {
	value, period float64
	model         *model.Model
}

func (s *strobe) isSpent() bool { return s.steps > strobeMostSteps && !s.isOver }

// at keeps the last few variants, since an orbit asks for each many times.
func (s *strobe) at(value float64) (strobeVariant, error) {
	if k := slices.IndexFunc(s.recent, func(v strobeVariant) bool { return v.value == value }); k >= 0 {
		return s.recent[k], nil
	}
	if !(math.Abs(value) < 1e300) {
		return strobeVariant{}, errors.New("the parameter is not finite")
	}
	m, err := s.system.variant(value)
	if err != nil {
		return strobeVariant{}, err
	}
	period, err := forcing.Period(m)
	if err == nil && period.IsZero() { // the forcing has no strength at this value
		period, err = forcing.Period(s.system.Model)
	}
	if err != nil {
		return strobeVariant{}, err
	}
	s.recent = append(s.recent[max(0, len(s.recent)-1):], strobeVariant{value, period.Float64(), m})
	return s.recent[len(s.recent)-1], nil
}

func (s *strobe) run(x []float64, value, tolerance float64, observe func(*simulate.Segment)) []float64 {
	v, err := s.at(value)
	if err != nil || slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) < 1e300) }) {
		return unknowns(len(x))
	}
	steps := 0
	result, err := s.system.plan.RunFrom(s.ctx, v.model, x, simulate.Settings{To: v.period, RelTol: tolerance, AbsTol: 1e-14, Observe: func(segment *simulate.Segment) error {
		if observe(segment); steps > strobeMostSteps/20 {
			return errors.New("too many steps")
		}
		steps++
		return nil
	}})
	if s.steps += steps + 10; err != nil || result.Reason != "" {
		return unknowns(len(x))
	}
	return result.State
}

func unknowns(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func (s *strobe) next(_ int, x []float64, value float64) []float64 {
	return s.run(x, value, 1e-8, func(*simulate.Segment) {})
}

// A strobeSlope is the map and its derivatives at a place: the state, and then the parameter.
type strobeSlope struct{ place, next, derivatives []float64 }

// linear extrapolates from the last result for this step if that is very near, as in the last rounds of Newton's method.
func (s *strobe) linear(k int, x []float64, value float64) (next, derivatives []float64) {
	place, last := append(slices.Clone(x), value), s.slopes[k]
	if !slices.EqualFunc(place, last.place, func(a, b float64) bool { return math.Abs(a-b) <= 1e-8*math.Abs(b) }) {
		next, derivatives = s.differentiate(x, value)
		s.slopes[k] = strobeSlope{place, next, derivatives}
		return next, derivatives
	}
	floats.Sub(place, last.place)
	for i, y := range last.next {
		next = append(next, y+floats.Dot(last.derivatives[i*len(place):][:len(place)], place))
	}
	return next, last.derivatives
}

// differentiate takes a difference for the derivative by the parameter, which only steers the steps.
func (s *strobe) differentiate(x []float64, value float64) (next, derivatives []float64) {
	n := len(x)
	h := math.Copysign(1e-6*math.Hypot(s.system.unit, value), (s.system.Lo+s.system.Hi)/2-value)
	moved := s.run(x, value+h, 1e-11, func(*simulate.Segment) {})
	v, err := s.at(value)
	if err != nil || math.IsNaN(moved[0]) {
		return unknowns(n), unknowns(n * (n + 1))
	}
	next, jacobian, err := tangent.Strobe(s.ctx, s.system.plan, v.model, x, 0, v.period)
	if err != nil {
		return unknowns(n), unknowns(n * (n + 1))
	}
	for i := range n {
		derivatives = append(append(derivatives, jacobian[i*n:(i+1)*n]...), (moved[i]-next[i])/h)
	}
	return next, derivatives
}

func (s *strobe) outline(o mapOrbit) Orbit {
	v, _ := s.at(o.value) // an orbit was found there
	orbit := o.outline(v.period)
	for _, x := range o.points {
		s.run(x, o.value, 1e-10, func(segment *simulate.Segment) {
			for i := range x {
				see := func(t float64, _ bool) {
					orbit.Least[i], orbit.Greatest[i] = min(orbit.Least[i], segment.At(i, t)), max(orbit.Greatest[i], segment.At(i, t))
				}
				see(segment.From, false)
				see(segment.To, false)
				segment.Turns(i, segment.From, see)
			}
		})
	}
	return orbit
}
