package theorem

// The basic reproduction number is the spectral radius of F·V⁻¹ at the disease-free equilibrium. There F is the
// Jacobian of the new infections by the infected states, and -V that of all else in their rates (van den Driessche and
// Watmough, Mathematical Biosciences 180, 2002; for a map, with the change over a step as the rate, Allen and van den
// Driessche, Journal of Difference Equations and Applications 14, 2008). F and V⁻¹ must have no negative entry.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A Reproduction is R₀, with what it was made of.
type Reproduction struct {
	New []sym.Expr // for each infected state, the part of its rate that was taken as new infection
	// Free is the disease-free equilibrium in the parameters, or else in bar(x). Present says who is there.
	Free       []sym.Expr
	Present    []bool
	Formula    sym.Expr   // none if there is no closed form
	WrittenOut []sym.Expr // the derived parameters that it could not keep

	// These need values for the parameters.
	State        []number.Real
	FromStart    bool // the state was chosen from a continuum by the model's start
	Value        number.Real
	Elasticities []number.Real // by the parameters, in the order in which they were written
}

// maxCompartments limits the infected states, and the others.
const maxCompartments = 10

// ReproductionNumber takes the indices of the infected states, and nil or the terms that are new infection.
func ReproductionNumber(ctx context.Context, m *model.Model, infected []int, terms []sym.Expr) (*Reproduction, error) {
	if err := m.CheckAutonomous(); err != nil {
		return nil, err
	}
	if max(len(infected), len(m.States)-len(infected)) > maxCompartments {
		return nil, fmt.Errorf("the limit on infected states, and on other states, is %d", maxCompartments)
	}
	e := &epidemic{ctx: ctx, m: m, infected: infected, balance: m.Balance()}
	s, err := e.findDiseaseFree()
	if err == nil {
		err = e.checkListed(s)
	}
	if err != nil {
		return nil, err
	}
	if e.New, err = e.newInfections(s, terms); err != nil {
		return nil, err
	}
	f, v, err := e.matrices(s)
	if err != nil {
		return nil, err
	}
	next := nextGeneration(f, v)
	if e.findFormula(s, next); e.State != nil {
		err = e.evaluate(s, f, v, next)
	}
	return &e.Reproduction, cmp.Or(ctx.Err(), err)
}

type epidemic struct {
	Reproduction
	ctx      context.Context
	m        *model.Model
	infected []int
	balance  []sym.Expr
	totals   []sym.Expr // in a closed population, what is 0 since it is conserved from the start
}

// findFormula keeps derived parameters by their names, unless the disease-free equilibrium rests on their definitions.
func (e *epidemic) findFormula(s *setting, next [][]sym.Expr) {
	free := e.Free
	if e.WrittenOut = e.m.Derived(); e.WrittenOut != nil {
		named, _ := newSetting(e.ctx, &Statement{Model: e.m, Present: e.Present, variesZeros: true, keepsDerived: true}) // as s could be made
		for _, b := range named.solve(sym.Expr{}) {
			formulas := named.formulas(b)
			if slices.EqualFunc(formulas, e.Free, func(f, g sym.Expr) bool { return s.vanishesWith(s.fix(f).Sub(g), nil) }) && (!b.isSpecial || slices.Equal(e.Free, s.bars)) {
				s, free, e.WrittenOut = named, formulas, nil
				break
			}
		}
	}
	inParameters := sym.Replacer(sym.Pairs(s.bars, free))
	e.Formula = s.spectralRadius(newMatrix(len(next), func(i, j int) sym.Expr { return s.simplified(inParameters(s.fix(next[i][j]))) }))
}

// checkListed refuses a state that is left out though it adds to the infected while they are rare.
func (e *epidemic) checkListed(s *setting) error {
	for j, x := range e.m.Visible() {
		for _, i := range e.infected {
			if slope, _ := s.atEquilibrium(e.balance[i].Derivative(x)); !slices.Contains(e.infected, j) && !s.vanishesWith(slope, nil) && !s.isUndefined(slope) {
				return fmt.Errorf("%s feeds %s even at the disease-free equilibrium, so it must be listed among the infected states", e.m.States[j].Name, e.m.States[i].Name)
			}
		}
	}
	return nil
}

// atRest is like [setting.atEquilibrium], but keeps derived parameters.
func (s *setting) atRest(e sym.Expr) (sym.Expr, bool) { return s.substitute(e, s.m.Visible(), s.bars) }

func (e *epidemic) matrices(s *setting) (f, v [][]sym.Expr, err error) {
	slopes := func(rate func(k int) sym.Expr) [][]sym.Expr {
		return newMatrix(len(e.infected), func(i, j int) sym.Expr {
			slope, defined := s.atRest(rate(i).Derivative(e.m.Vars[e.infected[j]]))
			if !defined {
				err = errors.New("the rates have no derivative at the disease-free equilibrium")
			}
			return slope
		})
	}
	f = slopes(func(k int) sym.Expr { return e.New[k] })
	v = slopes(func(k int) sym.Expr { return e.New[k].Sub(e.balance[e.infected[k]]) })
	v = newMatrix(len(v), func(i, j int) sym.Expr { return s.simplified(v[i][j]) })
	if err == nil && s.simplified(s.fix(determinant(v))) == sym.Zero {
		err = errNoExit
	}
	return f, v, err
}

var errNoExit = errors.New("with these terms as new infection the infected would never leave, so there is no reproduction number; list the terms with new=[…]")

