package program

import (
	"math"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// A Clock gives what [sym.Timed] lists as a cell would, for programs that take those parts as inputs. It works exactly
// where bounds show that rounding may matter, and takes a time for the simplest fraction that it could be.
type Clock struct {
	parts  []sym.Expr
	time   sym.Expr
	values sym.Values
	floats *Floats
	bounds *Intervals
}

// NewClock gives nil, which reads nothing, if there are no parts.
func NewClock(parts []sym.Expr, time sym.Expr, values sym.Values) *Clock {
	if len(parts) == 0 {
		return nil
	}
	p, vars := Bind(parts, []sym.Expr{time}, values), sym.Vars(parts...)
	return &Clock{parts, time, sym.Values{}.With(vars, values.EvalAll(vars)), p.Floats(nil), p.Intervals(nil)}
}

// Read writes the parts at time t into the last of a program's inputs.
func (c *Clock) Read(t float64, inputs []float64) {
	if c != nil {
		c.read(t, inputs[len(inputs)-len(c.parts):])
	}
}

func (c *Clock) read(t float64, out []float64) {
	c.floats.In[0] = t
	c.floats.Run(out)
	now := interval.Point(t)
	if t != math.Floor(t) {
		now = interval.Around(t, 2e-15*math.Abs(t))
	}
	var exact func(sym.Expr) number.Real
	for k, x := range c.bounds.At(interval.Box{now}) {
		if x.Lo == x.Hi || x.Width() < 1e-6 && math.Floor(x.Hi) < x.Lo {
			continue
		}
		if exact == nil {
			c.values[c.time] = number.Simplest(now)
			exact = c.values.Evaluator()
		}
		if value := exact(c.parts[k]); !value.IsNaN() {
			out[k] = value.Float64()
		}
	}
}
