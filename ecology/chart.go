package ecology

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/parallel"
)

// A StabilityChart says which equilibria are stable across two ranges. Rows go along the second
// range and columns along the first, ends included.
type StabilityChart struct {
	Family Family
	Names  []string // of the regions
	Cells  [][]int  // the region at each point of the grid, as an index into Names
	// Fine is a grid four times as close, for drawing. It is computed only between cells that differ.
	Fine [][]int
}

// The names, in a [StabilityChart], of the regions in which no equilibrium is known to be stable.
const (
	NoneStable = "none stable"
	Undecided  = "undecided"
)

// MaxChartPoints limits the points along each side of a chart.
const MaxChartPoints = 500

// Chart finds the stable equilibria on a grid, with so many points on each range (by default 41), on all cores.
func Chart(ctx context.Context, f Family, points int) (*StabilityChart, error) {
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	f = f.valued()
	const refinement = 4
	if _, err := f.ranges(2, "K=1..5, m=0.1..0.4"); err != nil {
		return nil, err
	}
	if points = cmp.Or(points, 41); points < 2 || points > MaxChartPoints {
		return nil, fmt.Errorf("points must be from 2 to the limit on a chart's side, %d, not %d", MaxChartPoints, points)
	}
	side := (points-1)*refinement + 1
	grid, err := f.Grid(side)
	if err != nil {
		return nil, err
	}
	c := &chartBuilder{grid: grid, side: side, regions: make([]string, side*side)}
	for stride, done := refinement, 0.0; stride >= 1 && err == nil; stride, done = stride/2, max(done+0.2, 0.6) {
		pending, report := c.pending(stride, stride == refinement), orSilent(progressOf(ctx))
		err = parallel.Each(ctx, len(pending), func(part float64) { report(done + part*(max(done+0.2, 0.6)-done)) }, func(k int) error {
			return c.classify(WithProgress(ctx, nil), pending[k])
		})
	}
	if err != nil {
		return nil, err
	}
	names := slices.Compact(slices.Sorted(slices.Values(c.regions)))
	return &StabilityChart{f, names, c.rows(names, refinement), c.rows(names, 1)}, nil
}

type chartBuilder struct {
	grid    *Grid
	side    int
	regions []string // by member
}

// pending lists the members to compute at this stride. One whose known neighbours agree takes their region instead.
func (c *chartBuilder) pending(stride int, all bool) (members []int) {
	for i := 0; i < c.side; i += stride {
		for j := 0; j < c.side; j += stride {
			di, dj := i%(2*stride), j%(2*stride)
			if all {
				members = append(members, i*c.side+j)
				continue
			}
			corners := []string{
				c.regions[(i-di)*c.side+j-dj], c.regions[(i-di)*c.side+j+dj], c.regions[(i+di)*c.side+j-dj], c.regions[(i+di)*c.side+j+dj],
			}
			if c.regions[i*c.side+j] = corners[0]; len(slices.Compact(corners)) > 1 {
				members = append(members, i*c.side+j)
			}
		}
	}
	return members
}

func (c *chartBuilder) classify(ctx context.Context, member int) error {
	m, err := c.grid.Member(member)
	if err != nil { // such as a rate of 0 at the end of a range
		c.regions[member] = Undecided
		return nil
	}
	set, err := Equilibria(ctx, m)
	if err == nil {
		c.regions[member] = set.region()
	}
	return err
}

// region names the stable equilibria by who is present at them.
func (s *EquilibriumSet) region() string {
	var stable []string
	doubt := s.Complete.Truth != True
	cornered := false // a point that is not smooth, such as the origin of a ratio-dependent model, may be the only attractor
	for _, e := range s.Points {
		cornered = cornered || e.Stable.Truth == Unknown
		if doubt = doubt || e.Stable.Truth == Unknown && e.linear.Smooth || e.Inside == Unknown && e.Stable.Truth == True; e.Stable.Truth == True {
			stable = append(stable, e.presence())
		}
	}
	switch {
	case doubt, cornered && stable == nil:
		return Undecided
	case stable == nil:
		return NoneStable
	case len(stable) > 1 && len(slices.Compact(slices.Clone(stable))) == 1:
		return fmt.Sprintf("%s (%d states)", stable[0], len(stable))
	}
	return strings.Join(stable, " or ")
}

func (e *Equilibrium) presence() string {
	var present []string
	for i, x := range e.Exact {
		if !x.IsZero() {
			present = append(present, e.Model.Label(i))
		}
	}
	if present == nil && !slices.Contains(e.absent(), true) {
		return "origin"
	}
	return cmp.Or(strings.Join(present, " + "), "extinction")
}

func (c *chartBuilder) rows(names []string, stride int) (rows [][]int) {
	for j := 0; j < c.side; j += stride {
		var row []int
		for i := 0; i < c.side; i += stride {
			row = append(row, slices.Index(names, c.regions[i*c.side+j]))
		}
		rows = append(rows, row)
	}
	return rows
}
