package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestALargeProductHoldsTheExactOne(t *testing.T) {
	const n = 60
	random := rand.New(rand.NewPCG(1, 2))
	for _, radius := range []float64{0, 1e-3} {
		entry := func(int, int) Interval { return Around(random.NormFloat64(), radius) }
		a, b := NewMatrix(n, entry), NewMatrix(n, entry)
		for j, got := range a.Mul(b)[0] {
			var least, greatest big.Rat
			for k, x := range a[0] {
				var lo, hi *big.Rat
				for _, corner := range [][2]float64{{x.Lo, b[k][j].Lo}, {x.Lo, b[k][j].Hi}, {x.Hi, b[k][j].Lo}, {x.Hi, b[k][j].Hi}} {
					p := new(big.Rat).SetFloat64(corner[0])
					if p.Mul(p, new(big.Rat).SetFloat64(corner[1])); lo == nil || p.Cmp(lo) < 0 {
						lo = p
					}
					if hi == nil || p.Cmp(hi) > 0 {
						hi = p
					}
				}
				least.Add(&least, lo)
				greatest.Add(&greatest, hi)
			}
			if least.Cmp(new(big.Rat).SetFloat64(got.Lo)) < 0 || greatest.Cmp(new(big.Rat).SetFloat64(got.Hi)) > 0 || got.Width() > 1e-11+5*n*radius {
				t.Errorf("%v for %s..%s", got, least.FloatString(18), greatest.FloatString(18))
			}
		}
	}
}
