package figure

import (
	"math"
	"slices"
	"strings"
	"testing"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func volterra(t *testing.T) *ecology.Run {
	m := must(ecology.Parse("model m\nN' = N - N*P\nP' = N*P - P\nN(0) = 2; P(0) = 1\nend"))
	return must(ecology.Simulate(t.Context(), m, ecology.SimulateOptions{To: 30}))
}

func TestOnlyWhatIsConservedIsFlattened(t *testing.T) {
	run := volterra(t)
	for formula, flat := range map[string]bool{
		"N - log(N) + P - log(P)": true, "N - log(N) + P - log(P) - 3 + log(2)": true,
		"N - log(N) + P - log(P) + 1e-6*N": false, "1 + 1e-9*N": false, "N + P": false,
	} {
		f := must(Series(Member{Run: run, Quantities: []ecology.Formula{must(run.Model.Formula(formula))}}))
		if least := f.scene.Panels[0].Y.Least; (least > 0.01) != flat || !flat && least != 0 {
			t.Errorf("%s has an axis of at least %g", formula, least)
		}
	}
}

func TestCurvesBreakAtJumpsAndPolesAlone(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		gaps []float64
		pole bool
	}{
		"tangent": {math.Tan, []float64{math.Pi / 2, 3 * math.Pi / 2}, true},
		"floor":   {func(x float64) float64 { return math.Floor(x / 2.1) }, []float64{2.1, 4.2}, false},
		"steep":   {func(x float64) float64 { return math.Tanh(1e4 * (x - 1.234)) }, nil, false},
		"growth":  {func(x float64) float64 { return math.Exp(20 * x) }, nil, false},
	} {
		s := sample(c.f, Domain{From: 0, To: 5})
		for i, y := range s.y {
			if math.IsNaN(y) && !slices.ContainsFunc(c.gaps, func(x float64) bool { return math.Abs(x-s.x[i]) < 1e-6 }) {
				t.Errorf("%s has a gap at %g", name, s.x[i])
			}
		}
		for _, x := range c.gaps {
			if i, _ := slices.BinarySearch(s.x, x); !math.IsNaN(s.y[i-1] + s.y[i]) {
				t.Errorf("%s is joined across %g", name, x)
			}
		}
		if s.pole != c.pole {
			t.Errorf("%s: pole is %v", name, s.pole)
		}
	}
}

func TestLayersGetTheirOwnColoursButDataTheirStates(t *testing.T) {
	run, times := must(Series(Member{Run: volterra(t)})), Column{"t", []float64{1, 2}}
	red := must(Lines(times, Column{"limit", times.Values}).Styled(Style{Colours: []string{"#f00"}}))
	f := must(Superimpose(Layer{Lines(times, Column{"p", times.Values}), ""}, Layer{run, "a"}, Layer{red, ""}, Layer{Lines(times, Column{"z", times.Values}), ""}))
	colours := map[string]chart.Colour{}
	for _, l := range f.scene.Panels[0].Lines {
		colours[l.Name] = l.Colour
	}
	if len(colours) != 5 || colours["P (data)"] != colours["P"] || colours["limit"] != chart.RGB(0xff0000) ||
		colours["z"] == colours["N"] || colours["z"] == colours["P"] || f.scene.Panels[0].Lines[0].Stroke != chart.Dots {
		t.Errorf("the colours are %v", colours)
	}
}

func TestAStyleLeavesTheOriginalAsItWas(t *testing.T) {
	f := must(Series(Member{Run: volterra(t)}))
	before := string(must(f.SVG()))
	styled := string(must(must(f.Styled(Style{Colours: []string{"#123456", "black"}, Legend: []string{"$N_{t+1}$", "<b>"}, Width: 12.7, Height: 7.62})).SVG()))
	for _, want := range []string{`stroke="#123456"`, `width="480px" height="288px"`, "&lt;b&gt;", `font-size="9">+1</tspan>`} {
		if !strings.Contains(styled, want) {
			t.Errorf("the styled figure lacks %s", want)
		}
	}
	if string(must(f.SVG())) != before {
		t.Error("the original has changed")
	}
}
