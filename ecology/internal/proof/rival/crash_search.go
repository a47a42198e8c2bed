package rival

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
)

// A ratesAt gives the rates of a flow at visible states, after a past that may be nil.
type ratesAt func(x, past []float64) []float64

// findCrash looks for a state at which a population still falls when it is all but 0.
// A past that differs from the start is tried only if a run was seen to fail.
func (s *Subject) findCrash(hints []Hint) *Finding {
	const mostTries = 4
	rates, states := s.crashRates(), s.candidates(hints)
	pasts := [][]float64{nil}
	if hints != nil && len(s.m.Lags) > 0 && len(s.m.Hidden) == 0 {
		pasts = append(pasts, s.samples(40, 0.3, 1, 3)...)
	}
	for i := range s.m.States {
		tries := 0
		for k := 0; s.population[i] && k < len(states)*len(pasts) && tries < mostTries && s.spend(1+len(s.m.States)/20); k++ {
			x, past := states[k%len(states)], pasts[k/len(states)]
			if order := s.orderOfLoss(rates, x, past, i); order < 0.97 {
				if f := s.crashNear(rates, x, past, i, order); f != nil {
					return f
				}
				tries++
			}
		}
	}
	return nil
}

func (s *Subject) crashRates() ratesAt {
	resting, general := s.atRest(s.m.Rates), program.Bind(s.m.Rates, s.inputs, s.m.Values).Floats(nil)
	return func(x, past []float64) []float64 {
		if past == nil {
			return resting.At(x)
		}
		x = slices.Clone(x)
		for _, lag := range s.m.Lags {
			x = append(x, past[lag.State])
		}
		return general.At(x)
	}
}

// orderOfLoss estimates α such that the rate of population i is about −xᵢ^α as it vanishes. It is infinite if there is no loss.
func (s *Subject) orderOfLoss(rates ratesAt, x, past []float64, i int) float64 {
	rare := rates(with(x, i, 1e-40*s.scales[i]), past)[i]
	if !(rare < 0) {
		return math.Inf(1)
	}
	return math.Log10(rare/rates(with(x, i, 1e-60*s.scales[i]), past)[i]) / 20
}

// crashNear makes population i ever rarer at the start, until it runs out before much else can change.
func (s *Subject) crashNear(rates ratesAt, x, past []float64, i int, order float64) *Finding {
	c := crash{state: i, root: max(1, int(math.Ceil(1/(1-order)-1e-6)))}
	if past != nil {
		c.past = rounded(past, 3)
	}
	for _, digits := range []int{1, 3, 10} {
		for _, rarity := range []float64{1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-15, 1e-30, 1e-90} {
			c.start = with(rounded(x, digits), i, number.Rounded(rarity*s.scales[i], 1))
			start := number.Floats(c.start)
			speeds := rates(start, past)
			if c.time = 4 * float64(c.root) * start[i] / -speeds[i]; !(c.time > 0) || !s.spend(100) {
				continue
			}
			if f := s.crashFrom(c, speeds, math.Abs(order) < 1e-6); f != nil {
				return f
			}
		}
	}
	return nil
}

// crashFrom chooses the box, and has the certificate checked.
func (s *Subject) crashFrom(c crash, speeds []float64, crosses bool) *Finding {
	start := number.Floats(s.settled(c.start))
	c.box = make(interval.Box, len(start))
	for j, x := range start {
		reach := 4*c.time*math.Abs(speeds[j]) + max(1e-3*math.Abs(x), 1e-200)
		if j >= len(s.m.States) { // a memory starts at rest, and then follows
			reach += 10 * c.time * math.Abs(x) * s.m.Values.Eval(s.m.Hidden[j-len(s.m.States)].Rate).Float64()
		}
		if c.box[j] = interval.Around(x, reach); j != c.state && j < len(s.m.States) && reach > math.Abs(x)/4 {
			return nil
		}
	}
	if crosses {
		if f := s.checkNegative(c); f != nil {
			return f
		}
	}
	c.box[c.state] = interval.Interval{Hi: 1.5 * start[c.state]}
	if f := s.checkExtinction(c); f != nil {
		return f
	}
	for j := range c.box { // another may collapse with it, as Leslie's predator does
		if s.population[j] {
			c.box[j].Lo = 0
		}
	}
	return s.checkExtinction(c)
}
