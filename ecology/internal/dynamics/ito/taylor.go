package ito

import (
	"maps"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// mostDerivatives limits the terms of the Itô–Taylor expansion. A model that needs more goes without them all.
const mostDerivatives = 20_000

// An expansion says how the noise itself changes one scale b of the noise.
type expansion struct {
	along     map[int]sym.Expr // Lʲb = Σₗ bₗʲ·∂ₗb, for each source j
	curvature sym.Expr         // Σⱼ Σₗ Σₘ bₗʲ·bₘʲ·∂ₗ∂ₘb
}

// expand gives an expansion for each term of each state's noise, or nil if there is too much of it.
func (e *equations) expand() [][]expansion {
	scale, slope := e.flooring(0), e.flooring(1e-100) // so that where a root is 0, its product with its slope is too
	all, work := make([][]expansion, len(e.noise)), 0
	for i, terms := range e.noise {
		for _, term := range terms {
			x := expansion{map[int]sym.Expr{}, sym.Zero}
			states := slices.DeleteFunc(e.statesIn(term.Scale), func(l int) bool { return len(e.noise[l]) == 0 })
			for _, l := range states {
				if work += len(states) * len(e.noise[l]); work > mostDerivatives {
					return nil
				}
				first := e.slope(term.Scale, l)
				for _, by := range e.noise[l] {
					x.along[by.Source] = orZero(x.along[by.Source]).Add(scale(by.Scale).Mul(slope(first)))
				}
				for _, m := range states {
					if c := covariance(e.noise[l], e.noise[m]); c != sym.Zero {
						x.curvature = x.curvature.Add(scale(c).Mul(slope(e.slope(first, m))))
					}
				}
			}
			all[i] = append(all[i], x)
		}
	}
	return all
}

func orZero(f sym.Expr) sym.Expr {
	if f.IsNone() {
		return sym.Zero
	}
	return f
}

func covariance(first, second []model.Noise) sym.Expr {
	sum := sym.Zero
	for _, f := range first {
		if k := slices.IndexFunc(second, func(g model.Noise) bool { return g.Source == f.Source }); k >= 0 {
			sum = sum.Add(f.Scale.Mul(second[k].Scale))
		}
	}
	return sum
}

// hasOrderOne reports whether Milstein's terms are all that strong order 1 needs: nothing jumps with a state, and the noise
// holds no delay and commutes, Lʲbᵏ = Lᵏbʲ. That is tried at the probes. The scheme is the same either way.
func (e *equations) hasOrderOne(expansions [][]expansion, probes [][]float64) bool {
	if expansions == nil || e.jumpsWithState(slices.Concat(e.drift, scalesOf(e.Chance.Noise))) || slices.ContainsFunc(scalesOf(e.Chance.Noise), sym.Varies(e.LagVars())) {
		return false
	}
	var pairs []sym.Expr
	for i, terms := range e.noise {
		for k, term := range terms {
			for _, j := range slices.Sorted(maps.Keys(expansions[i][k].along)) {
				mirror := sym.Zero
				if other := slices.IndexFunc(terms, func(g model.Noise) bool { return g.Source == j }); other >= 0 {
					mirror = orZero(expansions[i][other].along[term.Source])
				}
				pairs = append(pairs, expansions[i][k].along[j], mirror)
			}
		}
	}
	floats := program.Bind(pairs, e.present, e.Values).Floats(nil)
	for _, probe := range probes {
		for pair := range slices.Chunk(floats.At(probe), 2) {
			if math.Abs(pair[0]-pair[1]) > 1e-9*math.Abs(pair[0]) {
				return false
			}
		}
	}
	return true
}
