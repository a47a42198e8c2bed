package program_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
	"lotka/ecology/internal/property"
)

var x, y = sym.Name("x"), sym.Name("y")

// smooth draws an expression that is defined everywhere and of moderate size.
func smooth(t *rapid.T, depth int) sym.Expr {
	if depth == 0 {
		return rapid.SampledFrom([]sym.Expr{x, x, y, sym.Two, sym.Int(-1), sym.Make(sym.Pi)}).Draw(t, "leaf")
	}
	a, b := smooth(t, depth-1), smooth(t, rapid.IntRange(0, depth-1).Draw(t, "depth"))
	positive, small := sym.Make(sym.Add, sym.One, sym.Make(sym.Pow, a, sym.Two)), sym.Make(sym.Sin, b)
	return rapid.SampledFrom([]sym.Expr{
		sym.Make(sym.Add, a, b), sym.Make(sym.Sub, a, b), sym.Make(sym.Mul, a, b), sym.Make(sym.Neg, a), sym.Make(sym.Div, b, positive),
		sym.Make(sym.Pow, positive, small), sym.Make(sym.Pow, positive, sym.Int(-3)), sym.Make(sym.Exp, small), sym.Make(sym.Log, positive),
		sym.Make(sym.Log10, positive), sym.Make(sym.Sqrt, positive), sym.Make(sym.Cos, a), sym.Make(sym.Tan, small), sym.Make(sym.Tanh, a),
		sym.One.Sub(sym.Make(sym.Exp, small)), sym.Make(sym.Exp, small).Sub(sym.One),
		sym.One.Sub(sym.One.Div(positive)), sym.One.Sub(small.Div(sym.Int(150))).Pow(small).Sub(sym.One), sym.One.Sub(sym.One.Div(positive.Pow(small))),
		sym.Make(sym.Abs, positive.Neg()), sym.Make(sym.Min, positive.Add(sym.One), small), sym.Make(sym.Max, positive.Add(sym.One), small),
	}).Draw(t, "operation")
}

func agree(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(a)) }

func TestDerivativesAgainstDifferences(t *testing.T) {
	property.Check(t, 100, func(t *rapid.T) {
		e, at, h := smooth(t, 3), rapid.Float64Range(-1, 1).Draw(t, "x"), 1e-5
		machine := program.Compile([]sym.Expr{e, e.Derivative(x)}, []sym.Expr{x}, []sym.Expr{y}).Floats([]float64{0.7})
		f := func(k float64) float64 { return machine.At([]float64{at + k*h})[0] }
		if got, want := machine.At([]float64{at})[1], (8*(f(1)-f(-1))-f(2)+f(-2))/(12*h); !agree(got, want, 1e-6) {
			t.Fatalf("the derivative of %s is %v, and its difference quotient %v", e, got, want)
		}
	})
}

func TestLanesAgreeWithFloatsBitForBit(t *testing.T) {
	property.Check(t, 200, func(t *rapid.T) {
		a, b := smooth(t, 4), smooth(t, 2)
		choice := sym.Make(sym.If, sym.Make(sym.Not, sym.Make(sym.Less, a, b)), a.Mul(a), b)
		p := program.Compile([]sym.Expr{a, b, choice, a.Add(sym.Int(3).Mul(b)), x, y, a}, []sym.Expr{x}, []sym.Expr{y})
		many := p.ForLanes().Lanes()
		for lane := range many.In[0] {
			many.In[0][lane] = float64(lane)/10 - 1
			many.SetParameters(lane, []float64{1 / float64(lane+1)})
		}
		many.Run()
		for lane, at := range many.In[0] {
			for k, want := range p.Floats([]float64{1 / float64(lane+1)}).At([]float64{at}) {
				if got := many.Out[k][lane]; math.Float64bits(got) != math.Float64bits(want) {
					t.Fatalf("output %d of %s and %s is %v in lane %d, but %v alone", k, a, b, got, lane, want)
				}
			}
		}
	})
}

