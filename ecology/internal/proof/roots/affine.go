package roots

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// solveAffine decides a large system that is linear once each positive variable is divided out of its own
// equation. Where Krawczyk's test proves its root, that shows the matrix to be regular, so there is no other.
func (p Problem) solveAffine() (result Result, decided bool) {
	n := len(p.Vars)
	if n <= manyVars || len(p.Equations) != n || len(p.conditions) > 0 {
		return result, false
	}
	equations, degree := slices.Clone(p.Equations), degreeIn(p.Vars)
	for i, v := range p.Vars {
		if g, ok := equations[i].WithFactor(v, sym.One); ok && p.Positive[i] && degree(equations[i]) > 1 {
			equations[i] = g
		}
		if degree(equations[i]) > 1 {
			return result, false
		}
	}
	root := p.affineRoot(equations)
	if root == nil {
		return result, false
	}
	inside := true
	for i, value := range root {
		if p.Positive[i] && (value.IsNegative() || value.IsZero()) {
			return result, true
		}
		inside = inside && (!p.Positive[i] || value.IsPositive())
	}
	return Result{Solutions: []Solution{{X: root}}}, inside
}

// affineRoot gives the only root of linear equations, exactly if that is quick; or else nil.
func (p Problem) affineRoot(equations []sym.Expr) []number.Real {
	n := len(p.Vars)
	at := p.Values.With(p.Vars, make([]number.Real, n))
	slopes, sides := at.EvalAll(sym.Jacobian(equations, p.Vars)), at.EvalAll(sym.Map(equations, sym.Expr.Neg))
	system := make(number.Matrix, n)
	for i, side := range sides {
		system[i] = append(slices.Clone(slopes[i*n:][:n]), side)
	}
	if IsQuickToSolve(system) {
		root, _, _ := system.Solve()
		return root
	}
	var x mat.VecDense
	if x.SolveVec(mat.NewDense(n, n, number.Floats(slopes)), mat.NewVecDense(n, number.Floats(sides))) != nil {
		return nil
	}
	p.Positive = make([]bool, n) // the root may have any signs
	return p.prove(NewNewton(equations, p.Vars, p.Values), x.RawVector().Data)
}

// IsQuickToSolve reports whether linear equations are few, or else rational and short enough to solve exactly.
func IsQuickToSolve(system number.Matrix) bool {
	const mostBits = 500_000
	bits := 0
	for i := 0; len(system) > manyVars && i < len(system); i++ {
		for _, x := range system[i] {
			r, rational := x.Rat()
			if !rational {
				return false
			}
			if r.Sign() != 0 {
				bits += r.Num().BitLen() + r.Denom().BitLen()
			}
		}
	}
	return bits <= mostBits
}

// degreeIn gives 0 for a constant, 1 for what is plainly linear in the variables, and otherwise 2.
func degreeIn(vars []sym.Expr) func(sym.Expr) int {
	varies := sym.Varies(vars)
	return sym.Memo(func(e sym.Expr, degree func(sym.Expr) int) int {
		switch a, b, op := e.Arg(0), e.Arg(1), e.Op(); {
		case !varies(e):
			return 0
		case op == sym.Var:
			return 1
		case op == sym.Neg, op == sym.Div && !varies(b):
			return degree(a)
		case op == sym.Add, op == sym.Sub:
			return max(degree(a), degree(b))
		case op == sym.Mul:
			return min(degree(a)+degree(b), 2)
		}
		return 2
	})
}
