// Package lanes does the same arithmetic on many numbers at once. It is the interpreter for what
// package native cannot compile.
//
// Its machine has one accumulator, which stays in the processor's vector registers, so a chain of
// operations costs one read each and decoding is shared by all lanes. Products are rounded before
// they are added, so every processor gives the bits that plain arithmetic on one number gives.
package lanes

// Width is the number of lanes.
const Width = 32

// A Vector has a number for each lane.
type Vector [Width]float64

// An Op changes the accumulator a, using a vector v and a constant c.
type Op uint32

// The operations. The assembly code lists them in the same order.
const (
	Load      Op = iota // a = v
	Store               // v = a
	Add                 // a = a + v
	Sub                 // a = a - v
	SubFrom             // a = v - a
	Mul                 // a = a·v
	Div                 // a = a/v
	DivInto             // a = v/a
	Min                 // a = min(a, v)
	Max                 // a = max(a, v)
	Scale               // a = a·c
	AddScaled           // a = a + c·v
	Abs                 // a = |a|
	Sqrt                // a = √a
	Exp                 // a = QuickExp(a)
)

// An Instruction is an operation, the index of its vector, and its constant.
type Instruction struct {
	Op Op
	V  uint32
	C  float64
}

// Run carries out the code, which must start with Load and name only vectors that exist.
func Run(code []Instruction, vectors []Vector) {
	if len(code) > 0 {
		run(code, vectors)
	}
}
