package theorem

import (
	"context"
	"errors"
	"slices"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/parallel"
	"lotka/ecology/internal/proof/poly"
	"lotka/ecology/internal/proof/positive"
	"lotka/internal/slice"
)

// A Table lists a model's equilibria in symbols, for values that are not special.
type Table struct {
	Points []Point
	Held   model.Held
	// Special lists the faces that also have equilibria if the parameters meet an equation, and
	// Singular those on which the equations divide by 0.
	Special, Singular [][]bool
}

// A Point is an equilibrium, which exists and is stable exactly where all of two lists of formulas are positive.
type Point struct {
	Present []bool
	// Formulas gives each state. Where Implicit is set it is instead an expression that the equilibrium makes 0.
	Formulas           []sym.Expr
	Implicit           []bool
	ExistsIf, StableIf []sym.Expr
	// NeedsRoot is set if it exists only where the implicit equations have a solution, which is not settled.
	NeedsRoot bool
	Undecided string // why there is no StableIf, if there is none
}

// tidyingWork is spent on each question of whether a condition can be dropped.
const tidyingWork = 12_000

// Conditions goes through the faces, those with the fewest populations first.
func Conditions(ctx context.Context, m *model.Model, progress func(float64)) (*Table, error) {
	if err := checkSize(m); err != nil {
		return nil, err
	}
	faces := facesOf(m, nil)
	parts := make([]Table, len(faces))
	err := parallel.Each(ctx, len(faces), progress, func(k int) error {
		s, err := newSetting(ctx, &Statement{Model: m, Present: faces[k]})
		if err == nil {
			s.workLeft = 100 * tidyingWork
			parts[k] = s.table()
			parts[k].Held = s.held
		}
		return err
	})
	all := &Table{Held: parts[0].Held}
	for _, part := range parts {
		all.Points, all.Special, all.Singular = append(all.Points, part.Points...), append(all.Special, part.Special...), append(all.Singular, part.Singular...)
	}
	return all, err
}

// facesOf lists the sets of states that hold all the signed ones and none of those left out.
func facesOf(m *model.Model, without []int) (faces [][]bool) {
	n := len(m.States)
	faces = [][]bool{make([]bool, n)}
	for i := range n {
		var with [][]bool
		for _, face := range faces {
			with = append(with, slices.Concat(face[:i], []bool{true}, face[i+1:]))
		}
		if m.States[i].Signed {
			faces = with
		} else if !slices.Contains(without, i) {
			faces = append(faces, with...)
		}
	}
	slices.SortStableFunc(faces, func(a, b []bool) int { return countPresent(a) - countPresent(b) })
	return faces
}

func countPresent(face []bool) (n int) {
	for _, present := range face {
		if present {
			n++
		}
	}
	return n
}

func (s *setting) table() (t Table) {
	if s.singular {
		return Table{Singular: [][]bool{s.Present}}
	}
	for _, b := range s.feasibleBranches() {
		if s.isPole(b) {
			continue
		}
		if b.isSpecial {
			if !s.isEmpty(s.conditionsOf(b), tidyingWork) {
				t.Special = [][]bool{s.Present}
			}
		} else if s.needsEdge(b) {
			t.Special = [][]bool{s.Present}
		} else if p, exists := s.point(b); exists && !slices.ContainsFunc(t.Points, func(q Point) bool { return slices.Equal(p.Formulas, q.Formulas) }) {
			t.Points = append(t.Points, p)
		}
	}
	return t
}

// feasibleBranches keeps to the end the unknown that leaves the shortest equations.
func (s *setting) feasibleBranches() []branch {
	if s.isEmpty(s.withEquilibrium(clause{}), tidyingWork) {
		return nil
	}
	length := func(branches []branch) (size int) {
		for _, b := range branches {
			if !b.isSpecial && len(b.equations) > 0 {
				size += 1000*len(b.equations) + sym.Sum(b.equations...).Size()
			}
		}
		return size
	}
	best := s.solve(sym.Expr{})
	for _, last := range s.presentBars() {
		if length(best) == 0 {
			break
		}
		if other := s.solve(last); length(other) < length(best) {
			best = other
		}
	}
	return best
}

// isPole reports whether the rates are undefined all along a branch, which clearing their fractions hides.
func (s *setting) isPole(b branch) bool {
	return slices.ContainsFunc(irregularities(false, expressions(s.equations)...), func(way condition) bool {
		e := b.put(way.Expr)
		return s.isUndefined(e) || s.vanishesWith(e, nil) || slices.ContainsFunc(b.equations, func(f sym.Expr) bool { return s.vanishesWith(e, []sym.Expr{f}) })
	})
}

