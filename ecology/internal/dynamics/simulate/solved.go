package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
)

// NewSegment is a piece of a solution that was found in another way, with the logarithms of some states.
func NewSegment(from, to float64, piece ode.Piece, isLogged []bool) *Segment {
	n := len(isLogged)
	c := &coordinates{codings: make([]coding, n), reference: slices.Repeat([]float64{1}, n), noise: make([]float64, n)}
	for i, is := range isLogged {
		if is {
			c.codings[i] = logged
		}
	}
	return &Segment{from, to, piece, c}
}

// Log is the logarithm of state i at time t, which is known even where a population reads as 0.
func (s *Segment) Log(i int, t float64) float64 {
	if s.codings[i] == logged {
		return s.piece.At(i, t) + math.Log(s.reference[i])
	}
	return math.Log(s.piece.At(i, t))
}
