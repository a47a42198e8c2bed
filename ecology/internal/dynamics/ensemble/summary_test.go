package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func summaryOf(values []float64) *Summary {
	s := &Summary{}
	for wave := range slices.Chunk(values, 1000) {
		s.add(wave)
	}
	return s
}

func TestFewValuesGiveRsQuantiles(t *testing.T) {
	s := summaryOf([]float64{7, 0, 3, 3, 12})
	for p, want := range map[float64]float64{0: 0, 0.125: 1.5, 0.5: 3, 0.625: 5, 1: 12} {
		if got := s.Quantile(p); got != want {
			t.Errorf("the quantile at %g is %g, not %g", p, got, want)
		}
	}
	if s.Zero() != 0.2 {
		t.Errorf("the share of zeros is %g", s.Zero())
	}
}

func TestSummariesHoldOnEveryScale(t *testing.T) {
	const n = 20_000
	r := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		unit float64
		draw func() float64
	}{
		"narrow":      {1, func() float64 { return 1e9 + r.NormFloat64() }},
		"heavy":       {1, func() float64 { return math.Exp(3 * r.NormFloat64()) }},
		"huge":        {1e290, r.ExpFloat64},
		"tiny":        {1e-290, r.ExpFloat64},
		"mostly zero": {1, func() float64 { return max(0, r.NormFloat64()-1) }},
	} {
		plain, values := make([]float64, n), make([]float64, n)
		for k := range values {
			plain[k] = c.draw()
			values[k] = c.unit * plain[k]
		}
		s := summaryOf(values)
		if mean, sd := stat.MeanStdDev(plain, nil); math.Abs(s.Mean()/c.unit/mean-1) > 1e-12 || math.Abs(s.SD()/c.unit/sd-1) > 1e-9 {
			t.Errorf("%s: mean %g and sd %g, not %g and %g", name, s.Mean()/c.unit, s.SD()/c.unit, mean, sd)
		}
		slices.Sort(values)
		for _, p := range []float64{0.025, 0.25, 0.5, 0.75, 0.975} {
			spread := 2 * math.Sqrt(n*p*(1-p)) // standard errors of the rank
			if q := s.Quantile(p); q < values[int(n*p-spread)] || q > values[int(n*p+spread)] {
				t.Errorf("%s: the quantile at %g is %g, not %g", name, p, q, values[int(n*p)])
			}
		}
	}
}

func TestOneMissingValueLeavesAllUnknown(t *testing.T) {
	s := summaryOf([]float64{1, math.NaN(), 0})
	for _, x := range []float64{s.Mean(), s.SD(), s.Zero(), s.Quantile(0.5)} {
		if !math.IsNaN(x) {
			t.Errorf("it gave %g", x)
		}
	}
}
