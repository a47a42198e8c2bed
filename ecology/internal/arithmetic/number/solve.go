package number

import (
	"slices"

	"lotka/internal/slice"
)

// Solve takes n equations, each with its right-hand side in column n. It says whether there is a
// solution, and fails if there are many or rounding leaves that undecided.
func (m Matrix) Solve() (x []Real, exists, ok bool) {
	n := len(m)
	if whole, rational := m.WholeRows(); rational && n > 0 {
		if _, solution := Bareiss(whole); solution != nil {
			return slice.Transposed(solution)[0], true, true
		}
	}
	rows, pivots, ok := m.Echelon()
	if ok && slices.Contains(pivots, n) {
		return nil, false, true
	}
	if !ok || len(pivots) < n {
		return nil, false, false
	}
	for _, row := range rows {
		x = append(x, row[n])
	}
	return x, true, true
}
