package commands

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(theoremSection, theoremCommands) }

func theoremCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "theorem", Arguments: "m, given=…, then=…, present=…, V=…, weights=…", TakesFormula: true,
		Summary: "Decides a statement about the equilibria for all values of the parameters.",
		Details: "It states that every equilibrium with just the populations `present` (all, by default) that meets `given` meets `then`. " +
			"Those are tests in the model's names, with `bar(x)` and the words `stable`, `global`, `decreases` (of `V` or `weights`), `exists` and `unique`. " +
			"`.holds` is true with a proof, false with a `.counterexample`, which is a variant of the model, or unknown; `.reason` says why. " +
			"`.example` is a variant that meets `given`, and `.vacuous` is true if it is proved that none does. In a family only the varied names range.",
		Example: "theorem(predation, given=K < 2*bar(N) + 1/h, then=stable)", Run: decideTheorem,
	}}
}

func decideTheorem(c *eval.Call) value.Value {
	t := readTheorem(c)
	d := eval.Work(c, t.Decide)
	if _, isFamily := c.Value("m").(value.Family); !isFamily {
		warnOfHeld(c, "theorem", d.Held)
	}
	if d.Vacuous.Truth == ecology.True {
		c.Warn(c.Place("given"), "this theorem is vacuous: %s", d.Vacuous.Reason)
	}
	return decision{d, t.Model()}
}

func warnOfHeld(c *eval.Call, what string, held ecology.Held) {
	if held.Unexpected != nil {
		c.Warn(c.Place("m"), "this %s does not let %s vary, since the model was written out with the values it has", what, model.Join(held.Unexpected))
	}
}

func readTheorem(c *eval.Call) *ecology.Theorem {
	f, isFamily := c.Value("m").(value.Family)
	if !isFamily {
		f.Model = eval.Argument[value.Model](c, "m").Model
	}
	t, err := ecology.NewTheorem(f.Family)
	if c.Check(c.Place("m"), err); !c.Has("then") {
		panic(c.Misuse(syntax.At(c.Node.End-1), "theorem needs its conclusion, such as then=stable"))
	}
	if c.Has("present") {
		c.Check(c.Place("present"), t.SetPresent(stateNames(c, t.Model(), c.Given("present"))...))
	}
	if c.Has("given") {
		c.ReadIn(c.Given("given"), t.SetGiven)
	}
	c.ReadIn(c.Given("then"), t.SetThen)
	switch {
	case c.Has("weights") && c.Has("V"):
		panic(c.Misuse(c.Place("V"), "give either weights or V, not both"))
	case !t.TakesFunction():
	case c.Has("V"):
		c.Check(c.Place("V"), t.SetV(c.Formula(t, c.Given("V"))))
	case c.Has("weights"):
		c.Check(c.Place("weights"), t.SetWeights(formulaList(c, t.Model(), t, c.Given("weights"))))
	}
	return t
}

// stateNames reads a state's bare name or its name as text, or a list of those.
func stateNames(c *eval.Call, m *ecology.Model, e syntax.Expr) (names []string) {
	switch e := syntax.Bare(e).(type) {
	case *syntax.List:
		for _, item := range e.Items {
			names = append(names, stateNames(c, m, item)...)
		}
		return names
	case *syntax.Name:
		if _, isDefined := c.Names[e.Name]; !m.IsList(e.Name) && (m.StateIndex(e.Name) >= 0 || !isDefined) {
			return []string{e.Spelling}
		}
	}
	if namesList(m, e) {
		return slice.Map(flatFormulas(c.Formulas(m, e)), ecology.Formula.String)
	}
	c.Each(c.Eval(e), func(v value.Value) value.Value {
		name, isText := v.(value.Text)
		if !isText {
			panic(syntax.Errorf(e, "the name of a state is needed here, but this is %s", value.Describe(v)).Hinting("The states are %s.", model.Join(m.States())))
		}
		if names = append(names, string(name)); m.IsList(string(name)) {
			names = append(names[:len(names)-1], slice.Map(m.StateIndices(string(name)), func(i int) string { return m.States()[i] })...)
		}
		return v
	})
	return names
}

