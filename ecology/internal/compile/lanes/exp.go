package lanes

import "math"

// expTable holds the constants of QuickExp, four times each, as the assembly code reads them.
var expTable = [...]quad{
	four(-709.1), four(709.7), four(math.Log2E),
	four(3<<51 + 1023), // adding this rounds to a whole number, and leaves a float's exponent in the last bits
	four(ln2High), four(math.Ln2 - ln2High),
	four(1.0 / 479001600), four(1.0 / 39916800), four(1.0 / 3628800), four(1.0 / 362880), four(1.0 / 40320), four(1.0 / 5040),
	four(1.0 / 720), four(1.0 / 120), four(1.0 / 24), four(1.0 / 6), four(0.5), four(1), four(1),
}

// ExpConstants lists them once each.
func ExpConstants() (c [len(expTable)]float64) {
	for k, q := range expTable {
		c[k] = q.a
	}
	return c
}

// ln2High is short enough for its whole multiples to be exact.
const ln2High = 0x0.b17217f7p0

func four(x float64) quad { return quad{x, x, x, x} }

// QuickExp is eˣ to a few rounding errors, as 2ⁿ times the Taylor series at x − n·log 2, in arithmetic that lanes can do.
// It is 0 below −708.7, and infinite above 709.4.
func QuickExp(x float64) float64 {
	c := &expTable
	x = min(max(x, c[0].a), c[1].a)
	shifted := float64(x*c[2].a) + c[3].a
	n := shifted - c[3].a
	x = x - float64(n*c[4].a) - float64(n*c[5].a)
	sum := c[6].a
	for k := 7; k < len(c); k++ {
		sum = float64(sum*x) + c[k].a
	}
	return sum * math.Float64frombits(math.Float64bits(shifted)<<52)
}
