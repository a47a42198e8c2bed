package model

import (
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// pairwise combines terms item by item. A single value goes with every item.
func (r *resolver) pairwise(n syntax.Node, terms []term, combine func(items []sym.Expr) sym.Expr) term {
	first := slices.IndexFunc(terms, term.IsList)
	if first < 0 {
		return single(combine(slice.Map(terms, func(t term) sym.Expr { return t.One })))
	}
	length, items := len(terms[first].Items), slices.Clone(terms)
	r.spend(length, n)
	return tabulate(length, func(i int) term {
		for k, t := range terms {
			if t.IsList() && len(t.Items) != length {
				panic(syntax.Errorf(n, "these lists differ in length: %d and %d", length, len(t.Items)))
			} else if t.IsList() {
				items[k] = t.Items[i]
			}
		}
		return r.pairwise(n, items, combine)
	})
}

// itemwise applies what is written for single values to operands that may be lists. While one runs, each operand reads as its item.
func (r *resolver) itemwise(n syntax.Node, operands []syntax.Expr, one func() sym.Expr) term {
	terms := slice.Map(operands, r.term)
	defer func() {
		for _, operand := range operands {
			delete(r.chosen, operand)
		}
	}()
	return r.pairwise(n, terms, func(items []sym.Expr) sym.Expr {
		for k, operand := range operands {
			r.chosen[operand] = items[k]
		}
		return one()
	})
}

// sequence reads what may also be a range of whole numbers.
func (r *resolver) sequence(x syntax.Expr) term {
	span, isRange := syntax.Bare(x).(*syntax.Binary)
	if !isRange || span.Op != ".." {
		return r.term(x)
	}
	from, to := r.size(span.X, "the end of a range"), r.size(span.Y, "the end of a range")
	return r.repeated(max(to-from+1, 0), x, func(i int) term { return single(sym.Int(from + i)) })
}

// repeated makes a list whose length the model's text has chosen.
func (r *resolver) repeated(length int, n syntax.Node, item func(i int) term) term {
	if length > maxItems {
		panic(syntax.Errorf(n, "this passes the limit on a list in a model, %d items", maxItems))
	}
	r.spend(length, n)
	return tabulate(length, item)
}

// items reads a list.
func (r *resolver) items(x syntax.Expr) []term { return r.asItems(r.sequence(x), x) }

func (r *resolver) asItems(t term, x syntax.Expr) []term {
	if !t.IsList() {
		r.doubt(t, r.notAList(x))
		return []term{t}
	}
	return t.Items
}

func (r *resolver) notAList(x syntax.Expr) *syntax.Error {
	err := syntax.Errorf(x, "a list is needed here, but %s is one number", r.text(x))
	if name, isName := syntax.Bare(x).(*syntax.Name); isName && r.definer != nil && r.definer.isState[sym.Name(name.Name)] {
		err.Hint = "Nothing says how many items it has. Give it a list as its start: " + name.Spelling + "(0) = [1, 2, 3]"
	}
	return err
}

// doubt raises the mistake of taking a single value for a list, unless that may yet turn out to be one.
func (r *resolver) doubt(t term, mistake *syntax.Error) {
	if r.definer == nil || !r.varies(t.One) {
		panic(mistake)
	}
	if r.definer.doubted == nil {
		r.definer.doubted = mistake
	}
}

// list reads a flat list of numbers.
func (r *resolver) list(x syntax.Expr) []sym.Expr {
	return slice.Map(r.items(x), func(item term) sym.Expr {
		if item.IsList() {
			panic(syntax.Errorf(x, "a list of numbers is needed here, but this is a matrix"))
		}
		return r.asNumber(item.One, x)
	})
}

// eachTurn runs through loops, the later within the earlier.
func (r *resolver) eachTurn(loops []syntax.Clause, visit func()) {
	if len(loops) == 0 {
		visit()
		return
	}
	loop, outer := loops[0], r.locals
	defer func() { r.locals = outer }()
	for _, item := range r.items(loop.In) {
		if r.locals = r.bind(loop.Name.Name, item, outer); loop.If == nil || r.holds(r.test(loop.If), loop.If) {
			r.eachTurn(loops[1:], visit)
		}
	}
}

// index reads x[i], A[i, j] or x[2..n]. Only the items that it takes need have been defined yet.
func (r *resolver) index(x *syntax.Index) term {
	name, isName := x.X.(*syntax.Name)
	if isName && name.Name != "dt" && r.isDifferential(name.Name) {
		return r.itemOfNoise(name, x)
	}
	isOwn := isName && r.local(name.Name) == nil && r.means(name.Name)
	var list term
	read := func() {
		if isOwn {
			list = r.variables(name)
		} else {
			list = r.term(x.X)
		}
	}
	switch {
	case isOwn && r.inScope(name.Name) && (attempt(read) != nil || !list.IsList()): // the model's d is a number, and the notebook's a table
		if attempt(func() { list = r.fromNotebook(x, func(other string) bool { return other != name.Name }) }) == nil {
			return list
		}
		read()
	case r.isOuter(x) && r.isOuter(x.X):
		return r.fromNotebook(x, nil)
	case r.isOuter(x.X):
		if item, found := r.notebooksItem(x); found {
			return item
		}
		if attempt(read) != nil {
			return r.fromNotebook(x, nil)
		}
	default:
		read()
	}
	picked := r.subscript(list, x, 0, isOwn)
	if isOwn {
		return r.resolved(picked, x)
	}
	return picked
}

// notebooksItem reads Ks[k] where the notebook has both names. That is its item, even if the model has a parameter k.
func (r *resolver) notebooksItem(x *syntax.Index) (item term, found bool) {
	if slices.ContainsFunc(freeNames(x), func(name *syntax.Name) bool {
		return r.local(name.Name) != nil || r.means(name.Name) && !r.inScope(name.Name)
	}) || !r.areConstant(x) {
		return item, false
	}
	found = attempt(func() { item = r.fromNotebook(x, func(string) bool { return false }) }) == nil
	return item, found && !item.IsList()
}

// subscript takes index k, and then the others of what that gave: of each row, if it gave several.
func (r *resolver) subscript(list term, x *syntax.Index, k int, isOwn bool) term {
	if k == len(x.At) {
		return list
	}
	return r.take(list, r.sequence(x.At[k]), x, k, isOwn)
}

func (r *resolver) take(list, at term, x *syntax.Index, k int, isOwn bool) term {
	place := x.At[k]
	switch {
	case list.IsList() && len(at.Items) > 0 && !at.Items[0].IsList() && r.isTest(at.Items[0].One):
		return r.take(list, r.passing(at, len(list.Items), place), x, k, isOwn)
	case at.IsList():
		return tabulate(len(at.Items), func(i int) term { return r.take(list, at.Items[i], x, k, isOwn) })
	case !list.IsList() && k > 0:
		r.doubt(list, syntax.Errorf(place, "this is one index more than %s has", r.text(x.X)))
		return list
	case !list.IsList():
		r.doubt(list, r.notAList(x.X))
		return list
	case r.varies(r.Expand(r.asNumber(at.One, place))) || !r.free(r.Expand(at.One)).IsNone():
		return r.pick(list, at.One, x, k, isOwn)
	}
	i := r.whole(at.One, place, "an index")
	if i < 1 || i > len(list.Items) {
		r.outOfRange = syntax.Errorf(place, "there is no item %d: %s has %d, counted from 1", i, r.text(x.X), len(list.Items)).
			Hinting("At an edge, choose with if(i > 1, x[i-1], 0), or go round a ring with x[mod(i, n) + 1].")
		panic(r.outOfRange)
	}
	return r.subscript(list.Items[i-1], x, k+1, isOwn)
}

// passing lists the places of the tests that hold, as in r[r > 1].
func (r *resolver) passing(tests term, length int, x syntax.Expr) term {
	if !tests.hasShape([]int{length}) {
		panic(syntax.Errorf(x, "one test is needed for each of %d items, but this is %s", length, tests.describe()))
	}
	var places []term
	for i, test := range tests.Items {
		if r.holds(r.asTest(test.One, x), x) {
			places = append(places, single(sym.Int(i+1)))
		}
	}
	return listOf(places)
}

// pick chooses an item by an index that varies in a run.
func (r *resolver) pick(list term, index sym.Expr, x *syntax.Index, k int, isOwn bool) term {
	choices, name := slice.Map(list.Items, func(item term) term { return r.subscript(item, x, k+1, isOwn) }), ""
	if len(choices) == 0 {
		panic(syntax.Errorf(x, "this list is empty"))
	}
	if isOwn {
		r.resolved(listOf(choices), x)
	}
	if isOwn && len(list.Shape()) == 1 {
		name = syntax.Canonical(r.text(x.X))
	}
	return r.pairwise(x, choices, func(items []sym.Expr) sym.Expr { return sym.Pick(name, items, index) })
}
