package periodic

import "math"

// At gives the branch's orbits at one value of the parameter. It is not ok if one of them could not be found.
// Where the branch is born from another orbit or an equilibrium, it has none of its own.
func (b Branch) At(value float64) (orbits []Orbit, ok bool) {
	last := len(b.Orbits) - 1
	span := 0.0
	for _, o := range b.Orbits {
		span = max(span, math.Abs(o.Value-b.Orbits[0].Value))
	}
	isAt := func(k int) bool { return math.Abs(b.Orbits[k].Value-value) <= 1e-11*span+1e-14*math.Abs(value) }
	isBorrowed := func(e End) bool { return e.Kind == Hopf || e.Kind == Doubling }
	for k, o := range b.Orbits {
		switch {
		case k == 0 && isAt(k) && isBorrowed(b.Began), k == last && isAt(k) && (isBorrowed(b.Ended) || b.Ended.Kind == Closed):
		case isAt(k):
			if k == 0 || !isAt(k-1) {
				orbits = append(orbits, o)
			}
		case k < last && !isAt(k+1) && o.Value < value != (b.Orbits[k+1].Value < value):
			if o, ok = b.Between(k, value); !ok {
				return nil, false
			}
			orbits = append(orbits, o)
		}
	}
	return orbits, true
}
