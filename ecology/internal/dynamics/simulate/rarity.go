package simulate

import (
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// scaleSensitive lists the variables whose size matters to the rates however small it gets: those in a
// logarithm, a power or a divisor that vanishes with the states, as in N/(N + P).
func (p *Plan) scaleSensitive(rates []sym.Expr) []bool {
	states := p.inputs[1:]
	atZero := sym.Replacer(sym.Pairs(states, slices.Repeat([]sym.Expr{sym.Zero}, len(states))))
	isZero := vanishing()
	var parts []sym.Expr
	for _, e := range sym.Find(rates, sym.Div, sym.Log, sym.Log10, sym.Pow) {
		part := e.Arg(0)
		if e.Op() == sym.Div {
			part = e.Arg(1)
		} else if e.Op() == sym.Pow && e.Arg(1).Op() == sym.Const && e.Arg(1).Rat().Sign() > 0 {
			continue
		}
		if isZero(atZero(part)) {
			parts = append(parts, part)
		}
	}
	return slice.Map(states, sym.Varies(sym.Vars(parts...)))
}

// vanishing tests whether an expression is 0, if its exponents and the ceilings set by min are positive.
func vanishing() func(sym.Expr) bool {
	return sym.Memo(func(e sym.Expr, zero func(sym.Expr) bool) bool {
		switch e.Op() {
		case sym.Pow, sym.Div, sym.Neg:
			return zero(e.Arg(0))
		case sym.Add, sym.Sub, sym.Max:
			return zero(e.Arg(0)) && zero(e.Arg(1))
		case sym.Mul, sym.Min:
			return zero(e.Arg(0)) || zero(e.Arg(1))
		}
		return e == sym.Zero
	})
}

// needsWide reports whether floats might underflow on these inputs in a way that matters.
func (f *flow) needsWide(inputs []float64) bool {
	for k, minded := range f.form.minded {
		if minded && math.Abs(inputs[1+k]) < Rare && f.codings[f.stateOf(k)] == logged {
			return true
		}
	}
	return false
}

// stateOf gives the state that input k, counting after the time, is a present or delayed value of.
func (f *flow) stateOf(k int) int {
	if k < len(f.y) {
		return k
	}
	return f.system.Lags[k-len(f.y)].State
}

// runWide runs a program whose inputs are loaded, with the logged states at their true size.
// It leaves those inputs in f.wideIn.
func (f *flow) runWide(code *program.Floats, t float64, y []float64, outputs int) []program.Wide {
	f.wideIn, f.wideOut = f.wideIn[:0], slices.Grow(f.wideOut[:0], outputs)[:outputs]
	for _, x := range code.In {
		f.wideIn = append(f.wideIn, program.Widen(x))
	}
	for i, v := range y {
		f.wideIn[1+i] = f.decodeWide(i, v)
	}
	for k, lag := range f.system.Lags {
		if at := 1 + len(y) + k; math.Abs(code.In[at]) < Underflow {
			c, v := f.past.held(lag.State, t-f.past.lags[k], f.past.nudge(t, t == f.solver.Start()))
			f.wideIn[at] = c.decodeWide(lag.State, v)
		}
	}
	code.RunWide(f.wideIn, f.wideOut)
	return f.wideOut
}

func (c *coordinates) decodeWide(i int, y float64) program.Wide {
	if c.codings[i] != logged {
		return program.Widen(y)
	}
	return program.Widen(c.reference[i]).Mul(program.WideExp(y))
}

// present keeps a logged state off 0, so that a test such as N > 0 is not fooled by underflow.
func (c *coordinates) present(i int, x float64) float64 {
	if x == 0 && c.codings[i] == logged {
		return math.Copysign(math.SmallestNonzeroFloat64, c.reference[i])
	}
	return x
}
