package ecology_test

import (
	"context"
	"reflect"
	"runtime"
	"testing"

	"lotka/ecology"
)

var withChance = map[string]string{
	"events": "event 1.1*N: N = N + 1; event N: N = N - 1; N(0) = 3",
	"noise":  "dN = N*(1 - N)*dt + 0.5*N*dW; N(0) = 0.1",
	"draws":  "N(n+1) = poisson(1.1*N); N(0) = 3",
}

func TestEnsemblesDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	options := ecology.ChanceOptions{SimulateOptions: ecology.SimulateOptions{To: 4, Every: 1}, Seed: 7}
	for kind, lines := range withChance {
		m, err := ecology.Parse("model m; " + lines + "; end")
		if err != nil {
			t.Fatal(err)
		}
		var results [][][]float64
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			e, err := ecology.RunEnsemble(context.Background(), m, 5000, options)
			if err != nil {
				t.Fatal(err)
			}
			results = append(results, [][]float64{e.Finals[0], e.Mean(0), e.SD(0), e.Quantile(0, 0.9), e.Extinct(0)})
		}
		if !reflect.DeepEqual(results[0], results[1]) {
			t.Errorf("%s: one core and five differ", kind)
		}
	}
}
