package periodic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/stability"
	"lotka/internal/slice"
)

// A mapOrbit is a periodic orbit of a map: its full state at each step, from the time 0.
type mapOrbit struct {
	value  float64
	points [][]float64
}

// A mapRule takes a state one step on. Its results are valid until it is used again.
type mapRule interface {
	// next is the state after step k, and NaN if there is none.
	next(k int, x []float64, value float64) []float64
	// linear also gives the derivatives: for each state a row, by each state and then by the parameter.
	linear(k int, x []float64, value float64) (next, derivatives []float64)
	// outline gives an orbit's value, period, extremes and profile.
	outline(o mapOrbit) Orbit
	// isSpent reports whether the limit on work has been reached.
	isSpent() bool
}

// A mapSystem is a map whose parameter is free.
type mapSystem struct {
	Problem
	mapRule
	n          int
	phases     int // the steps after which the rule repeats
	runLength  int // the steps that a run takes in search of an orbit
	samples    int // the values at which runs are made
	longest    int // the period, in steps, to which a cascade is followed
	own        float64
	plan       *simulate.Plan
	domain     *program.Floats
	unit, span float64 // the parameter is spread evenly below its unit, and by ratios above
	startError error
}

// newMapFrame lacks the rule. A value with no special property fixes the model's layout.
func newMapFrame(p Problem) (s *mapSystem, err error) {
	s = &mapSystem{Problem: p, own: p.Model.Values[p.Parameter].Float64(), unit: cmp.Or(max(p.Lo, -p.Hi, 0), (p.Hi-p.Lo)/100)}
	if s.Model, err = s.variant(p.Lo + (p.Hi-p.Lo)*0.5772156649); err != nil {
		return nil, err
	}
	m := s.Model
	s.n, s.plan, s.span = len(m.Vars), simulate.NewPlan(m.System), math.Asinh(p.Hi/s.unit)-math.Asinh(p.Lo/s.unit)
	bounds := slice.Map(m.Domain, func(b model.Bound) sym.Expr { return m.Underived(p.Parameter)(b.Expr) })
	s.domain = program.Bind(bounds, append(slices.Clone(m.Vars), p.Parameter), m.Values).Floats(nil)
	return s, nil
}

func (p Problem) variant(value float64) (*model.Model, error) {
	return p.Model.With([]sym.Expr{p.Parameter}, []number.Real{number.Decimal(value)})
}

func newMapSystem(p Problem) (*mapSystem, error) {
	s, err := newMapFrame(p)
	if err != nil {
		return nil, err
	}
	m := s.Model
	if len(m.Pulses) > 0 {
		return nil, fmt.Errorf("the periodic points of a map with pulses cannot be followed; write the pulse into the equation, with if(mod(%s, …) == 0, …, …)", m.Symbols[m.Time].Text)
	}
	period, err := forcing.Period(m)
	if err != nil {
		return nil, err
	}
	if period.Float64()*float64(s.n) > mapMostUnknowns {
		return nil, fmt.Errorf("%s repeats itself only after %g steps, and the limit on states times steps is %d", m.Name, period.Float64(), mapMostUnknowns)
	}
	s.phases, s.samples = max(1, int(period.Float64())), 64
	s.runLength, s.longest = 3000/s.phases*s.phases, 32*s.phases
	rule, inputs := &mapEquations{}, append(slices.Clone(m.Vars), p.Parameter)
	for k := range s.phases {
		rates := sym.Map(sym.Map(m.Rates, m.Underived(p.Parameter)), sym.Replacer(map[sym.Expr]sym.Expr{m.Time: sym.Int(k)}))
		rule.rates = append(rule.rates, program.Bind(rates, inputs, m.Values).Floats(nil))
		rule.derivatives = append(rule.derivatives, program.Bind(sym.Jacobian(rates, inputs), inputs, m.Values).Floats(nil))
	}
	s.mapRule = rule
	return s, nil
}

// mapEquations are those of a map, for each phase of any forcing.
type mapEquations struct{ rates, derivatives []*program.Floats }

func evaluateAt(machine *program.Floats, x []float64, value float64) []float64 {
	machine.In[copy(machine.In, x)] = value
	return machine.At(nil)
}

func (e *mapEquations) next(k int, x []float64, value float64) []float64 {
	return evaluateAt(e.rates[k%len(e.rates)], x, value)
}

func (e *mapEquations) linear(k int, x []float64, value float64) (next, derivatives []float64) {
	return e.next(k, x, value), evaluateAt(e.derivatives[k%len(e.rates)], x, value)
}

func (*mapEquations) outline(o mapOrbit) Orbit { return o.outline(1) }

func (*mapEquations) isSpent() bool { return false }

// outline is of the points alone, when each step takes so long.
func (o mapOrbit) outline(duration float64) Orbit {
	orbit := Orbit{Value: o.value, Period: duration * float64(len(o.points)), Least: slices.Clone(o.points[0]), Greatest: slices.Clone(o.points[0])}
	for _, x := range o.points {
		for i, v := range x {
			orbit.Least[i], orbit.Greatest[i] = min(orbit.Least[i], v), max(orbit.Greatest[i], v)
		}
	}
	orbit.Profile = func() (times []float64, states [][]float64) {
		for k := range len(o.points) + 1 {
			times, states = append(times, duration*float64(k)), append(states, o.points[k%len(o.points)])
		}
		return times, states
	}
	return orbit
}

func (s *mapSystem) encodeValue(value float64) float64 { return math.Asinh(value/s.unit) / s.span }

func (s *mapSystem) decodeValue(z float64) float64 { return s.unit * math.Sinh(z*s.span) }

// source is the visible state of which state i is an earlier generation, or else i itself.
func (s *mapSystem) source(i int) int {
	if visible := len(s.Model.States); i >= visible && s.Model.Discrete {
		return s.Model.VarIndex(s.Model.Hidden[i-visible].Input)
	}
	return i
}

func (s *mapSystem) isPopulation(i int) bool {
	return s.source(i) < len(s.Model.States) && !s.Model.States[s.source(i)].Signed
}

// settled is the full state of a map that has rested at the visible one.
func (s *mapSystem) settled(visible []float64) []float64 {
	x := make([]float64, s.n)
	for i := range x {
		x[i] = visible[s.source(i)]
	}
	return x
}

// jacobians gives that of each step, and their product once round.
func (s *mapSystem) jacobians(o mapOrbit) (steps []*mat.Dense, monodromy *mat.Dense) {
	for k, x := range o.points {
		_, derivatives := s.linear(k, x, o.value)
		step := mat.DenseCopyOf(mat.NewDense(s.n, s.n+1, derivatives).Slice(0, s.n, 0, s.n))
		product := step
		if steps = append(steps, step); k > 0 {
			product = &mat.Dense{}
			product.Mul(step, monodromy)
		}
		monodromy = product
	}
	return steps, monodromy
}

// multipliers has the largest first. They are NaN if the map has no derivative on the orbit.
func (s *mapSystem) multipliers(o mapOrbit) []complex128 {
	_, monodromy := s.jacobians(o)
	entries := monodromy.RawMatrix().Data
	if slices.ContainsFunc(entries, func(v float64) bool { return !(math.Abs(v) < 1e300) }) {
		return slices.Repeat([]complex128{complex(math.NaN(), 0)}, s.n)
	}
	multipliers := stability.BalancedEigenvalues(s.n, entries)
	stability.Sort(multipliers, true)
	return multipliers
}
