// Package native turns straight-line arithmetic into machine code for x86-64.
//
// The code has no jumps and no calls, and touches only slots that were fixed when it was compiled.
// It is never writable while it can run. Each operation rounds as Go's does, so callers keep an
// interpreter that gives the same bits, for the processors and systems on which Compile gives nil.
package native

import "math"

// A Value is a number that a Routine has read or computed.
type Value int32

const none Value = -1

// An operation's value is its opcode, where it has one.
type operation byte

const (
	opRead    operation = iota // of a slot
	opNumber                   // an entry of the pool
	opWrite                    // a to a slot
	opSqrt    operation = 0x51
	opAnd     operation = 0x54
	opOr      operation = 0x56
	opXor     operation = 0x57
	opAdd     operation = 0x58
	opMul     operation = 0x59
	opSub     operation = 0x5c
	opLesser  operation = 0x5d // a if a < b, and otherwise b
	opDiv     operation = 0x5e
	opGreater operation = 0x5f
	opShift   operation = 0xf3 // of the bits of a, to the left
)

func (op operation) isBitwise() bool {
	return op == opAnd || op == opOr || op == opXor || op == opShift
}

func (op operation) commutes() bool {
	return op == opAdd || op == opMul || op.isBitwise() && op != opShift
}

type node struct {
	op    operation
	a, b  Value
	index int32 // of a slot, or in the pool
}

// A Routine reads slots, computes, and writes other slots. Its zero value is empty.
type Routine struct {
	nodes   []node
	pool    []uint64
	numbers map[uint64]Value
	slots   int
}

func (r *Routine) add(n node) Value {
	r.nodes = append(r.nodes, n)
	return Value(len(r.nodes) - 1)
}

func (r *Routine) do(op operation, a, b Value) Value { return r.add(node{op: op, a: a, b: b}) }

// Read gives the number in a slot that the routine does not write.
func (r *Routine) Read(slot int) Value {
	r.slots = max(r.slots, slot+1)
	return r.add(node{opRead, none, none, int32(slot)})
}

// Write fills a slot, which no other Write may.
func (r *Routine) Write(slot int, v Value) {
	r.slots = max(r.slots, slot+1)
	r.add(node{opWrite, v, none, int32(slot)})
}

// Number gives a constant.
func (r *Routine) Number(x float64) Value { return r.pattern(math.Float64bits(x)) }

func (r *Routine) pattern(bits uint64) Value {
	if r.numbers == nil {
		r.numbers = map[uint64]Value{}
	}
	v, known := r.numbers[bits]
	if !known {
		v = r.add(node{opNumber, none, none, int32(len(r.pool))})
		r.numbers[bits], r.pool = v, append(r.pool, bits)
	}
	return v
}

const signBit = 1 << 63

// Add is a + b.
func (r *Routine) Add(a, b Value) Value { return r.do(opAdd, a, b) }

// Sub is a - b.
func (r *Routine) Sub(a, b Value) Value { return r.do(opSub, a, b) }

// Mul is a·b.
func (r *Routine) Mul(a, b Value) Value { return r.do(opMul, a, b) }

// Div is a/b.
func (r *Routine) Div(a, b Value) Value { return r.do(opDiv, a, b) }

// Sqrt is √a.
func (r *Routine) Sqrt(a Value) Value { return r.do(opSqrt, a, a) }

// Neg is -a.
func (r *Routine) Neg(a Value) Value { return r.do(opXor, a, r.pattern(signBit)) }

// Abs is |a|.
func (r *Routine) Abs(a Value) Value { return r.do(opAnd, a, r.pattern(signBit-1)) }

// Clamp is a within the bounds, and NaN if a is.
func (r *Routine) Clamp(a Value, low, high float64) Value {
	return r.do(opLesser, r.Number(high), r.do(opGreater, r.Number(low), a))
}

// AsExponent is the number whose exponent's bits are the last of a.
func (r *Routine) AsExponent(a Value) Value { return r.do(opShift, a, r.pattern(52)) }

// Min is Go's min. The processor's gives b for NaN and for two zeros, so both orders are merged.
func (r *Routine) Min(a, b Value) Value { return r.bothWays(opLesser, a, b) }

// Max is Go's max. Merging would prefer -0 to 0, which cannot arise between sizes.
func (r *Routine) Max(a, b Value) Value {
	if r.isSize(a) && r.isSize(b) {
		return r.bothWays(opGreater, a, b)
	}
	return r.Neg(r.Min(r.Neg(a), r.Neg(b)))
}

func (r *Routine) bothWays(op operation, a, b Value) Value {
	return r.do(opOr, r.do(op, a, b), r.do(op, b, a))
}

// isSize reports whether v plainly has no sign: it is an absolute value, or the greatest of some.
func (r *Routine) isSize(v Value) bool {
	n := r.nodes[v]
	return n.op == opAnd || n.op == opOr && r.nodes[n.a].op == opGreater
}

// Abreast gives a routine that does this one on n columns, an operation of each in turn, with each slot cut into n.
// The processor then has other work while a long chain of operations waits for its last result.
func (r *Routine) Abreast(n int) *Routine {
	wide := &Routine{pool: r.pool, slots: n * r.slots}
	copyOf := func(v Value, column int) Value {
		if v == none {
			return none
		}
		if r.nodes[v].op == opNumber {
			column = 0
		}
		return v*Value(n) + Value(column)
	}
	for _, own := range r.nodes {
		for column := range n {
			copied := node{own.op, copyOf(own.a, column), copyOf(own.b, column), own.index}
			if own.op == opRead || own.op == opWrite {
				copied.index = own.index*int32(n) + int32(column)
			}
			wide.add(copied)
		}
	}
	return wide
}
