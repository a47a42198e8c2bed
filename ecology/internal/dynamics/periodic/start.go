package periodic

import (
	"errors"
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/dynamics/simulate"
)

// seedValues are those at which the start is run: the model's own, and some across the range.
// Over a wide range, half of them are spaced by ratios.
func (t *tracer) seedValues() (values []float64) {
	const count = 10
	if own := t.ownValue(); t.Lo <= own && own <= t.Hi {
		values = append(values, own)
	}
	for k := range count {
		share := (float64(k) + 0.382) / count
		if values = append(values, t.share(share)); k%2 == 1 && t.Lo >= 0 && t.Hi > 20*t.Lo {
			values[len(values)-1] = t.Hi * math.Pow(max(t.Lo/t.Hi, 1e-3), share)
		}
	}
	return append(values, t.share(0.987))
}

func (t *tracer) ownValue() float64 { return t.Model.Values[t.Parameter].Float64() }

const notIsolated = "the start leads to a cycle that is on no branch that could be followed, as when a total is conserved and a whole family of cycles lies side by side"

// fromStart follows the branch of the cycle that the start leads to. Of a cycle that has doubled, it is
// the first in the cascade that is followed, and the cycle itself only at the model's own value.
func (t *tracer) fromStart(value float64) {
	steps := 4000
	if value == t.ownValue() {
		steps *= 8
	}
	c, found := t.attractor(value, steps)
	if found == nil {
		return
	}
	if math.Abs(through(1)(found)) < 1e-7 {
		t.note(notIsolated)
		return
	}
	root := found
	for half := c.halved(root); half != nil; half = c.halved(root) {
		root = half
	}
	t.fromOrbit(c, root)
	if value == t.ownValue() && found != root && !t.isKnown(c.face, found) {
		t.add(&walk{corrector: c, nodes: []*node{found}, doubled: true})
	}
}

// A record is the later part of a run.
type record struct {
	simulate.Trajectory
	peaks []float64 // the greatest size of each state, in the whole run
}

func (r *record) state(time float64) []float64 {
	x, segment := make([]float64, len(r.peaks)), r.Segments[r.Find(time)]
	for i := range x {
		x[i] = segment.At(i, time)
	}
	return x
}

// ranges gives the least and greatest of each state since a time, at the ends of the steps.
func (r *record) ranges(since float64) (least, greatest []float64) {
	least, greatest = r.state(since), r.state(since)
	for _, segment := range r.Segments[r.Find(since):] {
		for i := range least {
			x := segment.At(i, segment.To)
			least[i], greatest[i] = min(least[i], x), max(greatest[i], x)
		}
	}
	return least, greatest
}

// isGone reports whether a state has become negligible.
func (r *record) isGone(i int, least, greatest []float64) bool {
	return max(-least[i], greatest[i]) <= 1e-9*r.peaks[i]
}

// attractor runs the model for ever longer stretches, until it nearly repeats itself near a cycle that does not repel.
func (t *tracer) attractor(value float64, mostSteps int) (c *corrector, found *node) {
	m, err := t.variant(value)
	if err != nil || len(m.Vars) != len(t.m.Vars) {
		return nil, nil
	}
	r, steps, done := &record{peaks: make([]float64, len(m.Vars))}, 0, errors.New("the search is over")
	settings := simulate.Settings{To: 1e13, RelTol: 1e-7, AbsTol: 1e-30, Observe: func(s *simulate.Segment) error {
		for i := range r.peaks {
			r.peaks[i] = max(r.peaks[i], math.Abs(s.At(i, s.To)))
		}
		r.Add(s)
		if steps++; steps < 500 || steps%500 != 0 || steps/500&(steps/500-1) != 0 {
			return nil
		}
		returns, moving := t.returns(r, value)
		if c, found = t.repetition(r, returns, value); found == nil && steps >= mostSteps {
			c, found = t.annual(r, returns, value)
		}
		if found != nil || !moving || steps >= mostSteps {
			return done
		}
		r.Trajectory = simulate.Trajectory{}
		return nil
	}}
	if t.season != nil {
		settings.To = 1e4 * t.season.period(value)
	}
	if _, err := simulate.NewPlan(m.System).Run(t.ctx, m, settings); err != nil && t.ctx.Err() == nil && len(t.walks) == 0 {
		t.note("no cycle was sought from the start: %v", err)
	}
	return c, found
}

// mostLoops limits the loops, or seasons, in a cycle that is sought from the start.
const mostLoops = 16

