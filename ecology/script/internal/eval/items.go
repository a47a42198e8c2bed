package eval

import (
	"slices"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// x[i] = v binds x to a changed copy. So that a loop of these takes linear time, the copy is made once
// and then changed in place, for as long as nothing but its name can see it. Reading the name lends
// the list to the expression in hand. If that comes to a number or text, nothing has kept the list;
// otherwise it counts as shared, and the next change copies it again.

// ownedLists are the copies that one top-level statement has made.
type ownedLists struct {
	byName   map[string]*ownedList
	lent     []loan
	extended *ownedList // by the statement in hand, which binds it again
}

type ownedList struct {
	items value.List
	size  int
	rows  map[int]bool // those of a matrix that have been copied too, counted from 1
}

type loan struct {
	name string
	row  int // counted from 1
}

const wholeList = 0

func (o *ownedLists) lend(name string, row int) {
	if o.byName[name] != nil {
		o.lent = append(o.lent, loan{name, row})
	}
}

// reclaim cancels the loans since the mark, if their result cannot hold a list.
func (o *ownedLists) reclaim(mark int, result value.Value) {
	switch result.(type) {
	case value.Number, value.Complex, value.Text:
		o.lent = o.lent[:min(mark, len(o.lent))]
	}
}

// share gives up whatever is still lent.
func (o *ownedLists) share() {
	for _, l := range o.lent {
		if list := o.byName[l.name]; l.row == wholeList {
			delete(o.byName, l.name)
		} else if list != nil {
			delete(list.rows, l.row)
		}
	}
	o.lent = o.lent[:0]
}

// assignItems runs x[i] = v or A[i, j] = v.
func (x *Execution) assignItems(a *syntax.Assign) {
	at := value.ListOf(a.At, x.Eval)
	v := x.assigned(a)
	x.owned.share()
	list := x.owned.byName[a.Name.Name]
	if list == nil {
		items := slices.Clone(x.Items(x.lookUp(a.Name), a.Name))
		list = &ownedList{items: items, size: sizeWith(0, items, 0, a), rows: map[int]bool{}}
	}
	c := itemChange{x, a, list}
	c.apply(list.items, at, v)
	x.bind(a.Name, slices.Clip(list.items))
	x.owned.byName[a.Name.Name] = list
}

// appendsInPlace keeps a list owned through x = append(x, …), if nothing else there has borrowed it.
func (x *Execution) appendsInPlace(start, more value.List, call syntax.Node) bool {
	a, assigns := x.at.(*syntax.Assign)
	if !assigns || a.At != nil || a.Value != call {
		return false
	}
	list := x.owned.byName[a.Name.Name]
	own := slices.Index(x.owned.lent, loan{a.Name.Name, wholeList})
	if list == nil || own < 0 || len(start) == 0 || len(start) != len(list.items) || &start[0] != &list.items[0] {
		return false
	}
	x.owned.lent = slices.Delete(x.owned.lent, own, own+1)
	if x.owned.share(); x.owned.byName[a.Name.Name] == nil {
		return false
	}
	list.size = sizeWith(list.size, more, 0, call)
	list.items, x.owned.extended = append(list.items, more...), list
	return true
}

// assign runs x = v, or a change to its items.
func (x *Execution) assign(a *syntax.Assign) {
	if x.owned.extended = nil; a.At != nil {
		x.assignItems(a)
		return
	}
	if x.bind(a.Name, x.assigned(a)); x.owned.extended != nil {
		x.owned.byName[a.Name.Name] = x.owned.extended
	}
}

// An itemChange is one assignment to the items of a list.
type itemChange struct {
	*Execution
	statement *syntax.Assign
	list      *ownedList
}

// apply changes items in place. Several places take one value each from a list, or else all the same one.
func (c itemChange) apply(items, at value.List, v value.Value) {
	depth := len(c.statement.At) - len(at)
	place := c.statement.At[depth]
	if len(c.statement.At) == 1 && isMask(at[0], len(items), place) {
		c.applyMask(items, c.Items(at[0], place), v)
		return
	}
	_, single := at[0].(value.Number)
	if single && len(c.statement.At) == 1 {
		c.checkExtends(items, at[0], place)
	}
	positions := c.positions(len(items), at[0], place)
	values, several := value.AsList(v)
	if several = several && !single; several && len(values) != len(positions) {
		panic(syntax.Errorf(c.statement.Value, "there are %d values for %d places", len(values), len(positions)))
	}
	for k, i := range positions {
		if several {
			v = values[k]
		}
		if len(at) > 1 {
			c.apply(c.ownRow(items, i, depth), at[1:], v)
			continue
		}
		if c.put(items, i, v, depth+1); depth == 0 {
			delete(c.list.rows, i+1)
		}
	}
}

// applyMask is A[A < 0] = 0.
func (c itemChange) applyMask(rows, mask value.List, v value.Value) {
	place := c.statement.At[0]
	if value.IsList(v) {
		panic(syntax.Errorf(c.statement.Value, "a matrix of tests takes one value for all its places"))
	}
	for i, tests := range mask {
		row := c.ownRow(rows, i, 0)
		for _, j := range c.positions(len(row), tests, place) {
			c.put(row, j, v, 2)
		}
	}
}

// put keeps count of the whole list's size.
func (c itemChange) put(items value.List, i int, v value.Value, depth int) {
	n := c.statement.Value
	c.list.size = sizeWith(c.list.size-sizeWith(0, items[i], depth, n), v, depth, n)
	items[i] = v
}

func (c itemChange) checkExtends(items value.List, at value.Value, place syntax.Node) {
	if i, _ := c.Number(at, place).Int(); i > len(items) {
		name := c.statement.Name.Spelling
		panic(syntax.Errorf(place, "there is no item %d: the list has %d", i, len(items)).
			Hinting("Make it long enough first, with %s = repeat(0, n), or add to it with %[1]s = append(%[1]s, …).", name))
	}
}

func (c itemChange) ownRow(items value.List, i, depth int) value.List {
	row := c.Items(items[i], c.statement.At[depth])
	if depth > 0 || !c.list.rows[i+1] {
		row = slices.Clip(slices.Clone(row))
	}
	if items[i] = row; depth == 0 {
		c.list.rows[i+1] = true
	}
	return row
}
