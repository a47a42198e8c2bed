package ecology

import (
	"context"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/theorem"
	"lotka/internal/slice"
)

// A ConditionTable lists a model's equilibria in symbols, with the conditions under which each exists and is stable.
type ConditionTable struct {
	Model  *Model
	Points []ConditionalPoint
	// Special lists the sets of populations that have further equilibria only if the parameters meet an equation,
	// and Singular those with which the equations divide by 0. Neither kind is among the Points.
	Special, Singular [][]bool
	Held              Held
}

// A ConditionalPoint is an equilibrium in symbols.
type ConditionalPoint struct {
	Present []bool
	// Formulas gives each state. Where Implicit is set, it is instead a formula in bar(x) that the equilibrium makes 0.
	Formulas []Formula
	Implicit []bool
	// It exists, and then is stable, exactly where all of these are positive. An empty list is always, and -1 never.
	ExistsIf, StableIf []Formula
	// NeedsRoot is set if it exists only where the implicit equations have a solution, which is not settled.
	NeedsRoot bool
	Undecided string // why there is no StableIf, if there is none
}

// Conditions works for all values of the parameters that have the signs of the model's own.
func Conditions(ctx context.Context, m *Model) (*ConditionTable, error) {
	found, err := theorem.Conditions(ctx, m.core, progressOf(ctx))
	if err != nil {
		return nil, err
	}
	return &ConditionTable{m, slice.Map(found.Points, func(p theorem.Point) ConditionalPoint {
		wrap := func(es []sym.Expr) []Formula { return m.wrapOn(p.Present, es) }
		return ConditionalPoint{p.Present, wrap(p.Formulas), p.Implicit, wrap(p.ExistsIf), wrap(p.StableIf), p.NeedsRoot, p.Undecided}
	}), found.Special, found.Singular, found.Held}, nil
}

// wrapOn makes formulas whose bar(x) is any equilibrium with just these populations, and in which derived parameters are written out.
func (m *Model) wrapOn(present []bool, es []sym.Expr) []Formula {
	derived := m.core.Derived()
	return slice.Map(es, func(e sym.Expr) Formula {
		f := m.wrap(e)
		f.core.Face, f.core.WrittenOut = present, derived
		return f
	})
}
