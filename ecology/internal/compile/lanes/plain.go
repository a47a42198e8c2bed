package lanes

import "math"

// A quad is four lanes. The compiler keeps a struct this small in registers, but not an array.
type quad struct{ a, b, c, d float64 }

func quadOf(v []float64) quad { return quad{v[0], v[1], v[2], v[3]} }

func (x quad) store(v []float64) { v[0], v[1], v[2], v[3] = x.a, x.b, x.c, x.d }

func (x quad) add(y quad) quad { return quad{x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d} }

func (x quad) sub(y quad) quad { return quad{x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d} }

func (x quad) mul(y quad) quad { return quad{x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d} }

func (x quad) div(y quad) quad { return quad{x.a / y.a, x.b / y.b, x.c / y.c, x.d / y.d} }

func (x quad) min(y quad) quad {
	return quad{min(x.a, y.a), min(x.b, y.b), min(x.c, y.c), min(x.d, y.d)}
}

func (x quad) max(y quad) quad {
	return quad{max(x.a, y.a), max(x.b, y.b), max(x.c, y.c), max(x.d, y.d)}
}

// scale converts its products, which forbids a fused multiply-add.
func (x quad) scale(c float64) quad {
	return quad{float64(c * x.a), float64(c * x.b), float64(c * x.c), float64(c * x.d)}
}

func (x quad) abs() quad { return quad{math.Abs(x.a), math.Abs(x.b), math.Abs(x.c), math.Abs(x.d)} }

func (x quad) sqrt() quad {
	return quad{math.Sqrt(x.a), math.Sqrt(x.b), math.Sqrt(x.c), math.Sqrt(x.d)}
}

func (x quad) exp() quad { return quad{QuickExp(x.a), QuickExp(x.b), QuickExp(x.c), QuickExp(x.d)} }

func runPlain(code []Instruction, vectors []Vector) {
	for first := 0; first < Width; first += 8 {
		runEight(code, vectors, first)
	}
}

// runEight carries out the code on eight lanes, whose accumulator is x and y.
func runEight(code []Instruction, vectors []Vector, first int) {
	var x, y quad
	first &= Width - 8 // which shows the compiler that the slices are in range
	for i := range code {
		in := &code[i]
		v := (*[8]float64)(vectors[in.V][first:])
		switch u, w := v[:4], v[4:]; in.Op {
		case Load:
			x, y = quadOf(u), quadOf(w)
		case Store:
			x.store(u)
			y.store(w)
		case Add:
			x, y = x.add(quadOf(u)), y.add(quadOf(w))
		case Sub:
			x, y = x.sub(quadOf(u)), y.sub(quadOf(w))
		case SubFrom:
			x, y = quadOf(u).sub(x), quadOf(w).sub(y)
		case Mul:
			x, y = x.mul(quadOf(u)), y.mul(quadOf(w))
		case Div:
			x, y = x.div(quadOf(u)), y.div(quadOf(w))
		case DivInto:
			x, y = quadOf(u).div(x), quadOf(w).div(y)
		case Min:
			x, y = x.min(quadOf(u)), y.min(quadOf(w))
		case Max:
			x, y = x.max(quadOf(u)), y.max(quadOf(w))
		case Scale:
			x, y = x.scale(in.C), y.scale(in.C)
		case AddScaled:
			x, y = x.add(quadOf(u).scale(in.C)), y.add(quadOf(w).scale(in.C))
		case Abs:
			x, y = x.abs(), y.abs()
		case Sqrt:
			x, y = x.sqrt(), y.sqrt()
		case Exp:
			x, y = x.exp(), y.exp()
		}
	}
}
