package gillespie

import (
	"math/rand/v2"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
)

// A run is one replicate. Its registers serve the next too, but nothing in them outlasts it.
type run struct {
	*process
	record
	generator
	window
	stream    *rand.Rand // for draws, from the generator's source
	x         []float64  // the slots
	tree      tree
	reactions []reaction
	pulses    *chance.Pulses
	ending    chance.Ending
	err       error
	halted    bool

	// These are for each formula, and made when first needed.
	floats    []*program.Floats
	intervals []*program.Intervals
	draws     []*chance.Draws

	updated []int // for each factor, the count of events when it was last worked out
	stale   []int // the slots of the factors that the last event changed
	values  []float64
	box     interval.Box
}

func newRun(p *process) *run {
	r := &run{process: p, x: make([]float64, len(p.eventsOf)), tree: newTree(len(p.events)), reactions: slices.Clone(p.massAction)}
	r.layers, r.stream = random.Exponential(), rand.New(&r.source)
	r.floats, r.intervals, r.draws = make([]*program.Floats, p.formulas), make([]*program.Intervals, p.formulas), make([]*chance.Draws, p.formulas)
	r.updated, r.values = make([]int, len(p.factors)), make([]float64, len(p.start))
	r.bounds, r.least = make(interval.Box, len(p.factors)), make([]float64, len(p.events))
	return r
}

func (r *run) begin(seed random.Seed, into record) {
	r.source, r.record, r.ending, r.err, r.halted = seed.Source(), into, chance.Ending{}, nil, false
	copy(r.x, r.start)
	r.x[r.time], r.x[r.one], r.since = r.From, 1, r.From
	clear(r.updated)
	r.setDue()
}

func (r *run) states() []float64 { return r.x[:len(r.start)] }

// load gives a formula's registers, with its inputs filled from the slots.
func (r *run) load(f *formula) *program.Floats {
	code := r.floats[f.id]
	if code == nil {
		code = f.code().Floats(nil)
		r.floats[f.id] = code
	}
	for j, slot := range f.reads {
		code.In[j] = r.x[slot]
	}
	return code
}

func (r *run) valueOf(f *formula) float64 {
	var out [1]float64
	r.load(f).Run(out[:])
	return out[0]
}

// enclose bounds a formula, given the range of each slot.
func (r *run) enclose(f *formula, rangeOf func(slot int) interval.Interval) interval.Interval {
	if r.intervals[f.id] == nil {
		r.intervals[f.id] = f.code().Intervals(nil)
	}
	r.box = r.box[:0]
	for _, slot := range f.reads {
		r.box = append(r.box, rangeOf(slot))
	}
	return r.intervals[f.id].At(r.box)[0]
}

// unforced is an event's rate without its forcing.
func (r *run) unforced(e *event) float64 {
	rate := e.constant
	for _, slot := range e.product {
		rate *= r.x[slot]
	}
	return rate
}

// rateNow is an event's rate at the present time.
func (r *run) rateNow(e *event) float64 {
	rate := r.unforced(e)
	if e.forcing >= 0 {
		rate *= r.valueOf(&r.factors[e.forcing].formula)
	}
	if !isRate(rate) {
		return r.vetRate(e)
	}
	return rate
}

// workOutFactors sets those that do not hold the time.
func (r *run) workOutFactors() {
	for k := range r.factors {
		if f := &r.factors[k]; !f.timed {
			r.workOutFactor(f)
		}
	}
}

func (r *run) workOutFactor(f *factor) {
	if f.terms != nil {
		r.x[f.slot] = f.at(r.x)
	} else {
		r.x[f.slot] = r.valueOf(&f.formula)
	}
}
