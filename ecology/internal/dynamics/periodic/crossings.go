package periodic

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/verdict"
)

// isSure reports whether the multipliers passed their check.
func (n *node) isSure() bool { return n.spectrum.Error < 1e-3 }

// noise is the distance from the unit circle within which a multiplier's side is not known.
func (n *node) noise() float64 { return 10*n.spectrum.Error + 1e-9 }

func (n *node) multipliers() []complex128 {
	all := slices.Concat(n.spectrum.Within, n.spectrum.Across)
	sortMultipliers(all)
	return all
}

// margin allows for the error in the orbit itself, which the check of the multipliers does not see.
const margin = 1e-5

func (n *node) stability() verdict.Truth {
	if n.kind != "" || !(n.spectrum.Error < 0.1) {
		return verdict.Unknown
	}
	growth := math.Inf(-1)
	if all := n.multipliers(); len(all) > 0 {
		growth = logModulus(all[0])
	}
	if math.Abs(growth) < max(n.noise(), margin) {
		return verdict.Unknown
	}
	return verdict.Of(growth < 0)
}

func logModulus(z complex128) float64 { return math.Log(max(cmplx.Abs(z), rarest)) }

// through gives a test whose sign changes just when a real multiplier passes through 1 or -1.
// Its size is the distance of the nearest.
func through(one float64) func(*node) float64 {
	return func(n *node) float64 {
		sign, nearest := 1.0, 50.0
		for _, z := range n.spectrum.Within {
			if imag(z) == 0 && real(z)*one > 1 {
				sign = -sign
			}
			nearest = min(nearest, math.Hypot(logModulus(z), math.Atan2(imag(z), real(z)*one)))
		}
		return sign * nearest
	}
}

// kth is the multiplier with the k-th largest modulus.
func (n *node) kth(k int) complex128 {
	if k >= len(n.spectrum.Within) {
		return 0
	}
	return n.spectrum.Within[k]
}

// A crossing is a special node, and its share of a step.
type crossing struct {
	*node
	share float64
}

// extend adds a node to the branch, after the special points on the way to it.
func (w *walk) extend(b *node) {
	a := w.last()
	found := w.crossings(a, b)
	slices.SortStableFunc(found, func(x, y crossing) int { return cmp.Compare(x.share, y.share) })
	for _, c := range found {
		w.nodes = append(w.nodes, c.node)
	}
	w.nodes = append(w.nodes, b)
}

// crossings locates where multipliers cross the unit circle in a step. A pair is followed by its modulus,
// so that two real multipliers whose product is 1 are not taken for a torus.
func (w *walk) crossings(a, b *node) (found []crossing) {
	if !a.isSure() || !b.isSure() {
		return nil
	}
	locate := func(test func(*node) float64, classify func(*node) string) {
		from, to := test(a), test(b)
		if (from < 0) == (to < 0) || max(math.Abs(from), math.Abs(to)) < 10*max(a.noise(), b.noise()) {
			return
		}
		n, share := w.find(a, b, func(n *node) float64 { return test(w.examine(n)) })
		special := *n
		if math.Abs(test(n)) > 1e-3 && math.Abs(b.Value()-a.Value()) > 1e-7*w.unit(b.Value()) {
			w.note("a multiplier crosses the unit circle near %s, at a point that could not be located", w.where(n.Value()))
		} else if special.kind = classify(n); special.kind != "" && math.Abs(test(n)) <= 1e-3 {
			found = append(found, crossing{&special, share})
		}
	}
	locate(through(1), func(n *node) string { return w.foldOrBranching(a, b, n) })
	locate(through(-1), func(*node) string { return Doubling })
	for k := 1; k < max(len(a.spectrum.Within), len(b.spectrum.Within)); k++ {
		if (logModulus(a.kth(k-1)) < 0) == (logModulus(b.kth(k-1)) < 0) {
			continue
		}
		locate(func(n *node) float64 { return logModulus(n.kth(k)) }, func(n *node) string {
			if imag(n.kth(k)) < 0 {
				return Torus
			}
			return ""
		})
	}
	locate(invasion, func(n *node) string {
		w.note("at %s the cycle of period %.6g without %s begins or ceases to be open to invasion", w.where(n.Value()), n.Period(), w.absentNames())
		return Branching
	})
	return found
}

// invasion is the growth in one period of the absent population that grows fastest.
func invasion(n *node) float64 {
	growth := math.Log(rarest)
	for _, z := range n.spectrum.Across {
		growth = max(growth, logModulus(z))
	}
	return growth
}

// foldOrBranching tells what it means that a multiplier passes through 1. Along a canard the parameter
// changes by less than its error, so that it cannot be seen to turn.
func (w *walk) foldOrBranching(a, b, n *node) string {
	from, to := a.tangent.Value()/w.unit(a.Value()), b.tangent.Value()/w.unit(b.Value())
	isUpright := min(math.Abs(from), math.Abs(to)) < 1e-6
	isNeutral := func(end *node) bool { return math.Abs(through(1)(end)) < 10*end.noise() }
	switch {
	case isUpright && (isNeutral(a) || isNeutral(b)): // on a family that lies side by side, the multiplier is 1 throughout
		return ""
	case isUpright || from*to < 0:
		return Fold
	}
	w.note("at %s another branch meets the cycle of period %.6g, as when a symmetry breaks", w.where(n.Value()), n.Period())
	return Branching
}
