package model

import (
	"maps"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// The words that a theorem's tests may hold beside comparisons. No model can give such a name.
var (
	Stable    = sym.Name("is stable")
	Global    = sym.Name("is global")
	Decreases = sym.Name("V decreases")
	Exists    = sym.Name("it exists")
	Unique    = sym.Name("is unique")
)

var words = map[string]sym.Expr{
	"stable": Stable, "global": Global, "decreases": Decreases, "exists": Exists, "unique": Unique, "true": sym.One, "false": sym.Zero,
}

// Test is like [Model.Formula], for a theorem's hypothesis or conclusion.
func (m *Model) Test(src string, scope Scope) (Formula, error) {
	f, err := m.read(src, scope, func(r *resolver, x syntax.Expr) term { return single(r.statement(x)) })
	return f.One, err
}

// statement reads a test that may hold the words. A list stands for all its items, and == between tests for "exactly if".
func (r *resolver) statement(x syntax.Expr) sym.Expr {
	switch x := syntax.Bare(x).(type) {
	case *syntax.Name:
		if r.isStatement(x) {
			r.Notation[words[x.Name]] = Symbol{x.Name, `\text{` + x.Name + "}"}
			return words[x.Name]
		}
		if nearest := syntax.Nearest(x.Name, slices.Sorted(maps.Keys(words))); nearest != "" && !r.owns(x.Name) && !r.inScope(x.Name) {
			panic(syntax.Errorf(x, "%s is not a word that a theorem knows", x.Spelling).Hinting("Did you mean %s?", nearest))
		}
	case *syntax.List:
		all := sym.One
		for _, item := range x.Items {
			all = sym.Apply(sym.And, all, r.statement(item))
		}
		return all
	case *syntax.Unary:
		if x.Op == "not" {
			return sym.Apply(sym.Not, r.statement(x.X))
		}
	case *syntax.Binary:
		if x.Op == "and" || x.Op == "or" {
			return sym.Apply(operations[x.Op], r.statement(x.X), r.statement(x.Y))
		}
		if (x.Op == "==" || x.Op == "!=") && (r.isStatement(x.X) || r.isStatement(x.Y)) {
			a, b := r.statement(x.X), r.statement(x.Y)
			if x.Op == "!=" {
				b = sym.Apply(sym.Not, b)
			}
			return sym.Apply(sym.Or, sym.Apply(sym.And, a, b), sym.Apply(sym.And, sym.Apply(sym.Not, a), sym.Apply(sym.Not, b)))
		}
	}
	all := sym.One
	r.term(x).each(nil, func(_ []int, e sym.Expr) { all = sym.Apply(sym.And, all, r.asTest(e, x)) })
	return all
}

// isStatement reports whether x is plainly a test. A model's own name hides a word.
func (r *resolver) isStatement(x syntax.Expr) bool {
	switch x := syntax.Bare(x).(type) {
	case *syntax.Name:
		return !words[x.Name].IsNone() && !r.owns(x.Name)
	case *syntax.Unary:
		return x.Op == "not"
	case *syntax.Binary:
		return x.Op == "and" || x.Op == "or" || syntax.IsComparison(x.Op)
	}
	return false
}

// IsWord reports whether a variable is one of the words.
func IsWord(v sym.Expr) bool {
	return slices.Contains([]sym.Expr{Stable, Global, Decreases, Exists, Unique}, v)
}
