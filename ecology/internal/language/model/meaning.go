package model

import (
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// An Anchor is the equilibrium that a formula's bar(x) stands for.
type Anchor struct {
	Model *Model
	State []number.Real // with the hidden states; nil for any equilibrium of the face
	Face  []bool        // who is present, if there is no state; nil for all
}

// Present says which populations are present, or is nil if the anchor leaves that to where it is used.
func (a Anchor) Present() []bool {
	present := slices.Clone(a.Face)
	for i := 0; a.State != nil && i < len(a.Model.States); i++ {
		present = append(present, a.Model.States[i].Signed || !a.State[i].IsZero())
	}
	return present
}

func (a Anchor) is(b Anchor) bool {
	if a.Model.Definition != b.Model.Definition || !slices.Equal(a.Face, b.Face) || !slices.Equal(number.Floats(a.State), number.Floats(b.State)) {
		return false
	}
	if a.State == nil {
		return a.Model == b.Model || slices.Equal(sym.Map(a.Model.Rates, a.Model.Underived()), sym.Map(b.Model.Rates, b.Model.Underived()))
	}
	return slices.Equal(a.Model.ParameterFloats(), b.Model.ParameterFloats())
}

// Bars gives the variables for the visible states of the anchor that has place k in a list.
func (a Anchor) Bars(k int) []sym.Expr {
	return sym.Map(a.Model.Visible(), func(x sym.Expr) sym.Expr { return sym.Name(fmt.Sprintf("%s#%d", Bar(x).Name(), k)) })
}

// A Meaning is a formula in terms that do not depend on where it is used. Each derived parameter
// is written out by its own model, and each bar(x) is a variable of its own anchor.
type Meaning struct {
	Expr    sym.Expr
	Anchors []Anchor
}

// Meaning says what the formula means apart from its model.
func (f Formula) Meaning() Meaning {
	switch {
	case f.meaning != nil:
		return *f.meaning
	case f.Model == nil:
		return Meaning{Expr: f.Expr}
	}
	return Anchor{f.Model, f.At, f.Face}.interpret(f.Expr, nil)
}

// interpret writes out an expression in the names of the anchor's model, which may also hold the bars of others.
func (a Anchor) interpret(e sym.Expr, others []Anchor) Meaning {
	m, bars := a.Model, sym.Map(a.Model.Vars, Bar)
	if a.State != nil || e.Uses(bars...) {
		k := place(&others, a)
		settled := sym.Map(sym.Map(m.Vars, m.AtRest()), sym.Replacer(sym.Pairs(m.Visible(), a.Bars(k))))
		e = sym.Replacer(sym.Pairs(bars, settled))(e)
	}
	return Meaning{m.Underived()(e), others}
}

// place finds an anchor in a list, and adds it if it is new.
func place(anchors *[]Anchor, a Anchor) int {
	if k := slices.IndexFunc(*anchors, a.is); k >= 0 {
		return k
	}
	*anchors = append(*anchors, a)
	return len(*anchors) - 1
}

// Among gives the expression with its anchors numbered by their places in a list, to which it adds the new ones.
func (m Meaning) Among(anchors *[]Anchor) sym.Expr {
	renamed := map[sym.Expr]sym.Expr{}
	for k, a := range m.Anchors {
		if moved := place(anchors, a); moved != k {
			maps.Copy(renamed, sym.Pairs(a.Bars(k), a.Bars(moved)))
		}
	}
	if len(renamed) == 0 { // a loop that builds a formula would otherwise go through it in each round
		return m.Expr
	}
	return sym.Replacer(renamed)(m.Expr)
}

// A borrowing scope gives the meanings of the formulas that a model takes from the notebook. Their
// names that the model would write out as its own go under an alias meanwhile.
type borrowing struct {
	Scope
	model   *Model
	found   map[string]Formula // by source
	anchors []Anchor
	aliases map[sym.Expr]sym.Expr
}

// Lookup gives formulas as they are in the first reading, and their meanings in the second.
func (b *borrowing) Lookup(source string) (Formula, error) {
	if b.aliases == nil {
		f, err := b.Scope.Lookup(source)
		if err == nil {
			f, err = f.LaidOutAs(b.model)
		}
		b.found[source] = f
		return f, err
	}
	e, underive, hidden := b.found[source].Meaning().Among(&b.anchors), b.model.Underived(), map[sym.Expr]sym.Expr{}
	for _, v := range sym.Vars(e) {
		if underive(b.model.Expand(v)) != v {
			hidden[v] = sym.Name("borrowed " + v.Name())
			b.aliases[hidden[v]] = v
		}
	}
	return Formula{Expr: sym.Replacer(hidden)(e)}, nil
}

// beginMeanings prepares for a second reading, with the meanings of what was borrowed. There is no need if that was only numbers.
func (b *borrowing) beginMeanings() bool {
	b.aliases = map[sym.Expr]sym.Expr{}
	return slices.ContainsFunc(slices.Collect(maps.Values(b.found)), func(f Formula) bool { return f.Model != nil })
}

// meaning interprets an expression from the second reading.
func (b *borrowing) meaning(e sym.Expr) *Meaning {
	meaning := Anchor{Model: b.model}.interpret(e, slices.Clip(b.anchors))
	meaning.Expr = sym.Replacer(b.aliases)(meaning.Expr)
	return &meaning
}
