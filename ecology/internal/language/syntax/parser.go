package syntax

import (
	"slices"
	"strings"
)

type parser struct {
	src      string
	tokens   []Token
	next     int
	depth    int
	height   int // of the tree in hand, in operators
	repeated int
	inModel  bool
}

func newParser(src string, within Span) *parser {
	checkSize(within)
	tokens := Tokens(src[within.Start:within.End])
	for i := range tokens {
		tokens[i].Start += within.Start
		tokens[i].End += within.Start
	}
	return &parser{src: src, tokens: layOut(tokens)}
}

// Parse reads the statements of a cell. Its error is an *Error.
func Parse(src string) (statements []Stmt, err error) {
	defer Catch(&err)
	p := newParser(src, Span{0, len(src)})
	for p.skipSeparators(); p.peek(0).Kind != EndToken; p.skipSeparators() {
		if p.atBlockEnd() {
			panic(Errorf(p.peek(0), "this end has no model or for before it, nor an if or a while"))
		}
		statements = append(statements, p.statement())
		p.endStatement()
	}
	return statements, nil
}

// ParseExpr reads one expression. Its error is an *Error.
func ParseExpr(src string) (e Expr, err error) {
	defer Catch(&err)
	return newParser(src, Span{0, len(src)}).loneExpr(), nil
}

func (p *parser) loneExpr() Expr {
	p.skipSeparators()
	e := p.expr()
	if p.skipSeparators(); p.peek(0).Kind != EndToken {
		panic(p.unexpected("the end of the expression"))
	}
	return e
}

func (p *parser) peek(ahead int) Token { return p.tokens[min(p.next+ahead, len(p.tokens)-1)] }

func (p *parser) take() Token {
	t := p.peek(0)
	p.next = min(p.next+1, len(p.tokens)-1)
	return t
}

func (p *parser) accept(symbol string) bool {
	found := p.peek(0).is(symbol)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(symbol, what string) {
	if !p.accept(symbol) {
		panic(p.unexpected(what))
	}
}

// from is the span from a node to the last token taken.
func (p *parser) from(n Node) Span { return Span{n.Where().Start, p.tokens[max(p.next-1, 0)].End} }

func (p *parser) unexpected(wanted string) *Error {
	t := p.peek(0)
	found := p.src[t.Start:t.End]
	switch t.Kind {
	case EndToken:
		err := Errorf(At(p.from(t).End), "expected %s after this", wanted)
		err.Incomplete = p.next > 0 && continues(p.tokens[p.next-1])
		return err
	case NewlineToken:
		return Errorf(At(p.from(t).End), "expected %s, but the line ends", wanted)
	}
	err := Errorf(t, "expected %s, but found %s", wanted, found)
	switch {
	case t.is("=") && p.follows("(", "0", ")"):
		err.Hint = "In a variant, a start goes by the state's name alone: m(N=10)"
	case t.is("=") && p.follows("na", ".", "rm"):
		err.Hint = "To leave out missing values, write x[known(x)] in place of x."
	case t.is("=") && p.follows("]"):
		err.Hint = "To compare two values write ==. To change an item of a matrix, write A[i, j] = …"
	case t.is("=") && p.next > 1 && p.tokens[p.next-2].is("."):
		err.Hint = "To compare two values write ==. Values never change; to give a model another parameter, make a variant: m = m(K=5)"
	case t.is("=") && p.next > 0 && p.tokens[p.next-1].Kind == SymbolToken && strings.Contains("+-*/", p.tokens[p.next-1].Text),
		p.peek(1).is("=") && t.End == p.peek(1).Start && strings.Contains("+-*/", t.Text):
		err.Hint = "Write the change in full, as in x = x + 1"
	case t.is("<") && p.peek(1).is("-"):
		err.Hint = "A value is given with =, not <-"
	case t.is("="):
		err.Hint = "To compare two values write ==. To define a name, put the name alone before the =."
	case t.is("'"):
		err.Hint = `Text goes between double quotes, and x' = … inside a model block.`
	case t.isWord("for"):
		err.Hint = "The list needs its square brackets: sum([k^2 for k in 1..5])"
	case t.isWord("if") || t.isWord("else"):
		err.Hint = "Choose between two values with if(test, a, b). In a block, if and else each begin a line."
	case t.is(":"):
		err.Hint = "A range is written with two dots: 1..5"
	case t.is(",") && p.peek(1).Kind == NumberToken:
		err.Hint = "Write decimals with a point (0.5), and a list in square brackets: [1, 2]"
	}
	return err
}

// follows reports whether the tokens last taken were these.
func (p *parser) follows(texts ...string) bool {
	return slices.EqualFunc(p.tokens[max(p.next-len(texts), 0):p.next], texts, func(t Token, text string) bool { return t.Text == text })
}

// afterBrackets counts the tokens up to and including the bracket that closes the one so far ahead.
func (p *parser) afterBrackets(ahead int) int {
	for depth := 0; ; ahead++ {
		if t := p.peek(ahead); t.is("(") || t.is("[") {
			depth++
		} else if t.is(")") || t.is("]") {
			depth--
		}
		if depth == 0 || p.peek(ahead).Kind == EndToken {
			return ahead + 1
		}
	}
}

func (p *parser) atSeparator(ahead int) bool {
	t := p.peek(ahead)
	return t.Kind == NewlineToken || t.Kind == EndToken || t.is(";")
}

func (p *parser) skipSeparators() {
	for p.atSeparator(0) && p.peek(0).Kind != EndToken {
		p.take()
	}
}

func (p *parser) endStatement() {
	if !p.atSeparator(0) {
		panic(p.unexpected("the end of the line"))
	}
}
