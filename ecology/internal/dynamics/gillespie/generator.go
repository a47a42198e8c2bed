package gillespie

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sync"
)

// A generator draws from a source of a known type, whose calls can be inlined, as those of rand.Rand cannot.
type generator struct {
	source rand.PCG
	layers *layers
}

// layers cut the area under exp(−x) into equal parts: the ziggurat of Marsaglia and Tsang (J. Stat. Softw. 5, 2000).
// Layer k reaches out to width[k], and lies between height[k] and height[k+1]. The lowest stands for the tail too.
type layers struct{ width, height [257]float64 }

var exponentialLayers = sync.OnceValue(func() *layers {
	const tail = 7.69711747013105 // where it must begin for the top layer to end at 1
	l, area := &layers{}, (tail+1)*math.Exp(-tail)
	l.width[0], l.width[1], l.height[1], l.height[256] = tail+1, tail, math.Exp(-tail), 1
	for k := 2; k < 256; k++ {
		l.height[k] = l.height[k-1] + area/l.width[k-1]
		l.width[k] = -math.Log(l.height[k])
	}
	return l
})

// fraction is uniform in [0, 1). It leaves the lowest byte unused.
func fraction(word uint64) float64 { return float64(int64(word>>11)) * 0x1p-53 }

// otherFraction reads the same bytes from the other end, which saves a draw. It too is uniform to 53 bits,
// and the two are independent but for digits below 2⁻²⁴.
func otherFraction(word uint64) float64 { return fraction(bits.ReverseBytes64(word) << 8) }

func (g *generator) uniform() float64 { return fraction(g.source.Uint64()) }

func (g *generator) exponential() float64 {
	k, x := g.layers.point(g.source.Uint64())
	if g.layers.isInside(k, x) {
		return x
	}
	return g.overhang(k, x)
}

// point chooses a layer, and a place along it.
func (l *layers) point(word uint64) (k int, x float64) {
	k = int(uint8(word))
	return k, fraction(word) * l.width[k]
}

// isInside reports whether the layer lies under the curve there, as it nearly always does.
func (l *layers) isInside(k int, x float64) bool { return x < l.width[k+1] }

// overhang decides a point of layer k that may lie outside the curve.
func (g *generator) overhang(k int, x float64) float64 {
	l := g.layers
	switch {
	case k == 0:
		return l.width[1] + g.exponential()
	case l.height[k]+float64(g.uniform()*(l.height[k+1]-l.height[k])) < math.Exp(-x):
		return x
	}
	return g.exponential()
}
