package ecology

import (
	"context"
	"math"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/parallel"
)

// regionSide is the number of cells along each side of the chart under a diagram's curves.
const regionSide = 241

// A regionFiller spreads the region of each cell that has been computed as far as the curves let it.
type regionFiller struct {
	*CurveDiagram
	vars     []sym.Expr
	walls    map[[2]int]bool // between two cells, the lower first
	computed []int
	regions  []string // by cell, row by row
}

// Regions is the chart to lay under the curves. Only a few cells between them are computed, and more
// wherever two regions meet without a curve, so it costs far less than [Chart] and is finer.
func (d *CurveDiagram) Regions(ctx context.Context) (*StabilityChart, error) {
	const spacing, rounds, mostInRound = 30, 10, 60
	vars, err := d.Family.variables()
	if err != nil {
		return nil, err
	}
	f := &regionFiller{CurveDiagram: d, vars: vars, walls: map[[2]int]bool{}, regions: make([]string, regionSide*regionSide)}
	f.buildWalls()
	var pending []int
	for cell := range f.regions {
		if cell%regionSide%spacing == spacing/2 && cell/regionSide%spacing == spacing/2 {
			pending = append(pending, cell)
		}
	}
	for round := 0; round < rounds && len(pending) > 0; round++ {
		if err := parallel.Each(ctx, len(pending), nil, func(k int) error { return f.compute(WithProgress(ctx, nil), pending[k]) }); err != nil {
			return nil, err
		}
		f.computed = append(f.computed, pending...)
		enclosed, disputed := f.doubts()
		pending = slices.Compact(slices.Sorted(slices.Values(slices.Concat(thinned(enclosed, mostInRound), thinned(disputed, mostInRound)))))
	}
	f.walls = nil // any sliver that is left takes its neighbour's region
	f.spread(f.regions, slices.DeleteFunc(allCells(), func(cell int) bool { return f.regions[cell] == "" }))
	return f.chart(), nil
}

func allCells() []int {
	cells := make([]int, regionSide*regionSide)
	for cell := range cells {
		cells[cell] = cell
	}
	return cells
}

func thinned(cells []int, most int) (kept []int) {
	for k := range min(len(cells), most) {
		kept = append(kept, cells[k*len(cells)/min(len(cells), most)])
	}
	return kept
}

// A cell is judged a little off its centre: inside the ranges, and away from the round numbers where thresholds lie.
var regionInset = [2][2]float64{{0.0137, 0.0291}, {0.0213, 0.0119}}

func (f *regionFiller) scale(k int) (first, step float64) {
	lo, hi := f.Family.Axes[k].Min.Float64(), f.Family.Axes[k].Max.Float64()
	width := (hi - lo) / (regionSide - 1)
	return lo + regionInset[k][0]*width, width * (1 - (regionInset[k][0]+regionInset[k][1])/(regionSide-1))
}

func (f *regionFiller) compute(ctx context.Context, cell int) error {
	var values []Number
	for k, index := range []int{cell % regionSide, cell / regionSide} {
		first, step := f.scale(k)
		unit := Decimal(10).PowInt(int(math.Floor(math.Log10(step))) - 3) // short decimals keep the proofs quick
		values = append(values, Decimal(math.Round((first+step*float64(index))/unit.Float64())).Mul(unit))
	}
	f.regions[cell] = Undecided
	m, err := f.Family.Model.with(f.vars, values)
	if err != nil { // the model has no meaning here
		return nil
	}
	set, err := Equilibria(ctx, m)
	if err == nil {
		f.regions[cell] = set.region()
	}
	return err
}

// buildWalls follows the stretches of curves that change what is stable, and a step beyond so that they meet.
func (f *regionFiller) buildWalls() {
	onGrid := func(s CurveSample) (at [2]float64) {
		for k := range at {
			first, step := f.scale(k)
			at[k] = (s.Value[k] - first) / step
		}
		return at
	}
	for _, c := range f.Curves {
		for i := 1; i < len(c.Samples); i++ {
			if slices.ContainsFunc(c.Samples[max(i-2, 0):min(i+2, len(c.Samples))], func(s CurveSample) bool { return !s.AlreadyUnstable }) {
				f.buildWall(onGrid(c.Samples[i-1]), onGrid(c.Samples[i]))
			}
		}
	}
}

func (f *regionFiller) buildWall(from, to [2]float64) {
	strides := [2]int{1, regionSide}
	for k := range 2 {
		for line := math.Ceil(min(from[k], to[k])); line < max(from[k], to[k]); line++ {
			across := math.Floor(from[1-k] + (to[1-k]-from[1-k])*(line-from[k])/(to[k]-from[k]))
			if cell := int(line)*strides[k] + int(across)*strides[1-k]; across >= 0 && line >= 0 && line < regionSide {
				f.walls[[2]int{cell, cell + strides[1-k]}] = true
			}
		}
	}
}

// neighbours visits the cells beside one that no wall parts from it.
func (f *regionFiller) neighbours(cell int, visit func(next int)) {
	for _, next := range [4]int{cell - 1, cell + 1, cell - regionSide, cell + regionSide} {
		isBeside := next/regionSide == cell/regionSide || next%regionSide == cell%regionSide
		if next >= 0 && next < len(f.regions) && isBeside && !f.walls[[2]int{min(cell, next), max(cell, next)}] {
			visit(next)
		}
	}
}

// spread gives each empty cell that it reaches the region of the nearest source, and lists the cells in that order.
func (f *regionFiller) spread(regions []string, queue []int) []int {
	for i := 0; i < len(queue); i++ {
		f.neighbours(queue[i], func(next int) {
			if regions[next] == "" {
				regions[next], queue = regions[queue[i]], append(queue, next)
			}
		})
	}
	return queue
}

// doubts spreads the computed cells anew. It gives a cell of each part that none reaches, and those where two regions meet without a wall.
func (f *regionFiller) doubts() (enclosed, disputed []int) {
	regions := make([]string, len(f.regions))
	for _, cell := range f.computed {
		regions[cell] = f.regions[cell]
	}
	for _, cell := range f.spread(regions, slices.Clone(f.computed))[len(f.computed):] {
		f.neighbours(cell, func(next int) {
			if regions[next] != regions[cell] {
				disputed = append(disputed, cell)
			}
		})
	}
	f.regions = slices.Clone(regions)
	for cell := range regions {
		if regions[cell] == "" {
			regions[cell] = Undecided
			if part := f.spread(regions, []int{cell}); len(part) > 2 {
				enclosed = append(enclosed, part[len(part)/2])
			}
		}
	}
	slices.Sort(disputed)
	return enclosed, disputed
}

func (f *regionFiller) chart() *StabilityChart {
	c := &StabilityChart{Family: f.Family, Names: slices.Compact(slices.Sorted(slices.Values(f.regions)))}
	for row := range slices.Chunk(f.regions, regionSide) {
		cells := make([]int, regionSide)
		for i, name := range row {
			cells[i] = slices.Index(c.Names, name)
		}
		c.Cells = append(c.Cells, cells)
	}
	c.Fine = c.Cells
	return c
}
