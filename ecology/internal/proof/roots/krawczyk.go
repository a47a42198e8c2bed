package roots

import (
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// A Newton tests boxes for roots of a square system, with Krawczyk's operator
//
//	K(X) = c - Y·f(c) + (I - Y·J(X))·(X - c),
//
// where c is the centre of X and Y any matrix. If f has a continuous derivative throughout X, every root
// in X is in K(X), and if K(X) lies inside X there is exactly one (Neumaier, Interval Methods for Systems of Equations, section 5.1).
type Newton struct {
	f, jacobian *program.Intervals
	decorator   *program.Decorator
}

// NewNewton compiles the system.
func NewNewton(equations, vars []sym.Expr, values sym.Values) *Newton {
	return &Newton{
		program.Bind(equations, vars, values).Intervals(nil),
		program.Bind(sym.Jacobian(equations, vars), vars, values).Intervals(nil),
		program.NewDecorator(equations, vars, values),
	}
}

// A Root lies in Tight, and is the only one in Unique.
type Root struct{ Tight, Unique interval.Box }

// Is reports whether two roots are one.
func (r Root) Is(other Root) bool { return r.Tight.Meets(other.Tight) }

// An Outcome is what a test of a box came to.
type Outcome int

// The outcomes.
const (
	Undecided Outcome = iota
	NoRoot
	OneRoot // in a slightly larger box, so that a root on the edge is not missed
)

// Test examines a bounded box. If it is undecided, the box is shrunk to where roots can be.
func (n *Newton) Test(box interval.Box) (Root, Outcome) {
	wide := make(interval.Box, len(box))
	for i, side := range box {
		wide[i] = side.Add(interval.Around(0, side.Width()/16+side.Mag()*1e-13))
	}
	image := n.operator(wide)
	switch {
	case image == nil:
		return Root{}, Undecided
	case !image.Meets(box):
		return Root{}, NoRoot
	case slices.EqualFunc(image, wide, interval.Interval.Inside):
		return Root{n.polish(image), wide}, OneRoot
	}
	for i := range box {
		// A margin keeps a side from collapsing before the others are narrow enough for a proof.
		box[i] = box[i].Meet(image[i].Add(interval.Around(0, box[i].Width()/8)))
	}
	return Root{}, Undecided
}

func (n *Newton) polish(box interval.Box) interval.Box {
	rounds := 200
	if len(box) > manyVars { // each costs n³, and the later ones gain only the last bit
		rounds = 3
	}
	for range rounds {
		image := n.operator(box)
		if image == nil {
			break
		}
		for i := range image {
			image[i] = image[i].Meet(box[i])
		}
		if slices.Equal(image, box) {
			break
		}
		box = image
	}
	return box
}

// operator gives K(box), or nil if the system is not smooth there or its Jacobian is singular.
func (n *Newton) operator(box interval.Box) interval.Box {
	size, centre := len(box), make(interval.Box, len(box))
	for i, side := range box {
		centre[i] = interval.Point(side.Mid())
	}
	entries, residual := n.jacobian.At(box), n.f.At(centre)
	if !entries.IsBounded() || !residual.IsBounded() || n.decorator.On(box) > interval.Differentiable {
		return nil
	}
	jacobian := entries.Square(size)
	y, ok := jacobian.ApproximateInverse()
	if !ok {
		return nil
	}
	product, image := y.Mul(jacobian), slices.Clone(centre)
	for i := range image {
		product[i][i] = product[i][i].Sub(interval.Point(1))
		var change interval.Interval
		for j := range image {
			change = change.Add(y[i][j].Mul(residual[j])).Add(product[i][j].Mul(box[j].Sub(centre[j])))
		}
		image[i] = image[i].Sub(change)
	}
	return image
}
