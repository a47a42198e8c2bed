package eval

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// A Function is one that the user has defined, with the notebook's names as they were then.
type Function struct {
	*syntax.Function
	code     string // of the cell that defined it
	captured Names
}

func (*Function) TypeName() string { return "function" }

// Source is the definition as it was typed.
func (f *Function) Source() string { return f.code[f.Start:f.End] }

func (f *Function) Phrase() report.Phrase { return report.Words(f.Signature()) }

func (f *Function) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	r.Paragraph(report.Phrase{Text: f.Source(), Markdown: report.Code(f.Source()).Markdown})
	return value.ShowReport(&r)
}

func (x *Execution) define(s *syntax.Function) *Function {
	f := &Function{s, x.code, Names{}}
	own := append(slice.Map(s.Parameters, func(p *syntax.Name) string { return p.Name }), s.Name.Name)
	x.eachFreeName(s.Body, own, false, func(name *syntax.Name, mayBeAModels bool) {
		if b, defined := x.Names[name.Name]; defined {
			x.owned.lend(name.Name, wholeList)
			f.captured[name.Name] = b
		} else if mistake := attempt(func() { x.lookUp(name) }); mistake != nil && !mayBeAModels {
			mistake.Hint += "\nA function reads the notebook's names when it is defined."
			panic(mistake)
		}
	})
	f.captured[s.Name.Name] = binding{s.Name.Spelling, f}
	return f
}

// eachFreeName visits the names that an expression does not bind itself. Within the arguments of
// some commands, a name may be one of a model's instead of the notebook's.
func (x *Execution) eachFreeName(e syntax.Expr, bound []string, mayBeAModels bool, visit func(*syntax.Name, bool)) {
	switch e := e.(type) {
	case *syntax.Name:
		if !slices.Contains(bound, e.Name) {
			visit(e, mayBeAModels)
		}
	case *syntax.Comprehension:
		for _, clause := range e.Clauses {
			x.eachFreeName(clause.In, bound, mayBeAModels, visit)
			bound = append(slices.Clip(bound), clause.Name.Name)
			x.eachFreeName(clause.If, bound, mayBeAModels, visit)
		}
		x.eachFreeName(e.Item, bound, mayBeAModels, visit)
		return
	case *syntax.Call:
		if first, _ := syntax.Dotted(e.Fn); first != nil && !mayBeAModels && !slices.Contains(bound, first.Name) {
			x.checkForeign(e.Fn, true)
		}
		if name, named := e.Fn.(*syntax.Name); named && x.Commands.ByName[name.Name] != nil {
			mayBeAModels = mayBeAModels || x.Commands.ByName[name.Name].ReadsNames()
		}
	}
	for _, operand := range syntax.Operands(e) {
		x.eachFreeName(operand, bound, mayBeAModels, visit)
	}
}

var tooDeep = fmt.Sprintf("this passes the limit on recursion, %d calls within each other", maxCalls)

// Apply calls a function with one value for each parameter. Its body may be in another cell, so
// mistakes and warnings are placed at the node. The result is nil if the body has no value.
func (x *Execution) Apply(f *Function, n syntax.Node, arguments ...value.Value) value.Value {
	x.CheckInterrupt()
	if x.calls >= maxCalls || x.depth > maxDepth {
		panic(syntax.Errorf(n, "%s", tooDeep).Hinting("A loop has no such limit."))
	}
	inner := x.within(f, arguments)
	if x.calls > 0 {
		return inner.result(f)
	}
	if warn := x.output.Warn; warn != nil {
		inner.output.Warn = func(w *syntax.Error) error { return warn(f.placed(w, n)) }
	}
	var v value.Value
	if mistake := attempt(func() { v = inner.result(f) }); mistake != nil {
		panic(f.placed(mistake, n))
	}
	return v
}

func (x *Execution) within(f *Function, arguments value.List) *Execution {
	notebook, inner := *x.Interpreter, *x
	notebook.Names = maps.Clone(f.captured)
	for i, p := range f.Parameters {
		notebook.Names[p.Name] = binding{p.Spelling, arguments[i]}
	}
	inner.Interpreter, inner.code, inner.owned, inner.calls = &notebook, f.code, &ownedLists{}, x.calls+1
	inner.isRecursive, inner.function = x.function == f, f
	return &inner
}

// result treats what a function feeds back into itself as a loop does.
func (x *Execution) result(f *Function) value.Value {
	v := x.evalOrNothing(f.Body)
	if _, isNumber := v.(value.Number); isNumber && x.isRecursive {
		v, _ = new(recurrence).carry(v)
	}
	return v
}

func (f *Function) placed(mistake *syntax.Error, n syntax.Node) *syntax.Error {
	return syntax.Errorf(n, "%s", mistake.Message).Hinting("%s", strings.TrimSpace("This is within "+strings.Join(strings.Fields(f.Source()), " ")+"\n"+mistake.Hint))
}

// Function gives an argument that is a function of the user's, or a command such as sin as one of x.
func (c *Call) Function(name string) *Function {
	f, ok := c.AsFunction(c.Value(name))
	if !ok {
		panic(c.WrongKind(name, "a function").Hinting("Define one, as in f(x) = x^2, and give its name."))
	}
	return f
}

// AsFunction takes a function of the user's, or a command as a function of one argument.
func (x *Execution) AsFunction(v value.Value) (*Function, bool) {
	if command, isCommand := v.(*Command); isCommand {
		code := command.Name + "(x) = " + command.Name + "(x)"
		statements, _ := syntax.Parse(code)
		return &Function{statements[0].(*syntax.Function), code, Names{}}, true
	}
	f, ok := v.(*Function)
	return f, ok
}
