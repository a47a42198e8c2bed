package eval

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// A recurrence is what an outermost loop feeds back into itself. Bounds on such a number can widen
// at every turn, even while the number converges. Once they are past use, the loop goes on in plain
// floating point, as a run does. Whatever else the loop computes keeps its bounds.
type recurrence struct {
	carried map[*syntax.Assign]bool
	active  bool // whether one of those is being evaluated
	inFloat bool
}

func (x *Execution) newRecurrence(body []syntax.Stmt) *recurrence {
	assignments, reads := assignmentsIn(body), map[string][]string{}
	for _, a := range assignments {
		reads[a.Name.Name] = append(reads[a.Name.Name], x.namesIn(a.Value)...)
	}
	r := &recurrence{carried: map[*syntax.Assign]bool{}}
	for _, a := range assignments {
		sources := x.namesIn(a.Value)
		for k := 0; k < len(sources); k++ {
			for _, name := range reads[sources[k]] {
				if !slices.Contains(sources, name) {
					sources = append(sources, name)
				}
			}
		}
		r.carried[a] = slices.Contains(sources, a.Name.Name)
	}
	return r
}

func assignmentsIn(body []syntax.Stmt) (assignments []*syntax.Assign) {
	syntax.Walk(body, func(s syntax.Stmt) {
		if a, assigns := s.(*syntax.Assign); assigns {
			assignments = append(assignments, a)
		}
	})
	return assignments
}

func (x *Execution) namesIn(e syntax.Expr) (names []string) {
	for _, t := range syntax.Tokens(x.source(e)) {
		if t.Kind == syntax.NameToken {
			names = append(names, syntax.Canonical(t.Text))
		}
	}
	return names
}

// assigned evaluates the right side of an assignment.
func (x *Execution) assigned(a *syntax.Assign) value.Value {
	r := x.recurrence
	if _, isCopy := a.Value.(*syntax.Name); r == nil || !r.carried[a] || isCopy {
		return x.Eval(a.Value)
	}
	r.active = true
	defer func() { r.active = false }()
	v := x.Eval(a.Value)
	if items, isList := v.(value.List); isList && (x.owned.extended != nil || x.recent.grownIndex(items) >= 0) { // Append has seen to its items
		return v
	}
	v, _ = r.carry(v)
	return v
}

// carry gives a value as the next turn is to have it.
func (r *recurrence) carry(v value.Value) (carried value.Value, changed bool) {
	switch v := v.(type) {
	case value.Number:
		if v.IsExact() || v.IsNaN() || number.Enclose(v.Real).Width() == 0 || hasUnderflowed(v.Real) {
			return v, false
		}
		if r.inFloat = r.inFloat || isPastUse(v.Real); r.inFloat {
			return value.Float(v.Float64()), true
		}
	case value.List:
		return r.carryAll(v)
	}
	return v, false
}

func (r *recurrence) carryAll(items value.List) (carried value.List, changed bool) {
	for i, item := range items {
		if next, differs := r.carry(item); differs {
			if !changed {
				items, changed = slices.Clone(items), true
			}
			items[i] = next
		}
	}
	return items, changed
}

// hasUnderflowed tells a number too small for floating point, which must not become 0, from a difference that has cancelled.
func hasUnderflowed(x number.Real) bool {
	bounds := number.Enclose(x)
	return math.Abs(x.Float64()) < 1e-300 && (bounds.Mag() < 1e-290 || bounds.Lo >= 0 && x.Float64() == 0 || !bounds.IsBounded())
}

// isPastUse recognises bounds that have widened turn by turn. It leaves alone a sum that cancels, whether to 0 within
// rounding or to few digits in one step: there the floating-point value is no better than its bounds.
func isPastUse(x number.Real) bool {
	const widest, lost = 1e-9, 1e-3
	bounds, size := number.Enclose(x), math.Abs(x.Float64())
	if bounds.Has(0) {
		return bounds.Width() > widest && bounds.Width() < 1e3*widest
	}
	return bounds.Width() > widest*size && bounds.Width() < lost*size
}
