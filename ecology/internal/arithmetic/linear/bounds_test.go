package linear

import (
	"math/rand/v2"
	"slices"
	"testing"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/internal/slice"
)

// eachMatrix gives exact matrices that are sparse or dense, in like units or in very different ones, each with a copy that has only bounds.
func eachMatrix(least int, test func(exact, rough number.Matrix)) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		n := 2 + trial%9
		units := slice.Map(slice.Indices(n), func(int) number.Real { return number.Int(10).PowInt(trial % 2 * random.IntN(9)) })
		exact := number.NewMatrix(n, n, func(i, j int) number.Real {
			if trial%3 == 0 && random.IntN(2) == 0 {
				return number.Real{}
			}
			return number.Int(least + random.IntN(9)).Div(number.Int(7)).Mul(units[i]).Div(units[j])
		})
		test(exact, number.NewMatrix(n, n, func(i, j int) number.Real { return number.Rough(exact[i][j]) }))
	}
}

func checkHolds(t *testing.T, what string, rough, exact []number.Real) {
	t.Helper()
	for k, x := range rough {
		if !number.Enclose(x).Has(exact[k].Float64()) {
			t.Errorf("%s: %v does not hold %v", what, number.Enclose(x), exact[k])
		}
	}
}

func TestBoundsHoldWhatExactArithmeticGives(t *testing.T) {
	eachMatrix(-4, func(exact, rough number.Matrix) {
		b := ballOf(rough)
		square, _ := Product(t.Context(), exact, exact)
		checkHolds(t, "product", slices.Concat(b.times(b).numbers()...), slices.Concat(square...))
		checkHolds(t, "determinant", []number.Real{b.determinant()}, []number.Real{exact.Determinant()})
		inverse, err := Solve(exact, Identity(len(exact)))
		enclosed, regular := b.solve(identity(len(exact)))
		if regular != (err == nil) {
			t.Fatalf("%v is regular: %v, but %v", exact, regular, err)
		}
		if regular {
			checkHolds(t, "inverse", slices.Concat(enclosed.numbers()...), slices.Concat(inverse...))
		}
	})
}

func TestBoundsHoldTheRootsOfTheCharacteristicPolynomial(t *testing.T) {
	eachMatrix(-4, func(exact, rough number.Matrix) {
		values, err := Eigenvalues(rough)
		reals, ok := exact.Characteristic().Roots()
		if err != nil || !ok {
			t.Fatal(exact, err)
		}
		for _, x := range reals {
			if !slices.ContainsFunc(values, func(z Complex) bool { return number.Enclose(z.Re).Has(x.Float64()) }) {
				t.Errorf("no eigenvalue of %v holds %v", exact, x)
			}
		}
	})
}

func TestPerronsRootIsTheGreatestAndItsBoundsAreTight(t *testing.T) {
	eachMatrix(0, func(exact, rough number.Matrix) {
		p, _ := FindPerron(t.Context(), rough)
		reals, _ := exact.Characteristic().Roots()
		checkHolds(t, "root", []number.Real{p.Root}, reals[len(reals)-1:])
		if bounds := number.Enclose(p.Root); bounds.Width() > 1e-13*bounds.Hi {
			t.Errorf("the root of %v is only within %v", exact, bounds)
		}
		for i, w := range p.Right {
			if excess := number.Dot(rough[i], p.Right).Sub(p.Root.Mul(w)); excess.IsNonZero() {
				t.Errorf("row %d of %v misses by %v", i, exact, excess)
			}
		}
	})
}
