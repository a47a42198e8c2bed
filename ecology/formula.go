package ecology

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A Formula is a symbolic expression in a model's names. Get one from [Model.Formula] or [Fixed];
// the zero value is not usable.
type Formula struct{ core model.Formula }

// A Scope gives meaning to names that a model or a formula does not define itself.
type Scope interface {
	// Lookup evaluates a piece of source text, such as K0 or E.N.
	Lookup(source string) (Formula, error)
	// Names lists the names that Lookup knows.
	Names() []string
}

type scopeAdapter struct{ Scope }

func (a scopeAdapter) Lookup(source string) (model.Formula, error) {
	f, err := a.Scope.Lookup(source)
	return f.core, err
}

func (a scopeAdapter) Notebook() model.Notebook {
	if s, has := a.Scope.(interface{ Notebook() model.Notebook }); has {
		return s.Notebook()
	}
	return nil
}

func adapt(scope Scope) model.Scope {
	if scope == nil {
		return nil
	}
	return scopeAdapter{scope}
}

// Fixed is the formula that is just a number.
func Fixed(x Number) Formula { return Formula{model.Number(x)} }

// Formula reads an expression in the model's names. In it bar(x) is the equilibrium value of x.
func (m *Model) Formula(src string) (Formula, error) { return m.FormulaIn(src, nil) }

// FormulaIn is like [Model.Formula], but looks in the scope for names that the model lacks.
func (m *Model) FormulaIn(src string, scope Scope) (Formula, error) {
	f, err := m.core.Formula(src, adapt(scope))
	return Formula{f}, located(src, err)
}

// FormulasIn is like [Model.FormulaIn], for what may be a list or a matrix, such as A @ x.
func (m *Model) FormulasIn(src string, scope Scope) (Nested[Formula], error) {
	fs, err := m.core.Formulas(src, adapt(scope))
	return model.MapNested(fs, func(_ []int, f model.Formula) Formula { return Formula{f} }), located(src, err)
}

func (m *Model) wrap(e sym.Expr) Formula { return Formula{m.core.Wrap(e)} }

// fitted lays out for this model the formulas that come from other variants of it.
func (m *Model) fitted(formulas []Formula) (fitted []Formula, err error) {
	fitted = make([]Formula, len(formulas))
	for k := 0; err == nil && k < len(formulas); k++ {
		fitted[k].core, err = formulas[k].core.LaidOutAs(m.core)
	}
	return fitted, err
}

// fitted lays out formulas for the run's model. In a random run their named parts have the values that were drawn.
func (r *Run) fitted(formulas []Formula) ([]Formula, error) {
	formulas, err := r.Model.fitted(formulas)
	for k := 0; err == nil && r.IsRandom() && k < len(formulas); k++ {
		formulas[k].core.Expr = formulas[k].core.DrawnIn(r.Model.core.Definition)
	}
	return formulas, err
}

// Rates gives the right-hand side of each state's equation.
func (m *Model) Rates() []Formula {
	rates := make([]Formula, len(m.core.States))
	for i := range rates {
		rates[i] = m.wrap(m.core.Rates[i])
	}
	return rates
}

// String writes the formula as the language reads it.
func (f Formula) String() string { return f.core.Notation.Text(f.core.Expr) }

// TeX typesets the formula.
func (f Formula) TeX() string { return f.core.Notation.TeX(f.core.Expr) }

// Add is f + g.
func (f Formula) Add(g Formula) Formula { return Formula{model.Combine(sym.Add, f.core, g.core)} }

// Sub is f - g.
func (f Formula) Sub(g Formula) Formula { return Formula{model.Combine(sym.Sub, f.core, g.core)} }

// Mul is f · g.
func (f Formula) Mul(g Formula) Formula { return Formula{model.Combine(sym.Mul, f.core, g.core)} }

// Div is f / g.
func (f Formula) Div(g Formula) Formula { return Formula{model.Combine(sym.Div, f.core, g.core)} }

// Pow is f to the power g.
func (f Formula) Pow(g Formula) Formula { return Formula{model.Combine(sym.Pow, f.core, g.core)} }

// Check refuses a formula that arithmetic has made too deep to work with.
func (f Formula) Check() error {
	if f.core.Expr.Depth() > model.MaxDepth {
		return model.ErrTooDeep
	}
	return nil
}

// Value evaluates a formula in the parameters alone, with its model's values.
func (f Formula) Value() (Number, error) { return f.evaluate(f.core.ValuesIn(nil)) }

// At evaluates the formula at a state, with its model's parameters.
// Memories and delayed values are taken to have settled at that state.
func (f Formula) At(state []Number) (Number, error) {
	m := f.core.Model
	if m == nil {
		return f.Value()
	}
	if f.core.Expr = sym.Settled(f.core.Expr); len(state) == len(m.Vars) {
		f.core.Expr = m.Undelayed()(f.core.Expr)
		return f.evaluate(f.core.ValuesIn(nil).With(m.Vars, state))
	}
	if len(state) != len(m.States) {
		return number.NaN, fmt.Errorf("a state of %s has %d numbers, not %d", m.Name, len(m.States), len(state))
	}
	f.core.Expr = m.AtRest()(f.core.Expr)
	return f.evaluate(f.core.ValuesIn(nil).With(m.Visible(), state))
}

func (f Formula) evaluate(values sym.Values) (Number, error) {
	vars := slices.Concat(f.core.Disputed, sym.Vars(f.core.Expr)) // what is disputed may have cancelled
	if i := slices.IndexFunc(vars, func(v sym.Expr) bool { _, known := values[v]; return !known }); i >= 0 {
		if slices.Contains(f.core.Disputed, vars[i]) {
			return number.NaN, &Error{
				Message: fmt.Sprintf("the formula joins parts in which %s has different values", f.core.Notation[vars[i]].Text),
				Hint:    "Evaluate each part first, and then join the numbers.",
			}
		}
		return number.NaN, &Error{
			Message: fmt.Sprintf("the formula holds %s, which has no value here", f.core.Notation[vars[i]].Text),
			Hint:    "Evaluate it at an equilibrium or a state: at(f, E)",
		}
	}
	if m := f.core.Model; m != nil {
		if err := m.NeedValues(slices.DeleteFunc(m.Missing(f.core.Expr), func(v sym.Expr) bool { return !values[v].IsNaN() })); err != nil {
			return number.NaN, unplaced(err)
		}
	}
	return values.Eval(f.core.Expr), nil
}

// StateFormula is state i as a formula.
func (m *Model) StateFormula(i int) Formula { return m.wrap(m.core.Vars[i]) }

// Label writes the formula for a figure, with Greek letters and subscripts.
func (f Formula) Label() string {
	if text := f.core.DrawnText(); text != "" {
		return syntax.Pretty(text)
	}
	return sym.Printer{Name: func(v sym.Expr) string { return syntax.Pretty(f.core.Notation[v].Text) }}.Print(f.core.Expr)
}

// Sides writes the formula as its positive terms less its negative ones.
func (f Formula) Sides() (gains, losses Formula) {
	gains, losses = Formula{f.core.Part(sym.Zero)}, Formula{f.core.Part(sym.Zero)}
	for _, term := range f.core.Expr.Terms() {
		if term.Op() == sym.Neg || term.Op() == sym.Const && term.Rat().Sign() < 0 {
			losses.core.Expr = losses.core.Expr.Add(term.Neg())
		} else {
			gains.core.Expr = gains.core.Expr.Add(term)
		}
	}
	return gains, losses
}
