package program

import (
	"unsafe"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/compile/native"
	"lotka/ecology/internal/language/sym"
)

// A LaneCode is a program for many lanes: machine code if that can be had, and otherwise code for
// package lanes. Its vectors start with the inputs.
type LaneCode struct {
	inputs  int
	machine *NativeCode
	stints  []phase
	setup   *Program // gives the parameters, and what depends on them alone
	fixed   []int32  // the vectors of those
	outputs []int32
	vectors int
}

// A phase is vector code, and then one operation that is done lane by lane, unless it is the last.
type phase struct {
	code  []lanes.Instruction
	apart instruction
	table []int32 // the vectors of its list, if it reads one
}

// ForLanes translates the program.
func (p *Program) ForLanes() *LaneCode {
	machine := p.nativeCode(lanes.Width)
	if machine == nil {
		return p.translate()
	}
	c := &LaneCode{inputs: p.inputs, machine: machine, setup: machine.setup, vectors: p.inputs + machine.outputs + len(machine.setup.outputs)}
	for vector := p.inputs; vector < c.vectors; vector++ {
		c.outputs = append(c.outputs, int32(vector))
	}
	c.outputs, c.fixed = c.outputs[:machine.outputs], c.outputs[machine.outputs:]
	return c
}

// Lanes runs a program on many sets of inputs and parameters at once, with the results of Floats.
type Lanes struct {
	// In holds the inputs, for the caller to fill before Run, which leaves them as they are.
	In []lanes.Vector
	// Out holds the outputs after Run.
	Out     []*lanes.Vector
	code    *LaneCode
	setup   *Floats
	fixed   []float64
	frame   *native.Frame // nil without machine code
	vectors []lanes.Vector
}

// Lanes makes vectors for the code.
func (c *LaneCode) Lanes() *Lanes {
	l := &Lanes{code: c, setup: c.setup.Floats(nil), fixed: make([]float64, len(c.fixed))}
	if c.machine == nil {
		l.vectors = make([]lanes.Vector, c.vectors)
	} else {
		frame, slots := c.machine.code.Frame()
		l.frame, l.vectors = frame, unsafe.Slice((*lanes.Vector)(slots), c.vectors)
	}
	l.In = l.vectors[:c.inputs]
	for _, vector := range c.outputs {
		l.Out = append(l.Out, &l.vectors[vector])
	}
	return l
}

// SetParameters gives one lane its parameters.
func (l *Lanes) SetParameters(lane int, parameters []float64) {
	l.setup.SetParameters(parameters)
	l.setup.Run(l.fixed)
	for k, vector := range l.code.fixed {
		l.vectors[vector][lane] = l.fixed[k]
	}
}

// Run computes Out from In. It allocates nothing.
func (l *Lanes) Run() {
	if l.frame != nil {
		l.frame.Run()
	}
	for k := range l.code.stints {
		s := &l.code.stints[k]
		if lanes.Run(s.code, l.vectors); k < len(l.code.stints)-1 {
			l.runApart(s.apart, s.table)
		}
	}
}

func (l *Lanes) runApart(in instruction, table []int32) {
	to, a := &l.vectors[in.to], &l.vectors[in.a]
	if in.op == powInt {
		for lane := range to {
			to[lane] = wholePower(a[lane], int(in.c))
		}
		return
	}
	if in.op == sym.Item || in.op == sym.Interpolate {
		for lane := range to {
			to[lane] = lookUp(in.op, a[lane], len(table), func(i int) float64 { return l.vectors[table[i]][lane] })
		}
		return
	}
	b, c := &l.vectors[in.b], &l.vectors[in.c]
	for lane := range to {
		to[lane] = rareFloat(in.op, a[lane], b[lane], c[lane])
	}
}
