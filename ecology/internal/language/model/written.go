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

// A Written is a model's text, to be shown as it was typed: with its lists, loops and functions not written out.
type Written struct {
	*syntax.Model
	src           string
	differentials map[string]bool
}

// Short gives the model's text, if that has anything that writing it out would lose.
func (s *System) Short() (w Written, isShorter bool) {
	return Written{s.origin.block, s.origin.src, s.origin.differentials}, len(s.Lists) > 0 || s.condensed || s.Chance != nil
}

// Symbol writes an expression.
func (w Written) Symbol(x syntax.Expr) Symbol {
	return Symbol{oneLine(w.src[x.Where().Start:x.Where().End]), typesetter{w, Notation{}}.tex(x)}
}

// Subject writes the name or the item that a line is about.
func (w Written) Subject(l *syntax.Line) Symbol {
	if l.At == nil {
		return symbolOf(l.Name.Spelling)
	}
	indices := slice.Map(l.At, func(x syntax.Expr) string { return w.Symbol(x).Text })
	return Symbol{l.Name.Spelling + "[" + strings.Join(indices, ", ") + "]", syntax.Subscripted(l.Name.Spelling, typesetter{w, Notation{}}.indices(l.At))}
}

// Loop writes the values that an index takes.
func (w Written) Loop(c syntax.Clause) Symbol {
	t := typesetter{w, Notation{}}
	return Symbol{c.Name.Spelling + " in " + w.Symbol(c.In).Text, t.loop(c)}
}

func (t typesetter) loop(c syntax.Clause) string {
	if asRange(c.In) != nil {
		return t.tex(c.Name) + " = " + t.tex(c.In)
	}
	return t.tex(c.Name) + ` \in ` + t.tex(c.In)
}

func asRange(x syntax.Expr) *syntax.Binary {
	if span, isBinary := syntax.Bare(x).(*syntax.Binary); isBinary && span.Op == ".." {
		return span
	}
	return nil
}

// A typesetter leaves arithmetic to the printer of expressions, in which each other piece is a variable.
type typesetter struct {
	Written
	pieces Notation
}

func (t typesetter) tex(x syntax.Expr) string { return t.pieces.TeX(t.expr(x)) }

func (t typesetter) piece(tex string) sym.Expr {
	v := sym.Name(tex)
	t.pieces[v] = Symbol{TeX: tex}
	return v
}

func (t typesetter) all(xs []syntax.Expr, separator string) string {
	return strings.Join(slice.Map(xs, t.tex), separator)
}

// indices sets off those that are more than a letter.
func (t typesetter) indices(at []syntax.Expr) string {
	if slices.ContainsFunc(at, func(x syntax.Expr) bool { name, isName := x.(*syntax.Name); return !isName || len(name.Name) > 1 }) {
		return t.all(at, ",")
	}
	return t.all(at, "")
}

func bracketed(tex string) string {
	if sym.IsTall(tex) || strings.Contains(tex, `\begin`) {
		return `\left(` + tex + `\right)`
	}
	return "(" + tex + ")"
}

// closed brackets what would otherwise take in the factor or the power that follows it.
func (t typesetter) closed(x syntax.Expr) sym.Expr {
	e := t.expr(x)
	last := e
	for last.Op() == sym.Mul || last.Op() == sym.Neg {
		last = last.Arg(len(last.Args()) - 1)
	}
	if tex := t.pieces[last].TeX; strings.HasPrefix(tex, `\sum`) || strings.HasPrefix(tex, `\prod`) {
		return sym.Replacer(map[sym.Expr]sym.Expr{last: t.piece(bracketed(tex))})(e)
	}
	return e
}

// atom brackets all but a name, an item or a call.
func (t typesetter) atom(x syntax.Expr) string {
	e := t.closed(x)
	if e.Op() == sym.Var {
		return t.pieces[e].TeX
	}
	return bracketed(t.pieces.TeX(e))
}

func (t typesetter) expr(x syntax.Expr) sym.Expr {
	switch x := syntax.Bare(x).(type) {
	case *syntax.Number:
		return sym.Rat(x.Value)
	case *syntax.Name:
		if t.differentials[x.Name] {
			return t.piece("d" + syntax.TeX(x.Spelling[1:]))
		}
		return t.piece(syntax.TeX(x.Spelling))
	case *syntax.Unary:
		if op, isSign := map[string]sym.Op{"-": sym.Neg, "not": sym.Not}[x.Op]; isSign {
			return sym.Make(op, t.expr(x.X))
		}
		return t.expr(x.X)
	case *syntax.Binary:
		return t.binary(x)
	case *syntax.Call:
		return t.call(x)
	case *syntax.Index:
		if name, isName := x.X.(*syntax.Name); isName && t.differentials[name.Name] {
			return t.piece("d" + syntax.Subscripted(name.Spelling[1:], t.indices(x.At)))
		} else if isName {
			return t.piece(syntax.Subscripted(name.Spelling, t.indices(x.At)))
		}
		return t.piece("{" + t.atom(x.X) + "}_{" + t.indices(x.At) + "}")
	case *syntax.Field:
		return t.piece(t.atom(x.X) + "." + syntax.TeX(x.Name.Spelling))
	case *syntax.List:
		return t.piece(t.list(x))
	case *syntax.Comprehension:
		return t.piece(bracketed(t.tex(x.Item)) + "_{" + strings.Join(slice.Map(x.Clauses, t.clause), `;\ `) + "}")
	}
	return t.piece(`\ldots`)
}

