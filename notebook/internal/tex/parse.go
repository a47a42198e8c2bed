package tex

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// whole reads a formula to its end. Bare & and \\ are taken to mean an alignment.
func (p *parser) whole() *node {
	lines := p.lines(environment{})
	if t := p.peek(); t.text != "" {
		p.fail(t.offset, "this %s closes nothing", t.text)
	}
	if len(lines) == 1 && len(lines[0].cells) == 1 {
		return row(lines[0].cells[0])
	}
	for _, line := range lines {
		if len(line.cells) > 1 {
			return table(environments["aligned"], lines)
		}
	}
	return table(environments["gathered"], lines)
}

func endsList(t token) bool {
	switch t.text {
	case "", "}", "&", `\\`, `\cr`, `\end`, `\right`, `\middle`:
		return true
	}
	return false
}

// list reads atoms up to the end of a group or a table's cell.
func (p *parser) list() []*node {
	defer p.descend(p.peekRaw().offset)()
	defer func(outer *alphabet) { p.alphabet = outer }(p.alphabet)
	var atoms []*node
	for !endsList(p.peek()) {
		t := p.peek()
		if t.text == `\over` || t.text == `\choose` {
			p.next()
			return []*node{infixFraction(t.text, row(atoms), row(p.list()))}
		}
		if atom := p.nucleus(); atom != nil {
			atoms = append(atoms, p.scripts(atom))
		}
	}
	return atoms
}

// group reads up to the brace that matches the opener.
func (p *parser) group(opener token) *node {
	atoms := p.list()
	if !p.accept("}") {
		p.unclosed(opener, "}")
	}
	return row(atoms)
}

// argument reads a group or a single token, so that \frac12 is a half.
func (p *parser) argument(command token) *node {
	t := p.peek()
	if endsList(t) || t.text == "^" || t.text == "_" {
		p.fail(command.offset, "%s needs an argument", command.text)
		return row(nil)
	}
	if isDigit(t.text) {
		return leaf("mn", p.alphabet.spell(p.next().text))
	}
	if atom := p.nucleus(); atom != nil {
		return row([]*node{atom})
	}
	return row(nil)
}

// nucleus reads an atom without its scripts. It gives nil for a command that shows nothing.
func (p *parser) nucleus() *node {
	t := p.peek()
	if t.text == "^" || t.text == "_" || t.text == "'" {
		return row(nil)
	}
	p.next()
	switch {
	case t.text == "{":
		return p.group(t)
	case isDigit(t.text):
		return p.number(t)
	}
	if n := p.symbol(t.text); n != nil {
		return n
	}
	if t.isCommand() {
		defer p.descend(t.offset)()
		return p.command(t)
	}
	return p.character(t.text)
}

func (p *parser) number(first token) *node {
	var digits strings.Builder
	digits.WriteString(first.text)
	for isDigit(p.peekRaw().text) || p.atDecimalPoint() {
		digits.WriteString(p.nextRaw().text)
	}
	return leaf("mn", p.alphabet.spell(digits.String()))
}

func (p *parser) atDecimalPoint() bool {
	return p.peekRaw().text == "." && len(p.unread) > 1 && isDigit(p.unread[len(p.unread)-2].text)
}

func (p *parser) character(text string) *node {
	r, _ := utf8.DecodeRuneInString(text)
	switch {
	case r == '|' || r == '/': // Firefox would set an upright identifier apart from its neighbours
		return leaf("mo", text).with("stretchy", "false")
	case !unicode.IsLetter(r):
		return upright(text)
	case p.alphabet == roman:
		return upright(text + p.letters())
	case p.alphabet != nil:
		return upright(p.alphabet.spell(text))
	case unicode.Is(unicode.Greek, r) && unicode.IsUpper(r):
		return upright(text)
	}
	return leaf("mi", text)
}

// letters reads the rest of a word.
func (p *parser) letters() string {
	var word strings.Builder
	for t := p.peekRaw().text; len(t) == 1 && isLetter(rune(t[0])); t = p.peekRaw().text {
		word.WriteString(p.nextRaw().text)
	}
	return word.String()
}

// upright keeps the browser from setting a single letter in italics.
func upright(text string) *node {
	if utf8.RuneCountInString(text) > 1 {
		return leaf("mi", text)
	}
	return leaf("mi", text).with("mathvariant", "normal")
}
