package eval

import (
	"cmp"
	"fmt"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// An operand is an expression with its value.
type operand struct {
	syntax.Expr
	value value.Value
}

// sides evaluates those of a comparison. In a < b < c the middle is one node of two comparisons, and may draw only once.
func (x *Execution) sides(e *syntax.Binary) (left, right value.Value) {
	if left = x.compared.value; x.compared.Expr != e.X {
		left = x.Eval(e.X)
	}
	right = x.Eval(e.Y)
	x.compared = operand{e.Y, right}
	return left, right
}

func (x *Execution) compare(e *syntax.Binary, a, b value.Value, inList [2]bool) value.Truth {
	order, certain := x.order(e, a, b)
	result := value.Bool(map[string]bool{"<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0, "==": order == 0, "!=": order != 0}[e.Op])
	if !certain {
		result = value.Unknown
	}
	result.Unproved = value.IsUnproved(a) || value.IsUnproved(b)
	return result.Because(value.List{a, b}, func() string {
		left, right := x.Side(e.X, a, inList[0]), x.Side(e.Y, b, inList[1])
		_, ordered := a.(value.Number)
		switch {
		case value.IsNotANumber(a) || value.IsNotANumber(b):
			return fmt.Sprintf("%s cannot be compared with %s, since NaN is not a number", left, right)
		case !certain && ordered:
			return fmt.Sprintf("%s and %s cannot be told apart within rounding; near(…) takes a tolerance", left, right)
		case !certain:
			return fmt.Sprintf("%s cannot be compared with %s", left, right)
		case order == 0:
			return left + " equals " + right
		case !ordered:
			return left + " differs from " + right
		case order < 0:
			return left + " is less than " + right
		}
		return left + " is greater than " + right
	})
}

// Side words one side of a comparison, with its source unless that is the value itself.
func (x *Execution) Side(n syntax.Node, v value.Value, inList bool) string {
	shown, source := value.Quoted(v).Text, x.Quote(n)
	if t, ok := v.(value.Truth); ok && t.Evidence() != "" {
		shown += " (" + t.Evidence() + ")"
	}
	if _, literal := n.(*syntax.Number); literal || source == shown || len(source) > 50 || strings.HasPrefix(source, "[") {
		return shown
	}
	if inList {
		return shown + " (in " + source + ")"
	}
	return source + " = " + shown
}

// order is the sign of a - b. Values that have no order give 0 or 1, for equal or not.
func (x *Execution) order(e *syntax.Binary, a, b value.Value) (order int, certain bool) {
	equality := e.Op == "==" || e.Op == "!="
	p, aIsReal := a.(value.Number)
	q, bIsReal := b.(value.Number)
	if aIsReal && bIsReal {
		return OrderOf(p.Real, q.Real, equality && (isItemOf(x.Quote(e.X), x.Quote(e.Y)) || isItemOf(x.Quote(e.Y), x.Quote(e.X))))
	}
	if equality && (value.IsUnknown(a) || value.IsUnknown(b)) {
		return 0, false
	}
	if same, comparable := equal(a, b); equality && comparable {
		_, aIsOpen := a.(value.Undecided)
		_, bIsOpen := b.(value.Undecided)
		return int(1-value.Bool(same).Truth) / 2, !aIsOpen && !bIsOpen || same && aIsOpen != bIsOpen
	}
	odd := a
	if aIsReal {
		odd = b
	}
	panic(syntax.Errorf(syntax.At(e.OpAt), "%s cannot be compared with %s by %s", value.Describe(a), value.Describe(b), e.Op).Hinting("%s", operandHint(odd)))
}

func equal(a, b value.Value) (same, comparable bool) {
	if text, isText := value.AsText(a); isText {
		other, ok := value.AsText(b)
		return text == other, ok
	}
	if a, isTest := a.(value.Truth); isTest {
		other, ok := b.(value.Truth)
		return a.Truth == other.Truth, ok
	}
	z, aFits := value.AsComplex(a)
	w, bFits := value.AsComplex(b)
	return z == w, aFits && bFits
}

// isItemOf reports, from their sources, whether one side is the other or is picked out of it.
func isItemOf(item, all string) bool {
	return item == all || item == "max("+all+")" || item == "min("+all+")"
}

// OrderOf compares exactly where it can. A computed number, such as a time of a run, is compared
// with a decimal as floating point would. Two that merely look alike are equal only if known to be one.
func OrderOf(a, b number.Real, itself bool) (order int, certain bool) {
	isComputed := func(x number.Real) bool { return !x.IsExact() && number.Enclose(x).Width() == 0 }
	if isComputed(a) && b.IsExact() || isComputed(b) && a.IsExact() {
		return cmp.Compare(a.Float64(), b.Float64()), true
	}
	if itself && a == b {
		return 0, true
	}
	return a.Sub(b).Sign()
}