func (t typesetter) clause(c syntax.Clause) string {
	if c.If != nil {
		return t.loop(c) + `,\ ` + t.tex(c.If)
	}
	return t.loop(c)
}

func (t typesetter) binary(x *syntax.Binary) sym.Expr {
	switch x.Op {
	case "..":
		return t.piece(t.tex(x.X) + `,\dots,` + t.tex(x.Y))
	case "@":
		return t.piece(t.atom(x.X) + " " + t.atom(x.Y))
	case "*":
		return sym.Make(sym.Mul, t.beside(x.X, t.closed(x.X)), t.beside(x.Y, t.expr(x.Y)))
	case "^":
		return sym.Make(sym.Pow, t.beside(x.X, t.closed(x.X)), t.expr(x.Y))
	case ">", ">=", "!=":
		sign := map[string]string{">": ` \gt `, ">=": ` \ge `, "!=": ` \ne `}[x.Op]
		return t.piece(t.tex(x.X) + sign + t.tex(x.Y))
	}
	left := t.expr(x.X)
	if left.Op() == sym.If && x.Op != "/" { // the cases have no brace on their right
		left = t.piece(bracketed(t.pieces.TeX(left)))
	}
	return sym.Make(operations[x.Op], left, t.expr(x.Y))
}

// beside brackets a product of matrices where it meets one taken item by item.
func (t typesetter) beside(x syntax.Expr, e sym.Expr) sym.Expr {
	if product, isBinary := syntax.Bare(x).(*syntax.Binary); isBinary && product.Op == "@" {
		return t.piece(bracketed(t.pieces[e].TeX))
	}
	return e
}

func (t typesetter) call(x *syntax.Call) sym.Expr {
	args, name := syntax.Operands(x)[1:], ""
	if fn, isName := x.Fn.(*syntax.Name); isName && !t.defines(fn.Name) {
		name = fn.Name
	}
	switch f := sym.FunctionNamed(name); {
	case f != nil && len(args) == 1:
		return sym.Make(f.Op, t.expr(args[0]))
	case name == "if" && len(args) == 3:
		return sym.Make(sym.If, t.expr(args[0]), t.expr(args[1]), t.expr(args[2]))
	case (name == "sum" || name == "prod") && len(args) == 1:
		return t.piece(t.large(`\`+name, args[0]))
	case random.Find(name) != nil:
		return t.piece(lawTeX(name) + bracketed(strings.Join(slice.Map(x.Args, t.argument), ", ")))
	case name == "transpose" && len(args) == 1:
		return t.piece(t.atom(args[0]) + `^{\top}`)
	case name == "memory" && len(args) == 2:
		return t.piece(fmt.Sprintf(`\langle %s \rangle_{%s}`, t.tex(args[0]), t.all(memoryOperands(args)[1:], ",")))
	}
	return t.piece(t.tex(x.Fn) + bracketed(t.all(args, ", ")))
}

func (t typesetter) argument(arg syntax.Arg) string {
	if arg.Name == nil {
		return t.tex(arg.Value)
	}
	return t.tex(arg.Name) + " = " + t.tex(arg.Value)
}

// defines reports whether the model has given a name a meaning of its own.
func (w Written) defines(name string) bool {
	return slices.ContainsFunc(w.Functions, func(f *syntax.Function) bool { return f.Name.Name == name }) ||
		slices.ContainsFunc(w.Equations, func(e syntax.Equation) bool { return e.Name.Name == name }) ||
		slices.ContainsFunc(w.Definitions, func(l *syntax.Line) bool { return l.Name.Name == name })
}

// large writes a sum or a product, with the range of each index on its sign.
func (t typesetter) large(sign string, x syntax.Expr) string {
	signs := sign
	if list, isMade := syntax.Bare(x).(*syntax.Comprehension); isMade {
		signs, x = "", list.Item
		for _, c := range list.Clauses {
			var below, above string
			if span := asRange(c.In); span != nil {
				below, above = t.tex(c.Name)+"="+t.tex(span.X), "^{"+t.tex(span.Y)+"}"
			} else {
				below = t.loop(c)
			}
			if c.If != nil {
				below = `\substack{` + below + ` \\ ` + t.tex(c.If) + "}"
			}
			signs += sign + "_{" + below + "}" + above
		}
	}
	e := t.expr(x)
	tex := t.pieces.TeX(e)
	if e.Op() == sym.Add || e.Op() == sym.Sub || strings.HasPrefix(tex, "-") {
		tex = bracketed(tex)
	}
	return signs + " " + tex
}

func (t typesetter) list(x *syntax.List) string {
	var nest func(x syntax.Expr) Nested[Symbol]
	nest = func(x syntax.Expr) Nested[Symbol] {
		if list, isList := x.(*syntax.List); isList {
			return tabulate(len(list.Items), func(i int) Nested[Symbol] { return nest(list.Items[i]) })
		}
		return Nested[Symbol]{One: Symbol{TeX: t.tex(x)}}
	}
	return Tableau(nest(x), func(s Symbol) Symbol { return s }).TeX
}
