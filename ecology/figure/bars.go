package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// Bars draws a bar for each name, or a group of bars if there are several columns.
func Bars(names []string, columns ...Column) Figure {
	const groupWidth = 0.78
	panel := chart.Panel{X: chart.Axis{Min: 0.4, Max: float64(len(names)) + 0.6, Names: &names}}
	width := groupWidth / float64(len(columns))
	var alts []string
	for k, c := range columns {
		bars := chart.Line{Name: c.Name, Y: c.Values, Colour: chart.Colour(k), Stroke: chart.Bars, BarWidth: width, Subject: chart.Subject{Label: c.Name}}
		var heights []string
		for i, name := range names {
			bars.X = append(bars.X, float64(i+1)-groupWidth/2+width*(float64(k)+0.5))
			heights = append(heights, fmt.Sprintf("%.4g for %s", c.Values[i], name))
		}
		panel.Lines, alts = append(panel.Lines, bars), append(alts, c.Name+" ("+sentence(heights)+")")
	}
	return single(labelledByLoneSeries(panel), "Bars of "+sentence(alts)+".")
}

// A Binning is bins of one width. Each holds its lower edge, and the last its upper one too.
type Binning struct {
	From, Width float64
	Bins        int
}

// MaxBins limits the bins of a histogram.
const MaxBins = 1000

// NewBinning covers the finite values with so many bins. For 0 it takes a round width, near the narrower of
// Sturges's and of Freedman and Diaconis's, and gives whole numbers bins that are centred on them.
func NewBinning(values []float64, bins int) (Binning, error) {
	sorted := slices.Sorted(slices.Values(finiteOf(values)))
	if len(sorted) == 0 {
		return Binning{}, errors.New("there are no finite numbers to count")
	}
	low, high, n := sorted[0], sorted[len(sorted)-1], float64(len(sorted))
	switch span := high - low; {
	case !isFinite(4 * span):
		return Binning{}, errors.New("these numbers are too far apart to count in bins")
	case span <= max(1e-12*math.Abs(low), 1e-300):
		width := max(1, math.Abs(low)/1e6)
		return Binning{low - width/2, width, 1}, nil
	case bins > 0:
		return Binning{low, span / float64(bins), bins}, nil
	}
	const mostBins, mostSingles = 80, 30
	width := (high - low) / (math.Log2(n) + 1)
	if spread := stat.Quantile(0.75, stat.Empirical, sorted, nil) - stat.Quantile(0.25, stat.Empirical, sorted, nil); spread > 0 {
		width = max(min(width, 2*spread/math.Cbrt(n)), (high-low)/mostBins)
	}
	width = roundWidth(width)
	if allWhole(sorted) && max(-low, high) < 1e15 {
		if width < 1 || high-low <= mostSingles {
			width = 1
		}
		from := width*math.Floor(low/width) - 0.5
		return Binning{from, width, int(math.Ceil((high - from) / width))}, nil
	}
	from := width * math.Floor(low/width+onEdge)
	return Binning{from, width, max(1, int(math.Ceil((high-from)/width-onEdge)))}, nil
}

// onEdge, in widths of a bin, puts a decimal such as 0.3 on the edge that it misses by rounding.
const onEdge = 1e-9

// roundWidth is the nearest of 1, 2 and 5 times a power of ten.
func roundWidth(width float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(width)))
	for _, step := range [][2]float64{{1, math.Sqrt2}, {2, math.Sqrt(10)}, {5, math.Sqrt(50)}} {
		if width < step[1]*unit {
			return step[0] * unit
		}
	}
	return 10 * unit
}

// Edges lists the edges of the bins, one more than there are of them.
func (b Binning) Edges() []float64 {
	return slice.Map(slice.Indices(b.Bins+1), func(i int) float64 { return b.From + float64(i)*b.Width })
}

// Counts counts the finite values in each bin. They must lie within the edges.
func (b Binning) Counts(values []float64) []float64 {
	counts := make([]float64, b.Bins)
	for _, x := range finiteOf(values) {
		counts[max(0, min(int((x-b.From)/b.Width+onEdge), b.Bins-1))]++
	}
	return counts
}

// Histogram draws how many of each column's values fall in each bin.
func Histogram(b Binning, columns ...Column) Figure {
	panel := chart.Panel{Y: chart.Axis{Label: "Count", Whole: true}}
	var all []float64
	for k, c := range columns {
		centres := slice.Map(b.Edges()[1:], func(edge float64) float64 { return edge - b.Width/2 })
		bars := chart.Line{X: centres, Y: b.Counts(c.Values), Colour: chart.Colour(k), Stroke: chart.Bars, BarWidth: b.Width, Subject: chart.Subject{Label: c.Name}}
		if panel.X.Label = c.Name; len(columns) > 1 {
			bars.Name, panel.X.Label = c.Name, "Value"
		}
		panel.Lines, all = append(panel.Lines, bars), append(all, c.Values...)
	}
	panel.X.Whole = allWhole(all)
	finite := len(finiteOf(all))
	alt := fmt.Sprintf("Histogram of %s: %s, %s, in %s of width %.4g.", sentence(columnNames(columns)), count(finite, "value"), describeRange(all), count(b.Bins, "bin"), b.Width)
	if finite < len(all) {
		alt += fmt.Sprintf(" It leaves out %d missing or infinite.", len(all)-finite)
	}
	return single(panel, alt)
}
