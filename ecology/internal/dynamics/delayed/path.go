package delayed

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

// PathThrough is like a Cycle's Path, for the times and full states at every node of an orbit of a branch.
func PathThrough(m *model.Model, times []float64, states [][]float64) *simulate.Trajectory {
	c, lag := &curve{equations: &equations{n: len(m.Vars)}, period: times[len(times)-1]}, 0.0
	for i := range c.n {
		positive := !slices.ContainsFunc(states, func(x []float64) bool { return !(x[i] > 0) })
		c.codings = append(c.codings, newCoding(m, i, positive, 1))
	}
	for k := 0; k+degree < len(times); k += degree {
		c.mesh = append(c.mesh, times[k]/c.period)
		for i, coding := range c.codings {
			for _, x := range states[k : k+nodes] {
				c.y = append(c.y, coding.encode(x[i]))
			}
		}
	}
	c.mesh = append(c.mesh, 1)
	for _, delay := range m.Lags {
		lag = max(lag, m.Values.Eval(delay.Lag).Float64())
	}
	return c.path(lag, nil)
}

// path goes from before the time -lag to the period. Absent states, if any, are exactly 0 on it.
func (c *curve) path(lag float64, absent []bool) *simulate.Trajectory {
	first, _ := c.locate(-lag / c.period)
	path := &simulate.Trajectory{}
	for j := first - 1; j < c.intervals(); j++ {
		path.Segments = append(path.Segments, c.segment(j, absent))
	}
	if c.pulsesAt[0] != nil { // a run ends after the pulse that comes at its end
		path.Segments = append(path.Segments, c.instant(absent))
	}
	return path
}

// segment is interval j in the model's own time and units.
func (c *curve) segment(j int, absent []bool) *simulate.Segment {
	own := c.wrap(j)
	turns, logged := float64((j-own)/c.intervals()), make([]bool, c.n)
	from, to := c.period*(turns+c.mesh[own]), c.period*(turns+c.mesh[own+1])
	piece := ode.Piece{T: from, H: to - from, Terms: nodes, Coefficients: make([]float64, c.stride())}
	for i, coding := range c.codings {
		logged[i] = coding.logged
		for d := 0; d < nodes && (absent == nil || !absent[i]); d++ {
			piece.Coefficients[i*nodes+d] = coding.unit * powers()[d].dot(c.piece(j, i))
		}
	}
	return simulate.NewSegment(from, to, piece, logged)
}

// instant is the cycle's start, as a segment of no length at its end.
func (c *curve) instant(absent []bool) *simulate.Segment {
	s := c.segment(c.intervals(), absent)
	s.To = s.From
	return s
}

func (c *curve) extremes(absent []bool) (least, greatest []float64) {
	least, greatest = slices.Repeat([]float64{math.Inf(1)}, c.n), slices.Repeat([]float64{math.Inf(-1)}, c.n)
	for j := range c.intervals() {
		s := c.segment(j, absent)
		for i := range c.n {
			see := func(t float64, _ bool) {
				least[i], greatest[i] = min(least[i], s.At(i, t)), max(greatest[i], s.At(i, t))
			}
			see(s.From, false)
			see(s.To, false)
			s.Turns(i, s.From, see)
		}
	}
	return least, greatest
}
