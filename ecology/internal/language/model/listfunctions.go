package model

import (
	"maps"
	"math/bits"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A listFunction does to lists of expressions what the command of its name does to lists of numbers.
type listFunction struct {
	arguments int // 0 for any number
	apply     func(r *resolver, x *syntax.Call, args []syntax.Expr) term
}

var listFunctions map[string]listFunction

func init() { // the functions lead back to the table
	ofList := func(f func(r *resolver, n syntax.Node, items []term) term) listFunction {
		return listFunction{1, func(r *resolver, x *syntax.Call, args []syntax.Expr) term {
			t := r.sequence(args[0])
			t.each(nil, func(_ []int, e sym.Expr) { r.asNumber(e, args[0]) })
			return f(r, x, r.asItems(t, args[0]))
		}}
	}
	folding := func(op sym.Op) listFunction {
		return ofList(func(r *resolver, n syntax.Node, items []term) term { return r.fold(op, n, items) })
	}
	running := func(op sym.Op) listFunction {
		return ofList(func(r *resolver, n syntax.Node, items []term) term { return r.accumulate(op, n, items) })
	}
	listFunctions = map[string]listFunction{
		"sum": folding(sym.Add), "prod": folding(sym.Mul), "min": folding(sym.Min), "max": folding(sym.Max),
		"cumsum": running(sym.Add), "cumprod": running(sym.Mul),
		"mean": ofList((*resolver).mean), "diff": ofList((*resolver).differences), "reverse": ofList((*resolver).reversed),
		"transpose": ofList((*resolver).transposed), "diag": {1, (*resolver).diagonal},
		"det": ofList((*resolver).determinant), "all": quantifier(sym.And), "any": quantifier(sym.Or),
		"len": {1, (*resolver).length}, "concat": {0, (*resolver).concatenated}, "repeat": {2, (*resolver).repetition}, "linspace": {3, (*resolver).spaced},
	}
}

func quantifier(op sym.Op) listFunction {
	return listFunction{1, func(r *resolver, x *syntax.Call, args []syntax.Expr) term {
		return r.fold(op, x, slice.Map(r.term(args[0]).Flat(), func(e sym.Expr) term { return single(r.asTest(e, args[0])) }))
	}}
}

// ListFunctionNames lists the functions of lists that an equation can use.
func ListFunctionNames() []string { return slices.Sorted(maps.Keys(listFunctions)) }

func (f listFunction) takes(x *syntax.Call) bool {
	return f.apply != nil && (f.arguments == 0 || f.arguments == len(x.Args)) && !slices.ContainsFunc(x.Args, func(arg syntax.Arg) bool { return arg.Name != nil })
}

func (r *resolver) combine(op sym.Op, n syntax.Node, a, b term) term {
	return r.pairwise(n, []term{a, b}, func(items []sym.Expr) sym.Expr {
		if op == sym.Add && slices.Contains(items, sym.Zero) {
			return items[0].Add(items[1])
		}
		return sym.Make(op, items...)
	})
}

// fold goes from left to right, as if it had been typed out. What is too long to type goes in blocks, which keeps it shallow.
func (r *resolver) fold(op sym.Op, n syntax.Node, items []term) term {
	switch {
	case len(items) > syntax.MaxOperators:
		return r.fold(op, n, slice.Map(slices.Collect(slices.Chunk(items, syntax.MaxOperators)), func(block []term) term { return r.fold(op, n, block) }))
	case len(items) > 0:
		return r.accumulate(op, n, items).Items[len(items)-1]
	case op == sym.Add:
		return single(sym.Zero)
	case op == sym.Mul:
		return single(sym.One)
	case op == sym.And:
		return single(always)
	case op == sym.Or:
		return single(never)
	}
	panic(syntax.Errorf(n, "this list is empty"))
}

func (r *resolver) accumulate(op sym.Op, n syntax.Node, items []term) term {
	r.spend(len(items), n)
	totals := slices.Clone(items)
	for i := 1; i < len(totals); i++ {
		totals[i] = r.combine(op, n, totals[i-1], items[i])
	}
	return listOf(totals)
}

func (r *resolver) mean(n syntax.Node, items []term) term {
	if len(items) == 0 {
		panic(syntax.Errorf(n, "this list is empty"))
	}
	return r.combine(sym.Div, n, r.fold(sym.Add, n, items), single(sym.Int(len(items))))
}

func (r *resolver) differences(n syntax.Node, items []term) term {
	return tabulate(max(len(items)-1, 0), func(i int) term { return r.combine(sym.Sub, n, items[i+1], items[i]) })
}

func (r *resolver) reversed(_ syntax.Node, items []term) term {
	return tabulate(len(items), func(i int) term { return items[len(items)-1-i] })
}

// columns counts those of a matrix.
func (r *resolver) columns(n syntax.Node, rows []term) int {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row term) bool { return !row.IsList() || len(row.Items) != len(rows[0].Items) }) {
		panic(syntax.Errorf(n, "a matrix is needed here, but this is %s", listOf(rows).describe()))
	}
	return len(rows[0].Items)
}

