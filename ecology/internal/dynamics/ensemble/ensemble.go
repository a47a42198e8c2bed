// Package ensemble runs many replicates on all cores, and keeps only summaries and how each ended.
//
// Replicates run in waves. Each wave is then added to the summaries in the order of its replicates,
// so the result does not depend on the number of cores.
package ensemble

import (
	"context"
	"slices"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/parallel"
)

const (
	waveValues, mostInWave = 8 << 20, 4096
	block                  = 32 // the replicates that a core takes at once, which is also the number of lanes
)

// A Result summarises replicates.
type Result struct {
	Summaries [][]Summary // by state, then time
	Finals    [][]float64 // by state, then replicate
	// Stopped counts the replicates that ended early, and Warned those that gave a warning.
	Stopped, Warned Tally
}

// A Tally counts replicates, and keeps what the first of them said.
type Tally struct {
	Count, First int
	Message      string
}

func (t *Tally) add(replicate int, message string) {
	if t.Count++; t.Count == 1 {
		t.First, t.Message = replicate, message
	}
}

// Run summarises so many replicates of a process with so many visible states, at the times. Progress may be nil.
func Run(ctx context.Context, p chance.Process, replicates, states int, times []float64, progress func(float64)) (*Result, error) {
	r := &Result{}
	for range states {
		r.Summaries, r.Finals = append(r.Summaries, make([]Summary, len(times))), append(r.Finals, make([]float64, 0, replicates))
	}
	width := states * len(times)
	wave := make([]chance.Sample, min(replicates, mostInWave, max(block, waveValues/width/block*block)))
	for k := range wave {
		wave[k].Values = make([]float64, width)
	}
	for first := 0; first < replicates; first += len(wave) {
		wave = wave[:min(len(wave), replicates-first)]
		err := sample(ctx, p, first, times, wave, func(done float64) {
			if progress != nil {
				progress((float64(first) + done*float64(len(wave))) / float64(replicates))
			}
		})
		if err == nil {
			err = r.add(ctx, first, wave)
		}
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

func sample(ctx context.Context, p chance.Process, first int, times []float64, wave []chance.Sample, progress func(float64)) error {
	for k := range wave {
		wave[k].Ending = chance.Ending{}
	}
	size := min(block, (len(wave)+7)/8)
	blocks := slices.Collect(slices.Chunk(wave, size))
	return parallel.Each(ctx, len(blocks), progress, func(k int) error { return p.Sample(ctx, first+k*size, times, blocks[k]) })
}

func (r *Result) add(ctx context.Context, first int, wave []chance.Sample) error {
	const together = 8 // neighbours in a line of the processor's cache
	states, width := len(r.Finals), len(wave[0].Values)
	for k, s := range wave {
		for i, x := range s.Values[width-states:] {
			r.Finals[i] = append(r.Finals[i], x)
		}
		if s.Reason != "" {
			r.Stopped.add(first+k, s.Reason)
		}
		if len(s.Warnings) > 0 {
			r.Warned.add(first+k, s.Warnings[0])
		}
	}
	return parallel.Each(ctx, (width+together-1)/together, nil, func(job int) error {
		column := make([]float64, len(wave))
		for j := job * together; j < min(width, (job+1)*together); j++ {
			for k := range wave {
				column[k] = wave[k].Values[j]
			}
			r.Summaries[j%states][j/states].add(column)
		}
		return nil
	})
}
