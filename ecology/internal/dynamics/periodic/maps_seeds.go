package periodic

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/verdict"
)

// The longest periods, in those of any forcing, that are looked for in a run.
const (
	mapLongestOwn      = 64 // that it settles on, at the model's own value
	mapLongestSettled  = 12 // at other values, where longer ones would be chance finds among countless windows
	mapLongestUnstable = 4  // that it only passes by
)

// seedValues has the model's own first, or the nearest in the range. The rest avoid round numbers, where thresholds lie.
func (s *mapSystem) seedValues() []float64 {
	values := []float64{min(max(s.own, s.Lo), s.Hi)}
	for k := range s.samples {
		share := (float64(k) + 0.382) / float64(s.samples)
		if values = append(values, s.Lo+(s.Hi-s.Lo)*share); k%2 == 1 && s.span > 2 {
			values[k+1] = s.decodeValue(s.encodeValue(s.Lo) + share)
		}
	}
	return values
}

// starts gives the model's own, each of its populations alone, and one beside each equilibrium that is not stable.
func (s *mapSystem) starts(value float64) (starts [][]float64) {
	m, err := s.variant(value)
	if err == nil {
		var start []float64
		if start, err = s.plan.FullStart(m, 0); err == nil {
			starts = append(append(starts, start), s.alone(start)...)
		}
	}
	if s.startError = err; s.Equilibria == nil {
		return starts
	}
	for _, branch := range s.Equilibria.Branches {
		for k := 1; k < len(branch); k++ {
			if branch[k-1].Value < value != (branch[k].Value < value) && branch[k].Stable != verdict.True {
				starts = append(starts, nudged(s.settled(branch[k].State)))
			}
		}
	}
	return starts
}

// alone gives starts with one population each. From a single year class, they lead to synchronous cycles.
func (s *mapSystem) alone(start []float64) (starts [][]float64) {
	const most = 6
	for i := 0; len(s.Model.States) > 1 && i < min(len(s.Model.States), most); i++ {
		x := slices.Clone(start)
		for j := range x {
			if s.isPopulation(j) && s.source(j) != i {
				x[j] = 0
			}
		}
		if !slices.Equal(x, start) {
			starts = append(starts, x)
		}
	}
	return starts
}

// nudged moves each state by a different small share, which breaks any symmetry.
func nudged(x []float64) []float64 {
	x = slices.Clone(x)
	for i := range x {
		x[i] *= 1 + 0.01*math.Sin(float64(i+1))
	}
	return x
}

// search follows the orbits that a run finds, with all that branches from them.
func (t *mapTracer) search(start []float64, value float64, isOwn bool) {
	longest := mapLongestSettled
	if isOwn {
		longest = mapLongestOwn
	}
	for _, guess := range t.guesses(start, value, longest) {
		t.followSeed(guess)
	}
	t.followDoublings()
	if len(t.invasions) > 0 {
		o := t.invasions[0]
		t.invasions = t.invasions[1:]
		t.search(t.invaded(o), o.value, false)
	}
}

// invaded is a state beside an orbit, with a few of each population that it lacks.
func (s *mapSystem) invaded(o mapOrbit) []float64 {
	x := nudged(o.points[0])
	start, err := s.Model.Start(0)
	for i := range x {
		if x[i] == 0 && err == nil && s.source(i) < len(start) {
			x[i] = 1e-3 * start[s.source(i)]
		}
	}
	return x
}

// run gives the states of a run, with each one's greatest size. There are none if it diverges or is stopped.
func (t *mapTracer) run(start []float64, value float64) (states [][]float64, sizes []float64) {
	states, sizes = slices.Collect(slices.Chunk(make([]float64, (t.runLength+1)*t.n), t.n)), make([]float64, t.n)
	copy(states[0], start)
	for k := 0; k < t.runLength && t.ctx.Err() == nil && !t.isSpent(); k++ {
		copy(states[k+1], t.next(k, states[k], value))
		for i, x := range states[k+1] {
			if !(math.Abs(x) < 1e300) {
				return nil, nil
			}
			sizes[i] = max(sizes[i], math.Abs(x))
		}
		if k%t.phases == t.phases-1 && returnGap(states[k+1], states[k+1-t.phases], sizes) < 1e-12 && k > 2*t.phases {
			return states[:k+2], sizes
		}
	}
	if t.ctx.Err() != nil || t.isSpent() {
		return nil, nil
	}
	return states, sizes
}

func returnGap(x, y, sizes []float64) (gap float64) {
	for i, size := range sizes {
		if x[i] != y[i] {
			gap = max(gap, math.Abs(x[i]-y[i])/size)
		}
	}
	return gap
}

// guesses gives the orbit on which a run settles or, failing that, its closest returns after a few steps.
func (t *mapTracer) guesses(start []float64, value float64, longest int) (guesses []mapOrbit) {
	states, sizes := t.run(start, value)
	last := len(states) - 1
	for q := t.phases; q <= longest*t.phases && 2*q <= last; q += t.phases {
		if returnGap(states[last], states[last-q], sizes) < 1e-5 {
			return t.feasible(mapOrbit{value, t.withoutDying(states[last-q:last], states[last-2*q:], sizes)})
		}
	}
	for q := t.phases; q <= mapLongestUnstable*t.phases && 2*q <= last; q += t.phases {
		best := last - q
		for k := best; k >= last/2; k -= t.phases {
			if returnGap(states[k], states[k+q], sizes) < returnGap(states[best], states[best+q], sizes) {
				best = k
			}
		}
		guesses = append(guesses, t.feasible(mapOrbit{value, t.withoutExtinct(states[best:best+q], states[last/2:], sizes)})...)
	}
	return guesses
}

// withoutDying puts at 0 each population that is rare at some step, and rarer than it was a period earlier.
func (s *mapSystem) withoutDying(points, earlier [][]float64, sizes []float64) [][]float64 {
	for k, x := range points {
		for i, v := range x {
			if s.isPopulation(i) && math.Abs(v) < 1e-4*sizes[i] && (math.Abs(v) < 0.999*math.Abs(earlier[k][i]) || math.Abs(v) < 1e-280) {
				x[i] = 0
			}
		}
	}
	return points
}

// withoutExtinct puts at 0 each population that is negligible throughout the later part of a run.
func (s *mapSystem) withoutExtinct(points, later [][]float64, sizes []float64) [][]float64 {
	for i, size := range sizes {
		if s.isPopulation(i) && !slices.ContainsFunc(later, func(x []float64) bool { return math.Abs(x[i]) > 1e-12*size }) {
			for _, x := range points {
				x[i] = 0
			}
		}
	}
	return points
}

// feasible lists an orbit unless a population is negative on it.
func (s *mapSystem) feasible(o mapOrbit) []mapOrbit {
	for _, x := range o.points {
		for i, v := range x {
			if v < 0 && s.isPopulation(i) {
				return nil
			}
		}
	}
	return []mapOrbit{o}
}
