package ecology

import (
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// Sample gives each formula at each of the times, which lie within the run. Unlike those of [Run.Trace],
// the formulas may hold delayed states, and thousands of them cost little. Their constants must agree.
func (r *Run) Sample(times []float64, formulas ...Formula) ([][]float64, error) {
	formulas, err := r.fitted(formulas)
	if err != nil {
		return nil, err
	}
	outputs := slice.Map(formulas, func(f Formula) sym.Expr { return f.core.Expr })
	constants := formulas[0].core.ValuesIn(r.Model.core)
	for _, f := range formulas[1:] {
		maps.Copy(constants, f.core.Captured)
	}
	var inputs []sym.Expr
	var readers []func(t float64) float64
	for _, v := range sym.Vars(outputs...) {
		if read := r.reader(v); read != nil {
			inputs, readers = append(inputs, v), append(readers, read)
		} else if _, known := constants[v]; !known {
			return nil, fmt.Errorf("the formula holds %s, which has no value here", formulas[0].core.Notation[v].Text)
		}
	}
	machine, out := program.Bind(outputs, inputs, constants).Floats(nil), make([]float64, len(outputs))
	values := slice.Map(outputs, func(sym.Expr) []float64 { return make([]float64, len(times)) })
	for j, t := range times {
		for i, read := range readers {
			machine.In[i] = read(t)
		}
		machine.Run(out)
		for k, v := range out {
			values[k][j] = v
		}
	}
	return values, nil
}

// IsChain reports whether state i is like a patch in a row or a class of age: its rate holds one or both
// of its neighbours in the group, and no other of the group's states.
func (m *Model) IsChain(g Group, i int) bool {
	var steps []int
	for _, v := range sym.Vars(m.core.Rates[i]) {
		if j := m.core.VarIndex(v); j != i && j >= g.First && j < g.First+g.Len {
			steps = append(steps, max(j-i, i-j))
		}
	}
	return len(steps) > 0 && slices.Max(steps) == 1
}
