// Package program compiles expressions to flat register code, and runs it on numbers or intervals.
//
// A program has parameters, which change between runs, and inputs, which change between calls.
// Shared parts are computed once, and what depends on parameters alone is hoisted into a set-up
// section. A Program is immutable; each goroutine runs it on registers of its own.
package program

import (
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// The operations that programs have beside those of package sym.
const (
	square = sym.Ceil + 1 + iota
	powInt // the exponent is the instruction's c
	quickExp
	// These keep their precision where a is tiny, as in the 1 - exp(-a·P) of parasitoid models.
	// Their c is what the 1 is taken from or added to, for intervals.
	expm1
	oneLessExp
	powm1 // (1 + a)^b - 1
	oneLessPow
	log1p
)

type instruction struct {
	op          sym.Op
	to, a, b, c int32
}

type constant struct {
	register int32
	value    number.Real
}

// A Program computes outputs from inputs and parameters. Its registers start with the inputs.
type Program struct {
	inputs, registers int
	constants         []constant
	setup, body       []instruction
	fused             []instruction // the body, as floats run it
	outputs           []int32
}

// WithQuickExp gives the program with lanes.QuickExp for the exp of its body, which lanes do all at once.
// It is for Floats.Run and Lanes alone.
func (p *Program) WithQuickExp() *Program {
	quick := *p
	quick.body = slices.Clone(p.body)
	for k, in := range quick.body {
		if in.op == sym.Exp {
			quick.body[k].op = quickExp
		}
	}
	quick.fused = quick.fuse()
	return &quick
}

// Inputs counts the inputs.
func (p *Program) Inputs() int { return p.inputs }

// Size counts the operations that each call takes.
func (p *Program) Size() int { return len(p.body) }

type compiler struct {
	*Program
	places  map[sym.Expr]int32
	tables  map[sym.Expr][2]int32 // the first and last registers of each list that has been laid out
	varying []bool                // for each register, whether it depends on an input
}

// Compile makes a program. A variable that is neither an input nor a parameter reads as NaN.
// A parameter may be a whole part of the outputs.
func Compile(outputs, inputs, parameters []sym.Expr) *Program {
	c := &compiler{Program: &Program{inputs: len(inputs)}, places: map[sym.Expr]int32{}, tables: map[sym.Expr][2]int32{}}
	for i, v := range slices.Concat(inputs, parameters) {
		c.places[v] = c.register(i < len(inputs))
	}
	sym.Walk(c.emit, outputs...)
	for _, e := range outputs {
		c.outputs = append(c.outputs, c.places[e])
	}
	c.registers = len(c.varying)
	c.fused = c.fuse()
	return c.Program
}

// Bind compiles with fixed numbers for every variable but the inputs.
func Bind(outputs, inputs []sym.Expr, values sym.Values) *Program {
	evaluate := values.Evaluator()
	fixed := slices.DeleteFunc(sym.Fixed(outputs, sym.Varies(inputs)), func(e sym.Expr) bool {
		return e.Op() != sym.Var && !number.IsDefined(evaluate(e)) // as is 1/0 > 3, which floats can decide
	})
	p := Compile(outputs, inputs, fixed)
	for i, e := range fixed {
		p.constants = append(p.constants, constant{int32(len(inputs) + i), number.Rough(evaluate(e))})
	}
	return p
}

func (c *compiler) register(varying bool) int32 {
	c.varying = append(c.varying, varying)
	return int32(len(c.varying) - 1)
}

// emitNew is for an expression that the outputs may not hold.
func (c *compiler) emitNew(e sym.Expr) {
	if _, placed := c.places[e]; !placed {
		sym.Walk(c.emit, e)
	}
}

func (c *compiler) emit(e sym.Expr) {
	if _, placed := c.places[e]; placed {
		return
	}
	switch e.Op() {
	case sym.List: // laid out by what reads it
		return
	case sym.Item, sym.Interpolate:
		c.emitLookUp(e)
		return
	}
	if len(e.Args()) == 0 {
		c.places[e] = c.register(false)
		c.constants = append(c.constants, constant{c.places[e], number.Rough(sym.Values{}.Eval(e))})
		return
	}
	var args [3]int32
	varying := false
	for i, arg := range e.Args() {
		args[i] = c.places[arg]
		varying = varying || c.varying[args[i]]
	}
	c.places[e] = c.register(varying)
	in := specialise(e, instruction{e.Op(), c.places[e], args[0], args[1], args[2]})
	if p := withoutCancellation(e); !p.tiny.IsNone() {
		c.emitNew(p.power)
		c.emitNew(p.tiny)
		in = instruction{p.op, in.to, c.places[p.tiny], c.places[p.power], c.places[p.plain]}
	}
	c.add(in)
}

func (c *compiler) add(in instruction) {
	if c.varying[in.to] {
		c.body = append(c.body, in)
	} else {
		c.setup = append(c.setup, in)
	}
}

func specialise(e sym.Expr, in instruction) instruction {
	if in.op == sym.Mul && in.a == in.b {
		in.op = square
	}
	if in.op != sym.Pow {
		return in
	}
	if n, whole := e.Arg(1).Int(); whole && n == 2 {
		in.op = square
	} else if whole && max(n, -n) <= 64 {
		in.op, in.c = powInt, int32(n)
	}
	return in
}

// dataflow gives, for each register, the instruction of the body that computes it, if there is one,
// and how often the outputs and what they need read it.
func (p *Program) dataflow() (source []*instruction, readers []int) {
	source, readers = make([]*instruction, p.registers), make([]int, p.registers)
	for _, r := range p.outputs {
		readers[r]++
	}
	for i := range slices.Backward(p.body) {
		in := &p.body[i]
		if source[in.to] = in; readers[in.to] > 0 {
			for _, argument := range in.arguments() {
				readers[argument]++
			}
		}
	}
	return source, readers
}

// arguments lists the registers that an instruction reads.
func (in *instruction) arguments() []int32 {
	switch op := in.op; {
	case op == sym.If || op == powm1 || op == oneLessPow:
		return []int32{in.a, in.b, in.c}
	case op == sym.Item || op == sym.Interpolate:
		return in.lookUpArguments()
	case op == square:
		return []int32{in.a, in.a}
	case op == sym.Neg || op == sym.Not || op >= sym.Exp:
		return []int32{in.a}
	}
	return []int32{in.a, in.b}
}
