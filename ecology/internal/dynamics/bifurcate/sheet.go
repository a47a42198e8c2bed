package bifurcate

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A sheet is a face over two parameters. A point of it is its free states, the parameters, and
// then whatever else a curve needs.
type sheet struct {
	*face
	states int // how many are free
	// blocks are the diagonal blocks of the linearisation in its triangular form. Each eigenvalue belongs to
	// one, and a block of absent states is a group that invades together.
	blocks [][]int
	lines  []line
}

// sheetAt takes as absent each state that is 0 at a place, and stays so while the other absent ones do.
func (s *surveyor) sheetAt(place []float64) *sheet {
	var free []int
	for i, x := range place {
		if x != 0 || i >= len(s.balance) {
			free = append(free, i)
		}
	}
	for count := -1; count < len(free); {
		moved := slices.Clone(place) // to where nothing is 0 by chance
		for _, i := range free {
			moved[i] = s.axes[i].decode(s.axes[i].encode(place[i]) + 1e-5*irregular(i))
		}
		count = len(free)
		for i, rate := range s.imbalance.At(moved) {
			if rate != 0 && s.perHead[i].IsNone() && !slices.Contains(free, i) {
				free = append(free, i)
			}
		}
	}
	slices.Sort(free)
	key := fmt.Sprint(free)
	if s.sheets[key] == nil {
		h := &sheet{face: s.newFace(free), states: len(free) - 2}
		h.findBlocks(place)
		s.sheets[key] = h
	}
	return s.sheets[key]
}

// findBlocks reads which states act on which a little away from a place, where no entry is 0 by chance.
func (h *sheet) findBlocks(place []float64) {
	z, n := h.encode(place), len(h.m.Vars)
	for k := range h.states {
		z[k] += 1e-6 * irregular(k)
	}
	entries, acts := h.characteristic(h.decode(z), 1i, nil), simple.NewDirectedGraph()
	for i := range n {
		acts.AddNode(simple.Node(i))
	}
	for k, entry := range entries {
		if entry != 0 && k/n != k%n {
			acts.SetEdge(simple.Edge{F: simple.Node(k / n), T: simple.Node(k % n)})
		}
	}
	for _, component := range topo.TarjanSCC(acts) {
		var block []int
		for _, state := range component {
			block = append(block, int(state.ID()))
		}
		slices.Sort(block)
		h.blocks = append(h.blocks, block)
	}
	slices.SortFunc(h.blocks, slices.Compare)
}

// irregular gives numbers from 1 to 2 that share no symmetry with any model.
func irregular(k int) float64 { return 1 + math.Mod(float64((k+1)*(k+1))*math.Phi, 1) }

// absent lists the states of a block that are 0 throughout the sheet.
func (h *sheet) absent(block []int) []int {
	return slices.DeleteFunc(slices.Clone(block), func(i int) bool { return i >= len(h.balance) || slices.Contains(h.free, i) })
}

// position is where a point lies in the picture of the two parameters.
func (h *sheet) position(z []float64) []float64 { return z[h.states : h.states+2] }

// characteristic is a block of Δ(λ) = λ·I - A₀ - Σ Aₖ·exp(-λ·τₖ), or all of it for no block.
func (p *problem) characteristic(place []float64, lambda complex128, block []int) []complex128 {
	n := len(p.m.Vars)
	out, width := p.linear.At(place), n+len(p.m.Lags)
	if block == nil {
		for i := range n {
			block = append(block, i)
		}
	}
	size := len(block)
	matrix := make([]complex128, size*size)
	for r, i := range block {
		for c, j := range block {
			matrix[r*size+c] = complex(-out[i*width+j], 0)
		}
		matrix[r*size+r] += lambda
	}
	for k, delay := range p.m.Lags {
		if c := slices.Index(block, delay.State); c >= 0 {
			factor := cmplx.Exp(-lambda * complex(out[n*width+k], 0))
			for r, i := range block {
				matrix[r*size+c] -= complex(out[i*width+n+k], 0) * factor
			}
		}
	}
	return matrix
}

// critical is the eigenvalue on the boundary of stability that has a frequency.
func (p *problem) critical(frequency float64) complex128 {
	switch {
	case !p.m.Discrete:
		return complex(0, frequency)
	case frequency == math.Pi:
		return -1
	}
	return cmplx.Rect(1, frequency)
}

// steadyTest changes sign where a real eigenvalue of a block passes the critical one for a frequency of 0 or π.
func (h *sheet) steadyTest(z []float64, frequency float64, block []int) float64 {
	return real(determinant(h.characteristic(h.decode(z), h.critical(frequency), block)))
}

// stateJacobian is that of the sheet's equations in the free states. If along is 0 or 1, the column of that
// parameter is mixed into each, so that where the plain one is singular, this is so only at a branch point.
func (h *sheet) stateJacobian(z []float64, along int) []complex128 {
	_, jacobian := h.Curve(z[:len(h.free)])
	matrix := make([]complex128, 0, h.states*h.states)
	for row := range slices.Chunk(jacobian, len(h.free)) {
		for k, entry := range row[:h.states] {
			if along >= 0 {
				entry += irregular(k) * row[h.states+along]
			}
			matrix = append(matrix, complex(entry, 0))
		}
	}
	return matrix
}

// unmixed asks for the plain [sheet.stateJacobian].
const unmixed = -1

// unstable counts the eigenvalues of a node that are beyond the boundary by more than rounding.
func (h *sheet) unstable(n node) (count int) {
	for count < len(n.eigenvalues) && h.side(n, count) > 0 {
		count++
	}
	return count
}

// measure gives the nodes their eigenvalues. A delay's roots are dear, so they are found at every few nodes,
// and between those only where the count of unstable ones changes. The rest share those of the node before.
// It lists the nodes at which the count has just changed, other than by pairs known to cross just before a node.
func (s *surveyor) measure(h *sheet, nodes []node, eigenvalues func(z []float64) []complex128, known []int) (changes []int) {
	stride := 2
	if len(s.m.Lags) > 0 {
		stride = 16
	}
	take := func(i int) {
		if s.ctx.Err() == nil {
			nodes[i].eigenvalues = eigenvalues(nodes[i].Z)
		}
	}
	var fill func(i, j int)
	fill = func(i, j int) {
		change := h.unstable(nodes[j]) - h.unstable(nodes[i])
		pairs := len(slices.DeleteFunc(slices.Clone(known), func(k int) bool { return k <= i || k > j }))
		switch middle := (i + j) / 2; {
		case max(change, -change) == 2*pairs:
			for k := i + 1; k < j; k++ {
				nodes[k].eigenvalues = nodes[i].eigenvalues
			}
		case middle == i:
			changes = append(changes, j)
		default:
			take(middle)
			fill(i, middle)
			fill(middle, j)
		}
	}
	take(0)
	for i := 0; i+1 < len(nodes); i += stride {
		j := min(i+stride, len(nodes)-1)
		take(j)
		fill(i, j)
	}
	return changes
}
