package model

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A Model is a system with numbers. It is immutable.
type Model struct {
	*System
	Values sym.Values // of every constant
	Set    sym.Values // those that a variant replaced

	unvalued []sym.Expr
	changed  changes // kept only if the model may have to be written out anew
}

// newModel evaluates the constants, and reuses the system if it still fits. Its error is a *syntax.Error.
func newModel(d *Definition, set sym.Values, system *System) (m *Model, err error) {
	defer syntax.Catch(&err)
	m = &Model{System: system, Values: make(sym.Values, len(d.Constants)), Set: set}
	maps.Copy(m.Values, d.captured)
	maps.Copy(m.Values, set)
	evaluate := m.Values.Evaluator()
	for _, c := range d.Constants {
		_, replaced := set[c.Var]
		switch {
		case replaced:
		case c.Value.IsNone():
			m.Values[c.Var], m.unvalued = number.NaN, append(m.unvalued, c.Var)
			continue
		case m.lacks(c.Value):
			m.Values[c.Var] = number.NaN
			continue
		default:
			m.Values[c.Var] = evaluate(c.Value)
		}
		d.checkValue(c, m.Values[c.Var])
	}
	for _, k := range d.knots {
		k.check(evaluate)
	}
	if layout := d.layOut(evaluate, m.lacks); system == nil || !slices.Equal(layout, system.layout) {
		d.checkStates(layout)
		m.System = newSystem(d, layout)
	}
	return m, nil
}

// lacks reports whether an expression holds a parameter without a value, or one derived from such.
func (m *Model) lacks(e sym.Expr) bool {
	return len(m.unvalued) > 0 && slices.ContainsFunc(sym.Vars(e), func(v sym.Expr) bool { return m.Values[v].IsNaN() })
}

func (d *Definition) checkValue(c Constant, value number.Real) {
	if x := value.Float64(); math.IsNaN(x) || math.IsInf(x, 0) {
		panic(syntax.Errorf(syntax.At(c.at), "%s is not a finite number", d.Notation[c.Var].Text).
			Hinting("Look for a division by 0, or the logarithm or root of a negative number."))
	} else if x < 0 && d.isPositive[c.Var] {
		panic(syntax.Errorf(syntax.At(c.at), "%s is declared positive, so it cannot be %g", d.Notation[c.Var].Text, x))
	}
}

// layOut checks the numbers that must be whole or positive, and gives those that shape the system.
func (d *Definition) layOut(evaluate func(sym.Expr) number.Real, lacks func(sym.Expr) bool) (layout []int) {
	count := func(e sym.Expr, at int) number.Real {
		if lacks(e) {
			panic(syntax.Errorf(syntax.At(at), "%s counts stages or generations, so it needs a value", d.Notation.Text(e)))
		}
		return evaluate(e)
	}
	orOne := func(e sym.Expr) number.Real { // it is checked when a variant gives the values
		if lacks(e) {
			return number.One
		}
		return evaluate(e)
	}
	require := func(holds bool, at int, rule string, value number.Real) {
		if !holds {
			panic(syntax.Errorf(syntax.At(at), "%s, not %g", rule, value.Float64()))
		}
	}
	for _, m := range d.Memories {
		rate, order := orOne(m.Rate), count(m.Order, m.at)
		stages, whole := order.Int()
		require(rate.IsPositive(), m.at, "a kernel's rate must be positive", rate)
		require(whole && stages >= 1 && stages <= MaxChain, m.at,
			fmt.Sprintf("a kernel's stages must be a whole number from 1 to the limit on chain length, %d", MaxChain), order)
		layout = append(layout, stages)
	}
	for _, delay := range d.Delays {
		lag := orOne(delay.Lag)
		if d.Discrete {
			lag = count(delay.Lag, delay.at)
		}
		require(lag.IsZero() || lag.IsPositive(), delay.at, "a model cannot look into the future: a delay must be 0 or more", lag)
		steps, whole := lag.Int()
		if !d.Discrete {
			steps, _ = lag.Sign()
		}
		require(!d.Discrete || whole && steps <= MaxChain, delay.at,
			fmt.Sprintf("a map looks back a whole number of steps, up to the limit on chain length, %d", MaxChain), lag)
		layout = append(layout, steps)
	}
	for _, pulse := range d.Pulses {
		for i := 0; pulse.Keyword != "when" && i < len(pulse.When); i++ {
			time := orOne(pulse.When[i])
			_, whole := time.Int()
			require(!time.IsNaN() && (pulse.Keyword == "at" || time.IsPositive()), pulse.at, "a period must be positive, and a time a number", time)
			require(whole || !d.Discrete, pulse.at, "a map's pulses come at whole steps", time)
		}
	}
	return layout
}

