package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A resolver turns syntax into symbolic expressions in a model's names. It writes out lists, loops
// and functions as it goes, so that nothing after it need know of them.
type resolver struct {
	*Definition
	frame
	home       frame                          // of the model's own lines
	definer    *definer                       // nil when reading a formula
	values     sym.Values                     // of the constants that have been needed as numbers
	underived  func() func(sym.Expr) sym.Expr // of a formula's model
	atOrigin   *frame                         // of the model's functions, when a formula has called one
	defining   string                         // the name whose definition is being read
	outer      syntax.Node                    // the first use of the scope since this was cleared
	writtenOut []sym.Expr                     // by the formulas from the scope
	centre     sym.Values                     // of the equilibrium to which a formula from the scope belongs

	// Expand and varies are the definition's, with a memory: the equations of a list share their parts.
	Expand func(sym.Expr) sym.Expr
	varies func(sym.Expr) bool

	chosen     map[syntax.Expr]sym.Expr // the items in hand of operands that are lists
	invariant  map[syntax.Expr]piece    // the pieces within loops that use none of their indices
	bound      int                      // counts the locals made so far
	oldest     int                      // the first of them that the piece in hand has read
	wholes     map[sym.Expr]int         // the indices worked out so far
	outOfRange *syntax.Error            // the last such mistake, which a branch not taken may make
	drawn      drawing                  // by the definition in hand
	allowed    allowance
	drawing    map[*syntax.Function]bool // whether each holds a draw
	entered    syntax.Node               // the call by which the model's text was left
	compared   map[syntax.Expr]term      // the right sides of comparisons, once there are draws
	steps      int
	calls      int // of functions, within each other
}

// A piece is a term, with what was drawn on to read it.
type piece struct {
	term
	drawn drawing
}

// A frame is the text that is being read, with what its names mean.
type frame struct {
	*surroundings
	src     string
	locals  *local
	foreign bool // it is a notebook's function, which does not see the model's names
}

// A local is the index of a loop, or an argument of a function.
type local struct {
	name   string
	value  term
	serial int
	outer  *local
}

func newResolver(d *Definition, src string, around *surroundings) resolver {
	home := frame{surroundings: around, src: src}
	return resolver{
		Definition: d, frame: home, home: home, Expand: sym.Replacer(d.expanded),
		varies: sym.Memo(func(e sym.Expr, varies func(sym.Expr) bool) bool {
			return e.Op() == sym.Var && !d.IsConstant(e) || slices.ContainsFunc(e.Args(), varies)
		}),
		chosen: map[syntax.Expr]sym.Expr{}, invariant: map[syntax.Expr]piece{}, wholes: map[sym.Expr]int{},
		compared: map[syntax.Expr]term{}, drawing: map[*syntax.Function]bool{},
	}
}

var operations = map[string]sym.Op{
	"+": sym.Add, "-": sym.Sub, "*": sym.Mul, "/": sym.Div, "^": sym.Pow, "and": sym.And, "or": sym.Or,
	"<": sym.Less, "<=": sym.LessEq, ">": sym.Less, ">=": sym.LessEq, "==": sym.Equal, "!=": sym.Equal,
}

func isTest(e sym.Expr) bool { return e.Op() >= sym.Less && e.Op() <= sym.Not }

func (r *resolver) text(n syntax.Node) string { return r.src[n.Where().Start:n.Where().End] }

// isTest looks through the name of a part.
func (r *resolver) isTest(e sym.Expr) bool {
	if meaning, named := r.expanded[e]; named {
		return isTest(meaning)
	}
	return isTest(e)
}

func (r *resolver) number(x syntax.Expr) sym.Expr { return r.asNumber(r.value(x), x) }

func (r *resolver) asNumber(e sym.Expr, x syntax.Expr) sym.Expr {
	if r.isTest(e) {
		panic(syntax.Errorf(x, "this is a test, and a number is needed").Hinting("Write: if(%s, 1, 0)", r.text(syntax.Bare(x))))
	}
	return checkDepth(e, x)
}

// numbers reads a number, a list or a matrix.
func (r *resolver) numbers(x syntax.Expr) term {
	t := r.term(x)
	t.each(nil, func(_ []int, e sym.Expr) { r.asNumber(e, x) })
	return t
}

func (r *resolver) test(x syntax.Expr) sym.Expr { return r.asTest(r.value(x), x) }

