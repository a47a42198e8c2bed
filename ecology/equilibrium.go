package ecology

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/proof/equilibria"
	"lotka/ecology/internal/proof/linearise"
	"lotka/ecology/internal/proof/stability"
	"lotka/internal/slice"
)

// An Equilibrium is a state at which a model rests, with its local stability.
type Equilibrium struct {
	Model *Model
	State []float64
	Exact []Number // the state, exactly or within proved bounds
	// Eigenvalues has the leading ones first, and counts memory stages and earlier generations.
	// With discrete delays it holds the rightmost roots of the characteristic equation.
	Eigenvalues []complex128
	Rough       bool // the eigenvalues are so sensitive to rounding that their digits may be wrong
	// Stable says whether it attracts whatever starts close enough. It is unknown in marginal cases.
	Stable Verdict
	// Kind is "node", "focus", "saddle", "centre", "degenerate" or "undecided".
	Kind string
	// Isolated is false for a continuum of equilibria, of which State is one.
	Isolated  Verdict
	Dimension int        // of that continuum
	Continuum *Continuum // which one, if that is known
	Invasions []Invasion
	Inside    Truth  // whether it lies in the domain: unknown within rounding error of the edge, or where a bound is undefined
	Caveat    string // set if it was chosen from a list that is not proved complete, or may lie outside the domain

	full    []Number // with the hidden states
	linear  *linearise.Linearisation
	regular bool // it is proved that no eigenvalue is marginal
}

// A Continuum is a curve or surface of equilibria.
type Continuum struct {
	Free     []int     // the states that vary along it
	Formulas []Formula // each state in terms of those, with irrational numbers rounded
	// From and To bound the free state of a curve. If they are NaN, it goes as far as the formulas
	// apply and no population is negative.
	From, To float64
}

// An Invasion is how fast an absent population would grow while rare: per unit of time in a flow,
// and as a factor for each step in a map.
type Invasion struct {
	State int // its index
	Rate  Number
}

func (m *Model) newEquilibrium(ctx context.Context, l *linearise.Lineariser, p equilibria.Point) *Equilibrium {
	e := &Equilibrium{Model: m, State: number.Floats(p.X), Exact: p.X, Dimension: len(p.Free), Inside: m.core.Inside(p.X), full: m.core.Settled(p.X)}
	if e.linear = l.At(e.full); p.Shape != nil {
		e.Continuum = &Continuum{p.Free, slice.Map(p.Shape.Formulas, m.wrap), p.Shape.Span.Lo, p.Shape.Span.Hi}
	}
	for i := range e.State {
		if rate, ok := e.linear.Invasion(i); ok {
			e.Invasions = append(e.Invasions, Invasion{i, rate})
		}
	}
	if e.linear.Smooth {
		e.setSpectrum(e.linear.Spectrum(ctx))
	} else {
		e.Kind, e.Stable, e.Eigenvalues = "undecided", e.linear.Repels(ctx), slices.Repeat([]complex128{cmplx.NaN()}, len(e.full))
	}
	if p.Through != nil || e.Dimension > 0 && e.Stable.Truth == True {
		if e.Stable = Unknown.Because("its neighbours are equilibria too, which may differ in stability and which it does not attract"); e.linear.Smooth {
			e.Kind = "degenerate"
		}
	}
	return e
}

func (e *Equilibrium) setSpectrum(s stability.Spectrum) {
	discrete := e.Model.Discrete()
	e.Eigenvalues, e.Kind, e.Stable, e.regular = s.Eigenvalues, e.linear.Kind(s), s.Verdict(discrete), s.Marginal+s.Undecided == 0
	switch e.Rough = s.IsRough(); {
	case len(s.Eigenvalues) == 0 || !e.regular || e.Rough:
	case e.hasDelays() && s.Unstable > 0 && real(s.Eigenvalues[0]) < -1e-9*cmplx.Abs(s.Eigenvalues[0]):
		e.Eigenvalues, e.Kind = []complex128{cmplx.NaN()}, "undecided" // the roots that were found are not the leading ones
	default:
		e.Stable.Reason += "; the leading one is " + describeComplex(s.Eigenvalues[0])
	}
}

func describeComplex(z complex128) string {
	if imag(z) == 0 {
		return fmt.Sprintf("%.6g", real(z))
	}
	return fmt.Sprintf("%.6g ± %.6gi", real(z), math.Abs(imag(z)))
}

// Jacobian gives the Jacobian there, with the hidden states.
// With discrete delays it is the sum of the Jacobians by present and delayed values.
func (e *Equilibrium) Jacobian() [][]Number {
	n, matrices := len(e.full), e.linear.Matrices()
	return number.NewMatrix(n, n, func(i, j int) (sum Number) {
		for _, m := range matrices {
			sum = sum.Add(m[i][j])
		}
		return sum
	})
}

// Coexists reports whether every population is present.
func (e *Equilibrium) Coexists() bool { return !slices.Contains(e.absent(), true) }

func (e *Equilibrium) absent() []bool {
	absent := make([]bool, len(e.Exact))
	for i, x := range e.Exact {
		absent[i] = x.IsZero() && !e.Model.Signed(i)
	}
	return absent
}

func (e *Equilibrium) settleIsolation(among equilibria.Set) {
	switch {
	case e.Dimension > 0:
		e.Isolated = False.Because("it lies on a continuum of equilibria of dimension %d", e.Dimension)
	case e.regular || e.linear.Smooth && e.isNonSingular():
		e.Isolated = True.Because("the linearised equations have no other solution")
	case among.Gap == "" && !among.Partial && e.Model.core.IsOffEdge(e.Exact) &&
		!slices.ContainsFunc(among.Points, func(p equilibria.Point) bool { return len(p.Free) > 0 }):
		e.Isolated = True.Because("there are only finitely many equilibria")
	default:
		e.Isolated = Unknown.Because("the Jacobian is singular, and other equilibria may come arbitrarily close")
	}
}

func (e *Equilibrium) isNonSingular() bool {
	j := number.Matrix(e.Jacobian())
	for i := 0; e.Model.Discrete() && i < len(j); i++ {
		j[i][i] = j[i][i].Sub(number.One)
	}
	return j.Determinant().IsNonZero()
}
