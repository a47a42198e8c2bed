package ode

import "math"

// The three-stage Radau IIA method (Hairer and Wanner, Solving Ordinary Differential Equations II,
// section IV.8). The inverse of its matrix has one real and two complex eigenvalues, and in their
// basis Newton's system of size 3n falls apart into a real and a complex one of size n.
const (
	sqrt6        = 2.449489742783178098197284
	realEigen    = 3.637834252744496
	complexEigen = 2.6810828736277523 - 3.050430199247411i
)

var (
	radauNodes = [3]float64{(4 - sqrt6) / 10, (4 + sqrt6) / 10, 1}
	radauError = [3]float64{(-13 - 7*sqrt6) / 3, (-13 + 7*sqrt6) / 3, -1.0 / 3}
	// radauDense takes the stages to the collocation polynomial's coefficients of θ, θ² and θ³.
	radauDense = [3][3]float64{
		{(13 + 7*sqrt6) / 3, (13 - 7*sqrt6) / 3, 1.0 / 3},
		{(-23 - 22*sqrt6) / 3, (-23 + 22*sqrt6) / 3, -8.0 / 3},
		{10.0/3 + 5*sqrt6, 10.0/3 - 5*sqrt6, 10.0 / 3},
	}
	fromEigenbasis = [3][3]float64{
		{0.09443876248897524, -0.1412552950209542, 0.03002919410514742},
		{0.2502131229653333, 0.20412935229379994, -0.3829421127572619},
		{1, 1, 0},
	}
	toEigenbasis = [3][3]float64{
		{4.178718591551904, 0.32768282076106237, 0.5233764454994495},
		{-4.178718591551904, -0.32768282076106237, 0.47662355450055044},
		{0.5028726349457868, -2.571926949855605, 0.5960392048282249},
	}
)

type triple = [3]float64

func dot(a, b triple) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func apply(m *[3]triple, v triple) triple { return triple{dot(m[0], v), dot(m[1], v), dot(m[2], v)} }

// implicit is Radau IIA: of order 5, L-stable, and solved by simplified Newton with the exact Jacobian.
type implicit struct {
	*state
	matrices
	factorised  float64  // the step for which sparse factors may be used again, or 0
	rounds      int      // that Newton last took
	z, rates    []triple // for each component, the stages less the start, and their rates
	complexWork []complex128
	point       []float64
	last        Piece // the last step tried, from which Newton's start is extrapolated
	warm        bool
}

func newImplicit(s *state) *implicit {
	n := len(s.y)
	return &implicit{
		state: s, z: make([]triple, n), rates: make([]triple, n), complexWork: make([]complex128, n), point: make([]float64, n),
	}
}

// order is that of the error estimate, which is what the step size answers to.
func (r *implicit) order() float64 { return 4 }

func (r *implicit) root(size float64) float64 { return math.Sqrt(math.Sqrt(size)) }

func (r *implicit) try(h float64) float64 {
	if r.warm = r.solveStages(h); !r.warm {
		return math.Inf(1)
	}
	for i, y := range r.y {
		r.next[i] = y + r.z[i][2]
	}
	r.system.Rates(r.t+h, r.next, r.nextF)
	r.interpolate(h, &r.last)
	r.setWeights(r.next)
	return max(r.endError(h), r.middleError(h))
}

// solveStages reports whether Newton converged. Sparse factors cost many of its rounds, so they are kept while it is quick.
func (r *implicit) solveStages(h float64) bool {
	if r.warm && r.rounds <= 3 && math.Abs(h-r.factorised) < 1e-3*h {
		if r.guess(h); r.newton(h) {
			return true
		}
	}
	r.factorise(r.t, r.y, realEigen/h, complexEigen/complex(h, 0))
	if r.sparse != nil {
		r.factorised = h
	}
	r.guess(h)
	return r.newton(h)
}

// hold keeps the step as it is, and so the sparse factors, unless much is gained by changing it.
func (r *implicit) hold(h, next float64) float64 {
	if r.sparse != nil && next > 0.95*h && next < 1.5*h {
		return h
	}
	return next
}

