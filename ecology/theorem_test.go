package ecology_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lotka/ecology"
	"lotka/ecology/internal/property"
)

// drawPair draws two populations that meet by a functional response, in a flow or a map.
func drawPair(t *rapid.T) *ecology.Model {
	draw := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "term") }
	response := draw("a", "a/(1 + h*x)", "a/(1 + h*y)", "a*x/(h + x^2)", "a*exp(-h*x)")
	x := fmt.Sprintf("x*(r - %s %s y*%s)", draw("x", "x^2", "memory(x, exponential(h))"), draw("-", "-", "+"), response)
	y := fmt.Sprintf("y*(%s d - %s %s x*%s)", draw("-", ""), draw("0", "y"), draw("+", "+", "-"), response)
	text := fmt.Sprintf("x' = %s\ny' = %s", x, y)
	if !strings.Contains(x, "memory") && rapid.IntRange(0, 3).Draw(t, "kind") == 0 {
		text = fmt.Sprintf("x(n+1) = x + %s\ny(n+1) = y + %s", x, y)
	}
	m, err := ecology.Parse("model m\n" + text + "\npositive r, a, h, d\nend")
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A test is typed, and also judged at an equilibrium in floating point.
type test struct {
	text  string
	holds func(e *ecology.Equilibrium) ecology.Truth
}

func exceeds(text string, gap func(r, a, h, d float64, x []float64) float64) test {
	return test{text, func(e *ecology.Equilibrium) ecology.Truth {
		value := func(name string) float64 { x, _ := e.Model.Value(name); return x.Float64() }
		size := gap(value("r"), value("a"), value("h"), value("d"), e.State)
		if math.Abs(size) < 1e-9 {
			return ecology.Unknown
		}
		return ecology.Truth(math.Copysign(1, size))
	}}
}

var tests = []test{
	{"stable", func(e *ecology.Equilibrium) ecology.Truth { return e.Stable.Truth }},
	{"not stable", func(e *ecology.Equilibrium) ecology.Truth { return -e.Stable.Truth }},
	exceeds("a < 1", func(_, a, _, _ float64, _ []float64) float64 { return 1 - a }),
	exceeds("r*h < 1", func(r, _, h, _ float64, _ []float64) float64 { return 1 - r*h }),
	exceeds("a*r > d", func(r, a, _, d float64, _ []float64) float64 { return a*r - d }),
	exceeds("bar(x) < r", func(r, _, _, _ float64, x []float64) float64 { return r - x[0] }),
}

// sampleEquilibria solves the model at values spread over four orders of magnitude.
func sampleEquilibria(ctx context.Context, t *rapid.T, m *ecology.Model, count int) (sets []*ecology.EquilibriumSet) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	for range count {
		values := map[string]float64{}
		for _, name := range m.Parameters() {
			values[name] = math.Round(1000*math.Pow(10, 4*random.Float64()-2)) / 1000
		}
		variant, err := m.With(values)
		if err != nil {
			t.Fatal(err)
		}
		set, err := ecology.Equilibria(ctx, variant)
		if err != nil {
			t.Fatal(err)
		}
		sets = append(sets, set)
	}
	return sets
}

func isOn(e *ecology.Equilibrium, present []bool) bool {
	return slices.EqualFunc(e.Exact, present, func(x ecology.Number, is bool) bool { return x.IsZero() != is })
}

func TestNoSampleGoesAgainstAProvedTheorem(t *testing.T) {
	ctx, proved := t.Context(), 0
	property.Check(t, 40, func(t *rapid.T) {
		m := drawPair(t)
		sets := sampleEquilibria(ctx, t, m, 8)
		for range 3 {
			given, then := rapid.SampledFrom(tests).Draw(t, "given"), rapid.SampledFrom(tests).Draw(t, "then")
			theorem, err := ecology.NewTheorem(ecology.Family{Model: m})
			present := rapid.SampledFrom([][]string{{"x", "y"}, {"x", "y"}, {"x"}, {"y"}}).Draw(t, "present")
			if err = errors.Join(err, theorem.SetPresent(present...), theorem.SetGiven(given.text, nil), theorem.SetThen(then.text, nil)); err != nil {
				t.Fatal(err)
			}
			d, err := theorem.Decide(ctx)
			if err != nil {
				t.Fatal(err)
			}
			if d.Holds.Truth != ecology.True {
				continue
			}
			proved++
			for _, set := range sets {
				for _, e := range set.Points {
					if isOn(e, d.Present) && given.holds(e) == ecology.True && (then.holds(e) == ecology.False || d.Vacuous.Truth == ecology.True) {
						t.Fatalf("if %s then %s is proved of %v, but fails at %v", given.text, then.text, m.Rates(), e.State)
					}
				}
			}
		}
	})
	if proved < 10 {
		t.Errorf("only %d theorems were proved", proved)
	}
}

