package ecology

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/sym"
)

// MaxSamples limits the number of times at which a run is listed.
const MaxSamples = 5_000_000

// A Run is the solution of a model from one start.
type Run struct {
	Model    *Model
	From     float64
	Stop     float64 // the time reached
	Reason   string  // why the run stopped early; empty if it did not
	Steps    int
	Method   string // "dop853", "radau5", "dop853+radau5" or, for a map, "iteration"
	Warnings []string

	trajectory    *simulate.Trajectory
	last          []float64
	origin, every float64
	spacing       func() float64
	times         func() []float64 // shared by all the states' series
	summary       func() *summary
}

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
	return r.trajectory.Segments[r.trajectory.Find(t)].At(i, t)
}

// After is the rest of the run from time t.
func (r *Run) After(t float64) (*Run, error) {
	rest := *r
	rest.From = t
	return rest.renewed(), r.checkTime(t)
}

func (r *Run) segments() []*simulate.Segment {
	if r.From >= r.Stop {
		return nil
	}
	return r.trajectory.Segments[r.trajectory.Find(r.From):]
}

// chooseSpacing gives Every, or else a round number that gives a thousand times or more, several for
// each step, and enough to show the peaks.
func (r *Run) chooseSpacing() float64 {
	const mostTimes = 200_000
	switch {
	case r.every > 0:
		return r.every
	case r.Model.Discrete():
		return 1
	}
	span := r.Stop - r.origin
	spacing := roundDown(span / float64(min(max(1000, 4*r.Steps), mostTimes)))
	if len(r.Model.core.Pulses) > 0 { // no spacing shows the peak before a jump
		return spacing
	}
	for s := r.summary(); span/spacing < mostTimes/2 && !r.showsPeaks(s, spacing); {
		spacing = roundDown(0.9 * spacing)
	}
	return spacing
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
	spacing := r.spacing()
	// Dividing a whole number by a power of ten gives 0.3 where multiplying by 0.1 would not.
	scale := 1.0
	for scale < 1e15 && !(isNearlyWhole(spacing*scale) && isNearlyWhole(r.origin*scale)) {
		scale *= 10
	}
	first, step := r.origin*scale, spacing*scale
	if scale < 1e15 {
		first, step = math.Round(first), math.Round(step)
	}
	times := []float64{r.From}
	for k := math.Floor((r.From - r.origin) / spacing); ; k++ {
		t := (first + k*step) / scale
		if t >= r.Stop-1e-9*spacing {
			return append(times, r.Stop)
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
	if formulas, err = r.Model.fitted(formulas); err != nil {
		return nil, nil, err
	}
	core := r.Model.core
	inputs := slices.Concat([]sym.Expr{core.Time}, core.Vars)
	outputs, constants := make([]sym.Expr, len(formulas)), sym.Values{}
	for k, f := range formulas {
		outputs[k] = f.core.Expr
		known := sym.Values{}
		for _, v := range slices.Concat(f.core.Disputed, sym.Vars(f.core.Expr)) {
			if v == core.Time || core.VarIndex(v) >= 0 {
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
	r.visit(machine.In, func() {
		machine.Run(out)
		times = append(times, machine.In[0])
		for k, v := range out {
			values[k] = append(values[k], v)
		}
	})
	return times, values, nil
}

// visit writes the time and the states into point, for each point worth drawing.
func (r *Run) visit(point []float64, emit func()) {
	segments := r.segments()
	least := max(1, min(10, min(400_000, 10_000_000/len(r.last))/(len(segments)+1)))
	for _, s := range segments {
		from, parts, end := max(s.From, r.From), 1, 0
		if !r.Model.Discrete() {
			parts = least*s.Parts() + int(600*(s.To-from)/(r.Stop-r.From))
			end = parts - 1 + min(len(r.Model.core.Pulses), 1)
		}
		for j := 0; j <= end; j++ {
			point[0] = from + (s.To-from)*float64(j)/float64(parts)
			for i := range r.last {
				point[1+i] = s.At(i, point[0])
			}
			emit()
		}
	}
	point[0] = r.Stop
	copy(point[1:], r.last)
	emit()
}