// prepare makes room for the matrices, and reports whether there is any. A sparse system's pattern may change at a Reset.
func (r *implicit) prepare() bool {
	r.warm = false
	switch m, _ := r.matrices.(*sparseMatrices); {
	case r.sparse == nil && r.matrices == nil:
		r.matrices = newDenseMatrices(r.system, len(r.y))
	case r.sparse == nil:
	case r.sparse.Pattern() == nil:
		return false
	case m == nil || m.realLU.Pattern != r.sparse.Pattern():
		r.matrices = newSparseMatrices(r.sparse, len(r.y))
	}
	return true
}

func (r *implicit) guess(h float64) {
	clear(r.z)
	for i := 0; r.warm && i < len(r.y); i++ {
		for s, node := range radauNodes {
			r.z[i][s] = r.last.At(i, r.t+node*h) - r.y[i]
		}
	}
}

// newton solves for the stages, and reports whether it converged.
func (r *implicit) newton(h float64) bool {
	const tolerance, rounds = 0.01, 8
	r.setWeights(r.y)
	last := 0.0
	for round := range rounds {
		size := r.correct(h)
		r.rounds = round + 1
		if size < tolerance*1e-3 {
			return true
		}
		if rate := size / last; round > 0 && !(rate < 1) {
			return size < tolerance // rounding, not divergence
		} else if round > 0 && size*rate/(1-rate) < tolerance {
			return true
		}
		last = size
	}
	return false
}

// correct takes one Newton step, and gives its size.
func (r *implicit) correct(h float64) (size float64) {
	for s, node := range radauNodes {
		for i, y := range r.y {
			r.point[i] = y + r.z[i][s]
		}
		r.system.Rates(r.t+node*h, r.point, r.work)
		for i, rate := range r.work {
			r.rates[i][s] = rate
		}
	}
	for i := range r.y {
		w, f := apply(&toEigenbasis, r.z[i]), apply(&toEigenbasis, r.rates[i])
		r.work[i] = f[0] - realEigen/h*w[0]
		r.complexWork[i] = complex(f[1], f[2]) - complexEigen*complex(w[1]/h, w[2]/h)
	}
	r.solveReal(r.work)
	r.solveComplex(r.complexWork)
	for i, c := range r.complexWork {
		for s, change := range apply(&fromEigenbasis, triple{r.work[i], real(c), imag(c)}) {
			r.z[i][s] += change
			size = max(size, math.Abs(change)/max(1/r.weight[i], 1e-14*math.Abs(r.z[i][s])))
		}
	}
	return size
}

// endError is the embedded estimate, damped in its stiff components. If it is large it is damped
// once more, since after a fast transient the first form does not tend to 0.
func (r *implicit) endError(h float64) float64 {
	copy(r.work, r.f)
	for round := 0; ; round++ {
		for i := range r.work {
			r.work[i] += dot(radauError, r.z[i]) / h
		}
		r.solveReal(r.work)
		if size := r.norm(r.work); round == 1 || !(size > 1) {
			return size
		}
		for i, y := range r.y {
			r.point[i] = y + r.work[i]
		}
		r.system.Rates(r.t, r.point, r.work)
	}
}

// middleError estimates the dense output's error from its defect between two nodes. A stiff
// component is right at the ends of any step, so only this keeps it right in between.
func (r *implicit) middleError(h float64) float64 {
	t := r.t + 0.86*h
	for i := range r.point {
		r.point[i] = r.last.At(i, t)
	}
	r.system.Rates(t, r.point, r.work)
	for i := range r.work {
		r.work[i] -= r.last.Slope(i, t)
	}
	r.solveReal(r.work)
	return r.norm(r.work)
}

func (r *implicit) interpolate(h float64, p *Piece) {
	p.reset(r.t, h, len(r.y), 4)
	for i, y := range r.y {
		c := apply(&radauDense, r.z[i])
		p.row(i)[0] = y
		copy(p.row(i)[1:], c[:])
	}
}

// fastestRate estimates the Jacobian's spectral radius by the power method.
func (r *implicit) fastestRate() float64 {
	const rounds = 6
	growth := 0.0
	for i, weight := range r.weight {
		r.work[i] = math.Cos(float64(i)) / weight
	}
	for range rounds {
		r.multiply(r.point, r.work)
		size := r.norm(r.point)
		if size == 0 {
			return 0
		}
		for i, v := range r.point {
			r.work[i] = v / size
		}
		growth += math.Log(size)
	}
	return math.Exp(growth / rounds)
}
