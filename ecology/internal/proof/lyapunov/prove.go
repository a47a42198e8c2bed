package lyapunov

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/certificate"
	"lotka/ecology/internal/proof/laurent"
	"lotka/ecology/internal/proof/poly"
)

// A prover tries to show that g, which is 0 at the equilibrium, is never positive.
type prover struct {
	*Subject
	v, g     sym.Expr // v is the function whose derivative g is, or none
	typed    sym.Expr // g without simplifications
	offered  *certificate.Certificate
	witness  []number.Real
	obstacle string // why there is no proof
}

// A zeroSet says where g can be 0: only where each row, times the distance from the equilibrium, is,
// and where each equation holds.
type zeroSet struct {
	rows      number.Matrix
	equations []laurent.Sum
	inside    bool // the proof holds only inside the model's domain
	how       string
	conserved bool
}

func (s *Subject) unitRows(indices ...int) number.Matrix {
	return number.NewMatrix(len(indices), len(s.e), func(k, j int) number.Real {
		if j == indices[k] {
			return number.One
		}
		return number.Real{}
	})
}

// prove gives nil if it fails, and then sets either the witness or the obstacle.
func (p *prover) prove() *zeroSet {
	switch {
	case !p.isSmooth(p.g):
		p.obstacle = p.change() + " is not shown to be defined and smooth for all populations"
		return nil
	case !p.v.IsNone() && !p.m.Discrete && !p.isSmooth(p.v): // its derivative would not show a jump
		p.obstacle = "V is not shown to be defined and smooth for all populations"
		return nil
	case p.offered != nil:
		p.obstacle = "its certificate does not hold"
		return p.byCertificate()
	}
	top, ok := p.numerator(p.ring.Read(p.g))
	if ok && len(top) == 0 {
		return &zeroSet{how: p.change() + " is 0 everywhere", conserved: true}
	}
	ways := []func() *zeroSet{p.byCertificate, func() *zeroSet { return p.byNumerator(top, ok) }}
	if used, _ := p.ring.Uses(top); len(used) == 1 || ok && p.quadratic(top) != nil {
		slices.Reverse(ways)
	}
	if zeros := ways[0](); zeros != nil || p.witness != nil {
		return zeros
	}
	return ways[1]()
}

// byNumerator takes a polynomial with the sign of g, if there is one.
func (p *prover) byNumerator(top poly.Poly, ok bool) *zeroSet {
	switch {
	case !ok:
		p.obstacle = p.change() + " is not shown to be defined and smooth for all populations"
		return nil
	case !p.isFlat():
		p.obstacle = "the equilibrium is not shown to be a stationary point of V"
		return nil
	}
	if zeros := p.quadratic(top); zeros != nil {
		return zeros
	}
	p.obstacle = "the terms in the absent populations are not shown to be negative"
	var pinned []int
	if _, inAtoms := p.ring.Uses(top); slices.ContainsFunc(inAtoms, func(i int) bool { return p.roles[i] == absent }) {
		return nil
	}
	for _, j := range p.having(absent) {
		var multiple poly.Poly
		if multiple, top = p.part(top, j); p.signOf(multiple) < 0 {
			pinned = append(pinned, j)
		} else if !p.isNeverPositive(multiple) {
			return nil
		}
	}
	zeros := p.definite(top)
	if zeros != nil {
		zeros.rows = append(zeros.rows, p.unitRows(pinned...)...)
	}
	return zeros
}

// isFlat proves that g has no slope at the equilibrium in any direction that goes both ways.
func (p *prover) isFlat() bool {
	function, steady := p.g, []int(nil)
	if !p.v.IsNone() && len(p.lags) == 0 {
		function, steady = p.v, p.having(absent)
	}
	return !slices.ContainsFunc(p.varsAt(p.interior()), func(x sym.Expr) bool {
		return !p.vanishesAtE(function.Derivative(x)) ||
			slices.ContainsFunc(steady, func(j int) bool { return !p.vanishesAtE(p.m.Rates[j].Derivative(x)) })
	})
}

func (s *Subject) isQuadratic(top poly.Poly) bool {
	return top.Degree() <= 2 && !slices.ContainsFunc(top.Vars(), s.ring.IsAtom)
}

// halfHessian is the Q of a quadratic polynomial's leading part xᵀ·Q·x.
func (s *Subject) halfHessian(top poly.Poly) (q number.Matrix) {
	for i := range s.e {
		q = append(q, top.Derivative(i).Scale(number.One.Div(number.Int(2))).Linear(len(s.e)))
	}
	return q
}

func (p *prover) form() (q number.Matrix) {
	_ = poly.Guard(func() { // what cannot be read is no quadratic form
		if f := p.ring.Read(p.g); len(f.Bottom) == 0 && p.isQuadratic(f.Top) && p.isFlat() {
			q = p.halfHessian(f.Top)
		}
	})
	return q
}

