package ito

import (
	"context"
	"math"
	"slices"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/compile/program"
)

// fewestLanes is the number of replicates from which running all the lanes is quicker than running each.
const fewestLanes = 4

// A batch takes some replicates through the steps together. Between steps their rows are in its lanes.
type batch struct {
	*process
	ctx        context.Context
	vectors    *program.Lanes
	wieners    []*wiener
	replicates []*replicate
	live       []*replicate
	apart      []*replicate // those that take the present step by themselves

	// These serve each replicate in turn.
	stepFloats, coefficientFloats, speedFloats, leewayFloats *program.Floats
	events                                                   *transitionFloats
	out, now, spare                                          []float64 // the step's outputs, and the coefficients at its start and elsewhere
	passed                                                   []float64 // the part of each increment that has been used
	scales                                                   []float64 // of the noise across an edge, by source
	isSettled                                                []bool    // the states that an edge's law has moved
}

// batch readies the replicates from first on.
func (p *process) batch(first, count int) *batch {
	b, _ := p.batches.Get().(*batch)
	if b == nil {
		b = p.newBatch()
	}
	b.process, b.replicates = p, b.replicates[:count]
	for j, w := range b.wieners {
		w.grid, w.seeds = &p.grid, w.seeds[:0]
		for lane := range count {
			w.seeds = append(w.seeds, p.Seed.Child(first+lane).Child(j))
		}
	}
	for lane, r := range b.replicates {
		if r == nil {
			r = &replicate{row: make([]float64, p.size)}
			b.replicates[lane] = r
		}
		*r = replicate{batch: b, lane: lane, seed: p.Seed.Child(first + lane), row: r.row, x: r.row[1:p.lagged], shown: r.shown, sampler: sampler{last: r.sampler.last}}
	}
	return b
}

func (p *plan) newBatch() *batch {
	n := len(p.Vars)
	b := &batch{vectors: p.laneCode.Lanes(), replicates: make([]*replicate, lanes.Width), stepFloats: p.step.Floats(nil), coefficientFloats: p.coefficients.Floats(nil)}
	b.out, b.now, b.spare = make([]float64, 3*n+1), make([]float64, p.firstScale[n]), make([]float64, p.firstScale[n])
	b.passed, b.isSettled, b.events = make([]float64, p.size-p.dW), make([]bool, n), p.transitions.floats()
	b.scales = make([]float64, len(b.passed))
	if p.leeway != nil {
		b.leewayFloats = p.leeway.Floats(nil)
	}
	for lane := range lanes.Width {
		b.vectors.SetParameters(lane, nil)
	}
	for range b.passed {
		b.wieners = append(b.wieners, newWiener())
	}
	return b
}

// run takes the replicates to their ends. Given times, it records only the rows that lie beside them.
func (b *batch) run(ctx context.Context, times []float64, progress func(done float64)) error {
	b.ctx, b.live = ctx, append(b.live[:0], b.replicates...)
	for _, r := range b.live {
		r.begin()
		r.store()
	}
	isWatched := times == nil || b.past != nil || b.transitions != nil || b.pulses.HasTriggers()
	err := b.retire(0)
	for k, from := 0, b.From; k < b.grid.steps && len(b.live) > 0 && err == nil; k++ {
		to := b.grid.time(k + 1)
		for len(times) > 0 && times[0] <= from {
			times = times[1:]
		}
		isWanted := k+1 == b.grid.steps || len(times) > 0 && times[0] < b.grid.time(k+2)
		mayHaveStopped := b.advance(k, from, to)
		if isWatched {
			mayHaveStopped = b.arriveAll(to) || mayHaveStopped
		} else if isWanted {
			b.sampleAll(to)
		}
		if mayHaveStopped {
			err = b.retire(k + 1)
		}
		if from = to; err == nil && (k%256 == 0 || b.size > 60 || b.transitions != nil) {
			if err = ctx.Err(); progress != nil {
				progress(float64(k) / float64(b.grid.steps))
			}
		}
	}
	for _, r := range b.live {
		r.Stop, r.Steps = b.To, b.grid.steps
	}
	return err
}

