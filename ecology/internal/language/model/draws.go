package model

import (
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

const drawInCell = "For a parameter or a start that is drawn once, draw it in the cell, before the model, and give the model its name."

func misplacedDraw(n syntax.Node) *syntax.Error {
	return syntax.Errorf(n, "a draw can stand only in a map's equations, in what an event changes, and in their named parts").Hinting(drawInCell)
}

// LawNames lists the draws.
func LawNames() []string {
	return append(slice.Map(random.Laws, func(law *random.Law) string { return law.Name }), "sample")
}

// isBuiltIn reports whether nothing of the user's has taken a name.
func (r *resolver) isBuiltIn(name string) bool {
	return r.local(name) == nil && !r.owns(name) && !r.inScope(name)
}

// law finds the one that a name stands for here, or nil.
func (r *resolver) law(name string) *random.Law {
	if law := random.Find(name); law != nil && r.isBuiltIn(name) {
		return law
	}
	return nil
}

func (r *resolver) isSampling(name string) bool { return name == "sample" && r.isBuiltIn(name) }

// draws reports whether an expression calls for a random number, itself or through functions.
// The notebook must not work that out, since it would do so once.
func (r *resolver) draws(x syntax.Expr) bool {
	operands := syntax.Operands(x)
	if call, isCall := x.(*syntax.Call); isCall {
		fn, named := call.Fn.(*syntax.Name)
		switch {
		case !named:
		case r.law(fn.Name) != nil || r.isSampling(fn.Name) || r.functionDraws(r.function(fn.Name)):
			return true
		case fn.Name == "memory": // its exponential is a kernel
			operands = memoryOperands(operands[1:])
		}
	}
	return slices.ContainsFunc(operands, r.draws)
}

func (r *resolver) functionDraws(f *function) bool {
	if f == nil {
		return false
	}
	if _, known := r.drawing[f.Function]; !known {
		caller := r.frame
		r.frame, r.drawing[f.Function] = f.frame, false // for its calls of itself
		r.drawing[f.Function], r.frame = r.draws(f.Body), caller
	}
	return r.drawing[f.Function]
}

// draw reads a call of a law. Each reading makes new variables: one for each item of the arguments, or n.
func (r *resolver) draw(law *random.Law, x *syntax.Call) term {
	if !r.allowed.draws {
		panic(misplacedDraw(x))
	}
	written, count := lawArguments(law, x, len(law.Arguments))
	arguments := make([]term, len(written))
	for k, argument := range written {
		if argument != nil {
			arguments[k] = r.numbers(argument)
		} else {
			arguments[k] = single(sym.Exactly(law.Defaults[k]))
		}
	}
	return r.pairwise(x, append(arguments, r.copies(count)), func(items []sym.Expr) sym.Expr { return r.newDraw(law.Name, items[:len(written)], x) })
}

// copies is a list as long as the argument n, or one item if that is nil.
func (r *resolver) copies(count syntax.Expr) term {
	if count == nil {
		return single(sym.Zero)
	}
	n := r.size(count, "the number of draws")
	if n < 0 {
		panic(syntax.Errorf(count, "the number of draws cannot be negative"))
	}
	return r.repeated(n, count, func(int) term { return single(sym.Zero) })
}

func (r *resolver) newDraw(law string, arguments []sym.Expr, x syntax.Node) sym.Expr {
	table := r.definer.found.draws
	if len(table) >= MaxDraws {
		panic(syntax.Errorf(x, "this model passes the limit on draws, %d", MaxDraws))
	}
	r.oldest = 0 // so that no other turn of a loop shares it
	v := sym.Name(fmt.Sprintf("%s(#%d)", law, len(table)+1))
	r.Notation[v] = Symbol{law + "(…)", lawTeX(law) + `(\ldots)`}
	table[v] = Draw{v, law, sym.Map(arguments, r.Expand), r.definer.lineOf(r.site(x))}
	return v
}

// sample reads the choice of an item of a list, which may be a whole matrix. A uniform draw makes it.
func (r *resolver) sample(x *syntax.Call) term {
	if !r.allowed.draws {
		panic(misplacedDraw(x))
	}
	written, count := lawArguments(&random.Law{Name: "sample", Arguments: []string{"list"}}, x, 2)
	choices := r.items(written[0])
	if len(choices) == 0 {
		panic(syntax.Errorf(written[0], "this list is empty"))
	}
	length := sym.Int(len(choices))
	choose := func(int) term {
		u := r.newDraw("uniform", []sym.Expr{sym.Zero, length}, x)
		index := sym.Make(sym.Min, sym.Make(sym.Floor, u).Add(sym.One), length)
		return r.pairwise(x, choices, func(items []sym.Expr) sym.Expr {
			items = sym.Map(items, func(e sym.Expr) sym.Expr { return r.Expand(r.asNumber(e, written[0])) })
			chosen := sym.Pick("", items, index)
			r.definer.found.draws[chosen] = Draw{Arguments: []sym.Expr{sym.Sum(items...).Div(length)}}
			return chosen
		})
	}
	if count == nil {
		return choose(0)
	}
	return tabulate(len(r.copies(count).Items), choose)
}

// remarkOnShared points out a single draw in the equation of a list, since one for each item may have been meant.
func (d *definer) remarkOnShared(t *turn, values term) {
	if len(d.found.draws) == 0 || len(t.targets.Items) < 2 {
		return
	}
	items := values.Flat()
	for _, draw := range d.found.draws.within(items[0]) {
		if draw.Line == d.lineOf(t) && slices.ContainsFunc(d.found.draws.within(items[len(items)-1]), func(other Draw) bool { return other.Var == draw.Var }) {
			d.remark("The items of %s share a draw; n=… would give a list of them.", t.Name.Spelling)
			return
		}
	}
}

// site is the place of a call in the model's own text.
func (r *resolver) site(x syntax.Node) syntax.Node {
	if r.foreign {
		return r.entered
	}
	return x
}

// lawArguments puts those of a call in the law's order, with nil for a default.
func lawArguments(law *random.Law, x *syntax.Call, mostUnnamed int) (arguments []syntax.Expr, count syntax.Expr) {
	misuse := func(n syntax.Node, format string, args ...any) *syntax.Error {
		return syntax.Errorf(n, format, args...).Hinting("Write: %s(%s), with n=… for a list.", law.Name, strings.Join(law.Arguments, ", "))
	}
	names := append(slices.Clone(law.Arguments), "n")
	all := make([]syntax.Expr, len(names))
	for i, arg := range x.Args {
		if arg.Name != nil {
			i = slices.Index(names, arg.Name.Name)
		}
		switch {
		case i < 0:
			panic(misuse(arg.Name, "in a model, %s has no argument called %s", law.Name, arg.Name.Spelling))
		case arg.Name == nil && i >= mostUnnamed:
			panic(misuse(arg.Value, "this is one value more than %s takes", law.Name))
		case all[i] != nil:
			panic(misuse(arg.Value, "%s is given twice", names[i]))
		}
		all[i] = arg.Value
	}
	arguments = all[:len(law.Arguments)]
	if i := slices.Index(arguments, nil); i >= 0 && law.Defaults == nil {
		panic(misuse(syntax.At(x.End-1), "%s needs its argument %s", law.Name, names[i]))
	}
	return arguments, all[len(law.Arguments)]
}

func lawTeX(name string) string { return `\mathrm{` + strings.ToUpper(name[:1]) + name[1:] + "}" }

// In a < b < c the middle is one node of two comparisons, and its draws are made once.
func (r *resolver) leftSide(x *syntax.Binary) term {
	if middle, isShared := r.compared[x.X]; isShared {
		r.oldest = 0
		return middle
	}
	return r.term(x.X)
}

func (r *resolver) rightSide(x *syntax.Binary) term {
	delete(r.compared, x.Y)
	right := r.term(x.Y)
	if syntax.IsComparison(x.Op) && r.allowed.draws && len(r.definer.found.draws) > 0 && r.draws(x.Y) {
		r.compared[x.Y] = right
	}
	return right
}
