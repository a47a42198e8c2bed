package commands

import (
	"cmp"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(listSection, orderingCommands) }

func orderingCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "sort", Arguments: "x, …, decreasing=false", Summary: "A list in rising order, or the rows of a table in the order of the columns named.",
			Details: "A further key settles the ties of those before it, and may be any list of the same length: `sort(d, \"site\", -d.Year)`. Ties keep their order, and NaN comes last.",
			Example: "sort([3, 1, 2], decreasing=true)", Run: sortItems,
		},
		{
			Name: "order", Arguments: "x, …, decreasing=false", Summary: "The places of a list's items from the least up, so that `x[order(x)]` is sorted.",
			Details: "Further lists settle ties.", Example: "order([30, 10, 20])", Run: orderItems,
		},
		{Name: "reverse", Arguments: "x", Summary: "A list, or the rows of a table, from the last to the first.", Example: "reverse(1..4)", Run: reverseItems},
		{Name: "unique", Arguments: "x", Summary: "A list, or the rows of a table, without repeats, in the order of first appearance.", Example: "unique([2, 1, 2, 3])", Run: uniqueItems},
		{Name: "argmin", Arguments: "x", Summary: "The place of a list's least item, or of the first such.", Example: "argmin([3, 1, 2])", Run: placeOfExtreme(1)},
		{Name: "argmax", Arguments: "x", Summary: "The place of a list's greatest item, or of the first such.", Example: "argmax([3, 7, 7])", Run: placeOfExtreme(-1)},
	}
}

// A sequence is the items of a list, or the rows of a table.
type sequence struct {
	length int
	keys   []value.List // the items, or the columns
	table  *value.Table
	pick   func(places []int) value.Value
}

func sequenceOf(c *eval.Call) sequence {
	v := c.Value("x")
	if t, ok := value.AsTable(v); ok {
		return sequence{t.Rows, slice.Map(t.Columns, t.Values), t, func(rows []int) value.Value { return t.Select(rows) }}
	}
	items := c.Items(v, c.Place("x"))
	return sequence{len(items), []value.List{items}, nil, func(places []int) value.Value {
		picked := value.ListOf(places, func(i int) value.Value { return items[i] })
		if l, ok := v.(value.Labelled); ok {
			return value.Labelled{Title: l.Title, Names: slice.Map(places, func(i int) string { return l.Names[i] }), List: picked}
		}
		return picked
	}}
}

// furtherKeys reads the lists, and the names of columns, that follow x.
func (s sequence) furtherKeys(c *eval.Call) (keys []value.List) {
	for _, arg := range c.Rest() {
		v := c.Eval(arg.Value)
		if _, isFlag := v.(value.Truth); isFlag {
			panic(c.Misuse(arg.Value, "this value needs its name, as in decreasing=true"))
		}
		given := value.List{v}
		if names, ok := value.AllOf[value.Text](v); ok && s.table != nil && (!value.IsList(v) || len(names) != s.length || s.hasColumns(names)) {
			given = value.ListOf(names, func(name value.Text) value.Value {
				return c.Field(s.table, &syntax.Name{Span: arg.Value.Where(), Name: syntax.Canonical(string(name)), Spelling: string(name)})
			})
		}
		for _, key := range given {
			items := c.Items(key, arg.Value)
			if len(items) != s.length {
				panic(syntax.Errorf(arg.Value, "there are %d keys for %d items", len(items), s.length))
			}
			keys = append(keys, items)
		}
	}
	return keys
}

func (s sequence) hasColumns(names []value.Text) bool {
	return !slices.ContainsFunc(names, func(name value.Text) bool { return !slices.Contains(value.FieldNames(s.table), string(name)) })
}

// A ranking compares the places of a sequence by their keys. Numbers within rounding error of each other go by their best guesses.
type ranking struct {
	*eval.Call
	keys      []value.List
	direction int // 1 for rising, -1 for falling
	doubted   bool
}

func newRanking(c *eval.Call, keys []value.List) *ranking {
	if c.Flag("decreasing") {
		return &ranking{Call: c, keys: keys, direction: -1}
	}
	return &ranking{Call: c, keys: keys, direction: 1}
}

func (r *ranking) comparePlaces(i, j int) int {
	r.CheckInterrupt()
	for _, key := range r.keys {
		if order := r.compare(key[i], key[j]); order != 0 {
			return order
		}
	}
	return 0
}

func isMissing(v value.Value) bool { return value.IsNotANumber(v) || value.IsUnknown(v) }

func (r *ranking) compare(a, b value.Value) int {
	if isMissing(a) || isMissing(b) {
		return cmp.Compare(value.Bool(isMissing(a)).Truth, value.Bool(isMissing(b)).Truth)
	}
	if x, y, ok := both[value.Number](a, b); ok {
		order, certain := compareReals(x.Real, y.Real)
		r.doubted = r.doubted || !certain
		return r.direction * order
	}
	if x, y, ok := both[value.List](a, b); ok {
		return slices.CompareFunc(x, y, r.compare)
	}
	if x, y, ok := both[value.Truth](a, b); ok {
		return r.direction * cmp.Compare(x.Truth, y.Truth)
	}
	s, aIsText := value.AsText(a)
	if t, bIsText := value.AsText(b); aIsText && bIsText {
		return r.direction * cmp.Compare(s, t)
	}
	z, aFits := value.AsComplex(a)
	if w, bFits := value.AsComplex(b); aFits && bFits {
		return r.direction * cmp.Or(cmp.Compare(real(z), real(w)), cmp.Compare(imag(z), imag(w)))
	}
	panic(syntax.Errorf(r.Place("x"), "%s cannot be put in order with %s", value.Describe(a), value.Describe(b)))
}

