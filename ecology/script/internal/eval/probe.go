package eval

import (
	"slices"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// callsPerSearch is what a search within a function counts as, since an interrupt is slow to pass through many.
const callsPerSearch = 100

// Probe is like [Execution.Apply], for a search that tries many arguments. It shows and warns of nothing, and hands back a mistake.
func (x *Execution) Probe(f *Function, n syntax.Node, arguments ...value.Value) (v value.Value, mistake *syntax.Error) {
	quiet := *x
	quiet.output = Output{}
	if x.calls > 0 {
		quiet.calls += callsPerSearch
	}
	if mistake = attempt(func() { v = quiet.Apply(f, n, arguments...) }); mistake != nil && mistake.Message == tooDeep {
		panic(mistake) // every other argument would take as long to fail
	}
	return v, mistake
}

// KeepsBounds reports whether a function, given numbers with bounds, is sure to give bounds on all its values there.
// That holds for arithmetic on real numbers and for the commands listed, but not for recursion or a model.
func (x *Execution) KeepsBounds(f *Function, commands []string) bool {
	keeps := true
	seen := map[*Function]bool{}
	var visit func(f *Function)
	visit = func(f *Function) {
		seen[f] = true
		var parameters []string
		for _, p := range f.Parameters {
			parameters = append(parameters, p.Name)
		}
		x.eachFreeName(f.Body, parameters, false, func(name *syntax.Name, _ bool) {
			b, captured := f.captured[name.Name]
			if other, isFunction := b.value.(*Function); isFunction {
				if keeps = keeps && other != f; !seen[other] {
					visit(other)
				}
				return
			}
			isCommand := x.Commands.ByName[name.Name] != nil
			keeps = keeps && (!isCommand || slices.Contains(commands, name.Name) || captured && !calls(f.Body, name)) && (!captured || isRealData(b.value))
		})
	}
	visit(f)
	return keeps
}

// calls reports whether a name is where an expression calls something.
func calls(e syntax.Expr, name *syntax.Name) bool {
	if call, ok := e.(*syntax.Call); ok && call.Fn == name {
		return true
	}
	return slices.ContainsFunc(syntax.Operands(e), func(operand syntax.Expr) bool { return calls(operand, name) })
}

func isRealData(v value.Value) bool {
	if items, isList := value.AsList(v); isList {
		return !slices.ContainsFunc(items, func(item value.Value) bool { return !isRealData(item) })
	}
	switch v.(type) {
	case value.Number, value.Range, value.Text, value.Truth, *value.Table:
		return true
	}
	return false
}
