package ito

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/dynamics/chance"
)

// A grid cuts a run into steps. Its positions count time in a unit that halving the step leaves as it is.
type grid struct {
	from, to, step float64
	unit, width    float64 // step = unit·width, and width is a power of 2
	steps          int
	isRagged       bool // the last step is a short one
}

func newGrid(s chance.Settings) grid {
	unit, exponent := math.Frexp(s.Step)
	g := grid{from: s.From, to: s.To, step: s.Step, unit: unit, width: math.Ldexp(1, exponent)}
	steps := g.position(s.To) / g.width
	g.steps, g.isRagged = int(math.Ceil(steps)), steps != math.Ceil(steps)
	return g
}

// position keeps 40 bits, so that a time within rounding error of the grid lies on it.
func (g *grid) position(t float64) float64 {
	fraction, exponent := math.Frexp((t - g.from) / g.unit)
	return math.Ldexp(math.Round(fraction*(1<<40)), exponent-40)
}

// time is the end of k steps. It divides where it can, so that three steps of 0.1 make 0.3.
func (g *grid) time(k int) float64 {
	if k >= g.steps {
		return g.to
	}
	if rate := 1 / g.step; rate == math.Floor(rate) {
		return min(g.from+float64(k)/rate, g.to)
	}
	return min(g.from+float64(float64(k)*g.step), g.to)
}

// A wiener is one Wiener process in each lane, by Lévy's construction. The positions 1, 2, 4, … are reached by
// independent increments, and every other by a Brownian bridge between its two coarser neighbours. Each position
// seeds a generator of its own, so the path is the same for any end and for any halving of the step.
type wiener struct {
	*grid
	seeds   []random.Seed
	pending []lanes.Vector // item l is the increment over the next stretch of 2^l steps
	source  rand.PCG
	layers  *random.Ziggurat
}

func newWiener() *wiener { return &wiener{layers: random.Normal()} }

// seedOf scatters the positions, which a replicate's own seed then shifts.
func seedOf(position float64) random.Seed { return random.Seed(math.Float64bits(position)).Child(0) }

func (w *wiener) normal(seed, position random.Seed) float64 {
	w.source.Seed(uint64(seed+position), uint64(seed))
	return w.layers.Draw(&w.source)
}

// normals gives what normal does, for every lane. Its first loop has no calls, and so stays in registers.
func (w *wiener) normals(position random.Seed, z *lanes.Vector) {
	layers, outside := w.layers, uint64(0)
	for lane, seed := range w.seeds {
		x, isInside := layers.Point(rand.NewPCG(uint64(seed+position), uint64(seed)).Uint64())
		if z[lane%lanes.Width] = x; !isInside {
			outside |= 1 << (lane % 64)
		}
	}
	for ; outside != 0; outside &= outside - 1 {
		lane := bits.TrailingZeros64(outside)
		z[lane] = w.normal(w.seeds[lane], position)
	}
}

// advance gives the increments over step k. It takes the steps in order, from 0.
func (w *wiener) advance(k int, dW *lanes.Vector) {
	level, start := bits.TrailingZeros(uint(k)), float64(k)*w.width
	switch {
	case k == 0:
		*dW, level = lanes.Vector{}, max(0, -math.Ilogb(w.width))
		w.addIndependent(0, 1, dW)
		for end := 2.0; end <= w.width; end *= 2 {
			w.addIndependent(end/2, end, dW)
		}
	case k == 1<<level && start >= 1:
		*dW = lanes.Vector{}
		w.addIndependent(start, 2*start, dW)
	default:
		*dW = w.pending[level]
	}
	for len(w.pending) < level {
		w.pending = append(w.pending, lanes.Vector{})
	}
	for half := math.Ldexp(w.width, level-1); level > 0; level, half = level-1, half/2 {
		spread, later := math.Sqrt(w.unit*half/2), &w.pending[level-1]
		w.normals(seedOf(start+half), later)
		for lane := range w.seeds {
			whole := dW[lane]
			earlier := float64(whole/2) + float64(spread*later[lane])
			dW[lane], later[lane] = earlier, whole-earlier
		}
	}
}

func (w *wiener) addIndependent(start, end float64, dW *lanes.Vector) {
	position, spread := seedOf(end), math.Sqrt(w.unit*(end-start))
	for lane, seed := range w.seeds {
		dW[lane] += float64(spread * w.normal(seed, position))
	}
}

// within gives the part of step k's increment, dW, that has come by time t.
func (w *wiener) within(lane, k int, dW, t float64) (part float64) {
	start, position := float64(k)*w.width, w.position(t)
	if position >= start+w.width {
		return dW
	}
	for half := w.width / 2; position > start; half /= 2 {
		earlier := float64(dW/2) + float64(math.Sqrt(w.unit*half/2)*w.normal(w.seeds[lane], seedOf(start+half)))
		if start == 0 && half >= 1 {
			earlier = dW - float64(math.Sqrt(w.unit*half)*w.normal(w.seeds[lane], seedOf(2*half)))
		}
		if position < start+half {
			dW = earlier
		} else {
			start, part, dW = start+half, part+earlier, dW-earlier
		}
	}
	return part
}