// transposed makes one column of a plain list.
func (r *resolver) transposed(n syntax.Node, rows []term) term {
	if !slices.ContainsFunc(rows, term.IsList) {
		return tabulate(len(rows), func(i int) term { return listOf(rows[i : i+1]) })
	}
	return tabulate(r.columns(n, rows), func(j int) term { return r.repeated(len(rows), n, func(i int) term { return rows[i].Items[j] }) })
}

// diagonal gives the diagonal of a matrix, the matrix with that diagonal, or the identity of that size.
func (r *resolver) diagonal(n *syntax.Call, args []syntax.Expr) term {
	t := r.sequence(args[0])
	if t.each(nil, func(_ []int, e sym.Expr) { r.asNumber(e, args[0]) }); !t.IsList() && !r.varies(t.One) {
		t = r.repeated(r.count(args[0], 1), n, func(int) term { return single(sym.One) })
	}
	items := r.asItems(t, args[0])
	if len(items) > 0 && items[0].IsList() {
		return tabulate(min(len(items), r.columns(n, items)), func(i int) term { return items[i].Items[i] })
	}
	return tabulate(len(items), func(i int) term {
		row := r.repeated(len(items), n, func(int) term { return single(sym.Zero) })
		row.Items[i] = items[i]
		return row
	})
}

// determinant expands by cofactors, and makes each minor once.
func (r *resolver) determinant(n syntax.Node, rows []term) term {
	const largest = 12
	if shape := listOf(rows); !shape.hasShape([]int{len(rows), len(rows)}) || len(rows) > largest {
		panic(syntax.Errorf(n, "det needs a square matrix of up to %d rows here, but this is %s", largest, shape.describe()))
	}
	minors := make([]sym.Expr, 1<<len(rows)) // of the last rows, by their set of columns
	minors[0] = sym.One
	for set := uint(1); set < uint(len(minors)); set++ {
		row, sum := rows[len(rows)-bits.OnesCount(set)].Items, sym.Zero
		for j, entry := range row {
			if set>>j&1 == 0 {
				continue
			}
			if product := entry.One.Mul(minors[set&^(1<<j)]); bits.OnesCount(set&(1<<j-1))%2 == 0 {
				sum = sum.Add(product)
			} else {
				sum = sum.Sub(product)
			}
		}
		minors[set] = sum
	}
	return single(minors[len(minors)-1])
}

// length needs only the layout of a list, so that its own items may use it.
func (r *resolver) length(_ *syntax.Call, args []syntax.Expr) term {
	r.drawn |= onValue
	if name, isName := args[0].(*syntax.Name); isName && r.local(name.Name) == nil && r.means(name.Name) {
		return single(sym.Int(len(r.asItems(r.variables(name), name))))
	}
	return single(sym.Int(len(r.items(args[0]))))
}

func (r *resolver) concatenated(_ *syntax.Call, args []syntax.Expr) term {
	var items []term
	parts := slice.Map(args, r.sequence)
	if len(parts) == 1 {
		parts = itemsOrOne(parts[0])
	}
	for _, part := range parts {
		items = append(items, itemsOrOne(part)...)
	}
	return listOf(items)
}

func itemsOrOne(t term) []term {
	if t.IsList() {
		return t.Items
	}
	return []term{t}
}

func (r *resolver) count(x syntax.Expr, least int) int {
	n := r.size(x, "a length")
	if n < least || n > maxItems {
		panic(syntax.Errorf(x, "this length must be from %d to the limit on a list in a model, %d, not %d", least, maxItems, n))
	}
	return n
}

func (r *resolver) repetition(x *syntax.Call, args []syntax.Expr) term {
	items := itemsOrOne(r.sequence(args[0]))
	return r.repeated(len(items)*r.count(args[1], 0), x, func(i int) term { return items[i%len(items)] })
}

func (r *resolver) spaced(x *syntax.Call, args []syntax.Expr) term {
	from, to, n := r.number(args[0]), r.number(args[1]), r.count(args[2], 1)
	return r.repeated(n, x, func(i int) term { return single(from.Add(to.Sub(from).Mul(sym.Int(i).Div(sym.Int(max(n-1, 1)))))) })
}

// product is a @ b, of matrices or lists.
func (r *resolver) product(x *syntax.Binary, a, b term) term {
	at := syntax.At(x.OpAt)
	if len(a.Items) > 0 && a.Items[0].IsList() {
		return tabulate(len(a.Items), func(i int) term { return r.product(x, a.Items[i], b) })
	}
	left, right := a.Items, b.Items
	if !a.IsList() {
		left = slices.Repeat(r.asItems(a, x.X), max(len(right), 1))
	}
	if !b.IsList() {
		right = slices.Repeat(r.asItems(b, x.Y), len(left))
	}
	if len(left) != len(right) {
		panic(syntax.Errorf(at, "these do not fit together: the left has %d items in a row, and the right %d in a column", len(left), len(right)))
	}
	r.spend(len(left), at)
	var terms []term
	for k, factor := range left {
		if factor.One != sym.Zero || right[k].IsList() {
			terms = append(terms, r.pairwise(at, []term{factor, right[k]}, func(items []sym.Expr) sym.Expr {
				if vanishes("*", items[0], items[1]) {
					return sym.Zero
				}
				return sym.Make(sym.Mul, r.asNumber(items[0], x.X), r.asNumber(items[1], x.Y))
			}))
		}
	}
	return r.fold(sym.Add, at, terms)
}
