package syntax

const eventExample = "An event is a rate and what then changes, as in: event b*N: N = N + 1"

func (p modelParser) pulse() Pulse {
	keyword := p.take()
	if keyword.Text == "at" && p.peek(0).Kind == NameToken && p.peek(1).is("=") {
		panic(Errorf(p.peek(0), "at takes the times alone").Hinting("Leave out %s =, as in: at 10, 20: x = x/2", p.peek(0).Text))
	}
	pulse := Pulse{Loops: p.loops, Keyword: keyword.Text, When: []Expr{p.expr()}}
	for keyword.Text == "at" && p.accept(",") {
		pulse.When = append(pulse.When, p.expr())
	}
	p.expect(":", "a colon and then what changes")
	pulse.Changes = p.changes(keyword, "a pulse")
	pulse.Span = p.from(keyword)
	return pulse
}

// colonComesFirst tells an event from a line about something that is called event.
func (p *parser) colonComesFirst() bool {
	n := 1
	for !p.atSeparator(n) && !p.peek(n).is(":") && !p.peek(n).is("=") {
		n = p.afterBrackets(n)
	}
	return p.peek(n).is(":")
}

func (p modelParser) event() Pulse {
	keyword := p.take()
	p.refuseArrow()
	if first := p.peek(0); p.atSeparator(0) || first.is(":") || first.Kind == StringToken || p.peek(1).is("=") {
		panic(p.unexpected("the event's rate").Hinting(eventExample))
	}
	event := Pulse{Loops: p.loops, Keyword: keyword.Text, When: []Expr{p.expr()}}
	if !p.accept(":") {
		panic(p.unexpected("a colon and then what changes").Hinting(eventExample))
	}
	event.Changes = p.changes(keyword, "an event")
	event.Span = p.from(keyword)
	return event
}

// refuseArrow explains how to write a reaction.
func (p *parser) refuseArrow() {
	for n := 0; !p.atSeparator(n); n++ {
		if p.peek(n).is("-") && p.peek(n+1).is(">") {
			panic(Errorf(p.peek(n), "an event has no arrow").Hinting("Give each new value. For S -> I write: event β*S*I: S = S - 1, I = I + 1"))
		}
	}
}

// changes reads what follows the colon.
func (p modelParser) changes(keyword Token, of string) (changes []*Line) {
	for more := true; more; more = p.accept(",") {
		change := p.target("a name")
		if sign := p.peek(0); sign.is("+") || sign.is("-") || sign.is("*") || sign.is("/") {
			state, amount := p.src[change.Start:change.End], "…"
			if by := p.peek(2); p.peek(1).is("=") && (p.atSeparator(3) || p.peek(3).is(",")) {
				amount = by.Text
			}
			panic(Errorf(sign, "%s gives a state its new value with =", of).Hinting("Write the change in full, as in %[1]s = %[1]s %[2]s %[3]s", state, sign.Text, amount))
		}
		changes = append(changes, p.given(change))
	}
	if p.peek(0).is("=") && keyword.Text == "event" {
		panic(p.unexpected("the end of the line").Hinting("Join changes that act together with commas."))
	}
	if closes := p.peek(1).isWord("end") && p.atSeparator(2); p.peek(0).is(";") && !closes && (keyword.Text != "event" || p.atChange(1)) {
		panic(Errorf(p.peek(0), "a semicolon after %s is ambiguous", of).
			Hinting("Join changes that act together with commas, and put anything else on a new line."))
	}
	return changes
}

// atChange reports whether what begins so far ahead looks like N = N + 1, which no definition could be.
func (p *parser) atChange(ahead int) bool {
	later := *p
	later.next += ahead
	n := later.afterTarget()
	if !later.peek(n).is("=") {
		return false
	}
	for ; !later.atSeparator(n); n++ {
		if later.peek(n).isWord(later.peek(0).Text) {
			return true
		}
	}
	return false
}
