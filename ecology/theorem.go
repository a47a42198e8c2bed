package ecology

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/equilibria"
	"lotka/ecology/internal/proof/theorem"
	"lotka/internal/slice"
)

// A Theorem states that, for all values of the parameters, every equilibrium with certain populations
// present that meets a hypothesis meets a conclusion. Get one from [NewTheorem], fill it in, and call [Theorem.Decide].
type Theorem struct {
	model       *Model
	statement   theorem.Statement
	given, then Typeset // as they were written
}

// NewTheorem is about the equilibria at which all are present, and has no hypothesis. In a family without axes every
// parameter that is not derived ranges over all values of its own sign. Otherwise only the axes range, ends excluded,
// and the parameters that have no values.
func NewTheorem(f Family) (*Theorem, error) {
	vars, err := f.axes()
	if err != nil {
		return nil, err
	}
	t := &Theorem{statement: theorem.Statement{
		Present: slices.Repeat([]bool{true}, len(f.Model.core.States)), Given: sym.One, Then: sym.One,
		Captured: sym.Values{}, Notation: model.Notation{}, IsGlobal: isGlobal,
	}}
	values := make([]Number, len(vars))
	for k, axis := range f.Axes {
		if values[k] = f.Model.core.Values[vars[k]]; !axis.holds(values[k]) || values[k].IsZero() { // a delay of 0 would drop out
			values[k] = axis.sample()
		}
		t.statement.Ranges = append(t.statement.Ranges, theorem.Range{Var: vars[k], Lo: axis.Min, Hi: axis.Max, Values: axis.Values})
	}
	if t.model, err = f.Model.with(vars, values); err != nil {
		return nil, err
	}
	t.statement.Model, t.statement.Own = t.model.core, f.Model.core.Values
	return t, nil
}

func isGlobal(ctx context.Context, core *model.Model, state []Number, proof bool) Verdict {
	ctx = WithProgress(ctx, nil)
	e, err := newModel(core).examine(ctx, equilibria.Point{X: state}, equilibria.Set{Partial: true})
	result := &LyapunovResult{}
	if err == nil && (proof || e.Stable.Truth == Unknown) { // a conserved V is an obstacle too
		result, err = Lyapunov(ctx, e)
	} else if err == nil {
		result, err = e.withObstacles(ctx, result, nil)
	}
	if err != nil {
		return Verdict{}
	}
	return result.Global
}

// Model is the theorem's model.
func (t *Theorem) Model() *Model { return t.model }

// FormulaIn reads a function or a weight in the model's names, and then the scope's, which may be nil.
func (t *Theorem) FormulaIn(src string, scope Scope) (Formula, error) {
	return t.model.FormulaIn(src, t.within(scope))
}

// FormulasIn is like [Theorem.FormulaIn], for what may be a list.
func (t *Theorem) FormulasIn(src string, scope Scope) (Nested[Formula], error) {
	return t.model.FormulasIn(src, t.within(scope))
}

// A theoremScope lets a derived parameter in the notebook's formulas vary, if it does in the theorem.
type theoremScope struct {
	Scope
	core *model.Model
}

func (s theoremScope) Notebook() model.Notebook { return scopeAdapter{s.Scope}.Notebook() }

func (t *Theorem) within(scope Scope) Scope {
	if scope == nil {
		return nil
	}
	return theoremScope{scope, t.model.core}
}

func (s theoremScope) Lookup(source string) (Formula, error) {
	f, err := s.Scope.Lookup(source)
	if err == nil {
		f.core, err = f.core.In(s.core)
	}
	return f, err
}

// SetPresent names the populations that are present. Signed states always count as present.
func (t *Theorem) SetPresent(names ...string) error {
	for i := range t.statement.Present {
		t.statement.Present[i] = t.model.Signed(i)
	}
	indices, err := t.model.stateIndices(names)
	for _, i := range indices {
		t.statement.Present[i] = true
	}
	return err
}

