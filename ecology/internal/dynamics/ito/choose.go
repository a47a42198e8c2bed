package ito

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

const (
	fewestSteps = 200
	mostSteps   = 10_000_000 // that are chosen for a run
	pilotWork   = 8_000_000  // the steps of a pilot run times their size; a longer run is tried on its beginning
	pilots      = lanes.Width
	pilotEvents = 30           // after which a pilot has no more, since one that comes out otherwise parts two paths for good
	pilotSeed   = 0x6c6f746b61 // the choice must not follow the user's seed

	// These are shares of a state's standard deviation. The sampling error of 10,000 replicates is 0.01.
	mostBias     = 0.002
	mostDistance = 0.02 // between a path and its refinement
	worstTime    = 5    // how many times that distance may be reached at one time
	parted       = 0.25 // the distance of paths that have nothing more to do with each other
	// Noise is faint below these shares of a state's size, and of its greatest standard deviation so far.
	leastSpread, leastScale = 1e-3, 0.05
	// resolved is the step, times the model's speed, that is taken to be enough where the distance is no guide.
	resolved = 0.05
	// mostLogVariance, in one step of a population that the equations feel, allows for its rare outbreaks.
	mostLogVariance = 0.1
)

// chooseStep goes down the round steps until halving one changes some pilot runs by next to nothing.
func (p *plan) chooseStep(ctx context.Context, s chance.Settings) (step float64, warnings []string, err error) {
	span := s.To - s.From
	if span <= 0 {
		return 1, nil, nil
	}
	shortest := roundStep(2.5*span/mostSteps, 0)
	for s.Step = max(shortest, roundStep(p.longestStep(s), span)); ; {
		excess, err := p.try(ctx, s)
		if ctx.Err() != nil {
			return 0, nil, ctx.Err()
		} else if excess <= 1 || err != nil && span/s.Step > 100*fewestSteps { // the runs themselves will show the mistake
			return s.Step, nil, nil
		} else if s.Step == shortest {
			return s.Step, []string{fmt.Sprintf("the step %g may be too long, but no shorter one is chosen for so long a run; give a step, and see whether halving it changes the answer", s.Step)}, nil
		}
		s.Step = max(shortest, roundStep(s.Step/min(max(2, math.Sqrt(excess)), 10), span))
	}
}

// longestStep is what the model's own time scales allow. It covers what a few pilot runs could miss.
func (p *plan) longestStep(s chance.Settings) float64 {
	span := s.To - s.From
	longest := min(span/fewestSteps, forcingStep(p.Model, s.From, s.To))
	if span <= 1e4 { // whole times then lie on the grid
		longest = min(longest, 1)
	}
	if p.past != nil {
		longest = min(longest, slices.Min(p.past.Lengths))
	}
	for _, e := range p.edges {
		if e.speed > 0 {
			longest = min(longest, resolved/e.speed)
		}
	}
	return min(longest, mostLogVariance/p.greatestLogVariance(s))
}

// greatestLogVariance is that of any population which the equations feel, near its start, at the noisiest of many times.
func (p *plan) greatestLogVariance(s chance.Settings) (greatest float64) {
	isFelt := sym.Vars(slices.Concat(p.drift, scalesOf(slices.Concat(p.noise...)))...)
	felt := slices.DeleteFunc(slice.Indices(len(p.Vars)), func(i int) bool { return !p.isLogged[i] || !slices.Contains(isFelt, p.Vars[i]) })
	machine, probe := p.coefficients.Floats(nil), p.probes(p.start, s)[0]
	for k := range fewestSteps {
		probe[0] = s.From + (s.To-s.From)*(float64(k)+math.Mod(float64(k+1)*math.Phi, 1))/fewestSteps // uneven, so as not to keep time with a season
		coefficients := machine.At(probe)
		for _, i := range felt {
			if variance := p.variance(i, coefficients); variance > greatest && variance < never {
				greatest = variance
			}
		}
	}
	return greatest
}

// roundStep is 1, 2.5 or 5 times a power of 10, and no longer than the limit. If one that is not much shorter divides
// a hundredth of the span, it is that: between two steps a straight line would show too little variance.
func roundStep(limit, span float64) float64 {
	var steps []float64
	for power := int(math.Floor(math.Log10(limit))) + 2; len(steps) < 3; power-- {
		for _, divisor := range []float64{1, 2, 4} {
			if step := math.Pow10(power) / divisor; step <= limit*(1+1e-9) {
				steps = append(steps, step)
			}
		}
	}
	divides := func(step float64) bool { return math.Abs(math.Remainder(span/100/step, 1)) < 1e-6 }
	return steps[max(0, slices.IndexFunc(steps[:3], divides))]
}

