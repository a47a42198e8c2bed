// Package tangent follows a solution together with its variational equations, for periodic orbits
// and Lyapunov exponents.
//
// In a flow, a positive population whose rate vanishes with it is held as its logarithm. Multipliers
// and exponents do not depend on that choice, and a deep trough then costs no accuracy.
//
// With pulses or switches the steps follow a simulation, which locates them: see [guide].
package tangent

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// MaxStates limits the states, since the variational equations are their square in number.
const MaxStates = 60

// Check says why a model's variational equations cannot be followed, if they cannot.
func Check(m *model.Model) error {
	steps := slices.DeleteFunc(sym.Find(withTriggers(m), sym.Floor, sym.Ceil, sym.Mod), func(e sym.Expr) bool { return !e.Uses(m.Vars...) })
	switch {
	case len(m.Vars) > MaxStates:
		return fmt.Errorf("this model has %d states, and the limit on states for variational equations is %d", len(m.Vars), MaxStates)
	case len(m.Lags) > 0:
		return fmt.Errorf("the model %s has a discrete delay, so its state is a whole stretch of the past; an Erlang memory with many stages comes close to it", m.Name)
	case len(steps) > 0 && !m.Discrete:
		return fmt.Errorf("the model %s is not smooth at %s, and its variational equations cannot be followed across that; write the jump with if", m.Name, m.Symbols.Text(steps[0]))
	}
	return nil
}

// A system is a state followed by n tangent vectors. For a map, Rates gives their next values.
type system struct {
	n       int
	logged  []bool
	scales  []float64 // each state's unit; a logarithm's is 1
	machine *program.Floats
	clock   *program.Clock
	held    []sym.Expr // the last inputs: a flow's switches, which keep their settings within a step, or what the clock reads
	out     []float64
}

// newSystem chooses its coordinates for a state, given the typical size of each component.
func newSystem(m *model.Model, x, sizes []float64) *system {
	n := len(x)
	s := &system{n: n, logged: make([]bool, n), scales: make([]float64, n), out: make([]float64, n+n*n)}
	rates := slices.Clone(m.Rates)
	for i := range m.States {
		if !(x[i] > 0) || m.States[i].Signed || m.Discrete {
			continue
		}
		if g, ok := perCapita(m, i); ok {
			rates[i], s.logged[i] = g, true
		}
	}
	for i, size := range sizes {
		if s.scales[i] = 1; !s.logged[i] && size > 0 {
			s.scales[i] = math.Exp2(math.Round(math.Log2(size))) // a power of two changes no digit
		}
	}
	if isHybrid(m) && !m.Discrete {
		rates, s.held = sym.Map(rates, withFloors()), switchesOf(m)
	} else {
		s.held = sym.Timed(rates, m.Time, m.Vars)
		s.clock = program.NewClock(s.held, m.Time, m.Values)
	}
	s.machine = s.bind(m, slices.Concat(rates, sym.Jacobian(rates, m.Vars)))
	return s
}

func (s *system) bind(m *model.Model, outputs []sym.Expr) *program.Floats {
	return program.Bind(outputs, slices.Concat([]sym.Expr{m.Time}, m.Vars, s.held), m.Values).Floats(nil)
}

// perCapita divides the rate of population i by it, if that rate is 0 where the population is.
func perCapita(m *model.Model, i int) (g sym.Expr, ok bool) {
	if g, ok = m.PerCapita(m.Rates[i], i); ok {
		return g, true
	}
	atZero := sym.Replacer(map[sym.Expr]sym.Expr{m.Vars[i]: sym.Zero})(m.Rates[i])
	return m.Rates[i].Div(m.Vars[i]), atZero == sym.Zero
}

// encode gives the state with the identity as its tangent vectors.
func (s *system) encode(x []float64) []float64 {
	y := make([]float64, s.n+s.n*s.n)
	for i := range x {
		s.vector(y, i)[i] = 1
	}
	s.place(y, x)
	return y
}

// place changes the state, and leaves the vectors.
func (s *system) place(y, x []float64) {
	for i, v := range x {
		if y[i] = v / s.scales[i]; s.logged[i] {
			y[i] = math.Log(cmp.Or(v, simulate.Underflow))
		}
	}
}

// unit is the change in state i, near the value x, that changes its coordinate by 1.
func (s *system) unit(i int, x float64) float64 {
	if s.logged[i] {
		return cmp.Or(x, simulate.Underflow)
	}
	return s.scales[i]
}

func (s *system) decode(y, x []float64) []float64 {
	for i := range x {
		if x[i] = y[i] * s.scales[i]; s.logged[i] {
			x[i] = math.Exp(y[i])
		}
	}
	return x
}

func (s *system) vector(y []float64, k int) []float64 { return y[(k+1)*s.n : (k+2)*s.n] }

func (s *system) Rates(t float64, y, dy []float64) {
	s.machine.In[0] = t
	s.clock.Read(t, s.machine.In)
	x := s.decode(y, s.machine.In[1:1+s.n])
	s.machine.Run(s.out)
	clear(dy)
	for i, scale := range s.scales {
		dy[i] = s.out[i] / scale
		for j, entry := range s.vector(s.out, i) {
			if entry *= s.scales[j] / scale; s.logged[j] {
				entry *= x[j]
			}
			for k := s.n; entry != 0 && k < len(y); k += s.n {
				dy[k+i] += entry * y[k+j]
			}
		}
	}
}

// Jacobian is not needed: only an explicit method follows the fastest contraction faithfully.
func (s *system) Jacobian(float64, []float64, []float64) {}

// A stepper moves a system on by one step or generation at a time.
type stepper struct {
	*system
	ctx     context.Context
	solver  *ode.Solver // nil for a map
	t       float64
	y, next []float64
	steps   int
	guide   *guide // nil unless the steps follow a simulation
}

func (s *system) newStepper(ctx context.Context, discrete bool, t float64, x []float64, tolerance float64) *stepper {
	w := &stepper{system: s, ctx: ctx, t: t, y: s.encode(x)}
	if w.next = slices.Clone(w.y); !discrete {
		w.solver = ode.NewSolver(s, len(w.y), ode.Explicit, tolerance)
		for i := range w.y {
			w.solver.Abs[i], w.solver.Rel[i] = tolerance, tolerance
		}
	}
	return w
}

// advance steps to the limit. After each step it calls visit, which may change the vectors or end the run.
func (w *stepper) advance(limit float64, visit func() error) error {
	if w.guide != nil {
		return w.guide.advance(limit, visit)
	}
	return w.stepTo(limit, visit)
}

func (w *stepper) stepTo(limit float64, visit func() error) (err error) {
	for err == nil && w.t < limit {
		if err = w.step(limit); err == nil {
			err = visit()
		}
	}
	return err
}

// step goes on from y, which the caller may have changed, to the limit at most.
func (w *stepper) step(limit float64) error {
	if w.steps++; w.steps%64 == 0 && w.ctx.Err() != nil {
		return w.ctx.Err()
	}
	ok := true
	if w.solver == nil {
		w.Rates(w.t, w.y, w.next)
		w.t, w.y, w.next = w.t+1, w.next, w.y
	} else {
		w.solver.Reset(w.t, w.y)
		ok = w.solver.Step(limit, math.Inf(1))
		t, y, _ := w.solver.Now()
		w.t = t
		copy(w.y, y)
	}
	if !ok || slices.ContainsFunc(w.y, func(v float64) bool { return !(math.Abs(v) < 1e300) }) {
		return fmt.Errorf("the run cannot go on beyond %.6g, where a state or a derivative is not finite", w.t)
	}
	return nil
}