func (m *Model) stateIndices(names []string) (indices []int, err error) {
	for _, name := range names {
		i := m.StateIndex(name)
		if i < 0 {
			return nil, &Error{Message: fmt.Sprintf("%s is not a state of %s", name, m.Name()), Hint: "Its states are " + strings.Join(m.States(), ", ") + "."}
		} else if slices.Contains(indices, i) {
			return nil, fmt.Errorf("%s is listed twice", name)
		}
		indices = append(indices, i)
	}
	return indices, nil
}

// SetGiven reads the hypothesis, once it is set who is present. It is a test in the model's names, which may hold bar(x), and, or, not,
// and the words stable, global, decreases, exists and unique. The scope may be nil.
func (t *Theorem) SetGiven(src string, scope Scope) (err error) {
	t.statement.Given, t.given, err = t.readTest(src, scope)
	return err
}

// SetThen reads the conclusion, as [Theorem.SetGiven] does the hypothesis.
func (t *Theorem) SetThen(src string, scope Scope) (err error) {
	t.statement.Then, t.then, err = t.readTest(src, scope)
	return err
}

func (t *Theorem) readTest(src string, scope Scope) (sym.Expr, Typeset, error) {
	f, err := t.model.core.Test(src, adapt(t.within(scope)))
	if err != nil {
		return sym.One, Typeset{}, located(src, err)
	}
	e, err := t.take(f)
	return e, typeset(f.Notation, f.Expr), err
}

// TakesFunction reports whether the tests hold global or decreases, for which alone V and weights matter.
func (t *Theorem) TakesFunction() bool {
	return t.statement.Given.Uses(model.Decreases) || t.statement.Then.Uses(model.Global, model.Decreases)
}

// SetV gives the function of the states that the word decreases is about.
func (t *Theorem) SetV(v Formula) (err error) {
	t.statement.V, err = t.take(v.core)
	return err
}

// SetWeights gives that function as the weights of Volterra's, as [CheckVolterra] has them.
func (t *Theorem) SetWeights(weights []Formula) error {
	if err := t.model.checkWeightCount(len(weights)); err != nil {
		return err
	}
	t.statement.Weights = nil
	for _, w := range weights {
		e, err := t.take(w.core)
		if err == nil && e.Uses(t.model.core.Vars...) {
			err = &Error{Message: "a weight cannot depend on the states", Hint: "bar(x) is the equilibrium value of x."}
		}
		if err != nil {
			return err
		}
		t.statement.Weights = append(t.statement.Weights, e)
	}
	return nil
}

// take writes out a formula's meaning in the model's names, with the theorem's equilibrium for its own.
func (t *Theorem) take(f model.Formula) (sym.Expr, error) {
	f, err := f.In(t.model.core)
	if err != nil {
		return sym.One, err
	}
	core, meaning := t.model.core, f.Meaning()
	e := meaning.Expr
	for k, a := range meaning.Anchors {
		if e.Uses(a.Bars(k)...) && (a.Model.Definition != core.Definition || a.Present() != nil && !slices.Equal(a.Present(), t.statement.Present)) {
			return sym.One, &Error{Message: "this formula holds bar(x) of another equilibrium than the theorem's", Hint: "Write that one's values in the parameters."}
		}
		e = sym.Replacer(sym.Pairs(a.Bars(k), sym.Map(a.Model.Visible(), model.Bar)))(e)
	}
	maps.Copy(t.statement.Captured, f.Captured)
	maps.Copy(t.statement.Notation, f.Notation)
	for _, v := range sym.Vars(e) {
		_, isOwn := core.Symbols[v]
		if _, isNumber := f.Captured[v]; v == core.Time || !isOwn && !isNumber && !model.IsWord(v) {
			return sym.One, fmt.Errorf("%s is not a parameter or a state of %s", cmp.Or(f.Notation[v].Text, v.Name()), core.Name)
		}
	}
	return e, nil
}

// A Decision says whether a theorem holds.
type Decision struct {
	// Holds is true with a Proof, false with a Counterexample, or unknown.
	Holds Verdict
	// Vacuous says whether nothing meets the hypothesis. If something does, Example is that.
	Vacuous                 Verdict
	Counterexample, Example *Instance
	Proof                   []Remark
	Ranging                 []Typeset // the parameters that range
	Given, Then             Typeset   // Given is empty if there is no hypothesis
	Present                 []bool
	Held                    Held
}

