package ecology

import (
	"math"
	"testing"
)

// In Lotka–Volterra competition each species invades where the other's effect on it is below 1.
func TestRegionsAreFilledUpToCurves(t *testing.T) {
	m, err := Parse("model m\n x' = x*(1 - x - a*y); y' = y*(1 - y - c*x); a = 1; c = 1\nend")
	if err != nil {
		t.Fatal(err)
	}
	d, err := BifurcationCurves(t.Context(), Family{m, []Axis{Range("a", 0, 1.03), Range("c", 0, 3)}})
	if err != nil {
		t.Fatal(err)
	}
	chart, err := d.Regions(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := map[[2]bool][]string{{true, true}: {"x + y"}, {true, false}: {"x"}, {false, true}: {"y"}, {false, false}: {"x or y", "y or x"}}
	for j, row := range chart.Fine {
		for i, region := range row {
			a, c := 1.03*float64(i)/(regionSide-1), 3*float64(j)/(regionSide-1)
			names, got := want[[2]bool{a < 1, c < 1}], chart.Names[region]
			if math.Abs(c-1) > 1e-3 && math.Abs(a-1) > 1e-3 && got != names[0] && got != names[len(names)-1] {
				t.Fatalf("at a = %g, c = %g the region is %q, not %q", a, c, got, names[0])
			}
		}
	}
}
