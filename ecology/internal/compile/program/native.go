package program

import (
	"slices"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/compile/native"
	"lotka/ecology/internal/language/sym"
)

// A NativeCode is a program as machine code. Its slots are the inputs, the outputs, and then what
// depends on the parameters.
type NativeCode struct {
	code            *native.Code
	inputs, outputs int
	setup           *Program // gives those last slots from the parameters
}

// IsArithmetic reports whether machine code can do all of the body, which it cannot for exp and the like.
func (p *Program) IsArithmetic() bool {
	return !slices.ContainsFunc(p.body, func(in instruction) bool {
		return !slices.Contains([]sym.Op{sym.Add, sym.Sub, sym.Mul, sym.Div, sym.Min, sym.Max, sym.Neg, sym.Abs, sym.Sqrt, square, powInt, quickExp}, in.op)
	})
}

// ForNative compiles the program for one set of inputs at a time, or gives nil if that cannot be done.
func (p *Program) ForNative() *NativeCode { return p.nativeCode(1) }

func (p *Program) nativeCode(width int) *NativeCode {
	if !native.Available() || p.Size() > native.MaxSize || !p.IsArithmetic() {
		return nil
	}
	l := newLowering(p)
	l.lowerBody()
	routine := &l.Routine
	if width > 8 && slices.ContainsFunc(p.body, func(in instruction) bool { return in.op == quickExp }) {
		routine, width = routine.Abreast(width/8), 8
	}
	code := routine.Compile(width)
	if code == nil {
		return nil
	}
	return &NativeCode{code, p.inputs, len(p.outputs), p.setupOf(l.fixed)}
}

// setupOf is a program with no body, and no more registers than it needs to give the outputs.
func (p *Program) setupOf(outputs []int32) *Program {
	last := slices.Max(append([]int32{int32(p.inputs)}, outputs...))
	for _, in := range p.setup {
		last = max(last, in.to, slices.Max(in.arguments()))
	}
	constants := slices.DeleteFunc(slices.Clone(p.constants), func(c constant) bool { return c.register > last })
	return &Program{inputs: p.inputs, registers: int(last) + 1, constants: constants, setup: p.setup, outputs: outputs}
}

// Native runs a program as machine code, with the results of Floats.
type Native struct {
	// In holds the inputs, for the caller to fill before Run. Out holds the outputs afterwards.
	In, Out []float64
	*native.Frame
}

// Native makes memory for the code, with the given parameters.
func (c *NativeCode) Native(parameters []float64) *Native {
	frame, slots := c.code.Frame()
	c.setup.Floats(parameters).Run(slots[c.inputs+c.outputs:])
	return &Native{slots[:c.inputs], slots[c.inputs:][:c.outputs], frame}
}

// A lowering writes a program's body as a routine of package native.
type lowering struct {
	native.Routine
	program *Program
	values  []native.Value // of each register
	known   []bool
	fixed   []int32 // the registers that are read from the last slots
}

func newLowering(p *Program) *lowering {
	l := &lowering{program: p, values: make([]native.Value, p.registers), known: make([]bool, p.registers)}
	for r := range p.inputs {
		l.values[r], l.known[r] = l.Read(r), true
	}
	for _, c := range p.constants {
		l.values[c.register], l.known[c.register] = l.Number(c.value.Float64()), true
	}
	return l
}

// lowerBody writes each output as soon as it is known, which frees its register.
func (l *lowering) lowerBody() {
	p := l.program
	source, readers := p.dataflow()
	first := make([]int32, p.registers) // the slot of the first output that each register gives
	for k, r := range slices.Backward(p.outputs) {
		first[r] = int32(p.inputs + k + 1)
	}
	for _, in := range p.body {
		if readers[in.to] > 0 {
			l.values[in.to], l.known[in.to] = l.lower(in), true
		}
		if first[in.to] > 0 {
			l.Write(int(first[in.to]-1), l.values[in.to])
		}
	}
	for k, r := range p.outputs {
		if slot := p.inputs + k; source[r] == nil || int(first[r]-1) != slot {
			l.Write(slot, l.value(r))
		}
	}
}

func (l *lowering) value(r int32) native.Value {
	if !l.known[r] {
		l.values[r], l.known[r] = l.Read(l.program.inputs+len(l.program.outputs)+len(l.fixed)), true
		l.fixed = append(l.fixed, r)
	}
	return l.values[r]
}

func (l *lowering) lower(in instruction) native.Value {
	switch a := l.value(in.a); in.op {
	case sym.Add:
		return l.Add(a, l.value(in.b))
	case sym.Sub:
		return l.Sub(a, l.value(in.b))
	case sym.Mul:
		return l.Mul(a, l.value(in.b))
	case sym.Div:
		return l.Div(a, l.value(in.b))
	case sym.Min:
		return l.Min(a, l.value(in.b))
	case sym.Max:
		return l.Max(a, l.value(in.b))
	case sym.Neg:
		return l.Neg(a)
	case sym.Abs:
		return l.Abs(a)
	case sym.Sqrt:
		return l.Sqrt(a)
	case quickExp:
		return l.quickExp(a)
	case square:
		return l.Mul(a, a)
	default:
		return l.wholePower(a, int(in.c))
	}
}

// quickExp does the arithmetic of lanes.QuickExp.
func (l *lowering) quickExp(x native.Value) native.Value {
	c := lanes.ExpConstants()
	x = l.Clamp(x, c[0], c[1])
	shifted := l.Add(l.Mul(x, l.Number(c[2])), l.Number(c[3]))
	n := l.Sub(shifted, l.Number(c[3]))
	x = l.Sub(l.Sub(x, l.Mul(n, l.Number(c[4]))), l.Mul(n, l.Number(c[5])))
	sum := l.Number(c[6])
	for _, term := range c[7:] {
		sum = l.Add(l.Mul(sum, x), l.Number(term))
	}
	return l.Mul(sum, l.AsExponent(shifted))
}

// wholePower multiplies in the order of the function of that name.
func (l *lowering) wholePower(x native.Value, n int) native.Value {
	result := l.Number(1)
	if n < 0 {
		return l.Div(result, l.wholePower(x, -n))
	}
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			result = l.Mul(result, x)
		}
		if n > 1 {
			x = l.Mul(x, x)
		}
	}
	return result
}
