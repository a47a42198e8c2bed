package figure

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/ecology/internal/language/syntax"
)

// A Style shapes a figure. What is left empty stays as it was.
//
// Colours, Strokes and Legend have an item for each series, in the order of the legend, or one for each colour
// that the figure has, as when data and a curve share theirs. One colour or stroke serves for all.
type Style struct {
	XLimits, YLimits [2]float64
	Colours          []string // as in CSS: "red", "#0072b2"
	Strokes          []string // "line", "dashed", "dotted", "dots" or "steps"
	Legend           []string
	NoLegend         bool
	Width, Height    float64 // in centimetres
}

const (
	pixelsPerCentimetre = 96 / 2.54
	longestSide         = 100 // centimetres
)

// Styled gives the figure in a style.
func (f Figure) Styled(s Style) (Figure, error) {
	f = f.clone()
	for _, step := range []func(Style) error{f.limit, f.rename, f.restroke, f.recolour, f.resize} {
		if err := step(s); err != nil {
			return Figure{}, err
		}
	}
	return f, nil
}

func (f *Figure) limit(s Style) error {
	for k, limits := range [][2]float64{s.XLimits, s.YLimits} {
		if limits == [2]float64{} {
			continue
		}
		name := []string{"horizontal", "vertical"}[k]
		if !(limits[0] < limits[1] && isFinite(limits[0]) && isFinite(limits[1])) {
			return fmt.Errorf("the limits of the %s axis must be finite, and the lower must come first", name)
		}
		for i := range f.scene.Panels {
			axis := []*chart.Axis{&f.scene.Panels[i].X, &f.scene.Panels[i].Y}[k]
			if axis.Log && limits[0] <= 0 {
				return fmt.Errorf("the %s axis is logarithmic, so its limits must be above 0", name)
			}
			axis.Min, axis.Max = limits[0], limits[1]
		}
		f.scene.Alt += fmt.Sprintf(" The %s axis shows %.6g to %.6g.", name, limits[0], limits[1])
	}
	return nil
}

func (f *Figure) resize(s Style) error {
	if !(min(s.Width, s.Height) >= 0 && max(s.Width, s.Height) <= longestSide) {
		return fmt.Errorf("width and height are in centimetres, and the limit on each is %d", longestSide)
	}
	if s.Width > 0 {
		f.scene.Width = math.Round(s.Width * pixelsPerCentimetre)
	}
	if s.Height > 0 {
		f.scene.Height = math.Round(s.Height * pixelsPerCentimetre)
	}
	if s.Width+s.Height > 0 && f.scene.Cramped() {
		width, height := f.Size()
		centimetres := func(pixels int) float64 { return math.Ceil(10*float64(pixels)/pixelsPerCentimetre) / 10 }
		return &ecology.Error{
			Message: "this size leaves too little room for the figure",
			Hint:    fmt.Sprintf("The nearest that will do is width=%g, height=%g, in centimetres.", centimetres(width), centimetres(height)),
		}
	}
	return nil
}

func (f *Figure) rename(s Style) error {
	for _, p := range f.scene.Panels {
		for i := 0; s.NoLegend && i < len(p.Lines); i++ {
			p.Lines[i].Subject.Unlisted = true
		}
		for _, part := range p.Parts() {
			if s.NoLegend {
				*part.Name = ""
			}
		}
	}
	if len(s.Legend) == 0 {
		return nil
	}
	groups, err := f.groups(len(s.Legend), "names in the legend", bySeries, byName, byColour)
	for k, group := range groups {
		for _, part := range group {
			if *part.Name = s.Legend[k]; part.line != nil {
				part.line.Subject.Unlisted = s.Legend[k] == ""
			}
		}
	}
	return err
}

var strokes = map[string]chart.Stroke{"line": chart.Solid, "dashed": chart.Dashed, "dotted": chart.Dotted, "dots": chart.Dots, "steps": chart.Steps}