// returns lists, the latest first, the times at which a season began, or else at which the liveliest state rose through its middle.
func (t *tracer) returns(r *record, value float64) (times []float64, moving bool) {
	from, to := r.Segments[len(r.Segments)/3].From, r.Segments[len(r.Segments)-1].To
	if t.season != nil {
		period := t.season.period(value)
		for k := math.Floor(to / period); k*period > from && len(times) <= mostLoops; k-- {
			times = append(times, k*period)
		}
		return times, true
	}
	least, greatest := r.ranges(from)
	watched, liveliest := -1, 1e-5
	for i := range least {
		if swing := (greatest[i] - least[i]) / max(-least[i], greatest[i]); swing > liveliest && !r.isGone(i, least, greatest) {
			if rises := r.Rises(i, (least[i]+greatest[i])/2, mostLoops+1); len(rises) > 1 || watched < 0 {
				if watched, times = i, rises; len(rises) > 1 {
					liveliest = swing
				}
			}
		}
	}
	return times, watched >= 0
}

// repetition corrects the shortest stretches that nearly close.
func (t *tracer) repetition(r *record, returns []float64, value float64) (*corrector, *node) {
	for loops, tries := 1, 0; loops < len(returns) && tries < 2; loops++ {
		from, to := returns[loops], returns[0]
		least, greatest := r.ranges(from)
		x, y, gap := r.state(from), r.state(to), 0.0
		zero, positive := make([]bool, len(x)), make([]bool, len(x))
		for i := range x {
			zero[i] = r.isGone(i, least, greatest) && math.Abs(y[i]) <= math.Abs(x[i])
			if positive[i] = !zero[i] && least[i] >= 0; !zero[i] {
				gap = max(gap, math.Abs(x[i]-y[i])/max(greatest[i]-least[i], 1e-4*math.Abs(x[i])))
			}
		}
		if gap > 0.02/float64(loops) || !slices.Contains(zero, false) {
			continue
		}
		tries++
		c := t.newCorrector(t.faceOf(zero, positive), value)
		if n := c.atOwnValue(c.guess(r, from, to, value)); n != nil && !(logModulus(n.kth(0)) > 1e-6) {
			return c, n
		} else if n == nil && gap < 1e-5 && len(t.walks) == 0 {
			t.note(notIsolated)
		}
	}
	return nil, nil
}

// annual seeks the cycle of one season, which may be unstable, from the average season of a run that does not settle.
func (t *tracer) annual(r *record, returns []float64, value float64) (*corrector, *node) {
	if t.season == nil || len(returns) < 2 {
		return nil, nil
	}
	least, greatest := r.ranges(returns[len(returns)-1])
	zero, positive := make([]bool, len(least)), make([]bool, len(least))
	for i := range least {
		zero[i], positive[i] = least[i] == 0 && greatest[i] == 0, least[i] > 0
	}
	if !slices.Contains(zero, false) {
		return nil, nil
	}
	c := t.newCorrector(t.faceOf(zero, positive), value)
	mean := c.guess(r, returns[1], returns[0], value)
	for k := 2; k < len(returns); k++ {
		mean = moved(mean, 1/float64(k), moved(c.guess(r, returns[k], returns[k-1], value).On(mean.Mesh), -1, mean))
	}
	return c, c.atOwnValue(mean)
}

// guess makes an orbit of a stretch of a run, on a mesh of the run's own steps.
func (c *corrector) guess(r *record, from, to, value float64) *orbit {
	segments, mesh := r.Segments[r.Find(from):r.Find(to)], []float64{0}
	for k := 1; k < len(segments); k += 1 + len(segments)/200 {
		mesh = append(mesh, (segments[k].From-from)/(to-from))
	}
	if mesh = append(mesh, 1); len(mesh) <= collocation.FewestIntervals {
		mesh = collocation.Uniform(collocation.FewestIntervals)
	}
	n := len(c.free)
	first, last := make([]float64, n), make([]float64, n)
	c.encode(r.state(from), first)
	c.encode(r.state(to), last)
	o := collocation.Sample(mesh, slices.Repeat([]float64{1}, n), math.Log(to-from), value, func(s float64, u []float64) {
		c.encode(r.state(from+s*(to-from)), u)
		for k := range u {
			u[k] += (1 - s) * (last[k] - first[k]) // closes it
		}
	})
	c.scaleBy(o, 1)
	least, greatest := o.Extremes()
	o.Scale = slices.Clone(c.floors)
	for k := range o.Scale {
		o.Scale[k] = max(o.Scale[k], (greatest[k]-least[k])/2)
	}
	return o
}
