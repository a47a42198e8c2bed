package eval

import (
	"math/rand/v2"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/language/syntax"
)

// A Stream is a notebook's random numbers. Its zero value is as seed(1) leaves it.
type Stream struct {
	source rand.PCG
	aside  *Stream // for expressions that only look, so that a document's cells draw the same with or without them
	seeded bool
	uses   int
}

// Seed begins the stream anew.
func (s *Stream) Seed(seed random.Seed) {
	s.source, s.seeded = seed.Source(), true
	s.aside = &Stream{source: seed.Child(0).Source(), seeded: true}
}

func (s *Stream) begun() *Stream {
	if !s.seeded {
		s.Seed(1)
	}
	return s
}

// looking is the interpreter for an expression that must leave the cells' stream as it is.
func (in *Interpreter) looking() *Interpreter {
	other := *in
	if in.Stream != nil {
		other.Stream = in.Stream.begun().aside
	}
	return &other
}

// Random gives the stream to draw from. A model or a formula cannot have it, since its text may be read
// any number of times, and what it reads from the notebook is a constant.
func (x *Execution) Random() *rand.Rand {
	if x.isConstant {
		panic(syntax.Errorf(x.at, "this draws random numbers, which cannot be done here; draw them in a cell, give them a name, and use that"))
	}
	x.Stream.begun().uses++
	return rand.New(&x.Stream.source)
}

// Drawn counts the calls that have drawn random numbers.
func (x *Execution) Drawn() int { return x.Stream.uses }
