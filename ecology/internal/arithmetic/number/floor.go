package number

import (
	"math"
	"math/big"

	"lotka/ecology/internal/arithmetic/interval"
)

// Floor is the greatest whole number that is not above x. It is exact wherever that is decided,
// and otherwise has bounds that hold the candidates.
func Floor(x Real) Real {
	if x.rat != nil {
		return Rat(new(big.Rat).SetInt(new(big.Int).Div(x.rat.Num(), x.rat.Denom())))
	}
	y := Apply(x, math.Floor, interval.Interval.Floor)
	if n, decided := y.Int(); decided {
		return Int(n)
	}
	if b := Enclose(y); x.alg != nil && b.Width() == 1 && b.Mag() < 1<<53 {
		upper := Int(int(b.Hi))
		return upper.Sub(Truth(x.Sub(upper), func(sign int) bool { return sign < 0 }))
	}
	return y
}

// Ceil is the least whole number that is not below x.
func Ceil(x Real) Real { return Floor(x.Neg()).Neg() }

// Mod is x - y·floor(x/y), which has the sign of y, and is NaN if y is 0.
func Mod(x, y Real) Real { return x.Sub(y.Mul(Floor(x.Div(y)))) }
