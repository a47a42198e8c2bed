package program_test

import (
	"math"
	"testing"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// piecewiseCases pairs expressions with their values at y = 2, written out by hand.
func piecewiseCases() map[sym.Expr]func(x float64) float64 {
	list := func(items ...sym.Expr) sym.Expr { return sym.NewList("", items) }
	index := sym.Make(sym.Floor, x).Add(sym.Two)
	return map[sym.Expr]func(float64) float64{
		sym.Make(sym.Ceil, x):         math.Ceil,
		sym.Make(sym.Mod, x, y.Neg()): func(x float64) float64 { return x - 2*math.Ceil(x/2) },
		sym.Pick("", []sym.Expr{y, x, sym.One, x.Mul(y)}, index): func(x float64) float64 {
			if x < -1 || x >= 3 {
				return math.NaN()
			}
			return []float64{2, x, 1, 2 * x}[int(x+1)]
		},
		sym.Make(sym.Interpolate, list(sym.Int(-1), sym.One, y), list(y, sym.Zero, sym.Int(3)), x): func(x float64) float64 {
			return min(max(1-x, 0), 2) + min(max(3*x-3, 0), 3)
		},
	}
}

func TestPiecewiseFunctionsAgreeEveryWay(t *testing.T) {
	inputs, values := []sym.Expr{x}, sym.Values{y: number.Int(2)}
	for e, f := range piecewiseCases() {
		p := program.Compile(append(sym.Unfolded([]sym.Expr{e}), e), inputs, []sym.Expr{y})
		one, many, ranges := p.Floats([]float64{2}), p.ForLanes().Lanes(), p.Intervals(interval.PointBox([]float64{2}))
		many.SetParameters(1, []float64{2})
		for at := -2.0; at <= 4; at += 0.25 {
			many.In[0][1] = at
			many.Run()
			wide := make([]program.Wide, 2)
			one.RunWide([]program.Wide{program.Widen(at)}, wide)
			exact, want := values.With(inputs, []number.Real{number.Decimal(at)}).Eval(e), f(at)
			for way, got := range append(one.At([]float64{at}), many.Out[1][1], wide[1].Float(), exact.Float64()) {
				if got != want && !(math.IsNaN(want) && (math.IsNaN(got) || way == 0 && math.IsInf(got, 0))) {
					t.Errorf("%s at %v is %v by way %d, want %v", e, at, got, way, want)
				}
			}
			for _, box := range []interval.Interval{interval.Point(at), {Lo: at - 0.3, Hi: at + 0.1}, {Lo: at, Hi: math.Inf(1)}} {
				if got := ranges.At(interval.Box{box})[1]; !got.Has(want) && !math.IsNaN(want) {
					t.Errorf("%s over %v is %v, which lacks %v", e, box, got, want)
				}
			}
		}
	}
}

func TestPiecewiseFunctionsAreSmoothOnlyBetweenJumps(t *testing.T) {
	inputs, values := []sym.Expr{x}, sym.Values{y: number.Int(2)}
	for e, f := range piecewiseCases() {
		d := program.NewDecorator([]sym.Expr{e}, inputs, values)
		if d.On(interval.Box{{Lo: 1.1, Hi: 1.9}}) != interval.Smooth || d.On(interval.Box{{Lo: 1.9, Hi: 2}}) < interval.Continuous {
			t.Errorf("%s must be smooth between 1 and 2, and not at 2", e)
		}
		for _, at := range []float64{0.5, 1.5, 2.5} {
			if got := program.Bind([]sym.Expr{e.Derivative(x)}, inputs, values).Floats(nil).At([]float64{at})[0]; got != 4*(f(at+0.25)-f(at)) {
				t.Errorf("the slope of %s at %v is %v", e, at, got)
			}
		}
	}
}
