package model

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// maxCalls limits the calls of functions within each other, which are all written out.
const maxCalls = 1000

// A function is the model's own, or the notebook's. Its frame has no locals.
type function struct {
	*syntax.Function
	frame
}

// function finds a function of the user's, and is nil if the name means something else.
func (r *resolver) function(name string) *function {
	if f := r.functions[name]; f != nil && !r.foreign {
		if r.definer != nil {
			return &function{f, r.home}
		}
		if r.atOrigin == nil { // a formula's notebook is no longer the one that the model read
			r.atOrigin = &frame{surroundings: r.origin.surroundings(context.Background()), src: r.origin.src}
		}
		return &function{f, *r.atOrigin}
	}
	if r.notebook == nil || r.owns(name) || !r.inScope(name) {
		return nil
	}
	f, known := r.called[name]
	if !known {
		if definition, code, own := r.notebook.Function(name); definition != nil {
			f = &function{definition, frame{surroundings: surround(nil, own), src: code, foreign: true}}
			f.called[definition.Name.Name] = f
		}
		r.called[name] = f
	}
	return f
}

// apply reads anything with round brackets after it.
func (r *resolver) apply(x *syntax.Call) term {
	args := slice.Map(x.Args, func(arg syntax.Arg) syntax.Expr { return arg.Value })
	if i := slices.IndexFunc(x.Args, func(arg syntax.Arg) bool { return arg.At != nil }); i >= 0 {
		panic(syntax.Errorf(x.Args[i].Name, "only a variant of a model can be given one item").Hinting("To compare two values write ==."))
	}
	fn, named := x.Fn.(*syntax.Name)
	switch _, isItem := x.Fn.(*syntax.Index); {
	case named && r.local(fn.Name) == nil && r.function(fn.Name) != nil:
		if result, isDone := r.calledOutside(x, args); isDone {
			return result
		}
		return r.inline(r.function(fn.Name), x)
	case r.isDifferentialAtTime(x):
		return r.term(x.Fn)
	case isItem && r.involves(x.Fn) || named && (r.local(fn.Name) != nil || r.owns(fn.Name)):
		return r.itemwise(x, append(args, x.Fn), func() sym.Expr { return r.atTime(x.Fn, x) })
	case !named:
		return single(r.call(x))
	case r.law(fn.Name) != nil:
		return r.draw(r.law(fn.Name), x)
	case r.isSampling(fn.Name):
		return r.sample(x)
	case fn.Name == "round" && r.isBuiltIn(fn.Name) && len(args) == 1 && !r.areConstant(x):
		return r.itemwise(x, args, func() sym.Expr { return rounded(r.number(r.arguments(x, 1, "round(x)")[0])) })
	case fn.Name == "if":
		return r.choice(x)
	case fn.Name == "memory":
		return r.itemwise(x, memoryOperands(args), func() sym.Expr { return r.call(x) })
	case fn.Name == "interpolate" && len(args) == 3:
		return r.itemwise(x, args[2:], func() sym.Expr { return r.call(x) })
	case listFunctions[fn.Name].takes(x) && !r.isOuter(x):
		return listFunctions[fn.Name].apply(r, x, args)
	case r.isOfNumbers(fn.Name, len(args)):
		return r.itemwise(x, args, func() sym.Expr { return r.call(x) })
	case r.notebook != nil && (!r.involves(x) || r.notebook.IsCommand(fn.Name) && r.areConstant(x)):
		return r.fromNotebook(x, nil)
	case r.notebook != nil && r.notebook.IsCommand(fn.Name) && r.draws(x) && fn.Name != "min" && fn.Name != "max":
		panic(syntax.Errorf(fn, "%s works on numbers, so here it cannot take a draw", fn.Spelling).Hinting(drawInCell))
	case r.notebook != nil && r.notebook.IsCommand(fn.Name) && fn.Name != "min" && fn.Name != "max":
		panic(syntax.Errorf(fn, "%s works on numbers, so here it can take parameters, but nothing that changes in a run", fn.Spelling).
			Hinting("The functions of states are %s.", Join(slices.Concat(FunctionNames(), slices.DeleteFunc(ListFunctionNames(), isFunction)))))
	}
	return single(r.call(x))
}

// isOfNumbers reports whether a built-in function takes single numbers.
func (r *resolver) isOfNumbers(name string, arguments int) bool {
	switch name {
	case "min", "max":
		return arguments > 1
	case "bar":
		return r.definer == nil
	case "past":
		return !r.inScope(name)
	case "interpolate":
		return false
	}
	return isFunction(name)
}

// memoryOperands lists what is remembered, and the numbers in its kernel.
func memoryOperands(args []syntax.Expr) []syntax.Expr {
	if len(args) != 2 {
		return nil
	}
	operands := args[:1:1]
	if kernel, isCall := args[1].(*syntax.Call); isCall {
		operands = append(operands, syntax.Operands(kernel)[1:]...)
	}
	return operands
}

// areConstant reports whether all of the model's names in an expression are parameters or indices.
func (r *resolver) areConstant(x syntax.Expr) bool {
	return !r.draws(x) && !slices.ContainsFunc(freeNames(x), func(name *syntax.Name) bool {
		return r.involves(name) && (r.local(name.Name) == nil && r.function(name.Name) != nil || slices.ContainsFunc(r.name(name).Flat(), r.varies))
	})
}

// calledOutside has the notebook work out a call that holds nothing of the model's, if that gives numbers.
func (r *resolver) calledOutside(x *syntax.Call, args []syntax.Expr) (result term, isDone bool) {
	if r.foreign || r.involves(x) {
		return result, false
	}
	outer := r.outer
	isDone = attempt(func() { result = r.fromNotebook(x, nil) }) == nil
	if !slices.ContainsFunc(args, r.usesScope) { // an equation may call the notebook's functions
		r.outer = outer
	}
	return result, isDone
}

// inline writes out a call of a function.
func (r *resolver) inline(f *function, x *syntax.Call) (result term) {
	inner, caller, defining := f.frame, r.frame, r.defining
	for i, value := range syntax.Arguments(f.Function, x, r.term) {
		inner.locals = r.bind(f.Parameters[i].Name, value, inner.locals)
	}
	if r.calls >= maxCalls {
		r.outOfRange = syntax.Errorf(x, "this passes the limit on recursion in a model, %d calls within each other", maxCalls).
			Hinting("A function is written out when the model is defined, so its recursion cannot depend on a state.")
		panic(r.outOfRange)
	}
	if !r.foreign {
		r.entered = x
	}
	r.frame, r.defining, r.calls = inner, "", r.calls+1
	defer func() { r.frame, r.defining, r.calls = caller, defining, r.calls-1 }()
	mistake := attempt(func() { result = r.term(f.Body) })
	if mistake != nil && f.src != caller.src {
		mistake.At = x.Start
		mistake.Hint = strings.TrimSpace("This is within " + oneLine(f.src[f.Start:f.End]) + "\n" + mistake.Hint)
	}
	if mistake != nil {
		panic(mistake)
	}
	return result
}

// oneLine takes the comments and the line breaks out of a piece of code.
func oneLine(code string) string {
	var line strings.Builder
	end := 0
	for _, t := range syntax.Tokens(code) {
		if t.Kind == syntax.CommentToken || t.Kind == syntax.NewlineToken || t.Start < end {
			continue
		}
		if t.Start > end && t.End > t.Start {
			line.WriteByte(' ')
		}
		line.WriteString(code[t.Start:t.End])
		end = t.End
	}
	return line.String()
}
