package program

import (
	"math"
	"slices"
	"sort"

	"lotka/ecology/internal/language/sym"
)

// An instruction that reads a list finds it in the registers from b to c, and its index or time in a.
// For an interpolation those hold the times and then the values.

func (c *compiler) emitLookUp(e sym.Expr) {
	list, at := e.Arg(0), e.Arg(1)
	if e.Op() == sym.Interpolate {
		list, at = sym.Make(sym.List, list, at), ifIncreasing(list.Items(), e.Arg(2))
		c.emitNew(at)
	}
	table := c.layOut(list)
	c.places[e] = c.register(c.varying[c.places[at]] || c.varying[table[0]])
	c.add(instruction{e.Op(), c.places[e], c.places[at], table[0], table[1]})
}

// ifIncreasing is x, or NaN if the parameters put the times out of order.
func ifIncreasing(times []sym.Expr, x sym.Expr) sym.Expr {
	least := sym.One
	for i := 1; i < len(times); i++ {
		if times[i].Op() != sym.Const || times[i-1].Op() != sym.Const {
			least = sym.Make(sym.Min, least, times[i].Sub(times[i-1]))
		}
	}
	if least == sym.One {
		return x
	}
	return sym.Make(sym.If, sym.Make(sym.Less, sym.Zero, least), x, sym.Zero.Div(sym.Zero))
}

// layOut copies a list's items to consecutive registers, in the set-up if none varies.
func (c *compiler) layOut(list sym.Expr) [2]int32 {
	if _, done := c.tables[list]; !done {
		items, first := list.Items(), int32(len(c.varying))
		varying := slices.ContainsFunc(items, func(item sym.Expr) bool { return c.varying[c.places[item]] })
		for _, item := range items {
			c.add(instruction{op: sym.Max, to: c.register(varying), a: c.places[item], b: c.places[item]})
		}
		c.tables[list] = [2]int32{first, int32(len(c.varying) - 1)}
	}
	return c.tables[list]
}

func (in *instruction) lookUpArguments() []int32 {
	arguments := []int32{in.a}
	for r := in.b; r <= in.c; r++ {
		arguments = append(arguments, r)
	}
	return arguments
}

func halves[S ~[]T, T any](table S) (times, values S) {
	return table[:len(table)/2], table[len(table)/2:]
}

func lookUpIn(in *instruction, r []float64) float64 {
	table := r[in.b : in.c+1]
	return lookUp(in.op, r[in.a], len(table), func(i int) float64 { return table[i] })
}

// lookUp reads a table of n numbers at x.
func lookUp(op sym.Op, x float64, n int, table func(i int) float64) float64 {
	if op == sym.Item {
		if !isPlace(x, n) {
			return math.NaN()
		}
		return table(int(x) - 1)
	}
	n /= 2
	switch i := sort.Search(n, func(i int) bool { return x < table(i) }); {
	case math.IsNaN(x):
		return x
	case i == 0 || i == n:
		return table(n + max(i-1, 0))
	default:
		share := (x - table(i-1)) / (table(i) - table(i-1))
		return table(n+i-1) + float64((table(n+i)-table(n+i-1))*share) // the conversion forbids a fused multiply-add
	}
}

func isPlace(index float64, n int) bool {
	return index >= 1 && index <= float64(n) && index == math.Floor(index)
}

// mod has the sign of y.
func mod(x, y float64) float64 {
	switch r := math.Mod(x, y); {
	case r == 0:
		return 0
	case (r < 0) != (y < 0):
		return r + y
	default:
		return r
	}
}

// piecewiseWide keeps a number that is too small for a float wherever the result is proportional to it.
func piecewiseWide(in instruction, r []Wide) Wide {
	a, b := r[in.a], r[in.b]
	x, isTiny := a.Float(), a.exponent < -1000
	if isTiny {
		x = math.Copysign(math.SmallestNonzeroFloat64, a.fraction)
	}
	switch {
	case in.op == sym.Item && isPlace(x, int(in.c-in.b+1)):
		return r[in.b+int32(x)-1]
	case in.op == sym.Item:
		return Widen(math.NaN())
	case in.op == sym.Interpolate:
		times, values := halves(r[in.b : in.c+1])
		return interpolateWide(times, values, a, x)
	case in.op == sym.Mod && isTiny && a.fraction*b.fraction > 0:
		return a
	}
	return Widen(rareFloat(in.op, x, b.Float(), 0))
}

func interpolateWide(times, values []Wide, a Wide, x float64) Wide {
	switch i := sort.Search(len(times), func(i int) bool { return x < times[i].Float() }); {
	case math.IsNaN(x):
		return a
	case i == 0 || i == len(times):
		return values[max(i-1, 0)]
	default:
		past, width := a.add(times[i-1].neg()), times[i].add(times[i-1].neg())
		share := scaled(past.fraction/width.fraction, past.exponent-width.exponent)
		return values[i-1].add(values[i].add(values[i-1].neg()).Mul(share))
	}
}