func both[T value.Value](a, b value.Value) (x, y T, ok bool) {
	x, aFits := a.(T)
	y, bFits := b.(T)
	return x, y, aFits && bFits
}

// compareReals takes two numbers that were computed alike as a tie.
func compareReals(x, y number.Real) (order int, certain bool) {
	guess := cmp.Compare(x.Float64(), y.Float64())
	if number.Enclose(x).Meet(number.Enclose(y)).IsEmpty() {
		return guess, true
	}
	if order, certain = eval.OrderOf(x, y, true); certain {
		return order, true
	}
	return guess, false
}

// floatOrder is the quick way to order numbers that floating point holds without error, as it does draws and counts.
func floatOrder(xs []number.Real, direction int) (places []int, ok bool) {
	type keyed struct {
		key   float64
		place int
	}
	items := make([]keyed, len(xs))
	for i, x := range xs {
		bounds := number.Enclose(x)
		if x.IsNaN() || bounds.Lo != bounds.Hi {
			return nil, false
		}
		items[i] = keyed{float64(direction) * bounds.Lo, i}
	}
	slices.SortFunc(items, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.place-b.place) })
	return slice.Map(items, func(item keyed) int { return item.place }), true
}

func (r *ranking) sorted(length int) []int {
	if len(r.keys) == 1 {
		if _, areNumbers := value.AllOf[value.Number](r.keys[0]); areNumbers {
			if places, ok := floatOrder(r.Reals(r.keys[0], r.Node), r.direction); ok {
				return places
			}
		}
	}
	places := slice.Indices(length)
	slices.SortFunc(places, func(i, j int) int { return cmp.Or(r.comparePlaces(i, j), cmp.Compare(i, j)) })
	return places
}

func (r *ranking) warn() {
	if r.doubted {
		r.Warn(r.Place("x"), "some of these numbers cannot be told apart within rounding, and %s went by their computed digits; round(…) would make them ties", r.Command.Name)
	}
}

func sortItems(c *eval.Call) value.Value {
	s := sequenceOf(c)
	keys := s.furtherKeys(c)
	if keys == nil && s.table != nil && len(s.keys) > 1 {
		panic(c.Misuse(c.Node, "sort needs the column to go by").Hinting("Write: sort(%s, %q)", c.Quote(c.Place("x")), s.table.Columns[0].Name))
	}
	r := newRanking(c, keys)
	if keys == nil {
		r.keys = s.keys
	}
	sorted := s.pick(r.sorted(s.length))
	if numbers, ok := value.AllOf[value.Number](sorted); ok && keys == nil && r.doubted {
		return value.Numbers(orderStatistics(slice.Map(numbers, func(x value.Number) number.Real { return x.Real }), r.direction))
	}
	r.warn()
	return sorted
}

// orderStatistics widens the bounds of sorted numbers whose order is in doubt. The kth lies between
// the kth of the lower bounds and the kth of the upper ones.
func orderStatistics(xs []number.Real, direction int) []number.Real {
	known := slices.DeleteFunc(slices.Clone(xs), number.Real.IsNaN)
	ends := func(end func(interval.Interval) float64) []float64 {
		return slices.SortedFunc(slices.Values(slice.Map(number.Box(known), end)), func(a, b float64) int { return direction * cmp.Compare(a, b) })
	}
	lows, highs := ends(func(b interval.Interval) float64 { return b.Lo }), ends(func(b interval.Interval) float64 { return b.Hi })
	out := slices.Clone(xs)
	for k, x := range known {
		bounds := interval.Interval{Lo: lows[k], Hi: highs[k]}
		_, afterFirst := compareReals(known[max(k-1, 0)], x)
		_, beforeNext := compareReals(x, known[min(k+1, len(known)-1)])
		if !afterFirst || !beforeNext || bounds != number.Enclose(x) {
			out[k] = number.Within(x.Float64(), bounds)
		}
	}
	return out
}

func orderItems(c *eval.Call) value.Value {
	s := sequenceOf(c)
	keys := s.furtherKeys(c)
	if s.table == nil || keys == nil {
		keys = append(s.keys, keys...)
	}
	r := newRanking(c, keys)
	places := r.sorted(s.length)
	r.warn()
	return value.ListOf(places, func(i int) value.Value { return value.Whole(i + 1) })
}

func reverseItems(c *eval.Call) value.Value {
	s := sequenceOf(c)
	places := slice.Indices(s.length)
	slices.Reverse(places)
	return s.pick(places)
}

func uniqueItems(c *eval.Call) value.Value {
	s := sequenceOf(c)
	r := &ranking{Call: c, keys: s.keys, direction: 1}
	places := slices.CompactFunc(r.sorted(s.length), func(i, j int) bool { return r.comparePlaces(i, j) == 0 })
	r.warn()
	slices.Sort(places)
	return s.pick(places)
}

func placeOfExtreme(direction int) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		return byColumn(c, c.Value("x"), func(xs []number.Real) value.Value {
			if !slices.ContainsFunc(xs, func(x number.Real) bool { return !x.IsNaN() }) {
				panic(syntax.Errorf(c.Place("x"), "this list holds nothing but NaN"))
			}
			if slices.ContainsFunc(xs, number.Real.IsNaN) {
				c.Warn(c.Place("x"), "%s passes over the items that are NaN", c.Command.Name)
			}
			r := &ranking{Call: c, keys: []value.List{value.ListOf(xs, value.Exact)}, direction: direction}
			best := slices.MinFunc(slice.Indices(len(xs)), r.comparePlaces)
			r.doubted = false // only the doubts about the winner count
			for i := range xs {
				r.comparePlaces(best, i)
			}
			r.warn()
			return value.Whole(best + 1)
		})
	}
}
