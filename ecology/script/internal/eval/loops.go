package eval

import (
	"iter"
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// holds decides the test of a block or of a comprehension.
func (x *Execution) holds(test syntax.Expr) bool {
	lent := len(x.owned.lent)
	v := x.Eval(test)
	if value.IsList(v) {
		panic(syntax.Errorf(test, "one test is needed here, but this is a list").Hinting("Put all(…) or any(…) round it."))
	}
	t := x.Truth(v, test)
	if t.Truth == ecology.Unknown {
		panic(syntax.Errorf(test, "this test is unknown, so it cannot choose").Hinting("%s", t.Evidence()))
	}
	x.owned.reclaim(lent, value.Number{})
	return t.Truth == ecology.True
}

// isBreak lets a name of the user's win over the keyword.
func (x *Execution) isBreak(s *syntax.Show) bool {
	name, isName := s.Value.(*syntax.Name)
	if !isName || name.Name != "break" || x.Names["break"].value != nil {
		return false
	}
	if x.recurrence == nil {
		panic(syntax.Errorf(s, "break leaves a loop, and there is none here"))
	}
	return true
}

// repeating gives the progress of a loop, and what must be called at its end.
func (x *Execution) repeating(name string) (progress *loopProgress, end func()) {
	progress = &loopProgress{name: name, outer: x.output, turns: math.Inf(1)}
	x.output = progress.output()
	return progress, func() { x.output = progress.outer; progress.end() }
}

// recurring notes what an outermost loop feeds back into itself.
func (x *Execution) recurring(body []syntax.Stmt) (end func()) {
	if x.recurrence != nil {
		return func() {}
	}
	x.recurrence = x.newRecurrence(body)
	return func() { x.recurrence = nil }
}

func (x *Execution) forLoop(s *syntax.For) {
	over := x.Eval(s.In)
	defer x.recurring(s.Body)()
	for v := range x.turns(over, s.In) {
		if x.bind(s.Name, v); x.runAll(s.Body, false) {
			break
		}
		x.at = s
	}
}

func (x *Execution) whileLoop(s *syntax.While) {
	defer x.recurring(s.Body)()
	progress, end := x.repeating("while")
	defer end()
	for x.holds(s.Test) && !x.runAll(s.Body, false) {
		x.at = s
		x.CheckInterrupt()
		progress.report(0)
	}
}

// turns steps through a list, or through a range by 1, under the interrupt and with a report of progress.
func (x *Execution) turns(over value.Value, n syntax.Node) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		progress, end := x.repeating("for")
		defer end()
		turn := func(v value.Value) bool {
			x.CheckInterrupt()
			progress.report(0)
			defer func() { progress.done++ }()
			return yield(v)
		}
		if in, isRange := over.(value.Range); isRange {
			progress.turns = in.To.Sub(in.From).Float64() + 1
			for i := in.From; x.reaches(in, i, n) && turn(value.Number{Real: i}); {
				i = i.Add(number.One)
			}
			return
		}
		items := x.Items(over, n)
		progress.turns = float64(len(items))
		slices.Values(items)(turn)
	}
}

// reaches reports whether a range goes as far as i. Where rounding hides that, a loop goes by the computed digits,
// with a warning. In a list it is an error.
func (x *Execution) reaches(r value.Range, i number.Real, n syntax.Node) bool {
	order, certain := OrderOf(i, r.To, true)
	if certain || r.To.IsNaN() || i.IsNaN() {
		return certain && order <= 0
	}
	doubt := syntax.Errorf(n, "the end of this range cannot be told from %s within rounding", value.Phrase(value.Exact(i)).Text).Hinting("Put round(…) round it.")
	if loop, isLoop := x.at.(*syntax.For); !isLoop || loop.In != n {
		panic(doubt)
	}
	x.Warn(n, "%s", doubt.Message)
	return r.To.Sub(i).Float64() >= 0
}

func (x *Execution) comprehension(e *syntax.Comprehension) value.Value {
	items, size := value.List{}, 0
	x.eachCombination(e.Clauses, func() {
		item := x.Eval(e.Item)
		items, size = append(items, item), sizeWith(size+1, item, 1, e)
	})
	return slices.Clip(items)
}

// eachCombination binds each clause's name only while it runs.
func (x *Execution) eachCombination(clauses []syntax.Clause, visit func()) {
	if len(clauses) == 0 {
		visit()
		return
	}
	c := clauses[0]
	checkBindable(c.Name)
	over, hidden := x.Eval(c.In), x.Names[c.Name.Name]
	defer x.unbind(c.Name.Name, hidden)
	for v := range x.turns(over, c.In) {
		if x.Names[c.Name.Name] = (binding{c.Name.Spelling, v}); c.If == nil || x.holds(c.If) {
			x.eachCombination(clauses[1:], visit)
		}
	}
}
