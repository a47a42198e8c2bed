package ecology

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// MaxSamples limits the number of times at which a run is listed.
const MaxSamples = 5_000_000

// mostTimes is the most at which a flow is listed unasked.
const mostTimes = 200_000

// A Run is the solution of a model from one start.
type Run struct {
	Model    *Model
	From     float64
	Stop     float64 // the time reached
	Reason   string  // why the run stopped early; empty if it did not
	Steps    int
	Method   string // "dop853", "radau5", "dop853+radau5" or, for a map, "iteration"; a random run or a cycle may have others
	Warnings []string
	Step     float64 // of a run with noise

	solution      solution
	last          []float64
	origin, every float64
	spacing       func() float64
	times         func() []float64 // shared by all the states' series
	summary       func() *summary
}

// A solution is what a run keeps: a trajectory, or one replicate's path.
type solution interface {
	At(i int, t float64) float64
	// spacing chooses that of a flow's listed times.
	spacing(r *Run) float64
	summarise(r *Run, s *summary)
	// visit writes the time and the states into point, for each point worth drawing.
	visit(r *Run, point []float64, emit func())
	// extent is that of a named part. For a map its Mean is left to the caller.
	extent(r *Run, part func(t float64) float64) Extent
}

// Origin is the time of the start, which is before From in the rest of a run.
func (r *Run) Origin() float64 { return r.origin }

// Completed reports whether the run reached its end.
func (r *Run) Completed() bool { return r.Reason == "" }

// Final is the state at the end, and an error if the run did not get there.
func (r *Run) Final() ([]float64, error) {
	if !r.Completed() {
		return nil, &Error{Message: "the run has no final state, because " + r.Reason, Hint: "The last state reached is at(run, run.stop)."}
	}
	return r.At(r.Stop)
}

func (r *Run) checkTime(t float64) error {
	switch {
	case t > r.Stop && !r.Completed():
		return fmt.Errorf("the run did not reach %g, because %s", t, r.Reason)
	case !(t >= r.From && t <= r.Stop):
		return fmt.Errorf("the run goes from %g to %g, which leaves out %g", r.From, r.Stop, t)
	case r.Model.Discrete() && t != math.Trunc(t):
		return fmt.Errorf("a map has values only at whole steps, and so none at %g", t)
	}
	return nil
}

// At is the state at any time of the run, to the run's tolerance. At a pulse it is the state after it.
func (r *Run) At(t float64) ([]float64, error) {
	if err := r.checkTime(t); err != nil {
		return nil, err
	}
	state := make([]float64, len(r.Model.core.States))
	for i := range state {
		state[i] = r.value(i, t)
	}
	return state, nil
}

func (r *Run) value(i int, t float64) float64 {
	if t >= r.Stop {
		return r.last[i]
	}
	return r.solution.At(i, t)
}

// After is the rest of the run from time t.
func (r *Run) After(t float64) (*Run, error) {
	rest := *r
	rest.From = t
	return rest.renewed(), r.checkTime(t)
}

func (r *Run) chooseSpacing() float64 {
	switch {
	case r.every > 0:
		return r.every
	case r.Model.Discrete():
		return 1
	}
	return r.solution.spacing(r)
}

// roundDown gives 1, 2 or 5 times a power of ten.
func roundDown(x float64) float64 {
	unit := number.Int(10).PowInt(int(math.Floor(math.Log10(max(x, 1e-300)))))
	for _, k := range []int{10, 5, 2} {
		if rounded := unit.Mul(number.Int(k)).Float64(); rounded <= x*(1+1e-12) {
			return rounded
		}
	}
	return unit.Float64()
}

// listed prepares a new run for listing.
func (r *Run) listed() *Run {
	r.spacing = sync.OnceValue(r.chooseSpacing)
	return r.renewed()
}

// renewed forgets what depends on From.
func (r *Run) renewed() *Run {
	r.times, r.summary = sync.OnceValue(r.listTimes), sync.OnceValue(r.summarise)
	return r
}

// T lists evenly spaced times, with the first and the last of the run.
func (r *Run) T() []float64 { return slices.Clone(r.times()) }

func (r *Run) listTimes() []float64 {
	if r.From >= r.Stop {
		return []float64{r.From}
	}
	return evenTimes(r.origin, r.From, r.Stop, r.spacing())
}

// evenTimes lists from, to, and the times between that are a whole number of spacings from the origin.
func evenTimes(origin, from, to, spacing float64) []float64 {
	// Dividing a whole number by a power of ten gives 0.3 where multiplying by 0.1 would not.
	scale := 1.0
	for scale < 1e15 && !(isNearlyWhole(spacing*scale) && isNearlyWhole(origin*scale)) {
		scale *= 10
	}
	first, step := origin*scale, spacing*scale
	if scale < 1e15 {
		first, step = math.Round(first), math.Round(step)
	}
	times := []float64{from}
	for k := math.Floor((from - origin) / spacing); ; k++ {
		t := (first + k*step) / scale
		if t >= to-1e-9*spacing {
			return append(times, to)
		}
		if t > times[len(times)-1]+1e-9*spacing {
			times = append(times, t)
		}
	}
}

func isNearlyWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-15*math.Abs(x) }

// Series gives state i at each time of [Run.T].
func (r *Run) Series(i int) []float64 {
	values := r.T()
	for k, t := range values {
		values[k] = r.value(i, t)
	}
	return values
}

// Trace samples formulas along the run for drawing: closely wherever the solution changes fast,
// and on both sides of each pulse. The formulas may hold states, memories, parameters and the time.
func (r *Run) Trace(formulas ...Formula) (times []float64, values [][]float64, err error) {
	if formulas, err = r.fitted(formulas); err != nil {
		return nil, nil, err
	}
	core := r.Model.core
	inputs := slices.Concat([]sym.Expr{core.Time}, r.columns())
	outputs, constants := make([]sym.Expr, len(formulas)), sym.Values{}
	for k, f := range formulas {
		outputs[k] = f.core.Expr
		known := sym.Values{}
		for _, v := range slices.Concat(f.core.Disputed, sym.Vars(f.core.Expr)) {
			if v == core.Time || r.column(v) >= 0 {
				known[v] = Number{}
			} else if x, ok := f.core.ValueIn(core, v); ok {
				known[v], constants[v] = x, x
			}
		}
		if _, err := f.evaluate(known); err != nil {
			return nil, nil, err
		}
	}
	machine, out := program.Bind(outputs, inputs, constants).Floats(nil), make([]float64, len(outputs))
	values = make([][]float64, len(outputs))
	r.solution.visit(r, machine.In, func() {
		machine.Run(out)
		times = append(times, machine.In[0])
		for k, v := range out {
			values[k] = append(values[k], v)
		}
	})
	return times, values, nil
}
