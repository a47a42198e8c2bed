package linear

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/internal/slice"
)

// Eigenvectors gives a vector for each of a's eigenvalues, of length 1 and with its largest entry positive, and says whether
// they are independent. Where a multiple eigenvalue has too few, they are repeated. Only those of exact eigenvalues have bounds.
func Eigenvectors(a number.Matrix, values []Complex) (vectors [][]Complex, independent verdict.Truth, err error) {
	b, scaling := ballOf(a), Scaling(nil)
	if slices.ContainsFunc(classes(a), func(class []int) bool { _, s := ballOf(a.Block(class)).balanced(); return s != nil }) {
		b, scaling = b.balanced()
	}
	guesses, balanced, err := decompose(b.mid, true)
	if err != nil {
		return nil, verdict.Unknown, err
	}
	columns := balanced
	if scaling != nil {
		columns = scaling.restore(balanced, guesses)
	}
	_, isSmall := characteristic(a)
	independent, allExact := verdict.True, true
	unused := slice.Indices(len(a))
	for k, z := range values {
		nearest := slices.MinFunc(unused, func(i, j int) int {
			return cmp.Compare(cmplx.Abs(guesses[i]-z.Guess()), cmplx.Abs(guesses[j]-z.Guess()))
		})
		unused = slices.DeleteFunc(unused, func(i int) bool { return i == nearest })
		var basis number.Matrix
		if isSmall && z.Im == 0 && z.Re.IsExact() {
			basis = eigenspace(a, values, k)
		}
		if len(basis) == 0 {
			vectors, allExact = append(vectors, unitColumn(columns, guesses, nearest, z.Im == 0)), false
			continue
		}
		earlier := copies(values[:k], z)
		if earlier >= len(basis) {
			independent = verdict.False
		}
		vectors = append(vectors, unitVector(basis[earlier%len(basis)]))
	}
	if independent == verdict.True && !allExact && !(mat.Cond(balanced, 1) < 1e7) {
		independent = verdict.Unknown
	}
	return vectors, independent, nil
}

func copies(values []Complex, z Complex) (count int) {
	for _, w := range values {
		if w.Guess() == z.Guess() && w.Re.Sub(z.Re).IsZero() {
			count++
		}
	}
	return count
}

// eigenspace is an exact basis for the kth value, or nothing where floating point does as well at far less cost.
func eigenspace(a number.Matrix, values []Complex, k int) number.Matrix {
	if _, rational := values[k].Re.Rat(); !rational && (len(a) > mostEliminated || copies(values, values[k]) == 1) {
		return nil
	}
	basis, _ := shifted(a, values[k].Re).NullSpace(len(a))
	if len(basis) > 1 && slices.EqualFunc(a, slice.Transposed(a), func(row, column []number.Real) bool {
		return slices.EqualFunc(row, column, func(x, y number.Real) bool { return x.Sub(y).IsZero() })
	}) {
		orthogonalise(basis)
	}
	return basis
}

// shifted is λ·I − a.
func shifted(a number.Matrix, lambda number.Real) number.Matrix {
	return number.NewMatrix(len(a), len(a), func(i, j int) number.Real {
		if i == j {
			return lambda.Sub(a[i][j])
		}
		return a[i][j].Neg()
	})
}

// orthogonalise is Gram and Schmidt's process, in place.
func orthogonalise(basis number.Matrix) {
	for k, v := range basis {
		for _, u := range basis[:k] {
			share := number.Dot(u, v).Div(number.Dot(u, u))
			for i := range v {
				v[i] = v[i].Sub(share.Mul(u[i]))
			}
		}
	}
}

// leading is the first place whose size is the largest but for rounding.
func leading(sizes []float64) int {
	largest := slices.Max(sizes)
	return max(0, slices.IndexFunc(sizes, func(size float64) bool { return size >= largest*(1-1e-9) }))
}

func unitVector(v []number.Real) []Complex {
	length := number.Dot(v, v).Sqrt()
	if v[leading(slice.Map(number.Floats(v), math.Abs))].IsNegative() {
		length = length.Neg()
	}
	return slice.Map(v, func(x number.Real) Complex { return Complex{Re: x.Div(length)} })
}

func unitColumn(columns *mat.Dense, guesses []complex128, k int, isReal bool) []Complex {
	other := partner(guesses, k)
	v := slice.Map(slice.Indices(len(guesses)), func(i int) complex128 {
		return complex(columns.At(i, min(k, other)), float64(other-k)*columns.At(i, max(k, other)))
	})
	top := leading(slice.Map(v, cmplx.Abs))
	cmplxs.Scale(complex(cmplx.Abs(v[top])/cmplxs.Norm(v, 2), 0)/v[top], v)
	v[top] = complex(real(v[top]), 0)
	return slice.Map(v, func(z complex128) Complex {
		if isReal {
			z = complex(real(z), 0)
		}
		return Complex{number.Float(real(z)), imag(z)}
	})
}
