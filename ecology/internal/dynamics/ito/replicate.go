package ito

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
)

// A replicate is one run, in a lane of a batch.
type replicate struct {
	*batch
	chance.Ending
	lane    int
	next    float64 // the time of the next pulse, break or event
	isApart bool
	seed    random.Seed
	row, x  []float64 // x is the states' part of the row
	shown   []float64 // the states as a user sees them
	path    *chance.Path
	sampler sampler // used if there is no path

	pulsed     *chance.Pulses
	remembered *chance.Past
	hazard     hazard
	breaksDone int

	mistake              error
	isUnstable, isAtRest bool
}

func (r *replicate) hasStopped() bool { return r.Reason != "" || r.mistake != nil || r.isAtRest }

func (r *replicate) begin() {
	r.row[0], r.Warnings = r.From, slices.Clone(r.warnings)
	for i, x := range r.start {
		r.row[r.references+i] = r.least[i]
		if r.assign(i, x); x < 0 && i < len(r.States) && !r.States[i].Signed {
			r.warnNegative(i)
		}
	}
	r.pulsed, r.remembered = r.pulses.Start(r.From, r.To, &r.Ending), r.past.Start(r.From, r.start)
	r.startHazard()
	r.arrive()
	r.checkStart()
}

// assign gives state i a value. One of moderate size is its own reference, and so is kept exactly.
func (r *replicate) assign(i int, x float64) {
	if r.x[i] = x; !r.isLogged[i] {
		return
	}
	reference, log := x, 0.0
	if size := math.Abs(x); size > 1e15 || size < 1e-15 && size > 0 {
		reference, log = math.Copysign(1, x), math.Log(size)
	}
	r.row[r.references+i], r.row[r.logs+i] = reference, log
}

// jump gives state i its value after a pulse or an event. A population too rare for its row keeps its logarithm, if it stays rare.
func (r *replicate) jump(i int, x float64) {
	switch ratio := x / r.x[i]; {
	case x == r.x[i]:
	case r.isLogged[i] && r.row[r.logs+i] < lowestLog && ratio > 0 && ratio < 1e30:
		r.row[r.logs+i] += math.Log(ratio)
		r.x[i] = r.row[r.references+i] * math.Exp(max(r.row[r.logs+i], lowestLog))
	default:
		r.assign(i, x)
	}
	if x < 0 && !r.isLogged[i] {
		r.row[r.references+i] = -never // whatever made the jump has warned
	}
}

// record notes the present row.
func (r *replicate) record() {
	t := r.row[0]
	r.remembered.Add(t, r.x)
	r.shown = r.shown[:0]
	for i, x := range r.x {
		if r.isLogged[i] && r.row[r.logs+i] < lowestLog {
			root := math.Exp(r.row[r.logs+i] / 2)
			if x = r.row[r.references+i] * root * root; math.Abs(x) < simulate.Underflow {
				x = 0
			}
		}
		r.shown = append(r.shown, x)
	}
	if r.path == nil {
		r.sampler.add(t, r.shown)
	} else if !r.path.Add(t, r.shown) && t < r.To {
		r.stop("it reached the limit on a run's memory at %s", r.when())
	}
}

// arrive does all that is due at the end of a step, and reports whether that may have changed the row or ended the run.
func (r *replicate) arrive() (isChanged bool) {
	r.record()
	t := r.row[0]
	for r.breaksDone < len(r.breaks) && r.breaks[r.breaksDone] <= t {
		r.breaksDone++
	}
	if r.next = never; r.breaksDone < len(r.breaks) {
		r.next = r.breaks[r.breaksDone]
	}
	if r.pulsed != nil || r.transitions != nil {
		r.remembered.Read(t, r.row[r.lagged:r.logs])
		isChanged = r.undergoEvents()
		isChanged = r.firePulses() || isChanged
		r.next = min(r.next, r.pulsed.Next(), r.nextEvent(isChanged), r.nextLook())
	}
	return isChanged || r.hasStopped()
}

func (r *replicate) firePulses() bool {
	x := r.spare[:len(r.x)]
	if copy(x, r.x); !r.pulsed.Fire(r.row[0], x, r.row[r.lagged:r.logs]) {
		return false
	}
	for i := range x {
		r.jump(i, x[i])
	}
	r.record()
	return true
}

func (r *replicate) readPast(t, h float64) {
	r.remembered.Read(t+float64(inset*h), r.row[r.lagged:r.logs])
	r.remembered.Read(t+float64((1-inset)*h), r.row[r.laggedAtEnd:r.h])
}

// cross takes step k of the grid, in as many parts as pulses, breaks and events cut it into.
func (r *replicate) cross(k int, to float64) {
	clear(r.passed)
	for r.row[0] < to && !r.hasStopped() {
		end := min(r.next, to)
		for j, w := range r.wieners {
			dW := r.vectors.In[r.dW+j][r.lane]
			if end < to || k+1 == r.grid.steps {
				dW = w.within(r.lane, k, dW, end)
			}
			r.row[r.dW+j], r.passed[j] = dW-r.passed[j], dW
		}
		isAbsorbed := r.stepTo(end)
		if !r.hasStopped() {
			r.arrive()
		}
		if isAbsorbed && r.isAutonomous && !r.hasStopped() {
			r.restIfStill()
		}
	}
}

// stepTo takes one step with the row's increments, unless that stops the run. It reports whether a state ends on an edge.
func (r *replicate) stepTo(end float64) (isAbsorbed bool) {
	n := len(r.x)
	r.row[r.h] = end - r.row[0]
	r.readPast(r.row[0], r.row[r.h])
	copy(r.stepFloats.In, r.row)
	r.stepFloats.Run(r.out)
	isOrdinary := r.out[3*n] >= 0
	if !isOrdinary {
		if r.mend(); r.hasStopped() {
			return false
		}
	}
	r.row[0] = end
	copy(r.x, r.out)
	copy(r.row[r.logs:r.references], r.out[n:])
	for i := 0; !isOrdinary && i < n; i++ {
		if !r.isLogged[i] && r.x[i] < r.row[r.references+i] {
			r.warnNegative(i)
		}
	}
	return slices.ContainsFunc(r.edges, func(e edge) bool { return r.x[e.state] == e.at })
}

// restIfStill goes to the end of the run if neither drift nor noise is left.
func (r *replicate) restIfStill() {
	copy(r.coefficientFloats.In, r.row)
	r.workOutCoefficients(r.spare)
	if r.isAtRest = !slices.ContainsFunc(r.spare, func(c float64) bool { return c != 0 }); r.isAtRest && r.row[0] < r.To {
		r.row[0] = r.To
		r.record()
	}
}
