package laurent

import (
	"fmt"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
)

// A Scalar is a number that, unless it is rational, is held by bounds and by its formula in the parameters
// and the equilibrium. So a difference that bounds cannot tell from 0 may still be proved 0, by algebra and
// the equilibrium conditions. The zero value is 0.
type Scalar struct {
	Value   number.Real
	formula sym.Expr
	field   *field
}

// Int is a whole number.
func Int(n int) Scalar { return Scalar{Value: number.Int(n)} }

// Rounded is x to so many digits, as an exact decimal.
func Rounded(x float64, digits int) Scalar {
	rounded := number.Rounded(x, digits)
	if _, rational := rounded.Rat(); !rational {
		poly.Abort(poly.ErrUndefined)
	}
	return Scalar{Value: rounded}
}

// IsZero reports whether x is proved to be 0.
func (x Scalar) IsZero() bool { return x.Value.IsZero() }

// Add is x + y.
func (x Scalar) Add(y Scalar) Scalar { return combine(sym.Add, x, y) }

// Sub is x - y.
func (x Scalar) Sub(y Scalar) Scalar { return combine(sym.Sub, x, y) }

// Mul is x · y.
func (x Scalar) Mul(y Scalar) Scalar { return combine(sym.Mul, x, y) }

// Div is x / y. It aborts unless y is proved not to be 0.
func (x Scalar) Div(y Scalar) Scalar {
	if !y.Value.IsNonZero() {
		poly.Abort(poly.ErrUndefined)
	}
	return combine(sym.Div, x, y)
}

// Shortest is x as a rational, if it is proved to be one, and else as exact as can be had.
func (x Scalar) Shortest() Scalar {
	if x.field == nil {
		return x
	}
	if guess := number.Simplest(number.Enclose(x.Value)); number.IsDefined(guess) && number.Bits(guess) < 40 && x.Sub(Scalar{Value: guess}).IsZero() {
		return Scalar{Value: guess}
	}
	if exact := x.field.exactly(x.formula); exact.IsExact() {
		x.Value = exact
	}
	return x
}

func combine(op sym.Op, x, y Scalar) Scalar {
	value, f := op.Real(x.rough(), y.rough(), number.Real{}), x.field
	if _, rational := value.Rat(); rational {
		return Scalar{Value: value}
	}
	if f == nil {
		f = y.field
	}
	if f == nil { // the rationals have grown too long
		poly.Abort(poly.ErrTooLarge)
	}
	f.spend(4)
	return f.scalar(value, sym.Apply(op, x.written(), y.written()))
}

// rough spares the arithmetic of algebraic numbers, which is slow.
func (x Scalar) rough() number.Real {
	if _, rational := x.Value.Rat(); rational {
		return x.Value
	}
	return number.Rough(x.Value)
}

func (x Scalar) written() sym.Expr {
	if r, rational := x.Value.Rat(); rational {
		return sym.Rat(r)
	}
	return x.formula
}

// A field holds what is known of the names in the scalars' formulas.
type field struct {
	ring       *poly.Ring // symbolic
	values     sym.Values
	evaluate   func(sym.Expr) number.Real
	conditions func() []sym.Expr // formulas that are 0
	chain      []condition       // made when first needed
	chained    bool
	isLarge    bool // whether long remainders are given up: round a ring of patches their degree doubles at each
	unnamed    int
	algebraic  bool // the equilibrium is exact
	work       *int // what is left, if there is a limit
}

// A condition is a polynomial that is 0, whose leading coefficient in the pivot is not.
type condition struct {
	zero  poly.Poly
	pivot int
}

func (f *field) scalar(value number.Real, formula sym.Expr) Scalar {
	switch _, rational := value.Rat(); {
	case !number.IsDefined(value):
		poly.Abort(poly.ErrUndefined)
	case rational:
		return Scalar{Value: value}
	case !value.IsNonZero():
		if exact := f.exactly(formula); exact.IsExact() {
			return f.scalar(exact, formula)
		}
		if f.vanishes(formula) {
			return Scalar{}
		}
	}
	return Scalar{value, formula, f}
}

// anonymous is a scalar of which nothing is known but its value.
func (f *field) anonymous(value number.Real) Scalar {
	f.unnamed++
	name := sym.Name(fmt.Sprint("scalar ", f.unnamed))
	f.values[name] = value
	return f.scalar(value, name)
}

// exactly evaluates a formula in algebraic numbers, if the equilibrium is made of those, and else gives NaN.
func (f *field) exactly(formula sym.Expr) number.Real {
	if !f.algebraic {
		return number.NaN
	}
	return f.evaluate(formula)
}

// compute takes one step of an evaluation. Its work grows with the length of the numbers.
func (f *field) compute(e sym.Expr, evaluate func(sym.Expr) number.Real) number.Real {
	if len(e.Args()) == 0 || e.Op() == sym.Item || e.Op() == sym.Interpolate {
		return f.values.Eval(e)
	}
	var args [3]number.Real
	for i, arg := range e.Args() {
		args[i] = evaluate(arg)
	}
	value := e.Op().Real(args[0], args[1], args[2])
	f.spend(1 + number.Bits(value)/8)
	return value
}

// spend aborts when the work that is allowed has been done.
func (f *field) spend(work int) {
	if f.work != nil {
		if *f.work -= work; *f.work < 0 {
			poly.Abort(poly.ErrTooLarge)
		}
	}
}

// vanishes proves that a formula is 0: its numerator leaves no pseudo-remainder by the conditions (Wu's method).
func (f *field) vanishes(formula sym.Expr) (vanishes bool) {
	if !f.chained {
		work := f.work
		f.chained, f.work = true, nil // the chain must not depend on who needs it first
		conditions := f.conditions()
		f.isLarge = len(conditions) > 12
		for _, zero := range conditions {
			_ = poly.Guard(func() { f.impose(f.remainder(zero)) }) // a condition that is left out only weakens the test
		}
		f.work = work
	}
	if poly.Guard(func() { vanishes = len(f.remainder(formula)) == 0 }) != nil {
		f.spend(100_000)
	}
	return vanishes
}

func (f *field) remainder(formula sym.Expr) poly.Poly {
	top := f.ring.Reduced(f.ring.Read(formula)).Top
	for _, c := range f.chain {
		f.spend(10 * top.Words())
		if degree := top.DegreeIn(c.pivot); f.isLarge && degree > 0 && degree*top.Words()*c.zero.Words() > 5000 {
			poly.Abort(poly.ErrTooLarge)
		}
		top = top.Reduce(c.zero, c.pivot)
	}
	return top
}

// impose takes as pivot a name of the least degree, and of those the one with the shortest coefficient.
func (f *field) impose(zero poly.Poly) {
	zero, _ = zero.Strip(func(i int) bool { return f.evaluate(f.ring.Atoms[i]).IsNonZero() })
	best, least := -1, 0
	for _, i := range zero.Vars() {
		lead, _ := zero.Lead(i)
		cost := 1000*zero.DegreeIn(i) + len(lead)
		if (best < 0 || cost < least) && f.evaluate(f.ring.Expr(lead)).IsNonZero() {
			best, least = i, cost
		}
	}
	if best >= 0 {
		f.chain = append(f.chain, condition{zero, best})
	}
}
