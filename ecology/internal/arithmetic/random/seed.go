// Package random gives streams of random numbers that do not depend on the order in which they are used,
// and the laws by which a cell or a model draws.
package random

import "math/rand/v2"

// A Seed names a stream, and a tree of further seeds: one for each replicate, and below that for each source of chance.
type Seed uint64

// Child is the seed numbered k below s.
func (s Seed) Child(k int) Seed { return Seed(mix(mix(uint64(s)) ^ uint64(k))) }

// Source is the start of the seed's stream. Both halves of its state are mixed, since near states give related streams.
func (s Seed) Source() rand.PCG { return *rand.NewPCG(uint64(s.Child(-1)), uint64(s.Child(-2))) }

// Stream draws from the seed's source.
func (s Seed) Stream() *rand.Rand {
	source := s.Source()
	return rand.New(&source)
}

// mix is a step of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). It is one to one.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
