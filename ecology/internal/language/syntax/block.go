package syntax

import "strings"

func (p *parser) atBlockEnd() bool { return p.peek(0).isWord("end") && p.atSeparator(1) }

// block reads lines up to and including the end that closes the opener.
func (p *parser) block(opener Token, line func()) {
	p.lines(opener, p.atBlockEnd, line)
	p.take()
}

func (p *parser) lines(opener Token, atEnd func() bool, line func()) {
	defer p.nest()()
	if p.peek(0).is(":") && p.peek(1).Kind != NumberToken || p.peek(0).isWord("then") {
		panic(Errorf(p.peek(0), "the first line of %s has no %s", opener.Text, strings.ReplaceAll(p.peek(0).Text, ":", "colon")).
			Hinting("Leave it out, and close the block with end."))
	}
	p.endStatement()
	for p.skipSeparators(); !atEnd(); p.skipSeparators() {
		if p.peek(0).Kind == EndToken {
			err := Errorf(opener, "this %s has no end", opener.Text).Hinting("Close it with a line that holds only the word end.")
			err.Incomplete = true
			panic(err)
		}
		line()
		p.endStatement()
	}
}

func (p *parser) loop() *For {
	keyword, loop := p.take(), &For{}
	loop.Name, loop.In = p.nameIn()
	p.block(keyword, func() { loop.Body = append(loop.Body, p.statement()) })
	loop.Span = p.from(keyword)
	return loop
}

// nameIn reads what follows the word for.
func (p *parser) nameIn() (*Name, Expr) {
	name := p.name("a name, as in: for K in [1, 2, 3]")
	if !p.peek(0).isWord("in") {
		panic(p.unexpected("in").Hinting("A loop starts like this: for %s in [1, 2, 3]", name.Spelling))
	}
	p.take()
	return name, p.expr()
}

// atTest reports whether the next word is followed by a test, and so opens a block. Otherwise it is
// a name like any other, or the command if(test, a, b).
func (p *parser) atTest() bool {
	word, next := p.peek(0), p.peek(1)
	switch {
	case next.is("("):
		return !p.atArguments()
	case next.is("-") || next.is("+"):
		return word.End < next.Start && next.End == p.peek(2).Start
	}
	return isOperand(next)
}

// atArguments reports whether the brackets after the next word hold what only a call can: no value, several, or a named one.
func (p *parser) atArguments() bool {
	end := p.afterBrackets(1)
	for i := 2; i < end-1; i = p.afterBrackets(i) {
		if p.peek(i).is(",") || p.peek(i).is("=") {
			return true
		}
	}
	return end == 3
}

func (p *parser) while() *While {
	keyword := p.take()
	loop := &While{Test: p.expr()}
	p.block(keyword, func() { loop.Body = append(loop.Body, p.statement()) })
	loop.Span = p.from(keyword)
	return loop
}

func (p *parser) atElse() bool {
	return p.peek(0).isWord("else") && (p.atSeparator(1) || p.peek(1).isWord("if") || p.peek(1).is(":"))
}

func (p *parser) choice() *If {
	keyword := p.take()
	s := &If{Test: p.expr()}
	p.lines(keyword, func() bool { return p.atBlockEnd() || p.atElse() }, func() { s.Then = append(s.Then, p.statement()) })
	switch closer := p.take(); {
	case closer.isWord("else") && p.peek(0).isWord("if"):
		defer p.nest()()
		s.Else = []Stmt{p.choice()}
	case closer.isWord("else"):
		p.block(keyword, func() { s.Else = append(s.Else, p.statement()) })
	}
	s.Span = p.from(keyword)
	return s
}

// Walk visits each statement, and then those within it. It does not enter a model.
func Walk(statements []Stmt, visit func(Stmt)) {
	for _, s := range statements {
		visit(s)
		switch s := s.(type) {
		case *For:
			Walk(s.Body, visit)
		case *While:
			Walk(s.Body, visit)
		case *If:
			Walk(s.Then, visit)
			Walk(s.Else, visit)
		}
	}
}
