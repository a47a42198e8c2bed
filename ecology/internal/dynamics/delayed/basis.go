package delayed

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	degree = 5
	nodes  = degree + 1
)

// A polynomial is held by its values at the nodes of [0, 1]. So are weights to apply to those.
type polynomial [nodes]float64

func (p *polynomial) dot(v []float64) (sum float64) {
	for k, x := range v[:nodes] {
		sum += p[k] * x
	}
	return sum
}

func (p polynomial) times(x float64) polynomial {
	for k := range p {
		p[k] *= x
	}
	return p
}

type lagrange struct {
	nodes          polynomial
	gauss          [degree]float64
	powers         [nodes]polynomial // the weights that give each coefficient, from the constant up
	values, slopes [degree]polynomial
}

var basis = sync.OnceValue(func() *lagrange {
	b := &lagrange{}
	quad.Legendre{}.FixedLocations(b.gauss[:], make([]float64, degree), 0, 1)
	for k := range nodes {
		b.nodes[k] = (1 - math.Cos(math.Pi*float64(k)/degree)) / 2
	}
	for k, own := range b.nodes {
		p := polynomial{1}
		for j, other := range b.nodes {
			for d := degree; d >= 0 && j != k; d-- {
				if p[d] *= -other / (own - other); d > 0 {
					p[d] += p[d-1] / (own - other)
				}
			}
		}
		for d, c := range p {
			b.powers[d][k] = c
		}
	}
	for g, θ := range b.gauss {
		b.values[g], b.slopes[g] = b.weights(θ)
	}
	return b
})

func (b *lagrange) weights(θ float64) (values, slopes polynomial) {
	for d := degree; d >= 0; d-- {
		for k, c := range &b.powers[d] {
			values[k], slopes[k] = values[k]*θ+c, slopes[k]*θ+values[k]
		}
	}
	return values, slopes
}

func slopeWeights(θ float64) polynomial {
	_, slopes := basis().weights(θ)
	return slopes
}
