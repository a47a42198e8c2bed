// Package stability decides whether an equilibrium attracts what starts near it.
//
// Eigenvalues computed in floating point are only shown. A verdict rests on a count of the
// eigenvalues on each side of the boundary that is proved: by Lyapunov's inertia theorem in interval
// arithmetic where that succeeds, and otherwise by Sturm sequences on the exact characteristic polynomial.
package stability

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
)

// maxExact is the largest block whose characteristic polynomial is found exactly.
const maxExact = 24

// A Count says how many roots lie on the stable side of the boundary, on it, and beyond it.
// The boundary is the imaginary axis for a flow, and the unit circle for a map.
type Count struct{ Stable, Marginal, Unstable, Undecided int }

func (c Count) plus(d Count) Count {
	return Count{c.Stable + d.Stable, c.Marginal + d.Marginal, c.Unstable + d.Unstable, c.Undecided + d.Undecided}
}

// Verdict is false if a root is beyond the boundary, true if all are on the stable side, and otherwise unknown.
func (c Count) Verdict(discrete bool) verdict.Verdict {
	root, inside, on, beyond := "eigenvalue", "a negative real part", "on the imaginary axis", "a positive real part"
	if discrete {
		root, inside, on, beyond = "multiplier", "a modulus below 1", "on the unit circle", "a modulus above 1"
	}
	switch {
	case c.Unstable == 1:
		return verdict.False.Because("one %s has %s", root, beyond)
	case c.Unstable > 1:
		return verdict.False.Because("%d %ss have %s", c.Unstable, root, beyond)
	case c.Undecided > 0:
		return verdict.Unknown.Because("rounding error hides whether some %s lies %s", root, on)
	case c.Marginal > 0:
		return verdict.Unknown.Because("the leading %s lies exactly %s, so the linear terms do not decide", root, on)
	}
	return verdict.True.Because("every %s has %s", root, inside)
}

// A Spectrum is the eigenvalues of a linearisation, leading first, and their proved count.
type Spectrum struct {
	Eigenvalues []complex128
	Count
	Doubt float64 // an estimate of how far rounding may have moved them
}

func (s Spectrum) isWithin(share float64) bool {
	return slices.ContainsFunc(s.Eigenvalues, func(z complex128) bool { return s.Doubt <= share*cmplx.Abs(z) })
}

// IsRough reports whether the digits that are shown of the eigenvalues may be wrong.
func (s Spectrum) IsRough() bool { return s.Doubt > 1e-12 && !s.isWithin(1e-5) }

// Margin is positive for an unstable eigenvalue, and negative for a stable one.
func Margin(z complex128, discrete bool) float64 {
	if discrete {
		return cmplx.Abs(z) - 1
	}
	return real(z)
}

// Sort puts the leading eigenvalues first, and of a pair the upper one.
func Sort(eigenvalues []complex128, discrete bool) {
	slices.SortStableFunc(eigenvalues, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(Margin(b, discrete), Margin(a, discrete)), cmp.Compare(real(b), real(a)),
			cmp.Compare(math.Abs(imag(a)), math.Abs(imag(b))), cmp.Compare(imag(b), imag(a)))
	})
}

// Kind is "node", "focus", "saddle", "centre", "degenerate" or "undecided".
func (s Spectrum) Kind(discrete bool) string {
	turning := func(z complex128) bool { return imag(z) != 0 }
	switch {
	case s.Stable > 0 && s.Unstable > 0:
		return "saddle"
	case s.Undecided > 0:
		return "undecided"
	case s.Marginal > 0:
		onBoundary := s.Eigenvalues[s.Unstable : s.Unstable+s.Marginal]
		if s.Unstable == 0 && !slices.ContainsFunc(onBoundary, func(z complex128) bool { return !turning(z) }) {
			return "centre"
		}
		return "degenerate"
	case slices.ContainsFunc(s.Eigenvalues, turning):
		return "focus"
	}
	return "node"
}

// Analyse finds the spectrum of a bounded matrix. exact is called only if the bounds do not settle it.
func Analyse(bounds interval.Matrix, exact func() number.Matrix, discrete bool) (s Spectrum) {
	for _, indices := range blocks(bounds) {
		block := interval.NewMatrix(len(indices), func(i, j int) interval.Interval { return bounds[indices[i]][indices[j]] })
		own := balancedInertia(block, discrete)
		eigenvalues, count, proved := own.Eigenvalues, own.Count, own.Undecided == 0
		if len(indices) > maxExact { // a small block is checked by its polynomial, and may be defective without harm
			s.Doubt = max(s.Doubt, own.Doubt)
		}
		for _, row := range block {
			for _, entry := range row {
				s.Doubt = max(s.Doubt, entry.Width()-1e-9*entry.Mag())
			}
		}
		if doubtful := !proved || hasNearlyRealPair(eigenvalues); doubtful && len(indices) <= maxExact {
			p := exact().Block(indices).Characteristic()
			if !proved {
				count = CountRoots(p, discrete)
			}
			eigenvalues = reconcile(eigenvalues, p, count, discrete)
		}
		if len(indices) == 1 && block[0][0].Has(0) && block[0][0].Width() > 0 {
			eigenvalues[0] = complex(exact()[indices[0]][indices[0]].Float64(), 0)
		}
		s.Eigenvalues, s.Count = append(s.Eigenvalues, eigenvalues...), s.plus(count)
	}
	Sort(s.Eigenvalues, discrete)
	return s
}

// hasNearlyRealPair reports whether rounding may have made a multiple real eigenvalue complex.
func hasNearlyRealPair(eigenvalues []complex128) bool {
	return slices.ContainsFunc(eigenvalues, func(z complex128) bool { return imag(z) != 0 && math.Abs(imag(z)) < 1e-4*cmplx.Abs(z) })
}

// blocks lists the strongly connected parts of a matrix, whose eigenvalues together are the matrix's.
func blocks(a interval.Matrix) (parts [][]int) {
	n := len(a)
	reaches := make([]bool, n*n)
	for k := range reaches {
		reaches[k] = k/n == k%n || a[k/n][k%n] != interval.Interval{}
	}
	for via := range n {
		for i := range n {
			for j := 0; j < n && reaches[i*n+via]; j++ {
				reaches[i*n+j] = reaches[i*n+j] || reaches[via*n+j]
			}
		}
	}
	placed := make([]bool, n)
	for i := range n {
		var part []int
		for j := i; j < n; j++ {
			if !placed[j] && reaches[i*n+j] && reaches[j*n+i] {
				part, placed[j] = append(part, j), true
			}
		}
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}
