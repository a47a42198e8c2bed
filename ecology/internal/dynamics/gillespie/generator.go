package gillespie

import (
	"math/bits"
	"math/rand/v2"

	"lotka/ecology/internal/arithmetic/random"
)

// A generator draws from a source of a known type, which is quicker than through rand.Rand.
type generator struct {
	source rand.PCG
	layers *random.Ziggurat
}

// otherFraction reads the bytes of a word from the other end, which saves a draw. It too is uniform to 53 bits,
// and is independent of random.Fraction but for digits below 2⁻²⁴.
func otherFraction(word uint64) float64 { return random.Fraction(bits.ReverseBytes64(word) << 8) }

func (g *generator) uniform() float64 { return random.Fraction(g.source.Uint64()) }

func (g *generator) exponential() float64 { return g.layers.Draw(&g.source) }
