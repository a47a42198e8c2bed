package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// A Column is a named list of numbers.
type Column struct {
	Name   string
	Values []float64
}

func columnNames(columns []Column) []string {
	return slices.Compact(slice.Map(columns, func(c Column) string { return c.Name }))
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func finiteOf(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !isFinite(x) })
}

// Lines plots columns against another: a smooth curve as a line, scattered points as dots, and any other
// series as dots that are joined. Neighbours with one name share a colour, in shades.
func Lines(x Column, ys ...Column) Figure {
	f := Dots(x, ys...)
	for i := range ys {
		l := &f.scene.Panels[0].Lines[i]
		if l.Stroke = strokeFor(l.X, l.Y); l.Stroke != chart.Dots && len(ys) > mostColours && len(columnNames(ys)) < len(ys) {
			l.Stroke = chart.Thin
		}
	}
	return f
}

// Dots plots columns against another, as data.
func Dots(x Column, ys ...Column) Figure {
	panel, names := chart.Panel{X: chart.Axis{Label: x.Name, Whole: allWhole(x.Values)}}, columnNames(ys)
	for from, to, k := 0, 0, 0; from < len(ys); from, k = to, k+1 {
		for to < len(ys) && ys[to].Name == ys[from].Name {
			to++
		}
		for i, y := range ys[from:to] {
			panel.Lines = append(panel.Lines, chart.Line{
				Name: y.Name, X: x.Values, Y: y.Values, Colour: chart.Colour(k), Shade: shade(i, to-from), Stroke: chart.Dots,
				Subject: chart.Subject{Label: y.Name, Symbol: y.Name, Column: true},
			})
		}
	}
	if len(names) < len(ys) {
		names = []string{fmt.Sprintf("%d series of %s", len(ys), sentence(names))}
	}
	return single(labelledByLoneSeries(panel), sentence(names)+" against "+x.Name+".")
}

// shade runs from dark to pale through a family of n lines.
func shade(i, n int) float64 {
	if n == 1 {
		return 0
	}
	return (1 - 2*float64(i)/float64(n-1)) * min(1, 0.3*float64(n))
}

// labelledByLoneSeries lets the vertical axis take the place of a legend that would have one name.
func labelledByLoneSeries(p chart.Panel) chart.Panel {
	if len(p.Lines) > 0 && !slices.ContainsFunc(p.Lines, func(l chart.Line) bool { return l.Name != p.Lines[0].Name }) {
		p.Y.Label = p.Lines[0].Name
		for i := range p.Lines {
			p.Lines[i].Name = ""
		}
	}
	return p
}

func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return isFinite(x) && x != math.Trunc(x) })
}

func strokeFor(x, y []float64) chart.Stroke {
	const fewest = 25 // with fewer, each point is worth showing
	ordered := finiteOf(x)
	if len(ordered) > 0 && ordered[0] > ordered[len(ordered)-1] {
		slices.Reverse(ordered)
	}
	n, isSorted := len(ordered), slices.IsSorted(ordered)
	switch turns := sharpTurns(x, y); {
	case n >= fewest && turns < 0.1 && !allWhole(x):
		return chart.Solid
	case isSorted && 10*len(slices.Compact(ordered)) > 9*n, !isSorted && n > 2 && turns < 0.25:
		return chart.Beaded
	}
	return chart.Dots
}

// sharpTurns is the share of the points at which the path through them turns by more than 45 degrees, on square axes.
func sharpTurns(x, y []float64) float64 {
	xs, ys := finiteOf(x), finiteOf(y)
	if len(xs) == 0 || len(ys) == 0 {
		return 0
	}
	width, height, sharp := slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys), 0.0
	heading := func(i int) float64 { return math.Atan2((y[i]-y[i-1])/height, (x[i]-x[i-1])/width) }
	n := min(len(x), len(y))
	for i := 2; i < n; i++ {
		if math.Abs(math.Remainder(heading(i)-heading(i-1), 2*math.Pi)) > math.Pi/4 {
			sharp++
		}
	}
	return sharp / float64(max(n-2, 1))
}

// Regression draws observations as dots, with the straight line through their fitted values.
func Regression(x, y Column, fitted []float64) Figure {
	f, line := Dots(x, y), chart.Line{Colour: 1, Subject: chart.Subject{Label: "Fitted line"}}
	if known := finiteOf(x.Values); len(known) > 0 {
		for _, end := range []float64{slices.Min(known), slices.Max(known)} {
			line.X, line.Y = append(line.X, end), append(line.Y, fitted[slices.Index(x.Values, end)])
		}
	}
	f.scene.Panels[0].Lines = append(f.scene.Panels[0].Lines, line)
	f.scene.Alt = strings.TrimSuffix(f.scene.Alt, ".") + ", with the fitted line."
	return f
}

// ComplexPlane draws complex numbers as dots, with the same unit on both axes.
func ComplexPlane(name string, numbers []complex128) Figure {
	dots := chart.Line{Stroke: chart.Dots, Subject: chart.Subject{Label: name}}
	for _, z := range numbers {
		dots.X, dots.Y = append(dots.X, real(z)), append(dots.Y, imag(z))
	}
	panel := chart.Panel{X: chart.Axis{Label: "Real part"}, Y: chart.Axis{Label: "Imaginary part"}, Square: true, Lines: []chart.Line{dots}}
	return single(panel, fmt.Sprintf("%s in the complex plane: %s, with real parts %s.", name, count(len(numbers), "dot"), describeRange(dots.X)))
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func describeRange(values []float64) string {
	switch values = finiteOf(values); {
	case len(values) == 0:
		return "all missing"
	case slices.Min(values) == slices.Max(values):
		return fmt.Sprintf("all %.4g", values[0])
	}
	return fmt.Sprintf("from %.4g to %.4g", slices.Min(values), slices.Max(values))
}

// Points marks places, each with its text if there is one.
func Points(x, y []float64, texts []string) Figure {
	var panel chart.Panel
	var places []string
	for i := range x {
		panel.Markers = append(panel.Markers, chart.Marker{X: x[i], Y: y[i], Text: texts[i], Colour: chart.Ink, Shape: chart.Diamond})
		places = append(places, fmt.Sprintf("(%.4g, %.4g)%s", x[i], y[i], labelled(texts[i])))
	}
	return single(panel, "Marked at "+sentence(places)+".")
}

// Rules marks values of the horizontal axis with vertical lines, or values of the other with level ones.
func Rules(vertical bool, values []float64, texts []string) Figure {
	var panel chart.Panel
	var places []string
	for i, v := range values {
		rule := chart.Rule{Line: chart.Line{Y: []float64{v}, Colour: chart.Ink, Stroke: chart.Dashed}, Text: texts[i]}
		if vertical {
			rule.X, rule.Y = rule.Y, nil
		}
		panel.Rules, places = append(panel.Rules, rule), append(places, fmt.Sprintf("%.4g%s", v, labelled(texts[i])))
	}
	return single(panel, fmt.Sprintf("A %s rule at %s.", map[bool]string{true: "vertical", false: "horizontal"}[vertical], sentence(places)))
}

func labelled(text string) string {
	if text == "" {
		return ""
	}
	return " labelled " + worded(text)
}
