package simulate

import (
	"math"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
)

// Rare is the size below which a product of a few states might underflow.
const Rare = 1e-60

// An iteration runs a map. While a state is rare it works in wide numbers, so that one which sinks
// below Underflow, and reads as 0, can recover.
type iteration struct {
	*run
	pulses *pulses
	step   *program.Floats
	next   []float64
	factor []bool
	sunk   []program.Wide // each state that reads as 0 but is not; otherwise 0

	wideIn, wideOut []program.Wide
}

func newIteration(r *run) *iteration {
	n := len(r.x)
	it := &iteration{run: r, next: make([]float64, n), factor: make([]bool, n)}
	it.sunk, it.wideIn, it.wideOut = make([]program.Wide, n), make([]program.Wide, len(r.inputs)+len(r.timed)), make([]program.Wide, n)
	it.step = r.form(make([]coding, n)).rates.Floats(r.parameters)
	it.pulses = newPulses(r, it)
	for i := range n {
		it.factor[i] = r.HasFactor(r.model, i)
	}
	r.segment.coordinates = &coordinates{codings: make([]coding, n), noise: make([]float64, n)}
	r.result.Method = "iteration"
	return it
}

func (it *iteration) load(inputs []float64) {
	inputs[0] = it.t
	for i, x := range it.x {
		if inputs[1+i] = x; !it.sunk[i].IsZero() {
			inputs[1+i] = math.Copysign(math.SmallestNonzeroFloat64, it.sunk[i].Float())
		}
	}
}

func (it *iteration) assign(i int, value, multiple float64) {
	if multiple > 0 && math.Abs(value) < Underflow {
		it.x[i] = it.narrow(i, it.wide(i).Mul(program.Widen(multiple)))
	} else {
		it.x[i], it.sunk[i] = value, program.Wide{}
	}
}

func (it *iteration) iterate() (Result, error) {
	it.pulses.fire()
	it.watch()
	for it.prepare() && it.running() && it.advance() {
		it.segment.From, it.segment.To = it.t, it.t+1
		it.segment.piece = ode.Piece{T: it.t, H: 1, Terms: 1, Coefficients: it.x}
		it.observe()
		it.t++
		it.x, it.next = it.next, it.x
		it.pulses.fire()
		it.watch()
		if err := it.tick(); err != nil {
			return Result{}, err
		}
	}
	return it.finish()
}

func (it *iteration) watch() {
	for i, x := range it.x {
		if x < 0 && it.watches(i) {
			it.warnNegative(i, it.t)
		}
	}
	if it.levels != nil {
		copy(it.levels.In, it.step.In) // for the latest draws
		it.load(it.levels.In)
		it.levels.follow(1)
	}
}

// prepare gives the step its inputs, and reports whether to go on.
func (it *iteration) prepare() bool {
	it.load(it.step.In)
	it.clock.Read(it.t, it.step.In)
	return it.Draw == nil || it.Draw(it.step.In)
}

// advance computes the next generation, and reports whether it is finite.
func (it *iteration) advance() bool {
	if it.step.Run(it.next); it.mayUnderflow() {
		it.advanceWide()
	}
	for i, x := range it.next {
		switch {
		case it.factor[i] && it.step.In[1+i] == 0:
			it.next[i] = 0
		case math.IsNaN(x):
			it.result.Undefined = it.system.Rates[i]
			it.stopAtBadIndex(it.system.Rates[i], it.step.In)
			it.stop("%s is not a number after %s, where %s", it.name(i), it.when(it.t), it.describeState())
			return false
		case math.Abs(x) > Overflow:
			it.overflow("%s grows without bound after %s", it.name(i), it.when(it.t))
			return false
		}
	}
	return true
}

func (it *iteration) mayUnderflow() bool {
	for i, next := range it.next {
		if now := it.step.In[1+i]; now != 0 && min(math.Abs(now), math.Abs(next)) < Rare {
			return true
		}
	}
	return false
}

func (it *iteration) advanceWide() {
	for k, x := range it.step.In {
		it.wideIn[k] = program.Widen(x)
	}
	for i := range it.x {
		it.wideIn[1+i] = it.wide(i)
	}
	it.step.RunWide(it.wideIn, it.wideOut)
	for i, x := range it.wideOut {
		it.next[i] = it.narrow(i, x)
	}
}

func (it *iteration) wide(i int) program.Wide {
	if it.x[i] == 0 {
		return it.sunk[i]
	}
	return program.Widen(it.x[i])
}

// narrow gives what state i reads as, and keeps its value if that is too small to read.
func (it *iteration) narrow(i int, x program.Wide) float64 {
	if it.sunk[i] = x; math.Abs(x.Float()) < Underflow {
		return 0
	}
	it.sunk[i] = program.Wide{}
	return x.Float()
}
