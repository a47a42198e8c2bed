package random

import (
	"math"
	"testing"
)

func TestZigguratsHaveTheirQuantiles(t *testing.T) {
	const n = 1_000_000
	for name, c := range map[string]struct {
		*Ziggurat
		above  func(x float64) float64
		limits []float64
	}{
		"exponential": {Exponential(), func(x float64) float64 { return math.Exp(-x) }, []float64{0.01, 0.06, 0.5, 1, 3, 7, 9}},
		"normal":      {Normal(), func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }, []float64{-3.9, -2, -0.2, 0, 0.1, 1, 3.3, 3.7, 4}},
	} {
		source, counts := Seed(1).Source(), make([]float64, len(c.limits))
		for range n {
			x := c.Draw(&source)
			for k := 0; k < len(counts) && x > c.limits[k]; k++ {
				counts[k]++
			}
		}
		for k, limit := range c.limits {
			if p := c.above(limit); math.Abs(counts[k]-n*p) > 4*math.Sqrt(n*p*(1-p)) {
				t.Errorf("%s: %g are above %g, and %g should be", name, counts[k], limit, n*p)
			}
		}
	}
}