// quadratic handles uᵀ·Q·u + Σ ℓⱼ·xⱼ, where j goes over the absent populations.
func (p *prover) quadratic(top poly.Poly) *zeroSet {
	if !p.isQuadratic(top) {
		return nil
	}
	var pinned []int
	for _, j := range p.having(absent) {
		if slope := top.Derivative(j).At(p.ring.Point(p.e)); slope.IsNegative() {
			pinned = append(pinned, j)
		} else if !slope.IsZero() {
			return nil
		}
	}
	rows, ok := p.zeroRows(p.halfHessian(top.Neg()))
	if !ok {
		return nil
	}
	how := " is governed by a quadratic form that is negative definite"
	if len(rows) < len(p.e) {
		how = " is governed by a quadratic form that is negative semidefinite"
	}
	return &zeroSet{rows: append(rows, p.unitRows(pinned...)...), how: p.change() + how}
}

// zeroRows gives rows that are all 0 just where a semidefinite form is. Exact elimination of a large one
// is slow, so bounds first try to show that it is definite.
func (p *prover) zeroRows(q number.Matrix) (rows number.Matrix, ok bool) {
	const many = 20
	n := len(q)
	if n <= many || !interval.NewMatrix(n, func(i, j int) interval.Interval { return number.Enclose(q[min(i, j)][max(i, j)]) }).PositiveDefinite() {
		return p.semidefiniteRows(q)
	}
	for i := range n {
		rows = append(rows, p.unitRows(i)...)
	}
	return rows, true
}

// semidefiniteRows writes uᵀ·Q·u as a sum of positive multiples of squares (row·u)², if it can.
func (s *Subject) semidefiniteRows(q number.Matrix) (rows number.Matrix, ok bool) {
	for k, row := range q {
		if !row[k].IsPositive() {
			if slices.ContainsFunc(row[k:], func(x number.Real) bool { return !x.IsZero() }) {
				return nil, false
			}
			continue
		}
		clear(row[:k])
		for i := k + 1; i < len(q); i++ {
			s.ring.Check()
			for j, factor := i, row[i].Div(row[k]); j < len(q); j++ {
				q[i][j] = q[i][j].Sub(factor.Mul(row[j]))
			}
		}
		rows = append(rows, row)
	}
	return rows, true
}

// definite handles a numerator in which no absent population is left.
func (p *prover) definite(top poly.Poly) *zeroSet {
	top, _ = top.Strip(p.domain.NeverZero)
	if zeros := p.quadratic(top); zeros != nil {
		return zeros
	}
	used, _ := p.ring.Uses(top)
	if len(used) == 1 {
		return p.univariate(top, used[0])
	}
	if zeros := p.separable(used); zeros != nil || p.witness != nil {
		return zeros
	}
	return p.branchAndBound(top, used)
}

// univariate finds the sign between each two roots.
func (p *prover) univariate(top poly.Poly, i int) *zeroSet {
	q := top.Univariate(i)
	if slices.ContainsFunc(top.Vars(), p.ring.IsAtom) || !q.IsRational() || q.Degree() > 40 || q.Degree() < 1 {
		return p.branchAndBound(top, []int{i})
	}
	cuts, ok := q.Roots()
	cuts = slices.DeleteFunc(cuts, func(x number.Real) bool { return p.roles[i] != signed && !x.IsPositive() })
	if !ok || len(cuts) == 0 {
		return p.branchAndBound(top, []int{i})
	}
	zeros := &zeroSet{how: fmt.Sprintf("the sign of %s is that of a polynomial in %s, whose roots were found exactly", p.change(), p.name(i))}
	if len(cuts) == 1 {
		zeros.rows = p.unitRows(i)
	}
	reach := cuts[0].Abs().Add(cuts[len(cuts)-1].Abs()).Add(number.One).Mul(number.Int(2))
	if cuts = slices.Concat([]number.Real{{}}, cuts, []number.Real{reach}); p.roles[i] == signed {
		cuts[0] = reach.Neg()
	}
	for k := range cuts[1:] {
		x := slices.Clone(p.e)
		if x[i] = number.Between(cuts[k], cuts[k+1]); !q.At(x[i]).IsNegative() {
			p.obstacle, p.witness = "its sign is not settled near "+p.m.Describe(x), p.verified(p.g, number.Floats(x))
			return nil
		}
	}
	return zeros
}

// separable handles a sum of functions of one state each.
func (p *prover) separable(used []int) *zeroSet {
	whole := p.withoutAbsent(p.g)
	difference, parts := p.ring.Read(whole), make([]poly.Fraction, len(used))
	for k, i := range used {
		others := sym.Pairs(p.m.Vars, p.bars)
		delete(others, p.m.Vars[i])
		parts[k] = p.ring.Read(sym.Replacer(others)(whole))
		difference = difference.Add(parts[k].Neg())
	}
	if len(difference.Top) > 0 {
		return nil
	}
	zeros := &zeroSet{how: p.change() + " is a sum of terms in one state each, none of which is ever positive"}
	for _, part := range parts {
		top, ok := p.numerator(part)
		if own, _ := p.ring.Uses(top); !ok || len(own) > 1 {
			return nil
		}
		one := p.definite(top)
		if one == nil {
			return nil
		}
		zeros.rows = append(zeros.rows, one.rows...)
	}
	return zeros
}
