package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"lotka/ecology"
)

// epidemics times an ensemble of models/sir.lotka. The peer is asked only for the final sizes.
func epidemics(people, replicates int) func(*lab) (contest, error) {
	return func(l *lab) (contest, error) {
		m, err := model("sir.lotka")
		if err != nil {
			return contest{}, err
		}
		if m, err = m.With(map[string]float64{"n": float64(people)}); err != nil {
			return contest{}, err
		}
		c := finalSizes(float64(people), replicates)
		ours := func() (sample, error) {
			var options ecology.ChanceOptions
			options.To = 100
			start := time.Now()
			e, err := ecology.RunEnsemble(l.ctx, m, replicates, options)
			seconds := time.Since(start).Seconds()
			if err != nil {
				return sample{}, err
			}
			return c.sample(seconds, e.Finals[slices.Index(m.States(), "R")])
		}
		return contest{ours: ours, theirs: l.inVenv().peer(c, ownTime, "epidemics.py", strconv.Itoa(people), strconv.Itoa(replicates), strconv.Itoa(cores()))}, nil
	}
}

// finalSizes checks the mean share that major outbreaks infect against the root of z = 1 − s₀·exp(−2z). It has a
// variance below 1/people, and a bias of that order. From ten cases, one outbreak in 2¹⁰ is minor.
func finalSizes(people float64, replicates int) check {
	z := 1.0
	for range 100 {
		z = 1 - (1-10/people)*math.Exp(-2*z)
	}
	return func(sizes []float64) (float64, error) {
		major := slices.DeleteFunc(slices.Clone(sizes), func(size float64) bool { return size < people/4 })
		if len(sizes) != replicates || len(major) < replicates-3-replicates/200 {
			return 0, fmt.Errorf("%d of %d outbreaks are major, and nearly all of %d should be", len(major), len(sizes), replicates)
		}
		return near([]float64{z}, 4/math.Sqrt(people*float64(replicates))+3/people)([]float64{mean(major) / people})
	}
}
