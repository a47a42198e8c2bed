package ecology

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A Model is a system of differential or difference equations, with values for its parameters.
// Get one from [Parse].
type Model struct {
	core *model.Model
	plan func() *simulate.Plan // shared by the variants that can use it
}

func newModel(core *model.Model) *Model {
	return &Model{core, sync.OnceValue(func() *simulate.Plan { return simulate.NewPlan(core.System) })}
}

// Parse reads one model block, from "model name" to "end". Its error is an [*Error].
func Parse(src string) (*Model, error) { return ParseIn(src, nil) }

// ParseIn is like [Parse], but parameters and starts may take their values from the scope.
func ParseIn(src string, scope Scope) (*Model, error) {
	core, err := model.Define(src, adapt(scope))
	if err != nil {
		return nil, located(src, err)
	}
	return newModel(core), nil
}

// Name is the name after the word model.
func (m *Model) Name() string { return m.core.Name }

// Discrete reports whether the model is a map, which moves in whole steps.
func (m *Model) Discrete() bool { return m.core.Discrete }

// Time is the name of the time: t, or a map's index.
func (m *Model) Time() string { return m.core.Notation[m.core.Time].Text }

// States lists the names of the states, in the order of their equations. Each item of a list is one: x[1], x[2].
func (m *Model) States() []string { return m.core.StateNames() }

// StateIndex finds a state by any spelling of its name, and is -1 if there is none.
func (m *Model) StateIndex(name string) int { return m.core.StateIndex(name) }

// Label is what figures and tables call state i.
func (m *Model) Label(i int) string {
	return cmp.Or(m.core.States[i].Label, syntax.Pretty(m.core.States[i].Name))
}

// Signed reports whether state i may be negative, and so is not a population.
func (m *Model) Signed(i int) bool { return m.core.States[i].Signed }

// Parameters lists the names of the parameters, in the order in which they were written.
func (m *Model) Parameters() []string { return m.core.ParameterNames() }

// Value gives a parameter, or the start of a state, if it has a value.
func (m *Model) Value(name string) (value Number, ok bool) {
	if m.core.IsLeftOut(name) {
		return value, true
	}
	v, _ := m.core.Settable(name)
	value, ok = m.core.Values[v]
	return value, ok && !value.IsNaN()
}

// CheckValues names the parameters that are declared positive and have no values yet, or gives nil.
func (m *Model) CheckValues() error { return unplaced(m.core.NeedValues(m.core.Unvalued())) }

// With gives a variant, in which parameters and the starts of states are replaced.
// Parameters that are derived from them follow. The values are read as decimals.
func (m *Model) With(values map[string]float64) (*Model, error) {
	exact := make(map[string]Number, len(values))
	for name, x := range values {
		exact[name] = Decimal(x)
	}
	return m.WithNumbers(exact)
}

// WithNumbers is like [Model.With], for values such as one third that no decimal holds.
func (m *Model) WithNumbers(values map[string]Number) (*Model, error) {
	arrays := make(map[string]Array, len(values))
	for name, x := range values {
		arrays[name] = Array{One: x}
	}
	return m.WithArrays(context.Background(), arrays)
}

func (m *Model) with(vars []sym.Expr, values []Number) (*Model, error) {
	return m.variant(m.core.With(vars, values))
}

func (m *Model) variant(core *model.Model, err error) (*Model, error) {
	switch {
	case err != nil:
		return nil, unplaced(err)
	case core.System != m.core.System:
		return newModel(core), nil
	}
	return &Model{core, m.plan}, nil
}

// SameDynamics reports whether two variants differ in nothing but their starts.
func (m *Model) SameDynamics(other *Model) bool {
	return m.core.Definition == other.core.Definition && !slices.ContainsFunc(m.core.Constants, func(c model.Constant) bool {
		return !c.IsStart && m.core.Values[c.Var].Float64() != other.core.Values[c.Var].Float64()
	})
}
