package bifurcate

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/parallel"
)

// A lattice holds the probes of a plane. They seed the lines, and then check the curves.
type lattice struct {
	values [2][]number.Real
	probes [][]*probe // by the first parameter, and then the second
}

// at is a short decimal that lies so far along the range.
func (r Range) at(share float64) number.Real {
	unit := number.Int(10).PowInt(int(math.Floor(math.Log10((r.Hi-r.Lo)*min(share, 0.1)))) - 3)
	return number.Decimal(math.Floor((r.Lo + (r.Hi-r.Lo)*share) / unit.Float64())).Add(number.Decimal(0.3)).Mul(unit)
}

// latticeValues has one just inside each end, seven between, and over a wide range some spaced by ratios.
// They avoid round numbers, and the offset keeps two equal ranges off the diagonal.
func (r Range) latticeValues(offset float64) (values []number.Real) {
	a := r.axis()
	shareAt := func(along float64) float64 { return (a.decode(a.encode(r.Lo)+along) - r.Lo) / (r.Hi - r.Lo) }
	shares := []float64{min(shareAt(offset/400), offset/400), 1 - offset/400}
	for k := range 7 {
		shares = append(shares, (float64(k)+offset)/7)
	}
	for k := range 4 {
		if share := shareAt((float64(k) + offset) / 4); share < 0.04 {
			shares = append(shares, share)
		}
	}
	slices.Sort(shares)
	for _, share := range shares {
		values = append(values, r.at(share))
	}
	return values
}

func (s *surveyor) probeAt(at [2]number.Real) (*probe, error) {
	return prove(s.ctx, s.base, parametersOf(s.ranges), at[:])
}

// probeLattice fails only if every probe does, since a model may have no meaning in a part of the plane.
func (s *surveyor) probeLattice(progress func(float64)) (*lattice, error) {
	g := &lattice{values: [2][]number.Real{s.ranges[0].latticeValues(0.4817), s.ranges[1].latticeValues(0.5431)}}
	side := len(g.values[1])
	all, failures := make([]*probe, len(g.values[0])*side), make([]error, len(g.values[0])*side)
	err := parallel.Each(s.ctx, len(all), progress, func(k int) error {
		all[k], failures[k] = s.probeAt(g.at(k/side, k%side))
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !slices.Contains(failures, nil) {
		return nil, failures[0]
	}
	for _, p := range all {
		if !p.complete {
			s.note("at some values it was not proved that all equilibria were found, so a curve may be missing")
		}
		if p.continuum {
			s.note("there is a continuum of equilibria, whose bifurcations are not followed")
		}
	}
	g.probes = slices.Collect(slices.Chunk(all, side))
	return g, nil
}

func (g *lattice) at(i, j int) [2]number.Real { return [2]number.Real{g.values[0][i], g.values[1][j]} }

// audit asks for a curve between any two neighbouring probes that differ, and looks closer where there is none.
func (s *surveyor) audit(g *lattice) {
	const mostSearches = 6
	searches, missed := 0, []string{}
	for i, row := range g.probes {
		for j, here := range row {
			for _, next := range [][2]int{{i + 1, j}, {i, j + 1}} {
				if next[0] == len(g.probes) || next[1] == len(row) {
					continue
				}
				there, from, to := g.probes[next[0]][next[1]], g.at(i, j), g.at(next[0], next[1])
				if !here.complete || !there.complete || !here.differs(there) || s.isCrossed(from, to) {
					continue
				}
				near := from
				if searches++; searches <= mostSearches {
					near = s.search(here, from, to)
				}
				if !s.isCrossed(from, to) {
					missed = append(missed, s.describe(number.Floats(near[:])))
				}
			}
		}
	}
	if len(missed) > 0 {
		s.note(fmt.Sprintf("the equilibria change near %s, where no curve was found: one may be missing, or an equilibrium "+
			"may meet a corner of the equations, turn negative or go to infinity there", missed[0]))
	}
}

// search bisects for a change between two places, and takes lines from both sides of it.
func (s *surveyor) search(first *probe, from, to [2]number.Real) (near [2]number.Real) {
	sides, half := [2]*probe{first, first}, number.Decimal(0.5)
	for range 10 {
		middle := [2]number.Real{from[0].Add(to[0]).Mul(half), from[1].Add(to[1]).Mul(half)}
		p, _ := s.probeAt(middle) // one that fails is not complete
		if !p.complete {
			break
		}
		if first.differs(p) {
			sides[1], to = p, middle
		} else {
			sides[0], from = p, middle
		}
	}
	for _, seed := range places(sides[:]) {
		s.cross(seed)
	}
	s.drain()
	return from
}

// isCrossed reports whether a curve passes between two places that differ in one parameter, or all but does.
func (s *surveyor) isCrossed(from, to [2]number.Real) bool {
	const slack = 1e-3
	var lo, hi [2]float64
	for k, a := range s.axes[len(s.balance):] {
		lo[k], hi[k] = a.encode(from[k].Float64())-slack, a.encode(to[k].Float64())+slack
	}
	for _, l := range s.loci {
		for i := 1; i < len(l.points); i++ {
			a, b := l.position(l.points[i-1].Z), l.position(l.points[i].Z)
			if max(a[0], b[0]) >= lo[0] && min(a[0], b[0]) <= hi[0] && max(a[1], b[1]) >= lo[1] && min(a[1], b[1]) <= hi[1] {
				return true
			}
		}
	}
	return false
}

func (s *surveyor) describe(values []float64) string {
	return fmt.Sprintf("%s = %.4g, %s = %.4g", s.ranges[0].Name, values[0], s.ranges[1].Name, values[1])
}
