package linear

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// MostEnclosed is the largest block whose eigenvalues get proved bounds. Those of a larger one are estimates.
const MostEnclosed = 300

var errNoConvergence = errors.New("the search for this matrix's eigenvalues did not converge")

// A Complex is a number that may have an imaginary part, which has no bounds of its own.
type Complex struct {
	Re number.Real
	Im float64
}

// Guess is the number in floating point.
func (z Complex) Guess() complex128 { return complex(z.Re.Float64(), z.Im) }

// Eigenvalues lists those of a finite square matrix, the largest real part first, and of a pair the upper one.
// The bounds of each hold the real parts of all that cannot be told from it.
func Eigenvalues(a number.Matrix) (values []Complex, err error) {
	for _, indices := range classes(a) {
		more, err := blockEigenvalues(a.Block(indices))
		if err != nil {
			return nil, err
		}
		values = append(values, more...)
	}
	slices.SortStableFunc(values, func(z, w Complex) int {
		if order := cmp.Compare(w.Re.Float64(), z.Re.Float64()); order != 0 {
			return order
		}
		order, _ := w.Re.Sub(z.Re).Sign()
		return cmp.Or(order, cmp.Compare(math.Abs(z.Im), math.Abs(w.Im)), cmp.Compare(w.Im, z.Im))
	})
	return values, nil
}

// classes lists the strongly connected parts of a matrix, whose eigenvalues together are the matrix's.
func classes(a number.Matrix) (parts [][]int) {
	g := simple.NewDirectedMatrix(len(a), 0, 0, 0)
	for i, row := range a {
		for j, x := range row {
			if i != j && !x.IsZero() {
				g.SetEdge(simple.Edge{F: simple.Node(j), T: simple.Node(i)})
			}
		}
	}
	for _, nodes := range topo.TarjanSCC(g) {
		var part []int
		for _, node := range nodes {
			part = append(part, int(node.ID()))
		}
		slices.Sort(part)
		parts = append(parts, part)
	}
	slices.SortFunc(parts, slices.Compare)
	return parts
}

func blockEigenvalues(a number.Matrix) ([]Complex, error) {
	if len(a) == 1 {
		return []Complex{{Re: a[0][0]}}, nil
	}
	b, _ := ballOf(a).balanced()
	guesses, vectors, err := decompose(b.mid, len(a) <= MostEnclosed)
	if err != nil {
		return nil, err
	}
	bounds, isolated := b.enclose(guesses, vectors)
	if !isolated || slices.ContainsFunc(bounds, holdsShortFraction) {
		if values, ok := exactEigenvalues(a, guesses); ok {
			return values, nil
		}
	}
	values := make([]Complex, len(a))
	for k, z := range guesses {
		if bounds[k].Has(0) && bounds[k].Width() < 1e-10*mat.Norm(b.mid, 1) {
			z = complex(0, imag(z)) // its digits are noise
		}
		values[k] = Complex{number.Within(real(z), bounds[k]), imag(z)}
	}
	return values, nil
}

// decompose gives eigenvalues in floating point, and perhaps their vectors as columns. Of a complex pair,
// the first column is the real part and the second the imaginary part of the first value's vector.
func decompose(a *mat.Dense, withVectors bool) (values []complex128, vectors *mat.Dense, err error) {
	n, _ := a.Dims()
	if mat.Equal(a, a.T()) {
		reals, vectors, ok := Symmetric(n, a.RawMatrix().Data, withVectors)
		if !ok {
			return nil, nil, errNoConvergence
		}
		return slice.Map(reals, func(x float64) complex128 { return complex(x, 0) }), vectors, nil
	}
	_, exponent := math.Frexp(max(mat.Max(a), -mat.Min(a))) // gonum panics when it must rescale
	kind := mat.EigenNone
	if withVectors {
		kind = mat.EigenRight
	}
	var eigen mat.Eigen
	if !eigen.Factorize(mapped(a, func(_, _ int, x float64) float64 { return math.Ldexp(x, -exponent) }), kind) {
		return nil, nil, errNoConvergence
	}
	values = slice.Map(eigen.Values(nil), func(z complex128) complex128 {
		return complex(math.Ldexp(real(z), exponent), math.Ldexp(imag(z), exponent))
	})
	if !withVectors {
		return values, nil, nil
	}
	var v mat.CDense
	eigen.VectorsTo(&v)
	return values, dense(n, n, func(i, j int) float64 {
		if imag(values[j]) < 0 {
			return -imag(v.At(i, j))
		}
		return real(v.At(i, j))
	}), nil
}

// partner is the place of an eigenvalue's conjugate, as decompose lists them.
func partner(values []complex128, k int) int { return k + cmp.Compare(imag(values[k]), 0) }

// enclose bounds the real part of each eigenvalue, and says whether each is alone in its disc. By
// Gershgorin's theorem, a connected group of k discs holds just k eigenvalues.
func (b ball) enclose(guesses []complex128, vectors *mat.Dense) (bounds []interval.Interval, isolated bool) {
	radii := b.radii(guesses, vectors)
	bounds, isolated = make([]interval.Interval, len(guesses)), true
	placed := make([]bool, len(guesses))
	for first := range guesses {
		if placed[first] {
			continue
		}
		group, hull := []int{first}, interval.Empty
		placed[first] = true
		for next := 0; next < len(group); next++ {
			k := group[next]
			hull = hull.Hull(interval.Around(real(guesses[k]), radii[k]))
			for j, z := range guesses {
				if !placed[j] && cmplx.Abs(z-guesses[k]) <= 1.001*(radii[j]+radii[k]) {
					group, placed[j], isolated = append(group, j), true, false
				}
			}
		}
		for _, k := range group {
			bounds[k] = hull
		}
	}
	return bounds, isolated
}

// radii are those of Gershgorin's discs for V⁻¹·A·V = Λ + V⁻¹·(A·V − V·Λ). Λ has a 2 × 2 block for each complex pair,
// and the unitary change that makes it diagonal leaves each of the two rows at most the sizes of both.
func (b ball) radii(guesses []complex128, vectors *mat.Dense) []float64 {
	n, size := len(guesses), 0.0
	for i := range n {
		size = max(size, b.rowSize(i, nil))
	}
	if vectors == nil {
		return slices.Repeat([]float64{1e-12*size + mat.Norm(b.rad, math.Inf(1))}, n)
	}
	blocks := mat.NewDense(n, n, nil)
	for k, z := range guesses {
		blocks.Set(k, partner(guesses, k), imag(z))
		blocks.Set(k, k, real(z))
	}
	v := point(vectors)
	excess, ok := v.solve(b.times(v).minus(v.times(point(blocks))))
	return slice.Map(slice.Indices(n), func(k int) float64 {
		widest := 1.001 * (size + cmplx.Abs(guesses[k])) // no eigenvalue is larger than a norm
		if !ok {
			return widest
		}
		radius := excess.rowSize(k, nil)
		if other := partner(guesses, k); other != k {
			radius += excess.rowSize(other, nil)
		}
		return min(1.001*radius, widest)
	})
}

// holdsShortFraction reports whether bounds may hide a number that deserves to be found exactly.
func holdsShortFraction(bounds interval.Interval) bool {
	r, ok := number.Simplest(bounds).Rat()
	return ok && r.Denom().BitLen() <= 20
}
