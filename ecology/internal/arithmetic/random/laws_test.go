package random

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

var draws = flag.Int("draws", 10_000, "how many numbers to test each law with")

// checkFit applies Pearson's test to the classes that end at the cuts, and one beyond them.
func checkFit(t *testing.T, name string, a, b float64, cuts []float64, cdf func(float64) float64) {
	t.Helper()
	n, last := float64(*draws), 0.0
	cuts = slices.DeleteFunc(cuts, func(x float64) bool {
		isSmall := n*(cdf(x)-last) < 10 || n*(1-cdf(x)) < 10
		if !isSmall {
			last = cdf(x)
		}
		return isSmall
	})
	law, r, counts := Find(name), Seed(math.Float64bits(a+b)).Stream(), make([]float64, len(cuts)+1)
	for range *draws {
		x := law.Draw(r, a, b)
		if law.Whole && (x != math.Floor(x) || x < 0) {
			t.Fatalf("%s(%g, %g) gives %g", name, a, b, x)
		}
		class, _ := slices.BinarySearch(cuts, x)
		counts[class]++
	}
	sum, below := 0.0, 0.0
	for class, count := range counts {
		upTo := 1.0
		if class < len(cuts) {
			upTo = cdf(cuts[class])
		}
		expected := n * (upTo - below)
		sum, below = sum+(count-expected)*(count-expected)/expected, upTo
	}
	if len(cuts) == 0 || !(distuv.ChiSquared{K: float64(len(cuts))}.Survival(sum) > 1e-4) {
		t.Errorf("%s(%g, %g): χ² is %.1f for %d classes", name, a, b, sum, len(counts))
	}
}

// checkCounts sums the chances from their ratios. For a vast spread the normal law is exact enough.
func checkCounts(t *testing.T, name string, a, b, mean, sd float64, ratio func(k float64) float64) {
	t.Helper()
	var cuts []float64
	for z := -5.0; z < 8; z += 0.25 {
		cuts = append(cuts, math.Floor(mean+z*max(sd, 1)))
	}
	if sd > 2e4 {
		checkFit(t, name, a, b, cuts, distuv.Normal{Mu: mean, Sigma: sd}.CDF)
		return
	}
	first, total := max(0, math.Floor(mean-9*sd-9)), 0.0
	var sums []float64
	for k, chance := first, 1.0; k < mean+9*sd+20; k++ {
		total += chance
		sums, chance = append(sums, total), chance*ratio(k)
	}
	checkFit(t, name, a, b, cuts, func(k float64) float64 {
		if k < first {
			return 0
		}
		return sums[int(k-first)] / total
	})
}

func TestPoissonHasItsDistribution(t *testing.T) {
	for _, mean := range []float64{0.01, 1, 10, 39.9, 40, 1000, 1e8, 1.1e8, 1e12, 8e15, 1e20} {
		checkCounts(t, "poisson", mean, 0, mean, math.Sqrt(mean), func(k float64) float64 { return mean / (k + 1) })
	}
}

func TestBinomialHasItsDistribution(t *testing.T) {
	for _, c := range [][2]float64{
		{1, 0.3}, {24, 0.5}, {25, 0.039}, {30, 0.99}, {79, 0.5}, {80, 0.5}, {1000, 0.9}, {1e8, 4e-7}, {1e8, 0.3},
		{1e9, 1e-9}, {1e9, 1 - 1e-9}, {1e9, 5e-8}, {1e9, 0.5}, {1e15, 1e-12}, {1e15, 0.7}, {1e20, 0.5}, {1e300, 1e-298},
	} {
		size, p := c[0], c[1]
		checkCounts(t, "binomial", size, p, size*p, math.Sqrt(size*p*(1-p)), func(k float64) float64 { return (size - k) * p / (1 - p) / (k + 1) })
	}
}

func TestContinuousLawsHaveTheirDistributions(t *testing.T) {
	cuts := []float64{-1, 0, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 5}
	checkFit(t, "uniform", -2, 4, slices.Clone(cuts), distuv.Uniform{Min: -2, Max: 4}.CDF)
	checkFit(t, "normal", 1, 2, slices.Clone(cuts), distuv.Normal{Mu: 1, Sigma: 2}.CDF)
	checkFit(t, "lognormal", 0.3, 2, slices.Clone(cuts[2:]), distuv.LogNormal{Mu: 0.3, Sigma: 2}.CDF)
	checkFit(t, "exponential", 2, 0, slices.Clone(cuts), distuv.Exponential{Rate: 2}.CDF)
}

func TestCertainDrawsAndRounding(t *testing.T) {
	r := Seed(1).Stream()
	for _, c := range []struct {
		law        string
		a, b, want float64
	}{
		{"poisson", 0, 0, 0}, {"poisson", -1e-17, 0, 0}, {"poisson", 1e-300, 0, 0}, {"binomial", 0, 0.5, 0}, {"binomial", 1e9, 0, 0},
		{"binomial", 1e9, 1, 1e9}, {"binomial", 7 - 1e-15, 1 + 2e-16, 7}, {"binomial", -1e-15, 0.5, 0}, {"binomial", 50, -1e-17, 0},
		{"binomial", 50, 1 - 1e-16, 50}, {"uniform", 0.1, 0.1, 0.1}, {"normal", 3, 0, 3},
	} {
		law := Find(c.law)
		if err, x := law.Check(c.a, c.b), law.Draw(r, c.a, c.b); err != nil || x != c.want {
			t.Errorf("%v gives %g, %v", c, x, err)
		}
	}
}

func TestSamplesWithoutReplacementComeInEachOrder(t *testing.T) {
	const n = 6000
	for _, weights := range [][]float64{nil, {1, 2, 5}} {
		w, r, counts := append(slices.Clone(weights), 1, 1, 1)[:3], Seed(3).Stream(), map[[2]int]float64{}
		for range n {
			counts[[2]int(Sample(r, 2, 3, false, weights))]++
		}
		total := w[0] + w[1] + w[2]
		for _, pair := range [][2]int{{0, 1}, {0, 2}, {1, 0}, {1, 2}, {2, 0}, {2, 1}} {
			p := w[pair[0]] / total * w[pair[1]] / (total - w[pair[0]])
			if math.Abs(counts[pair]/n-p) > 4*math.Sqrt(p*(1-p)/n) {
				t.Errorf("with weights %v, %v has the share %g, not %g", weights, pair, counts[pair]/n, p)
			}
		}
	}
}
