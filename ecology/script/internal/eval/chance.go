package eval

import (
	"math/rand/v2"

	"lotka/ecology/internal/arithmetic/random"
)

// Random is the notebook's stream of random numbers. It begins as Seed(1) leaves it.
func (in *Interpreter) Random() *rand.Rand {
	if in.stream == nil {
		in.Seed(1)
	}
	return in.stream
}

// Seed begins the stream anew.
func (in *Interpreter) Seed(seed random.Seed) { in.stream = seed.Stream() }
