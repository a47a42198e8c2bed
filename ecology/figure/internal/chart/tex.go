package chart

import (
	"slices"
	"strings"
	"unicode"

	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// typeset is the panel with the TeX in all its texts turned into marks.
func (p Panel) typeset() Panel {
	axis := func(a Axis) Axis {
		if a.Label = fromTeX(a.Label); a.Names != nil {
			a.Names = new(slice.Map(*a.Names, fromTeX))
		}
		return a
	}
	p.Title, p.X, p.Y = fromTeX(p.Title), axis(p.X), axis(p.Y)
	if p.Z != nil {
		p.Z = new(axis(*p.Z))
	}
	p = p.Clone()
	for _, text := range p.texts() {
		*text = fromTeX(*text)
	}
	return p
}

// fromTeX sets the maths between dollar signs. What is not maths, or not understood, stays as it was typed.
func fromTeX(text string) string {
	rest := []rune(strings.Map(func(r rune) rune {
		if beginRaised <= r && r <= fixedSpace {
			return unicode.ReplacementChar
		}
		return r
	}, text))
	var out []rune
	for len(rest) > 0 {
		set, used := rest[:1], 1
		if rest[0] == '\\' && len(rest) > 1 && rest[1] == '$' {
			set, used = rest[1:2], 2
		} else if end := closingDollar(rest); end > 0 {
			r := texReader{rest: rest[1:end]}
			if set, used = r.sequence(), end+1; r.failed || len(r.rest) > 0 {
				set = rest[:used]
			}
		}
		out, rest = append(out, set...), rest[used:]
	}
	return string(out)
}

// closingDollar finds the end of maths that begins here, or gives 0. As in Pandoc's Markdown, no space may lie
// just inside the dollars and no digit just after them, which tells prices apart. Nor is a unit such as ($/kg) maths.
func closingDollar(text []rune) int {
	if text[0] != '$' {
		return 0
	}
	end := 1 + slices.Index(text[1:min(len(text), longestLine)], '$')
	if end < 2 || strings.ContainsRune(" )]/,.;", text[1]) || strings.ContainsRune(` ([\`, text[end-1]) || end+1 < len(text) && unicode.IsDigit(text[end+1]) {
		return 0
	}
	return end
}

var (
	texSymbols = pairs(`times × cdot · pm ± mp ∓ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ lt < gt > ll ≪ gg ≫ approx ≈ sim ∼ propto ∝ equiv ≡ in ∈ to → rightarrow →
		leftarrow ← infty ∞ partial ∂ nabla ∇ sum ∑ prod ∏ int ∫ ast * star ⋆ circ ° prime ′ dots … ldots … cdots ⋯ langle ⟨ rangle ⟩ ell ℓ mid |
		varepsilon ε varphi φ vartheta ϑ varrho ϱ % % & & # # _ _ { { } } | ‖`)
	texAccents   = pairs("bar \u0304 overline \u0304 hat \u0302 widehat \u0302 tilde \u0303 dot \u0307 ddot \u0308 vec \u20d7")
	texFunctions = strings.Fields("log ln exp sin cos tan tanh min max lim det Pr")
)

func pairs(list string) map[string]string {
	table := map[string]string{}
	for pair := range slices.Chunk(strings.Fields(list), 2) {
		table[pair[0]] = pair[1]
	}
	return table
}

// A texReader turns maths into one line of characters and marks.
type texReader struct {
	rest           []rune
	upright, words bool
	scripts        int // how many are open
	failed         bool
}

// sequence reads up to a closing brace, with spaces round relations and operators.
func (r *texReader) sequence() (out []rune) {
	operand := false // an operator now would have something to its left
	for r.skipSpaces(); len(r.rest) > 0 && r.rest[0] != '}'; r.skipSpaces() {
		atom := r.atom()
		is := func(set string) bool { return len(atom) == 1 && strings.ContainsRune(set, atom[0]) }
		switch spaced := r.scripts == 0 && !r.words; {
		case spaced && operand && is("=<>≤≥≠≪≫≈∼∝≡∈→←+−×±∓"):
			out = append(out, fixedSpace, atom[0], fixedSpace)
		case spaced && is(","):
			out = append(out, ',', fixedSpace)
		case spaced && len(out) > 0 && slices.ContainsFunc(texFunctions, func(f string) bool { return strings.HasSuffix(string(out), f) }) && len(atom) > 1 && atom[0] == slantNext:
			out = append(append(out, fixedSpace), atom...)
		default:
			out = append(out, atom...)
		}
		operand = !is("=<>≤≥≠≪≫≈∼∝≡∈→←+−×±∓([,")
	}
	return out
}

func (r *texReader) skipSpaces() {
	for !r.words && len(r.rest) > 0 && r.rest[0] == ' ' {
		r.rest = r.rest[1:]
	}
}

func (r *texReader) next() rune {
	if len(r.rest) == 0 {
		r.failed = true
		return 0
	}
	c := r.rest[0]
	r.rest = r.rest[1:]
	return c
}

func (r *texReader) atom() []rune {
	r.skipSpaces()
	switch c := r.next(); {
	case c == '{':
		group := r.sequence()
		r.next()
		return group
	case c == '\\':
		return r.command()
	case c == ' ' || c == '~':
		return []rune{fixedSpace}
	case r.words:
		return []rune{c}
	case c == '^' || c == '_':
		return r.script(c)
	case c == '-':
		return []rune("−")
	case c == '\'':
		return []rune("′")
	default:
		r.failed = r.failed || c == '}'
		return r.letter(c)
	}
}

func (r *texReader) letter(c rune) []rune {
	if r.upright || !unicode.Is(unicode.Latin, c) && !unicode.IsLower(c) {
		return []rune{c}
	}
	return []rune{slantNext, c}
}

func (r *texReader) script(kind rune) []rune {
	r.scripts++
	body := r.atom()
	r.scripts--
	switch {
	case kind == '_':
		return slices.Concat([]rune{beginLowered}, body, []rune{endScript})
	case string(body) == "°" || string(body) == "′": // they stand high already
		return body
	case string(body) == "*":
		body = []rune("∗")
	}
	return slices.Concat([]rune{beginRaised}, body, []rune{endScript})
}

func (r *texReader) command() []rune {
	name := string(r.next())
	for unicode.IsLetter([]rune(name)[0]) && len(r.rest) > 0 && r.rest[0] < unicode.MaxASCII && unicode.IsLetter(r.rest[0]) {
		name += string(r.next())
	}
	if i := slices.IndexFunc(syntax.Greek, func(g syntax.GreekLetter) bool { return g.Name == name }); i >= 0 {
		return r.letter(syntax.Greek[i].Letter)
	}
	switch {
	case texSymbols[name] != "":
		return []rune(texSymbols[name])
	case texAccents[name] != "":
		return append(r.atom(), []rune(texAccents[name])...)
	case slices.Contains(texFunctions, name):
		return []rune(name)
	}
	switch name {
	case "frac", "dfrac", "tfrac":
		above := bracketed(r.atom(), 0)
		return slices.Concat(above, []rune("/"), bracketed(r.atom(), 1))
	case "sqrt":
		return append([]rune("√"), bracketed(r.atom(), 1)...)
	case "text", "textrm", "mathrm", "operatorname", "mathbf":
		r.skipSpaces()
		upright, words := r.upright, r.words
		r.upright, r.words = true, strings.HasPrefix(name, "text")
		defer func() { r.upright, r.words = upright, words }()
		return r.atom()
	case "mathit", "mathcal", "boldsymbol", "left", "right":
		return r.atom()
	case ",", ";", ":", " ", "quad":
		return []rune{fixedSpace}
	}
	r.failed = r.failed || name != "!"
	return nil
}

// bracketed puts brackets round a sum or a quotient and, if there is a limit on its factors, round a longer product.
// A number is one factor, and so is a differential such as dt.
func bracketed(maths []rune, mostFactors int) []rune {
	depth, factors, loose := 0, 0, false
	for i, c := range maths {
		if depth == 0 {
			loose = loose || strings.ContainsRune("+−/", c)
			if c == '(' || c == slantNext && (i > 0 || maths[1] != 'd') || i == 0 && unicode.IsDigit(c) {
				factors++
			}
		}
		switch c {
		case '(', beginRaised, beginLowered:
			depth++
		case ')', endScript:
			depth--
		}
	}
	if loose || mostFactors > 0 && factors > mostFactors {
		return slices.Concat([]rune("("), maths, []rune(")"))
	}
	return maths
}

// Plain writes any TeX in a text as plain characters, for a description.
func Plain(text string) string {
	open := [][]rune{nil} // the text so far, and each open script after the mark that began it
	for _, r := range strings.NewReplacer(string(slantNext), "", string(fixedSpace), " ").Replace(fromTeX(text)) {
		switch last := len(open) - 1; r {
		case beginRaised, beginLowered:
			open = append(open, []rune{r})
		case endScript:
			open = append(open[:last-1], append(open[last-1], []rune(plainScript(open[last][0], open[last][1:]))...))
		default:
			open[last] = append(open[last], r)
		}
	}
	return string(open[0])
}

// plainScript uses Unicode's raised or lowered characters if it has them all.
func plainScript(kind rune, body []rune) string {
	sign, level, shifted := "_", unlowered, subscripts
	if kind == beginRaised {
		sign, level, shifted = "^", unraised, superscripts
	}
	switch {
	case string(body) == "∗":
		return "*"
	case !slices.ContainsFunc(body, func(r rune) bool { return !slices.Contains(level, r) }):
		return string(slice.Map(body, func(r rune) rune { return shifted[slices.Index(level, r)] }))
	case len(body) == 1:
		return sign + string(body)
	}
	return sign + "(" + string(body) + ")"
}
