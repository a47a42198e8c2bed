package gillespie

import (
	"math"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// A product is a rate, taken apart.
type product struct {
	constant number.Real
	parts    []sym.Expr
	forcing  sym.Expr // all that holds the time
}

func (n *network) productOf(e sym.Expr) product {
	p := product{constant: number.Int(1), forcing: sym.One}
	n.split(e, false, 0, &p)
	return p
}

// split multiplies the product by e, or divides it.
func (n *network) split(e sym.Expr, divides bool, depth int, p *product) {
	const deepest = 8 // a product of shared parts can be vast when written out
	switch op := e.Op(); {
	case !n.varies(e) && divides:
		p.constant = p.constant.Div(n.evaluate(e))
	case !n.varies(e):
		p.constant = p.constant.Mul(n.evaluate(e))
	case depth < deepest && (op == sym.Mul || op == sym.Div):
		n.split(e.Arg(0), divides, depth+1, p)
		n.split(e.Arg(1), divides != (op == sym.Div), depth+1, p)
	case op == sym.Neg:
		p.constant = p.constant.Neg()
		n.split(e.Arg(0), divides, depth, p)
	case depth < deepest && op == sym.Pow && e.Arg(1) == sym.Two:
		n.split(sym.Make(sym.Mul, e.Arg(0), e.Arg(0)), divides, depth, p)
	case n.usesTime(e) && divides:
		p.forcing = p.forcing.Div(e)
	case n.usesTime(e):
		p.forcing = p.forcing.Mul(e)
	case divides:
		p.parts = append(p.parts, sym.One.Div(e))
	default:
		p.parts = append(p.parts, e)
	}
}

// A sum is a factor that is linear in the states, or 1 over such: a total, a count of neighbours, 1 − N/K.
// It needs no program, whose scattered memory would be most of the cost on a large lattice.
type sum struct {
	offset  float64
	terms   []term // nil if the factor is no sum
	divides bool
}

type term struct {
	slot        int
	coefficient float64
}

func (n *network) sumOf(e sym.Expr) (s sum) {
	if s.divides = e.Op() == sym.Div && e.Arg(0) == sym.One; s.divides {
		e = e.Arg(1)
	}
	offset := number.Int(0)
	for _, part := range e.Terms() {
		switch p := n.productOf(part); {
		case p.forcing != sym.One || len(p.parts) > 1 || len(p.parts) == 1 && p.parts[0].Op() != sym.Var:
			return sum{}
		case len(p.parts) == 0:
			offset = offset.Add(p.constant)
		default:
			s.terms = append(s.terms, term{n.slots[p.parts[0]], p.constant.Float64()})
		}
	}
	s.offset = offset.Float64()
	return s
}

func (s *sum) at(x []float64) float64 {
	total := s.offset
	for _, t := range s.terms {
		total += float64(t.coefficient * x[t.slot])
	}
	if math.Abs(total) < 0x1p-52*math.Abs(s.offset) { // K·(1/K) may not be 1
		total = 0
	}
	if s.divides {
		return 1 / total
	}
	return total
}
