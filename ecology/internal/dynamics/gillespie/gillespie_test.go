package gillespie

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/language/model"
)

const sir = "event b*S*I/n: S = S - 1, I = I + 1\nevent I: I = I - 1, R = R + 1\nS(0) = n - 1; R(0) = 0\n"

func prepare(t testing.TB, lines string, to float64) chance.Process {
	t.Helper()
	m, err := model.Define("model m\n"+lines+"\nend", nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(t.Context(), m, chance.Settings{To: to, RelTol: 1e-8, AbsTol: 1e-10, Seed: 7})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func sample(t testing.TB, p chance.Process, replicates int, times ...float64) []chance.Sample {
	t.Helper()
	samples := make([]chance.Sample, replicates)
	for k := range samples {
		samples[k].Values = make([]float64, len(times)*len(p.(*process).model.States))
	}
	if err := p.Sample(t.Context(), 0, times, samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

// final is a state at the last time of a sample.
func final(p chance.Process, s chance.Sample, state string) float64 {
	m := p.(*process).model
	return s.Values[len(s.Values)-len(m.States)+m.StateIndex(state)]
}

func itself(x float64) float64  { return x }
func extinct(x float64) float64 { return float64(count(x == 0)) }

// birthDeath is the chance that one individual has no descendant at time t (Kendall, 1948).
func birthDeath(b, d, t float64) float64 {
	growth := math.Exp((b - d) * t)
	return d * (growth - 1) / (b*growth - d)
}

func TestMeansAgreeWithClosedForms(t *testing.T) {
	const counter, death = ": N = N + 1\nN(0) = 0\n", ": N = N - 1\nN(0) = 1\n"
	for _, c := range []struct {
		name, lines string
		to          float64
		replicates  int
		state       string
		statistic   func(float64) float64
		want        float64
	}{
		{"birth and death", "event 1.5*N: N = N + 1\nevent N" + death, 2, 20000, "N", extinct, birthDeath(1.5, 1, 2)},
		{"a chain", "event 9: A = A + 1\nevent A: A = A - 1, B = B + 1\nevent B: B = B - 1, N = N + 1\nevent N: N = N - 1\nA(0) = 0; B(0) = 0; N(0) = 0", 2, 2000, "N", itself, 9 * (1 - 5*math.Exp(-2))},
		{"densities", "event 1.5*V*x: x = x + 1/V\nevent V*x: x = x - 1/V\nV = 49; x(0) = 1/V", 2, 10000, "x", extinct, birthDeath(1.5, 1, 2)},
		{"minor outbreaks", sir + "b = 2; n = 1e6; I(0) = 1", 5, 1000, "I", extinct, birthDeath(2, 1, 5)},
		{"final size of three", "event 3*S*I/(S + I + R): S = S - 1, I = I + 1\nevent I: I = I - 1, R = R + 1\nS(0) = 2; I(0) = 1; R(0) = 0", 1e9, 10000, "S", itself, 2.0/3 + 2.0/3/4},
		{"bursts of draws", "event 2: N = N + poisson(3)\nN(0) = 0", 2, 2000, "N", itself, 12},
		{"catastrophes", "event 0.5: N = N/2\nN(0) = 8", 2, 4000, "N", itself, 8 * math.Exp(-0.5)},
		{"seasons", "event 5*(1 + sin(t))" + counter, 4, 2000, "N", itself, 5 * (5 - math.Cos(4))},
		{"seasonal deaths", "event N*(1 + cos(t))/4" + death, 2, 4000, "N", itself, math.Exp(-(2 + math.Sin(2)) / 4)},
		{"many seasonal deaths", "event N*(1 + cos(5*t))/4: N = N - 1\nN(0) = 1e5", 2, 20, "N", itself, 1e5 * math.Exp(-(2+math.Sin(10)/5)/4)},
		{"many deaths in a general rate", "event N*(1 + cos(5*t))/4 + 0*M: N = N - 1, M = N\nN(0) = 1e4; M(0) = 0", 2, 20, "N", itself, 1e4 * math.Exp(-(2+math.Sin(10)/5)/4)},
		{"time with states", "event N^(1 + t)*t + 0*t" + death, 1, 2000, "N", itself, math.Exp(-0.5)},
		{"a late start", "event if(t < 10, 0, 50)" + counter, 10.1, 1000, "N", itself, 5},
		{"steps", "event floor(t)" + counter, 4.5, 1000, "N", itself, 8},
		{"a list that ends with the run", "event r[floor(t) + 1]" + counter + "r = [1, 0, 3]", 3, 1000, "N", itself, 4},
		{"a table", "event interpolate([0, 1, 3], [0, 4, 0], t)" + counter, 5, 300, "N", itself, 6},
		{"a narrow burst", "event 1e4*exp(-((t - 37)/1e-4)^2)" + counter, 1000, 400, "N", itself, math.Sqrt(math.Pi)},
		{"an infinite start", "event 1/sqrt(t)" + counter, 4, 100, "N", itself, 4},
		{"pulses", "event N: N = N - 1\nevery 1: N = N + 10\nN(0) = 0", 2, 2000, "N", itself, 10 + 10/math.E},
		{"a trigger", "event 1" + counter + "when N >= 2: N = 0", 1, 2000, "N", itself, (1 - math.Exp(-2)) / 2},
		{"a trigger in time", "event 1" + counter + "when t > 2: N = 0", 3, 200, "N", itself, 1},
		{"a flow", "event x" + counter + "x' = -x; x(0) = 3", 2, 1000, "N", itself, 3 * (1 - math.Exp(-2))},
		{"a stiff flow", "event x" + counter + "x' = 1e7*(2 - x); x(0) = 0", 2, 100, "N", itself, 4},
		{"shot noise", "x' = -x\nevent 3: x = x + 1\nx(0) = 0", 2, 500, "x", itself, 3 * (1 - math.Exp(-2))},
		{"a burst in a flow", "event x*1e4*exp(-((t - 0.37)/1e-4)^2)" + counter + "x' = x; x(0) = 1", 1, 50, "N", itself, math.Sqrt(math.Pi) * math.Exp(0.37)},
		{"a memory", "event memory(M, exponential(1))" + counter + "event 2: M = M + 1\nM(0) = 0", 2, 500, "N", itself, 2 * (1 - math.Exp(-2))},
		{"a test of the past", "event if(M(t - 1) < 1, 2, 0)" + counter + "event M: M = 0\nM(0) = 1", 3, 300, "N", itself, 2 * (1 + math.Exp(-2))},
		{"a threshold in a flow", "event if(x > 1, 3, 0)" + counter + "x' = x; x(0) = 1/exp(1)", 2, 200, "N", itself, 3},
		{"a history", "event N(t - 1): N = N + 1\nhistory N = -4*t; N(0) = 0", 1, 300, "N", itself, 2},
		{"a shared total", "event sum(x)*y: y = y - 1, x[1] = x[1] + 1\nfor i in 1..8\nevent x[i]*y/2: y = y - 1, N = 1\nend\nx(0) = [1 for i in 1..8]; y(0) = 1; N(0) = 0", 9, 1000, "N", itself, 1.0 / 3},
		{"a delay", "event N(t - 1): N = N + 1\nN(0) = 1", 2, 1000, "N", itself, 3.5},
	} {
		t.Run(c.name, func(t *testing.T) {
			var sum, squares float64
			p := prepare(t, c.lines, c.to)
			for _, s := range sample(t, p, c.replicates, c.to) {
				if s.Reason != "" {
					t.Fatal(s.Reason)
				}
				x := c.statistic(final(p, s, c.state))
				sum, squares = sum+x, squares+x*x
			}
			n := float64(c.replicates)
			mean := sum / n
			if se := math.Sqrt((squares/n - mean*mean) / (n - 1)); !(math.Abs(mean-c.want) < 4*se) {
				t.Errorf("the mean is %g ± %g, and should be %g", mean, se, c.want)
			}
		})
	}
}

// With the hazard x₀·exp(t), the first event comes at log(1 + E/x₀), for the stream's first exponential E.
func TestHazardIsIntegratedToTheTolerance(t *testing.T) {
	p := prepare(t, "event x*N: N = N - 1, T = t\nx' = x\nN(0) = 1; T(0) = 0; x(0) = 0.01", 10)
	for k, s := range sample(t, p, 20, 10) {
		g := generator{p.(*process).Seed.Child(k).Source(), random.Exponential()}
		if got, want := final(p, s, "T"), math.Log1p(g.exponential()/0.01); math.Abs(got-want) > 1e-6 {
			t.Errorf("the event came at %v, and should at %v", got, want)
		}
	}
}

func TestRingOfPatchesSpreadsAsARandomWalk(t *testing.T) {
	const n, walkers, to = 200, 4000.0, 10.0
	p := prepare(t, `for i in 1..200
		event x[i]: x[i] = x[i] - 1, x[mod(i, 200) + 1] = x[mod(i, 200) + 1] + 1
		event x[i]: x[i] = x[i] - 1, x[mod(i - 2, 200) + 1] = x[mod(i - 2, 200) + 1] + 1
	end
	x(0) = [if(i == 101, 4000, 0) for i in 1..200]`, to)
	variance := 0.0
	for i, x := range sample(t, p, 1, to)[0].Values {
		variance += x * math.Pow(float64(i-n/2), 2) / walkers
	}
	if se := 2 * to * math.Sqrt(2/walkers); math.Abs(variance-2*to) > 4*se {
		t.Errorf("the variance is %g, and should be %g", variance, 2*to)
	}
}

func TestPathEqualsSample(t *testing.T) {
	times := []float64{0, 0.3, 1, 1.7, 2, 3}
	for _, lines := range []string{
		sir + "b = 2; n = 100; I(0) = 5",
		sir + "b = 2; n = 100; I(0) = 5\nevery 1: S = S + 10\nat 0: I = 7",
		sir + "b = 2 + sin(t); n = 100; I(0) = 5\nwhen I > 8: S = floor(S/2)",
		sir + "b' = -b*I/100; b(0) = 3; n = 100; I(0) = 5\nevery 1: b = 3",
		sir + "b = 2 + R(t - 1)/10; n = 100; I(0) = 5\nevery 1: S = S + 10",
	} {
		p := prepare(t, lines, 3)
		for k, s := range sample(t, p, 11, times...) {
			width := len(s.Values) / len(times)
			path := chance.NewPath(width, 1<<24)
			ending, err := p.Path(t.Context(), k, path, nil)
			if err != nil || ending.Steps != s.Steps || ending.Stop != 3 || s.Stop != 3 {
				t.Fatalf("%s: the path ends with %v, %v, and the sample with %v", lines, ending, err, s.Ending)
			}
			for j, want := range s.Values {
				if got := path.At(j%width, times[j/width]); got != want {
					t.Fatalf("%s: state %d at %g is %v on the path, and %v in the sample", lines, j%width, times[j/width], got, want)
				}
			}
		}
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	for lines, want := range map[string]string{
		"event 5: N = N - 1":                                    "makes N negative, -1",
		"event 5 + N: N = N - 1":                                "makes N negative, -1",
		"event 2.5 - N: N = N + 1":                              "negative, -0.5, at t = ",
		"event 1e-9*sin(t): N = N + 1":                          "negative",
		"event (2 + sin(t))*(2.5 - N): N = N + 1":               "where N = 3",
		"event sqrt(2.5 - N): N = N + 1":                        "not a number",
		"event 1e-9*sqrt(50 - t): N = N + 1":                    "not a number",
		"event r[floor(t) + 1]/1e9: N = N + 1\nr = [1, 2]":      "not a number at t = 2.",
		"event 1/(2 - N): N = N + 1":                            "infinite",
		"event 1: N = N + poisson(-N)":                          "poisson",
		"event x: N = N + 1\nx' = -1; x(0) = 1":                 "negative",
		"event sqrt(x): N = N + 1\nx' = -1; x(0) = 1\nsigned x": "not a number",
	} {
		_, err := prepare(t, "N(0) = 1\n"+lines, 100).Path(t.Context(), 0, chance.NewPath(1, 1<<24), nil)
		if mistake := new(chance.Mistake); !errors.As(err, &mistake) || mistake.Line.Number != 3 || !strings.Contains(mistake.Message, want) {
			t.Errorf("%s: got %v", lines, err)
		}
	}
}

func TestRoundingIsNoMistake(t *testing.T) {
	for lines, want := range map[string]float64{
		"event N*(0.3 - 0.1*N): N = N + 1\nN(0) = 1":                                               3,
		"event (2 + sin(t))*N*(0.3 - 0.1*N): N = N + 1\nN(0) = 1":                                  3,
		"event 10*(1 - N/0.7): N = N + 0.1\nN(0) = 0":                                              0.7,
		"event 1000*N: N = N - 1/1000\nN(0) = 7.3":                                                 0,
		"event N: N = N - 1\nN(0) = 90\nat 0: N = 0.7*N":                                           0,
		"event N*I/(N + I): N = N - 1\nevent N: N = N - 1\nevent I: I = I - 1\nN(0) = 3; I(0) = 3": 0,
		"event 1 - x: N = 1\nx' = 1 - x\nN(0) = 1; x(0) = 0":                                       1,
	} {
		p := prepare(t, lines, 1000)
		if got := sample(t, p, 1, 1000)[0]; final(p, got, "N") != want || got.Reason != "" {
			t.Errorf("%s: ends with %v", lines, got)
		}
	}
}

func TestRunsEndEarly(t *testing.T) {
	if s := sample(t, prepare(t, "event 1: N = N^2\nN(0) = 2", 1000), 1, 0, 1000)[0]; !strings.Contains(s.Reason, "without bound") || s.Values[0] != 2 || !math.IsNaN(s.Values[1]) {
		t.Errorf("an overflow ends with %v", s)
	}
	explosion := prepare(t, "event N^2: N = N + 1\nN(0) = 1", 100)
	if ending, err := explosion.Path(t.Context(), 0, chance.NewPath(1, 1000), nil); err != nil || !strings.Contains(ending.Reason, "memory") {
		t.Errorf("a full path ends with %v, %v", ending, err)
	}
	r := newRun(explosion.(*process))
	r.begin(1, record{})
	r.ending.Steps = MaxEvents - 1000
	if r.jump(t.Context()); !strings.Contains(r.ending.Reason, "limit on events") || r.x[0] != 1001 {
		t.Errorf("an explosion ends with %v, at %g", r.ending, r.x[0])
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := explosion.Path(ctx, 0, chance.NewPath(1, 1<<30), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt gives %v", err)
	}
}

func BenchmarkLattice(b *testing.B) {
	for _, side := range []int{10, 100} {
		b.Run(strconv.Itoa(side), func(b *testing.B) {
			to := 2e5 / float64(side*side)
			measure(b, prepare(b, `for i in 1..n
				for j in 1..n
					event (1 - x[i, j])*(x[mod(i, n) + 1, j] + x[mod(i - 2, n) + 1, j] + x[i, mod(j, n) + 1] + x[i, mod(j - 2, n) + 1]): x[i, j] = 1
					event x[i, j]: x[i, j] = 0
				end
			end
			x(0) = 1; n = `+strconv.Itoa(side), to), 1, to)
		})
	}
}

func measure(b *testing.B, p chance.Process, replicates int, to float64) {
	events := 0
	for b.Loop() {
		for _, s := range sample(b, p, replicates, to) {
			events += s.Steps
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(events), "ns/event")
}

func BenchmarkEpidemics(b *testing.B) {
	for name, rate := range map[string]string{"mass action": "b = 2", "births": "b = 2\nevent n/100: S = S + 1\nevent S/100: S = S - 1\nevent I/100: I = I - 1\nevent R/100: R = R - 1", "crowding": "b = 2*n/(S + I + R)", "seasons": "b = 2 + sin(t)", "both": "b = (2 + sin(t))*n/(S + I + R)", "flow": "b' = -b/100; b(0) = 2"} {
		b.Run(name, func(b *testing.B) { measure(b, prepare(b, sir+"n = 10000; I(0) = 10\n"+rate, 100), 16, 100) })
	}
}
