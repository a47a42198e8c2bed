package model_test

import (
	"fmt"
	"strings"
	"testing"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

func defineLines(t *testing.T, lines string) *model.Model {
	t.Helper()
	m, err := model.Define("model m\n"+strings.ReplaceAll(lines, " | ", "\n")+"\nend", nil)
	if err != nil {
		t.Fatalf("%s: %v", lines, err)
	}
	return m
}

// outline writes the mean rates, and then each piece of chance.
func outline(m *model.Model) string {
	var lines []string
	for i, rate := range m.Rates {
		lines = append(lines, fmt.Sprintf("%s: %s", m.Vars[i], rate))
	}
	if m.Chance == nil {
		return strings.Join(lines, " | ")
	}
	for _, noise := range m.Chance.Noise {
		lines = append(lines, fmt.Sprintf("%s ~ %s %s", m.Vars[noise.State], noise.Scale, m.Symbols[m.Chance.Sources[noise.Source]].Text))
	}
	draws := len(m.Chance.Draws)
	for _, event := range m.Chance.Transitions {
		draws += len(event.Draws)
	}
	return strings.Join(append(lines, fmt.Sprintf("%d events, %d draws", len(m.Chance.Transitions), draws)), " | ")
}

func TestChanceIsSetApartFromTheMean(t *testing.T) {
	for _, c := range [][2]string{
		{"event b*N: N = N + 1 | event d*N: N = N - 1 | positive b, d", "N: b*N - d*N | 2 events, 0 draws"},
		{"event S*I: I = I + 1, S = S - 1; event I: I = I - 1 | S(0) = 9; I(0) = 1", "S: -S*I | I: S*I - I | 2 events, 0 draws"},
		{"N' = N | event c: N = 0 | c = 1", "N: N - N*c | 1 events, 0 draws"},
		{"event N: N = N + poisson(3) | event 2: N = binomial(N, 0.5)", "N: 3*N - 0.5*N*2 | 2 events, 2 draws"},
		{"event 1: A = A - k, B = B + k | k = binomial(A, 0.5)", "A: -0.5*A | B: 0.5*A | 1 events, 1 draws"},
		{"event P*N: N = N - 1 | N(0) = 5; P(0) = 2", "N: -P*N | P: 0 | 1 events, 0 draws"},
		{"event x: x = x - 1, dead = dead + 1 | x(0) = [1, 2]", "x[1]: -x[1] | x[2]: -x[2] | dead: x[1] + x[2] | 2 events, 0 draws"},
		{"for i in 1..2 | for j in 1..2 | event x[i]: x[i] = x[i] - 1, x[j] = x[j] + 1 | end | end | x(0) = 3", "x[1]: -x[1] + x[2] | x[2]: x[1] - x[2] | 4 events, 0 draws"},
		{"event' = -event | event(0) = 1", "event: -event"},
		{"event (1 + event)*N: N = N + 1 | event = 2", "N: (1 + event)*N | 1 events, 0 draws"},

		{"dN = r*N*dt + s*N*dW | r = 1; s = 1", "N: r*N | N ~ s*N dW | 0 events, 0 draws"},
		{"dN(t) = N(t)*((1 - N(t))*dt + 2*dW(t))", "N: N*(1 - N) | N ~ N*2 dW | 0 events, 0 draws"},
		{"dx = -x*dt - dW_1 + x*dW2 | y' = x | dz = dW₁ | dP = x*dt", "x: -x | y: x | z: 0 | P: x | x ~ -1 dW1 | x ~ x dW2 | z ~ 1 dW1 | 0 events, 0 draws"},
		{"dx = x*dt + x*dW | x(0) = [1, 2]", "x[1]: x[1] | x[2]: x[2] | x[1] ~ x[1] dW[1] | x[2] ~ x[2] dW[2] | 0 events, 0 draws"},
		{"for i in 1..2 | dx[i](t) = dW[i](t) + i*dW | end", "x[1]: 0 | x[2]: 0 | x[1] ~ 1 dW[1] | x[1] ~ 1 dW | x[2] ~ 1 dW[2] | x[2] ~ 2 dW | 0 events, 0 draws"},
		{"dN = N*dt", "N: N"},
		{"N' = delay[2] | for dt in 1..2 | delay[dt] = dt | end", "N: delay[2]"},
		{"N' = dN | dN = N*dt + dW | dt = 1; dW = 2", "N: N*dt + dW"},

		{"N(n+1) = poisson(N) + poisson(N)", "N: N + N | 0 events, 2 draws"},
		{"N(n+1) = e*N + e | e = normal(sd=2, mean=3)", "N: 3*N + 3 | 0 events, 1 draws"},
		{"N(n+1) = f(N) + f(N) | f(x) = x*exponential(4)", "N: N*0.25 + N*0.25 | 0 events, 2 draws"},
		{"N(n+1) = f(uniform()) | f(x) = x + x", "N: 1 | 0 events, 1 draws"},
		{"for i in 1..3 | x[i](n+1) = normal() | end", "x[1]: 0 | x[2]: 0 | x[3]: 0 | 0 events, 3 draws"},
		{"x(n+1) = binomial(x, 0.5) + poisson(1, n=2) | x(0) = [1, 2]", "x[1]: x[1]*0.5 + 1 | x[2]: x[2]*0.5 + 1 | 0 events, 4 draws"},
		{"N(n+1) = if(0.2 < uniform() < 0.7, N, N)", "N: N | 0 events, 1 draws"},
		{"N(n+1) = N*sample([1, 2, 9]) + sample([0, N], 1)[1]", "N: N*4 + N/2 | 0 events, 2 draws"},
		{"x(n+1) = sample([[1, 2], [3, 6]])", "x[1]: 2 | x[2]: 4 | 0 events, 1 draws"},
		{"N(n+1) = N | seen = poisson(N)", "N: N | 0 events, 1 draws"},
		{"N(n+1) = poisson(N) | poisson(x) = 2*x", "N: 2*N"},
	} {
		if got := outline(defineLines(t, c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestMeanIsExactOnlyIfLinearInEachDraw(t *testing.T) {
	for value, isExact := range map[string]bool{
		"poisson(N*lognormal(0, 1))": true, "binomial(poisson(N), uniform())": true, "N*normal()*normal()/2": true, "if(N > 1, poisson(N), 0)": true,
		"N*sample([1, e])": true, "log(sample([1, 2]))": false, "N*exp(normal())": false, "min(poisson(N), 5)": false, "N*e*e": false, "lognormal(normal(), 1)": false, "N/uniform(1, 2)": false, "e*poisson(e)": false,
	} {
		if _, isApproximate := defineLines(t, "N(n+1) = "+value+" | e = uniform()").Approximate(); isApproximate == isExact {
			t.Errorf("%s: approximate is %t", value, isApproximate)
		}
	}
}

func TestDrawsFollowThoseInTheirArguments(t *testing.T) {
	c := defineLines(t, "N(n+1) = binomial(born, p) | born = poisson(N(n-1)) | p = 0.5").Chance
	if len(c.Draws) != 2 || c.Draws[1].Arguments[0] != c.Draws[0].Var || c.Draws[0].Arguments[0] != sym.Name("N[-1]") || c.Draws[0].Line.Number != 3 {
		t.Errorf("got %v", c.Draws)
	}
	if len(c.Drift) != 2 || len(c.Parameters) != 1 {
		t.Errorf("got %v with %v", c.Drift, c.Parameters)
	}
}
