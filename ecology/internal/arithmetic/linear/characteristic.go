package linear

import (
	"cmp"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
)

// characteristic gives that polynomial of a rational matrix, if the budget allows its roots to be found exactly.
func characteristic(a number.Matrix) (number.Polynomial, bool) {
	const largest, mostWork = 24, 6000
	if len(a) > largest {
		return nil, false
	}
	rows, ok := a.WholeRows()
	bits := 0
	for _, row := range rows {
		bits += max(row.Bits, row.Denominator.BitLen())
	}
	if !ok || len(a)*bits > mostWork {
		return nil, false
	}
	p := a.Characteristic()
	return p, p.IsRational()
}

// exactEigenvalues finds the real eigenvalues exactly, and the others to the last digit, starting from guesses.
func exactEigenvalues(a number.Matrix, guesses []complex128) (values []Complex, ok bool) {
	p, ok := characteristic(a)
	if !ok {
		return nil, false
	}
	factors, ok := byMultiplicity(p)
	if !ok {
		return nil, false
	}
	for k, factor := range factors {
		if factor.Degree() == 0 {
			continue
		}
		reals, ok := factor.Roots()
		pairs := upperRoots(factor, guesses)
		if !ok || len(reals)+2*len(pairs) != factor.Degree() {
			return nil, false
		}
		for range k + 1 {
			for _, x := range reals {
				values = append(values, Complex{Re: x})
			}
			for _, z := range pairs {
				re := realPart(z, factor)
				values = append(values, Complex{re, imag(z)}, Complex{re, -imag(z)})
			}
		}
	}
	return values, true
}

// realPart has bounds where a root of p rounds to the unit circle but cannot lie on it. If one does, so does its reciprocal.
func realPart(z complex128, p number.Polynomial) number.Real {
	const rounding = 1e-14
	if math.Abs(cmplx.Abs(z)-1) < rounding {
		reversed := slices.Clone(p)
		if slices.Reverse(reversed); !shareRoot(p, reversed) {
			return number.Within(real(z), interval.Around(real(z), rounding))
		}
	}
	return number.Float(real(z))
}

// byMultiplicity splits p into the polynomial of its simple roots, that of its double ones, and so on.
func byMultiplicity(p number.Polynomial) (factors []number.Polynomial, ok bool) {
	for p.Degree() > 0 {
		chain, ok := number.NewChain(p, p.Derivative())
		if !ok || !chain.GCD().IsRational() {
			return nil, false
		}
		distinct, _ := p.DivMod(chain.GCD())
		if last := len(factors) - 1; last >= 0 {
			factors[last], _ = factors[last].DivMod(distinct)
		}
		factors, p = append(factors, distinct), chain.GCD()
	}
	return factors, true
}

// upperRoots lists the roots above the real axis to which Newton's method leads from the guesses. p has no multiple roots.
func upperRoots(p number.Polynomial, guesses []complex128) (roots []complex128) {
	reals, _ := p.CountRealRoots()
	guesses = slices.SortedFunc(slices.Values(guesses), func(z, w complex128) int { return cmp.Compare(math.Abs(imag(w)), math.Abs(imag(z))) })
	for _, z := range guesses {
		if reals+2*len(roots) == p.Degree() || imag(z) < 0 {
			continue
		}
		z, ok := newton(p, complex(real(z), max(imag(z), 1e-8*cmplx.Abs(z))))
		if ok && !slices.ContainsFunc(roots, func(w complex128) bool { return cmplx.Abs(z-w) <= 1e-14*imag(z) }) {
			roots = append(roots, z)
		}
	}
	return roots
}

// newton evaluates p to many digits, and so finds a real part far below the rounding of the imaginary one.
func newton(p number.Polynomial, z complex128) (root complex128, ok bool) {
	slope := p.Derivative()
	for settled, turn := 0, 0; turn < 100 && !cmplx.IsNaN(z) && !cmplx.IsInf(z); turn++ {
		step := valueAt(p, z) / valueAt(slope, z)
		if z -= step; math.Abs(imag(step)) < 1e-15*math.Abs(imag(z)) && cmplx.Abs(step) < 1e-15*cmplx.Abs(z) {
			settled++
		}
		if settled < 3 {
			continue
		}
		if math.Abs(real(z)) < 1e-28*cmplx.Abs(z) && hasOppositeRoots(p) {
			return complex(0, math.Abs(imag(z))), true
		}
		return ontoCircle(complex(real(z), math.Abs(imag(z)))), true
	}
	return z, false
}

// ontoCircle changes the last digits of a root that rounds to the unit circle, so that its computed modulus is on neither side.
func ontoCircle(z complex128) complex128 {
	steps := []float64{0, 1, -1, 2, -2, 4, -4}
	for _, across := range steps {
		for _, up := range steps {
			if w := complex(real(z)+real(z)*across*unitRoundoff, imag(z)+imag(z)*up*unitRoundoff); cmplx.Abs(w) == 1 {
				return w
			}
		}
	}
	return z
}

func valueAt(p number.Polynomial, z complex128) complex128 {
	long := func() *big.Float { return new(big.Float).SetPrec(512) }
	x, y, re, im := big.NewFloat(real(z)), big.NewFloat(imag(z)), long(), long()
	for _, c := range slices.Backward(p) {
		r, _ := c.Rat()
		re, im = long().Sub(long().Mul(re, x), long().Mul(im, y)), long().Add(long().Mul(re, y), long().Mul(im, x))
		re.Add(re, long().SetRat(r))
	}
	a, _ := re.Float64()
	b, _ := im.Float64()
	return complex(a, b)
}

// hasOppositeRoots reports whether p(z) and p(−z) share a root, as they must if one is imaginary.
func hasOppositeRoots(p number.Polynomial) bool {
	mirrored := slices.Clone(p)
	for k := 1; k < len(p); k += 2 {
		mirrored[k] = p[k].Neg()
	}
	return shareRoot(p, mirrored)
}

func shareRoot(p, q number.Polynomial) bool {
	for q[len(q)-1].IsZero() {
		q = q[:len(q)-1]
	}
	chain, ok := number.NewChain(p, q)
	return ok && chain.GCD().Degree() > 0
}
