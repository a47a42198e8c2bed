package program

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/language/sym"
)

// MaxSides is the most variables of a [Quadratic].
const MaxSides = 6

// A Quadratic is a Taylor model of order 2 (Makino and Berz, International Journal of Pure and Applied Mathematics 4, 2003).
// With each side of a box scaled to ξ in [-1, 1], the function is within Error of
//
//	Constant + Σ Linear[i]·ξᵢ + Σ Square[i·(i+1)/2 + j]·ξᵢ·ξⱼ, over j ≤ i.
//
// Error shrinks as the cube of the box, and terms that cancel do not add to it. It is NaN or infinite unless
// the function is proved smooth on the box.
type Quadratic struct {
	Constant, Error float64
	Linear          [MaxSides]float64
	Square          [MaxSides * (MaxSides + 1) / 2]float64
	Blame           [MaxSides]float64 // about how much of the error each side causes
	linear, square  float64           // the sums of their coefficients' sizes
}

// As shares of the sizes involved, these cover the rounding of a coefficient, which sums at most four products,
// and that of a bound, which sums a few dozen sizes.
const (
	perCoefficient = 6e-16
	rounding       = 1e-14
)

// Quadratics runs a program on Taylor models.
type Quadratics struct {
	program   *Program
	sides     []int
	registers []Quadratic
	n, pairs  int
	power     [2]Quadratic
}

// Quadratics makes registers for a program whose outputs depend on the given inputs alone, and that has no
// parameters. It gives nil if those are too many, or if some operation has corners.
func (p *Program) Quadratics(sides []int) *Quadratics {
	if len(sides) > MaxSides || slices.ContainsFunc(p.body, func(in instruction) bool {
		return in.op >= sym.Less && in.op <= sym.Interpolate || slices.Contains([]sym.Op{sym.Abs, sym.Tan, sym.Log10, sym.Floor, sym.Ceil}, in.op)
	}) {
		return nil
	}
	m := &Quadratics{program: p, sides: sides, registers: make([]Quadratic, p.registers), n: len(sides), pairs: len(sides) * (len(sides) + 1) / 2}
	for i, x := range p.Intervals(nil).registers {
		m.registers[i].Constant, m.registers[i].Error = middleAndRadius(x)
	}
	return m
}

func middleAndRadius(x interval.Interval) (middle, radius float64) {
	middle = x.Mid()
	return middle, x.Sub(interval.Point(middle)).Mag()
}

// Run models the outputs over a bounded box.
func (m *Quadratics) Run(box interval.Box) {
	for k, i := range m.sides {
		x := &m.registers[i]
		x.Constant, x.Linear[k] = middleAndRadius(box[i])
		x.linear, x.Error = x.Linear[k], 0
	}
	for _, in := range m.program.body {
		m.run(in)
	}
}

// Output is a model that lasts until the next run.
func (m *Quadratics) Output(k int) *Quadratic { return &m.registers[m.program.outputs[k]] }

// Less gives the model a - k·b.
func (m *Quadratics) Less(a *Quadratic, k float64, b *Quadratic) (difference Quadratic) {
	m.combine(&difference, 1, a, -k, b)
	return difference
}

var unit = Quadratic{Constant: 1}

func (m *Quadratics) run(in instruction) {
	r := m.registers
	switch to, a := &r[in.to], &r[in.a]; in.op {
	case sym.Add:
		m.combine(to, 1, a, 1, &r[in.b])
	case sym.Sub:
		m.combine(to, 1, a, -1, &r[in.b])
	case sym.Neg:
		m.combine(to, -1, a, 0, &unit)
	case sym.Mul:
		m.multiply(to, a, &r[in.b])
	case square:
		m.multiply(to, a, a)
	case sym.Div:
		m.compose(&m.power[0], &r[in.b], powerSeries(interval.Point(-1)))
		m.multiply(to, a, &m.power[0])
	case powInt:
		m.compose(to, a, powerSeries(interval.Point(float64(in.c))))
	case sym.Pow:
		m.compose(to, a, powerSeries(r[in.b].Range()))
		if r[in.b].linear+r[in.b].square != 0 || !(r[in.b].Error < 1e-9) {
			to.Error = math.NaN()
		}
	case expm1, powm1:
		m.combine(to, 1, &r[in.c], -1, &unit)
	case oneLessExp, oneLessPow:
		m.combine(to, -1, &r[in.c], 1, &unit)
	case log1p:
		m.compose(to, &r[in.c], seriesOf(sym.Log))
	default:
		m.compose(to, a, seriesOf(in.op))
	}
}

func (a *Quadratic) size() float64 { return math.Abs(a.Constant) + a.linear + a.square }

func (a *Quadratic) radius() float64 { return (a.linear + a.square + a.Error) * (1 + rounding) }

// Range encloses the function roughly.
func (a *Quadratic) Range() interval.Interval { return interval.Around(a.Constant, a.radius()) }

