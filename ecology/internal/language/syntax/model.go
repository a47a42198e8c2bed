package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const modelLines = "A line of a model looks like dN/dt = …, N(n+1) = …, r = 1, N(0) = 10 or label N \"Hares\"."

func (p *parser) model() *Model {
	keyword := p.take()
	m := &Model{Name: p.name("the model's name")}
	if !p.atSeparator(0) {
		panic(p.unexpected("the end of the line").Hinting("A model's name is one word, and its equations go on the lines below."))
	}
	p.inModel = true
	p.block(keyword, func() { p.modelLine(m, keyword) })
	p.inModel = false
	m.Span = p.from(keyword)
	return m
}

func (p *parser) modelLine(m *Model, opener Token) {
	first, second := p.peek(0), p.peek(1)
	switch {
	case first.Kind != NameToken:
		panic(p.unexpected("an equation or a parameter").Hinting(modelLines))
	case second.is("="):
		m.Definitions = append(m.Definitions, p.assignment())
	case second.is("'") || p.atDerivative():
		m.Equations = append(m.Equations, p.flow())
	case second.is("(") && p.peek(2).Text == "0" && p.peek(3).is(")") && p.peek(4).is("="):
		name := p.name("a state")
		p.next += 3
		m.Starts = append(m.Starts, p.valueOf(name))
	case first.isWord("at") || first.isWord("every") || first.isWord("when"):
		m.Pulses = append(m.Pulses, p.pulse())
	case first.isWord("domain") && !p.atIndexedAssignment():
		m.Domain = append(m.Domain, p.domain()...)
	case second.is("(") && p.peek(2).Kind == NameToken && p.peek(3).is("+") && p.peek(4).Text == "1" && p.peek(5).is(")"):
		m.Equations = append(m.Equations, p.recurrence())
	case first.isWord("if"):
		panic(Errorf(first, "a model has no if statement").Hinting("Choose between two values with if(test, a, b). A pulse starts with when."))
	case second.is("[") && p.peek(2).Kind == NameToken && p.peek(3).is("+"):
		panic(Errorf(second, "a map's index goes in round brackets").Hinting("Write: %s(%s+1) = …", first.Text, p.peek(2).Text))
	case second.is("(") && p.peek(2).Kind == NumberToken && p.peek(3).is(")") && p.peek(4).is("="):
		panic(Errorf(p.peek(2), "a start is always written %s(0)", first.Text).Hinting("To begin at another time, use simulate(m, from=%s)", p.peek(2).Text))
	default:
		p.declaration(m, opener)
	}
}

func (p *parser) declaration(m *Model, opener Token) {
	switch first := p.take(); first.Text {
	case "signed":
		for more := true; more; more = p.accept(",") {
			m.Signed = append(m.Signed, p.name("the name of a state"))
		}
	case "positive":
		for more := true; more; more = p.accept(",") {
			m.Positive = append(m.Positive, p.name("the name of a parameter"))
		}
	case "history":
		m.Histories = append(m.Histories, p.assignment())
	case "label":
		state := p.name("the name of a state")
		if p.peek(0).Kind != StringToken {
			panic(p.unexpected("the label in quotes").Hinting(`Write: label %s "Prey"`, state.Spelling))
		}
		m.Labels = append(m.Labels, Label{state, p.take().Text})
	default:
		panic(p.notModelLine(first, opener))
	}
}

func (p *parser) notModelLine(first, opener Token) *Error {
	closed := false
	for i, t := range p.tokens[p.next:] {
		closed = closed || t.isWord("end") && p.atSeparator(i+1)
	}
	err := Errorf(first, "this is not a line that a model can have").Hinting(modelLines)
	if nearest := Nearest(first.Text, []string{"signed", "positive", "domain", "history", "label", "every", "when", "end"}); nearest != "" {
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

func (p *parser) domain() (tests []Expr) {
	const example = "Write: domain M + C <= 1"
	if p.take(); p.atSeparator(0) || p.peek(0).is(":") {
		panic(p.unexpected("an inequality").Hinting(example))
	}
	for more := true; more; more = p.accept(",") {
		if p.peek(1).isWord("in") {
			panic(Errorf(p.peek(1), "a domain is made of inequalities").Hinting("Write a range like this: domain 0 <= %s <= 1", p.peek(0).Text))
		}
		tests = append(tests, p.expr())
	}
	if p.peek(0).is("=") {
		panic(Errorf(p.peek(0), "a domain is made of inequalities").Hinting(example))
	}
	return tests
}

// atDerivative reports whether the next tokens look like dx/dt.
func (p *parser) atDerivative() bool {
	top, bottom := Canonical(p.peek(0).Text), Canonical(p.peek(2).Text)
	return len(top) > 1 && top[0] == 'd' && p.peek(1).is("/") && strings.HasPrefix(bottom, "d")
}

func (p *parser) flow() Equation {
	derivative := p.atDerivative()
	state := p.name("a state")
	p.take()
	if derivative {
		_, d := utf8.DecodeRuneInString(state.Spelling)
		spelling := state.Spelling[d:]
		if r, _ := utf8.DecodeRuneInString(spelling); !unicode.IsLetter(r) {
			panic(Errorf(state, "a state's name must start with a letter, as in dN1/dt"))
		}
		state = &Name{Span{state.Start + d, state.End}, Canonical(spelling), spelling}
		if time := p.take(); Canonical(time.Text) != "dt" {
			panic(Errorf(time, "time is called t").Hinting("Write: d%s/dt", spelling))
		}
	}
	if p.peek(0).is("'") {
		panic(Errorf(p.peek(0), "a model has first derivatives only").
			Hinting("Give the rate a name: %s' = v, and then v' = …", state.Spelling))
	}
	return Equation{State: state, Value: p.valueOf(state).Value}
}

func (p *parser) recurrence() Equation {
	state := p.name("a state")
	p.take()
	index := p.name("the index")
	p.next += 3
	return Equation{state, index, p.valueOf(state).Value}
}

func (p *parser) pulse() Pulse {
	keyword := p.take()
	if keyword.Text == "at" && p.peek(0).Kind == NameToken && p.peek(1).is("=") {
		panic(Errorf(p.peek(0), "at takes the times alone").Hinting("Leave out %s =, as in: at 10, 20: x = x/2", p.peek(0).Text))
	}
	pulse := Pulse{Keyword: keyword.Text, When: []Expr{p.expr()}}
	for keyword.Text == "at" && p.accept(",") {
		pulse.When = append(pulse.When, p.expr())
	}
	p.expect(":", "a colon and then what changes")
	for more := true; more; more = p.accept(",") {
		pulse.Changes = append(pulse.Changes, p.assignment())
	}
	if closes := p.peek(1).isWord("end") && p.atSeparator(2); p.peek(0).is(";") && !closes {
		panic(Errorf(p.peek(0), "a semicolon after a pulse is ambiguous").
			Hinting("Join changes that act together with commas, and put anything else on a new line."))
	}
	pulse.Span = p.from(keyword)
	return pulse
}
