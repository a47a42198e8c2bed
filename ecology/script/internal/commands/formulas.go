package commands

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(formulaSection, formulaCommands) }

func formulaCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "jacobian", Arguments: "m", Summary: "The symbolic Jacobian matrix of a model, or at an equilibrium in terms of `bar(x)`.",
			Details: "`J[i][j]` is the formula in row i and column j. Memory stages and earlier generations come after the states.",
			Example: "jacobian(predation)", Run: jacobian,
		},
		{
			Name: "formula", Arguments: "m, expression", TakesFormula: true, Summary: "A symbolic expression in a model's names, or a list of them.",
			Details: "Formulas can be added, multiplied and used in other formulas. `.value` is the number of one that holds only parameters; " +
				"`at(f, E)` evaluates any at an equilibrium or a state. `m.rates` lists a model's right-hand sides.",
			Example: "formula(predation, m/(e*a - m*h)).value", Run: makeFormula,
		},
		{
			Name: "derivative", Arguments: "f, x", Summary: "The derivative of a formula, or of each in a list, by a state or a parameter.",
			Details: "Derived parameters follow the one that varies. All else is held fixed, `bar(x)` too, which may itself be the `x`.",
			Example: "derivative(predation.rates[1], N)", Run: derivative,
		},
		{
			Name: "identical", Arguments: "f, g", Summary: "Whether two formulas agree for all values, with values that tell them apart if not.",
			Details: "Rational formulas are always decided; others may be `unknown`. Lists are compared item by item. " +
				"A derived parameter stands for its own model's definition, and `bar(x)` for the equilibrium that the formula came from.",
			Example: "identical(jacobian(predation)[1][2], formula(predation, -a*N/(1 + h*N)))", Run: identical,
		},
		{
			Name: "solves", Arguments: "m, …", TakesAnyName: true, Summary: "Whether formulas, one for each state, are an equilibrium for all parameter values.",
			Details: "Write `x=formula` for each state; one may use another. A list of formulas in the states' order will do too.",
			Example: "solves(predation, N=m/(e*a - m*h), P=r*(1 - N/K)*(1 + h*N)/a)", Run: solves,
		},
	}
}

func jacobian(c *eval.Call) value.Value {
	if e, ok := c.Value("m").(equilibrium); ok {
		return value.ListOf(eval.Work(c, e.SymbolicJacobian), value.Formulas)
	}
	m := eval.Argument[value.Model](c, "m").Model
	return value.ListOf(eval.Work(c, func(ctx context.Context) ([][]ecology.Formula, error) { return ecology.Jacobian(ctx, m) }), value.Formulas)
}

func makeFormula(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	return c.Formulas(m, c.Given("expression"))
}

func derivative(c *eval.Call) value.Value {
	return c.Each(c.Value("f"), func(v value.Value) value.Value {
		f := formulaArgument(c, v, "f")
		var d ecology.Formula
		c.ReadIn(c.Given("x"), func(name string, _ ecology.Scope) (err error) {
			d, err = ecology.Derivative(c.Context(), f, cmp.Or(itemNamed(c, c.Given("x")), strings.Trim(name, `"`)))
			return err
		})
		return value.Formula{Formula: d}
	})
}

// itemNamed spells out x[i] where the notebook has the i, and is empty otherwise.
func itemNamed(c *eval.Call, e syntax.Expr) string {
	item, isItem := e.(*syntax.Index)
	if !isItem {
		return ""
	}
	at := make([]int, len(item.At))
	for k, index := range item.At {
		i, isNumber := c.TryEval(index).(value.Number)
		var isWhole bool
		if at[k], isWhole = i.Int(); !isNumber || !isWhole {
			return ""
		}
	}
	return model.ItemName(c.Quote(item.X), at)
}

func compareFormulas(c *eval.Call, compare func(ctx context.Context) (ecology.Comparison, error)) value.Truth {
	t := value.OfVerdict(eval.Work(c, compare).Verdict)
	t.Explains = true
	return t.Taking(averagingOfSubject(c))
}

func identical(c *eval.Call) value.Value {
	results := c.Pairwise(c.Value("f"), c.Value("g"), c.Node, func(a, b value.Value) value.Value {
		f, g := formulaArgument(c, a, "f"), formulaArgument(c, b, "g")
		return compareFormulas(c, func(ctx context.Context) (ecology.Comparison, error) { return ecology.Identical(ctx, f, g) })
	})
	all := c.Conjunction(results, c.Node)
	all.Explains = true
	return all
}

func formulaArgument(c *eval.Call, v value.Value, argument string) ecology.Formula {
	f, ok := value.AsFormula(v)
	if !ok {
		panic(c.WrongKind(argument, "a formula").Hinting("Make one in a model's names: formula(m, r*N)"))
	}
	return f
}

func solves(c *eval.Call) value.Value {
	m := eval.Argument[value.Model](c, "m").Model
	given := readSolution(c, m)
	return compareFormulas(c, func(ctx context.Context) (ecology.Comparison, error) { return ecology.Solves(ctx, m, given) })
}

func readSolution(c *eval.Call, m *ecology.Model) []ecology.Formula {
	if len(c.Rest()) == 1 && c.Rest()[0].Name == nil {
		return slice.Map(c.Items(c.Eval(c.Rest()[0].Value), c.Rest()[0].Value), func(v value.Value) ecology.Formula { return formulaArgument(c, v, "m") })
	}
	given, seen := make([]ecology.Formula, len(m.States())), make([]bool, len(m.States()))
	for _, arg := range c.Rest() {
		if arg.Name == nil || m.StateIndices(arg.Name.Name) == nil || seen[m.StateIndices(arg.Name.Name)[0]] {
			panic(syntax.Errorf(arg.Value, "expected state=formula, once for each of %s", model.Join(slice.Map(m.StateGroups(), func(g ecology.Group) string { return g.Name }))))
		}
		states, read := m.StateIndices(arg.Name.Name), c.Formulas(m, arg.Value)
		formulas := flatFormulas(read)
		if !value.IsList(read) {
			formulas = slices.Repeat(formulas, len(states))
		} else if len(formulas) != len(states) {
			panic(syntax.Errorf(arg.Value, "there are %d formulas here, and %s needs %d", len(formulas), arg.Name.Spelling, len(states)))
		}
		for k, i := range states {
			given[i], seen[i] = formulas[k], true
		}
	}
	if i := slices.Index(seen, false); i >= 0 {
		panic(syntax.Errorf(syntax.At(c.Node.End-1), "%s has no formula", m.States()[i]).Hinting("If it is absent, add %s=0", m.States()[i]))
	}
	return given
}

func holdsFormula(v value.Value) bool {
	if items, ok := v.(value.List); ok && len(items) > 0 {
		return holdsFormula(items[0])
	}
	_, ok := v.(value.Formula)
	return ok
}

// formulaAt is at(f, state).
func formulaAt(c *eval.Call) value.Value {
	return c.Each(c.Value("run"), func(v value.Value) value.Value {
		f, ok := value.AsFormula(v)
		if !ok {
			panic(c.WrongKind("run", "formulas"))
		}
		if e, ok := c.Value("t").(equilibrium); ok {
			x, err := e.Evaluate(f)
			c.Check(c.Node, err)
			return value.Number{Real: x}
		}
		x, err := f.At(c.Numbers("t"))
		c.Check(c.Node, err)
		return value.Number{Real: x}
	})
}
