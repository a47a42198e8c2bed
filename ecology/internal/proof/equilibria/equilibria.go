// Package equilibria finds a model's equilibria that have no negative population.
//
// It goes through the faces of the orthant, one for each set of absent populations, and solves on
// the inside of each. Points on the boundary of a continuum are counted as part of it.
package equilibria

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/parallel"
	"lotka/ecology/internal/proof/roots"
)

// A Point is an equilibrium, or a sample of a continuum of them. Its numbers cover the visible states.
type Point = roots.Solution

// A Set is what a search found.
type Set struct {
	Points  []Point
	Outside []Point // those left out as lying outside the domain, continua aside
	Gap     string  // what was left unsettled; empty if the list is proved complete
	Partial bool    // it is of one face, and those with more populations beside it were not searched
}

// A Finder solves one model's equations.
type Finder struct {
	model   *model.Model
	balance []sym.Expr
	linear  *linear       // nil unless the model is of Lotka–Volterra form
	domain  []model.Bound // nil unless it is to be heeded
}

// NewFinder refuses a model that has no equilibria to speak of.
func NewFinder(ctx context.Context, m *model.Model) (*Finder, error) {
	if err := cmp.Or(m.CheckAnalysable(), m.CheckAutonomous(), m.NeedValues(m.Unvalued())); err != nil {
		return nil, err
	}
	f := &Finder{model: m, balance: m.Balance()}
	f.linear = f.asLinear(ctx)
	return f, ctx.Err()
}

// All finds the equilibria of every face: first those with few states present, in the model's order.
func (f *Finder) All(ctx context.Context, progress func(float64)) (Set, error) {
	faces, err := f.faces(ctx)
	if err != nil {
		return Set{}, err
	}
	found := make([]Set, len(faces))
	err = parallel.Each(ctx, len(faces), progress, func(k int) (err error) {
		found[k], err = f.OnFace(ctx, faces[k])
		return err
	})
	var all Set
	for _, set := range found {
		all.Points, all.Gap = append(all.Points, set.Points...), cmp.Or(all.Gap, set.Gap)
		all.Outside = append(all.Outside, set.Outside...)
	}
	all.Points = withoutBoundaries(all.Points)
	return all, err
}

// Interior is the face on which nothing is absent.
func (f *Finder) Interior() Face { return slices.Repeat(Face{true}, len(f.balance)) }

// OnFace finds the equilibria at which just the face's populations are positive.
func (f *Finder) OnFace(ctx context.Context, face Face) (Set, error) {
	partial := slices.Contains(face, false)
	if points, decided := f.linear.solve(face); decided {
		return f.withoutOutside(Set{Points: points, Partial: partial}), nil
	}
	p, unsure := f.problem(ctx, face)
	result, err := roots.Solve(ctx, p)
	if err == nil {
		result, err = f.withinDomain(ctx, face, p, result)
	}
	set := Set{Gap: result.Gap, Partial: partial}
	if unsure {
		set.Gap = "the equations divide by 0, and it is not settled what they tend to"
	}
	for _, s := range result.Solutions {
		set.Points = append(set.Points, face.lift(s))
	}
	slices.SortStableFunc(set.Points, func(a, b Point) int { return slices.Compare(number.Floats(a.X), number.Floats(b.X)) })
	if set.Points = withoutBoundaries(set.Points); set.Gap != "" {
		set.Gap = f.describe(face) + ", " + set.Gap
	}
	return f.withoutOutside(set), err
}

// problem gives the equations on a face, and says if they divide by 0 there in a way that may yet have a limit.
func (f *Finder) problem(ctx context.Context, face Face) (p roots.Problem, unsure bool) {
	m := f.model
	p = roots.Problem{Values: m.Values, Name: func(v sym.Expr) string { return m.Symbols[v].Text }}
	var absent []sym.Expr
	for i, state := range m.States {
		if face[i] {
			p.Vars, p.Positive = append(p.Vars, state.Var), append(p.Positive, !state.Signed)
			p.Start = append(p.Start, m.Values[state.Start()].Float64())
		} else {
			absent = append(absent, state.Var)
		}
	}
	for i, e := range f.balance {
		if face[i] || !m.HasFactor(e, i) {
			p.Equations = append(p.Equations, e)
		}
	}
	p.Equations, unsure = f.without(ctx, absent, p.Equations)
	return p, unsure
}

func (f *Finder) describe(face Face) string {
	var absent []string
	for i, present := range face {
		if !present {
			absent = append(absent, f.model.States[i].Name)
		}
	}
	if len(absent) == 0 {
		return "with every state present"
	}
	return fmt.Sprintf("with %s absent", strings.Join(absent, ", "))
}
