package delayed

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/dynamics/simulate"
)

// A Cycle is a periodic orbit.
type Cycle struct {
	Period float64
	// Multipliers are the leading ones that two meshes agree on, the largest first. Without forcing one of them is 1.
	Multipliers []complex128
	Stable      verdict.Truth
	// Largest is the greatest modulus of a multiplier but that 1, and Margin is how far it must be from 1 to decide.
	Largest, Margin float64
	Min, Max        []float64
	// Path goes from a time before the longest delay to the period.
	Path *simulate.Trajectory

	curve *curve
}

const (
	tolerance     = 1e-8 // of a cycle, beside its swing or a factor e, whichever is less
	mostListed    = 8    // multipliers, unless there are more states, or more that are unstable
	mostUnknowns  = 60_000
	leastDecision = 1e-5
)

// firstPart is the cycle that the first share of the curve is.
func (c *curve) firstPart(share float64) *curve {
	d, mesh := *c, []float64{}
	d.period, d.pulsesAt = c.period*share, map[float64][]int{}
	for _, s := range c.mesh {
		if s < share*(1-1e-9) {
			mesh, d.pulsesAt[s/share] = append(mesh, s/share), c.pulsesAt[s]
		}
	}
	return d.fitted(append(mesh, 1), func(s, within float64, y []float64) { c.sample(s*share, within*share, y) })
}

// on solves for the cycle again on another mesh.
func (c *curve) on(ctx context.Context, mesh []float64) (*curve, *march, bool) {
	guess := c.fitted(mesh, c.sample)
	return guess.correct(ctx)
}

// resolve cuts up the intervals whose defect is too great, and then halves them all until two meshes agree.
func (c *curve) resolve(ctx context.Context, absent []bool) (*Cycle, error) {
	var m *march
	unit, ok := min(1, c.swing()), true
	if sharp := c.sharpened(); 8*len(sharp.y) < mostUnknowns {
		c = sharp
	}
	for round, before := 0, 0; ok && round < 8 && len(c.y) > before && 8*len(c.y) < mostUnknowns || round == 0; round++ {
		needs := c.needs(10 * tolerance * unit)
		before = len(c.y)
		c, m, ok = c.on(ctx, divided(c.mesh, func(j int) float64 { return min(needs[j], 4) }))
	}
	if !ok {
		return nil, errors.New("its orbit was lost on a finer mesh")
	}
	wanted := max(mostListed, c.n) + 2
	coarse, _, _ := multipliers(m.monodromy, m.past, wanted)
	for round := 0; ; round++ {
		finer, m, ok := c.on(ctx, halved(c.mesh))
		if !ok {
			return nil, errors.New("its orbit was lost on a finer mesh")
		}
		fine, _, complete := multipliers(m.monodromy, m.past, wanted)
		change := max(finer.distance(c.sample)/unit, math.Abs(finer.period/c.period-1))
		cycle := &Cycle{Period: finer.period, curve: finer}
		sure := cycle.judge(fine, coarse) && complete
		switch last := round == 3 || 2*len(finer.y) > mostUnknowns; {
		case sure && change < 100*tolerance && cycle.Margin <= leastDecision*max(1, cycle.Largest), last && sure && change < 1e-4:
			cycle.Path = finer.path(finer.longestLag(), absent)
			cycle.Min, cycle.Max = finer.extremes(absent)
			return cycle, nil
		case last:
			return nil, errors.New("it is too stiff or too sharp for its orbit and multipliers to be resolved")
		}
		c, coarse = finer, fine
	}
}

// trivial is the index of the multiplier that is nearest 1.
func trivial(multipliers []complex128) (along int) {
	for k, z := range multipliers {
		if cmplx.Abs(z-1) < cmplx.Abs(multipliers[along]-1) {
			along = k
		}
	}
	return along
}

// judge lists the multipliers that a coarser mesh confirms, and reports whether they include all that matter.
func (c *Cycle) judge(fine, coarse []complex128) bool {
	if len(fine) < 2 {
		return false
	}
	leading, needed, slip := 0, 1, 0.0
	if !c.curve.forced {
		along := trivial(fine)
		if needed, slip = max(2, along+1), cmplx.Abs(fine[along]-1); along == 0 {
			leading = 1
		}
	}
	c.Largest, c.Margin = cmplx.Abs(fine[leading]), max(leastDecision, 10*slip, 2*gapTo(fine[leading], coarse))
	if c.Stable = verdict.Unknown; math.Abs(c.Largest-1) > c.Margin {
		c.Stable = verdict.Of(c.Largest < 1)
	}
	listed, resolved := 0, agreeing(fine, coarse, 1e-3, 0)
	for listed < resolved && cmplx.Abs(fine[listed]) > 1e-12*cmplx.Abs(fine[0]) &&
		(listed < max(mostListed, c.curve.n) || cmplx.Abs(fine[listed]) > 1-c.Margin || imag(fine[listed]) < 0) {
		listed++
	}
	if c.Multipliers = slices.Clone(fine[:listed]); listed == leading && c.Largest < 1e-6 { // it is 0, as far as can be told
		c.Multipliers, c.Largest = append(c.Multipliers, 0), 0
	}
	return len(c.Multipliers) >= needed && slip < 1e-3
}

// Verdict is whether the cycle is stable, and why.
func (c *Cycle) Verdict() verdict.Verdict {
	which := "multiplier across the cycle"
	if c.curve.forced {
		which = "multiplier"
	}
	switch {
	case c.Stable == verdict.Unknown:
		return c.Stable.Because("a %s has modulus 1, to within %.1g", which, c.Margin)
	case c.Largest == 0:
		return c.Stable.Because("every %s is too small to resolve, and below 1e-6", which)
	}
	return c.Stable.Because("the largest %s has modulus %.6g", which, c.Largest)
}

func (c *Cycle) repels() bool { return c.Stable == verdict.False }

// isCaught reports whether a run that repeats an unstable cycle at this time is held on it: rounding
// would by then have grown enough to carry it off.
func (c *Cycle) isCaught(time float64) bool { return math.Log(c.Largest)*time/c.Period > 60 }