// conditionsOf lists a branch's equations, that its populations are positive, and that it lies in the domain.
func (s *setting) conditionsOf(b branch) clause {
	return s.solving(b).with(s.insideAt(sym.Map(s.bars, b.put))...)
}

// solving is that without the domain.
func (s *setting) solving(b branch) clause {
	c := clause{conditions: slice.Map(s.populations(sym.Map(s.bars, b.put)), above)}
	return c.with(slice.Map(b.equations, func(e sym.Expr) condition { return condition{Expr: e, Signs: positive.Zero} })...)
}

func (s *setting) point(b branch) (p Point, exists bool) {
	formulas := s.formulas(b)
	if slices.ContainsFunc(formulas, s.isUndefined) {
		return p, false
	}
	p = Point{Present: s.Present, Formulas: slices.Clone(formulas), Implicit: make([]bool, len(formulas))}
	var known clause
	for k, e := range b.equations {
		if known = known.with(condition{Expr: e, Signs: positive.Zero}); k < len(b.unknowns) {
			i := slices.Index(s.bars, b.unknowns[k])
			p.Formulas[i], p.Implicit[i] = s.byPowers(e, b.unknowns[k]), true
		}
	}
	if p.ExistsIf = s.essentials(known, slices.Concat(b.needs, s.populations(formulas), s.margins(b))); slices.Equal(p.ExistsIf, never) {
		return p, false
	}
	known = known.with(slice.Map(p.ExistsIf, above)...)
	for i, formula := range p.Formulas {
		if !p.Implicit[i] {
			p.Formulas[i] = s.oriented(formula, known)
		}
	}
	if p.StableIf, p.Undecided = s.stableIf(b, formulas, known); len(b.equations) > 0 {
		p.ExistsIf, p.NeedsRoot = s.implicitExistence(b, p.ExistsIf, known)
	}
	return p, true
}

func (s *setting) isUndefined(e sym.Expr) bool {
	return errors.Is(poly.Guard(func() { s.newRing(e).Read(e) }), poly.ErrUndefined)
}

// implicitExistence looks for conditions on the parameters alone that are both enough and needed.
// Failing that, the root must be positive and meet the conditions that it has.
func (s *setting) implicitExistence(b branch, conditions []sym.Expr, known clause) (_ []sym.Expr, needsRoot bool) {
	for _, c := range s.constructionsOn(b) {
		needed := slice.Map(c.premises, func(e sym.Expr) condition { return denied(e, positive.Positive) })
		if s.rulesOut(known, needed, tidyingWork) && s.isSound(c, clause{conditions: slice.Map(c.premises, above)}, tidyingWork) {
			return s.essentials(clause{}, c.premises), false
		}
	}
	return append(slices.DeleteFunc(slices.Clone(b.unknowns), func(bar sym.Expr) bool { return s.signs[bar] != positive.Positive }), conditions...), true
}

// stableIf writes the conditions in the parameters, but leaves the bars in one that would be much longer so.
func (s *setting) stableIf(b branch, formulas []sym.Expr, known clause) (conditions []sym.Expr, undecided string) {
	const longest = 150
	l, at := s.linearisation(), clause{conditions: s.equations}
	switch {
	case len(s.m.Lags) > 0 && slices.ContainsFunc(l.matrices[1:], func(m [][]sym.Expr) bool {
		return slices.ContainsFunc(slices.Concat(m...), func(e sym.Expr) bool { return e != sym.Zero })
	}):
		return nil, "it depends on a discrete delay"
	case !l.defined || slices.Contains(l.kinks, sym.Zero):
		return nil, "the rates have no derivative there"
	}
	var long []sym.Expr
	for _, q := range l.quantities {
		if s.isEmpty(at.with(denied(q.value, positive.Positive)), tidyingWork) {
			continue
		}
		if s.isEmpty(at.with(denied(q.value, positive.NonPositive)), tidyingWork) {
			return never, ""
		}
		inBars := s.withoutPositiveFactors(q.value)
		closed := b.put(inBars)
		if closed.Size() <= 30*longest {
			closed = s.simplified(closed)
		}
		if closed.Size() > max(longest, 2*inBars.Size()) {
			long = append(long, inBars)
		} else {
			conditions = append(conditions, closed)
		}
	}
	for i, bar := range s.bars {
		if bar != formulas[i] && long != nil {
			known = known.with(condition{Expr: bar.Sub(formulas[i]), Signs: positive.Zero})
		}
	}
	return s.essentials(known, append(conditions, long...)), ""
}
