package sym

import "slices"

// Jacobian lists ∂fᵢ/∂xⱼ row by row. It passes over the rows, and the terms of long sums, that lack xⱼ.
func Jacobian(f, x []Expr) []Expr {
	entries, rows, sums := slices.Repeat([]Expr{Zero}, len(f)*len(x)), map[Expr][]int{}, longSums{}
	for i, e := range f {
		vars := Vars(e)
		if len(Integrals(vars...)) > 0 { // they hide their variables
			vars, sums = x, nil
		}
		for _, v := range vars {
			rows[v] = append(rows[v], i)
		}
	}
	for j := range x {
		d := differentiator(x[j], sums)
		for _, i := range rows[x[j]] {
			entries[i*len(x)+j] = d(f[i])
		}
	}
	return entries
}

// A summand is added or subtracted.
type summand struct {
	op   Op
	term Expr
}

// longSums remembers, for each long sum, the terms in which each variable appears.
type longSums map[Expr]map[Expr][]summand

// terms gives nil for anything but a long sum.
func (s longSums) terms(e Expr) map[Expr][]summand {
	const long = 16
	if s == nil || e.Depth() < long {
		return nil
	}
	byVariable, known := s[e]
	if known {
		return byVariable
	}
	var all []summand
	first := e
	for ; first.Op() == Add || first.Op() == Sub; first = first.Arg(0) {
		all = append(all, summand{first.Op(), first.Arg(1)})
	}
	if len(all) >= long {
		byVariable = map[Expr][]summand{}
		for _, t := range slices.Backward(append(all, summand{Add, first})) {
			for _, v := range Vars(t.term) {
				byVariable[v] = append(byVariable[v], t)
			}
		}
	}
	s[e] = byVariable
	return byVariable
}

func sumOfDerivatives(terms []summand, d func(Expr) Expr) Expr {
	sum := Zero
	for _, t := range terms {
		sum = Apply(t.op, sum, d(t.term))
	}
	return sum
}
