package model

import (
	"cmp"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// FunctionNames lists the functions that an equation can use.
func FunctionNames() []string {
	names := []string{"ln", "min", "max", "if", "memory", "mod", "interpolate"}
	for _, f := range sym.Functions {
		names = append(names, f.Name)
	}
	return names
}

func isFunction(name string) bool { return slices.Contains(FunctionNames(), name) }

// call reads a built-in function of single numbers.
func (r *resolver) call(x *syntax.Call) sym.Expr {
	fn, named := x.Fn.(*syntax.Name)
	switch {
	case !named:
		panic(r.missingStar(x))
	case fn.Name == "min" && len(x.Args) > 1:
		return r.extreme(sym.Min, x)
	case fn.Name == "max" && len(x.Args) > 1:
		return r.extreme(sym.Max, x)
	case fn.Name == "mod":
		args := r.arguments(x, 2, "mod(x, y)")
		return sym.Make(sym.Mod, r.number(args[0]), r.number(args[1]))
	case fn.Name == "interpolate":
		return r.interpolate(x)
	case fn.Name == "memory":
		return r.memory(x)
	case fn.Name == "past" && !r.inScope(fn.Name):
		return r.integral(x)
	case fn.Name == "bar" && r.definer == nil:
		return r.bar(r.arguments(x, 1, "bar(x)")[0])
	}
	if f := sym.FunctionNamed(fn.Name); f != nil {
		return sym.Make(f.Op, r.number(r.arguments(x, 1, fn.Spelling+"(x)")[0]))
	}
	return r.outerCall(fn, x)
}

// rounded takes a half away from zero, as a cell does.
func rounded(x sym.Expr) sym.Expr {
	half := sym.One.Div(sym.Two)
	return sym.Make(sym.If, sym.Make(sym.Less, x, sym.Zero), sym.Make(sym.Ceil, x.Sub(half)), sym.Make(sym.Floor, x.Add(half)))
}

// outerCall leaves a call such as mean(counts) to the scope, unless it involves the model's names.
func (r *resolver) outerCall(fn *syntax.Name, x *syntax.Call) sym.Expr {
	involved := r.involves(x)
	switch {
	case fn.Name == "pi" || r.inScope(fn.Name) && involved:
		panic(r.missingStar(x))
	case r.scope != nil && !involved:
		return r.lookUp(x)
	case fn.Name == "min" || fn.Name == "max":
		panic(syntax.Errorf(x, "%s needs two values or more", fn.Spelling))
	}
	hint := cmp.Or(syntax.ForeignFunction(fn.Spelling), syntax.Suggest(fn.Spelling, slices.Concat(FunctionNames(), LawNames(), r.names())), "Its functions are "+Join(FunctionNames())+".")
	panic(syntax.Errorf(fn, "%s is not a function or a name of this model", fn.Spelling).Hinting("%s", hint))
}

func (r *resolver) missingStar(x *syntax.Call) *syntax.Error {
	return syntax.MissingStar(r.src, x.Open, func(name string) bool { return !r.owns(name) && len(name) > 1 })
}

func (r *resolver) arguments(x *syntax.Call, count int, usage string) []syntax.Expr {
	args := make([]syntax.Expr, len(x.Args))
	for i, arg := range x.Args {
		if arg.Name != nil {
			panic(syntax.Errorf(arg.Name, "these arguments have no names").Hinting("Write: %s. To compare two values use ==", usage))
		}
		args[i] = arg.Value
	}
	if len(args) != count {
		panic(syntax.Errorf(x, "expected %d in the brackets, but found %d", count, len(args)).Hinting("Write: %s", usage))
	}
	return args
}

func (r *resolver) extreme(op sym.Op, x *syntax.Call) sym.Expr {
	args := r.arguments(x, len(x.Args), r.text(x.Fn)+"(a, b)")
	result := r.number(args[0])
	for _, arg := range args[1:] {
		result = sym.Make(op, result, r.number(arg))
	}
	return result
}

// bar is an expression at equilibrium.
func (r *resolver) bar(x syntax.Expr) sym.Expr {
	e := r.Expand(r.number(x))
	barred := map[sym.Expr]sym.Expr{}
	for _, s := range r.States {
		barred[s.Var] = Bar(s.Var)
	}
	for _, d := range r.Delays {
		barred[d.Var] = Bar(r.States[d.State].Var)
	}
	for _, m := range r.Memories {
		barred[m.Var] = sym.Replacer(barred)(m.Input)
	}
	result := sym.Replacer(barred)(e)
	if result == e {
		panic(syntax.Errorf(x, "bar takes a state, and gives its equilibrium value").Hinting("The states are %s.", Join(r.StateNames())))
	}
	return result
}
