package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/internal/slice"
)

// A Scaling is a diagonal matrix D, by the exponents of its powers of 2. D⁻¹·A·D has the eigenvalues of A.
type Scaling []int

// Entry turns an entry of A into that of D⁻¹·A·D.
func (s Scaling) Entry(i, j int, x interval.Interval) interval.Interval {
	if x == (interval.Interval{}) {
		return x
	}
	if shift := s[j] - s[i]; max(shift, -shift) <= mostShift {
		return x.Scale(math.Ldexp(1, shift))
	}
	return interval.Entire
}

// mostShift keeps the factor of an entry within the range of floats.
const mostShift = 1000

// Balance finds the scaling that gives a matrix its least Frobenius norm, and so brings it nearest to normal; or
// nil if that is too mild to matter. In a chain with drift each row already matches its column, so LAPACK's
// balancing, which takes one at a time, does nothing. The norm is convex in ln D, and this is Newton's method.
func Balance(n int, entry func(i, j int) float64) Scaling {
	var links []link
	for k := range n * n {
		if x := entry(k/n, k%n); x != 0 && k/n != k%n {
			links = append(links, link{k / n, k % n, math.Log(math.Abs(x))})
		}
	}
	logs := make([]float64, n)
	for turn := 0; turn < 40 && len(links) > 0; turn++ {
		step, ok := newtonStep(links, logs)
		if !ok {
			break
		}
		before := logNorm(links, logs)
		for floats.Norm(step, 1) > 1e-3 && logNorm(links, floats.AddTo(make([]float64, n), logs, step)) > before+1e-12 {
			floats.Scale(0.5, step)
		}
		if floats.Add(logs, step); floats.Max(step)-floats.Min(step) < 0.1 {
			break
		}
	}
	s := Scaling(slice.Map(logs, func(x float64) int { return int(math.Round(x / math.Ln2)) }))
	if slices.Max(s)-slices.Min(s) < 10 || slices.ContainsFunc(links, func(l link) bool { return max(s[l.j]-s[l.i], s[l.i]-s[l.j]) > mostShift }) {
		return nil
	}
	return s
}

// A link is an entry off the diagonal, with the logarithm of its size.
type link struct {
	i, j int
	log  float64
}

func logSquares(links []link, logs []float64) []float64 {
	return slice.Map(links, func(l link) float64 { return 2 * (l.log + logs[l.j] - logs[l.i]) })
}

func logNorm(links []link, logs []float64) float64 { return floats.LogSumExp(logSquares(links, logs)) }

// newtonStep solves with the Hessian, a weighted Laplacian, which is made definite.
func newtonStep(links []link, logs []float64) ([]float64, bool) {
	n, squares := len(logs), logSquares(links, logs)
	hessian, descent, largest := make([]float64, n*n), make([]float64, n), floats.Max(squares)
	for k, l := range links {
		w := math.Exp(squares[k] - largest)
		descent[l.i] += w / 2
		descent[l.j] -= w / 2
		hessian[l.i*n+l.i] += w
		hessian[l.j*n+l.j] += w
		hessian[min(l.i, l.j)*n+max(l.i, l.j)] -= w
	}
	for i := range n {
		hessian[i*n+i] = hessian[i*n+i]*(1+1e-10) + 1e-30
	}
	var factors mat.Cholesky
	if math.IsNaN(floats.Sum(descent)) || !factors.Factorize(mat.NewSymDense(n, hessian)) {
		return nil, false
	}
	step := mat.NewDense(n, 1, nil)
	_ = factors.SolveTo(step, mat.NewDense(n, 1, descent)) // a poor condition is no harm, since the step is tried
	return step.RawMatrix().Data, isFinite(step)
}

// balanced is a similar ball, with its scaling if there is one.
func (b ball) balanced() (ball, Scaling) {
	n, _ := b.mid.Dims()
	if n <= 4 || mat.Equal(b.mid, b.mid.T()) {
		return b, nil
	}
	s := Balance(n, b.mid.At)
	if s == nil {
		return b, nil
	}
	out := point(mat.NewDense(n, n, nil))
	for k := range n * n {
		i, j := k/n, k%n
		out.set(i, j, math.Ldexp(b.mid.At(i, j), s[j]-s[i]), s.Entry(i, j, b.at(i, j)))
	}
	return out, s
}

// restore turns the eigenvectors of D⁻¹·A·D, as decompose gives them, into those of A.
func (s Scaling) restore(columns *mat.Dense, values []complex128) *mat.Dense {
	tops := slices.Repeat([]float64{math.Inf(-1)}, len(s))
	for k := range len(s) * len(s) {
		i, j := k/len(s), k%len(s)
		tops[j] = max(tops[j], math.Logb(columns.At(i, j))+float64(s[i]))
	}
	return mapped(columns, func(i, j int, x float64) float64 {
		return math.Ldexp(x, s[i]-int(max(tops[j], tops[partner(values, j)])))
	})
}
