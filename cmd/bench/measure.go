package main

import (
	"fmt"
	"runtime"
	"slices"
)

// A sample is what one side took, in seconds or bytes, and the greatest error in its answers.
type sample struct{ amount, worst float64 }

// A trial does the work once. A wrong answer is an error.
type trial func() (sample, error)

// A contest is a row that is ready to run.
type contest struct {
	ours, theirs trial // theirs is nil in a row without a peer
	note         string
}

type outcome struct {
	row
	ours, theirs []sample
	note         string
	missing      []string // packages
	err          error
}

func (r row) measure(l *lab, rounds int) outcome {
	o := outcome{row: r, missing: l.missing(r.needs)}
	if len(o.missing) > 0 {
		return o
	}
	var c contest
	if c, o.err = r.prepare(l); o.err == nil {
		o.note, o.err = c.note, o.play(c, rounds)
	}
	return o
}

// play runs the sides in turn, so that a busy spell slows both.
func (o *outcome) play(c contest, rounds int) error {
	for round := range 1 + rounds {
		ours, err := c.ours.run()
		if err != nil {
			return fmt.Errorf("lotka: %w", err)
		}
		theirs, err := c.theirs.run()
		if err != nil {
			return fmt.Errorf("the peer: %w", err)
		}
		if round > 0 {
			o.ours, o.theirs = append(o.ours, ours), append(o.theirs, theirs)
		}
	}
	return nil
}

func (t trial) run() (sample, error) {
	if t == nil {
		return sample{}, nil
	}
	runtime.GC() // or this trial would pay for the last one's garbage
	return t()
}

// ratio is the median of the rounds' own ratios.
func (o outcome) ratio() float64 {
	ratios := make([]float64, len(o.ours))
	for i := range ratios {
		ratios[i] = o.ours[i].amount / o.theirs[i].amount
	}
	return median(ratios)
}

// summarise gives the median amount and the greatest error.
func summarise(samples []sample) (total sample) {
	var amounts []float64
	for _, s := range samples {
		amounts, total.worst = append(amounts, s.amount), max(total.worst, s.worst)
	}
	total.amount = median(amounts)
	return total
}

func median(xs []float64) float64 {
	sorted := slices.Sorted(slices.Values(xs))
	return (sorted[(len(xs)-1)/2] + sorted[len(xs)/2]) / 2
}

func mean(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}
