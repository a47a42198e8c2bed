package script

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

const patches = `model m
  for i in 1..n
    dx[i]/dt = x[i]*(r[i] - sum([A[i, j]*x[j] for j in 1..n if j != i])) + gain(x[i]) # crowding
  end
  gain(s) = s/(1 + s)
  n = 2; r = [1, 2]; A = [[0, 1], [0.5, 0]]; many = linspace(1, 20, 20)
end`

func TestAListOfStatesIsShownInShort(t *testing.T) {
	typeset := lastShown(t, patches, Markdown)
	for _, want := range []string{
		`\frac{d x_{i}}{dt} &= x_{i}\,\left(r_{i} - \sum_{\substack{j=1 \\ j \ne i}}^{n} A_{ij}\,x_{j}\right)`, `{i = 1,\dots,n}`, `\mathrm{gain}(s) &= \frac{s}{1 + s}`,
		`A = \begin{pmatrix} 0 & 1 \\ 0.5 & 0 \end{pmatrix}`, `(1,\ 2,\ 3,\ \cdots,\ 20)`,
	} {
		if !strings.Contains(typeset, want) {
			t.Errorf("%s lacks %s", typeset, want)
		}
	}
	equations, _, _ := strings.Cut(lastShown(t, patches, PlainText), "Parameters")
	again := strings.Replace(equations, "model m", "model again", 1) + "n = 2; r = m.r; A = m.A\nend\n"
	if got := lastShown(t, patches+"\n"+again+"identical(m.rates, again.rates)", JSON); got != "true" {
		t.Errorf("read back, it is another model:\n%s", again)
	}
}

func TestWritingAModelOutIsLinear(t *testing.T) {
	const model = `model m
  for i in 1..n
    dx[i]/dt = F[i] - x[i]*sum(x) + x[mod(i, n) + 1](t - 1)
    F[i] = r[i]*mean([y^2 for y in x])
    x[i](0) = i
  end
  r = linspace(1, 2, n); n = %d
end`
	if small, large := allocated(t, fmt.Sprintf(model, 100)), allocated(t, fmt.Sprintf(model, 1000)); large > 15*small {
		t.Errorf("ten times the states take %d bytes, against %d", large, small)
	}
}

// A countdown is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestWritingAModelOutCanBeInterrupted(t *testing.T) {
	const model = "model m; x' = sum([x*i*j for i in 1..n for j in 1..n]); n = %d; end; m(n=4000)"
	for _, n := range []int{1, 4000} {
		if err := New().Execute(&countdown{t.Context(), 12}, Cell{Code: fmt.Sprintf(model, n)}, Handler{}); !errors.Is(err, context.Canceled) {
			t.Errorf("with n = %d it ends with %v", n, err)
		}
	}
}
