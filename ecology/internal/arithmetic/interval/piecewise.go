package interval

import (
	"math"
	"sort"
)

// Floor is the greatest whole number that is not above x.
func (x Interval) Floor() Interval { return Interval{math.Floor(x.Lo), math.Floor(x.Hi)} }

// Ceil is the least whole number that is not below x.
func (x Interval) Ceil() Interval { return x.Neg().Floor().Neg() }

// Mod is x - y·floor(x/y), which lies between 0 and y.
func (x Interval) Mod(y Interval) Interval {
	return x.Sub(y.Mul(x.Div(y).Floor())).Meet(y.Hull(Point(0)))
}

// Item is the item of the list whose place, counting from 1, is x.
func (x Interval) Item(list Box) Interval {
	item := Empty
	for k := max(math.Ceil(x.Lo), 1); k <= min(x.Hi, float64(len(list))); k++ {
		item = item.Hull(list[int(k)-1])
	}
	return item
}

// Interpolate joins two values or more by straight lines, and holds the first and the last outside
// their times, which must increase.
func (x Interval) Interpolate(times, values Box) Interval {
	y, last := Empty, len(times)-2
	first := sort.Search(last, func(i int) bool { return times[i+1].Hi > x.Lo })
	for i := first; i <= last && (i == first || times[i].Lo < x.Hi); i++ {
		share := x.Sub(times[i]).Div(times[i+1].Sub(times[i])).Max(Point(0)).Min(Point(1))
		y = y.Hull(values[i].Add(values[i+1].Sub(values[i]).Mul(share)).Meet(values[i].Hull(values[i+1])))
	}
	return y
}
