package equilibria

import (
	"context"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/poly"
	"lotka/ecology/internal/proof/roots"
)

// linear holds a model whose equations are xᵢ·(rᵢ + Σ aᵢⱼ·xⱼ), so that each face is a linear system.
type linear struct {
	a number.Matrix
	r []number.Real
}

func (f *Finder) asLinear(ctx context.Context) (l *linear) {
	m, n := f.model, len(f.balance)
	ring, candidate := poly.NewRing(ctx, m.Visible(), m.Values), &linear{}
	_ = poly.Guard(func() { // what cannot be read is not linear
		for _, division := range sym.Find(f.balance, sym.Div) {
			if division.Arg(1).Uses(m.Visible()...) {
				return
			}
		}
		for i, e := range f.balance {
			r := ring.Read(e)
			g := r.Top.In(i)
			rate, _ := r.Top.Strip(func(j int) bool { return j == i })
			if m.States[i].Signed || len(r.Bottom) > 0 || len(ring.Atoms) > n || len(g[0]) > 0 || len(g) < 2 || r.Top.Degree() > 2 {
				return
			}
			if len(g[1]) == 0 { // -x² is x·(-x)
				rate = rate.Mul(poly.Var(i))
			}
			candidate.a, candidate.r = append(candidate.a, rate.Linear(n)), append(candidate.r, rate.Constant())
		}
		l = candidate
	})
	return l
}

// solve decides a face whose system is regular or has no solution.
func (l *linear) solve(face Face) (points []Point, decided bool) {
	if l == nil {
		return nil, false
	}
	present := face.present()
	n := len(present)
	system := number.NewMatrix(n, n+1, func(i, j int) number.Real {
		if j == n {
			return l.r[present[i]].Neg()
		}
		return l.a[present[i]][present[j]]
	})
	if !roots.IsQuickToSolve(system) {
		return nil, false
	}
	x, regular, ok := system.Solve()
	switch {
	case !ok:
		return nil, false
	case !regular || slices.ContainsFunc(x, func(v number.Real) bool { return v.IsNegative() || v.IsZero() }):
		return nil, true
	case slices.ContainsFunc(x, func(v number.Real) bool { return !v.IsPositive() }):
		return nil, false
	}
	return []Point{{X: face.spread(x)}}, true
}
