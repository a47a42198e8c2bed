package ito

import "math"

// A feller is the diffusion dx = (inflow + growth·x)·dt + √(variance·x)·dW, which any other resembles near an edge.
type feller struct{ inflow, growth, variance float64 }

// after gives x after a time h, given a standard normal z. It has the exact mean, probability of absorption and
// density next to the edge (Feller, Annals of Mathematics 54, 1951), and the variance to a few percent.
func (f feller) after(x, h, z float64) float64 {
	span := h
	if f.growth != 0 {
		span = math.Expm1(f.growth*h) / f.growth
	}
	kept := x * math.Exp(f.growth*h)
	mean, variance := kept+f.inflow*span, f.variance*span*(kept+f.inflow*span/2)
	if x == 0 && f.inflow == 0 {
		return 0
	} else if !(mean > 0 && variance > 0) {
		return mean
	}
	// The law is a Poisson mixture of gammas with one scale. Its first part holds all that is close to the edge.
	above, scale := math.Erfc(z/math.Sqrt2)/2, f.variance*span/2
	shape, rest := max(f.inflow, 0)*span/scale, -math.Expm1(-kept/scale)
	switch {
	case shape > 2:
		return mean * positive(variance/mean/mean, above)
	case above >= rest && shape == 0:
		return 0
	case above >= rest:
		return max(scale*gammaQuantile(shape, (1-above)/(1-rest)), math.SmallestNonzeroFloat64)
	case shape == 0:
		return mean / rest * positive((1+variance/mean/mean)*rest-1, above/rest)
	}
	count := kept / scale / rest // the mean of the Poisson, given that it is not 0
	total := shape + count
	return scale * total * positive((total+count*(1+kept/scale-count))/total/total, above/rest)
}

// gammaQuantile is by Newton's method on log P(shape, eʸ), which is concave, so that it rises to the answer. With
// P = xᵃ·e⁻ˣ/Γ(1 + a)·Σ xⁿ/((a + 1)…(a + n)) it needs a round or two where gonum's inverse would take most of a run's time.
func gammaQuantile(shape, below float64) float64 {
	target := math.Log(min(below, 1-1e-10) * math.Gamma(1+shape))
	y := target / shape
	for range 40 {
		x, sum := math.Exp(y), 1.0
		if x < 1e-4 {
			return x
		}
		for n, term := 1.0, 1.0; term > 1e-15*sum; n++ {
			term *= x / (shape + n)
			sum += term
		}
		change := (target + x - float64(shape*y) - math.Log(sum)) * sum / shape
		if y += change; !(change > 1e-3) {
			break
		}
	}
	return math.Exp(y)
}

// positive gives the value that is exceeded with some probability, in a law with mean 1 and that variance. A narrow law
// is the square of a normal, and a very wide one is exponential or next to 0 (Andersen, Journal of Computational
// Finance 11, 2008). Between them it is Weibull's, which holds the exponential law of a small population that survives.
func positive(variance, above float64) float64 {
	above = min(max(above, 1e-15), 1-1e-15)
	switch {
	case !(variance > 1e-30):
		return 1
	case variance < 0.3:
		q := 2 / variance
		square := q - 1 + math.Sqrt(q*(q-1))
		root := math.Sqrt(square) + math.Sqrt2*math.Erfcinv(2*above)
		return root * root / (1 + square)
	case variance < 4:
		// The power solves log Γ(1 + 2k) − 2·log Γ(1 + k) = g, whose left side is within 2% of k²/(0.608 + 0.835·k).
		g := math.Log1p(variance)
		power := 0.4175*g + math.Sqrt(g*(0.4175*0.4175*g+0.608))
		return math.Exp(power*math.Log(-math.Log(above))) / math.Gamma(1+power)
	}
	share := 2 / (1 + variance)
	return max(math.Log(share/above)/share, 1e-6*math.Pow(1-above, variance))
}