func (p *plan) delayWarnings(step float64) []string {
	if p.past == nil || step <= slices.Min(p.past.Lengths) {
		return nil
	}
	return []string{fmt.Sprintf("the step %g is longer than the delay %g, which it cannot follow; give a shorter step", step, slices.Min(p.past.Lengths))}
}

// A pilot is some runs, with all their states at the times.
type pilot struct {
	samples  []chance.Sample
	unstable int // the runs that met an instability and went on
	stopped  int
}

func (p *plan) runPilot(ctx context.Context, s chance.Settings, times []float64) (pilot, error) {
	result := pilot{samples: make([]chance.Sample, pilots)}
	for k := range result.samples {
		result.samples[k].Values = make([]float64, len(times)*len(p.Vars))
	}
	err := (&process{plan: p, Settings: s, grid: newGrid(s), isPilot: true}).sampleBatch(ctx, 0, times, result.samples)
	for _, sample := range result.samples {
		if sample.Reason != "" {
			result.stopped++
		} else if slices.ContainsFunc(sample.Warnings, isAboutInstability) {
			result.unstable++
		}
	}
	return result, err
}

// try compares runs by a step and by its half, and says by what factor they differ too much.
func (p *plan) try(ctx context.Context, s chance.Settings) (excess float64, err error) {
	end := s.To
	s.Seed, s.To = pilotSeed, min(s.To, s.From+s.Step*float64(max(2*fewestSteps, pilotWork/(p.step.Size()+100))))
	times := checkTimes(newGrid(s))
	coarse, err := p.runPilot(ctx, s, times)
	if err != nil || coarse.unstable > 0 {
		return 16, err
	}
	step := s.Step
	s.Step /= 2
	fine, err := p.runPilot(ctx, s, times)
	if err != nil || coarse.stopped > fine.stopped+1 || !stopAlike(coarse, fine, s) {
		return 16, err
	}
	if late := step * p.lateSpeed(fine, times, end); late > 2*resolved {
		return late / (2 * resolved), nil
	}
	isSlow := func() bool { return !p.jumpsWithState(p.Chance.Drift) && step*p.greatestSpeed(fine, times) <= resolved }
	isResolved := func() bool { return !p.jumpsWithState(scalesOf(p.Chance.Noise)) && isSlow() }
	var all discrepancy
	for i := range p.States {
		d := compare(coarse, fine, len(p.Vars), i, !p.isLogged[i] && len(p.edges) == 0)
		all = discrepancy{max(all.bias, d.bias), max(all.clearBias, d.clearBias), max(all.sureBias, d.sureBias), max(all.distance, d.distance), max(all.early, d.early)}
	}
	if all.distance > parted && all.early <= mostDistance && all.sureBias <= mostBias && isResolved() {
		return 1, nil
	}
	switch hasEdges := len(p.edges)+len(p.faces) > 0; {
	case hasEdges && p.returnsFromEdge(p.probes(p.start, s)[0]) && isResolved(): // paths part at each visit, by any step
		all.distance, all.bias = max(all.early/3, all.distance/20), all.clearBias
	case (!p.isOrderOne || hasEdges) && isSlow(): // paths then converge far more slowly than their law
		all.distance /= 3
	}
	return max(all.bias/mostBias, all.sureBias/mostBias, all.distance/mostDistance), nil
}

// stopAlike tells runs that blow up from those that an unstable step blows up, which stop after as many steps, not as long a time.
func stopAlike(coarse, fine pilot, s chance.Settings) bool {
	unlike := 0
	for k, sample := range fine.samples {
		allowed := 0.01 * (sample.Stop - s.From)
		if slices.ContainsFunc(coarse.samples[k].Warnings, isAboutInstability) {
			allowed = min(allowed, 16*s.Step)
		}
		if math.Abs(coarse.samples[k].Stop-sample.Stop) > allowed || sample.Reason != "" && sample.Steps < 100 && sample.Steps > 1 {
			unlike++
		}
	}
	return unlike <= pilots/16
}

// checkTimes spreads some times over the grid, more closely at its start, where a transient may be over soon.
func checkTimes(g grid) (times []float64) {
	for k := 2; k < g.steps; k += min(k, g.steps/40+1) {
		times = append(times, g.time(k))
	}
	return append(times, g.to)
}

