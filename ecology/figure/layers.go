package figure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/figure/internal/chart"
	"lotka/ecology/internal/language/syntax"
)

// A Layer is a figure to be laid over others. Its name tells its series from those of the same name in another layer.
type Layer struct {
	Figure
	Name string
}

// Panels counts the figure's panels.
func (f Figure) Panels() int { return len(f.scene.Panels) }

// Span is the range that the figure covers horizontally. It is empty unless low < high.
func (f Figure) Span() (low, high float64) { return f.scene.Span() }

// Superimpose lays figures in one panel, with one legend. Colours that were chosen stay. Otherwise a table's column
// takes the colour of the state that it is named after, and every other series gets a colour of its own.
func Superimpose(layers ...Layer) (Figure, error) {
	var merged chart.Figure
	var sheets []sheet
	var alts []string
	for k, l := range layers {
		scene := l.clone().scene
		for i, p := range scene.Panels {
			name := cmp.Or(l.Name, scene.Title, fmt.Sprint("no. ", k+1))
			if len(scene.Panels) > 1 {
				name = cmp.Or(p.Title, fmt.Sprint("panel ", i+1))
			}
			sheets = append(sheets, sheet{p, name})
		}
		merged.Width, merged.Height = cmp.Or(merged.Width, scene.Width), cmp.Or(merged.Height, scene.Height)
		if alts = append(alts, scene.Alt); l.Name != "" {
			alts[k] = "(" + l.Name + ") " + scene.Alt
		}
	}
	if err := checkSheets(sheets); err != nil {
		return Figure{}, err
	}
	yLabel := commonLabel(sheets)
	shareColours(sheets)
	standOut(sheets)
	nameSeries(sheets, yLabel)
	panel := sheets[0].Panel
	for _, s := range sheets[1:] {
		panel = joined(panel, s.Panel)
	}
	if panel.Title, panel.Y.Label = "", yLabel; !slices.ContainsFunc(layers[1:], func(l Layer) bool { return l.scene.Title != "" }) {
		merged.Title = layers[0].scene.Title
	}
	merged.Panels, merged.Alt = []chart.Panel{panel}, "In one panel: "+strings.Join(alts, " ")
	return Figure{merged}, nil
}

// Marked lays marks, as [Points] and [Rules] make them, over each panel of the figure.
func (f Figure) Marked(marks Figure) (Figure, error) {
	f = f.clone()
	for i, p := range f.scene.Panels {
		if p.Z != nil {
			return Figure{}, errors.New("a figure in three dimensions cannot take a mark")
		}
		f.scene.Panels[i] = joined(p, marks.scene.Panels[0])
	}
	f.scene.Alt += " " + marks.scene.Alt
	return f, nil
}

// A sheet is a panel that is being laid over others.
type sheet struct {
	chart.Panel
	name string
}

func checkSheets(sheets []sheet) error {
	maps := 0
	for _, s := range sheets {
		if s.Regions != nil || s.Heat != nil {
			maps++
		}
		switch names := sheets[0].X.Names; {
		case (s.Z == nil) != (sheets[0].Z == nil):
			return errors.New("a flat figure and one in three dimensions cannot share a panel")
		case maps > 1:
			return errors.New("two maps cannot share a panel, since one would hide the other")
		case names != nil && s.X.Names != nil && !slices.Equal(*names, *s.X.Names):
			return errors.New("bars with different names cannot share a panel")
		}
	}
	return nil
}

// commonLabel is the first label of a vertical axis that is not just the name of one of the series.
func commonLabel(sheets []sheet) string {
	var names []string
	for _, s := range sheets {
		isName := slices.ContainsFunc(s.Lines, func(l chart.Line) bool { return l.Subject.Label == s.Y.Label })
		if s.Y.Label != "" && !isName {
			return s.Y.Label
		}
		for _, l := range s.Lines {
			if models := modelled(sheets, l); len(models) == 0 {
				names = append(names, l.Subject.Label)
			}
		}
	}
	if names = slices.Compact(names); len(names) == 1 {
		return names[0]
	}
	if !slices.ContainsFunc(sheets, func(s sheet) bool { return !s.Y.FromZero }) {
		return "Population"
	}
	if first := sheets[0]; len(first.Lines) > 0 && first.Lines[0].Stroke == chart.Dots && len(names) == 2 { // data, and a curve through them
		return first.Y.Label
	}
	return ""
}