// ParameterFloats gives the values of the system's Parameters.
func (m *Model) ParameterFloats() []float64 {
	out := make([]float64, len(m.Parameters))
	for i, v := range m.Parameters {
		out[i] = m.Values[v].Float64()
	}
	return out
}

// Underived writes derived parameters in terms of the others, leaving those in keep as they are.
func (m *Model) Underived(keep ...sym.Expr) func(sym.Expr) sym.Expr {
	meaning := map[sym.Expr]sym.Expr{}
	for _, c := range m.Constants {
		if _, replaced := m.Set[c.Var]; c.Derived && !replaced && !slices.Contains(keep, c.Var) {
			meaning[c.Var] = sym.Replacer(meaning)(c.Value)
		}
	}
	return sym.Replacer(meaning)
}

// Start gives the visible states at the start of a run. A state without a start begins where its history ends.
func (m *Model) Start(from float64) ([]float64, error) {
	start, err := m.ExactStart(from)
	if err != nil {
		return nil, err
	}
	return number.Floats(start), nil
}

// ExactStart is [Model.Start] before rounding.
func (m *Model) ExactStart(from float64) ([]number.Real, error) {
	if err := m.NeedValues(m.unvalued); err != nil {
		return nil, err
	}
	start := make([]number.Real, len(m.States))
	for i, state := range m.States {
		value, given := m.Values[state.Start()]
		if !given && state.History.IsNone() {
			return nil, syntax.Errorf(syntax.At(0), "%s has no start, which a simulation needs", state.Name).
				Hinting("Add a line %s(0) = … to the model, or give it in a variant: %s(%s=1)", state.Name, m.Name, state.Name)
		}
		if !given {
			value = m.Values.With([]sym.Expr{m.Time}, []number.Real{number.Decimal(from)}).Eval(state.History)
		}
		start[i] = value
	}
	return start, nil
}

// PerCapita divides an expression by state i, if that is plainly a factor of it.
func (m *Model) PerCapita(e sym.Expr, i int) (sym.Expr, bool) {
	var exponents []sym.Expr
	g, ok := e.PerCapita(m.Vars[i], &exponents)
	return g, ok && !slices.ContainsFunc(m.Values.EvalAll(exponents), func(k number.Real) bool { return !(k.Float64() >= 1) })
}

// HasFactor reports whether state i is plainly a factor of an expression.
func (m *Model) HasFactor(e sym.Expr, i int) bool {
	_, ok := m.PerCapita(e, i)
	return ok
}

// Settled gives every state, hidden ones too, when the visible ones have had these values for ever.
func (m *Model) Settled(visible []number.Real) []number.Real {
	if len(m.Hidden) == 0 {
		return visible
	}
	return m.Values.With(m.Visible(), visible).EvalAll(sym.Map(m.Vars, m.AtRest()))
}

// IsPlanarFlow reports whether the model is one or two ordinary differential equations. If they do not
// depend on time, the Poincaré–Bendixson theorem leaves no room for chaos.
func (m *Model) IsPlanarFlow() bool { return !m.Discrete && len(m.Vars) <= 2 && len(m.Lags) == 0 }
