package ito

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/property"
)

func prepare(t testing.TB, lines string, to, step float64) *process {
	t.Helper()
	m, err := model.Define("model m\n"+strings.ReplaceAll(lines, "; ", "\n")+"\nend", nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(t.Context(), m, chance.Settings{To: to, Step: step, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return p.(*process)
}

func sample(t testing.TB, p *process, n int, times ...float64) []chance.Sample {
	t.Helper()
	samples := make([]chance.Sample, n)
	for k := range samples {
		samples[k].Values = make([]float64, len(times)*len(p.States))
	}
	if err := p.Sample(t.Context(), 0, times, samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

// finals gives f of the states at the end, for each of n runs.
func finals(t testing.TB, p *process, n int, f func(x []float64) float64) (values []float64) {
	t.Helper()
	for _, s := range sample(t, p, n, p.To) {
		values = append(values, f(s.Values))
	}
	return values
}

func first(x []float64) float64 { return x[0] }

func square(x []float64) float64 { return x[0] * x[0] }

func is(level float64) func([]float64) float64 {
	return func(x []float64) float64 {
		if x[0] == level {
			return 1
		}
		return 0
	}
}

func TestMeansAgreeWithClosedForms(t *testing.T) {
	const drifting = "dp = s*p*(1 - p)*dt + sqrt(p*(1 - p))*dW; p(0) = 0.2"
	for _, c := range []struct {
		name, lines string
		to          float64
		f           func([]float64) float64
		want        float64
	}{
		{"the noisy logistic", "dN = N*(1 - N/100)*dt + 0.8*N*dW; N(0) = 50", 30, first, 100 * (1 - 0.64/2)},
		{"Ornstein–Uhlenbeck", "dx = -3*x*dt + 2*dW; signed x; x(0) = 0", 4, square, 4.0 / 6},
		{"neutral fixation", drifting + "; s = 0", 16, is(1), 0.2},
		{"Kimura's fixation", drifting + "; s = 1", 16, is(1), math.Expm1(-0.4) / math.Expm1(-2)},
		{"Feller's extinction", "dN = N/2*dt + sqrt(2*N)*dW; N(0) = 1", 2, is(0), math.Exp(-0.5 / -math.Expm1(-1))},
		{"immigration keeps it from 0", "dN = (0.2 - N)*dt + sqrt(N)*dW; N(0) = 0", 2, is(0), 0},
		{"and gives it a gamma law", "dN = (0.2 - N)*dt + sqrt(N)*dW; N(0) = 0.2", 5, square, 0.2*0.2 + 0.1},
		{"hosts that die out", "dS = (-S*I/(S + I) - S)*dt - sqrt(S*I/(S + I))*dW1 + sqrt(S)*dW2; dI = (S*I/(S + I) - I)*dt + sqrt(S*I/(S + I))*dW1 + sqrt(I)*dW3; S(0) = 3; I(0) = 2", 2,
			func(x []float64) float64 { return x[0] + x[1] }, 5 * math.Exp(-2)},
		{"catastrophes", "dN = 0.3*N*dt + 0.2*N*dW; event t: N = N*uniform(0, 1); N(0) = 1", 2, first, math.Exp(0.6 - 1)},
		{"a delay", "dx = -x(t - 1)*dt + 0.1*dW; signed x; history x = 1", 2, first, -0.5},
		{"a brief season", "dx = if(t > 3.1415 and t < 3.1425, 1000, 0)*dt + 0.1*dW; signed x; x(0) = 0", 5, first, 1},
		{"a brief peak", "dx = 100*exp(-10000*(t - 5.31)^2)*dt + 0.1*dW; signed x; x(0) = 0", 20, first, math.Sqrt(math.Pi)},
		{"a burst of noise", "dx = 10*exp(-((t - 9.325)/0.005)^2)*dW; signed x; x(0) = 0", 25, square, math.Sqrt(math.Pi / 8)},
		{"noise that begins late", "dp = if(t > 9, 6, 0)*p*(1 - p)*dW; p(0) = 0.3", 10, first, 0.3},
		{"a threshold, by reflection", "dN = N/2*dt + N*dW; when N < 1: N = 0; N(0) = exp(0.1)", 1, is(0), math.Erfc(0.1 / math.Sqrt2)},
		{"pulses off the grid", "dN = N*dt + 0.1*N*dW; every 1/3: N = N/2; N(0) = 8", 1, first, math.E},
		{"a memory", "dx = dt + 0.1*dW; dy = memory(x, exponential(1))*dt; signed x, y; x(0) = 0; y(0) = 0", 1, func(x []float64) float64 { return x[1] }, 0.5 - 1/math.E},
	} {
		values := finals(t, prepare(t, c.lines, c.to, 0), 1500, c.f)
		if mean, sd := stat.MeanStdDev(values, nil); !(math.Abs(mean-c.want) <= 3.5*sd/math.Sqrt(1500)) {
			t.Errorf("%s: %g ± %g, want %g", c.name, mean, sd/math.Sqrt(1500), c.want)
		}
	}
}

func TestStrongNoiseKillsTheLogistic(t *testing.T) {
	// While it is rare, its logarithm falls at σ²/2 − r = 1, give or take 2√t.
	logs := finals(t, prepare(t, "dN = N*(1 - N)*dt + 2*N*dW; N(0) = 0.001", 100, 0), 64, func(x []float64) float64 { return math.Log(x[0] / 0.001) })
	if mean := stat.Mean(logs, nil); !(math.Abs(mean+100) < 3.5*20/8) {
		t.Errorf("the mean logarithm is %g", mean)
	}
}

func TestTheStrongOrderIsOneWhereTheNoiseCommutes(t *testing.T) {
	for lines, exact := range map[string]func(w float64) float64{
		"dx = x/2*dt + sqrt(1 + x^2)*dW; x(0) = 0":      math.Sinh,
		"dx = -x*(1 - x^2)*dt + (1 - x^2)*dW; x(0) = 0": math.Tanh,
		"dx = (x + 1)*dt + (x + 1)*dW; x(0) = 0":        func(w float64) float64 { return math.Exp(0.5+w) - 1 }, // geometric, but not in logarithms
	} {
		var errs []float64
		for _, step := range []float64{0.03, 0.03 / 16} {
			p := prepare(t, lines+"; dY = dW; Y(0) = 0; signed x, Y", 1, step)
			if errs = append(errs, stat.Mean(finals(t, p, 256, func(x []float64) float64 { return math.Abs(x[0] - exact(x[1])) }), nil)); !p.isOrderOne {
				t.Errorf("%s is not said to be of order 1", lines)
			}
		}
		if order := math.Log2(errs[0]/errs[1]) / 4; !(math.Abs(order-1) < 0.15) {
			t.Errorf("%s has order %g", lines, order)
		}
	}
}

func TestGeometricBrownianMotionIsExactHoweverRareItGets(t *testing.T) {
	p := prepare(t, "dN = if(t < 10, -100, 100)*N*dt + N*dW; dP = P*log(P)*dt + P*dW; dY = dW; N(0) = 1; P(0) = 0; Y(0) = 0; signed Y", 20, 0.1)
	for _, s := range sample(t, p, 8, 10, 20) {
		if x := s.Values; x[0] != 0 || !(math.Abs(math.Log(x[3])-(x[5]-10)) < 1e-9) || x[4] != 0 || s.Warnings != nil {
			t.Errorf("%v", s)
		}
	}
}

func TestNoiseThatDoesNotCommuteIsSaidToHaveOrderOneHalf(t *testing.T) {
	if name, _ := prepare(t, "dx = dW1; dy = x*dW2; x(0) = 0; y(0) = 0", 1, 0.1).Method(); !strings.Contains(name, "1/2") {
		t.Error(name)
	}
}

func TestHalvingTheStepOrGoingFurtherKeepsThePath(t *testing.T) {
	const wiener = "dY = dW; Y(0) = 0; signed Y"
	for _, c := range [][2]float64{{0.1, 1}, {0.003, 1}, {48, 1000}, {7, 3}} {
		step, to := c[0], c[1]
		want := finals(t, prepare(t, wiener, to, step), 5, first)
		for _, other := range []*process{prepare(t, wiener, to, step/2), prepare(t, wiener, to, step/16), prepare(t, wiener+"; at 0.777: Y = Y", to, step/4)} {
			if got := finals(t, other, 5, first); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-11 }) {
				t.Errorf("a step of %g gives %v, and of %g %v", step, want, other.Step, got)
			}
		}
	}
	if short, long := sample(t, prepare(t, wiener, 3, 0.1), 1, 3), sample(t, prepare(t, wiener, 50, 0.1), 1, 3, 50); short[0].Values[0] != long[0].Values[0] {
		t.Errorf("%v and %v", short, long)
	}
}

func TestAPathIsItsSample(t *testing.T) {
	times := []float64{0, 0.01, 0.3, 1.234, 1.24, 2, 2.95, 3.01}
	for _, lines := range []string{
		"dN = N*(1 - N)*dt + N*dW; N(0) = 0.1",
		"dN = -N*dt + sqrt(N)*dW1; dx = sin(t*N)*dt + dW2; N(0) = 1; x(0) = 0.5",
		"dN = N*(1 - N(t - 0.5))*dt + N*dW; N(0) = 0.5; at 0.3, 1.237: N = N + 1; when N > 2: N = 1; event N: N = N*uniform(0, 1)",
		"dx = x^2*dt + x*dW; x(0) = 1",
	} {
		p := prepare(t, lines, 3.01, 0.05)
		for k, s := range sample(t, p, 37, times...) {
			path := chance.NewPath(len(p.Vars), 1<<20)
			ending, err := p.Path(t.Context(), k, path, nil)
			if err != nil || ending.Stop != s.Stop || ending.Steps != s.Steps || ending.Reason != s.Reason || !slices.Equal(ending.Warnings, s.Warnings) {
				t.Fatalf("%s: %v and %v, %v", lines, ending, s.Ending, err)
			}
			for j, got := range s.Values {
				want, when := math.NaN(), times[j/len(p.States)]
				if when <= s.Stop {
					want = path.At(j%len(p.States), when)
				}
				if !property.SameBits(got, want) {
					t.Fatalf("%s: replicate %d has %v at %g, and its path %v", lines, k, got, when, want)
				}
			}
		}
	}
}

func TestThreeAllelesAreFixedAsOftenAsTheyBegin(t *testing.T) {
	for _, lines := range []string{
		"dq = -sqrt(p*q)*dW1 + sqrt(q*(1 - p - q))*dW3; dp = sqrt(p*q)*dW1 + sqrt(p*(1 - p - q))*dW2",
		"dq = -q*sqrt(p/(1 - p))*dW1 + sqrt(q*(1 - p - q)/(1 - p))*dW2; dp = sqrt(p*(1 - p))*dW1",
	} {
		const n = 1500
		fixed := map[[2]float64]float64{}
		for _, s := range sample(t, prepare(t, lines+"; p(0) = 0.2; q(0) = 0.3", 20, 0.05), n, 20) {
			if fixed[[2]float64(s.Values)]++; s.Warnings != nil {
				t.Errorf("%s: %v", lines, s)
			}
		}
		for corner, want := range map[[2]float64]float64{{1, 0}: 0.3, {0, 1}: 0.2, {0, 0}: 0.5} {
			if got := fixed[corner] / n; len(fixed) != 3 || math.Abs(got-want) > 3.5*math.Sqrt(want*(1-want)/n) {
				t.Errorf("%s: %g end at %v, among %d ends", lines, got, corner, len(fixed))
			}
		}
	}
}

func TestWeakImmigrationGivesTheGammaLawDownToTheEdge(t *testing.T) {
	const n = 2000
	p := prepare(t, "dx = (0.1 - x)*dt + sqrt(x)*dW; x(0) = 0.1", 6, 0)
	if p.Step < 0.01 {
		t.Fatalf("a needless step of %g", p.Step)
	}
	values := slices.Sorted(slices.Values(finals(t, p, n, first)))
	for _, x := range []float64{1e-9, 1e-6, 1e-3, 0.01, 0.1, 1} {
		if got, want := stat.CDF(x, stat.Empirical, values, nil), mathext.GammaIncReg(0.2, 2*x); math.Abs(got-want) > 3.5*math.Sqrt(want*(1-want)/n) {
			t.Errorf("%g are below %g, want %g", got, x, want)
		}
	}
}

func TestMutationKeepsThreeAllelesInDirichletsLaw(t *testing.T) {
	p := prepare(t, "dp = (0.1 - 0.3*p)*dt + sqrt(p*(1 - p))*dW1; dq = (0.1 - 0.3*q)*dt - q*sqrt(p/(1 - p))*dW1 + sqrt(q*(1 - p - q)/(1 - p))*dW2; p(0) = 1/3; q(0) = 1/3", 5, 0)
	if p.Step < 0.01 {
		t.Fatalf("a needless step of %g", p.Step)
	}
	// The mean of p·q relaxes to 0.2²/(0.6·1.6) at the rate 1.6.
	mean, sd := stat.MeanStdDev(finals(t, p, 900, func(x []float64) float64 { return x[0] * x[1] }), nil)
	if !(math.Abs(mean-0.04/0.96) < 3.5*sd/30) {
		t.Errorf("%g ± %g", mean, sd/30)
	}
}

func TestGammaQuantiles(t *testing.T) {
	for _, shape := range []float64{0.01, 0.2, 1, 2} {
		for _, below := range []float64{0.01, 0.5, 0.97, 1 - 1e-6} {
			if got := mathext.GammaIncReg(shape, gammaQuantile(shape, below)); !(math.Abs(got-below) < 1e-3*min(below, 1-below)) {
				t.Errorf("shape %g: %g, want %g", shape, got, below)
			}
		}
	}
}

func TestAnEdgeKeepsWhatIsConserved(t *testing.T) {
	p := prepare(t, "dI = -I*dt - sqrt(I)*dW; dR = I*dt + sqrt(I)*dW; I(0) = 2; R(0) = 50", 20, 0.1)
	for _, s := range sample(t, p, 32, 20) {
		if s.Values[0] != 0 || !(math.Abs(s.Values[1]-52) < 1e-9) {
			t.Errorf("%v", s.Values)
		}
	}
}

func TestAStiffModelGetsAShortStepOrAWarning(t *testing.T) {
	const stiff = "dx = -2000*x*dt + dW; signed x; x(0) = 0"
	if p := prepare(t, stiff, 1, 0); p.Step > 0.2/2000 || p.warnings != nil {
		t.Errorf("a step of %g, and %v", p.Step, p.warnings)
	}
	for _, lines := range []string{stiff, "dN = 1000*N*(1 - N)*dt + N*dW; N(0) = 0.5"} {
		if s := sample(t, prepare(t, lines, 1, 0.01), 1, 1)[0]; !slices.ContainsFunc(s.Warnings, isAboutInstability) {
			t.Errorf("%s: %v", lines, s)
		}
	}
}

func TestTheChosenStepResolvesWhatPilotsCouldMiss(t *testing.T) {
	for lines, scale := range map[string]float64{
		"dx = (1e9 - x)*dt + dW; x(0) = 1e9":                              0.2,  // the variance is short by about h²/4
		"dx = if(t > 50, 1.2 + sin(5*x), 0)*dW; signed x; x(0) = 0":       0.04, // 1/b′²
		"dx = exp(-((t - 37.3007)/0.0002)^2)*dt + dW; signed x; x(0) = 0": 0.0003,
	} {
		if p := prepare(t, lines, 100, 0); p.Step > scale {
			t.Errorf("%s has a step of %g", lines, p.Step)
		}
	}
}

func TestTheChosenStepSuitsTheEndOfARun(t *testing.T) {
	for _, c := range []struct {
		lines    string
		to, rate float64
	}{
		{"dx = -if(t > 9000, 15, 0.5)*x*dt + dW", 1e4, 15},
		{"dx = -(0.1 + 1.5*(t/1e5)^4)*x*dt + dW", 1e5, 1.6},
		{"dx = -if(t > 60, 6, 0)*x*dt + if(t > 60, 0.001, 1)*dW", 100, 6},
	} {
		// Heun's method leaves the variance short by about (rate·step)²/4.
		if p := prepare(t, c.lines+"; signed x; x(0) = 0", c.to, 0); c.rate*p.Step > 0.25 {
			t.Errorf("%s has a step of %g", c.lines, p.Step)
		}
	}
}

func TestFrequentEventsDoNotShortenTheStep(t *testing.T) {
	const lines = "dx = -x*dt + 0.3*dW; signed x; x(0) = 0; N(0) = 500; event exp(x)*N: N = N + 1; event N^2/500: N = N - 1"
	if p := prepare(t, lines, 20, 0); p.Step < 0.005 || p.Step > 0.1 || p.warnings != nil {
		t.Errorf("a step of %g, and %v", p.Step, p.warnings)
	}
}

func TestRunsSayWhatGoesWrong(t *testing.T) {
	if s := sample(t, prepare(t, "dN = -dt + 0.01*dW; N(0) = 1", 3, 0), 1, 3)[0]; len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "N turns negative") {
		t.Errorf("%v", s)
	}
	for lines, want := range map[string]string{
		"dx = log(1 - t)*dW; signed x; x(0) = 0":          "the noise of x is not a number at t = 1,",
		"dx = sqrt(1 - x)*dW; x(0) = 2":                   "the noise of x is not a number at t = 0,",
		"dx = dW; signed x; event 1 - t: x = 0; x(0) = 0": "the rate of this event is negative",
		"dN = N*dW; event 9: N = poisson(-N); N(0) = 1":   "poisson",
		"dN = 0.1*N*dW; event 9: N = N - 1; N(0) = 1":     "this event makes N negative",
	} {
		p := prepare(t, lines, 3, 0.1)
		_, err := p.Path(t.Context(), 0, chance.NewPath(1, 1<<20), nil)
		if mistake := (*chance.Mistake)(nil); !errors.As(err, &mistake) || !strings.Contains(mistake.Message, want) {
			t.Errorf("%s: %v", lines, err)
		}
	}
}
