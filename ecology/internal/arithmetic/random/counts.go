package random

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Gonum's generators of counts are exact only for moderate arguments. Its Poisson never gives 0 once the mean is 10,
// its binomial is approximate for a mean below 1, and both subtract log-factorials, which for huge counts leaves no digits.
// So small means are found by inversion, and huge counts are first made moderate by drawing one order statistic
// (Devroye, Non-Uniform Random Variate Generation, 1986, chapter X).
const (
	smallMean = 40      // from here on, the chance of 0 is below the spacing of uniform numbers
	hugeCount = 1e8     // up to here, log-factorials are good to 1e-6
	vastCount = 1 << 53 // from here on, floating point skips whole numbers, and the law is normal to 1e-8
)

func poisson(r *rand.Rand, mean float64) float64 {
	switch {
	case mean <= 0:
		return 0
	case mean < smallMean:
		return invert(r, math.Exp(-mean), mean, 0)
	case mean <= hugeCount:
		return distuv.Poisson{Lambda: mean, Src: r}.Rand()
	case mean >= vastCount:
		return math.Round(normal(r, mean, math.Sqrt(mean)))
	}
	// Count the arrivals, at rate 1, up to the time mean, given the time of the k-th.
	k := math.Floor(mean)
	arrival := gamma(r, k)
	if arrival <= mean {
		return k + poisson(r, mean-arrival)
	}
	return binomial(r, k-1, mean/arrival)
}

func binomial(r *rand.Rand, size, p float64) float64 {
	mean := size * p
	switch {
	case size <= 0 || p <= 0:
		return 0
	case p > 0.5:
		return size - binomial(r, size, 1-p)
	case mean < smallMean:
		odds := p / (1 - p)
		return invert(r, math.Exp(size*math.Log1p(-p)), size*odds, odds)
	case size <= hugeCount:
		return distuv.Binomial{N: size, P: p, Src: r}.Rand()
	case mean >= vastCount:
		return math.Round(normal(r, mean, math.Sqrt(mean*(1-p))))
	}
	// Count the uniform numbers below p, given the k-th smallest.
	k := math.Floor(mean)
	below := gamma(r, k)
	kth := below / (below + gamma(r, size+1-k))
	if kth <= p {
		return k + binomial(r, size-k, (p-kth)/(1-kth))
	}
	return binomial(r, k-1, p/kth)
}

// invert draws a count for which P(0) = first, and P(k + 1) = P(k)·(a − b·k)/(k + 1).
func invert(r *rand.Rand, first, a, b float64) float64 {
	for { // again if rounding leaves the sum of the chances short of u
		u := r.Float64()
		for k, chance := 0.0, first; chance > 0; k++ {
			if u < chance {
				return k
			}
			u -= chance
			chance *= (a - float64(b*k)) / (k + 1)
		}
	}
}

func gamma(r *rand.Rand, shape float64) float64 {
	return distuv.Gamma{Alpha: shape, Beta: 1, Src: r}.Rand()
}
