package random

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// Sample takes n places from 0 to length - 1, in the order drawn. Weights are nil for equal chances, or else finite
// and not negative. There must be enough places with a chance of being taken.
func Sample(r *rand.Rand, n, length int, replace bool, weights []float64) []int {
	places := make([]int, n)
	switch {
	case n == 0:
	case weights != nil && replace:
		weighted(r, places, weights)
	case weights != nil:
		race(r, places, weights)
	case replace:
		for k := range places {
			places[k] = r.IntN(length)
		}
	default:
		distinct(r, places, length)
	}
	return places
}

// distinct begins a Fisher–Yates shuffle, and keeps only the places that it has moved.
func distinct(r *rand.Rand, places []int, length int) {
	moved := make(map[int]int, len(places))
	at := func(i int) int {
		if place, ok := moved[i]; ok {
			return place
		}
		return i
	}
	for k := range places {
		i := k + r.IntN(length-k)
		places[k], moved[i] = at(i), at(k)
	}
}

func weighted(r *rand.Rand, places []int, weights []float64) {
	sums, total, largest := make([]float64, len(weights)), 0.0, slices.Max(weights)
	for i, w := range weights {
		total += w / largest
		sums[i] = total
	}
	for k := range places {
		places[k] = sort.SearchFloat64s(sums, (1-r.Float64())*total)
	}
}

// race gives each place an exponential waiting time at the rate of its weight. The order of arrival is that of
// drawing one by one from those that are left.
func race(r *rand.Rand, places []int, weights []float64) {
	var order []int
	times := make([]float64, len(weights))
	for i, w := range weights {
		if w > 0 {
			order, times[i] = append(order, i), math.Log(r.ExpFloat64())-math.Log(w)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
	copy(places, order)
}
