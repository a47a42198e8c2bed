package ecology

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/algebra"
	"lotka/internal/slice"
)

// A Comparison says whether formulas agree for all values.
type Comparison struct {
	Verdict
	Witness map[string]Number // if they do not, values of their symbols at which they differ
}

func newComparison(found algebra.Comparison) Comparison {
	c := Comparison{found.Verdict, map[string]Number{}}
	for _, symbol := range found.Witness {
		c.Witness[symbol.Name] = symbol.Value
	}
	return c
}

// Identical says whether two formulas agree wherever both are defined. Rational formulas are
// always decided. Derived parameters stand for their definitions in their own models. bar(x) meets the
// conditions of the equilibrium that its formula came from, or else of any at which all are present.
func Identical(ctx context.Context, f, g Formula) (Comparison, error) {
	return newComparison(algebra.Identical(ctx, f.core, g.core)), ctx.Err()
}

// Solves says whether formulas in the parameters, one for each state, are an equilibrium for all parameter values.
func Solves(ctx context.Context, m *Model, formulas []Formula) (Comparison, error) {
	if err := m.core.CheckAutonomous(); err != nil {
		return Comparison{}, err
	}
	if len(formulas) != len(m.core.States) {
		return Comparison{}, fmt.Errorf("a formula is needed for each of %s", strings.Join(m.States(), ", "))
	}
	formulas, err := m.fitted(formulas)
	if err != nil {
		return Comparison{}, err
	}
	cores := slice.Map(formulas, func(f Formula) model.Formula { return f.core })
	return newComparison(algebra.Solves(ctx, m.core, cores)), ctx.Err()
}

// wrapAll makes formulas that belong to the equilibrium.
func (e *Equilibrium) wrapAll(es []sym.Expr) []Formula {
	return slice.Map(e.Model.core.WrapAt(e.full, es...), func(f model.Formula) Formula { return Formula{f} })
}

// Jacobian gives the symbolic Jacobian, with a row and a column for each state, hidden ones too.
// With discrete delays it has a further column for each delayed value.
func Jacobian(ctx context.Context, m *Model) ([][]Formula, error) {
	if err := m.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	rows := algebra.Jacobian(ctx, m.core, slices.Concat(m.core.Vars, m.core.LagVars()))
	return slice.Map(rows, func(row []sym.Expr) []Formula { return slice.Map(row, m.wrap) }), ctx.Err()
}

// SymbolicJacobian gives the Jacobian in terms of bar(x), simplified by the equilibrium conditions.
func (e *Equilibrium) SymbolicJacobian(ctx context.Context) ([][]Formula, error) {
	if len(e.Model.core.Lags) > 0 {
		return nil, &Error{Message: "with a discrete delay there is a Jacobian for each lag", Hint: "jacobian(m) has a column for each delayed value."}
	}
	rows := algebra.JacobianAt(ctx, e.Model.core, e.Exact)
	if !e.linear.Smooth {
		for i, row := range e.Jacobian() {
			for j, entry := range row {
				if entry.IsNaN() { // simplifying would hide that
					rows[i][j] = sym.Make(sym.Div, sym.Zero, sym.Zero)
				}
			}
		}
	}
	return slice.Map(rows, e.wrapAll), ctx.Err()
}

// SymbolicCoefficients gives b₁ … bₙ of the characteristic polynomial as formulas in bar(x).
func (e *Equilibrium) SymbolicCoefficients(ctx context.Context) ([]Formula, error) {
	if _, err := e.Coefficients(); err != nil {
		return nil, err
	}
	b, err := algebra.Characteristic(ctx, e.Model.core, e.Exact)
	return e.wrapAll(b), err
}

// ClosedForm gives the state as formulas in the parameters, if its equations are linear.
func (e *Equilibrium) ClosedForm(ctx context.Context) ([]Formula, error) {
	formulas, err := algebra.ClosedForm(ctx, e.Model.core, e.Exact)
	return e.wrapAll(formulas), err
}

// Evaluate gives a formula's value at the equilibrium, where x and bar(x) are the same.
func (e *Equilibrium) Evaluate(f Formula) (Number, error) {
	core := e.Model.core
	var err error
	f.core, err = f.core.LaidOutAs(core)
	if err = cmp.Or(err, f.core.CheckFree(f.core.Freed(core)...)); err != nil {
		return number.NaN, err
	}
	f.core.Expr = core.Undelayed()(f.core.Expr)
	return f.evaluate(f.core.ValuesIn(core).With(core.Vars, e.full).With(sym.Map(core.Vars, model.Bar), e.full))
}

// Derivative differentiates a formula by a state, a parameter or bar(x), written as in the formula's
// model. Derived parameters follow the one that varies; all else is held fixed.
func Derivative(ctx context.Context, f Formula, name string) (Formula, error) {
	if f.core.Model == nil {
		return Fixed(Number{}), nil
	}
	if len(sym.Integrals(f.core.Expr)) > 0 {
		return Formula{}, &Error{Message: "a formula with past(…) depends on a stretch of the past, so it has no derivative by one value", Hint: "lyapunov(E, V=…).derivative is its rate of change."}
	}
	d, err := algebra.Derivative(ctx, f.core, name)
	return Formula{d}, cmp.Or(ctx.Err(), located(name, err))
}
