package ecology

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/proof/equilibria"
	"lotka/internal/slice"
)

// Nearest gives the equilibrium at the least Euclidean distance from a state. Of a continuum it
// takes the point that shares the state's free coordinates, if there is one and no other is found at under
// half the distance. In a model with too many populations to search them all, it looks only where the
// same ones are present as in the state.
func Nearest(ctx context.Context, m *Model, state []float64) (*Equilibrium, error) {
	if err := m.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	if len(state) != len(m.core.States) || slices.ContainsFunc(state, func(x float64) bool { return !(math.Abs(x) < math.Inf(1)) }) {
		return nil, fmt.Errorf("near needs a finite number for each of %s", strings.Join(m.States(), ", "))
	}
	set, err := m.allPoints(ctx)
	if errors.As(err, new(tooManyFaces)) {
		set, err = m.pointsOnFaceOf(ctx, state)
	}
	if err != nil {
		return nil, err
	}
	if len(set.Points) == 0 {
		return nil, fmt.Errorf("no equilibrium of %s was found%s", m.Name(), m.inDomain())
	}
	best, least := equilibria.Point{}, math.Inf(1)
	for _, p := range set.Points {
		if p, distance := m.slide(ctx, p, state); distance < least || best.X == nil {
			best, least = p, distance
		}
	}
	return m.examine(ctx, best, set)
}

func (m *Model) pointsOnFaceOf(ctx context.Context, state []float64) (equilibria.Set, error) {
	finder, err := equilibria.NewFinder(ctx, m.core)
	if err != nil {
		return equilibria.Set{}, err
	}
	face := finder.Interior()
	for i, x := range state {
		face[i] = x > 0 || m.Signed(i)
	}
	return finder.InDomain().OnFace(ctx, face)
}

func distanceTo(state []float64, x []Number) float64 {
	if x == nil {
		return math.Inf(1)
	}
	return floats.Distance(state, number.Floats(x), 2)
}

// slide moves along a continuum towards a state, and gives the least distance that it found.
func (m *Model) slide(ctx context.Context, p equilibria.Point, state []float64) (equilibria.Point, float64) {
	if p.Through == nil {
		return p, distanceTo(state, p.X)
	}
	shared, nearest := m.through(p, state), p.X
	for _, start := range [][]Number{shared, p.X} {
		if x := m.descend(ctx, p, start, state); distanceTo(state, x) < distanceTo(state, nearest) {
			nearest = x
		}
	}
	least := distanceTo(state, nearest)
	if distanceTo(state, shared) <= 2*least {
		nearest = shared
	}
	p.X, p.Through = nearest, nil
	return p, least
}

// through gives the equilibrium, on a continuum or its boundary, that has the target's free coordinates; or nil.
func (m *Model) through(p equilibria.Point, target []float64) []Number {
	x, inside := p.Through(slice.Map(target, Decimal))
	if inside || x != nil && slices.ContainsFunc(x, Number.IsZero) && !slices.ContainsFunc(x, Number.IsNegative) && m.core.Inside(x) == True &&
		!slices.ContainsFunc(m.core.Values.With(m.core.Visible(), x).EvalAll(m.core.Balance()), func(r Number) bool { return !r.IsZero() }) {
		return x
	}
	return nil
}

// descend is a compass search in the free coordinates, with steps of one digit so that they stay short decimals.
func (m *Model) descend(ctx context.Context, p equilibria.Point, x []Number, state []float64) []Number {
	const mostTrials = 2000
	least := distanceTo(state, x)
	if x == nil || least == 0 {
		return x
	}
	place, finest := int(math.Ceil(math.Log10(least))), 1e-6*least // any finer, and it could creep into a pole
	for trials := 0; math.Pow10(place) > finest && least > 0 && trials < mostTrials && place > -300 && ctx.Err() == nil; {
		before := least
		for k := range 2 * len(p.Free) {
			target, i := number.Floats(x), p.Free[k/2]
			target[i] = Decimal(target[i]).Add(number.Int(10).PowInt(place).Mul(number.Int(1 - 2*(k%2)))).Float64()
			if y := m.through(p, target); distanceTo(state, y) < least {
				x, least = y, distanceTo(state, y)
			}
		}
		if trials += 2 * len(p.Free); least == before {
			place--
		}
	}
	return x
}
