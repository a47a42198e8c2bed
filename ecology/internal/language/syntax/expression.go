package syntax

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The levels of precedence, loosest first.
const (
	either = iota + 1
	both
	negating
	comparing
	ranging
	adding
	multiplying
	signing
	raising
)

var precedence = map[string]int{
	"or": either, "and": both,
	"<": comparing, "<=": comparing, ">": comparing, ">=": comparing, "==": comparing, "!=": comparing,
	"..": ranging, "+": adding, "-": adding, "*": multiplying, "/": multiplying, "@": multiplying, "^": raising,
}

func operatorLevel(t Token) int {
	if t.Kind == SymbolToken || t.Kind == NameToken {
		return precedence[t.Text]
	}
	return 0
}

func (p *parser) expr() Expr { return p.binary(either) }

// binary reads an expression whose operators bind at least as tightly as level.
func (p *parser) binary(level int) Expr {
	defer p.nest()()
	x := p.unary()
	var compared Expr // the right side of the last comparison: a < b < c means a < b and b < c
	var comparedTokens int
	for {
		p.joinContinuation()
		op := p.peek(0)
		binding := operatorLevel(op)
		if binding < level {
			return x
		}
		p.take()
		before := p.next + p.repeated
		y := p.binary(min(binding+1, raising))
		tokens := p.next + p.repeated - before
		if p.lengthen(op); binding == comparing && compared != nil {
			p.repeat(op, comparedTokens)
			x = &Binary{p.from(x), "and", op.Start, x, &Binary{p.from(compared), op.Text, op.Start, compared, y}}
		} else {
			x = &Binary{p.from(x), op.Text, op.Start, x, y}
		}
		if compared = nil; binding == comparing {
			compared, comparedTokens = y, tokens
		}
	}
}

// joinContinuation lets a line of a model that starts with an operator go on from the one before.
func (p *parser) joinContinuation() {
	n := 0
	for p.inModel && p.peek(n).Kind == NewlineToken {
		n++
	}
	if operatorLevel(p.peek(n)) > 0 {
		p.next += n
	}
}

func (p *parser) unary() Expr {
	op := p.peek(0)
	switch {
	case op.is("-") || op.is("+"):
		p.take()
		x := p.binary(signing)
		return &Unary{p.from(op), op.Text, x}
	case op.isWord("not"):
		p.take()
		x := p.binary(negating)
		return &Unary{p.from(op), op.Text, x}
	}
	return p.suffixed(p.operand())
}

func (p *parser) operand() Expr {
	t := p.peek(0)
	switch {
	case t.Kind == NumberToken:
		return number(p.take())
	case t.Kind == StringToken:
		return p.text(p.take())
	case p.accept("("):
		x := p.expr()
		if p.peek(0).is(",") {
			panic(Errorf(p.peek(0), "round brackets hold one value").Hinting("A list goes in square brackets: [1, 2]. Decimals take a point: 0.5"))
		}
		p.expect(")", ")")
		return &Paren{p.from(t), x}
	case p.accept("["):
		return p.list(t)
	case p.atBlockEnd() && p.next > 0 && strings.Contains(p.src[p.from(t).End:t.Start], "\n"):
		panic(Errorf(At(p.from(t).End), "expected a value after this"))
	}
	return p.name("a value")
}

// list reads what follows the opening bracket.
func (p *parser) list(open Token) Expr {
	var items []Expr
	var clauses []Clause
	p.commaSeparated("]", func() {
		if items = append(items, p.expr()); len(items) == 1 {
			clauses = p.clauses()
		}
		if p.peek(0).isWord("for") || clauses != nil && !p.peek(0).is("]") {
			panic(p.unexpected("]").Hinting("A list is made like this: [2*k for k in 1..5 if k != 3]"))
		}
	})
	if clauses != nil {
		return &Comprehension{p.from(open), items[0], clauses}
	}
	return &List{p.from(open), items}
}

func (p *parser) clauses() (clauses []Clause) {
	for p.peek(0).isWord("for") {
		p.lengthen(p.take())
		c := Clause{}
		if c.Name, c.In = p.nameIn(); p.peek(0).isWord("if") {
			p.take()
			c.If = p.expr()
		}
		clauses = append(clauses, c)
	}
	if clauses == nil && p.peek(0).isWord("if") || p.peek(0).isWord("else") {
		panic(Errorf(p.peek(0), "%s cannot stand here", p.peek(0).Text).Hinting("Choose between two values with if(test, a, b)."))
	}
	return clauses
}

// subscripts reads what follows the opening bracket of an index.
func (p *parser) subscripts() (at []Expr) {
	for more := true; more; more = p.accept(",") {
		if t := p.peek(0); t.is(",") || t.is(":") || t.is("]") && at != nil {
			panic(p.unexpected("an index").Hinting("A row is A[i], and a column transpose(A)[j]. A range is written 1..5."))
		}
		at = append(at, p.expr())
	}
	p.expect("]", "]")
	return at
}

func (p *parser) commaSeparated(closer string, item func()) {
	for !p.accept(closer) {
		item()
		if !p.peek(0).is(closer) {
			p.expect(",", "a comma or "+closer)
		}
	}
}