// signsAt is True if all the formulas are positive at an equilibrium, and False if one is not.
func signsAt(e *ecology.Equilibrium, formulas []ecology.Formula) ecology.Truth {
	all := ecology.True
	for _, f := range formulas {
		x, _ := e.Evaluate(f)
		if sign, _ := x.Sign(); sign < 1 {
			all = min(all, ecology.Truth(sign))
		}
	}
	return all
}

func describes(p ecology.ConditionalPoint, e *ecology.Equilibrium) bool {
	for i, f := range p.Formulas {
		x, _ := e.Evaluate(f)
		if !p.Implicit[i] {
			x = x.Sub(e.Exact[i])
		}
		if x.IsNonZero() || x.IsNaN() {
			return false
		}
	}
	return isOn(e, p.Present)
}

func TestConditionsAgreeWithEquilibria(t *testing.T) {
	ctx := t.Context()
	property.Check(t, 10, func(t *rapid.T) {
		m := drawPair(t)
		table, err := ecology.Conditions(ctx, m)
		if err != nil {
			t.Fatal(err)
		}
		for _, set := range sampleEquilibria(ctx, t, m, 6) {
			for _, e := range set.Points {
				k := slices.IndexFunc(table.Points, func(p ecology.ConditionalPoint) bool { return describes(p, e) })
				if k < 0 || signsAt(e, table.Points[k].ExistsIf) == ecology.False || signsAt(e, table.Points[k].StableIf)*e.Stable.Truth < 0 {
					t.Fatalf("%v has %v, stable: %v, which is not as in %v", m.Rates(), e.State, e.Stable.Truth, table.Points)
				}
			}
			checkExistence(t, table, set)
		}
	})
}

// checkExistence wants each closed form whose conditions hold to be in the list.
func checkExistence(t *rapid.T, table *ecology.ConditionTable, set *ecology.EquilibriumSet) {
	for _, p := range table.Points {
		exists := !slices.Contains(p.Implicit, true) && set.Complete.Truth == ecology.True && signsAt(set.Points[0], p.ExistsIf) == ecology.True
		if exists && !slices.ContainsFunc(set.Points, func(e *ecology.Equilibrium) bool { return describes(p, e) }) {
			t.Fatalf("%v lacks %v, though %v are positive", set.Model.Rates(), p.Formulas, p.ExistsIf)
		}
	}
}

func TestATheoremEndsWithItsContext(t *testing.T) {
	m, err := ecology.Parse("model m\nx' = x*(r - x)\npositive r\nend")
	if err != nil {
		t.Fatal(err)
	}
	theorem, err := ecology.NewTheorem(ecology.Family{Model: m})
	if err = errors.Join(err, theorem.SetThen("stable", nil)); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := theorem.Decide(ecology.WithProgress(ctx, func(float64) { cancel() })); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestDecisionNamesWhatIsHeld(t *testing.T) {
	m, err := ecology.Parse("model m\nfor i in 1..n\nx[i]' = x[i]*(r - L - c - x[i])\nend\nn = k*ceil(L); L = 2; k = 1; c = 0; r = 4\nend")
	if err != nil {
		t.Fatal(err)
	}
	theorem, err := ecology.NewTheorem(ecology.Family{Model: m})
	if err != nil {
		t.Fatal(err)
	}
	d, err := theorem.Decide(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(d.Held.Values, []string{"L = 2", "k = 1", "c = 0"}) || !slices.Equal(d.Held.Unexpected, []string{"L"}) {
		t.Errorf("held %+v", d.Held)
	}
}
