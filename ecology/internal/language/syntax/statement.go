package syntax

import (
	"fmt"
	"slices"
)

func (p *parser) statement() Stmt {
	first, second := p.peek(0), p.peek(1)
	operand := isOperand(second)
	switch {
	case first.Kind == NameToken && (second.is("=") || p.atItemAssignment()):
		return p.assignment()
	case p.atFunction():
		return p.function()
	case first.isWord("if") && p.atTest():
		return p.choice()
	case first.isWord("while") && p.atTest():
		return p.while()
	case first.isWord("else") && (operand || second.is(":")):
		panic(Errorf(first, "this else has no if before it, or has more on its line").Hinting("The lines of a block are: if test … else if test … else … end"))
	case first.isWord("model") && operand:
		return p.model()
	case first.isWord("for") && operand:
		return p.loop()
	case (first.isWord("claim") || first.isWord("refute")) && (operand || second.is(":")):
		return p.claim()
	case first.Kind == NameToken && (second.is("'") || p.atDerivative() && p.peek(p.afterTarget()+2).is("=") || p.atStep()):
		panic(Errorf(first, "an equation belongs inside a model block").
			Hinting("Put a line such as `model growth` above the equations, and `end` below them."))
	case first.Kind == NameToken && second.is("<") && p.peek(2).is("-") && second.End == p.peek(2).Start:
		panic(Errorf(second, "a name is given its value with =, not <-").Hinting("For a comparison, put a space in: < -"))
	case first.Kind == NameToken && operand && foreignStatements[first.Text] != "":
		panic(foreignStatement(first))
	case first.Kind == NameToken && operand && len(first.Text) > 3:
		p.checkBareCommand()
	}
	e := p.expr()
	return &Show{e.Where(), e}
}

func isOperand(t Token) bool {
	return t.Kind == NameToken && operatorLevel(t) == 0 || t.Kind == NumberToken || t.Kind == StringToken
}

// atStep reports whether the next tokens look like x(n+1) = or x(0) =.
func (p *parser) atStep() bool {
	return p.peek(1).is("(") && p.peek(p.afterBrackets(1)).is("=") && (p.peek(2).Text == "0" || p.peek(3).is("+"))
}

const functionExample = "A function is one line: f(x) = x^2"

// foreignStatements says what to use in place of other languages' keywords.
var foreignStatements = map[string]string{
	"elif":     "Write: else if",
	"elseif":   "Write: else if",
	"def":      functionExample,
	"function": functionExample,
	"return":   functionExample,
	"import":   "Every command is built in; help() lists them.",
}

func foreignStatement(keyword Token) *Error {
	return Errorf(keyword, "there is no %s statement", keyword.Text).Hinting("%s", foreignStatements[keyword.Text])
}

// checkBareCommand rejects "simulate predation", showing it with brackets.
func (p *parser) checkBareCommand() {
	n := 1
	for !p.atSeparator(n + 1) {
		n++
	}
	command := p.peek(0)
	call := fmt.Sprintf("%s(%s)", command.Text, p.src[p.peek(1).Start:p.peek(n).End])
	if !IsKeyword(command.Text) && command.Text == Pretty(command.Text) {
		if nearest := Nearest(command.Text, []string{"model", "claim", "refute"}); nearest != "" {
			panic(Errorf(command, "%s is not a keyword", command.Text).Hinting("Did you mean %s?", nearest))
		}
		panic(Errorf(p.peek(1), "a command needs brackets round its arguments").Hinting("Write: %s", call))
	}
}

func (p *parser) name(what string) *Name {
	if t := p.peek(0); t.Kind != NameToken || operatorLevel(t) > 0 {
		panic(p.unexpected(what))
	}
	t := p.take()
	return &Name{t.Span, Canonical(t.Text), t.Text}
}

// atItemAssignment reports whether the next tokens look like x[…] =.
func (p *parser) atItemAssignment() bool {
	return p.peek(1).is("[") && p.peek(p.afterBrackets(1)).is("=")
}

func (p *parser) assignment() *Assign {
	name := p.name("a name")
	var at []Expr
	if p.accept("[") {
		at = p.subscripts()
	}
	a := p.valueOf(name)
	a.At = at
	return a
}

// atFunction reports whether the next tokens look like f(x, y) =.
func (p *parser) atFunction() bool {
	if p.peek(0).Kind != NameToken || !p.peek(1).is("(") {
		return false
	}
	n := 2
	for p.peek(n).Kind == NameToken || p.peek(n).is(",") {
		n++
	}
	return p.peek(n).is(")") && p.peek(n+1).is("=")
}

func (p *parser) function() *Function {
	f := &Function{Name: p.name("a name")}
	p.take()
	p.commaSeparated(")", func() {
		parameter := p.name("the name of an argument")
		if slices.ContainsFunc(f.Parameters, func(other *Name) bool { return other.Name == parameter.Name }) {
			panic(Errorf(parameter, "%s has two arguments called %s", f.Name.Spelling, parameter.Spelling))
		}
		f.Parameters = append(f.Parameters, parameter)
	})
	f.Body = p.valueOf(f.Name).Value
	f.Span = p.from(f.Name)
	return f
}

// valueOf reads "= value".
func (p *parser) valueOf(name *Name) *Assign {
	p.expect("=", "= and a value")
	value := p.expr()
	return &Assign{Span: p.from(name), Name: name, Value: value}
}

func (p *parser) claim() *Claim {
	keyword := p.take()
	if p.peek(0).Kind != StringToken {
		panic(p.unexpected("the statement in quotes").Hinting(`Write: %s "what is stated": test`, keyword.Text))
	}
	text := p.text(p.take())
	p.expect(":", "a colon and then the test")
	test := p.expr()
	return &Claim{p.from(keyword), keyword.Text, text, test}
}