// suffixed reads the calls, indices and fields after x.
func (p *parser) suffixed(x Expr) Expr {
	for {
		t := p.peek(0)
		switch {
		case t.is("(") && isCallable(x):
			x = p.call(x)
		case p.accept("["):
			at := p.subscripts()
			x = &Index{p.from(x), x, at}
		case p.accept("."):
			name := p.name("the name of a field")
			x = &Field{p.from(x), x, name}
		case t.isWord("for") || t.isWord("if") || t.isWord("else") || t.isWord("then") && p.atSeparator(1):
			return x
		case t.is("(") || t.Kind == NumberToken || t.Kind == NameToken && operatorLevel(t) == 0:
			panic(p.juxtaposed(x, t))
		default:
			return x
		}
		p.lengthen(t)
	}
}

func isCallable(x Expr) bool {
	switch x.(type) {
	case *Name, *Field, *Index, *Call:
		return true
	}
	return false
}

func (p *parser) juxtaposed(x Expr, t Token) *Error {
	_, afterNumber := x.(*Number)
	_, afterText := x.(*String)
	switch {
	case t.Kind == NameToken && p.peek(1).is("="):
		return Errorf(t, "expected a comma, a semicolon or a new line before %s", t.Text)
	case t.isWord("end"):
		return Errorf(t, "end needs a line of its own, or a semicolon before it")
	case t.isWord("in"):
		return Errorf(t, "in belongs to a for").Hinting("To ask whether a list holds a value, write any(list == value).")
	case p.isForeignFunction(x):
		return Errorf(x, "a function is defined by its name").Hinting(functionExample)
	case afterText || afterNumber && t.Kind == NumberToken:
		return Errorf(t, "expected a comma or an operator between these two values")
	}
	return MissingStar(p.src, t.Start, func(name string) bool { return len(name) > 2 || name == "ln" || name == "if" || !p.inModel })
}

// isForeignFunction recognises R's function(x) and Python's lambda x:.
func (p *parser) isForeignFunction(x Expr) bool {
	if call, ok := x.(*Call); ok {
		name, _ := call.Fn.(*Name)
		return name != nil && name.Name == "function"
	}
	name, ok := x.(*Name)
	return ok && name.Spelling == "lambda" && (p.peek(1).is(":") || p.peek(1).is(",") && p.peek(3).is(":"))
}

func (p *parser) call(fn Expr) *Call {
	call := &Call{Fn: fn, Open: p.take().Start}
	p.commaSeparated(")", func() {
		var arg Arg
		if p.peek(0).Kind == NameToken && (p.peek(1).is("=") || p.atItemAssignment()) {
			if arg.Name = p.name("a name"); p.accept("[") {
				arg.At = p.subscripts()
			}
			p.take()
		} else if t := p.peek(0); t.Kind == StringToken && p.peek(1).is("=") { // a column's name may be any text
			arg.Name = &Name{t.Span, Canonical(t.Text), t.Text}
			p.next += 2
		}
		arg.Value = p.expr()
		call.Args = append(call.Args, arg)
	})
	call.Span = p.from(fn)
	return call
}

func number(t Token) *Number {
	const longest = 400
	mantissa, _, _ := strings.Cut(strings.ToLower(t.Text), "e")
	if strings.Trim(mantissa, "0.") == "" {
		return &Number{t.Span, new(big.Rat)}
	}
	if f, _ := strconv.ParseFloat(t.Text, 64); f == 0 || math.IsInf(f, 0) || len(t.Text) > longest {
		panic(Errorf(t, "this number is out of range: sizes run from about 1e-323 to 1e308, and the limit on digits is %d", longest))
	}
	value, _ := new(big.Rat).SetString(t.Text)
	return &Number{t.Span, value}
}

// text reads a string, with the expressions between its braces.
func (p *parser) text(t Token) *String {
	_, quote := utf8.DecodeRuneInString(p.src[t.Start:])
	start, s := t.Start+quote, t.Text
	out := &String{Span: t.Span}
	var piece strings.Builder
	for i := 0; i < len(s); i++ {
		switch {
		case s[i] == '$' && strings.Contains(s[i+1:], "$"):
			end := i + 1 + strings.IndexByte(s[i+1:], '$')
			piece.WriteString(s[i : end+1])
			i = end
		case strings.HasPrefix(s[i:], "{{") || strings.HasPrefix(s[i:], "}}"):
			piece.WriteByte(s[i])
			i++
		case s[i] == '{':
			length := strings.IndexByte(s[i:], '}')
			if length < 2 {
				panic(Errorf(At(start+i), "this { needs an expression and a } after it").Hinting("For a plain brace write {{"))
			}
			out.Pieces = append(out.Pieces, piece.String())
			out.Values = append(out.Values, p.embedded(Span{start + i + 1, start + i + length}))
			piece.Reset()
			i += length
		default:
			piece.WriteByte(s[i])
		}
	}
	out.Pieces = append(out.Pieces, piece.String())
	return out
}

// embedded reads the expression in a string's braces. No further line can mend a mistake there.
func (p *parser) embedded(within Span) Expr {
	defer func() {
		if fault := recover(); fault != nil {
			if err, ok := fault.(*Error); ok {
				err.Incomplete = false
			}
			panic(fault)
		}
	}()
	return newParser(p.src, within).loneExpr()
}
