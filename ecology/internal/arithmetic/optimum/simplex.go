package optimum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/internal/slice"
)

// polish restarts the simplex until it gains no more, since one may collapse short of the bottom. It works in angles θ with
// u = sin²θ, which have no bounds and make an optimum on a face as smooth as any other.
func (s *search) polish(start trial, step float64) (end trial, settled bool) {
	unit := func(angles []float64) []float64 {
		return slice.Map(angles, func(a float64) float64 { return math.Sin(a) * math.Sin(a) })
	}
	f := func(angles []float64) trial { return trial{angles, s.try(unit(angles)).value} }
	best := trial{slice.Map(start.u, func(u float64) float64 { return math.Asin(math.Sqrt(u)) }), start.value}
	for turn := 0; turn < 8 && !settled; turn++ {
		next := nelderMead(f, best, step)
		settled, best, step = !(best.value-next.value > 1e-10*math.Abs(next.value)+1e-24), next, step/4
	}
	if best.value < start.value {
		return trial{unit(best.u), best.value}, settled
	}
	return start, settled
}

// nelderMead has the coefficients of Gao and Han (2012), which suit many dimensions. gonum's would call
// the function from another goroutine, which an interpreter cannot allow.
func nelderMead(f func([]float64) trial, start trial, step float64) trial {
	n := len(start.u)
	size := float64(max(n, 2))
	simplex := []trial{start}
	for i := range n {
		u := slices.Clone(start.u)
		u[i] += step
		simplex = append(simplex, f(u))
	}
	between := func(from, to []float64, share float64) trial {
		return f(slice.Map(slice.Indices(n), func(i int) float64 { return from[i] + share*(to[i]-from[i]) }))
	}
	for range 300 * n {
		slices.SortStableFunc(simplex, byValue)
		best, worst := simplex[0], simplex[n]
		if best.value == worst.value && n > 1 || floats.Distance(best.u, worst.u, math.Inf(1)) < 1e-14 {
			break
		}
		centre := make([]float64, n)
		for _, p := range simplex[:n] {
			floats.AddScaled(centre, 1/float64(n), p.u)
		}
		next := between(centre, worst.u, -1)
		switch {
		case next.value < best.value:
			next = slices.MinFunc([]trial{next, between(centre, next.u, 1+2/size)}, byValue)
		case next.value >= simplex[n-1].value:
			better := slices.MinFunc([]trial{worst, next}, byValue)
			if next = between(centre, better.u, 0.75-0.5/size); next.value >= better.value {
				for k := 1; k <= n; k++ {
					simplex[k] = between(best.u, simplex[k].u, 1-1/size)
				}
				continue
			}
		}
		simplex[n] = next
	}
	return slices.MinFunc(simplex, byValue)
}
