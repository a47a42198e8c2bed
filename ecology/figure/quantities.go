package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

const (
	mostColours = 8   // with more lines than this, a list shares one colour and one name
	mostNames   = 24  // with more states than this, even those that were typed one by one do
	mostLines   = 100 // a longer list is drawn as a map
	fewestCells = 20  // and so is a chain or a lattice from this size on
)

// A Quantity is a formula, or a list or a matrix of them, row by row.
type Quantity struct {
	Label    string // empty for the formula written out
	Shape    []int  // nil for one formula
	Formulas []ecology.Formula
}

// stateGroups takes very many single states for a list.
func stateGroups(m *ecology.Model) []ecology.Group {
	groups := m.StateGroups()
	if n := len(m.States()); len(groups) > mostNames {
		return []ecology.Group{{Label: "States", Shape: []int{n}, Len: n}}
	}
	return groups
}

// drawn lists what is to be drawn of a run.
func (m Member) drawn() []Quantity {
	switch model := m.Run.Model; {
	case m.Named != nil:
		return m.Named
	case m.Quantities != nil:
		return slice.Map(m.Quantities, func(f ecology.Formula) Quantity { return Quantity{Formulas: []ecology.Formula{f}} })
	default:
		return slice.Map(stateGroups(model), func(g ecology.Group) Quantity {
			return Quantity{g.Label, g.Shape, slice.Map(slice.Indices(g.Len), func(i int) ecology.Formula { return model.StateFormula(g.First + i) })}
		})
	}
}

func formulasOf(quantities []Quantity) []ecology.Formula {
	return slices.Concat(slice.Map(quantities, func(q Quantity) []ecology.Formula { return q.Formulas })...)
}

// A look is how one line is told from the others.
type look struct {
	label, symbol string
	colour        chart.Colour
	shade         float64
}

func (l look) line() chart.Line {
	return chart.Line{Name: l.label, Colour: l.colour, Shade: l.shade, Subject: chart.Subject{Label: l.label, Symbol: l.symbol}}
}

// stateLook gives each state a colour of its own or, if they are many, a shade of its list's.
func stateLook(m *ecology.Model, i int) look {
	groups := stateGroups(m)
	if last := groups[len(groups)-1]; last.First+last.Len <= mostColours {
		return look{label: m.Label(i), symbol: m.StateFormula(i).String(), colour: chart.Colour(i)}
	}
	k := slices.IndexFunc(groups, func(g ecology.Group) bool { return i < g.First+g.Len })
	g := groups[k]
	return look{span(m.Label(g.First), m.Label(g.First+g.Len-1)), m.StateFormula(i).String(), chart.Colour(k), shade(i-g.First, g.Len)}
}

func span(first, last string) string {
	if first == last {
		return first
	}
	return first + " … " + last
}

// itemLabel is what a figure calls one of a quantity's formulas.
func (q Quantity) itemLabel(m *ecology.Model, k int) string {
	switch i := m.StateIndex(q.Formulas[k].String()); {
	case i >= 0:
		return m.Label(i)
	case q.Label == "":
		return q.Formulas[k].Label()
	case q.Shape == nil:
		return q.Label
	}
	return fmt.Sprintf("%s[%d]", q.Label, k+1)
}

// isMap reports whether a quantity is better drawn as a heat map than as lines.
func (q Quantity) isMap(m *ecology.Model) bool {
	n := len(q.Formulas)
	if n < fewestCells || n > mostLines || len(q.Shape) > 1 {
		return n >= fewestCells
	}
	first := m.StateIndex(q.Formulas[0].String())
	return first >= 0 && m.StateIndex(q.Formulas[n-1].String()) == first+n-1 && m.IsChain(ecology.Group{First: first, Len: n}, first+n/2)
}

// heat draws a list as index against time, and a matrix as it is at the end. It also describes the panel.
func (q Quantity) heat(run *ecology.Run) (chart.Panel, string, error) {
	clock := run.Model.Time()
	if len(q.Shape) == 2 {
		values, err := run.Sample([]float64{run.Stop}, q.Formulas...)
		if err != nil {
			return chart.Panel{}, "", err
		}
		cells := slices.Concat(values...)
		panel := heatPanel("", slices.Collect(slices.Chunk(cells, q.Shape[1])), Side{Label: "Column"}, Side{Label: "Row"})
		panel.Title, panel.Square = fmt.Sprintf("%s at %s = %.6g", q.Label, clock, run.Stop), q.Shape[0] == q.Shape[1]
		return panel, fmt.Sprintf("Map of %s, %d by %d, with values %s", panel.Title, q.Shape[0], q.Shape[1], describeRange(cells)), nil
	}
	times := evenTimes(run, 400)
	values, err := run.Sample(times, q.Formulas...)
	if err != nil {
		return chart.Panel{}, "", err
	}
	panel := heatPanel(q.Label, values, Side{Label: timeAxis(run.Model).Label, First: times[0], Last: times[len(times)-1]}, Side{Label: "Index"})
	return panel, fmt.Sprintf("Heat map of %s, with the index from 1 to %d against %s from %.6g to %.6g", q.Label, len(values), clock, times[0], times[len(times)-1]), nil
}

// evenTimes gives about so many. For a map their step is odd, so that a cycle of two still shows.
func evenTimes(run *ecology.Run, most int) (times []float64) {
	if !run.Model.Discrete() {
		return floats.Span(make([]float64, most), run.From, run.Stop)
	}
	step := 1 + 2*math.Floor((run.Stop-run.From)/float64(2*most))
	for t := run.From; t <= run.Stop; t += step {
		times = append(times, t)
	}
	return times
}

// RunMaps draws each list of a run as a heat map, however short it is.
func RunMaps(m Member) (Figure, error) {
	lists := slices.DeleteFunc(slices.Clone(m.drawn()), func(q Quantity) bool { return q.Shape == nil })
	if len(lists) == 0 {
		return Figure{}, &ecology.Error{Message: "a heat map of a run needs a list of states or formulas", Hint: "Name them in a list: heatmap(run, [N1, N2, N3])"}
	}
	var scene chart.Figure
	for _, q := range lists {
		panel, alt, err := q.heat(m.Run)
		if err != nil {
			return Figure{}, err
		}
		scene.Panels, scene.Alt = append(scene.Panels, panel), scene.Alt+" "+alt+"."
	}
	scene.Alt = scene.Alt[1:]
	return Figure{scene}, checkPanels(len(lists))
}
