package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

const unitRoundoff = 0x1p-53

// A ball is all matrices whose entries lie within rad of mid. Its arithmetic is a few products in floating point.
type ball struct{ mid, rad *mat.Dense }

func dense(rows, columns int, entry func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
	return m
}

func mapped(m *mat.Dense, f func(i, j int, x float64) float64) *mat.Dense {
	var out mat.Dense
	out.Apply(f, m)
	return &out
}

func multiply(a, b mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Mul(a, b)
	return &out
}

func point(m *mat.Dense) ball {
	rows, columns := m.Dims()
	return ball{m, mat.NewDense(rows, columns, nil)}
}

func identity(n int) ball {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, 1)
	}
	return point(m)
}

// IsFinite reports whether every entry is proved to be a finite number.
func IsFinite(m number.Matrix) bool {
	for _, row := range m {
		if !number.Box(row).IsBounded() {
			return false
		}
	}
	return true
}

func ballOf(m number.Matrix) ball {
	b := point(mat.NewDense(len(m), len(m[0]), nil))
	for i, row := range m {
		for j, x := range row {
			x = number.Rough(x)
			b.set(i, j, x.Float64(), number.Enclose(x))
		}
	}
	return b
}

func (b ball) set(i, j int, mid float64, bounds interval.Interval) {
	b.mid.Set(i, j, mid)
	b.rad.Set(i, j, bounds.Sub(interval.Point(mid)).Mag())
}

func (b ball) at(i, j int) interval.Interval {
	if x := interval.Around(b.mid.At(i, j), b.rad.At(i, j)); x.IsBounded() {
		return x
	}
	return interval.Entire
}

func (b ball) numbers() number.Matrix {
	rows, columns := b.mid.Dims()
	return number.NewMatrix(rows, columns, func(i, j int) number.Real { return number.Within(b.mid.At(i, j), b.at(i, j)) })
}

func (b ball) minus(c ball) ball {
	out := point(mapped(b.mid, func(i, j int, x float64) float64 { return x - c.mid.At(i, j) }))
	out.rad.Apply(func(i, j int, _ float64) float64 {
		return b.at(i, j).Sub(c.at(i, j)).Sub(interval.Point(out.mid.At(i, j))).Mag()
	}, out.rad)
	return out
}

// times rests on the bound k·u/(1 − k·u)·|a|·|b| for the rounding in a sum of k products, in whatever order.
func (b ball) times(c ball) ball {
	_, k := b.mid.Dims()
	gamma := float64(min(mostNonZero(b.mid), mostNonZero(c.mid.T()))+2) * unitRoundoff
	size := mapped(b.mid, func(_, _ int, x float64) float64 { return math.Abs(x) })
	rad := multiply(size, mapped(c.mid, func(i, j int, x float64) float64 { return c.rad.At(i, j) + gamma*math.Abs(x) }))
	if mat.Max(b.rad) != 0 {
		rad.Add(rad, multiply(b.rad, mapped(c.mid, func(i, j int, x float64) float64 { return c.rad.At(i, j) + math.Abs(x) })))
	}
	underflow := 0.0
	if left, right := b.least(), c.least(); left*right < 1e-280 || right < 1e-280 {
		underflow = float64(k) * 0x1p-1020 * (1 + mat.Max(size))
	}
	rad.Apply(func(_, _ int, r float64) float64 { return r*(1+8*float64(k+2)*unitRoundoff) + underflow }, rad)
	return ball{multiply(b.mid, c.mid), rad}
}

// mostNonZero counts the entries of the fullest row, since adding 0 makes no error.
func mostNonZero(m mat.Matrix) (most int) {
	rows, _ := m.Dims()
	for i := range rows {
		most = max(most, floats.Count(func(x float64) bool { return x != 0 }, mat.Row(nil, i, m)))
	}
	return most
}

// least is the smallest size of a middle or a radius that is not 0.
func (b ball) least() float64 {
	least := math.Inf(1)
	for _, m := range []*mat.Dense{b.mid, b.rad} {
		for _, x := range m.RawMatrix().Data {
			if x != 0 {
				least = min(least, math.Abs(x))
			}
		}
	}
	return least
}

// rowSize bounds the sum of the sizes in a row, each times its weight if there are any.
func (b ball) rowSize(i int, weights []float64) float64 {
	var sum interval.Interval
	for j := range b.mid.RawRowView(i) {
		term := b.at(i, j).Abs()
		if weights != nil {
			term = term.Scale(weights[j])
		}
		sum = sum.Add(term)
	}
	return sum.Hi
}

// solve encloses b⁻¹·c, and fails unless it proves b regular. With R ≈ b⁻¹ and x ≈ R·c, the error e of x
// obeys e = R·(c − b·x) + (I − R·b)·e, which bounds it if I − R·b contracts.
func (b ball) solve(c ball) (ball, bool) {
	n, columns := c.mid.Dims()
	r, ok := roughInverse(b.mid)
	if !ok {
		return ball{}, false
	}
	x := multiply(r, c.mid)
	x.Add(x, multiply(r, c.minus(point(multiply(b.mid, x))).mid))
	z := point(r).times(c.minus(b.times(point(x))))
	weights, reach, contraction := identity(n).minus(point(r).times(b)).contraction()
	if !(contraction < 1) {
		return ball{}, false
	}
	out := point(x)
	for j := range columns {
		var size interval.Interval
		for i := range n {
			size = size.Max(z.at(i, j).Abs().Div(interval.Point(weights[i])))
		}
		size = size.Div(interval.Point(1).Sub(interval.Point(contraction)))
		for i := range n {
			out.rad.Set(i, j, z.at(i, j).Abs().Add(size.Scale(reach[i])).Hi)
		}
	}
	return out, true
}

// contraction bounds b in a weighted maximum norm: |b|·weights ≤ reach ≤ factor·weights. Where units
// differ widely, a few steps of the power method find weights that undo them.
func (b ball) contraction() (weights, reach []float64, factor float64) {
	n, _ := b.mid.Dims()
	weights, reach = slices.Repeat([]float64{1}, n), make([]float64, n)
	for turn := 0; ; turn++ {
		factor = 0
		for i := range reach {
			reach[i] = b.rowSize(i, weights)
			factor = max(factor, interval.Point(reach[i]).Div(interval.Point(weights[i])).Hi)
		}
		if factor < 0.01 || turn == 6 {
			return weights, reach, factor
		}
		for i := range weights {
			weights[i] = reach[i] + 1e-6*weights[i]
		}
	}
}

// roughInverse minds no condition number, which may come from units alone.
func roughInverse(a *mat.Dense) (*mat.Dense, bool) {
	var inverse mat.Dense
	if !isFinite(a) {
		return nil, false
	}
	condition, _ := inverse.Inverse(a).(mat.Condition) //nolint:errorlint // gonum gives it bare
	return &inverse, !math.IsInf(float64(condition), 0) && isFinite(&inverse)
}

func isFinite(a *mat.Dense) bool { return interval.PointBox(a.RawMatrix().Data).IsBounded() }
