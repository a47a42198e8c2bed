package ecology_test

import (
	"slices"
	"testing"

	"lotka/ecology"
)

// A counter is a scope whose one name grows each time that it is read.
type counter struct{ reads float64 }

func (*counter) Names() []string { return []string{"K0"} }

func (c *counter) Lookup(string) (ecology.Formula, error) {
	c.reads++
	return ecology.Fixed(ecology.Decimal(c.reads)), nil
}

func TestAVariantOfAnotherLengthKeepsWhatTheScopeGave(t *testing.T) {
	m := must(ecology.ParseIn("model m; R' = -R; x' = K - x; K = K0*linspace(1, n, n); n = 2; end", &counter{}))(t)
	longer := must(m.With(map[string]float64{"n": 3}))(t)
	if got := longer.StateGroups()[1]; got.Name != "x" || got.First != 1 || !slices.Equal(got.Shape, []int{3}) || !slices.Equal(longer.StateIndices("x"), []int{1, 2, 3}) {
		t.Errorf("x is %+v", got)
	}
	if K, _ := longer.Value("K[3]"); K.Float64() != 3 {
		t.Errorf("K[3] is %v", K)
	}
}
