package chart

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lotka/ecology/internal/property"
)

func TestTeXInPlainWords(t *testing.T) {
	for text, want := range map[string]string{
		`$\alpha_{12}$ and $N^*$`: "α₁₂ and N*", `$\bar N$`: "N\u0304", `$N_{t+1}=-N_t$`: "Nₜ₊₁ = −Nₜ", `$\frac{dN}{dt}$`: "dN/dt",
		`$\frac{a+b}{2c}$`: "(a + b)/(2c)", `$e^{-rt}$`: "e^(−rt)", `$\text{per day}^{-1}$`: "per day⁻¹", `\$5`: "$5",
		"$5 or $8": "", "$5-$8": "", "cost ($) and gain ($)": "", `$\unknown x$`: "", "$x^{$": "", "r_max^2": "",
	} {
		if want == "" {
			want = text
		}
		if got := Plain(text); got != want {
			t.Errorf("%s reads %s, not %s", text, got, want)
		}
	}
}

func TestAnyTeXCanBeSetAndCut(t *testing.T) {
	pieces := strings.Fields(`$ $ x 2 _ ^ { } \ \frac \bar \text \sqrt ( + ` + string(endScript))
	property.Check(t, 500, func(t *rapid.T) {
		text := "$" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12).Draw(t, "pieces"), "") + "$"
		if plain := Plain(text); strings.ContainsFunc(plain, func(r rune) bool { return beginRaised <= r && r <= fixedSpace }) {
			t.Fatalf("a mark is left in %q", plain)
		}
		for _, line := range wrap(fromTeX(text), 10, 30, 3) {
			if textWidth(line, 10) > 30 {
				t.Fatalf("%q is too wide", line)
			}
		}
	})
}

func TestAHeatMapHasItsFirstRowOnTopAndShowsSigns(t *testing.T) {
	heat := &Heat{XMin: 1, XMax: 2, YMin: 1, YMax: 2, Cells: [][]float64{{-1e-6, 1}, {nan, -1}}}
	img := record(single("", Panel{X: Axis{Min: 0.5, Max: 2.5}, Y: Axis{Min: 0.5, Max: 2.5, Reversed: true}, Heat: heat})).images[1] // after the colour bar
	right, bottom := img.Rect.Dx()-1, img.Rect.Dy()-1
	red, _, blue, _ := img.At(0, 0).RGBA()
	if red >= blue || img.At(right, 0) != positiveRamp[3] || img.At(0, bottom) != missingCell || img.At(right, bottom) != negativeRamp[3] {
		t.Errorf("the corners are %v, %v, %v and %v", img.At(0, 0), img.At(right, 0), img.At(0, bottom), img.At(right, bottom))
	}
}
