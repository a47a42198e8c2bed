// Package theorem decides statements about a model's equilibria for all values of its parameters.
//
// The parameters and the equilibrium's states are unknowns, tied by the equilibrium conditions. A statement
// fails just where its hypothesis and the denial of its conclusion hold together, and that is a list of cases,
// each a set of sign conditions. Package positive proves that a case is empty. Package witness proposes a point
// of one, which counts only once the model with those values has been solved and judged as any other is.
// Formulas are taken where they are defined. [Conditions] and [ReproductionNumber] work in the same unknowns.
package theorem

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A Statement says that every equilibrium of one face that meets Given meets Then.
type Statement struct {
	Model *model.Model // in which no parameter with a range is derived
	Own   sym.Values   // from which a variant counts as changed
	// Ranges lists the parameters that vary, beside those without values. If it is nil, all vary and keep their signs.
	Ranges      []Range
	Present     []bool   // for each visible state
	Given, Then sym.Expr // tests, with derived parameters written out, in which a state stands for its bar
	V           sym.Expr // none if no function is given
	Weights     []sym.Expr
	Captured    sym.Values
	Notation    model.Notation
	// IsGlobal judges one equilibrium of a variant. Unless it is asked for a proof, it need only look for obstacles.
	IsGlobal func(ctx context.Context, m *model.Model, state []number.Real, proof bool) verdict.Verdict

	keepsDerived bool // a derived parameter is taken as one of its own
	variesZeros  bool // a parameter that is 0 is taken as positive
}

// A Range is a list of values for a parameter, or else all those strictly between two ends.
type Range struct {
	Var    sym.Expr
	Lo, Hi number.Real
	Values []number.Real
}

// A Result is what was decided.
type Result struct {
	Holds, Vacuous          verdict.Verdict
	Counterexample, Example *Instance
	Proof                   []Remark
	Ranging                 []sym.Expr // the parameters that vary
	Held                    model.Held
	Notation                model.Notation
}

// An Instance is a variant of the model, with the equilibrium in question if it has one.
type Instance struct {
	Model   *model.Model
	Changed []sym.Expr
	State   []number.Real
	Why     string
}

// The rounds of work, each a search for a counterexample and then one for a proof. One that lies
// on the edge of an inequality is sought late, since one that lies inside is more telling.
var rounds = []struct {
	draws, work int
	onEdge      bool
}{{48, 150_000, false}, {500, 600_000, false}, {96, 3_000_000, true}}

// Decide proves the statement, refutes it, or says how far it got.
func Decide(ctx context.Context, statement *Statement, progress func(float64)) (*Result, error) {
	if err := checkSize(statement.Model); err != nil {
		return nil, err
	}
	s, err := newSetting(ctx, statement)
	if err != nil {
		return nil, err
	}
	d, err := s.newDenial()
	if err != nil {
		return nil, err
	}
	r := &Result{Notation: s.notation, Ranging: s.ranging(), Held: s.held}
	if s.illustrate(r, d); r.Vacuous.Truth == verdict.True {
		r.Holds = verdict.True.Because("there is nothing to prove, since %s", r.Vacuous.Reason)
		return r, ctx.Err()
	}
	r.Counterexample = d.counterexample(d.ownValues())
	for k := 0; k < len(rounds) && r.Counterexample == nil && r.Holds.Truth == verdict.Unknown; k++ {
		progress(float64(2*k+1) / float64(2*len(rounds)+1))
		if r.Counterexample = d.search(rounds[k].draws, rounds[k].onEdge); r.Counterexample != nil {
			break
		}
		progress(float64(2*k+2) / float64(2*len(rounds)+1))
		r.Proof, r.Holds = d.refute(rounds[k].work)
		r.Proof = condensed(r.Proof)
	}
	if r.Holds.Truth == verdict.True && s.Ranges == nil && s.held.Values != nil {
		r.Holds.Reason += ", holding " + model.Join(s.held.Values)
	}
	if r.Holds.Truth == verdict.Unknown {
		r.Holds.Reason = fmt.Sprintf("no counterexample was found in %d cases, but %s", d.tried(), r.Holds.Reason)
	}
	if c := r.Counterexample; c != nil {
		r.Holds, r.Proof = verdict.False.Because("%s, %s", s.describe(c), c.Why), nil
		r.Example, r.Vacuous = cmp.Or(r.Example, c), verdict.False.Because("the counterexample meets the hypothesis")
	}
	return r, ctx.Err()
}

// illustrate finds values that meet the hypothesis, or proves that there are none.
func (s *setting) illustrate(r *Result, d *denial) {
	what := "no equilibrium meets the hypothesis, whatever the values"
	if d.isAboutNumber {
		what = "no values meet the hypothesis"
	}
	for k, round := range rounds[:2] {
		if r.Example = d.example(round.draws); r.Example != nil {
			r.Vacuous = verdict.False.Because("the hypothesis holds %s", s.describe(r.Example))
			return
		}
		if proof, failed := s.refuteAll(d.hypotheses, round.work/(1+k)); failed == nil {
			r.Proof, r.Vacuous = condensed(proof), verdict.True.Because("%s", what)
			return
		}
	}
	r.Vacuous = verdict.Unknown.Because("no values were found that meet the hypothesis, nor a proof that there are none")
}

// describe gives the changed values, as a phrase that opens with "with".
func (s *setting) describe(c *Instance) string {
	if len(c.Changed) == 0 {
		return "with the model's own values"
	}
	settings := strings.Join(slice.Map(c.Changed, func(v sym.Expr) string {
		r, _ := c.Model.Values[v].Rat()
		if r == nil {
			return s.notation[v].Text + " = " + c.Model.Values[v].String()
		}
		return s.notation[v].Text + " = " + s.notation.Text(sym.Rat(r))
	}), ", ")
	if slices.ContainsFunc(s.m.Constants, func(p model.Constant) bool { return !p.IsStart && !p.Derived && !slices.Contains(c.Changed, p.Var) }) {
		return "with " + settings + " and the model's other values"
	}
	return "with " + settings
}
