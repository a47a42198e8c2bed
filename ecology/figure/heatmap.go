package figure

import (
	"fmt"
	"slices"

	"lotka/ecology/figure/internal/chart"
)

// A Side says what the rows or the columns of a heat map stand for: evenly spaced values from the first to the last,
// or names. If it has neither they are numbered.
type Side struct {
	Label       string
	First, Last float64
	Names       []string
}

// axis also gives the centres of the first and the last of n cells. Numbered and named rows go downwards, as in a matrix.
func (s Side) axis(n int, isRows bool) (a chart.Axis, first, last float64) {
	a, first, last = chart.Axis{Label: s.Label}, s.First, s.Last
	if first == last {
		first, last, a.Whole, a.Reversed = 1, float64(n), true, isRows
	}
	if s.Names != nil {
		a.Names = &s.Names
	}
	half := 0.5
	if n > 1 {
		half = (max(first, last) - min(first, last)) / float64(n-1) / 2
	}
	a.Min, a.Max = min(first, last)-half, max(first, last)+half
	return a, first, last
}

// Heatmap colours the cells of a matrix, which has at least one, by value. Values of both signs diverge from 0, and NaN is grey.
func Heatmap(name string, rows [][]float64, x, y Side) Figure {
	cells := slices.Concat(rows...)
	alt := fmt.Sprintf("Heat map of %s, %s by %s, with values %s.", name, count(len(rows), "row"), count(len(rows[0]), "column"), describeRange(cells))
	if missing := len(cells) - len(finiteOf(cells)); missing > 0 {
		alt += fmt.Sprintf(" Grey shows the %d missing or infinite.", missing)
	}
	panel := heatPanel(name, rows, x, y)
	panel.Square = len(rows) == len(rows[0])
	return single(panel, alt)
}

func heatPanel(name string, rows [][]float64, x, y Side) (panel chart.Panel) {
	heat := &chart.Heat{Cells: rows, Label: name}
	panel.X, heat.XMin, heat.XMax = x.axis(len(rows[0]), false)
	panel.Y, heat.YMin, heat.YMax = y.axis(len(rows), true)
	panel.Heat = heat
	return panel
}