func TestEveryWayOfEvaluatingAgrees(t *testing.T) {
	property.Check(t, 100, func(rt *rapid.T) {
		e, at := smooth(rt, 3), rapid.Float64Range(-1, 1).Draw(rt, "x")
		values := sym.Values{y: number.Decimal(0.7)}
		forms := []sym.Expr{e, sym.Tidy(e, func(sym.Expr) bool { return true }), poly.Simplify(t.Context(), e, []sym.Expr{x})}
		p := program.Bind(forms, []sym.Expr{x}, values)
		got, bounds := p.Floats(nil).At([]float64{at}), p.Intervals(nil).At(interval.Box{interval.Around(at, 0.1)})
		exact := values.With([]sym.Expr{x}, []number.Real{number.Float(at)}).Eval(e)
		wide := make([]program.Wide, len(forms))
		p.Floats(nil).RunWide([]program.Wide{program.Widen(at)}, wide)
		for k, form := range forms {
			if !agree(got[k], wide[k].Float(), 1e-9) {
				rt.Fatalf("%s is %v in floats, but %v in wide numbers", form, got[k], wide[k].Float())
			}
			if !agree(got[k], exact.Float64(), 1e-9) || bounds[k].Meet(number.Enclose(exact)).IsEmpty() {
				rt.Fatalf("%s is %v in %v, but %s is %v", form, got[k], bounds[k], e, exact.Float64())
			}
		}
	})
}

func TestDecorationsKnowWhereAFunctionIsSmooth(t *testing.T) {
	gap := x.Sub(sym.One)
	for _, c := range []struct {
		e      sym.Expr
		lo, hi float64
		want   interval.Decoration
	}{
		{sym.Make(sym.Sqrt, gap), 2, 3, interval.Smooth},
		{sym.Make(sym.Sqrt, gap), 1, 3, interval.Continuous},
		{sym.Make(sym.Sqrt, gap), 0, 3, interval.Doubtful},
		{sym.Make(sym.Pow, gap, sym.Int(-1)), 0, 3, interval.Doubtful},
		{sym.Make(sym.Pow, gap, sym.Int(-1)), -3, 0, interval.Smooth},
		{sym.Make(sym.Pow, gap, sym.Int(3)), 0, 3, interval.Smooth},
		{sym.Make(sym.Tanh, sym.One.Div(gap)), 0, 3, interval.Doubtful},
		{sym.Make(sym.Log, gap), 1, 3, interval.Doubtful},
		{sym.Make(sym.Tan, x), 1, 2, interval.Doubtful},
		{sym.Make(sym.Abs, gap), 0, 3, interval.Continuous},
		{sym.Make(sym.Min, x, sym.One), 2, 3, interval.Smooth},
		{sym.Make(sym.Min, x, sym.One), 0, 3, interval.Continuous},
	} {
		if got := program.NewDecorator([]sym.Expr{c.e}, []sym.Expr{x}, nil).On(interval.Box{{Lo: c.lo, Hi: c.hi}}); got != c.want {
			t.Errorf("%s on %g..%g is %v, not %v", c.e, c.lo, c.hi, got, c.want)
		}
	}
}

func TestQuickExpHasTheSameBitsEveryWay(t *testing.T) {
	inner := sym.Make(sym.Exp, x)
	p := program.Compile([]sym.Expr{inner, sym.Make(sym.Exp, inner.Neg()).Mul(y), x}, []sym.Expr{x}, []sym.Expr{y}).WithQuickExp()
	many := p.ForLanes().Lanes()
	for lane := range many.In[0] {
		many.In[0][lane] = math.Sinh(float64(lane)/2 - 8)
		many.SetParameters(lane, []float64{float64(lane)})
	}
	many.In[0][3], many.In[0][12], many.In[0][21] = math.NaN(), math.Inf(1), math.Inf(-1)
	many.Run()
	for lane, at := range many.In[0] {
		for k, want := range p.Floats([]float64{float64(lane)}).At([]float64{at}) {
			if got := many.Out[k][lane]; !property.SameBits(got, want) {
				t.Errorf("output %d at %v is %v in a lane, but %v alone", k, at, got, want)
			}
		}
	}
}
