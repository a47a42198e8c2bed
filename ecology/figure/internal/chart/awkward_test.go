package chart

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lotka/ecology/internal/property"
)

var nan, inf = math.NaN(), math.Inf(1)

var anyNumber = rapid.OneOf(
	rapid.SampledFrom([]float64{nan, inf, -inf, 0, 1, -1, 1e17, 1e308, -1e308, math.MaxFloat64, 1e-300, 1e-310, 5e-324}),
	rapid.Float64Range(-10, 10),
	rapid.Float64(),
)

func anyPanel(t *rapid.T) Panel {
	number := func() float64 { return anyNumber.Draw(t, "number") }
	column := func() []float64 { return rapid.SliceOfN(anyNumber, 0, 5).Draw(t, "column") }
	flag := func() bool { return rapid.Bool().Draw(t, "flag") }
	style := func() int { return rapid.IntRange(-4, 40).Draw(t, "style") }
	text := func() string { return strings.Repeat(rapid.StringN(0, 6, -1).Draw(t, "text"), 1+max(0, style())) }
	axis := func() Axis {
		a := Axis{Label: text(), Log: flag(), Min: number(), Max: number(), FromZero: flag(), Least: number(), Whole: flag(), Reversed: flag()}
		if style() > 35 {
			a.Names = &[]string{text(), text()}
		}
		return a
	}
	p := Panel{
		Title: text(), X: axis(), Y: axis(), Square: flag(),
		Bands:   []Band{{text(), column(), column(), column(), Colour(style())}},
		Arrows:  []Arrow{{number(), number(), number(), number()}},
		Rules:   []Rule{{Line{X: []float64{number()}}, text()}, {Line{Y: []float64{number()}}, text()}},
		Lines:   []Line{{text(), column(), column(), column(), Colour(style()), Stroke(style() % 8), flag(), 0, number(), Subject{}}},
		Markers: []Marker{{text(), text(), number(), number(), number(), Colour(style()), Shape(style() % 6)}},
	}
	if flag() {
		p.Z = new(axis())
	}
	if style() > 30 {
		p.Heat = &Heat{number(), number(), number(), number(), [][]float64{{number(), number()}, {number(), number()}}, text(), flag(), nil}
	}
	if style() > 20 {
		cells := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(-1, 2), 0, 3), 0, 3).Draw(t, "cells")
		p.Regions = &Regions{number(), number(), number(), number(), cells, []Class{{text(), 0}, {text(), Grey}}}
	}
	return p
}

func TestAnySceneStaysOnThePage(t *testing.T) {
	property.Check(t, 100, func(t *rapid.T) {
		r := record(Figure{
			Title:  rapid.String().Draw(t, "title"),
			Panels: rapid.SliceOfN(rapid.Custom(anyPanel), 0, 4).Draw(t, "panels"),
			Shared: rapid.Bool().Draw(t, "shared"),
			Width:  rapid.SampledFrom([]float64{0, 0, 200, 900}).Draw(t, "width"),
			Height: rapid.SampledFrom([]float64{0, 0, 100, 900}).Draw(t, "height"),
		})
		for _, b := range r.boxes() {
			if !r.page.grown(1e-6).encloses(b) {
				t.Fatalf("%v is off the page %v", b, r.page)
			}
		}
	})
}

func TestAwkwardDataDrawInEveryFormat(t *testing.T) {
	f := Figure{}
	for _, y := range [][]float64{nil, {1}, {0, 0, 0}, {1e17, 1e17}, {1, nan, 2, inf, -inf}, {-1e308, 1e308, 0, 1}} {
		x := []float64{1, 2, 3, 4, 5}
		for _, log := range []bool{false, true} {
			f.Panels = append(f.Panels, Panel{
				X: Axis{Min: nan, Max: 1}, Y: Axis{Log: log, Min: -inf, Max: nan},
				Lines: []Line{{X: x, Y: y, Directed: true}, {X: y, Y: y, Stroke: Dots}}, Bands: []Band{{X: x, Low: y, High: x}},
			})
		}
	}
	for _, render := range formats {
		must(t, render, f)
	}
	if svg := string(must(t, Figure.SVG, f)); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Error("the SVG holds a number that is not finite")
	}
}