func (r *resolver) asTest(e sym.Expr, x syntax.Expr) sym.Expr {
	if !r.isTest(e) {
		panic(syntax.Errorf(x, "this is a number, and a test is needed").Hinting("Compare it with something: %s > 0", r.text(x)))
	}
	return e
}

func (r *resolver) constant(x syntax.Expr, what string) sym.Expr {
	e := r.Expand(r.number(x))
	if r.varies(e) {
		panic(syntax.Errorf(x, "%s must be a number or made of parameters", what))
	}
	return e
}

// value reads one number or one test.
func (r *resolver) value(x syntax.Expr) sym.Expr {
	t := r.term(x)
	if t.IsList() {
		r.checkGrouping(x)
		panic(syntax.Errorf(x, "one number is needed here, but this is %s", t.describe()).Hinting("Take an item with [1], or add them up with sum(…)."))
	}
	return t.One
}

// term reads any expression. What a loop would repeat, such as sum(x), is read once.
func (r *resolver) term(x syntax.Expr) term {
	if e, isChosen := r.chosen[x]; isChosen {
		return single(e)
	}
	if r.spend(1, x); r.locals == nil {
		return r.byKind(x)
	}
	if p, known := r.invariant[x]; known {
		r.drawn |= p.drawn
		return p.term
	}
	before, oldest, drawn := r.bound, r.oldest, r.drawn
	r.oldest, r.drawn = math.MaxInt, 0
	defer func() { r.oldest, r.drawn = min(r.oldest, oldest), r.drawn|drawn }()
	t := r.byKind(x)
	if r.oldest > before {
		r.invariant[x] = piece{t, r.drawn}
	}
	return t
}

func (r *resolver) byKind(x syntax.Expr) term {
	switch x := syntax.Bare(x).(type) {
	case *syntax.Number:
		return single(sym.Rat(x.Value))
	case *syntax.Name:
		return r.name(x)
	case *syntax.Unary:
		return r.itemwise(x, []syntax.Expr{x.X}, func() sym.Expr { return r.unary(x) })
	case *syntax.Binary:
		return r.binary(x)
	case *syntax.Call:
		return r.apply(x)
	case *syntax.Index:
		return r.index(x)
	case *syntax.Field:
		return r.fromNotebook(x, func(name string) bool { return !r.inScope(name) })
	case *syntax.List:
		return tabulate(len(x.Items), func(i int) term { return r.term(x.Items[i]) })
	case *syntax.Comprehension:
		var items []term
		r.eachTurn(x.Clauses, func() { items = append(items, r.term(x.Item)) })
		return listOf(items)
	}
	panic(syntax.Errorf(x, "text cannot be part of an equation"))
}

// checkGrouping refuses r*N*[1 - N/K], which was hardly meant as a list of one.
func (r *resolver) checkGrouping(x syntax.Expr) {
	if list, isList := syntax.Bare(x).(*syntax.List); isList && len(list.Items) == 1 && !r.term(list.Items[0]).IsList() {
		panic(syntax.Errorf(x, "square brackets make a list").Hinting("Group with round ones: (%s)", r.text(list.Items[0])))
	}
}

func (r *resolver) unary(x *syntax.Unary) sym.Expr {
	switch x.Op {
	case "not":
		return sym.Make(sym.Not, r.test(x.X))
	case "-":
		return r.number(x.X).Neg()
	}
	return r.number(x.X)
}

func (r *resolver) binary(x *syntax.Binary) term {
	if x.Op == ".." {
		panic(syntax.Errorf(x, "one number is needed here").
			Hinting("To try several values, make a family of the finished model: m(K=1..3). A list is made by linspace(from, to, n) or [i for i in 1..n]."))
	}
	left := r.leftSide(x)
	if x.Op == "@" {
		return r.product(x, left, r.term(x.Y))
	}
	r.checkGrouping(x.X)
	r.checkGrouping(x.Y)
	if x.Op == "and" || x.Op == "or" {
		return r.connective(x, left)
	}
	right := r.rightSide(x)
	mayBeSparse := r.sparse || len(left.Shape()) > 1 || len(right.Shape()) > 1
	return r.pairwise(syntax.At(x.OpAt), []term{left, right}, func(items []sym.Expr) sym.Expr {
		a, b := r.asNumber(items[0], x.X), r.asNumber(items[1], x.Y)
		if mayBeSparse && vanishes(x.Op, a, b) {
			return sym.Zero
		}
		return operate(x.Op, a, b)
	})
}

