package delayed

import (
	"sync"

	"lotka/ecology/internal/dynamics/collocation"
)

const (
	degree = collocation.Degree
	nodes  = degree + 1
)

// A polynomial is held by its values at evenly spaced nodes of [0, 1]. So are weights to apply to those.
type polynomial collocation.Weights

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

func node(k int) float64 { return float64(k) / degree }

// powers are the weights that give each coefficient, from the constant up: Taylor's, of the basis at 0.
var powers = sync.OnceValue(func() *[nodes]polynomial {
	p := &[nodes]polynomial{collocation.Basis(0)}
	for d := 1; d < nodes; d++ {
		for k, w := range p[d-1] {
			for l, slope := range collocation.Slopes(node(k)) {
				p[d][l] += w * slope / float64(d)
			}
		}
	}
	return p
})

// basis gives the weights of the value and the slope at θ. Horner's rule matters here: every delayed value is read at a new θ.
func basis(θ float64) (values, slopes polynomial) {
	p := powers()
	for d := degree; d >= 0; d-- {
		for k, c := range &p[d] {
			values[k], slopes[k] = values[k]*θ+c, slopes[k]*θ+values[k]
		}
	}
	return values, slopes
}
