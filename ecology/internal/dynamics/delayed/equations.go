// Package delayed finds the periodic orbits and Lyapunov exponents of flows with discrete delays.
//
// A solution is a polynomial on each interval of a mesh, which meets the equations at Gauss's points.
// Linearised, those conditions give each interval from the ones before it, so a perturbation of the past
// can be marched forward at a cost proportional to the mesh. All else is built on that march: once round
// a cycle it is the monodromy operator, for Arnoldi's method; it preconditions Newton's method for the
// cycle itself; and along a run it carries the frame whose growth gives the exponents.
package delayed

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// mostStates limits the states, since each interval takes a dense system of several times as many equations.
const mostStates = 30

// Check says why a model's variational equations cannot be followed, if they cannot.
func Check(m *model.Model) error {
	if len(m.Vars) > mostStates {
		return fmt.Errorf("this model has %d states, and with a discrete delay the limit on states for variational equations is %d", len(m.Vars), mostStates)
	}
	all := slices.Clone(m.Rates)
	for _, pulse := range m.Events {
		if pulse.Keyword == "when" {
			return fmt.Errorf("the model %s has a discrete delay and a pulse that its states set off, across which its variational equations do not hold; simulate it instead", m.Name)
		}
		if slices.ContainsFunc(pulse.Values, sym.Varies(m.LagVars())) {
			return fmt.Errorf("a pulse of %s reads a delayed value, and its variational equations cannot be followed across that; simulate it instead", m.Name)
		}
		all = append(all, pulse.Values...)
	}
	varies := sym.Varies(slices.Concat(m.Vars, m.LagVars()))
	for _, e := range sym.Find(all, sym.If, sym.Floor, sym.Ceil, sym.Mod) {
		if e.Op() == sym.If && varies(e.Arg(0)) || e.Op() != sym.If && varies(e) {
			return fmt.Errorf("the equations of %s jump at %s, where its variational equations do not hold; a smooth switch such as tanh will do", m.Name, m.Symbols.Text(e))
		}
	}
	return nil
}

// A coding says how a state is held: as its logarithm, or in a unit of its own.
type coding struct {
	logged bool
	unit   float64
}

func (c coding) decode(y float64) float64 {
	if c.logged {
		return math.Exp(y)
	}
	return y * c.unit
}

func (c coding) encode(x float64) float64 {
	if c.logged {
		return math.Log(x)
	}
	return x / c.unit
}

// slope is dx/dy at the state x.
func (c coding) slope(x float64) float64 {
	if c.logged {
		return x
	}
	return c.unit
}

// newCoding takes logarithms of a positive population whose rate vanishes with it and its past.
func newCoding(m *model.Model, i int, positive bool, size float64) coding {
	if positive && i < len(m.States) && !m.States[i].Signed {
		rate := m.Undelayed()(m.Rates[i])
		if m.HasFactor(rate, i) || sym.Replacer(map[sym.Expr]sym.Expr{m.Vars[i]: sym.Zero})(rate) == sym.Zero {
			return coding{logged: true, unit: 1}
		}
	}
	if !(size > 0) {
		size = 1
	}
	return coding{unit: size}
}

// equations are a model's rates and pulses in its codings. They are not safe for concurrent use.
type equations struct {
	m       *model.Model
	n       int
	timed   bool // the rates or the pulses depend on time
	codings []coding
	reads   []int // the state behind each argument: the present ones, then the delayed
	rates   *program.Floats
	delays  *program.Floats // the lags, then their derivatives by the parameter
	pulses  []*program.Floats
	out     []float64
}

// newEquations leaves one parameter free, unless that is none.
func newEquations(m *model.Model, parameter sym.Expr, codings []coding) *equations {
	e := &equations{m: m, n: len(m.Vars), timed: m.CheckAutonomous() != nil, codings: codings}
	underive := func(e sym.Expr) sym.Expr { return e }
	if parameter.IsNone() {
		parameter = sym.Name("no parameter")
	} else {
		underive = m.Underived(parameter)
	}
	rates, lags := slices.Clone(m.Rates), []sym.Expr{}
	for i, c := range codings {
		if e.reads = append(e.reads, i); !c.logged {
			continue
		}
		if g, ok := m.PerCapita(rates[i], i); ok {
			rates[i] = g
		} else {
			rates[i] = rates[i].Div(m.Vars[i])
		}
	}
	for _, delay := range m.Lags {
		e.reads, lags = append(e.reads, delay.State), append(lags, underive(delay.Lag))
	}
	free := []sym.Expr{parameter}
	rates, arguments := sym.Map(rates, underive), slices.Concat(m.Vars, m.LagVars(), free, []sym.Expr{m.Time})
	e.rates = program.Bind(slices.Concat(rates, sym.Jacobian(rates, arguments)), arguments, m.Values).Floats(nil)
	e.delays = program.Bind(slices.Concat(lags, sym.Jacobian(lags, free)), free, m.Values).Floats(nil)
	e.out = make([]float64, e.n*(1+len(arguments)))
	for _, pulse := range m.Events {
		after := slices.Clone(m.Vars)
		for k, i := range pulse.States {
			after[i] = pulse.Values[k]
		}
		e.pulses = append(e.pulses, program.Bind(slices.Concat(after, sym.Jacobian(after, m.Vars)), slices.Concat(m.Vars, []sym.Expr{m.Time}), m.Values).Floats(nil))
	}
	return e
}

// lagsAt gives the delays at a value of the parameter, and their derivatives by it.
func (e *equations) lagsAt(value float64) (lags, slopes []float64) {
	out := e.delays.At([]float64{value})
	lags, slopes = out[:len(out)/2], out[len(out)/2:]
	for k := range lags {
		lags[k] = max(lags[k], 0)
	}
	return lags, slopes
}

func (e *equations) columns() int { return len(e.reads) + 2 }

// at gives the rates and, row by row, their derivatives by the arguments, the parameter and the time. The next call overwrites both.
func (e *equations) at(t, value float64, arguments []float64) (rates, jacobian []float64) {
	in, width := e.rates.In, e.columns()
	for k, y := range arguments {
		in[k] = e.codings[e.reads[k]].decode(y)
	}
	in[width-2], in[width-1] = value, t
	e.rates.Run(e.out)
	rates, jacobian = e.out[:e.n], e.out[e.n:]
	for i, c := range e.codings {
		row := jacobian[i*width : (i+1)*width]
		for k, state := range e.reads {
			row[k] *= e.codings[state].slope(in[k]) / c.unit
		}
		rates[i], row[width-2], row[width-1] = rates[i]/c.unit, row[width-2]/c.unit, row[width-1]/c.unit
	}
	return rates, jacobian
}

// jump applies some pulses to y in place, and gives the derivative of what they do.
func (e *equations) jump(t float64, pulses []int, y []float64) *mat.Dense {
	x, derivative := make([]float64, e.n), mat.NewDense(e.n, e.n, nil)
	for i, c := range e.codings {
		x[i] = c.decode(y[i])
		derivative.Set(i, i, c.slope(x[i]))
	}
	for _, k := range pulses {
		out := e.pulses[k].At(append(x[:e.n:e.n], t))
		x = out[:e.n]
		derivative.Mul(mat.NewDense(e.n, e.n, out[e.n:]), derivative)
	}
	for i, c := range e.codings {
		y[i] = c.encode(x[i])
		floats.Scale(1/c.slope(x[i]), derivative.RawRowView(i))
	}
	return derivative
}
