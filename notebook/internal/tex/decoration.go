package tex

import (
	"fmt"
	"unicode"
)

var accents = map[string]string{
	`\hat`: "ˆ", `\check`: "ˇ", `\tilde`: "˜", `\acute`: "´", `\grave`: "`", `\dot`: "˙",
	`\ddot`: "¨", `\dddot`: "···", `\breve`: "˘", `\bar`: "¯", `\mathring`: "˚", `\vec`: "→",
}

var arrowAccents = map[string]string{`\overrightarrow`: "→", `\overleftarrow`: "←", `\overleftrightarrow`: "↔"}

// wideAccents are widened by CSS, since Chromium misplaces the font's stretchy ones.
var wideAccents = map[string]string{`\widehat`: "ˆ", `\widetilde`: "˜"}

// rules are drawn by the CSS class of that name.
var rules = map[string]string{`\overline`: "overline", `\underline`: "underline", `\boxed`: "boxed", `\cancel`: "cancel"}

// decoration reads the commands that put something over, under or round their argument.
func (p *parser) decoration(t token) *node {
	if mark, ok := accents[t.text]; ok {
		return accent(p.argument(t), mark)
	}
	if mark, ok := wideAccents[t.text]; ok {
		base := p.argument(t)
		n := accent(base, mark)
		n.children[1].with("style", fmt.Sprintf("scale:%.1f 1", 0.4+float64(min(base.size(), 5))))
		return n
	}
	if mark, ok := arrowAccents[t.text]; ok {
		return element("mover", p.argument(t), stretched(mark))
	}
	if name, ok := rules[t.text]; ok {
		return element("mrow", p.argument(t)).with("class", name)
	}
	switch t.text {
	case `\overbrace`:
		return withLimits(element("mover", p.argument(t), stretched("⏞")).with("accent", "true"))
	case `\underbrace`:
		return withLimits(element("munder", p.argument(t), stretched("⏟")).with("accentunder", "true"))
	case `\overset`, `\stackrel`:
		return p.stack("mover", t)
	case `\underset`:
		return p.stack("munder", t)
	case `\xrightarrow`:
		return p.labelledArrow("→", t)
	case `\xleftarrow`:
		return p.labelledArrow("←", t)
	}
	return nil
}

// accent shifts the mark to the right over an italic letter, which browsers do not do.
func accent(base *node, mark string) *node {
	classes := "accent"
	if mark == "→" {
		classes += " vector"
	}
	if letters := []rune(base.text); base.tag == "mi" && base.attributes == "" && len(letters) == 1 {
		if unicode.IsUpper(letters[0]) {
			classes += " on-capital"
		} else {
			classes += " on-italic"
		}
	}
	return element("mover", base, tightBox(leaf("mo", mark).with("stretchy", "false").with("class", classes))).with("accent", "true")
}

// tightBox states where a mark's ink is, in Latin Modern Math. WebKit would keep the gap between it and the baseline.
func tightBox(mark *node) *node {
	lowered := "-0.47em"
	if mark.text == "→" || mark.text == "···" {
		lowered = "-0.05em"
	}
	return element("mpadded", mark).with("height", "0.22em").with("depth", "0").with("voffset", lowered)
}

func stretched(mark string) *node { return leaf("mo", mark).with("stretchy", "true") }

func withLimits(n *node) *node {
	n.limits = true
	return n
}

// stack keeps the class of the base, so that a marked = is still spaced as a relation.
func (p *parser) stack(tag string, t token) *node {
	mark, base := p.argument(t), p.argument(t)
	n := element(tag, base, mark)
	if base.tag == "mrow" && len(base.children) == 1 {
		n.class = base.children[0].class
	}
	return n
}

func (p *parser) labelledArrow(arrow string, t token) *node {
	option, _ := p.rawOption()
	p.pushGroup(option, t.offset)
	padded := func() *node { return element("mrow", space("0.5em"), p.argument(t), space("0.5em")) }
	return element("munderover", stretched(arrow), padded(), padded()).as(relation)
}
