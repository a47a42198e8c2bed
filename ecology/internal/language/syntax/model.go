package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const modelLines = "A line of a model looks like dN/dt = …, N(n+1) = …, r = 1, N(0) = 10 or label N \"Hares\"."

// A modelParser reads the lines of a model block.
type modelParser struct {
	*parser
	*Model
	opener Token
	loops  []Clause // around the line in hand
}

func (p *parser) model() *Model {
	keyword := p.take()
	m := &Model{Name: p.name("the model's name")}
	if !p.atSeparator(0) {
		panic(p.unexpected("the end of the line").Hinting("A model's name is one word, and its equations go on the lines below."))
	}
	p.inModel = true
	p.block(keyword, modelParser{parser: p, Model: m, opener: keyword}.line)
	p.inModel = false
	m.Span = p.from(keyword)
	return m
}

func (p modelParser) line() {
	first, n := p.peek(0), p.afterTarget()
	switch next := p.peek(n); {
	case first.Kind != NameToken:
		panic(p.unexpected("an equation or a parameter").Hinting(modelLines))
	case p.peek(1).is("[") && p.peek(2).Kind == NameToken && p.peek(3).is("+") && next.is("=") && !p.isLoopName(p.peek(2)) && p.looksBack(first, p.peek(2)):
		panic(Errorf(p.peek(1), "a map's index goes in round brackets").Hinting("Write: %s(%s+1) = …", first.Text, p.peek(2).Text))
	case first.isWord("event") && p.colonComesFirst():
		p.Events = append(p.Events, p.event())
	case next.is("="):
		p.Definitions = append(p.Definitions, p.given(p.target("a name")))
	case next.is("'") || p.atDerivative():
		p.Equations = append(p.Equations, p.flow())
	case next.is("(") && p.peek(n+1).Text == "0" && p.peek(n+2).is(")") && p.peek(n+3).is("="):
		start := p.target("a state")
		p.next += 3
		p.Starts = append(p.Starts, p.given(start))
	case n > 1 && p.atDifferentialOfTime(n):
		item := p.target("a state")
		p.next += 3
		p.Definitions = append(p.Definitions, p.given(item))
	case p.atFunction():
		p.modelFunction()
	case first.isWord("at") || first.isWord("every") || first.isWord("when"):
		p.Pulses = append(p.Pulses, p.pulse())
	case first.isWord("domain") && !p.atIndexedAssignment():
		p.domain()
	case next.is("(") && p.peek(n+1).Kind == NameToken && p.peek(n+2).is("+") && p.peek(n+3).Text == "1" && p.peek(n+4).is(")"):
		p.Equations = append(p.Equations, p.recurrence())
	case first.isWord("for") && isOperand(next):
		p.modelLoop()
	case first.isWord("if"):
		panic(Errorf(first, "a model has no if statement").Hinting("Choose between two values with if(test, a, b). A pulse starts with when."))
	case next.is("(") && p.peek(n+1).Kind == NumberToken && p.peek(n+2).is(")") && p.peek(n+3).is("="):
		panic(Errorf(p.peek(n+1), "a start is always written %s(0)", p.src[first.Start:next.Start]).Hinting("To begin at another time, use simulate(m, from=%s)", p.peek(n+1).Text))
	case first.isWord("event"):
		p.Events = append(p.Events, p.event())
	default:
		p.declaration()
	}
}

// atDifferentialOfTime reports whether the next tokens look like dx[i](t) =, where the target takes n of them.
func (p *parser) atDifferentialOfTime(n int) bool {
	name := p.peek(0).Text
	return len(name) > 1 && name[0] == 'd' && p.peek(n).is("(") && p.peek(n+1).isWord("t") && p.peek(n+2).is(")") && p.peek(n+3).is("=")
}

// afterTarget counts the tokens of the name, or of the item such as A[i, j], that comes next.
func (p *parser) afterTarget() int {
	if p.peek(1).is("[") {
		return p.afterBrackets(1)
	}
	return 1
}

func (p modelParser) isLoopName(t Token) bool {
	return slices.ContainsFunc(p.loops, func(c Clause) bool { return c.Name.Name == Canonical(t.Text) })
}

// looksBack tells N[t+1] = r*N[t], which was meant as a map, from r[n+1] = 0, an item of a list.
func (p modelParser) looksBack(name, index Token) bool {
	for n := p.afterTarget(); !p.atSeparator(n); n++ {
		if p.peek(n).isWord(name.Text) {
			return true
		}
	}
	return index.Text == "t"
}

// target reads the name or the item that a line is about.
func (p modelParser) target(what string) *Line {
	l := &Line{Loops: p.loops, Name: p.name(what)}
	if p.accept("[") {
		l.At = p.subscripts()
	}
	l.Span = p.from(l.Name)
	return l
}

