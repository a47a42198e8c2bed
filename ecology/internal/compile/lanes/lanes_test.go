package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lotka/ecology/internal/property"
)

func awkward(random *rand.Rand) float64 {
	if random.IntN(6) == 0 {
		return property.SpecialFloat(random)
	}
	return math.Ldexp(random.NormFloat64(), random.IntN(20)-10)
}

func TestThisProcessorAgreesWithPlainGoBitForBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		fast := make([]Vector, 5)
		for i := range len(fast) * Width {
			fast[i/Width][i%Width] = awkward(random)
		}
		code := []Instruction{{Op: Load}}
		for range 1 + random.IntN(5) {
			code = append(code, Instruction{Op(random.IntN(int(Exp) + 1)), random.Uint32N(5), awkward(random)})
		}
		code = append(code, Instruction{Op: Store, V: 4})
		plain := slices.Clone(fast)
		Run(code, fast)
		runPlain(code, plain)
		for i := range fast {
			if !slices.EqualFunc(fast[i][:], plain[i][:], property.SameBits) {
				t.Fatalf("%v gives\n%v, but plain Go gives\n%v", code, fast[i], plain[i])
			}
		}
	}
}

func TestQuickExpIsWithinAFewRoundingErrors(t *testing.T) {
	for x := -708.0; x < 709; x += 0.0371 {
		if got, want := QuickExp(x), math.Exp(x); !(math.Abs(got-want) < 1e-15*want) {
			t.Fatalf("%v at %v, want %v", got, x, want)
		}
	}
	for _, x := range []float64{0, -800, 800, math.Inf(-1), math.Inf(1), math.NaN()} {
		if !property.SameBits(QuickExp(x), math.Exp(x)) {
			t.Errorf("%v at %v", QuickExp(x), x)
		}
	}
}
