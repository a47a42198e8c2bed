package ecology

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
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
	part, times, point := r.part(k), r.T(), make([]float64, 1+len(r.last))
	r.visit(point, func() { times = append(times, point[0]) })
	slices.Sort(times)
	times, integral := slices.Compact(times), 0.0
	if !r.Model.Discrete() {
		times, integral = integrate(part, times)
	}
	extent := Extent{Min: -r.highest(times, func(t float64) float64 { return -part(t) }), Max: r.highest(times, part)}
	if extent.Mean = integral / (r.Stop - r.From); r.every > 0 || r.Model.Discrete() || r.From >= r.Stop {
		extent.Mean = stat.Mean(r.PartSeries(k), nil)
	}
	return extent
}

// integrate halves each span between the times until Gauss's rule agrees with Lobatto's, which also sees its ends.
// A part may swing or jump where no state does. The times that it gives resolve f.
func integrate(f func(t float64) float64, times []float64) (finer []float64, integral float64) {
	const tolerance, mostSpans = 1e-8, 2_000_000
	size := 0.0
	for _, t := range times {
		size = max(size, math.Abs(f(t)))
	}
	finer = times[:1:1]
	var span func(a, b float64, halvings int)
	span = func(a, b float64, halvings int) {
		mid, half := (a+b)/2, (b-a)/2
		pair := func(x float64) float64 { return f(mid-half*x) + f(mid+half*x) }
		gauss, lobatto := (5*pair(math.Sqrt(0.6))+8*f(mid))/18, (pair(1)+5*pair(math.Sqrt(0.2)))/12
		if size = max(size, math.Abs(gauss)); math.Abs(gauss-lobatto) > tolerance*size && halvings < 30 && len(finer) < mostSpans {
			span(a, mid, halvings+1)
			span(mid, b, halvings+1)
			return
		}
		finer, integral = append(finer, b), integral+gauss*(b-a)
	}
	for i, t := range times[1:] {
		span(times[i], t, 0)
	}
	return finer, integral
}

// highest narrows in on each peak among the times that could be the highest.
func (r *Run) highest(times []float64, f func(t float64) float64) float64 {
	values := slice.Map(times, f)
	top := slices.Max(values)
	for i, v := range values {
		before, after := max(i-1, 0), min(i+1, len(times)-1)
		if drop := v - min(values[before], values[after]); !r.Model.Discrete() && v >= max(values[before], values[after]) && v+drop > top {
			top = max(top, peakBetween(times[before], times[after], f))
		}
	}
	return top
}

// peakBetween is the golden-section search.
func peakBetween(a, b float64, f func(float64) float64) (peak float64) {
	for range 40 {
		step := (b - a) / math.Phi
		left, right := f(b-step), f(a+step)
		if peak = max(left, right); left > right {
			b = a + step
		} else {
			a = b - step
		}
	}
	return peak
}

// part gives a named part as a function of time.
func (r *Run) part(k int) func(t float64) float64 {
	core := r.Model.core
	e := core.PartExpr(k)
	var inputs []sym.Expr
	var readers []func(t float64) float64
	for _, v := range sym.Vars(e) {
		if read := r.reader(v); read != nil {
			inputs, readers = append(inputs, v), append(readers, read)
		}
	}
	timed := sym.Timed([]sym.Expr{e}, core.Time, slices.Concat(core.Vars, core.LagVars()))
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

// reader gives the time, a state or a delayed state as a function of time, and nil for a constant.
func (r *Run) reader(v sym.Expr) func(t float64) float64 {
	core := r.Model.core
	if v == core.Time {
		return func(t float64) float64 { return t }
	}
	if i := core.VarIndex(v); i >= 0 {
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
