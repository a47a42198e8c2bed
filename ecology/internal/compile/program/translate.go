package program

import (
	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/language/sym"
)

const nowhere = -1

// A translator turns register code into code for one accumulator. A value that is used once stays
// in the accumulator where it can, and a vector is used again after its last reader.
type translator struct {
	*LaneCode
	source  []*instruction // what computes each register; nil for an input or a fixed value
	literal map[int32]float64
	readers []int   // how many reads of each register are still to come
	place   []int32 // each register's vector
	free    []int32
	settled []int32 // the registers of the fixed vectors
	held    int32   // the register that the accumulator holds
	code    []lanes.Instruction
}

// vectorOps gives each operation's forms for a first and for a second argument in the accumulator.
var vectorOps = [...][2]lanes.Op{
	sym.Add: {lanes.Add, lanes.Add}, sym.Sub: {lanes.Sub, lanes.SubFrom},
	sym.Mul: {lanes.Mul, lanes.Mul}, sym.Div: {lanes.Div, lanes.DivInto},
	sym.Min: {lanes.Min, lanes.Min}, sym.Max: {lanes.Max, lanes.Max},
}

func (p *Program) translate() *LaneCode {
	t := &translator{LaneCode: &LaneCode{inputs: p.inputs, vectors: p.inputs}, literal: map[int32]float64{}, held: nowhere}
	t.source, t.readers = p.dataflow()
	t.place = make([]int32, p.registers)
	for r := range t.place {
		if t.place[r] = nowhere; r < p.inputs {
			t.place[r] = int32(r)
		}
	}
	for _, c := range p.constants {
		t.literal[c.register] = c.value.Float64()
	}
	for _, r := range p.outputs {
		t.outputs = append(t.outputs, t.output(r))
	}
	t.stints = append(t.stints, phase{code: t.code})
	t.setup = p.setupOf(t.settled)
	return t.LaneCode
}

// output gives a vector that holds a result, and that no input or parameter shares.
func (t *translator) output(r int32) int32 {
	if t.store(r); t.source[r] != nil {
		return t.place[r]
	}
	t.load(r)
	t.emit(lanes.Store, t.newVector(), 0)
	return int32(t.vectors - 1)
}

func (t *translator) emit(op lanes.Op, vector int32, c float64) {
	t.code = append(t.code, lanes.Instruction{Op: op, V: uint32(vector), C: c})
}

func (t *translator) newVector() int32 {
	t.vectors++
	return int32(t.vectors - 1)
}

func (t *translator) spareVector() (vector int32) {
	last := len(t.free) - 1
	if last < 0 {
		return t.newVector()
	}
	vector, t.free = t.free[last], t.free[:last]
	return vector
}

// read gives the vector of a stored register, for one of its readers.
func (t *translator) read(r int32) int32 {
	if t.readers[r]--; t.readers[r] == 0 && t.source[r] != nil {
		t.free = append(t.free, t.place[r])
	}
	return t.place[r]
}

func (t *translator) isPending(r int32) bool { return t.place[r] == nowhere && t.source[r] != nil }

// store sees that a register has a vector.
func (t *translator) store(r int32) {
	switch {
	case t.isPending(r):
		if t.compute(r); t.place[r] == nowhere {
			t.place[r] = t.spareVector()
			t.emit(lanes.Store, t.place[r], 0)
		}
	case t.place[r] == nowhere:
		t.place[r] = t.newVector()
		t.settled, t.fixed = append(t.settled, r), append(t.fixed, t.place[r])
	}
}

// load brings a register into the accumulator, for one of its readers.
func (t *translator) load(r int32) {
	if t.isPending(r) && t.readers[r] == 1 {
		if t.compute(r); t.place[r] == nowhere {
			return
		}
	}
	t.store(r)
	if vector := t.read(r); t.held != r {
		t.emit(lanes.Load, vector, 0)
	}
	t.held = r
}

// compute leaves a register's value in the accumulator, or else gives it a vector.
func (t *translator) compute(r int32) {
	switch in := t.source[r]; in.op {
	case sym.Add, sym.Sub, sym.Mul, sym.Div, sym.Min, sym.Max:
		t.binary(in)
	case square:
		t.combine(lanes.Mul, in.a, in.a, 0)
	case sym.Neg:
		t.unary(lanes.Scale, in.a, -1)
	case sym.Abs:
		t.unary(lanes.Abs, in.a, 0)
	case sym.Sqrt:
		t.unary(lanes.Sqrt, in.a, 0)
	case quickExp:
		t.unary(lanes.Exp, in.a, 0)
	default:
		t.laneByLane(*in)
		return
	}
	t.held = r
}

func (t *translator) unary(op lanes.Op, a int32, c float64) {
	t.load(a)
	t.emit(op, 0, c)
}

func (t *translator) combine(op lanes.Op, accumulated, other int32, c float64) {
	t.store(other)
	t.load(accumulated)
	t.emit(op, t.read(other), c)
}

func (t *translator) binary(in *instruction) {
	if c, scaled, ok := t.asMultiple(in); ok {
		t.unary(lanes.Scale, scaled, c)
	} else if c, scaled, ok := t.asMultiple(t.source[in.b]); ok && in.op == sym.Add && t.isPending(in.b) && t.readers[in.b] == 1 {
		t.combine(lanes.AddScaled, in.a, scaled, c)
	} else if !t.isPending(in.a) && (t.isPending(in.b) || t.held == in.b) {
		t.combine(vectorOps[in.op][1], in.b, in.a, 0)
	} else {
		t.combine(vectorOps[in.op][0], in.a, in.b, 0)
	}
}

// asMultiple recognises a literal number times a register.
func (t *translator) asMultiple(in *instruction) (c float64, scaled int32, ok bool) {
	if in == nil || in.op != sym.Mul {
		return 0, 0, false
	}
	c, ok = t.literal[in.a]
	return c, in.b, ok
}

func (t *translator) laneByLane(in instruction) {
	arguments := in.arguments()
	for _, argument := range arguments {
		t.store(argument)
	}
	vectors := make([]int32, max(3, len(arguments)))
	for k, argument := range arguments {
		vectors[k] = t.read(argument)
	}
	if in.op == powInt {
		vectors[2] = in.c
	}
	t.place[in.to] = t.spareVector()
	t.stints = append(t.stints, phase{t.code, instruction{in.op, t.place[in.to], vectors[0], vectors[1], vectors[2]}, vectors[1:]})
	t.code, t.held = nil, nowhere
}