// namesList reports whether an expression holds one of the model's lists.
func namesList(m *ecology.Model, e syntax.Expr) bool {
	name, isName := e.(*syntax.Name)
	return isName && m.IsList(name.Name) || slices.ContainsFunc(syntax.Operands(e), func(operand syntax.Expr) bool { return namesList(m, operand) })
}

func flatFormulas(v value.Value) (flat []ecology.Formula) {
	if f, isOne := v.(value.Formula); isOne {
		return []ecology.Formula{f.Formula}
	}
	for _, item := range v.(value.List) {
		flat = append(flat, flatFormulas(item)...)
	}
	return flat
}

// formulaList reads a list of formulas written bare, the name of such a list, or one formula.
func formulaList(c *eval.Call, m *ecology.Model, in eval.FormulaReader, e syntax.Expr) []ecology.Formula {
	if _, isMade := syntax.Bare(e).(*syntax.Comprehension); namesList(m, e) || isMade && c.TryEval(e) == nil {
		return flatFormulas(c.Formulas(in, e))
	}
	if list, isList := syntax.Bare(e).(*syntax.List); isList {
		return slice.Map(list.Items, func(item syntax.Expr) ecology.Formula { return c.Formula(in, item) })
	}
	items, isList := c.TryEval(e).(value.List)
	if !isList {
		return []ecology.Formula{c.Formula(in, e)}
	}
	return slice.Map(items, func(v value.Value) ecology.Formula {
		f, ok := value.AsFormula(v)
		if !ok {
			panic(syntax.Errorf(e, "numbers or formulas are needed here, but this list holds %s", value.Describe(v)))
		}
		return f
	})
}

type decision struct {
	*ecology.Decision
	model *ecology.Model
}

func (decision) TypeName() string { return "theorem" }

func (d decision) Fields() []value.Field {
	variant := func(name string, i *ecology.Instance) value.Field {
		return value.Optional(name, i != nil, func() value.Value { return value.Model{Model: i.Model} })
	}
	return []value.Field{
		value.Fixed("holds", value.OfVerdict(d.Holds)), value.Fixed("reason", value.Text(d.Holds.Reason)),
		variant("counterexample", d.Counterexample), variant("example", d.Example), value.Fixed("vacuous", value.OfVerdict(d.Vacuous)),
		value.Optional("state", d.Counterexample != nil && d.Counterexample.State != nil, func() value.Value { return value.Numbers(d.Counterexample.State) }),
	}
}

func (d decision) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	r.Paragraph(d.statement()...)
	if d.Vacuous.Truth == ecology.True {
		r.Paragraph(verdictLine(d.Vacuous, "Vacuous", "", ""))
	} else {
		r.Paragraph(verdictLine(d.Holds, "Proved", "False", "Unknown"))
	}
	for _, remark := range d.Proof {
		writeRemark(&r, remark)
	}
	return value.ShowReport(&r)
}

func typeset(t ecology.Typeset) report.Phrase { return report.Maths(t.Text, t.TeX) }

func (d decision) statement() []report.Phrase {
	parts := []report.Phrase{report.Strong(report.Words("Statement."))}
	if parts = append(parts, report.Words(" For ")); len(d.Ranging) > 0 {
		parts = append(parts, report.Words("all "), report.Join(slice.Map(d.Ranging, typeset), ", "), report.Words(", and "))
	}
	which := "the equilibria"
	if len(d.model.Domain()) > 0 {
		which += " in the domain"
	}
	if which += presence(d.model, d.Present); d.Held.Values != nil {
		which += ", holding " + model.Join(d.Held.Values)
	}
	parts = append(parts, report.Words(which+": "))
	if d.Given.Text != "" {
		parts = append(parts, report.Words("if "), typeset(d.Given), report.Words(", then "))
	}
	return append(parts, typeset(d.Then), report.Words("."))
}

func writeRemark(r *report.Report, remark ecology.Remark) {
	parts := []report.Phrase{{Text: strings.Repeat("  ", remark.Depth), Markdown: strings.Repeat("\u2003", remark.Depth)}}
	for k, words := range remark.Words {
		if parts = append(parts, report.Words(words)); k < len(remark.Inline) {
			parts = append(parts, typeset(remark.Inline[k]))
		}
	}
	if r.Paragraph(parts...); len(remark.Below) > 0 {
		r.Relations(remark.Below, remark.Depth)
	}
}
