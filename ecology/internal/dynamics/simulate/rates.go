package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
)

func (f *flow) load(inputs []float64) { f.loadForTests(inputs, f.t, f.y, true) }

func (f *flow) loadForTests(inputs []float64, t float64, y []float64, after bool) {
	f.loadAt(inputs, t, y, after)
	for i := range y {
		inputs[1+i] = f.present(i, inputs[1+i])
	}
}

// loadAt fills a program's inputs. Where a delayed value jumps, it takes the side asked for.
func (f *flow) loadAt(inputs []float64, t float64, y []float64, after bool) {
	inputs[0] = t
	for i, v := range y {
		inputs[1+i] = f.decode(i, v)
	}
	if f.past != nil {
		f.past.load(inputs[1+len(y):], t, after)
	}
}

// restart begins a smooth stretch at the present state.
func (f *flow) restart() {
	if form := f.Plan.form(f.codings); form != f.form {
		f.form, f.rates, f.jacobian = form, form.rates.Floats(f.parameters), nil
		f.solver.Use(nil, nil) // that code was the last form's
		f.mayCompile = f.direct && f.Method != ode.Implicit
	}
	f.restarted = f.t
	f.switches.read()
	f.solver.Reset(f.t, f.y)
}

// stepsBeforeCompiling take about as long as compiling does, whatever the model's size.
const stepsBeforeCompiling = 200

// compileWhenDue changes to machine code once the form has taken enough steps, in all its runs together.
// The results are the same whenever that happens.
func (f *flow) compileWhenDue() {
	if taken := &f.form.steps; taken.Load() < stepsBeforeCompiling {
		taken.Add(1)
		return
	}
	f.solver.Use(f.form.step(), f.parameters)
	f.mayCompile = false
}

// Rates is the right-hand side in the solver's coordinates.
func (f *flow) Rates(t float64, y, dy []float64) {
	if f.direct {
		for i, x := range y {
			f.rates.In[1+i] = x
		}
		f.rates.Run(dy)
	} else {
		f.codedRates(t, y, dy)
	}
	for _, rate := range dy {
		if math.IsNaN(rate) {
			f.retry(dy)
			return
		}
	}
}

func (f *flow) codedRates(t float64, y, dy []float64) {
	f.loadAt(f.rates.In, t, y, t == f.solver.Start())
	copy(f.rates.In[len(f.inputs):], f.switches.settings)
	if !f.needsWide(f.rates.In) {
		f.rates.Run(dy)
		return
	}
	for i, rate := range f.runWide(f.rates, t, y, len(dy)) {
		dy[i] = rate.Float()
	}
}

// retry copes with a stage that has strayed just outside the domain of a root or a logarithm:
// past a switch that guards it, or a rounding error below 0.
func (f *flow) retry(dy []float64) {
	for i, noise := range f.noise {
		if x := &f.rates.In[1+i]; *x < 0 && noise > 0 {
			*x = 0
		}
	}
	f.switches.live(f.rates.In[:len(f.inputs)], f.rates.In[len(f.inputs):])
	f.rates.Run(dy)
	if i := slices.IndexFunc(dy, math.IsNaN); i >= 0 && !slices.ContainsFunc(f.rates.In[:1+len(dy)], ode.IsNotFinite) {
		f.undefined, f.undefinedAt = i, append(f.undefinedAt[:0], f.rates.In[:len(f.inputs)]...)
	}
}
