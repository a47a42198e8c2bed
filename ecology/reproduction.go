package ecology

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/theorem"
	"lotka/internal/slice"
)

// A Reproduction is the basic reproduction number R₀, by the next-generation matrix.
type Reproduction struct {
	Model    *Model
	Infected []int
	New      []Formula // for each infected state, what was taken as new infection
	Free     []Formula // the disease-free equilibrium
	Formula  *Formula  // nil if there is no closed form
	// The rest needs values for the parameters. Without them State is nil.
	State     []Number // the disease-free equilibrium
	FromStart bool     // there is a continuum of those, and this one has the model's start
	Value     Number
	// Elasticities has (p/R₀)·∂R₀/∂p for each of the model's Parameters. It is NaN where R₀ may have no derivative.
	Elasticities []Number
}

// ReproductionNumber takes the names of the infected states. If terms is nil, new infections are the gains
// that are no other infected state's loss. Otherwise it lists them, or has one formula for each infected state.
func ReproductionNumber(ctx context.Context, m *Model, infected []string, terms []Formula) (*Reproduction, error) {
	indices, err := m.stateIndices(infected)
	switch {
	case err != nil:
		return nil, err
	case len(indices) == 0:
		return nil, &Error{Message: "say which states are infected", Hint: fmt.Sprintf("Write: reproduction_number(%s, %s)", m.Name(), m.States()[len(m.States())/2])}
	case slices.ContainsFunc(indices, m.Signed):
		return nil, errors.New("an infected state must be a population, and not signed")
	}
	var listed []sym.Expr
	for _, term := range terms {
		if slices.ContainsFunc(sym.Vars(term.core.Expr), func(v sym.Expr) bool {
			return m.core.VarIndex(v) < 0 && !m.core.IsConstant(v) && !slices.Contains(m.core.LagVars(), v)
		}) {
			return nil, fmt.Errorf("%s is not written in the states and parameters of %s alone", term, m.Name())
		}
		listed = append(listed, term.core.Expr)
	}
	found, err := theorem.ReproductionNumber(ctx, m.core, indices, listed)
	if err != nil {
		return nil, err
	}
	wrap := func(es []sym.Expr) []Formula { return m.wrapOn(found.Present, es) }
	if found.State != nil {
		wrap = (&Equilibrium{Model: m, full: m.core.Settled(found.State)}).wrapAll
	}
	r := &Reproduction{m, indices, slice.Map(found.New, m.wrap), wrap(found.Free), nil, found.State, found.FromStart, found.Value, found.Elasticities}
	if !found.Formula.IsNone() {
		r.Formula = &wrap([]sym.Expr{found.Formula})[0]
		r.Formula.core.WrittenOut = found.WrittenOut
	}
	return r, nil
}