// operate keeps an operation as it was written.
func operate(operator string, a, b sym.Expr) sym.Expr {
	switch op := operations[operator]; operator {
	case ">", ">=":
		return sym.Make(op, b, a)
	case "!=":
		return sym.Make(sym.Not, sym.Make(op, a, b))
	default:
		return sym.Make(op, a, b)
	}
}

// vanishes reports whether an operation keeps a 0 of a matrix, for which no term need be made.
func vanishes(operator string, a, b sym.Expr) bool {
	switch operator {
	case "*":
		return a == sym.Zero || b == sym.Zero
	case "/":
		return a == sym.Zero && b != sym.Zero
	}
	return (operator == "+" || operator == "-") && a == sym.Zero && b == sym.Zero
}

func (r *resolver) local(name string) *local {
	for l := r.locals; l != nil; l = l.outer {
		if l.name == name {
			return l
		}
	}
	return nil
}

func (r *resolver) bind(name string, value term, outer *local) *local {
	r.bound, r.condensed = r.bound+1, true
	return &local{name, value, r.bound, outer}
}

func (r *resolver) owns(name string) bool {
	_, own := r.Notation[sym.Name(name)]
	return own && !r.foreign
}

// means reports whether a name stands for something of the model's here. K = K takes the notebook's K.
func (r *resolver) means(name string) bool {
	return r.owns(name) && (name != r.defining || !r.inScope(name))
}

func (r *resolver) name(x *syntax.Name) term {
	if l := r.local(x.Name); l != nil {
		r.oldest = min(r.oldest, l.serial)
		return l.value
	}
	switch {
	case r.function(x.Name) != nil:
	case r.means(x.Name):
		return r.resolved(r.variables(x), x)
	case r.isDifferential(x.Name):
		return r.differential(x)
	case r.inScope(x.Name):
		return r.fromNotebook(x, nil)
	case x.Name == "pi":
		return single(sym.Make(sym.Pi))
	case !isFunction(x.Name) && r.law(x.Name) == nil:
		panic(r.undefined(x))
	}
	panic(syntax.Errorf(x, "%s is a function, and needs brackets: %s(…)", x.Spelling, x.Spelling))
}

// variables gives the variable of one of the model's names, or those of its items.
func (r *resolver) variables(x *syntax.Name) term {
	v := sym.Name(x.Name)
	if r.definer != nil {
		r.definer.layOut(v, x)
	}
	if items, isList := r.Lists[v]; isList {
		return items
	}
	return single(v)
}

// resolved sees to it that the definitions of the variables have been read.
func (r *resolver) resolved(variables term, use syntax.Node) term {
	if r.definer != nil {
		variables.each(nil, func(_ []int, v sym.Expr) { r.definer.resolve(v, use) })
	}
	return variables
}

func (r *resolver) undefined(x *syntax.Name) *syntax.Error {
	hint := either(syntax.Suggest(x.Spelling, r.names()), fmt.Sprintf("Give it a value on a line of its own: %s = …", x.Spelling))
	if x.Name == "e" && strings.HasPrefix(r.src[x.End:], "^") {
		hint = "For the exponential function write exp(…)."
	}
	return syntax.Errorf(x, "%s is not defined in this model", x.Spelling).Hinting("%s", either(r.noiseHint(x), hint))
}

// names lists the model's own names.
func (r *resolver) names() (names []string) {
	for v, symbol := range r.Notation {
		if !strings.ContainsAny(v.Name(), "([=") {
			names = append(names, symbol.Text)
		}
	}
	slices.Sort(names)
	return names
}

// attempt gives the mistake that stopped the reading, if any.
func attempt(read func()) (mistake *syntax.Error) {
	var err error
	defer func() { mistake, _ = err.(*syntax.Error) }() //nolint:errorlint // Catch gives it unwrapped
	defer syntax.Catch(&err)
	read()
	return nil
}

func either(first, otherwise string) string {
	if first != "" {
		return first
	}
	return otherwise
}

// Join lists names for a message, and leaves out the middle of a long list.
func Join(names []string) string {
	if len(names) > 40 {
		names = slices.Concat(names[:8], []string{"…"}, names[len(names)-2:])
	}
	return strings.Join(names, ", ")
}
