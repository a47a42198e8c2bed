package algebra

import (
	"context"
	"errors"
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/internal/proof/poly"
)

// Derivative is the partial derivative of a formula by one of its model's names, in factors if that is no longer.
func Derivative(ctx context.Context, f model.Formula, name string) (model.Formula, error) {
	m := f.Model
	isForeign := func(v sym.Expr) bool {
		_, isOwn := m.Symbols[v]
		_, isNumber := f.Captured[v]
		return !isOwn && !isNumber
	}
	by, err := m.Formula(name, nil)
	switch {
	case err != nil:
		return f, err
	case by.Expr.Op() != sym.Var:
		return f, syntax.Errorf(syntax.At(0), "%s is not a state or a parameter, by which alone a formula can be differentiated", name)
	case m.Shapes(by.Expr):
		return f, syntax.Errorf(syntax.At(0), "%s shapes the model, which was written out with its value, so there is no derivative by it", name)
	case len(f.Disputed) > 0 || len(f.Meaning().Anchors) > 1 || slices.ContainsFunc(sym.Vars(f.Expr), isForeign):
		return f, errors.New("the formula joins parts from different models or equilibria; differentiate each part first")
	}
	underive, following := m.Underived(by.Expr), map[sym.Expr]sym.Expr{}
	for _, v := range sym.Vars(f.Expr) {
		if underive(v).Uses(by.Expr) {
			following[v] = underive(v)
		}
	}
	d := slope(ctx, m, sym.Replacer(following)(f.Expr), by.Expr)
	_ = poly.Guard(func() { // the form by terms stands if this fails
		ring := poly.NewRing(ctx, m.Vars, nil)
		ring.Shield(d)
		if factored := ring.Factored(ring.Read(d)); factored.Size() <= d.Size()+2 {
			d = factored
		}
	})
	return f.Part(d), f.CheckFree(by.Expr)
}
