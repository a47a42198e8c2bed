package ensemble

import (
	"cmp"
	"math"
	"slices"
)

const mostEdges, abreast = 1024, 16

// A Summary holds the distribution of one state at one time, in a fixed space. The first values become the edges of
// bins, which are thus about equally likely on any scale. It counts the values on each edge and in each bin.
// Whatever it gives is NaN if any value was.
type Summary struct {
	edges     []float64 // rising
	counts    []int32   // below edge 0, on it, between it and edge 1, and so on
	low, high float64
	// The sums are of (x − centre)/scale, which neither cancels nor overflows.
	centre, scale, sum, squares float64
	n, zeros, missing           int
}

func (s *Summary) begin(values []float64) {
	s.edges = slices.Sorted(slices.Values(values))
	s.low, s.centre, s.high = s.edges[0], s.edges[len(values)/2], s.edges[len(values)-1]
	s.scale = cmp.Or(max(s.high-s.centre, s.centre-s.low), 1)
	s.edges = slices.Clone(slices.Compact(s.edges))
	s.counts = make([]int32, 2*len(s.edges)+1)
}

func (s *Summary) add(values []float64) {
	if s.n == 0 {
		s.begin(values[:min(len(values), mostEdges)])
	}
	s.n += len(values)
	for group := range slices.Chunk(values, abreast) {
		var xs [abreast]float64
		copy(xs[:], group)
		below := s.search(&xs)
		for j, x := range group {
			s.count(x, below[j])
		}
	}
}

// count takes a value, and the last edge that is not above it, or else the first.
func (s *Summary) count(x float64, edge int) {
	if math.IsNaN(x) {
		s.missing++
		return
	}
	d := (x - s.centre) / s.scale
	s.sum, s.squares, s.zeros = s.sum+d, s.squares+float64(d*d), s.zeros+one(x == 0)
	bin := 2*edge + one(x >= s.edges[edge]) + one(x > s.edges[edge])
	if s.counts[bin]++; bin == 0 || bin == len(s.counts)-1 {
		s.low, s.high = min(s.low, x), max(s.high, x)
	}
}

// search bisects for several values at once and without branches, so that the processor need neither wait nor guess.
func (s *Summary) search(xs *[abreast]float64) (below [abreast]int) {
	edges := s.edges
	for n := len(edges); n > 1; n -= n / 2 {
		half := n / 2
		for j, x := range xs {
			below[j] += half & -one(edges[below[j]+half] <= x)
		}
	}
	return below
}

func one(test bool) int {
	if test {
		return 1
	}
	return 0
}

func (s *Summary) ifComplete(x float64) float64 {
	if s.missing > 0 {
		return math.NaN()
	}
	return x
}

// Mean is the average.
func (s *Summary) Mean() float64 {
	return s.ifComplete(s.centre + float64(s.scale*(s.sum/float64(s.n))))
}

// SD is the standard deviation, with n − 1 as the divisor.
func (s *Summary) SD() float64 {
	return s.ifComplete(s.scale * math.Sqrt(max(0, s.squares-s.sum*s.sum/float64(s.n))/float64(s.n-1)))
}

// Zero is the share of values that are 0.
func (s *Summary) Zero() float64 { return s.ifComplete(float64(s.zeros) / float64(s.n)) }

// Quantile is R's default quantile. It lies in the right bin, and so is exact while all values are edges.
func (s *Summary) Quantile(p float64) float64 {
	if s.missing > 0 {
		return math.NaN()
	}
	return Quantile(p, s.n, s.ranked)
}

// Quantile is R's default quantile of n values, given each by its rank from 0.
func Quantile(p float64, n int, ranked func(rank int) float64) float64 {
	rank, share := math.Modf(p * float64(n-1))
	below, above := ranked(int(rank)), ranked(min(int(rank)+1, n-1))
	return below + float64(share*(above-below))
}

// ranked spreads the values of a bin evenly over it.
func (s *Summary) ranked(rank int) float64 {
	bin := 0
	for ; rank >= int(s.counts[bin]); bin++ {
		rank -= int(s.counts[bin])
	}
	if bin%2 == 1 {
		return s.edges[bin/2]
	}
	from, to := s.low, s.high
	if bin > 0 {
		from = s.edges[bin/2-1]
	}
	if bin/2 < len(s.edges) {
		to = s.edges[bin/2]
	}
	return from + float64((to-from)*(float64(rank)+0.5))/float64(s.counts[bin])
}
