package eval

import (
	"context"
	"slices"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// recentLists keeps a cell's last few long lists, so that a loop that reads run.N[i] or appends to
// a list does not make the whole list again in each round.
type recentLists struct {
	columns []recentColumn
	grown   []grownList
}

const mostRecent = 16

type recentColumn struct {
	owner  value.Value
	name   string
	values value.Value
}

// A grownList has spare capacity, which no value can see.
type grownList struct {
	items value.List
	size  int
}

func remember[T any](recent []T, item T) []T {
	return append(slices.Delete(recent, 0, max(len(recent)+1-mostRecent, 0)), item)
}

func (r *recentLists) field(ctx context.Context, owner value.Value, f value.Field) (value.Value, error) {
	if _, long := owner.(value.Tabular); !long {
		return f.Get(ctx)
	}
	if i := slices.IndexFunc(r.columns, func(c recentColumn) bool { return c.owner == owner && c.name == f.Name }); i >= 0 {
		return r.columns[i].values, nil
	}
	values, err := f.Get(ctx)
	if err == nil {
		r.columns = remember(r.columns, recentColumn{owner, f.Name, values})
	}
	return values, err
}

func (r *recentLists) grownIndex(items value.List) int {
	return slices.IndexFunc(r.grown, func(g grownList) bool {
		return len(items) > 0 && len(g.items) == len(items) && &g.items[0] == &items[0]
	})
}

func (r *recentLists) extend(start, more value.List, n syntax.Node) value.List {
	var grown grownList
	if i := r.grownIndex(start); i >= 0 {
		grown = r.grown[i]
		r.grown = slices.Delete(r.grown, i, i+1)
	} else {
		grown = grownList{slices.Clip(start), sizeWith(0, start, 0, n)}
	}
	grown.size = sizeWith(grown.size, more, 0, n)
	grown.items = append(grown.items, more...)
	r.grown = remember(r.grown, grown)
	return slices.Clip(grown.items)
}

// Append gives a longer list, in time that grows with what is added if a loop does so again and again.
func (x *Execution) Append(start, more value.List, n syntax.Node) value.List {
	if r := x.recurrence; r != nil && r.active {
		more, _ = r.carryAll(more)
	}
	if x.appendsInPlace(start, more, n) {
		return slices.Clip(x.owned.extended.items)
	}
	return x.recent.extend(start, more, n)
}
