package generations

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

func define(t *testing.T, lines string) *model.Model {
	t.Helper()
	m, err := model.Define("model m\n"+strings.ReplaceAll(lines, "; ", "\n")+"\nend", nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func prepare(t *testing.T, lines string, to float64) *process {
	t.Helper()
	p, err := New(t.Context(), define(t, lines), chance.Settings{To: to, Seed: 7})
	if err != nil {
		t.Fatal(err)
	}
	return p.(*process)
}

func sample(t *testing.T, p *process, replicates int, times ...float64) []chance.Sample {
	t.Helper()
	samples := make([]chance.Sample, replicates)
	for k := range samples {
		samples[k].Values = make([]float64, len(times)*len(p.model.States))
	}
	if err := p.Sample(t.Context(), 0, times, samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

func follow(t *testing.T, p *process, replicate int) (*chance.Path, chance.Ending, error) {
	path := chance.NewPath(len(p.start)+len(p.model.Chance.Draws), 1<<20)
	ending, err := p.Path(t.Context(), replicate, path, nil)
	return path, ending, err
}

func TestChancesOfAbsorption(t *testing.T) {
	const replicates = 2000
	for _, c := range []struct {
		name, lines   string
		to, end, want float64
	}{
		// Without stopping at absorption, the first two would reach the limit on steps.
		{"a neutral allele is fixed as often as it is frequent", "p(n+1) = binomial(2*N, p)/(2*N); N = 49/2; p(0) = 0.3", 1e9, 1, 0.3},
		{"and so with a size that is off by rounding", "p(n+1) = (binomial(N*p, p) + binomial(N*(1 - p), p))/N; N = 49; p(0) = 14/49", 1e9, 1, 2.0 / 7},
		{"a line dies out at the root of q = exp(R(q - 1))", "N(n+1) = poisson(R*N); R = 2*log(2); N(0) = 1", 40, 0, 0.5},
		{"and at that of q = (1 - p + pq)^2", "N(n+1) = binomial(2*N, 0.75); N(0) = 1", 40, 0, 1.0 / 9},
	} {
		share := 0.0
		for _, s := range sample(t, prepare(t, c.lines, c.to), replicates, c.to) {
			if s.Reason != "" || s.Stop != c.to {
				t.Fatalf("%s: %+v", c.name, s)
			} else if s.Values[0] == c.end {
				share += 1.0 / replicates
			}
		}
		if math.Abs(share-c.want) > 4*math.Sqrt(c.want*(1-c.want)/replicates) {
			t.Errorf("%s: %g, not %g", c.name, share, c.want)
		}
	}
}

func TestPathEqualsSample(t *testing.T) {
	times := []float64{0, 0.5, 3, 17, 30, 45, 60}
	for _, lines := range []string{
		"N(n+1) = poisson(0.8*N*lognormal(0, 0.3)); N(0) = 3",
		"N(n+1) = poisson(0.5*N + 0.02); N(0) = 0",
		"N(n+1) = poisson(0.5*N + if(n == 40, 50, 0)); N(0) = 1",
		"N(n+1) = poisson(0.5*N); N(0) = 1; at 43: N = N + 50",
		"N(n+1) = poisson(0.9*N(n-5)); N(0) = 1",
		"N(n+1) = if(uniform() < 0.05, N + 1, N); N(0) = 0",
		"N(n+1) = binomial(N, if(n < 30, 1, 0.9)); N(0) = 9",
		"N(n+1) = N*lognormal(if(n < 30, -50, 50), 1); N(0) = 1",
		"N(n+1) = poisson(N^2); N(0) = 2",
	} {
		p := prepare(t, lines, 60)
		for k, s := range sample(t, p, 20, times...) {
			path, ending, err := follow(t, p, k)
			if err != nil || ending.Stop != s.Stop || ending.Reason != s.Reason || ending.Steps != s.Steps {
				t.Fatalf("%s: %+v and %+v, %v", lines, ending, s.Ending, err)
			}
			for j, time := range times {
				if x := s.Values[j]; time <= s.Stop && x != path.At(0, time) || time > s.Stop && !math.IsNaN(x) {
					t.Fatalf("%s: %g and %g at %g", lines, x, path.At(0, time), time)
				}
			}
		}
	}
}

func TestARowHoldsTheDrawsMadeFromIt(t *testing.T) {
	path, _, _ := follow(t, prepare(t, "x(n+1) = normal(x, 1); signed x; x(0) = 0", 5), 0)
	for k := range 6 {
		if _, row := path.Row(k); row[0] == row[1] || math.IsNaN(row[1]) || k < 5 && row[1] != path.At(0, float64(k+1)) {
			t.Errorf("row %d is %v", k, row)
		}
	}
}

func TestADrawWithoutSpreadLeavesTheMapAsItWas(t *testing.T) {
	const rest = "; history N = 2 + n/4; every 3: N = N/2; when N > 3: N = N - 1"
	m := define(t, "N(n+1) = N*exp(1 - N(n-2)/4) + floor(n*0.1*3)"+rest)
	want, err := simulate.NewPlan(m.System).Run(t.Context(), m, simulate.Settings{To: 40})
	got := sample(t, prepare(t, "N(n+1) = normal(N*exp(1 - N(n-2)/4) + floor(n*0.1*3), 0)"+rest, 40), 1, 40)[0]
	if err != nil || want.Stop != 40 || !slices.Equal(got.Values, want.State[:1]) {
		t.Errorf("%v, not %v (%v)", got, want, err)
	}
}

func TestEndings(t *testing.T) {
	for _, c := range []struct{ lines, mistake, reason string }{
		{lines: "N(n+1) = if(N > 0, binomial(N, 0.5/N), 0); N(0) = 4"},
		{lines: "N(n+1) = poisson(1e30*N); N(0) = 1", reason: "grows without bound"},
		{lines: "N(n+1) = poisson(exp(N)); N(0) = 9", reason: "grows without bound"},
		{lines: "N(n+1) = log(normal(-9, 1)); N(0) = 1", reason: "N is not a number after n = 0"},
		{lines: "N(n+1) = poisson(binomial(N, 0.5)); N(0) = 2.5", mistake: "`size` must be a whole number, 0 or more, but it is 2.5 at n = 0, where N = 2.5"},
		{lines: "N(n+1) = if(n < 0, poisson(-1), binomial(N, 1 + n)); N(0) = 3", mistake: "`p` must be between 0 and 1, but it is 2 at n = 1"},
		{lines: "N(n+1) = poisson(1/N); N(0) = 0", mistake: "must be a finite number"},
	} {
		_, ending, err := follow(t, prepare(t, c.lines, 30), 0)
		mistake, found := errors.AsType[*chance.Mistake](err)
		if found != (c.mistake != "") || found && (!strings.Contains(mistake.Message, c.mistake) || mistake.Line.Number != 2) {
			t.Errorf("%s: %v", c.lines, err)
		} else if !found && ((ending.Reason == "") != (c.reason == "") || !strings.Contains(ending.Reason, c.reason)) {
			t.Errorf("%s: %q", c.lines, ending.Reason)
		}
	}
}