// given reads "= value".
func (p modelParser) given(l *Line) *Line {
	l.Value = p.valueOf(l.Name).Value
	l.Span = p.from(l.Name)
	return l
}

func (p modelParser) modelLoop() {
	keyword, loop := p.take(), Clause{}
	loop.Name, loop.In = p.nameIn()
	p.loops = append(slices.Clip(p.loops), loop)
	p.block(keyword, p.line)
}

func (p modelParser) modelFunction() {
	if p.loops != nil {
		panic(Errorf(p.peek(0), "a function is defined once, outside the loops").Hinting("Give it the index as one more argument."))
	}
	p.Functions = append(p.Functions, p.function())
}

func (p modelParser) declaration() {
	switch first := p.take(); first.Text {
	case "signed":
		for more := true; more; more = p.accept(",") {
			p.Signed = append(p.Signed, p.target("the name of a state"))
		}
	case "positive":
		for more := true; more; more = p.accept(",") {
			p.Positive = append(p.Positive, p.target("the name of a parameter"))
		}
	case "history":
		p.Histories = append(p.Histories, p.given(p.target("a name")))
	case "label":
		state := p.target("the name of a state")
		if p.peek(0).Kind != StringToken {
			panic(p.unexpected("the label in quotes").Hinting(`Write: label %s "Prey"`, state.Name.Spelling))
		}
		p.Labels = append(p.Labels, Label{state, p.take().Text})
	default:
		panic(p.notModelLine(first, p.opener))
	}
}

func (p *parser) notModelLine(first, opener Token) *Error {
	closed := false
	for i, t := range p.tokens[p.next:] {
		closed = closed || t.isWord("end") && p.atSeparator(i+1)
	}
	err := Errorf(first, "this is not a line that a model can have").Hinting(modelLines)
	if nearest := Nearest(first.Text, []string{"signed", "positive", "domain", "history", "label", "every", "when", "event", "end"}); nearest != "" {
		return err.Hinting("Did you mean %s?", nearest)
	}
	if (!closed || first.isWord("model")) && len(first.Text) > 3 {
		return Errorf(opener, "this model has no end").Hinting("Put a line that holds only the word end before %s.", first.Text)
	}
	return err
}

// atIndexedAssignment tells domain(n+1) = …, a state of that name, from domain (x + 1)*y < 2.
func (p *parser) atIndexedAssignment() bool {
	return (p.peek(1).is("(") || p.peek(1).is("[")) && (p.peek(4).is("=") || p.peek(6).is("=") && p.peek(3).is("+") && p.peek(4).Text == "1")
}

func (p modelParser) domain() {
	const example = "Write: domain M + C <= 1"
	if p.take(); p.atSeparator(0) || p.peek(0).is(":") {
		panic(p.unexpected("an inequality").Hinting(example))
	}
	for more := true; more; more = p.accept(",") {
		if p.peek(1).isWord("in") {
			panic(Errorf(p.peek(1), "a domain is made of inequalities").Hinting("Write a range like this: domain 0 <= %s <= 1", p.peek(0).Text))
		}
		test := p.expr()
		p.Domain = append(p.Domain, &Line{Span: test.Where(), Loops: p.loops, Value: test})
	}
	if p.peek(0).is("=") {
		panic(Errorf(p.peek(0), "a domain is made of inequalities").Hinting(example))
	}
}

// atDerivative reports whether the next tokens look like dx/dt or dx[i]/dt.
func (p *parser) atDerivative() bool {
	n := p.afterTarget()
	top, bottom := Canonical(p.peek(0).Text), Canonical(p.peek(n+1).Text)
	return len(top) > 1 && top[0] == 'd' && p.peek(n).is("/") && strings.HasPrefix(bottom, "d")
}

func (p modelParser) flow() Equation {
	derivative := p.atDerivative()
	line := p.target("a state")
	p.take()
	if state := line.Name; derivative {
		_, d := utf8.DecodeRuneInString(state.Spelling)
		spelling := state.Spelling[d:]
		if r, _ := utf8.DecodeRuneInString(spelling); !unicode.IsLetter(r) {
			panic(Errorf(state, "a state's name must start with a letter, as in dN1/dt"))
		}
		line.Name = &Name{Span{state.Start + d, state.End}, Canonical(spelling), spelling}
		if time := p.take(); Canonical(time.Text) != "dt" {
			panic(Errorf(time, "time is called t").Hinting("Write: d%s/dt", spelling))
		}
	}
	if p.peek(0).is("'") {
		panic(Errorf(p.peek(0), "a model has first derivatives only").
			Hinting("Give the rate a name: %s' = v, and then v' = …", line.Name.Spelling))
	}
	return Equation{Line: p.given(line)}
}

func (p modelParser) recurrence() Equation {
	state := p.target("a state")
	p.take()
	index := p.name("the index")
	p.next += 3
	return Equation{Line: p.given(state), Index: index}
}
