package sym

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// MaxPrinted is the size past which an expression is described instead of written out.
const MaxPrinted = 20000

// How tightly each form of expression binds.
const (
	loosest = iota
	disjunction
	conjunction
	comparison
	summed
	multiplied
	raised
	atomic
)

type infix struct {
	level     int
	text, tex string
}

var infixes = map[Op]infix{
	Or: {disjunction, " or ", `\text{ or }`}, And: {conjunction, " and ", `\text{ and }`},
	Less: {comparison, " < ", " < "}, LessEq: {comparison, " <= ", ` \le `}, Equal: {comparison, " == ", " = "},
	Add: {summed, " + ", " + "}, Sub: {summed, " - ", " - "},
	Mul: {multiplied, "*", `\,`}, Div: {multiplied, "/", "/"}, Pow: {raised, "^", "^"},
}

// A Printer writes expressions, as the language reads them or as TeX.
type Printer struct {
	TeX  bool
	Name func(variable Expr) string
}

// Print writes e with the fewest brackets that keep its meaning.
func (p Printer) Print(e Expr) string {
	switch {
	case e.Size() <= MaxPrinted:
		return p.within(e, loosest)
	case p.TeX:
		return `\text{(too long to show)}`
	}
	return "(too long to show)"
}

func (p Printer) within(e Expr, level int) string {
	text, binds := p.write(e)
	if binds < level {
		return p.bracket(e, text)
	}
	return text
}

func (p Printer) bracket(e Expr, text string) string {
	if p.TeX && (IsTall(text) || e.Op() == If) {
		return `\left(` + text + `\right)`
	}
	return "(" + text + ")"
}

// IsTall reports whether TeX needs brackets that stretch.
func IsTall(tex string) bool {
	return slices.ContainsFunc([]string{`\frac`, `\sum`, `\prod`, `\left(\begin`}, func(tall string) bool { return strings.Contains(tex, tall) })
}

func (p Printer) either(text, tex string) string {
	if p.TeX {
		return tex
	}
	return text
}

func (p Printer) write(e Expr) (text string, binds int) {
	a, b := e.Arg(0), e.Arg(1)
	switch op := e.Op(); {
	case op == Const:
		return p.constant(e.Rat())
	case op == Var:
		return p.Name(e), atomic
	case op == Pi:
		return p.either("pi", `\pi`), atomic
	case op == Neg:
		return "-" + p.within(a, multiplied), summed
	case op == Not:
		return p.either("not ", `\text{not }`) + p.within(a, summed), conjunction
	case op >= Mod && op <= Interpolate:
		return p.piecewise(e), atomic
	case op >= If:
		return p.call(e)
	case op == Div && p.TeX:
		return fmt.Sprintf(`\frac{%s}{%s}`, p.within(a, loosest), p.within(b, loosest)), raised
	case op == Pow && p.TeX:
		return fmt.Sprintf(`%s^{%s}`, p.base(a), p.within(b, loosest)), raised
	case op == Pow:
		return p.within(a, atomic) + "^" + p.within(b, atomic), raised
	}
	return p.binary(e)
}

func (p Printer) base(e Expr) string {
	text := p.within(e, atomic)
	if e.Op() == Var && strings.Contains(text, "^") {
		return "{" + text + "}"
	}
	return text
}

func (p Printer) binary(e Expr) (text string, binds int) {
	a, b, form := e.Arg(0), e.Arg(1), infixes[e.Op()]
	if (e.Op() == Less || e.Op() == LessEq) && a.Op() == Const && b.Op() != Const { // x > 3, as people write it
		a, b, form.text, form.tex = b, a, strings.Replace(form.text, "<", ">", 1), strings.NewReplacer("<", ">", "le", "ge").Replace(form.tex)
	}
	left, right := p.left(a, form.level), p.right(e.Op(), b, form.level)
	if binds = form.level; strings.HasPrefix(left, "-") {
		binds = min(binds, summed)
	}
	if p.TeX && e.Op() == Mul && right[0] >= '0' && right[0] <= '9' {
		return left + ` \cdot ` + right, binds
	}
	return left + p.either(form.text, form.tex) + right, binds
}

func (p Printer) left(a Expr, level int) string {
	if op := a.Op(); (op == Neg || op == Const || op == Mul || op == Div) && level == multiplied { // -a*b*c needs no brackets of its own
		level = loosest
	}
	return p.within(a, level)
}

// right leaves out the brackets of a + (b + c) and a*(b*c), unless a sign would follow the operator.
func (p Printer) right(op Op, b Expr, level int) string {
	text, binds := p.write(b)
	associates := b.Op() == op && (op == Mul || op == Add && !strings.HasPrefix(text, "-"))
	if binds < level || binds == level && !associates {
		return p.bracket(b, text)
	}
	return text
}

func (p Printer) call(e Expr) (text string, binds int) {
	args := make([]string, len(e.Args()))
	for i, arg := range e.Args() {
		args[i] = p.within(arg, loosest)
	}
	name := map[Op]string{If: "if", Min: "min", Max: "max"}[e.Op()]
	f, list := FunctionOf(e.Op()), strings.Join(args, ", ")
	switch {
	case !p.TeX && f != nil:
		return f.Name + "(" + list + ")", atomic
	case !p.TeX:
		return name + "(" + list + ")", atomic
	case e.Op() == If:
		return fmt.Sprintf(`\begin{cases} %s & \text{if } %s \\ %s & \text{otherwise} \end{cases}`, args[1], args[0], args[2]), summed
	case f == nil:
		return `\` + name + p.bracket(e, list), atomic
	case strings.HasSuffix(f.tex, "%s"):
		list = p.bracket(e, list)
	}
	return fmt.Sprintf(f.tex, list), atomic
}

// constant writes a decimal where one is exact, and a fraction otherwise.
func (p Printer) constant(r *big.Rat) (text string, binds int) {
	if r.Sign() < 0 {
		text, _ = p.constant(new(big.Rat).Neg(r))
		return "-" + text, summed
	}
	places, terminates := r.FloatPrec()
	if !terminates {
		return p.either(r.RatString(), fmt.Sprintf(`\frac{%s}{%s}`, r.Num(), r.Denom())), multiplied
	}
	text = r.FloatString(places)
	f, _ := r.Float64()
	short := strconv.FormatFloat(f, 'e', -1, 64)
	if back, ok := new(big.Rat).SetString(short); !ok || back.Cmp(r) != 0 || len(text) <= max(len(short), 6) {
		return text, atomic
	}
	mantissa, exponent, _ := strings.Cut(short, "e")
	power, _ := strconv.Atoi(exponent)
	if !p.TeX {
		return fmt.Sprintf("%se%d", mantissa, power), atomic
	}
	return strings.TrimPrefix(fmt.Sprintf(`%s \times 10^{%d}`, mantissa, power), `1 \times `), multiplied
}

// String writes e with its variables' own names.
func (e Expr) String() string { return Printer{Name: Expr.Name}.Print(e) }
