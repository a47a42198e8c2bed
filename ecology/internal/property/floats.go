package property

import (
	"math"
	"math/rand/v2"
)

// SpecialFloat draws one of the numbers on which ways of doing arithmetic tend to differ.
func SpecialFloat(random *rand.Rand) float64 {
	special := []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN(), 5e-324, -1e-310, math.MaxFloat64}
	return special[random.IntN(len(special))]
}

// SameBits tells 0 from -0, but not one NaN from another.
func SameBits(x, y float64) bool {
	return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
}
