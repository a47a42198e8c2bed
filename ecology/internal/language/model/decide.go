package model

import (
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// Indices, lengths and the tests on them are worked out while a model is read. The parameters
// in them shape the model, and a variant that changes one has it written out anew.

// Limits on writing a model out.
const (
	maxItems = 5_000_000  // of one list
	maxSteps = 50_000_000 // pieces of text read, and items made
)

// The tests that have been decided.
var (
	always = sym.Make(sym.Less, sym.Zero, sym.One)
	never  = sym.Make(sym.Less, sym.One, sym.Zero)
)

// spend counts work, and obeys the interrupt.
func (r *resolver) spend(steps int, n syntax.Node) {
	const between = 1 << 12
	before := r.steps
	if r.steps += steps; r.steps > maxSteps {
		panic(syntax.Errorf(n, "this passes the limit on writing out a model's lists and loops, %d steps", maxSteps))
	}
	if notebook := r.home.notebook; notebook != nil && r.steps/between != before/between {
		if err := notebook.Interrupted(); err != nil {
			r.steps = maxSteps // so that no other reading is tried
			panic(syntax.Errorf(n, "%v", err))
		}
	}
}

// What a value is needed for, other than to count.
const (
	forTest    = "a test that chooses items"
	forCommand = "the argument of a command"
)

// A drawing says what has been taken from the parameters, though the result no longer holds them.
type drawing uint8

const (
	onSize drawing = 1 << iota // only the length of a list
	onValue
)

// size reads a length, or the end of a range.
func (r *resolver) size(x syntax.Expr, what string) int {
	before := r.drawn
	r.drawn = 0
	n := r.whole(r.number(x), x, what)
	r.drawn = before | min(r.drawn, onSize)
	return n
}

// evaluate gives the number that an expression in the parameters has now.
func (r *resolver) evaluate(e sym.Expr, n syntax.Node, what string) number.Real {
	if e = r.Expand(e); r.varies(e) {
		err := syntax.Errorf(n, "%s must be a number or made of parameters", what)
		if e == r.Time {
			err.Hint = r.Notation[e].Text + " is this model's time. Choose another name for one of the two."
		}
		panic(err)
	}
	if free := r.free(e); !free.IsNone() {
		panic(syntax.Errorf(n, "%s cannot depend on %s, which a formula leaves free to vary", what, r.Notation[free].Text).
			Hinting("Use its value, %s.%s, or for a length len(…).", r.Name, r.Notation[free].Text))
	}
	for _, v := range sym.Vars(e) {
		if x, isCaptured := r.captured[v]; isCaptured {
			r.values[v] = x
		} else if r.definer != nil {
			r.definer.fix(v, n, what)
			r.drawn |= onValue
		}
	}
	return r.values.Eval(e)
}

// free finds a parameter in a formula that does not shape its model, and so may have another value where the formula is used.
func (r *resolver) free(e sym.Expr) (parameter sym.Expr) {
	if r.definer != nil || e.Op() == sym.Const {
		return parameter
	}
	for _, v := range sym.Vars(r.underived()(e)) {
		if r.declared[v] && !r.Shapes(v) {
			return v
		}
	}
	return parameter
}

// fix works out a constant that shapes the model.
func (d *definer) fix(v sym.Expr, n syntax.Node, what string) {
	if d.Shapes(v) {
		return
	}
	x, given := d.set[v]
	if !given && d.meanings[v].IsNone() {
		panic(syntax.Errorf(n, "%s is part of %s, so it needs a value", d.Notation[v].Text, what))
	} else if !given {
		x = d.evaluate(d.meanings[v], n, what)
	}
	d.shaping[v] = x
	if list, _ := splitItem(d.Notation[v].Text); (what == forTest || what == forCommand) && !slices.Contains(d.choosing, list) {
		d.choosing = append(d.choosing, list)
	}
}

// Shapes reports whether a constant went into a length, an index, or something else that was worked out when the model was read.
func (d *Definition) Shapes(v sym.Expr) bool {
	_, shapes := d.shaping[v]
	return shapes
}

func (d *Definition) holdsParameter(e sym.Expr) bool {
	return e.Op() != sym.Const && slices.ContainsFunc(sym.Vars(e), func(v sym.Expr) bool { return d.declared[v] })
}

func (r *resolver) whole(e sym.Expr, n syntax.Node, what string) int {
	i, isWhole := r.wholes[e]
	if isWhole && r.holdsParameter(e) {
		r.drawn |= onValue
	} else if !isWhole {
		x := r.evaluate(e, n, what)
		if i, isWhole = x.Int(); !isWhole {
			panic(syntax.Errorf(n, "%s must be a whole number, not %g", what, x.Float64()))
		}
		r.wholes[e] = i
	}
	return i
}

// holds decides a test of the indices and the parameters.
func (r *resolver) holds(test sym.Expr, n syntax.Node) bool {
	if r.varies(r.Expand(test)) {
		panic(syntax.Errorf(n, "this test changes during a run, so it cannot choose the items of a list").Hinting("Keep every item, and write if(test, a, 0)."))
	}
	truth, isDecided := r.evaluate(test, n, forTest).Int()
	if !isDecided {
		panic(syntax.Errorf(n, "this test is unknown, so it cannot choose"))
	}
	return truth == 1
}

// isSettled reports whether a test within a loop or a function holds nothing but indices and what shapes the model anyway.
func (r *resolver) isSettled(test term) bool {
	return r.locals != nil && !test.IsList() && !r.varies(test.One) &&
		!slices.ContainsFunc(sym.Vars(test.One), func(v sym.Expr) bool { return !r.Shapes(v) })
}

// branch reads what depends on a test. If the test is settled, or must be for the indices to be in range, it reads only what is taken.
func (r *resolver) branch(x syntax.Expr, test term, both func() term, taken func(holds bool) term) (t term) {
	if test.IsList() || r.varies(r.Expand(r.asTest(test.One, x))) {
		return both()
	}
	if !r.isSettled(test) {
		if mistake := attempt(func() { t = both() }); mistake == nil {
			return t
		} else if mistake != r.outOfRange {
			panic(mistake)
		}
	}
	return taken(r.holds(test.One, x))
}

// choice reads if(test, a, b).
func (r *resolver) choice(x *syntax.Call) term {
	args := r.arguments(x, 3, "if(test, a, b)")
	test := r.term(args[0])
	return r.branch(args[0], test, func() term {
		return r.pairwise(x, []term{test, r.term(args[1]), r.term(args[2])}, func(items []sym.Expr) sym.Expr {
			return sym.Make(sym.If, r.asTest(items[0], args[0]), r.asNumber(items[1], args[1]), r.asNumber(items[2], args[2]))
		})
	}, func(holds bool) term {
		if holds {
			return r.term(args[1])
		}
		return r.term(args[2])
	})
}

// connective reads a and b, or a or b.
func (r *resolver) connective(x *syntax.Binary, left term) term {
	return r.branch(x.X, left, func() term {
		return r.pairwise(x, []term{left, r.term(x.Y)}, func(items []sym.Expr) sym.Expr {
			return sym.Make(operations[x.Op], r.asTest(items[0], x.X), r.asTest(items[1], x.Y))
		})
	}, func(holds bool) term {
		switch {
		case holds && x.Op == "or":
			return single(always)
		case !holds && x.Op == "and":
			return single(never)
		}
		return MapNested(r.term(x.Y), func(_ []int, e sym.Expr) sym.Expr { return r.asTest(e, x.Y) })
	})
}