// combine sets to = s·a + t·b.
func (m *Quadratics) combine(to *Quadratic, s float64, a *Quadratic, t float64, b *Quadratic) {
	p, q, linear, square := math.Abs(s), math.Abs(t), 0.0, 0.0
	to.Error = (p*a.Error+q*b.Error)*(1+rounding) + perCoefficient*(p*a.size()+q*b.size()) + 1e-300
	for i := range m.n {
		to.Linear[i], to.Blame[i] = float64(s*a.Linear[i])+float64(t*b.Linear[i]), p*a.Blame[i]+q*b.Blame[i]
		linear += math.Abs(to.Linear[i])
	}
	for k := range m.pairs {
		to.Square[k] = float64(s*a.Square[k]) + float64(t*b.Square[k])
		square += math.Abs(to.Square[k])
	}
	to.Constant, to.linear, to.square = float64(s*a.Constant)+float64(t*b.Constant), linear, square
}

// multiply sets to = a·b, where to is neither. The terms of degree 3 and 4 go into the error.
func (m *Quadratics) multiply(to, a, b *Quadratic) {
	p, q, linear, square, k := a.size(), b.size(), 0.0, 0.0, 0
	dropped := a.linear*b.square + a.square*b.linear + a.square*b.square
	share := dropped / (a.linear*q + b.linear*p + 1e-300)
	for i := range m.n {
		ai, bi := a.Linear[i], b.Linear[i]
		to.Linear[i], to.Blame[i] = a.Constant*bi+b.Constant*ai, a.Blame[i]*q+b.Blame[i]*p+share*(math.Abs(ai)*q+math.Abs(bi)*p)
		linear += math.Abs(to.Linear[i])
		for j := range i + 1 {
			c := a.Constant*b.Square[k] + b.Constant*a.Square[k] + ai*b.Linear[j]
			if j < i {
				c += bi * a.Linear[j]
			}
			to.Square[k], square, k = c, square+math.Abs(c), k+1
		}
	}
	to.Error = (dropped+a.Error*q+b.Error*p+a.Error*b.Error)*(1+rounding) + perCoefficient*p*q + 1e-300
	to.Constant, to.linear, to.square = a.Constant*b.Constant, linear, square
}

// A series encloses a function's derivative of some order over an interval, and is not bounded unless that is smooth there.
type series func(x interval.Interval, order int) interval.Interval

// compose sets to = f(a) by Taylor's theorem about a's constant.
func (m *Quadratics) compose(to, a *Quadratic, f series) {
	centre, offset := interval.Point(a.Constant), *a
	if offset.Constant = 0; a.linear+a.square == 0 {
		*to = Quadratic{Blame: a.Blame}
		if to.Constant, to.Error = middleAndRadius(f(a.Range(), 0)); !f(a.Range(), 1).IsBounded() {
			to.Error = math.NaN()
		}
		return
	}
	value, e0 := middleAndRadius(f(centre, 0))
	slope, e1 := middleAndRadius(f(centre, 1))
	bend, e2 := middleAndRadius(f(centre, 2).Scale(0.5))
	m.multiply(&m.power[1], &offset, &offset)
	m.combine(to, slope, &offset, bend, &m.power[1])
	r := a.radius()
	rest := f(a.Range(), 3).Mag() / 6 * r * r * r
	to.Constant, to.Error = value, (to.Error+e0+e1*r+e2*r*r+rest)*(1+rounding)
	for i := range m.n {
		to.Blame[i] += rest * (math.Abs(a.Linear[i]) + a.Blame[i]) / r
	}
}

func powerSeries(exponent interval.Interval) series {
	return func(x interval.Interval, order int) interval.Interval {
		factor := interval.Point(1)
		if x.AsBase(exponent) != interval.Smooth {
			return interval.Entire
		}
		for k := range order {
			factor = factor.Mul(exponent.Sub(interval.Point(float64(k))))
		}
		if n := exponent.Lo; n == exponent.Hi && n == math.Trunc(n) && math.Abs(n) < 1e6 && (n < 0 || int(n) >= order) {
			return factor.Mul(x.PowInt(int(n) - order))
		}
		return factor.Mul(x.Pow(exponent.Sub(interval.Point(float64(order)))))
	}
}

func seriesOf(op sym.Op) series {
	if op == sym.Sqrt {
		return powerSeries(interval.Point(0.5))
	}
	return func(x interval.Interval, order int) interval.Interval {
		switch {
		case op == sym.Exp:
			return x.Exp()
		case op == sym.Log && x.Lo > 0 && order == 0:
			return x.Log()
		case op == sym.Log && x.Lo > 0:
			return powerSeries(interval.Point(-1))(x, order-1)
		case op == sym.Tanh:
			t := x.Tanh()
			slope := interval.Point(1).Sub(t.PowInt(2))
			return [...]interval.Interval{t, slope, t.Mul(slope).Scale(-2), slope.Mul(t.PowInt(2).Scale(6).Sub(interval.Point(2)))}[order]
		case op == sym.Sin || op == sym.Cos:
			return [...]interval.Interval{x.Sin(), x.Cos(), x.Sin().Neg(), x.Cos().Neg(), x.Sin()}[order+int(op-sym.Sin)]
		}
		return interval.Entire
	}
}
