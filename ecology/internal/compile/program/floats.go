package program

import (
	"math"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/language/sym"
)

// Floats runs a program on floating-point numbers.
type Floats struct {
	// In holds the inputs, for the caller to fill before Run.
	In        []float64
	program   *Program
	registers []float64
	wide      []Wide // made when first needed
}

// Floats makes registers for the program, with the given parameters.
func (p *Program) Floats(parameters []float64) *Floats {
	f := &Floats{program: p, registers: make([]float64, p.registers)}
	f.In = f.registers[:p.inputs]
	for _, c := range p.constants {
		f.registers[c.register] = c.value.Float64()
	}
	f.SetParameters(parameters)
	return f
}

// SetParameters changes the parameters, and redoes the work that depends on them alone.
func (f *Floats) SetParameters(parameters []float64) {
	copy(f.registers[f.program.inputs:], parameters)
	runFloats(f.program.setup, f.registers)
}

// Run computes the outputs from In. It allocates nothing.
func (f *Floats) Run(out []float64) {
	runFloats(f.program.fused, f.registers)
	for i, register := range f.program.outputs {
		out[i] = f.registers[register]
	}
}

// At gives the outputs for the inputs, in a new slice.
func (f *Floats) At(in []float64) []float64 {
	copy(f.In, in)
	out := make([]float64, len(f.program.outputs))
	f.Run(out)
	return out
}

func runFloats(code []instruction, r []float64) {
	for i := range code {
		in := &code[i]
		a, b := r[in.a], r[in.b]
		switch in.op {
		case sym.Add:
			r[in.to] = a + b
		case sym.Sub:
			r[in.to] = a - b
		case sym.Mul:
			r[in.to] = a * b
		case sym.Div:
			r[in.to] = a / b
		case sym.Neg:
			r[in.to] = -a
		case square:
			r[in.to] = a * a
		case powInt:
			r[in.to] = wholePower(a, int(in.c))
		case mulMul:
			r[in.to] = a * b * r[in.c]
		case mulAdd:
			r[in.to] = float64(a*b) + r[in.c] // the conversion forbids a fused multiply-add
		case mulSub:
			r[in.to] = float64(a*b) - r[in.c]
		case mulFrom:
			r[in.to] = r[in.c] - float64(a*b)
		case mulDiv:
			r[in.to] = a * b / r[in.c]
		case addAdd:
			r[in.to] = a + b + r[in.c]
		case subMul:
			r[in.to] = (a - b) * r[in.c]
		case divFrom:
			r[in.to] = r[in.c] - a/b
		case sym.Item, sym.Interpolate:
			r[in.to] = lookUpIn(in, r)
		default:
			r[in.to] = rareFloat(in.op, a, b, r[in.c])
		}
	}
}

func rareFloat(op sym.Op, a, b, c float64) float64 {
	switch op {
	case sym.Pow:
		return math.Pow(a, b)
	case quickExp:
		return lanes.QuickExp(a)
	case expm1:
		return math.Expm1(a)
	case oneLessExp:
		return -math.Expm1(a)
	case powm1:
		return powerLessOne(a, b, c)
	case oneLessPow:
		return -powerLessOne(a, b, c)
	case log1p:
		return math.Log1p(a)
	case sym.Less:
		return truth(a < b, a, b)
	case sym.LessEq:
		return truth(a <= b, a, b)
	case sym.Equal:
		return truth(a == b, a, b)
	case sym.Not:
		return 1 - a
	case sym.Min:
		return min(a, b)
	case sym.Max:
		return max(a, b)
	case sym.Mod:
		return mod(a, b)
	case sym.And:
		return choose(a, b, 0)
	case sym.Or:
		return choose(a, 1, b)
	case sym.If:
		return choose(a, b, c)
	}
	return sym.FunctionOf(op).Float(a)
}

// truth is NaN for a comparison of NaN, so that if cannot hide it.
func truth(holds bool, a, b float64) float64 {
	switch {
	case holds:
		return 1
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	}
	return 0
}

func choose(test, a, b float64) float64 {
	switch test {
	case 1:
		return a
	case 0:
		return b
	}
	return test
}

func wholePower(x float64, n int) float64 {
	if n < 0 {
		return 1 / wholePower(x, -n)
	}
	result := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			result *= x
		}
	}
	return result
}
