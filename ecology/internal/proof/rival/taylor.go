package rival

// The Taylor coefficients of a flow's solution, and of its derivative by the start, in interval arithmetic: the
// recurrences of automatic differentiation (Moore, Interval Analysis, 1966). They mean something only where the
// rates are smooth, which the caller must prove.

import (
	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// order is that of the remainder.
const order = 14

// A series holds the coefficients of the powers of time.
type series [order + 1]interval.Interval

// at sums the terms below the remainder.
func (a *series) at(t interval.Interval) (sum interval.Interval) {
	for k := order - 1; k >= 0; k-- {
		sum = sum.Mul(t).Add(a[k])
	}
	return sum
}

// An operation computes one series from others.
type operation struct {
	op       sym.Op
	to       *series
	a, b, c  *series
	partner  *series // the slope of sin, cos or tanh
	isScaled bool    // b is constant
}

// A tape lists the operations of the rates, and then those of their Jacobian.
type tape struct {
	operations      []operation
	forRates        int
	states          []*series
	rates, jacobian []*series
	variations      []series // the derivative by the start, row by row
}

func (f *field) newTape() *tape {
	t := &tape{variations: make([]series, len(f.jacobian))}
	for range f.m.Vars {
		t.states = append(t.states, new(series))
	}
	varies, evaluate := sym.Varies(f.m.Vars), f.m.Values.Evaluator()
	record := sym.Memo(func(e sym.Expr, record func(sym.Expr) *series) *series {
		switch {
		case !varies(e):
			return &series{number.Enclose(evaluate(e))}
		case e.Op() == sym.Var:
			return t.states[f.m.VarIndex(e)]
		}
		if simpler := elementary(e, varies, evaluate); simpler != e {
			return record(simpler)
		}
		var args [3]*series
		for i, arg := range e.Args() {
			args[i] = record(arg)
		}
		isScaled := len(e.Args()) == 2 && !varies(e.Arg(1))
		t.operations = append(t.operations, operation{e.Op(), new(series), args[0], args[1], args[2], new(series), isScaled})
		return t.operations[len(t.operations)-1].to
	})
	for _, e := range f.rates {
		t.rates = append(t.rates, record(e))
	}
	t.forRates = len(t.operations)
	for _, e := range f.jacobian {
		t.jacobian = append(t.jacobian, record(e))
	}
	return t
}

// elementary writes an operation that has no recurrence here in terms of others, and puts a constant factor last.
func elementary(e sym.Expr, varies func(sym.Expr) bool, evaluate func(sym.Expr) number.Real) sym.Expr {
	a, b := e.Arg(0), e.Arg(1)
	switch e.Op() {
	case sym.Mul:
		if !varies(a) {
			return sym.Make(sym.Mul, b, a)
		}
	case sym.Pow:
		if n, whole := evaluate(b).Int(); whole && !varies(b) {
			return wholePower(a, n)
		}
		return sym.Make(sym.Exp, sym.Make(sym.Log, a).Mul(b))
	case sym.Sqrt:
		return sym.Make(sym.Exp, sym.Make(sym.Log, a).Div(sym.Two))
	case sym.Log10:
		return sym.Make(sym.Log, a).Div(sym.Make(sym.Log, sym.Int(10)))
	case sym.Tan:
		return sym.Make(sym.Sin, a).Div(sym.Make(sym.Cos, a))
	}
	return e.AsIf()
}

func wholePower(x sym.Expr, n int) sym.Expr {
	switch {
	case n < 0:
		return sym.One.Div(wholePower(x, -n))
	case n == 0:
		return sym.One
	case n%2 == 1:
		return wholePower(x, n-1).Mul(x)
	}
	half := wholePower(x, n/2)
	return half.Mul(half)
}

// expand computes the series of the solutions from all starts in a box.
func (t *tape) expand(box interval.Box) {
	for i, x := range t.states {
		x[0] = box[i]
	}
	for k := range order {
		compute(t.operations[:t.forRates], k)
		for i, x := range t.states {
			x[k+1] = over(t.rates[i][k], k+1)
		}
	}
}

// expandVariations adds the series of their derivatives by the start, which solve dV/dt = J·V from V = I.
func (t *tape) expandVariations() {
	n := len(t.states)
	for i := range n {
		t.variations[i*n+i][0] = interval.Point(1)
	}
	for k := range order {
		compute(t.operations[t.forRates:], k)
		for entry := range t.variations {
			var sum dot
			for l := range n {
				sum.convolve(t.jacobian[entry/n*n+l], &t.variations[l*n+entry%n], 0, k)
			}
			t.variations[entry][k+1] = over(sum.bounds(), k+1)
		}
	}
}

func compute(operations []operation, k int) {
	for i := range operations {
		operations[i].to[k] = operations[i].coefficient(k)
	}
}

// coefficient gives the k-th, once those before it are known.
func (o *operation) coefficient(k int) interval.Interval {
	a, b := o.a, o.b
	switch {
	case o.op == sym.Add:
		return a[k].Add(b[k])
	case o.op == sym.Sub:
		return a[k].Sub(b[k])
	case o.op == sym.Neg:
		return a[k].Neg()
	case o.op == sym.Mul && o.isScaled:
		return a[k].Mul(b[0])
	case o.op == sym.Mul:
		return convolve(a, b, 0, k)
	case o.op == sym.Div:
		return a[k].Sub(convolve(b, o.to, 1, k)).Div(b[0])
	case o.op == sym.If:
		return a[0].If(b[k], o.c[k])
	case o.op >= sym.Exp:
		return o.ofFunction(k)
	case k > 0: // a test does not change where the rates are smooth
		return interval.Interval{}
	}
	return o.truth()
}

func (o *operation) truth() interval.Interval {
	switch a := o.a[0]; o.op {
	case sym.Less:
		return a.Less(o.b[0])
	case sym.LessEq:
		return a.LessEq(o.b[0])
	case sym.Equal:
		return a.Equal(o.b[0])
	case sym.And:
		return a.Min(o.b[0])
	case sym.Or:
		return a.Max(o.b[0])
	case sym.Not:
		return interval.Point(1).Sub(a)
	}
	return interval.Entire
}

// ofFunction uses that y = g(a) has y′ = g′(a)·a′.
func (o *operation) ofFunction(k int) interval.Interval {
	a, y, partner := o.a, o.to, o.partner
	if k == 0 {
		return sym.FunctionOf(o.op).Interval(a[0])
	}
	switch o.op {
	case sym.Exp:
		return chain(a, y, k)
	case sym.Log:
		y[k] = interval.Interval{} // the term that is solved for
		return a[k].Sub(chain(y, a, k)).Div(a[0])
	case sym.Tanh:
		if partner[k-1] = convolve(y, y, 0, k-1).Neg(); k == 1 {
			partner[0] = interval.Point(1).Sub(y[0].PowInt(2))
		}
	case sym.Sin, sym.Cos:
		if k > 1 {
			partner[k-1] = chain(a, y, k-1).Neg()
		} else if partner[0] = a[0].Cos(); o.op == sym.Cos {
			partner[0] = a[0].Sin().Neg()
		}
	case sym.Floor, sym.Ceil:
		return interval.Interval{}
	default:
		return interval.Entire
	}
	return chain(a, partner, k)
}

func convolve(a, b *series, first, k int) interval.Interval {
	var sum dot
	sum.convolve(a, b, first, k)
	return sum.bounds()
}

// chain is the k-th coefficient of y, where y′ = slope·a′.
func chain(a, slope *series, k int) interval.Interval {
	var sum dot
	for j := 1; j <= k; j++ {
		sum.add(float64(j), a[j], slope[k-j])
	}
	return over(sum.bounds(), k)
}

func over(x interval.Interval, k int) interval.Interval { return x.Div(interval.Point(float64(k))) }