// nextGeneration is F·V⁻¹, among the states in which infections begin.
func nextGeneration(f, v [][]sym.Expr) [][]sym.Expr {
	var first []int
	for i, row := range f {
		if slices.ContainsFunc(row, func(e sym.Expr) bool { return e != sym.Zero }) {
			first = append(first, i)
		}
	}
	times := inverse(v)
	return newMatrix(len(first), func(i, j int) sym.Expr {
		sum := sym.Zero
		for k, entry := range f[first[i]] {
			sum = sum.Add(entry.Mul(times[k][first[j]]))
		}
		return sum
	})
}

// spectralRadius has a closed form if each block's characteristic polynomial is, but for a power of λ, quadratic or of two terms.
func (s *setting) spectralRadius(m [][]sym.Expr) (radius sym.Expr) {
	radius = sym.Zero
	for _, block := range blocks(m) {
		b := sym.Map(characteristic(m, block), s.simplified)
		for b[len(b)-1] == sym.Zero {
			b = b[:len(b)-1]
		}
		var own sym.Expr
		switch n := len(b) - 1; {
		case n == 0:
			continue
		case n == 2 && b[1] == sym.Zero:
			own = sym.Make(sym.Sqrt, s.simplified(b[2].Neg()))
		case !slices.ContainsFunc(b[1:n], func(e sym.Expr) bool { return e != sym.Zero }):
			own = s.simplified(b[n].Neg()).Pow(sym.One.Div(sym.Int(n)))
		case n == 2:
			trace := s.simplified(b[1].Neg())
			own = trace.Add(sym.Make(sym.Sqrt, trace.Pow(sym.Two).Add(s.simplified(b[2].Mul(sym.Int(-4)))))).Div(sym.Two)
		default:
			return sym.Expr{}
		}
		if radius != sym.Zero {
			own = sym.Make(sym.Max, radius, own)
		}
		radius = own
	}
	return radius
}

func (e *epidemic) evaluate(s *setting, f, v, next [][]sym.Expr) error {
	values := e.m.Values.With(sym.Map(e.m.Visible(), model.Bar), e.State)
	isWrong := func(x number.Real) bool { return x.IsNegative() || !number.IsDefined(x) }
	switch {
	case slices.ContainsFunc(values.EvalAll(slices.Concat(f...)), isWrong):
		return errors.New("a term of new infection is negative at the disease-free equilibrium; list the terms with new=[…]")
	case slices.ContainsFunc(values.EvalAll(slices.Concat(inverse(v)...)), isWrong):
		return errNoExit
	case e.Formula.IsNone():
		e.Value = perronRoot(number.NewMatrix(len(next), len(next), func(i, j int) number.Real { return values.Eval(next[i][j]) }))
	default:
		e.Value = values.Eval(e.Formula)
	}
	e.findElasticities(s, f, v, values)
	return nil
}

// perronRoot is the spectral radius of a matrix with no negative entry. It lies between the least and the
// greatest of (K·x)ᵢ/xᵢ for any positive x (Collatz and Wielandt), and powers of K + I bring those together.
func perronRoot(k number.Matrix) number.Real {
	if roots, exact := k.Characteristic().Roots(); exact && len(roots) > 0 {
		return slices.MaxFunc(roots, func(a, b number.Real) int { return cmp.Compare(a.Float64(), b.Float64()) })
	}
	x, rows := slices.Repeat([]float64{1}, len(k)), k.Floats()
	var growth float64
	for range 5000 {
		y := slices.Clone(x)
		for i, row := range rows {
			y[i] += floats.Dot(row, x)
		}
		growth = slices.Max(y)
		x = slice.Map(y, func(y float64) float64 { return max(y/growth, 1e-200) })
	}
	bounds := interval.Empty
	for i, row := range k {
		bounds = bounds.Hull(number.Enclose(number.Dot(row, slice.Map(x, number.Float)).Div(number.Float(x[i]))))
	}
	return number.Within(growth-1, bounds)
}

// findElasticities differentiates det(F - R·V) = 0 and the equilibrium conditions, to give (p/R)·∂R/∂p.
// It is NaN at a jump or a corner.
func (e *epidemic) findElasticities(s *setting, f, v [][]sym.Expr, values sym.Values) {
	radius := sym.Name("the radius")
	equations := []sym.Expr{determinant(newMatrix(len(f), func(i, j int) sym.Expr { return f[i][j].Sub(radius.Mul(v[i][j])) }))}
	for _, own := range slices.Concat(e.balance, e.totals) {
		own, _ = s.atRest(own)
		equations = append(equations, own)
	}
	values[radius] = e.Value
	for _, c := range e.m.Written() {
		if c.IsStart {
			continue
		}
		own, by := sym.Map(equations, e.m.Underived(c.Var)), slices.Concat([]sym.Expr{radius}, s.presentBars(), []sym.Expr{c.Var})
		rows, _, _ := number.NewMatrix(len(own), len(by), func(i, j int) number.Real { return values.Eval(own[i].Derivative(by[j])) }).Echelon()
		elasticity, last := number.NaN, len(by)-1
		atCorner := !values[c.Var].IsZero() && len(sym.Corners(own, by)) > 0 && values.Decorate(own, by) > interval.Differentiable
		if !e.m.Shapes(c.Var) && !atCorner && len(rows) > 0 && rows[0][0].IsNonZero() && !slices.ContainsFunc(rows[0][1:last], number.Real.IsNonZero) && (len(rows) <= last || !rows[last][last].IsNonZero()) {
			elasticity = rows[0][last].Div(rows[0][0]).Neg().Mul(values[c.Var]).Div(e.Value)
		}
		e.Elasticities = append(e.Elasticities, elasticity)
	}
}
