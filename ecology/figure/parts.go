package figure

import (
	"cmp"
	"fmt"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

// A part is a line, a class of regions or a mark, which a style can change in place.
type part struct {
	chart.Part
	line *chart.Line // if it is one
}

func (p part) label() string {
	if p.line == nil {
		return *p.Name
	}
	return cmp.Or(*p.Name, p.line.Subject.Label)
}

// series lists what a style applies to: the coloured lines and the regions or, in a figure without those, the marks.
// Lines in neutral colours are guides.
func (f Figure) series() []part {
	var series, marks []part
	for _, p := range f.scene.Panels {
		for i := range p.Lines {
			if l := &p.Lines[i]; !l.Colour.Neutral() {
				series = append(series, part{chart.Part{Name: &l.Name, Colour: &l.Colour}, l})
			}
		}
		for i := 0; p.Regions != nil && i < len(p.Regions.Classes); i++ {
			class := &p.Regions.Classes[i]
			series = append(series, part{Part: chart.Part{Name: &class.Name, Colour: &class.Colour}})
		}
		for i := range p.Rules {
			l := &p.Rules[i].Line
			marks = append(marks, part{chart.Part{Name: &l.Name, Colour: &l.Colour}, l})
		}
		for i := range p.Markers {
			marks = append(marks, part{Part: chart.Part{Name: &p.Markers[i].Name, Colour: &p.Markers[i].Colour}})
		}
	}
	if series != nil || slices.ContainsFunc(f.scene.Panels, func(p chart.Panel) bool { return p.Heat != nil }) {
		return series
	}
	return marks
}

// A likeness is what the parts of one group have in common.
type likeness struct {
	label  string
	colour chart.Colour
	stroke chart.Stroke
	itself *string
}

func byName(p part) likeness   { return likeness{label: p.label()} }
func byColour(p part) likeness { return likeness{colour: *p.Colour} }
func byItself(p part) likeness { return likeness{itself: p.Name} }

func bySeries(p part) likeness {
	l := likeness{label: p.label(), colour: *p.Colour}
	if p.line != nil {
		l.stroke = p.line.Stroke
	}
	return l
}

func groupBy(parts []part, like func(part) likeness) (groups [][]part) {
	places := map[likeness]int{}
	for _, p := range parts {
		k, seen := places[like(p)]
		if !seen {
			k, places[like(p)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], p)
	}
	return groups
}

// groups sorts the series in the first of the ways that gives n groups.
func (f Figure) groups(n int, what string, ways ...func(part) likeness) ([][]part, error) {
	for _, like := range ways {
		if groups := groupBy(f.series(), like); len(groups) == n {
			return groups, nil
		}
	}
	groups := groupBy(f.series(), bySeries)
	err := &ecology.Error{Message: fmt.Sprintf("the figure has %d series, but the number of %s is %d", len(groups), what, n)}
	var labels []string
	for _, group := range groups {
		labels = append(labels, chart.Plain(group[0].label()))
	}
	if len(labels) > 0 && !slices.Contains(labels, "") {
		err.Hint = "It shows " + sentence(labels) + "."
	}
	return nil, err
}
