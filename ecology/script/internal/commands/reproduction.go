package commands

import (
	"context"
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

func init() { register(theoremSection, reproductionCommands) }

func reproductionCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "reproduction_number", Arguments: "m, …, new=…", Summary: "R₀ by the next-generation matrix, for the infected states that are listed.",
		Details: "It has `.value`, `.formula` where there is one, and `.elasticities`, one for each of `m.parameters`, which can also be read by name. " +
			"A gain that is no other infected state's loss counts as new infection. `.new` has what was taken for each state, and `new=[…]` lists the terms otherwise. " +
			"`.state` is the disease-free equilibrium: the one that is stable without the infection, or in a closed population the one with the start's totals.",
		Example: "reproduction_number(predation, P)", Run: forEach(reproductionNumber),
	}}
}

func reproductionNumber(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	var infected []string
	var terms []ecology.Formula
	for _, arg := range c.Rest() {
		infected = append(infected, stateNames(c, m, arg.Value)...)
	}
	if c.Has("new") {
		if terms = formulaList(c, m, m, c.Given("new")); len(terms) == 0 {
			panic(syntax.Errorf(c.Place("new"), "new needs at least one term"))
		}
	}
	return reproduction{eval.Work(c, func(ctx context.Context) (*ecology.Reproduction, error) {
		return ecology.ReproductionNumber(ctx, m, infected, terms)
	})}
}

type reproduction struct{ *ecology.Reproduction }

func (reproduction) TypeName() string { return "reproduction number" }

func (r reproduction) Fields() []value.Field {
	numeric := func(name string, v value.Value) value.Field {
		return value.Field{Name: name, Costly: r.State == nil, Get: func(context.Context) (value.Value, error) { return v, r.Model.CheckValues() }}
	}
	elasticities := numeric("elasticities", r.elasticities())
	elasticities.Caveat = r.caveat()
	return []value.Field{
		numeric("value", value.Number{Real: r.Value}),
		value.Optional("formula", r.Formula != nil, func() value.Value { return value.Formula{Formula: *r.Formula} }),
		elasticities, numeric("state", value.Numbers(r.State)),
		value.Fixed("new", value.Formulas(r.New)),
	}
}

func (r reproduction) Show(context.Context) ([]value.Display, error) {
	var out report.Report
	var text, tex string
	if r.Formula != nil {
		text, tex = " = "+r.Formula.String(), " = "+r.Formula.TeX()
	}
	if x := report.Number(r.Value, report.FullDigits); r.State != nil {
		text, tex = text+" = "+x.Text, tex+" = "+report.NumberTeX(x.Text)
	}
	if text == "" {
		out.Paragraph(report.Words("R₀ has no closed form here. Give the parameters values to find it."))
	} else {
		out.Formula("R0"+text, "R_0"+tex)
	}
	var taken []report.Phrase
	for k, f := range r.New {
		if f.String() != "0" {
			taken = append(taken, report.Concat(value.Formula{Formula: f}.Phrase(), report.Words(" into "), report.Name(r.Model.States()[r.Infected[k]])))
		}
	}
	out.Paragraph(report.Words("New infections: "), report.Join(taken, "; "), report.Words("."))
	out.Paragraph(report.Words("Disease-free equilibrium: "), report.Join(r.free(), ", "), report.Words(map[bool]string{true: ", from the start.", false: "."}[r.FromStart]))
	if r.State != nil && len(r.Elasticities) > 0 {
		r.elasticities().Tabulate(&out)
	}
	if caveat := r.caveat(); caveat != "" {
		out.Paragraph(report.Words("Note that " + caveat + "."))
	}
	return value.ShowReport(&out)
}

func (r reproduction) free() (parts []report.Phrase) {
	for i, name := range r.Model.States() {
		x := value.Formula{Formula: r.Free[i]}.Phrase()
		if r.State != nil && x.Text == "bar("+name+")" {
			x = report.Number(r.State[i], report.FullDigits)
		}
		parts = append(parts, report.Concat(report.Name(name), report.Words(" = "), x))
	}
	return parts
}

// caveat explains the elasticities that are NaN.
func (r reproduction) caveat() string {
	k := slices.IndexFunc(r.Elasticities, ecology.Number.IsNaN)
	if k < 0 || r.Value.IsZero() {
		return ""
	}
	return "an elasticity is NaN where R₀ may have no derivative, as for " + r.Model.Parameters()[k] + ": at a jump or a corner, or by a parameter that shapes the model"
}

func (r reproduction) elasticities() value.Labelled {
	l := value.Labelled{Title: "Elasticity", Names: r.Model.Parameters(), List: value.ListOf(r.Elasticities, func(x ecology.Number) value.Value { return value.Number{Real: x} })}
	for _, name := range r.Model.ParameterGroups() {
		if items, isList := r.Model.Array(name); isList {
			l.Lists = append(l.Lists, value.Lazy(name, func() value.Value {
				return value.OfArray(model.MapNested(items, func(at []int, _ ecology.Number) (elasticity ecology.Number) {
					if k := slices.Index(l.Names, model.ItemName(name, at)); k >= 0 { // else it is a 0 of a sparse matrix
						elasticity = r.Elasticities[k]
					}
					return elasticity
				}))
			}))
		}
	}
	return l
}