// modelled gives the curves of the state that a column is named after, by its name or else, in any letter case, its label.
func modelled(sheets []sheet, column chart.Line) (curves []chart.Line) {
	name := syntax.Canonical(column.Subject.Symbol)
	for _, matches := range []func(chart.Subject) bool{
		func(s chart.Subject) bool { return syntax.Canonical(s.Symbol) == name },
		func(s chart.Subject) bool {
			return strings.EqualFold(syntax.Canonical(s.Symbol), name) || strings.EqualFold(syntax.Canonical(s.Label), name)
		},
	} {
		for i := 0; i < len(sheets) && column.Subject.Column && name != ""; i++ {
			for _, l := range sheets[i].Lines {
				if !l.Subject.Column && matches(l.Subject) {
					curves = append(curves, l)
				}
			}
		}
		if curves != nil {
			break
		}
	}
	return curves
}

// shareColours moves each colour of the palette that an earlier sheet has used to the first that is free.
func shareColours(sheets []sheet) {
	taken, follows := map[chart.Colour]bool{}, map[*chart.Colour]*chart.Line{}
	for _, s := range sheets {
		for i := range s.Lines {
			l := &s.Lines[i]
			curves := modelled(sheets, *l)
			if curves != nil && !l.Subject.Styled {
				l.Stroke = chart.Dots
			}
			if curves != nil && l.Colour >= 0 && !slices.ContainsFunc(curves, func(c chart.Line) bool { return c.Colour != curves[0].Colour }) {
				follows[&l.Colour] = l
			}
		}
	}
	for _, s := range sheets {
		parts := slices.DeleteFunc(s.Parts(), func(p chart.Part) bool { return *p.Colour < 0 || follows[p.Colour] != nil })
		moves := map[chart.Colour]chart.Colour{}
		for _, p := range parts {
			if !taken[*p.Colour] {
				moves[*p.Colour], taken[*p.Colour] = *p.Colour, true
			}
		}
		free := chart.Colour(0)
		for _, p := range parts {
			if _, placed := moves[*p.Colour]; !placed {
				for taken[free] {
					free++
				}
				moves[*p.Colour], taken[free] = free, true
			}
			*p.Colour = moves[*p.Colour]
		}
	}
	for colour, column := range follows {
		*colour = modelled(sheets, *column)[0].Colour
	}
}

// nameSeries gives a legend to the series that needed none while alone, and tells apart those of one name.
func nameSeries(sheets []sheet, yLabel string) {
	owners := map[string]map[int]bool{}
	for k, s := range sheets {
		isRandom := slices.ContainsFunc(s.Lines, func(l chart.Line) bool { return l.Subject.Random })
		crowded := !isRandom && len(groupBy(single(s.Panel, "").series(), bySeries)) > MaxPanels
		for i := range s.Lines {
			l := &s.Lines[i]
			if curves := modelled(sheets, *l); curves != nil && !l.Subject.Unlisted && (l.Name == "" || l.Name == l.Subject.Label) {
				l.Name = curves[0].Subject.Label + " (data)"
			}
			if l.Name == "" && !l.Subject.Unlisted && !crowded && len(sheets) > 1 {
				l.Name = l.Subject.Label
			}
			if owners[l.Name] == nil {
				owners[l.Name] = map[int]bool{}
			}
			owners[l.Name][k] = true
		}
	}
	for _, s := range sheets {
		for i := range s.Lines {
			if l := &s.Lines[i]; l.Name != "" && len(owners[l.Name]) > 1 && !l.Colour.Neutral() {
				l.Name = strings.TrimPrefix(l.Name+", "+s.name, yLabel+", ")
			}
		}
	}
}

func joined(p, q chart.Panel) chart.Panel {
	p.X, p.Y = joinedAxis(p.X, q.X), joinedAxis(p.Y, q.Y)
	p.Regions, p.Heat, p.Square = cmp.Or(p.Regions, q.Regions), cmp.Or(p.Heat, q.Heat), p.Square || q.Square
	p.Bands, p.Arrows, p.Lines = slices.Concat(p.Bands, q.Bands), slices.Concat(p.Arrows, q.Arrows), slices.Concat(p.Lines, q.Lines)
	p.Rules, p.Markers = slices.Concat(p.Rules, q.Rules), slices.Concat(p.Markers, q.Markers)
	return p
}

// joinedAxis keeps the limits that either axis has, and fits the data only if both do.
func joinedAxis(a, b chart.Axis) chart.Axis {
	if a.Min < a.Max && b.Min < b.Max {
		a.Min, a.Max = min(a.Min, b.Min), max(a.Max, b.Max)
	} else if b.Min < b.Max {
		a.Min, a.Max = b.Min, b.Max
	}
	a.Label, a.Names, a.Least = cmp.Or(a.Label, b.Label), cmp.Or(a.Names, b.Names), max(a.Least, b.Least)
	a.Log, a.FromZero, a.Reversed = a.Log || b.Log, a.FromZero || b.FromZero, a.Reversed || b.Reversed
	return a
}
