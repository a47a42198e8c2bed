package program

import (
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/language/sym"
)

// A Decorator says whether some expressions are defined and smooth throughout a box.
// It is not safe for concurrent use.
type Decorator struct {
	roots, inputs []sym.Expr
	places        map[sym.Expr]int // of the critical expressions among the outputs
	ranges        *Intervals
}

// NewDecorator compiles with fixed numbers for every variable but the inputs.
func NewDecorator(roots, inputs []sym.Expr, values sym.Values) *Decorator {
	roots = sym.Unfolded(roots)
	critical := sym.Critical(roots...)
	d := &Decorator{roots, inputs, map[sym.Expr]int{}, Bind(critical, inputs, values).Intervals(nil)}
	for i, e := range critical {
		d.places[e] = i
	}
	return d
}

// On gives the decoration over a box of the inputs.
func (d *Decorator) On(box interval.Box) interval.Decoration {
	ranges := d.ranges.At(box)
	if !slices.ContainsFunc(ranges, func(x interval.Interval) bool { return !(x.Lo > 0) }) {
		return interval.Smooth // every operation is, on positive numbers
	}
	return sym.Decorate(d.roots, d.inputs, func(e sym.Expr) interval.Interval { return ranges[d.places[e]] })
}