// A discrepancy is how a state differs between two pilots, in its standard deviations.
type discrepancy struct {
	bias      float64 // of its mean over all the times, less a standard error
	clearBias float64 // the same, less three
	sureBias  float64 // of its mean at the worst time, less four standard errors
	distance  float64 // between the paths, on the mean over the first few times or either half of the run, or at the worst time
	early     float64 // over the first few times alone
}

// compare measures state i. Unless that may be dying out, a spread that has become small must still be right.
func compare(coarse, fine pilot, width, i int, isLasting bool) (d discrepancy) {
	count := len(fine.samples[0].Values) / width
	gaps, scales, faint := make([][]float64, count), make([]float64, count), []float64{}
	for k := range count {
		var values []float64
		for run, sample := range fine.samples {
			if x, gap := sample.Values[k*width+i], coarse.samples[run].Values[k*width+i]-sample.Values[k*width+i]; sample.Reason == "" && !math.IsNaN(gap) {
				values, gaps[k] = append(values, x), append(gaps[k], gap)
			}
		}
		if len(values) > 1 {
			var spread float64
			scales[k], spread = scaleOf(values)
			isFaint := spread < leastSpread || isLasting && scales[k] < leastScale*slices.Max(scales)
			if isFaint && spread > 1e-11 && scales[k] > 1e-100 && 2*k >= count { // and well above rounding error
				faint = append(faint, stat.StdDev(gaps[k], nil)/stat.StdDev(values, nil))
			}
		}
	}
	least, pooled, distances := leastScale*slices.Max(scales), make([]float64, pilots), [3][]float64{}
	for k, gaps := range gaps {
		if len(gaps) < 2 || least == 0 {
			continue
		}
		for run := range gaps {
			gaps[run] /= max(scales[k], least)
			pooled[run] += gaps[run] / float64(count)
			part := min(k/4, 1+2*k/count)
			distances[part] = append(distances[part], math.Abs(gaps[run]))
		}
		d.distance = max(d.distance, floats.Norm(gaps, 1)/float64(len(gaps))/worstTime)
		d.sureBias = max(d.sureBias, surely(gaps, 4))
	}
	d.bias, d.clearBias, d.early = surely(pooled, 1), surely(pooled, 3), meanOrZero(distances[0])
	d.distance = max(d.distance, d.early, meanOrZero(distances[1]), meanOrZero(distances[2]), meanOrZero(faint))
	return d
}

func meanOrZero(xs []float64) float64 { return floats.Sum(xs) / float64(max(1, len(xs))) }

// scaleOf is the standard deviation, or for a state with little or no noise a share of its size.
// The spread is the standard deviation as a share of the size.
func scaleOf(values []float64) (scale, spread float64) {
	size := max(slices.Max(values), -slices.Min(values))
	if slices.Min(values) == slices.Max(values) {
		return 0.02 * size, 0
	}
	shares := make([]float64, len(values))
	for k, x := range values {
		shares[k] = x / size
	}
	spread = stat.StdDev(shares, nil)
	return size * max(spread, leastSpread), spread
}

// surely is the size of the mean, less so many standard errors.
func surely(gaps []float64, errors float64) float64 {
	mean, sd := stat.MeanStdDev(gaps, nil)
	if bias := math.Abs(mean) - errors*sd/math.Sqrt(float64(len(gaps))); !math.IsNaN(bias) {
		return bias
	}
	return never
}

// lateSpeed is what the pilots' states would have in the time that they did not reach, if that is clearly more than they had.
func (p *plan) lateSpeed(runs pilot, times []float64, end float64) float64 {
	reached := times[len(times)-1]
	if reached == end {
		return 0
	}
	if late := p.greatestSpeed(runs, floats.Span(make([]float64, len(times)), reached, end)); late > 1.5*p.greatestSpeed(runs, times) {
		return late
	}
	return 0
}

// greatestSpeed is that of the fastest state at the worst time, on the mean over the runs.
func (p *plan) greatestSpeed(runs pilot, times []float64) (greatest float64) {
	f, n := p.speed().Floats(nil), len(p.Vars)
	for k, t := range times {
		mean := 0.0
		for _, sample := range runs.samples {
			f.In[0] = t
			copy(f.In[1:], sample.Values[k*n:][:n])
			for j, lag := range p.Lags {
				f.In[p.lagged+j] = f.In[1+lag.State]
			}
			if speed := slices.Max(f.At(nil)); speed < never {
				mean += speed / pilots
			}
		}
		greatest = max(greatest, mean)
	}
	return greatest
}
