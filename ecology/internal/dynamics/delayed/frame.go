package delayed

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A frame is perturbations of a curve, kept as far back as the longest delay reaches.
type frame struct {
	*curve
	block       *block
	first, next int // the vectors cover these intervals, the last left out
	vectors     [][]float64
}

// newFrame starts at a point of the mesh, with a scattered past.
func newFrame(c *curve, from float64, count int) *frame {
	f := &frame{curve: c, block: newBlock(c.stride())}
	f.next, _ = c.locate(from)
	for k := range count {
		f.vectors = append(f.vectors, scattered(f.next*c.stride(), k))
	}
	f.renew(make([]float64, count))
	return f
}

// advance goes on to a point of the mesh, and gives the logarithm of each vector's growth.
func (f *frame) advance(ctx context.Context, to float64) ([]float64, error) {
	growth, blank := make([]float64, len(f.vectors)), make([]float64, f.stride())
	for f.mesh[f.next] < to && ctx.Err() == nil {
		for steps := max(2, (f.next-f.first)/2); steps > 0 && f.mesh[f.next] < to; steps-- {
			f.linearise(f.next, f.block)
			for k, v := range f.vectors {
				f.vectors[k] = append(v, blank...)
				f.block.advance(f.vectors[k], len(v))
			}
			f.next++
		}
		f.renew(growth)
	}
	return growth, ctx.Err()
}

// renew forgets what the delays no longer reach, and makes the vectors orthonormal by modified Gram–Schmidt.
// The growth of one that is lost in rounding becomes NaN.
func (f *frame) renew(growth []float64) {
	first, _ := f.locate(max(f.mesh[f.next]-f.longestLag(), f.mesh[0]))
	first = min(first, f.next-1)
	weights := f.weights(first)
	weighted := make([]float64, len(weights))
	for k, v := range f.vectors {
		f.vectors[k] = slices.Delete(v, 0, (first-f.first)*f.stride())
	}
	before := make([]float64, len(f.vectors))
	for k, v := range f.vectors {
		before[k] = math.Sqrt(floats.Dot(floats.MulTo(weighted, weights, v), v))
	}
	for k, v := range f.vectors {
		length := math.Sqrt(floats.Dot(floats.MulTo(weighted, weights, v), v))
		if growth[k] += math.Log(length); !(length > 1e-14*before[k]) {
			growth[k] = math.NaN()
		}
		floats.Scale(1/length, v)
		for _, later := range f.vectors[k+1:] {
			floats.AddScaled(later, -floats.Dot(weighted, later)/length, v)
		}
	}
	f.first = first
}

// weights give the inner product: the present states, and roughly the mean over the past.
func (f *frame) weights(first int) []float64 {
	weights, span := make([]float64, (f.next-first)*f.stride()), f.mesh[f.next]-f.mesh[first]
	for k := range weights {
		j := first + k/f.stride()
		if weights[k] = f.width(j) / (span * nodes); j == f.next-1 && k%nodes == degree {
			weights[k]++
		}
	}
	return weights
}