func (f *Figure) restroke(s Style) error {
	if len(s.Strokes) == 0 {
		return nil
	}
	if i := slices.IndexFunc(s.Strokes, func(name string) bool { _, known := strokes[name]; return !known }); i >= 0 {
		return &ecology.Error{Message: fmt.Sprintf("there is no style called %q", s.Strokes[i]), Hint: `The styles are "line", "dashed", "dotted", "dots" and "steps".`}
	}
	if !slices.ContainsFunc(f.series(), func(p part) bool { return p.line != nil }) {
		return errors.New("this figure has no lines or dots to which a style could apply")
	}
	groups, err := [][]part{f.series()}, error(nil)
	if len(s.Strokes) > 1 {
		groups, err = f.groups(len(s.Strokes), "styles", bySeries, byColour)
	}
	for k, group := range groups {
		hasCurve := slices.ContainsFunc(group, func(p part) bool { return p.line != nil && p.line.Stroke != chart.Dots })
		for _, p := range group {
			if p.line != nil && (p.line.Stroke != chart.Dots || !hasCurve) { // data beside a curve stay dots
				p.line.Stroke, p.line.Subject.Styled = strokes[s.Strokes[k]], true
			}
		}
	}
	return err
}

func (f *Figure) recolour(s Style) error {
	colours := make([]chart.Colour, len(s.Colours))
	for i, name := range s.Colours {
		var err error
		if colours[i], err = parseColour(name); err != nil {
			return err
		}
	}
	if len(colours) == 0 || f.recolourHeat(colours) {
		return nil
	}
	f.splitBars(len(colours))
	groups, err := [][]part{f.series()}, error(nil)
	if len(colours) > 1 {
		groups, err = f.groups(len(colours), "colours", byColour, bySeries, byItself)
	}
	changes := map[chart.Colour]chart.Colour{}
	for k, group := range slices.Backward(groups) {
		for _, part := range group {
			changes[*part.Colour], *part.Colour = colours[k], colours[k]
		}
	}
	for _, p := range f.scene.Panels { // bands and markers follow the series whose colour they had
		for _, part := range p.Parts() {
			if colour, changed := changes[*part.Colour]; changed && *part.Colour >= 0 {
				*part.Colour = colour
			}
		}
	}
	return err
}

// recolourHeat reports whether the figure has heat maps and no series, so that the colours are for their scale.
func (f *Figure) recolourHeat(colours []chart.Colour) (done bool) {
	for _, p := range f.scene.Panels {
		if p.Heat != nil && len(f.series()) == 0 {
			p.Heat.Colours, done = colours, true
		}
	}
	return done
}

// splitBars makes a series of each bar, if there is just one row of so many.
func (f *Figure) splitBars(n int) {
	p := &f.scene.Panels[0]
	if len(f.series()) != 1 || len(p.Lines) != 1 || p.Lines[0].Stroke != chart.Bars || len(p.Lines[0].X) != n {
		return
	}
	whole := p.Lines[0]
	p.Lines = slices.Repeat(p.Lines, n)
	for i := range p.Lines {
		p.Lines[i].X, p.Lines[i].Y, p.Lines[i].Colour = whole.X[i:i+1], whole.Y[i:i+1], chart.Colour(i)
	}
}

// plainColours take the place of CSS's harshest, and are those of the palette.
var plainColours = map[string]uint32{
	"blue": 0x0072b2, "red": 0xd7301f, "green": 0x009e73, "orange": 0xe69f00, "purple": 0x7b3294, "pink": 0xcc79a7, "yellow": 0xe6c700,
}

func parseColour(name string) (chart.Colour, error) {
	word := strings.ToLower(strings.ReplaceAll(name, " ", ""))
	if hex, known := plainColours[word]; known {
		return chart.RGB(hex), nil
	}
	if c, known := colornames.Map[word]; known {
		return chart.RGB(uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B)), nil
	}
	digits, marked := strings.CutPrefix(word, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	if hex, err := strconv.ParseUint(digits, 16, 32); marked && len(digits) == 6 && err == nil {
		return chart.RGB(uint32(hex)), nil
	}
	hint := `Colours are named as in CSS, such as "red" and "steelblue", or written like "#0072b2".`
	if nearest := syntax.Nearest(word, slices.Sorted(maps.Keys(colornames.Map))); nearest != "" {
		hint = fmt.Sprintf("Did you mean %q?", nearest)
	}
	return 0, &ecology.Error{Message: fmt.Sprintf("there is no colour called %q", name), Hint: hint}
}
