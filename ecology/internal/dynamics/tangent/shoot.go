package tangent

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/proof/stability"
)

// shoot solves φ(x, T) = x by Newton's method, with the monodromy matrix from the variational
// equations. For a flow without forcing, T is an unknown and corrections keep at right angles to the flow.
// It gives nil if it does not converge.
func (s *cycleSearch) shoot(x []float64, period float64, run *stretch) *Cycle {
	system, x, sizes := run.newSystem(s.m, x), slices.Clone(x), run.sizes()
	n, last := system.n, math.Inf(1)
	for range 40 {
		start := system.encode(x)
		w := s.around(system, x, period)
		if w == nil {
			return nil
		}
		residual := floats.SubTo(make([]float64, n), w.y[:n], start[:n])
		correction := w.correction(start, residual, !s.m.Discrete && !s.isForced())
		if correction == nil || !(floats.Norm(correction[:n], math.Inf(1)) < 1 && math.Abs(correction[n]) < period/2) {
			return nil
		}
		for i := range x {
			if sizes[i] > 0 { // what is absent stays so
				start[i] -= correction[i]
			}
		}
		x, period = system.decode(start, x), period-correction[n]
		// At a double root each step only halves the last, and stopping early would move a multiplier off 1.
		size := floats.Norm(correction[:n], math.Inf(1))
		isHalving := size > 1e-9 && size > 0.4*last && size < 0.7*last
		if last = size; floats.Norm(residual, math.Inf(1)) < 1e-9 && size < 1e-6 && !isHalving {
			return &Cycle{Period: period, Start: x, Multipliers: w.multipliers(nil), within: w.multipliers(sizes)}
		}
	}
	return nil
}

// around follows the variational equations for one period. It gives nil if they cannot be followed.
func (s *cycleSearch) around(system *system, x []float64, period float64) *stepper {
	const tolerance = 1e-12
	w := system.newStepper(s.ctx, s.m.Discrete, 0, x, tolerance)
	if s.isForced() || isHybrid(s.m) {
		w.guide = newGuide(w, s.plan, s.m, x, tolerance)
	}
	shrunk := 1.0
	if err := w.advance(period, func() error {
		// Forcing leaves no multiplier of 1, and all may be far below the tolerance.
		if size := floats.Norm(w.y[w.n:], math.Inf(1)); s.isForced() && size < 0.01 && size > 1e-300 {
			floats.Scale(1/size, w.y[w.n:])
			shrunk *= size
		}
		return w.checkSteps()
	}); err != nil {
		if errors.Is(err, errStiff) {
			s.stiffPeriod = period
		}
		return nil
	}
	floats.Scale(shrunk, w.y[w.n:])
	return w
}

// resolveSmall finds the multipliers of a forced or hybrid flow again, if the least may be lost in the error
// of the greatest. It keeps the monodromy matrix as a product of well-conditioned factors.
func (s *cycleSearch) resolveSmall(c *Cycle) {
	const tolerance, mostEntries = 1e-12, 1 << 22
	n := len(c.Start)
	if s.m.Discrete || !s.isForced() && !isHybrid(s.m) || cmplx.Abs(c.Multipliers[n-1]) > 1e-6*cmplx.Abs(c.Multipliers[0]) {
		return
	}
	w := (&stretch{low: c.Min, high: c.Max}).newSystem(s.m, c.Start).newStepper(s.ctx, false, 0, c.Start, tolerance)
	w.guide = newGuide(w, s.plan, s.m, c.Start, tolerance)
	unit := slices.Clone(w.y[n:])
	vectors := func() *mat.Dense { return mat.DenseCopyOf(mat.NewDense(n, n, w.y[n:]).T()) }
	var factors []*mat.Dense
	err := w.advance(c.Period, func() error {
		if factor := vectors(); mat.Cond(factor, 1) > 1e3*min(1, mat.Norm(factor, 1)) {
			factors = append(factors, factor)
			copy(w.y[n:], unit)
		}
		if len(factors)*n*n > mostEntries {
			return errStiff
		}
		return w.checkSteps()
	})
	if err != nil {
		return
	}
	if multipliers := collocation.ProductEigenvalues(append(factors, vectors())); multipliers != nil {
		stability.Sort(multipliers, true)
		c.Multipliers = multipliers
	}
}

var errStiff = errors.New("the variational equations are too stiff to be followed")

func (w *stepper) checkSteps() error {
	if w.steps > mostSteps {
		return errStiff
	}
	return nil
}

// multipliers are the eigenvalues of the vectors, largest first. Given sizes, it leaves out the states that are absent.
func (w *stepper) multipliers(sizes []float64) []complex128 {
	matrix := slices.Clone(w.y[w.n:])
	for k := range matrix {
		if sizes != nil && (sizes[k/w.n] == 0 || sizes[k%w.n] == 0) {
			matrix[k] = 0
		}
	}
	multipliers := stability.Eigenvalues(w.n, matrix)
	stability.Sort(multipliers, true)
	return multipliers
}

// correction is the least Newton step in the state and the period. Taking the least copes with a
// conserved quantity, which puts a whole family of cycles side by side.
func (w *stepper) correction(start, residual []float64, isPeriodFree bool) []float64 {
	n := w.n
	first, last := make([]float64, len(start)), make([]float64, len(start))
	if isPeriodFree {
		w.Rates(0, start, first)
		w.Rates(0, w.y, last)
	}
	speed := max(floats.Norm(first[:n], 2), 1e-300)
	a := mat.NewDense(n+1, n+1, nil)
	for i := range n {
		for j := range n {
			a.Set(i, j, w.vector(w.y, j)[i])
		}
		a.Set(i, i, a.At(i, i)-1)
		a.Set(i, n, last[i]/speed)
		a.Set(n, i, first[i]/speed)
	}
	var svd mat.SVD
	if floats.HasNaN(a.RawMatrix().Data) || !svd.Factorize(a, mat.SVDFull) {
		return nil
	}
	rank := len(slices.DeleteFunc(svd.Values(nil), func(v float64) bool { return v < 1e-8 }))
	if rank == 0 {
		return make([]float64, n+1)
	}
	var step mat.VecDense
	svd.SolveVecTo(&step, mat.NewVecDense(n+1, append(slices.Clone(residual), 0)), rank)
	correction := step.RawVector().Data
	if correction[n] /= speed; !isPeriodFree {
		correction[n] = 0
	}
	return correction
}
