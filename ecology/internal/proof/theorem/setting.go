package theorem

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/positive"
	"lotka/ecology/internal/proof/witness"
	"lotka/internal/slice"
)

// MaxStates is the most states, hidden ones too, for which a model is worked on in symbols.
const MaxStates = 8

type (
	condition = positive.Condition
	signs     = positive.Signs
)

// A setting is one face of a model, in symbols.
type setting struct {
	*Statement
	ctx        context.Context
	m          *model.Model
	notation   model.Notation
	parameters []witness.Unknown
	limits     []condition        // on the parameters, beyond being positive
	choices    sym.Expr           // the test that those with lists of values pass
	constants  sym.Values         // the fixed numbers that are not rational
	signs      map[sym.Expr]signs // of the names for which that is known
	held       model.Held
	fix        func(sym.Expr) sym.Expr

	rates     []sym.Expr
	bars      []sym.Expr  // of the visible states, with 0 for those that are absent
	equations []condition // of the equilibrium
	inside    []condition // that it lies in the model's domain, as far as that is defined on this face
	isPlaced  bool        // inside has every bound
	singular  bool        // they divide by 0 on this face, so that they say nothing

	linear   *linearisation
	workLeft int
	searches map[sym.Expr]*attempt
}

func checkSize(m *model.Model) error {
	if len(m.Vars) > MaxStates {
		return fmt.Errorf("%s has %d states, memory stages included, and the limit on states in symbols is %d", m.Name, len(m.Vars), MaxStates)
	}
	return nil
}

func newSetting(ctx context.Context, statement *Statement) (*setting, error) {
	m := statement.Model
	if err := m.CheckAutonomous(); err != nil {
		return nil, err
	}
	s := &setting{
		Statement: statement, ctx: ctx, m: m, notation: m.Symbols.Merge(statement.Notation), choices: sym.One, workLeft: mostWork,
		constants: statement.Captured.With(nil, nil), signs: map[sym.Expr]signs{}, searches: map[sym.Expr]*attempt{},
	}
	maps.Copy(s.constants, m.Wrap(sym.Zero).Captured)
	s.sortConstants()
	s.rates = sym.Map(m.Rates, s.fix)
	s.placeOnFace()
	s.placeInDomain()
	return s, s.checkLayout()
}

// checkLayout refuses ranges over which the model would not keep its hidden states and its delays.
func (s *setting) checkLayout() error {
	for _, r := range s.Ranges {
		if slices.Contains(s.m.Structural(), r.Var) {
			return fmt.Errorf("%s counts stages or generations, so it cannot vary within one theorem", s.notation[r.Var].Text)
		}
	}
	for _, delay := range s.m.Delays {
		if !s.m.Discrete && !s.variesZeros && !slices.Contains(s.m.Lags, delay) && s.simplified(s.fix(delay.Lag)) != sym.Zero {
			return fmt.Errorf("the delay %s is 0 at the model's own values but not at others; give it a positive value first", s.notation.Text(delay.Lag))
		}
	}
	return nil
}

// sortConstants settles which parameters vary, and over what.
func (s *setting) sortConstants() {
	underive, fixed, structural := s.m.Underived(), map[sym.Expr]sym.Expr{}, s.m.Structural()
	if s.keepsDerived {
		underive = s.m.Underived(s.m.Derived()...)
	}
	used := slices.Concat(s.m.Rates, s.Weights, []sym.Expr{s.Given, s.Then, s.V})
	for _, lag := range s.m.Delays {
		used = append(used, lag.Lag)
	}
	for _, b := range s.m.Domain {
		used = append(used, b.Expr)
	}
	used = sym.Vars(sym.Map(slices.DeleteFunc(used, sym.Expr.IsNone), underive)...)
	for _, c := range s.m.Written() {
		own, k := s.m.Values[c.Var], slices.IndexFunc(s.Ranges, func(r Range) bool { return r.Var == c.Var })
		switch r, rational := own.Rat(); {
		case k >= 0:
			s.vary(s.Ranges[k], own)
		case !slices.Contains(used, c.Var):
		case own.IsNaN():
			s.vary(Range{Var: c.Var, Hi: number.Float(math.Inf(1))}, number.One)
		case s.Ranges == nil && (own.IsPositive() || own.IsZero() && s.variesZeros) && !slices.Contains(structural, c.Var):
			s.vary(Range{Var: c.Var, Hi: number.Float(math.Inf(1))}, own)
		case s.Ranges == nil && own.IsNegative() && !slices.Contains(structural, c.Var):
			s.vary(Range{Var: c.Var, Lo: number.Float(math.Inf(-1))}, own)
		case rational:
			fixed[c.Var] = sym.Rat(r)
		default:
			s.constants[c.Var] = own
		}
	}
	s.held = s.m.Held(s.ranging(), used)
	put := sym.Replacer(fixed)
	s.fix = func(e sym.Expr) sym.Expr { return put(underive(e)) }
	for v, x := range s.constants {
		s.signs[v] = positive.SignsOf(x)
	}
}

func (s *setting) ranging() []sym.Expr {
	return slice.Map(s.parameters, func(p witness.Unknown) sym.Expr { return p.Name })
}

