package number

import (
	"math"
	"testing"
)

func TestFloorIsExactWhereItIsDecided(t *testing.T) {
	over := func(p, q int) Real { return Int(p).Div(Int(q)) }
	nearlyWhole := Int(10).PowInt(24).Sub(One).Sqrt() // 1e12 - 5e-13
	for i, c := range []struct{ got, want Real }{
		{Floor(over(-7, 2)), Int(-4)},
		{Ceil(over(-7, 2)), Int(-3)},
		{Floor(Real{}), Real{}},
		{Floor(Pi), Int(3)},
		{Floor(Float(2)), Int(2)},
		{Floor(nearlyWhole), Int(1e12 - 1)},
		{Ceil(nearlyWhole), Int(1e12)},
		{Mod(Int(-1), Int(3)), Int(2)},
		{Mod(One, Int(-3)), Int(-2)},
		{Mod(over(3, 10), over(1, 10)), Real{}},
	} {
		if !c.got.IsExact() || !c.got.Sub(c.want).IsZero() {
			t.Errorf("case %d is %v, want exactly %v", i, c.got, c.want)
		}
	}
	if lo, hi := Floor(Pi.Div(Pi)).Bounds(); lo != 0 || hi != 1 {
		t.Errorf("the floor of a number near 1 lies from %v to %v, want 0 to 1", lo, hi)
	}
	if !Mod(One, Real{}).IsNaN() || !Floor(NaN).IsNaN() || !math.IsInf(Floor(Float(math.Inf(1))).Float64(), 1) {
		t.Error("what is not finite gained a finite floor")
	}
}
