package model

import (
	"fmt"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// Limits on the size of a model.
const (
	MaxStates      = 10_000 // hidden ones included
	MaxChain       = 100    // stages of one memory, or generations that a map looks back
	MaxDefinitions = 200_000
	MaxDelays      = 10_000
	MaxEvents      = 200_000
	MaxDraws       = 200_000
	MaxDepth       = 50_000  // of an expression with its parts written in, since every pass over it recurses
	maxShifted     = 100_000 // distinct pieces that delaying named parts may copy
)

// MaxAnalysed limits the states for whatever needs a whole Jacobian, or the equilibria.
const MaxAnalysed = 500

// CheckAnalysable refuses a model that is too large for anything but running.
func (s *System) CheckAnalysable() error {
	if len(s.Vars) > MaxAnalysed {
		return fmt.Errorf("%s has %d states, and the limit on states for analysis is %d; it can still be simulated, swept and fitted", s.Name, len(s.Vars), MaxAnalysed)
	}
	return nil
}

// ErrTooDeep refuses an expression past MaxDepth.
var ErrTooDeep = fmt.Errorf("this passes the limit on a formula's depth, %d operations", MaxDepth)

func checkDepth(e sym.Expr, n syntax.Node) sym.Expr {
	if e.Depth() > MaxDepth {
		panic(syntax.Errorf(n, "%v", ErrTooDeep))
	}
	return e
}

func tooMuchGrowth(n syntax.Node) *syntax.Error {
	return syntax.Errorf(n, "this passes the limit on expression growth")
}

// checkNameable refuses what is too long to write out, since a memory or a delay is known by how it is written.
func checkNameable(n syntax.Node, pieces ...sym.Expr) {
	for _, e := range pieces {
		if e.Size() > sym.MaxPrinted {
			panic(tooMuchGrowth(n))
		}
	}
}

// checkStates counts the hidden states of a layout before they are made.
func (d *Definition) checkStates(layout []int) {
	total, longest := len(d.States), make([]int, len(d.States))
	for _, stages := range layout[:len(d.Memories)] {
		total += stages
	}
	for i := 0; d.Discrete && i < len(d.Delays); i++ {
		state := d.Delays[i].State
		further := max(layout[len(d.Memories)+i]-longest[state], 0)
		total, longest[state] = total+further, longest[state]+further
	}
	if total > MaxStates {
		panic(syntax.Errorf(syntax.At(0), "with its memory stages this model has %d states, and the limit on states is %d", total, MaxStates))
	}
}
