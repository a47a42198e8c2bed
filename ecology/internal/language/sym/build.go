package sym

import "math/big"

// Apply is like Make, but drops what changes nothing: x + 0, 1·x, --x.
func Apply(op Op, args ...Expr) Expr {
	switch op {
	case Add:
		return args[0].Add(args[1])
	case Sub:
		return args[0].Sub(args[1])
	case Mul:
		return args[0].Mul(args[1])
	case Div:
		return args[0].Div(args[1])
	case Pow:
		return args[0].Pow(args[1])
	case Neg:
		return args[0].Neg()
	case And, Or, Not:
		if settled := logic(op, args); !settled.IsNone() {
			return settled
		}
	case Mod:
		if args[0].Op() == Const && args[1].Op() == Const && args[1] != Zero {
			return args[0].Sub(args[1].Mul(Apply(Floor, args[0].Div(args[1]))))
		}
	case Item:
		if k, whole := args[1].Int(); whole && args[0].Op() == List {
			if items := args[0].Items(); k >= 1 && k <= len(items) {
				return items[k-1]
			}
		}
	case If:
		if args[0] == One || args[1] == args[2] {
			return args[1]
		}
		if args[0] == Zero {
			return args[2]
		}
	}
	if f := FunctionOf(op); f != nil && args[0].Op() == Const {
		if r, exact := f.Real(constant(args[0])).Rat(); exact {
			return Rat(r)
		}
	}
	return Make(op, args...)
}

// logic settles a connective that has a constant argument, and gives none otherwise.
func logic(op Op, args []Expr) Expr {
	for i, arg := range args {
		switch {
		case arg.Op() != Const:
		case op == Not:
			return One.Sub(arg)
		case (arg == One) == (op == And):
			return args[1-i]
		default:
			return arg
		}
	}
	return Expr{}
}

// fold combines two constants of moderate length, and gives none otherwise.
func fold(a, b Expr, combine func(z, x, y *big.Rat) *big.Rat) Expr {
	if a.Op() != Const || b.Op() != Const || len(a.Name())+len(b.Name()) > 2000 {
		return Expr{}
	}
	return Rat(combine(new(big.Rat), a.Rat(), b.Rat()))
}

// Neg is -e.
func (e Expr) Neg() Expr {
	switch e.Op() {
	case Const:
		return Rat(new(big.Rat).Neg(e.Rat()))
	case Neg:
		return e.Arg(0)
	}
	return Make(Neg, e)
}

// Add is e + f.
func (e Expr) Add(f Expr) Expr {
	if f == Zero {
		return e
	}
	switch sum := fold(e, f, (*big.Rat).Add); {
	case !sum.IsNone():
		return sum
	case e == Zero:
		return f
	case f.Op() == Neg:
		return e.Sub(f.Arg(0))
	}
	return Make(Add, e, f)
}

// Sub is e - f.
func (e Expr) Sub(f Expr) Expr {
	if f == Zero {
		return e
	}
	switch difference := fold(e, f, (*big.Rat).Sub); {
	case !difference.IsNone():
		return difference
	case e == f:
		return Zero
	case e == Zero:
		return f.Neg()
	case f.Op() == Neg:
		return e.Add(f.Arg(0))
	}
	return Make(Sub, e, f)
}

// Mul is e · f.
func (e Expr) Mul(f Expr) Expr {
	if e == Zero || f == Zero {
		return Zero
	}
	switch product := fold(e, f, (*big.Rat).Mul); {
	case !product.IsNone():
		return product
	case f == One:
		return e
	case e == One:
		return f
	case e.Op() == Neg:
		return e.Arg(0).Mul(f).Neg()
	case f.Op() == Neg:
		return e.Mul(f.Arg(0)).Neg()
	}
	return Make(Mul, e, f)
}

// Div is e / f.
func (e Expr) Div(f Expr) Expr {
	if f == Zero {
		return Make(Div, e, f)
	}
	switch quotient := fold(e, f, (*big.Rat).Quo); {
	case !quotient.IsNone():
		return quotient
	case e == Zero || f == One:
		return e
	case e.Op() == Neg:
		return e.Arg(0).Div(f).Neg()
	}
	return Make(Div, e, f)
}

// Pow is e to the power f.
func (e Expr) Pow(f Expr) Expr {
	switch {
	case f == Zero || e == One:
		return One
	case f == One || e == Zero && f.Op() == Const && f.Rat().Sign() > 0:
		return e
	}
	return Make(Pow, e, f)
}

// Sum adds expressions.
func Sum(terms ...Expr) Expr {
	sum := Zero
	for _, term := range terms {
		sum = sum.Add(term)
	}
	return sum
}

// Terms lists the terms of a sum, each with its sign. One that is huge when written out stays whole.
func (e Expr) Terms() []Expr {
	if e.Size() > 10*MaxPrinted {
		return []Expr{e}
	}
	switch e.Op() {
	case Add:
		return append(e.Arg(0).Terms(), e.Arg(1).Terms()...)
	case Sub:
		return append(e.Arg(0).Terms(), Map(e.Arg(1).Terms(), Expr.Neg)...)
	case Neg:
		return Map(e.Arg(0).Terms(), Expr.Neg)
	}
	return []Expr{e}
}
