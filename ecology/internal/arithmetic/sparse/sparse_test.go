package sparse

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func lattice(side int32) (places []Place) {
	for k := range side * side {
		if k%side > 0 {
			places = append(places, Place{k, k - 1}, Place{k - 1, k})
		}
		if k >= side {
			places = append(places, Place{k, k - side}, Place{k - side, k})
		}
	}
	return places
}

// wheel is a one-way ring, each of whose patches is linked to the first.
func wheel(n int32) (places []Place) {
	for k := range n {
		places = append(places, Place{k, (k + 1) % n}, Place{0, k}, Place{k, 0})
	}
	return places
}

func scattered(n int32, links int) (places []Place) {
	random := rand.New(rand.NewPCG(1, 2))
	for range links {
		places = append(places, Place{random.Int32N(n), random.Int32N(n)})
	}
	return places
}

func TestSolutionsAreRightAndFactorsStaySmall(t *testing.T) {
	for name, c := range map[string]struct {
		n, most int
		places  []Place
	}{
		"diagonal":  {10, 10, nil},
		"wheel":     {2000, 7 * 2000, wheel(2000)},
		"lattice":   {2500, 100_000, lattice(50)}, // in the order of its rows it would take 250,000
		"scattered": {300, 300 * 300, scattered(300, 900)},
		"dense":     {120, 2 * 120 * 120, scattered(120, 50_000)},
	} {
		p := Analyse(c.n, c.places, 1e7)
		if p.Entries() > c.most {
			t.Errorf("%s: %d entries", name, p.Entries())
		}
		const shift = 30 + 5i
		entry := func(k int) complex128 { return cmplx.Rect(0.1, float64(k*k)) }
		x := func(i int32) complex128 { return cmplx.Rect(1, float64(i)) }
		b := make([]complex128, c.n)
		for i := range b {
			b[i] = shift * x(int32(i))
		}
		for k, place := range c.places {
			b[place.Row] += entry(k) * x(place.Column)
		}
		lu := NewLU[complex128](p)
		lu.Factorise(func(int) complex128 { return shift }, entry)
		lu.Solve(b)
		for i, got := range b {
			if !(cmplx.Abs(got-x(int32(i))) < 1e-12) {
				t.Fatalf("%s: unknown %d is %v", name, i, got)
			}
		}
	}
}

func TestFactorsPastTheBudgetAreRefused(t *testing.T) {
	places := scattered(300, 900)
	entries := Analyse(300, places, 1e7).Entries()
	if Analyse(300, places, entries-10) != nil || Analyse(300, places, entries+10) == nil {
		t.Errorf("the budget is not held to %d entries", entries)
	}
}
