package gillespie

import "math/bits"

// A tree holds weights in its second half. Each node k before those is the sum of nodes 2k and 2k + 1, and is
// always added up anew, so the total depends on the weights alone, and is exactly 0 when they all are.
type tree []float64

func newTree(weights int) tree { return make(tree, 2<<bits.Len(uint(max(weights, 1)-1))) }

func (t tree) total() float64 { return t[1] }

// weights may be changed, if addUp follows.
func (t tree) weights() []float64 { return t[len(t)/2:] }

func (t tree) addUp() {
	for k := len(t)/2 - 1; k > 0; k-- {
		t[k] = t[2*k] + t[2*k+1]
	}
}

func (t tree) set(k int, weight float64) {
	k += len(t) / 2
	for t[k] = weight; k > 1; k >>= 1 {
		weight += t[k^1]
		t[k>>1] = weight
	}
}

// find lays the weights end to end, and gives the one in which u falls and how far into it.
// It is never one that is 0, however the sums were rounded.
func (t tree) find(u float64) (k int, within float64) {
	for k = 1; k < len(t)/2; {
		left := t[2*k]
		right := count(u >= left) & count(t[2*k+1] > 0)
		k, u = 2*k+right, u-float64(float64(right)*left)
	}
	return k - len(t)/2, u
}

// count is 1 for true. It compiles to no branch, which chance would make the processor guess wrongly.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
