package delayed

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// moved is the curve with a step added to its values and its period's logarithm.
func (c *curve) moved(step []float64) *curve {
	d, size := *c, len(c.y)
	d.y = floats.AddTo(make([]float64, size), c.y, step[:size])
	if !c.forced {
		d.period *= math.Exp(step[size])
	}
	return &d
}

// phase is the normal of the plane that pins the cycle's start: the curve's own motion, or the period if that is forced.
func (c *curve) phase() []float64 {
	normal := make([]float64, len(c.y)+2)
	if c.forced {
		normal[len(c.y)] = 1
		return normal
	}
	for at := 0; at < len(c.y); at += nodes {
		for k := range nodes {
			_, slopes := basis(node(k))
			normal[at+k] = slopes.dot(c.y[at:])
		}
	}
	floats.Scale(1/floats.Norm(normal, 2), normal)
	return normal
}

// bordered is the Jacobian of the periodic equations and of two planes, preconditioned by the march.
// That leaves the identity less a compact operator, on which GMRES needs few steps however fine the mesh.
func (m *march) bordered(phase, normal []float64, valueUnit float64) func([]float64) []float64 {
	return func(v []float64) []float64 {
		size, w := len(v)-2, make([]float64, len(v))
		floats.SubTo(w[:size], v[:size], m.repeating(v[:size], 0, -v[size], -valueUnit*v[size+1]))
		w[size], w[size+1] = floats.Dot(phase, v), floats.Dot(normal, v)
		return w
	}
}

// correct finds the cycle near the curve, by Newton's method.
// It also gives the linearised equations, as they were before a last step of no consequence.
func (c *curve) correct(ctx context.Context) (*curve, *march, bool) {
	phase, nothing, last := c.phase(), make([]float64, len(c.y)), math.Inf(1)
	normal := append(make([]float64, len(c.y)+1), 1) // holds the parameter
	for round := 0; round < 12 && ctx.Err() == nil && c.isReadable(); round++ {
		m := c.newMarch()
		step, ok := solve(m.bordered(phase, normal, 1), slices.Concat(m.repeating(nothing, -1, 0, 0), []float64{0, 0}))
		size := floats.Norm(step, math.Inf(1))
		if !ok || round > 1 && size > last {
			break
		}
		if c, last = c.moved(step), size; size < 1e-8 {
			return c, m, true
		}
	}
	return nil, nil, false
}

// mostPeriods limits how many periods a delay may span.
const mostPeriods = 200

func (c *curve) isReadable() bool { return c.longestLag() < mostPeriods*c.period }