// Held is what does not range. Its Values are phrases such as "n = 3", and Unexpected names
// the parameters that are held because they shape the model, though they are more than lengths and indices.
type Held = model.Held

// An Instance is a variant of a theorem's model.
type Instance struct {
	Model   *Model
	Changed []string // the parameters that differ from the model's own
	State   []Number // the equilibrium in question, or nil if there is none
}

// A Remark is one sentence of a proof, with the formulas that are set out below it.
type Remark struct {
	Depth int // of the cases that it lies within
	// Words has one more piece than Inline, whose formulas stand between them.
	Words  []string
	Inline []Typeset
	Below  []Relation
}

// A Relation is an equation, or an inequality. Its Right opens with the sign.
type Relation struct{ Left, Right Typeset }

// Decide proves the theorem, refutes it, or says how far it got. Its work is bounded.
func (t *Theorem) Decide(ctx context.Context) (*Decision, error) {
	r, err := theorem.Decide(ctx, &t.statement, orSilent(progressOf(ctx)))
	if err != nil {
		return nil, err
	}
	p := proofWriter{r.Notation}
	d := &Decision{
		Holds: r.Holds, Vacuous: r.Vacuous, Counterexample: newInstance(r.Counterexample), Example: newInstance(r.Example), Proof: slice.Map(r.Proof, p.remark),
		Ranging: slice.Map(r.Ranging, t.describeRange), Given: t.given, Then: t.then, Present: slices.Clone(t.statement.Present), Held: r.Held,
	}
	return d, nil
}

func (t *Theorem) describeRange(v sym.Expr) Typeset {
	name := t.model.typeset(v)
	k := slices.IndexFunc(t.statement.Ranges, func(r theorem.Range) bool { return r.Var == v })
	if k < 0 {
		return name
	}
	r, open, shut := t.statement.Ranges[k], "{", "}"
	if r.Values == nil {
		r.Values, open, shut = []Number{r.Lo, r.Hi}, "(", ")"
	}
	list := strings.Join(slice.Map(r.Values, func(x Number) string { return fmt.Sprintf("%.10g", x.Float64()) }), ", ")
	tex := strings.NewReplacer("{", `\{`, "}", `\}`, "+Inf", `\infty`, "Inf", `\infty`).Replace(open + list + shut)
	return Typeset{name.Text + " in " + open + strings.ReplaceAll(list, "+Inf", "Inf") + shut, name.TeX + ` \in ` + tex}
}

func newInstance(found *theorem.Instance) *Instance {
	if found == nil {
		return nil
	}
	return &Instance{newModel(found.Model), slice.Map(found.Changed, func(v sym.Expr) string { return found.Model.Notation[v].Text }), found.State}
}

type proofWriter struct{ model.Notation }

func (p proofWriter) typeset(e sym.Expr) Typeset { return typeset(p.Notation, e) }

var signsInTeX = strings.NewReplacer("≤", `\le`, "≥", `\ge`, "≠", `\ne`, "∝", `\propto`)

func (p proofWriter) relation(r theorem.Relation) Relation {
	s := Relation{Left: p.typeset(r.Left)}
	if r.Sign != "" {
		s.Right = Typeset{r.Sign + " " + p.Text(r.Right), signsInTeX.Replace(r.Sign) + " " + p.TeX(r.Right)}
	}
	if r.Versus != "" {
		s.Right = Typeset{s.Right.Text + " " + r.Versus + " 0", s.Right.TeX + " " + signsInTeX.Replace(r.Versus) + " 0"}
	}
	return s
}

func (p proofWriter) remark(r theorem.Remark) Remark {
	inline := slice.Map(r.Inline, func(r theorem.Relation) Typeset {
		s := p.relation(r)
		return Typeset{strings.TrimSpace(s.Left.Text + " " + s.Right.Text), strings.TrimSpace(s.Left.TeX + " " + s.Right.TeX)}
	})
	return Remark{r.Depth, strings.Split(r.Words, "%s"), inline, slice.Map(r.Below, p.relation)}
}
