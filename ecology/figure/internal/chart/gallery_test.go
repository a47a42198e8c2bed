package chart

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

var galleryFolder = flag.String("gallery", "", "write the gallery's figures to this folder")

func TestWriteGallery(t *testing.T) {
	if *galleryFolder == "" {
		t.Skip("give -gallery a folder to look at the figures")
	}
	for name, f := range gallery() {
		for extension, render := range formats {
			data, err := render(f)
			if err == nil {
				err = os.WriteFile(filepath.Join(*galleryFolder, name+"."+extension), data, 0o644)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func BenchmarkGallery(b *testing.B) {
	for name, f := range gallery() {
		for extension, render := range formats {
			b.Run(name+"/"+extension, func(b *testing.B) {
				for b.Loop() {
					must(b, render, f)
				}
			})
		}
	}
}

var formats = map[string]func(Figure) ([]byte, error){"svg": Figure.SVG, "png": Figure.PNG, "pdf": Figure.PDF}

func must(t testing.TB, render func(Figure) ([]byte, error), f Figure) []byte {
	t.Helper()
	data, err := render(f)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func gallery() map[string]Figure {
	return map[string]Figure{
		"series":      single("Paradox of enrichment", timeSeries(4)),
		"spikes":      single("", spikes()),
		"lorenz":      single("Lorenz attractor, ρ = 28", lorenz(5000)),
		"tangle":      single("", lorenz(60000)),
		"plane":       single("Phase plane", phasePlane()),
		"bifurcation": single("", bifurcation()),
		"orbits":      single("Logistic map", orbitDiagram(800, 500)),
		"regions":     single("", regionChart()),
		"multiples":   multiples(6),
		"multiples23": multiples(23),
		"pair":        {Panels: []Panel{timeSeries(4), lorenz(1500)}},
		"many":        single("α₁₂, N₁, β = 0.5, x̄, N̄, 10⁻⁸, Nₜ₊₁, ∂ƒ/∂x ≤ ℝ, 狼 <b>&", manySeries()),
		"boxes":       {Shared: true, Panels: slices.Repeat([]Panel{lorenz(2500)}, 5)},
		"extremes":    extremes(),
	}
}

func single(title string, p Panel) Figure { return Figure{Title: title, Panels: []Panel{p}} }

// sample tabulates a function of one variable.
func sample(n int, from, to float64, f func(float64) float64) (x, y []float64) {
	x, y = make([]float64, n), make([]float64, n)
	for i := range n {
		x[i] = from + (to-from)*float64(i)/float64(n-1)
		y[i] = f(x[i])
	}
	return x, y
}

func curve(style Line, n int, end float64, f func(float64) float64) Line {
	style.X, style.Y = sample(n, 0, end, f)
	return style
}

// flow integrates by the midpoint rule, and returns the times and the three components.
func flow(rate func(triple) triple, u triple, step float64, n int) (t, x, y, z []float64) {
	advance := func(u, r triple, h float64) triple { return triple{u[0] + h*r[0], u[1] + h*r[1], u[2] + h*r[2]} }
	for i := range n {
		t, x, y, z = append(t, float64(i)*step), append(x, u[0]), append(y, u[1]), append(z, u[2])
		u = advance(u, rate(advance(u, rate(u), step/2)), step)
	}
	return t, x, y, z
}

func predation(capacity float64) func(triple) triple {
	return func(u triple) triple {
		eaten := u[0] * u[1] / (1 + u[0])
		return triple{u[0]*(1-u[0]/capacity) - eaten, 0.5*eaten - 0.25*u[1]}
	}
}

func timeSeries(capacity float64) Panel {
	t, n, p, _ := flow(predation(capacity), triple{1.5, 1}, 0.05, 4001)
	return Panel{
		X: Axis{Label: "Time, t"}, Y: Axis{Label: "Density", FromZero: true},
		Lines: []Line{{Name: "Prey, N₁", X: t, Y: n}, {Name: "Predator, P", X: t, Y: p, Colour: 1}},
	}
}

func spikes() Panel {
	p := timeSeries(14)
	p.Y.Log = true
	return p
}

func lorenz(n int) Panel {
	_, x, y, z := flow(func(u triple) triple {
		return triple{10 * (u[1] - u[0]), u[0]*(28-u[2]) - u[1], u[0]*u[1] - 8*u[2]/3}
	}, triple{1, 1, 1}, 0.008, n)
	r := math.Sqrt(72)
	return Panel{
		X: Axis{Label: "Convection, x"}, Y: Axis{Label: "y"}, Z: &Axis{Label: "Distortion, z"},
		Lines: []Line{{X: x, Y: y, Z: z, Directed: true, Colour: 2}},
		Markers: []Marker{
			{Name: "start", X: 1, Y: 1, Z: 1, Shape: Square, Colour: Ink},
			{Name: "unstable", Text: "C₊", X: r, Y: r, Z: 27, Shape: Ring, Colour: Ink},
			{Text: "C₋", X: -r, Y: -r, Z: 27, Shape: Ring, Colour: Ink},
		},
	}
}

func phasePlane() Panel {
	rate := predation(4)
	p := Panel{
		X: Axis{Label: "Prey, N", Max: 4.5}, Y: Axis{Label: "Predator, P", Max: 3},
		Lines: []Line{
			curve(Line{Name: "N′ = 0", Stroke: Dashed}, 200, 5, func(n float64) float64 { return (1 - n/4) * (1 + n) }),
			{Name: "P′ = 0", X: []float64{1, 1}, Y: []float64{0, 9}, Colour: 1, Stroke: Dashed},
		},
		Markers: []Marker{
			{Name: "unstable", Text: "E₀", Shape: Ring, Colour: Ink},
			{Name: "undecided", Text: "E₁", X: 4, Shape: HalfDisc, Colour: Ink},
			{Text: "E*", X: 1, Y: 1.5, Shape: Ring, Colour: Ink},
		},
	}
	for i, start := range []triple{{1.3, 1.5}, {4.3, 2}} {
		_, x, y, _ := flow(rate, start, 0.05, 20000)
		p.Lines = append(p.Lines, Line{X: x, Y: y, Colour: Colour(2 + i), Directed: true})
		p.Markers = append(p.Markers, Marker{Name: "start", X: start[0], Y: start[1], Shape: Square, Colour: Colour(2 + i)})
	}
	for i := range 20 * 12 {
		u := triple{(float64(i%20) + 0.5) * 4.5 / 20, (float64(i/20) + 0.5) / 4}
		p.Arrows = append(p.Arrows, Arrow{u[0], u[1], rate(u)[0], rate(u)[1]})
	}
	return p
}

func bifurcation() Panel {
	k, high := sample(100, 3, 6, func(k float64) float64 { return 1 + 2*math.Sqrt(k-3) })
	_, low := sample(100, 3, 6, func(k float64) float64 { return math.Exp(-2 * math.Sqrt(k-3)) })
	return Panel{
		X: Axis{Label: "Carrying capacity, K"}, Y: Axis{Label: "N", FromZero: true},
		Bands: []Band{{Name: "cycle", X: k, Low: low, High: high}},
		Lines: []Line{
			{Name: "stable", X: []float64{0, 1, 3}, Y: []float64{0, 1, 1}},
			{Name: "unstable", X: []float64{3, 6}, Y: []float64{1, 1}, Stroke: Dashed},
			{X: []float64{1, 6}, Y: []float64{1, 6}, Stroke: Dashed},
			{X: []float64{0, 6}, Y: []float64{0, 0}, Stroke: Dashed},
		},
		Markers: []Marker{
			{Text: "branch point", X: 1, Y: 1, Shape: Diamond, Colour: Ink},
			{Text: "Hopf, K = 3", X: 3, Y: 1, Shape: Diamond, Colour: 1},
			{Text: "fold", X: 3.04, Y: 1.02, Shape: Diamond, Colour: Ink},
			{Text: "flip", X: 3.08, Y: 1, Shape: Diamond, Colour: Ink},
			{Text: "at the very corner", X: 6, Y: 6, Colour: Ink},
		},
	}
}

func orbitDiagram(columns, depth int) Panel {
	c := Line{Colour: Ink, Stroke: Dots}
	for i := range columns {
		r, x := 2.8+1.2*float64(i)/float64(columns-1), 0.4
		for j := -300; j < depth; j++ {
			if x = r * x * (1 - x); j >= 0 {
				c.X, c.Y = append(c.X, r), append(c.Y, x)
			}
		}
	}
	return Panel{X: Axis{Label: "Growth rate, r"}, Y: Axis{Label: "xₜ"}, Lines: []Line{c}}
}

func regionChart() Panel {
	r := &Regions{XMin: 0.1, XMax: 8, YMin: 0.02, YMax: 0.5, Classes: []Class{{"predator dies out", Grey}, {"steady coexistence", 0}, {"cycles", 1}}}
	for row := range 120 {
		death := 0.02 + 0.48*float64(row)/119
		prey, cells := death/(0.5-death), make([]int, 160)
		for column := range cells {
			if k := 0.1 + 7.9*float64(column)/159; k > 1+2*prey {
				cells[column] = 2
			} else if k > prey {
				cells[column] = 1
			}
		}
		r.Cells = append(r.Cells, cells)
	}
	return Panel{
		X: Axis{Label: "K"}, Y: Axis{Label: "Death rate, m"}, Regions: r,
		Markers: []Marker{{Text: "Figure 2", X: 4, Y: 0.25, Colour: Ink}},
	}
}

func multiples(n int) Figure {
	f := Figure{Title: "Enrichment", Shared: true}
	for i := range n {
		p := timeSeries(1.5 + float64(i)/2)
		p.Title = fmt.Sprintf("K = %g", 1.5+float64(i)/2)
		f.Panels = append(f.Panels, p)
	}
	return f
}

func manySeries() Panel {
	p := Panel{X: Axis{Label: "Generation"}, Y: Axis{Label: "x̄ (10⁻⁸ m⁻²)"}}
	for i := range 18 {
		style := Line{Name: fmt.Sprintf("Species %d", i+1), Colour: Colour(i)}
		if i < 2 {
			style.Stroke = Beaded
		}
		p.Lines = append(p.Lines, curve(style, 61, 60, func(t float64) float64 { return float64(i+1) / (1 + 9*math.Exp(-t/6)) }))
	}
	return p
}

func noise(n int) Line {
	random := rand.New(rand.NewPCG(1, 2))
	return curve(Line{}, n, 1e6, func(float64) float64 { return random.NormFloat64() })
}

func extremes() Figure {
	wave := func(title string, log bool, f func(float64) float64) Panel {
		return Panel{Title: title, X: Axis{Label: "t"}, Y: Axis{Label: "N", Log: log}, Lines: []Line{curve(Line{}, 200, 9, f)}}
	}
	return Figure{Panels: []Panel{
		wave("tiny", false, func(t float64) float64 { return 1e-300 * math.Sin(t) }),
		wave("huge", false, func(t float64) float64 { return 1.7e308 * math.Sin(t) }),
		wave("nearly constant", false, func(t float64) float64 { return 1.25 + 1e-11*math.Sin(t) }),
		wave("constant", false, func(float64) float64 { return 1e17 }),
		wave("short log axis", true, func(t float64) float64 { return 5 + 3*math.Sin(t) }),
		wave("long log axis", true, func(t float64) float64 { return math.Exp(-77 * t) }),
		wave("log axis with gaps", true, math.Sin),
		{Title: "noise", Lines: []Line{noise(100000)}},
		{Title: "empty, and with a title that is very much too long for its panel"},
	}}
}
