package linearise

import (
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// growthWhileRare gives the rate per head of each population that cannot grow from 0.
func (l *Lineariser) growthWhileRare() map[int]sym.Expr {
	growth, present := map[int]sym.Expr{}, l.m.Undelayed()
	for i := range l.m.States {
		rate, x := present(l.rates[i]), l.m.Vars[i]
		if g, ok := l.m.PerCapita(rate, i); ok {
			growth[i] = g
		} else if sym.Replacer(map[sym.Expr]sym.Expr{x: sym.Zero})(rate) == sym.Zero {
			growth[i] = rate.Derivative(x)
		}
	}
	return growth
}

// Invasion gives the growth of state i while it is rare, if it is an absent population that cannot grow from 0.
// It reads that off the Jacobian's diagonal, and works it out exactly only if its side is in doubt.
func (x *Linearisation) Invasion(i int) (rate number.Real, ok bool) {
	const small = 8
	if !x.isAbsent(i) || x.growth()[i].IsNone() {
		return rate, false
	}
	entry := x.jacobian[i*len(x.inputs)+i]
	if len(x.m.Vars) > small && len(x.lags) == 1 && x.Smooth && entry.IsBounded() && !entry.Has(0) && !entry.Has(1) {
		return number.Within(entry.Mid(), entry), true
	}
	rate = x.values().Eval(x.whileRare(i))
	if len(x.lags) > 1 && !x.m.HasFactor(x.rates[i], i) {
		rate = x.delayedGrowth(i, rate)
	}
	return rate, true
}

// whileRare settles the tests and floors in state i's growth as they are for a few individuals, not for none.
func (x *Linearisation) whileRare(i int) sym.Expr {
	growth, settled := sym.Unfolded([]sym.Expr{x.growth()[i]})[0], map[sym.Expr]sym.Expr{}
	for _, test := range sym.Find([]sym.Expr{growth}, sym.Less, sym.LessEq, sym.Equal, sym.Floor, sym.Ceil) {
		few, gap := x.values().With(x.m.Vars[i:i+1], []number.Real{number.Decimal(1e-100)}), test.CriticalPart()
		if test.Op() >= sym.Floor {
			gap = test.Sub(test.Arg(0))
		}
		if holds, certain := few.Eval(test).Int(); certain && x.values().Eval(gap).IsZero() {
			settled[test] = sym.Int(holds)
		}
	}
	return sym.Replacer(settled)(growth)
}

// delayedGrowth is for births that come from an earlier time. It solves λ = Σ aₖ·exp(-λ·τₖ), given the sum of the aₖ.
// If no delayed aₖ is negative the right side falls, so there is one real root; it lies between 0 and that sum,
// and leads all others. Otherwise the population may not grow at any one rate, and it gives NaN.
func (x *Linearisation) delayedGrowth(i int, sum number.Real) number.Real {
	a := slice.Map(x.Matrices(), func(m number.Matrix) number.Real { return m[i][i] })
	switch {
	case !slices.ContainsFunc(a[1:], func(c number.Real) bool { return !c.IsZero() }):
		return sum
	case !number.Enclose(sum).IsBounded() || slices.ContainsFunc(a[1:], func(c number.Real) bool { return !c.IsZero() && !c.IsPositive() }):
		return number.NaN
	}
	root := number.Enclose(sum).Hull(interval.Point(0))
	for middle := root.Mid(); root.Lo < middle && middle < root.Hi; middle = root.Mid() {
		excess := interval.Point(-middle)
		for k, c := range a {
			excess = excess.Add(number.Enclose(c).Mul(number.Enclose(x.lags[k]).Scale(-middle).Exp()))
		}
		switch {
		case excess.Lo > 0:
			root.Lo = middle
		case excess.Hi < 0:
			root.Hi = middle
		default: // the excess falls at least as fast as λ rises
			return number.Within(middle, root.Meet(excess.Add(interval.Point(middle)).Hull(interval.Point(middle))))
		}
	}
	return number.Within(root.Mid(), root)
}
