package eval

import (
	"lotka/ecology"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// MaxList limits the items of a list, at all depths together.
const MaxList = ecology.MaxSamples

// Limits on other values.
const (
	maxText     = 1 << 20 // bytes
	maxInline   = 8 << 10 // bytes of text that goes into prose
	maxCalls    = 10_000  // of functions, within each other
	maxDepth    = 100_000 // of the expressions in those calls, which take the stack
	bitsPerItem = 512     // an exact number counts as one more item for each so many bits
)

// Collect makes a list, and stops as soon as it is too big.
func (x *Execution) Collect(n syntax.Node, length int, item func(i int) value.Value) value.List {
	out, size := make(value.List, length), length
	for i := range out {
		if i%1024 == 0 {
			x.CheckInterrupt()
		}
		out[i] = item(i)
		size = sizeWith(size, out[i], 1, n)
	}
	return out
}

// sizeWith adds what an item holds to the size of a list. Shared lists count each time: a = [a, a] doubles.
func sizeWith(size int, item value.Value, depth int, n syntax.Node) int {
	switch item := item.(type) {
	case value.Number:
		size += number.Bits(item.Real) / bitsPerItem
	case value.List:
		size += len(item)
		for i := 0; i < len(item) && depth <= syntax.MaxNesting; i++ {
			size = sizeWith(size, item[i], depth+1, n)
		}
	}
	if size > MaxList || depth > syntax.MaxNesting {
		panic(syntax.Errorf(n, "this list is too big: the limit on list length is %d items, and on nesting %d levels", MaxList, syntax.MaxNesting))
	}
	return size
}
