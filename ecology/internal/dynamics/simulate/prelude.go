package simulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

var errUnfading = errors.New("a memory has no finite value at the start: going back in time, the history is undefined or grows faster than the kernel fades")

// preludeOf is the system that the memory stages follow before the start, driven by the history.
// A state that has no history is a parameter of it.
func preludeOf(s *model.System) *model.System {
	definition := *s.Definition
	definition.States = nil
	n := len(s.States)
	prelude := &model.System{Definition: &definition, Vars: s.Vars[n:], Rates: sym.Map(s.Rates[n:], historyOf(s)), Symbols: s.Symbols}
	prelude.Parameters = slices.DeleteFunc(sym.Vars(prelude.Rates...), func(v sym.Expr) bool {
		return v == s.Time || s.VarIndex(v) >= n
	})
	prelude.Parameters = append(prelude.Parameters, slices.DeleteFunc(slices.Clone(s.Parameters), func(e sym.Expr) bool { return e.Op() == sym.Var })...)
	return prelude
}

// historyOf puts the history in place of the visible states and their delayed values.
func historyOf(s *model.System) func(sym.Expr) sym.Expr {
	past := map[sym.Expr]sym.Expr{}
	for _, state := range s.States {
		past[state.Var] = orElse(state.History, state.Var)
	}
	for _, lag := range s.Lags {
		past[lag.Var] = substitute(past[s.Vars[lag.State]], s.Time, s.Time.Sub(lag.Lag))
	}
	return sym.Replacer(past)
}

// remember gives the memory stages at the start. It runs the prelude from further and further
// back, until that no longer matters.
func (p *Plan) remember(ctx context.Context, m *model.Model, start []float64, from float64) ([]float64, error) {
	atRest, reach := restingStages(m, start), 0.0
	var inputs []sym.Expr
	for _, hidden := range m.Hidden {
		reach = max(reach, (30+2*float64(hidden.Stage))/m.Values.Eval(hidden.Rate).Float64())
		inputs = append(inputs, hidden.Input)
	}
	stages := atRest(from)
	if !m.UsesHistory(inputs...) {
		return stages, nil
	}
	parameters := p.parametersOf(m)
	for k, v := range p.system.Parameters {
		if m.VarIndex(v) >= 0 {
			parameters[k] = start[m.VarIndex(v)]
		}
	}
	for round := range 7 {
		begin := from - reach*float64(int(1)<<round)
		r := &run{Plan: p, Settings: Settings{From: begin, To: from, RelTol: 1e-12, AbsTol: 1e-15}, ctx: ctx, parameters: parameters, schedule: &Schedule{}, t: begin, x: atRest(begin)}
		result, err := newFlow(r).integrate()
		switch {
		case err != nil:
			return nil, err
		case result.Reason != "":
			return stages, errUnfading
		case round > 0 && agree(stages, result.State, recentSize(atRest, from, reach/30)):
			return result.State, nil
		}
		stages = result.State
	}
	return stages, errUnfading
}

// restingStages gives the stages as they would be if the history had always been what it is at t.
func restingStages(m *model.Model, start []float64) func(t float64) []float64 {
	resting := sym.Map(sym.Map(m.Vars[len(start):], m.AtRest()), historyOf(m.System))
	code := program.Bind(resting, append([]sym.Expr{m.Time}, m.Visible()...), m.Values).Floats(nil)
	return func(t float64) []float64 { return code.At(append([]float64{t}, start...)) }
}

// recentSize is the scale of each stage's input over the given span before the start.
func recentSize(atRest func(t float64) []float64, from, span float64) []float64 {
	sizes := atRest(from)
	for _, part := range [...]float64{0.13, 0.41, 1} {
		for k, x := range atRest(from - part*span) {
			sizes[k] = max(math.Abs(sizes[k]), math.Abs(x))
		}
	}
	return sizes
}

func agree(a, b, sizes []float64) bool {
	for k, size := range sizes {
		if !(math.Abs(a[k]-b[k]) <= 1e-9*max(math.Abs(a[k]), size)+1e-14) {
			return false
		}
	}
	return true
}
