package ecology

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// Parts lists the named parts of the equations, as the user spelt them.
func (m *Model) Parts() []string {
	names := make([]string, len(m.core.Parts))
	for k, part := range m.core.Parts {
		names[k] = m.core.Notation[part.Var].Text
	}
	return names
}

// PartSeries gives part k of [Model.Parts] at each time of [Run.T]. A test gives 1 or 0.
func (r *Run) PartSeries(k int) []float64 {
	values, part := r.T(), r.part(k)
	for i, t := range values {
		values[i] = part(t)
	}
	return values
}

// PartExtent is like [Run.Extent], for part k.
func (r *Run) PartExtent(k int) Extent {
	extent := r.solution.extent(r, r.part(k))
	if r.every > 0 || r.Model.Discrete() || r.From >= r.Stop {
		extent.Mean = stat.Mean(r.PartSeries(k), nil)
	}
	return extent
}

// part gives a named part as a function of time.
func (r *Run) part(k int) func(t float64) float64 {
	core := r.Model.core
	e := core.PartExpr(k)
	if r.IsRandom() {
		e = core.DrawnPartExpr(k)
	}
	var inputs []sym.Expr
	var readers []func(t float64) float64
	for _, v := range sym.Vars(e) {
		if read := r.reader(v); read != nil {
			inputs, readers = append(inputs, v), append(readers, read)
		}
	}
	timed := sym.Timed([]sym.Expr{e}, core.Time, slices.Concat(r.columns(), core.LagVars()))
	clock := program.NewClock(timed, core.Time, core.Values)
	machine, out := program.Bind([]sym.Expr{e}, append(inputs, timed...), core.Values).Floats(nil), make([]float64, 1)
	return func(t float64) float64 {
		for i, read := range readers {
			machine.In[i] = read(t)
		}
		clock.Read(t, machine.In)
		machine.Run(out)
		return out[0]
	}
}

// columns lists what the solution holds.
func (r *Run) columns() []sym.Expr {
	if core := r.Model.core; r.IsRandom() {
		return slices.Concat(core.Vars, chance.DrawVars(core.Chance.Draws))
	}
	return r.Model.core.Vars
}

// column is a variable's place among the columns, or -1.
func (r *Run) column(v sym.Expr) int {
	core := r.Model.core
	if i := core.VarIndex(v); i >= 0 || !r.IsRandom() {
		return i
	}
	if k := slices.IndexFunc(core.Chance.Draws, func(d model.Draw) bool { return d.Var == v }); k >= 0 {
		return len(core.Vars) + k
	}
	return -1
}

// reader gives the time, a state, a draw or a delayed state as a function of time, and nil for a constant.
func (r *Run) reader(v sym.Expr) func(t float64) float64 {
	core := r.Model.core
	if v == core.Time {
		return func(t float64) float64 { return t }
	}
	if i := r.column(v); i >= 0 {
		return func(t float64) float64 { return r.value(i, t) }
	}
	if k := slices.Index(core.LagVars(), v); k >= 0 {
		state, lag := core.Lags[k].State, core.Values.Eval(core.Lags[k].Lag).Float64()
		history := r.history(state)
		return func(t float64) float64 {
			if t-lag < r.origin {
				return history(t - lag)
			}
			return r.value(state, t-lag)
		}
	}
	return nil
}

func (r *Run) history(i int) func(t float64) float64 {
	core := r.Model.core
	if core.States[i].History.IsNone() {
		start := core.Values[core.States[i].Start()].Float64()
		return func(float64) float64 { return start }
	}
	machine := program.Bind([]sym.Expr{core.States[i].History}, []sym.Expr{core.Time}, core.Values).Floats(nil)
	return func(t float64) float64 { return machine.At([]float64{t})[0] }
}