// retire drops the replicates that have stopped, and gives the first mistake among them.
func (b *batch) retire(steps int) (err error) {
	b.live = slices.DeleteFunc(b.live, func(r *replicate) bool {
		if r.Stop, r.Steps = r.row[0], steps; err == nil {
			err = r.mistake
		}
		return r.hasStopped()
	})
	return err
}

// advance takes step k, and reports whether any replicate may have stopped.
func (b *batch) advance(k int, from, to float64) bool {
	in := b.vectors.In
	for j, w := range b.wieners {
		w.advance(k, &in[b.dW+j])
	}
	isTogether := len(b.live) >= fewestLanes && (k+1 < b.grid.steps || !b.grid.isRagged)
	if isTogether {
		b.runLanes(from, to)
	}
	b.takeApart(k, from, to, isTogether)
	n := len(b.Vars)
	for i := 0; isTogether && i < n; i++ {
		if in[1+i] = *b.vectors.Out[i]; b.isLogged[i] {
			in[b.logs+i] = *b.vectors.Out[n+i]
		}
	}
	for _, r := range b.apart {
		r.store()
	}
	return len(b.apart) > 0
}

// arriveAll is for the replicates that took the step together. It reports whether any may have stopped.
func (b *batch) arriveAll(t float64) (isChanged bool) {
	for _, r := range b.live {
		if r.isApart {
			continue
		}
		if r.load(t); r.arrive() {
			r.store()
			isChanged = true
		}
	}
	return isChanged
}

// sampleAll is enough where nothing is due but the samples. It reads the lanes, unless a population is too rare for them.
func (b *batch) sampleAll(t float64) {
	in, row := b.vectors.In, b.spare[:len(b.Vars)]
	for _, r := range b.live {
		if r.isApart {
			continue
		}
		isRare := false
		for i := range row {
			row[i], isRare = in[1+i][r.lane], isRare || in[b.logs+i][r.lane] < lowestLog
		}
		if isRare {
			r.load(t)
			r.record()
		} else {
			r.sampler.add(t, row)
		}
	}
}

// takeApart has the step taken by each replicate that cannot use what its lane has given.
func (b *batch) takeApart(k int, from, to float64, isTogether bool) {
	for _, r := range b.apart {
		r.isApart = false
	}
	b.apart = b.apart[:0]
	margins := b.vectors.Out[len(b.out)-1]
	if isTogether && b.isAutonomous && !slices.ContainsFunc(margins[:len(b.replicates)], func(margin float64) bool { return !(margin >= 0) }) {
		return
	}
	for _, r := range b.live {
		if r.isApart = !isTogether || !(margins[r.lane] >= 0) || r.next <= to; r.isApart {
			r.load(from)
			r.cross(k, to)
			b.apart = append(b.apart, r)
		}
	}
}

func (b *batch) runLanes(from, to float64) {
	in := b.vectors.In
	times, steps := &in[0], &in[b.h]
	for lane := range times {
		times[lane], steps[lane] = from, to-from
	}
	for j := 0; b.past != nil && j < len(b.live); j++ {
		r := b.live[j]
		r.readPast(from, to-from)
		for k := range b.Lags {
			in[b.lagged+k][r.lane], in[b.laggedAtEnd+k][r.lane] = r.row[b.lagged+k], r.row[b.laggedAtEnd+k]
		}
	}
	b.vectors.Run()
}

// load takes the replicate's row out of its lane, and store puts it back.
func (r *replicate) load(t float64) {
	in := r.vectors.In[:r.laggedAtEnd]
	for i := range in {
		r.row[i] = in[i][r.lane]
	}
	r.row[0] = t
}

func (r *replicate) store() {
	for i, x := range r.row[:r.laggedAtEnd] {
		r.vectors.In[i][r.lane] = x
	}
}

var never = math.Inf(1)
