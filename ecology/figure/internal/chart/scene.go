// Package chart draws a plain description of a picture as SVG, PNG or PDF, with gonum/plot.
// It knows nothing of models. Any numbers may be given: what cannot be drawn is left out.
//
// A figure is laid out as a page, and the page is tiled with panels. Each panel has a view, which takes
// data through scales to the unit cube, clips them there and projects them. Paths are then thinned, or
// turned into images if they stay too long, and only then reach a surface: SVG, or a canvas of gonum's.
// The axes and plotters of gonum/plot are not used, as they hang or panic on data that models produce.
package chart

// A Figure is one panel, or a grid of them. Any of its texts may hold simple TeX between dollar signs.
type Figure struct {
	Title  string
	Alt    string // the figure in words
	Panels []Panel
	Shared bool // the panels are small multiples, with the same axis limits
	// Width and Height are those of the page in CSS pixels, or 0 for what suits the panels.
	Width, Height float64
}

// A Panel is one pair of axes, or a box of three.
type Panel struct {
	Title   string
	X, Y    Axis
	Z       *Axis // set for a view in three dimensions, which draws Lines and Markers only
	Square  bool  // the area of the data is square, and axes that fit the data have the same unit
	Regions *Regions
	Heat    *Heat
	Bands   []Band
	Arrows  []Arrow
	Lines   []Line
	Rules   []Rule
	Markers []Marker
}

// An Axis fits the data unless Min is less than Max.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64
	FromZero bool    // when fitting data that is not negative, start at 0
	Least    float64 // the least span of a fitted linear axis, within which the data differ only by error
	Floor    float64 // stands in for a Min that a log axis cannot show
	Whole    bool    // the ticks are at whole numbers
	Reversed bool
	Names    *[]string // the ticks, at 1, 2, 3 and so on
}

// A Colour is an index into the colour-blind-safe palette, one of the neutral colours, or what [RGB] gives.
type Colour int

// The neutral colours.
const (
	Ink  Colour = -1
	Grey Colour = -2
)

const firstRGB Colour = -16

// RGB is the colour that is written 0xrrggbb.
func RGB(hex uint32) Colour { return firstRGB - Colour(hex&0xffffff) }

// Neutral reports whether the colour is Ink or Grey, which are for guides and marks.
func (c Colour) Neutral() bool { return firstRGB < c && c < 0 }

// A Stroke is a style of line.
type Stroke int

// The styles of line.
const (
	Solid Stroke = iota
	Dashed
	Dotted
	Thin
	Beaded // a thin line with a dot at each point while they can be told apart, for generations of a map
	Dots   // a scatter of any number of points: few are drawn as discs, many as an image
	Steps  // each value holds until the next point
	Bars   // a bar from 0 to each point
)

// A Line joins points in order, and is broken at each that cannot be drawn.
// Here and below, what has a Name is listed in the figure's one legend, once for each name.
type Line struct {
	Name     string
	X, Y, Z  []float64
	Colour   Colour
	Stroke   Stroke
	Directed bool    // arrowheads show the direction of travel
	Shade    float64 // from -1 (paler) to 1 (darker), among the lines that share a colour and a name
	BarWidth float64 // in the units of the x axis
	Subject  Subject
}

// A Subject is what a line shows. It is not drawn, but serves those who restyle and combine figures.
type Subject struct {
	Label    string // its name, even where no legend is needed
	Symbol   string // the name of a state, of a named part or of a column
	Column   bool   // it is a table's column, not a model's output
	Random   bool   // it is a replicate, or the median of many
	Styled   bool   // its stroke was chosen
	Unlisted bool   // it was taken out of the legend
}

// A Rule crosses the whole panel, at the one X or the one Y of its line.
type Rule struct {
	Line
	Text string
}

// A Shape is the symbol of a marker.
type Shape int

// The symbols.
const (
	Disc     Shape = iota // filled: stable
	Ring                  // open: unstable
	HalfDisc              // half filled: undecided
	Square                // a start
	Diamond               // a special point
	Left                  // arrowheads, for the direction of change
	Right
)

// A Marker is a symbol at one point.
type Marker struct {
	Name    string
	Text    string // written beside it, clear of other markers' texts
	X, Y, Z float64
	Colour  Colour
	Shape   Shape
}

// Heat colours a grid of cells by value, and has a colour bar. The cells' centres are evenly spaced, ends included.
type Heat struct {
	XMin, XMax, YMin, YMax float64
	Cells                  [][]float64 // in rows of one length; row 0 is at YMin
	Label                  string
	Log                    bool
	Colours                []Colour // from the least value to the greatest, in place of the usual ones
}

// A Band shades the space between two curves, and is broken at NaN.
type Band struct {
	Name         string
	X, Low, High []float64
	Colour       Colour
}

// An Arrow shows the direction (DX, DY), in the axes' units, at a point. All have the same length on the page.
type Arrow struct{ X, Y, DX, DY float64 }

// Regions colours a grid of cells by class. The cells' centres are evenly spaced in value, ends included.
type Regions struct {
	XMin, XMax, YMin, YMax float64
	Cells                  [][]int // Cells[row][column] indexes Classes; row 0 is at YMin
	Classes                []Class
}

// A Class is one kind of region.
type Class struct {
	Name   string
	Colour Colour
}