func (s *setting) vary(r Range, own number.Real) {
	u := witness.Unknown{Name: r.Var, Lo: r.Lo.Float64(), Hi: r.Hi.Float64(), IsParameter: true, Own: own}
	if r.Values != nil {
		choice := sym.Zero
		for _, x := range r.Values {
			choice = sym.Apply(sym.Or, choice, sym.Make(sym.Equal, r.Var, s.number(x)))
		}
		if s.choices, u.Lo, u.Hi = sym.Apply(sym.And, s.choices, choice), math.Inf(-1), math.Inf(1); slices.Min(number.Floats(r.Values)) > 0 {
			u.Lo = 0
		}
	}
	if u.Lo >= 0 {
		s.signs[r.Var] = positive.Positive
	}
	if u.Lo != 0 && !math.IsInf(u.Lo, 0) {
		s.limits = append(s.limits, condition{Expr: r.Var.Sub(s.number(r.Lo)), Signs: positive.Positive})
	}
	if !math.IsInf(u.Hi, 0) {
		s.limits = append(s.limits, condition{Expr: s.number(r.Hi).Sub(r.Var), Signs: positive.Positive})
	}
	s.parameters = append(s.parameters, u)
}

func (s *setting) number(x number.Real) sym.Expr {
	f := model.Number(x)
	maps.Copy(s.constants, f.Captured)
	maps.Copy(s.notation, f.Notation)
	return f.Expr
}

func (s *setting) placeOnFace() {
	for i, state := range s.m.States {
		if s.bars = append(s.bars, sym.Zero); s.Present[i] {
			if s.bars[i] = model.Bar(state.Var); !state.Signed {
				s.signs[s.bars[i]] = positive.Positive
			}
		}
	}
	for i, balance := range sym.Map(s.m.Balance(), s.fix) {
		g, hasFactor := s.perCapita(balance, i)
		if hasFactor && s.Present[i] {
			balance = g
		}
		e, defined := s.atEquilibrium(balance)
		if s.singular = s.singular || !defined; defined && e != sym.Zero {
			s.equations = append(s.equations, condition{Expr: e, Signs: positive.Zero})
		}
	}
	if s.singular {
		s.equations = nil
	}
}

// perCapita divides by a population that is a factor whatever the values.
func (s *setting) perCapita(e sym.Expr, i int) (sym.Expr, bool) {
	var exponents []sym.Expr
	g, ok := e.PerCapita(s.m.Vars[i], &exponents)
	isLow := func(k sym.Expr) bool { return k.Op() != sym.Const || k.Rat().Cmp(sym.One.Rat()) < 0 }
	return g, ok && i < len(s.m.States) && !s.m.States[i].Signed && !slices.ContainsFunc(exponents, isLow)
}

// atEquilibrium writes an expression in the bars, and reports whether the absent populations leave it defined.
func (s *setting) atEquilibrium(e sym.Expr) (sym.Expr, bool) {
	visible := s.m.Visible()
	return s.substitute(s.fix(s.m.AtRest()(e)), slices.Concat(visible, sym.Map(visible, model.Bar)), slices.Concat(s.bars, s.bars))
}

// substitute is like [sym.Replacer], but does not let a factor of 0 hide a division by 0.
func (s *setting) substitute(e sym.Expr, from, to []sym.Expr) (result sym.Expr, defined bool) {
	pairs, defined := sym.Pairs(from, to), true
	result = sym.Memo(func(e sym.Expr, put func(sym.Expr) sym.Expr) sym.Expr {
		if len(e.Args()) == 0 {
			return cmp.Or(pairs[e], e)
		}
		args := sym.Map(e.Args(), put)
		switch op := e.Op(); {
		case op == sym.Pow && args[0] == sym.Zero && s.plainSigns(args[1]) == positive.Positive:
			return sym.Zero
		case op == sym.Div && args[1] == sym.Zero, (op == sym.Pow || op == sym.Log || op == sym.Log10) && args[0] == sym.Zero:
			defined = false
		}
		return sym.Apply(e.Op(), args...)
	})(e)
	return result, defined
}

// plainSigns gives the signs that an expression can have where it is defined, going by those of its parts.
func (s *setting) plainSigns(e sym.Expr) signs {
	return sym.Memo(func(e sym.Expr, of func(sym.Expr) signs) signs {
		switch a, b := e.Arg(0), e.Arg(1); e.Op() {
		case sym.Const:
			return positive.SignsOf(number.Rat(e.Rat()))
		case sym.Var:
			return cmp.Or(s.signs[e], positive.Any)
		case sym.Pi, sym.Exp:
			return positive.Positive
		case sym.Add:
			return of(a).Plus(of(b))
		case sym.Sub:
			return of(a).Plus(of(b).Neg())
		case sym.Neg:
			return of(a).Neg()
		case sym.Mul, sym.Div:
			return of(a).Times(of(b))
		case sym.Sqrt, sym.Abs:
			return of(a).Pow(2)
		case sym.Pow:
			if n, whole := b.Int(); whole && n != 0 {
				return of(a).Pow(n)
			} else if of(a) == positive.Positive {
				return positive.Positive
			}
		}
		return positive.Any
	})(e)
}

// name makes a variable that no model can have.
func (s *setting) name(key string, symbol model.Symbol, known signs) sym.Expr {
	v := sym.Name("the " + key)
	s.notation[v], s.signs[v] = symbol, known
	return v
}

func (s *setting) presentBars() []sym.Expr {
	return slices.DeleteFunc(slices.Clone(s.bars), func(bar sym.Expr) bool { return bar == sym.Zero })
}

func above(e sym.Expr) condition { return condition{Expr: e, Signs: positive.Positive} }

// denied is the goal that an expression has one of these signs.
func denied(e sym.Expr, wanted signs) condition {
	return condition{Expr: e, Signs: positive.Any &^ wanted, Goal: true}
}

func expressions(conditions []condition) []sym.Expr {
	return slice.Map(conditions, func(c condition) sym.Expr { return c.Expr })
}
