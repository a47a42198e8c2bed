package ecology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/basin"
	"lotka/ecology/internal/language/sym"
)

// A BasinMap says where each start leads, over one range of starts or two. It is numerical, and proves nothing.
type BasinMap struct {
	Family     Family
	Attractors []*Attractor
	Fractions  []float64 // the share of the cells that leads to each; they add up to 1
	// Cells holds indices into Attractors. Its columns divide the first range evenly, and its rows the second, if there is one.
	Cells [][]int
	// Equilibria lists those in the domain that were found, attracting or not.
	Equilibria []*Equilibrium
}

// MaxBasinCells limits the cells of a [BasinMap].
const MaxBasinCells = 250_000

// Basins cuts each range of starts into so many cells (by default 100, or 1000 if there is one range), and
// follows runs from their centres, on all cores. It runs a coarse lattice and every cell beside another
// outcome, so it can miss an island narrower than a 25th of the ranges, unless a stable equilibrium lies in that.
func Basins(ctx context.Context, f Family, points int) (*BasinMap, error) {
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	vars, err := f.startRanges()
	if err != nil {
		return nil, err
	}
	g, err := newStartGrid(f, vars, points)
	if err != nil {
		return nil, err
	}
	c, err := newCatalogue(ctx, g)
	if err != nil {
		return nil, err
	}
	labels, err := g.Label(g.seeds(c.set), func(cells, labels []int) error { return c.classify(ctx, cells, labels) })
	if err != nil {
		return nil, err
	}
	c.dropUnconfirmed(labels)
	b := &BasinMap{Family: f, Cells: slices.Collect(slices.Chunk(labels, g.Columns))}
	b.Equilibria = slices.DeleteFunc(slices.Clone(c.set.Points), func(e *Equilibrium) bool { return e.Inside == False })
	b.tally(c.attractors, labels)
	for _, a := range b.Attractors {
		a.findOrbit(WithProgress(ctx, nil))
	}
	return b, ctx.Err()
}

// Centre is the middle of cell i along range k.
func (b *BasinMap) Centre(k, i int) float64 {
	return b.Family.Axes[k].along((float64(i) + 0.5) / float64(len(b.Cells[0])))
}

func (a Axis) along(share float64) float64 {
	return a.Min.Float64() + share*(a.Max.Float64()-a.Min.Float64())
}

// tally keeps the attractors that some cell leads to, in order, and numbers the cells to match.
func (b *BasinMap) tally(all []*Attractor, labels []int) {
	counts := map[*Attractor]int{}
	for _, label := range labels {
		counts[all[label]]++
	}
	b.Attractors = slices.DeleteFunc(slices.Clone(all), func(a *Attractor) bool { return counts[a] == 0 })
	slices.SortStableFunc(b.Attractors, compareAttractors)
	for _, a := range b.Attractors {
		b.Fractions = append(b.Fractions, float64(counts[a])/float64(len(labels)))
	}
	for cell, label := range labels {
		labels[cell] = slices.Index(b.Attractors, all[label])
	}
}

// startRanges checks that a family has one or two axes, which are ranges of starts.
func (f Family) startRanges() ([]sym.Expr, error) {
	m := f.Model
	vars, err := f.variables()
	if err != nil {
		return nil, err
	}
	example := m.States()[0] + "=0..3"
	if len(m.States()) > 1 {
		example += ", " + m.States()[1] + "=0..2"
	}
	hint := fmt.Sprintf("Write: basins(%s(%s))", m.Name(), example)
	for _, axis := range f.Axes {
		if m.StateIndex(axis.Name) < 0 {
			return nil, &Error{Message: axis.Name + " is a parameter, and basins are of starts", Hint: hint}
		} else if !axis.IsRange() {
			return nil, &Error{Message: axis.Name + " needs a range here, not a list", Hint: hint}
		}
	}
	if len(vars) != 1 && len(vars) != 2 {
		return nil, &Error{Message: fmt.Sprintf("the starts of one or two states must vary here, not of %d", len(vars)), Hint: hint}
	}
	if m.core.CheckAutonomous() != nil {
		return nil, &Error{
			Message: m.Name() + " has pulses or depends on time, so a run that seems to have settled may yet change",
			Hint:    "sweep gives the state at a set time for each start.",
		}
	}
	return vars, nil
}

// A startGrid is the cells of a basin map.
type startGrid struct {
	basin.Grid
	family Family
	vars   []sym.Expr
}

func newStartGrid(f Family, vars []sym.Expr, points int) (*startGrid, error) {
	usual, nodes, most := 1000, 250, MaxBasinCells
	if len(vars) == 2 {
		usual, nodes, most = 100, 25, int(math.Sqrt(MaxBasinCells))
	}
	if points = cmp.Or(points, usual); points < 2 || points > most {
		return nil, fmt.Errorf("points must be from 2 to %d, by the limit on a basin map's cells, not %d", most, points)
	}
	g := &startGrid{basin.Grid{Columns: points, Rows: 1, Stride: max(points/nodes, 1)}, f, vars}
	if len(vars) == 2 {
		g.Rows = points
	}
	return g, nil
}

// member starts a hair from the cell's centre, to alternate sides. A separatrix through the centres,
// such as the diagonal of a symmetric model, then gives half of those cells to each side.
func (g *startGrid) member(cell int) (*Model, error) {
	places, values := [2]int{cell % g.Columns, cell / g.Columns}, make([]Number, len(g.vars))
	for k := range values {
		hair := [2]float64{0.0031, 0.0007}[k] * float64(1-2*(places[k]%2))
		values[k] = Decimal(g.family.Axes[k].along((float64(places[k]) + 0.5 + hair) / float64(g.Columns)))
	}
	return g.family.Model.with(g.vars, values)
}

// seeds lists the cells in which a stable equilibrium lies.
func (g *startGrid) seeds(set *EquilibriumSet) (cells []int) {
	for _, e := range set.Points {
		cell, isWithin := 0, e.Stable.Truth == True
		for _, axis := range slices.Backward(g.family.Axes) {
			share := (e.State[e.Model.StateIndex(axis.Name)] - axis.Min.Float64()) / axis.Max.Sub(axis.Min).Float64()
			cell, isWithin = cell*g.Columns+min(int(share*float64(g.Columns)), g.Columns-1), isWithin && share >= 0 && share <= 1
		}
		if isWithin {
			cells = append(cells, cell)
		}
	}
	return cells
}
