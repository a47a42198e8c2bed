// Package sparse solves large linear systems that are mostly zeros, real or complex.
//
// The pattern is analysed once, and any number of matrices with that pattern are then factorised without
// allocating. Pivots are taken from the diagonal, which suits σI − J: it is dominant once σ is large.
package sparse

import (
	"container/heap"
	"math"
	"slices"
)

// A Place is the position of an entry.
type Place struct{ Row, Column int32 }

// eliminate orders the unknowns by minimum degree in the graph of A + Aᵀ (Tinney and Walker's second scheme),
// and gives the later unknowns that each is joined to at its turn. It fails if those joins exceed the budget.
func eliminate(n int, places []Place, budget int) (order []int32, later [][]int32, ok bool) {
	g := newGraph(n, places)
	for g.queue.Len() > 0 && g.ends <= 2*budget {
		if next := heap.Pop(&g.queue).(candidate); !g.done[next.unknown] && int(next.degree) == len(g.joined[next.unknown]) {
			order = append(order, next.unknown)
			g.remove(next.unknown)
		}
	}
	for k, hub := range g.hubs {
		g.joined[hub] = g.hubs[k+1:]
	}
	return append(order, g.hubs...), g.joined, g.ends <= 2*budget
}

// A graph joins the unknowns that share an entry. Hubs, which are joined to very many, come last and count
// as joined to each other, since keeping their lists would take quadratic time.
type graph struct {
	joined [][]int32 // sorted
	done   []bool    // eliminated, or a hub
	hubs   []int32
	ends   int // twice the joins, old and new
	queue  candidates
	spare  []int32
}

func newGraph(n int, places []Place) *graph {
	g := &graph{joined: make([][]int32, n), done: make([]bool, n)}
	for _, p := range places {
		if p.Row != p.Column {
			g.joined[p.Row], g.joined[p.Column] = append(g.joined[p.Row], p.Column), append(g.joined[p.Column], p.Row)
		}
	}
	for i, others := range g.joined {
		slices.Sort(others)
		g.joined[i] = slices.Compact(others)
		if g.done[i] = float64(len(g.joined[i])) > 10*math.Sqrt(float64(n)); g.done[i] {
			g.hubs = append(g.hubs, int32(i))
		} else {
			g.ends += len(g.joined[i])
			heap.Push(&g.queue, candidate{int32(len(g.joined[i])), int32(i)})
		}
	}
	g.ends += len(g.hubs) * len(g.hubs)
	return g
}

// remove eliminates an unknown, which joins its neighbours to each other.
func (g *graph) remove(v int32) {
	g.done[v] = true
	for _, u := range g.joined[v] {
		if g.done[u] {
			g.ends++ // a hub's end, which no list holds
			continue
		}
		g.spare = slices.DeleteFunc(union(g.spare[:0], g.joined[u], g.joined[v]), func(w int32) bool { return w == u || w == v })
		g.ends += len(g.spare) + 1 - len(g.joined[u])
		g.joined[u] = append(g.joined[u][:0], g.spare...)
		heap.Push(&g.queue, candidate{int32(len(g.spare)), u})
	}
}

func union(to, a, b []int32) []int32 {
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		if to = append(to, least); a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(to, a...), b...)
}

type candidate struct{ degree, unknown int32 }

// candidates is a heap. One whose degree has changed stays in it, and is passed over.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].degree < c[j].degree || c[i].degree == c[j].degree && c[i].unknown < c[j].unknown
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
