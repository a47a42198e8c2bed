package program

import (
	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// Intervals runs a program on intervals.
type Intervals struct {
	program   *Program
	registers interval.Box
}

// Intervals makes registers for the program, with the given parameters.
func (p *Program) Intervals(parameters interval.Box) *Intervals {
	m := &Intervals{p, make(interval.Box, p.registers)}
	for _, c := range p.constants {
		m.registers[c.register] = number.Enclose(c.value)
	}
	copy(m.registers[p.inputs:], parameters)
	runIntervals(p.setup, m.registers)
	return m
}

// At encloses the outputs over a box of inputs, in a new slice.
func (m *Intervals) At(in interval.Box) interval.Box {
	copy(m.registers[:m.program.inputs], in)
	runIntervals(m.program.body, m.registers)
	out := make(interval.Box, len(m.program.outputs))
	for i, register := range m.program.outputs {
		out[i] = m.registers[register]
	}
	return out
}

// MeanValue is for a program whose outputs are some functions and then their Jacobian. It encloses
// the functions over the box, more tightly than At where the box is small, and at its centre.
func (m *Intervals) MeanValue(box interval.Box, functions int) (over, atCentre interval.Box) {
	centre := interval.PointBox(box.Centre())
	over, atCentre = m.At(box), m.At(centre)
	for i := 0; i < functions && box.IsBounded(); i++ {
		sum := atCentre[i]
		for j, side := range box {
			sum = sum.Add(over[functions+i*len(box)+j].Mul(side.Sub(centre[j])))
		}
		if !sum.IsEmpty() {
			over[i] = over[i].Meet(sum)
		}
	}
	return over[:functions], atCentre[:functions]
}

func runIntervals(code []instruction, r interval.Box) {
	for _, in := range code {
		switch in.op {
		case powInt:
			r[in.to] = r[in.a].PowInt(int(in.c))
		case expm1, powm1:
			r[in.to] = r[in.c].Sub(interval.Point(1))
		case oneLessExp, oneLessPow:
			r[in.to] = interval.Point(1).Sub(r[in.c])
		case log1p:
			r[in.to] = r[in.c].Log()
		case sym.Item:
			r[in.to] = r[in.a].Item(r[in.b : in.c+1])
		case sym.Interpolate:
			r[in.to] = r[in.a].Interpolate(halves(r[in.b : in.c+1]))
		default:
			r[in.to] = enclose(in.op, r[in.a], r[in.b], r[in.c])
		}
	}
}

func enclose(op sym.Op, a, b, c interval.Interval) interval.Interval {
	switch op {
	case sym.Add:
		return a.Add(b)
	case sym.Sub:
		return a.Sub(b)
	case sym.Mul:
		return a.Mul(b)
	case sym.Div:
		return a.Div(b)
	case sym.Neg:
		return a.Neg()
	case square:
		return a.PowInt(2)
	case sym.Pow:
		return a.Pow(b)
	case sym.Less:
		return a.Less(b)
	case sym.LessEq:
		return a.LessEq(b)
	case sym.Equal:
		return a.Equal(b)
	case sym.Not:
		return interval.Point(1).Sub(a)
	case sym.Min, sym.And:
		return a.Min(b)
	case sym.Max, sym.Or:
		return a.Max(b)
	case sym.Mod:
		return a.Mod(b)
	case sym.If:
		return a.If(b, c)
	}
	return sym.FunctionOf(op).Interval(a)
}
