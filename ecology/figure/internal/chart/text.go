package chart

import (
	"slices"
	"sort"
	"strings"
	"unicode"
)

// clean makes any string one line of valid XML characters, with a visible mark for each that is not.
func clean(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, strings.Join(strings.Fields(s), " "))
}

// Superscripts are set as small raised characters, since fonts hold only some of them and never matching.
var (
	superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁼⁽⁾ⁿⁱ")
	unraised     = []rune("0123456789−+=()ni")
)

// Subscripts are set likewise in outlines, where those of the fonts are too small and too far apart.
var (
	subscripts = []rune("₀₁₂₃₄₅₆₇₈₉₋₊₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ")
	unlowered  = []rune("0123456789−+=()aehijklmnoprstuvx")
)

const (
	scriptScale = 0.75
	raisedBy    = 0.4 // in ems
	loweredBy   = 0.18
)

// Marks within a text, which TeX leaves there. Unicode sets these code points aside for a program's own use.
const (
	beginRaised rune = 0xfdd0 + iota
	beginLowered
	endScript
	slantNext // the next character is italic
	fixedSpace
)

// A face is how characters are set, in ems.
type face struct {
	drop, scale float64
	italic      bool
}

func (f face) script(drop float64) face {
	return face{drop: f.drop + drop*f.scale, scale: max(0.55, f.scale*scriptScale)}
}

// A span is a stretch of text in one face.
type span struct {
	face
	text []rune
	skip float64 // before it, in ems: a superscript goes back over a subscript
}

func spansOf(text string) []span {
	w := spanWriter{faces: []face{{scale: 1}}, starts: []float64{0}}
	for _, r := range text {
		w.add(r)
	}
	return w.spans
}

type spanWriter struct {
	spans          []span
	faces          []face    // of the open scripts, after that of the line
	starts         []float64 // where each began
	at, next, edge float64   // the end of the last character, the place of the next, and the furthest so far
	previous       rune
}

func (w *spanWriter) add(r rune) {
	f, depth := w.faces[len(w.faces)-1], len(w.faces)
	switch {
	case r == beginRaised || r == beginLowered:
		if w.previous == endScript {
			w.next = w.starts[:depth+1][depth]
		}
		drop := map[rune]float64{beginRaised: -raisedBy, beginLowered: loweredBy}[r]
		w.faces, w.starts = append(w.faces, f.script(drop)), append(w.starts, w.next)
	case r == endScript && depth == 1: // its script began on an earlier line
		return
	case r == endScript:
		w.faces, w.starts, w.next = w.faces[:depth-1], w.starts[:depth-1], w.edge
	case r == fixedSpace:
		w.write(' ', f)
	case slices.Contains(superscripts, r):
		w.write(unraised[slices.Index(superscripts, r)], f.script(-raisedBy))
	case r != slantNext:
		f.italic = w.previous == slantNext
		w.write(r, f)
	}
	w.previous = r
}

func (w *spanWriter) write(r rune, f face) {
	accent := unicode.Is(unicode.Mn, r)
	if n := len(w.spans); n == 0 || !accent && (w.spans[n-1].face != f || w.next != w.at) {
		w.spans = append(w.spans, span{face: f, skip: w.next - w.at})
	}
	last := &w.spans[len(w.spans)-1]
	if last.text = append(last.text, r); !accent {
		w.next += glyphOf(r).advance * f.scale
	}
	w.at, w.edge = w.next, max(w.edge, w.next)
}

// A setGlyph is a glyph with its place in a line, in ems.
type setGlyph struct {
	glyph
	origin point
	scale  float64
	italic bool
}

func (g setGlyph) bounds() box {
	b := boundsOf(g.contours...)
	return boundsOf(path{g.place(point{b.left, b.top}), g.place(point{b.right, b.top}), g.place(point{b.right, b.bottom})})
}

// place slants an italic glyph by 12 degrees, as the font's own italic does.
func (g setGlyph) place(p point) point {
	if g.italic {
		p.x -= 0.21 * (p.y + 0.25)
	}
	return g.origin.plus(p.times(g.scale))
}

// over centres an accent on its base, and lifts it clear of a tall one.
func (g setGlyph) over(base setGlyph) setGlyph {
	if len(g.contours) == 0 || len(base.contours) == 0 {
		return g
	}
	accent, letter := g.bounds(), base.bounds()
	g.origin.x += letter.centre().x - accent.centre().x
	if isAbove := accent.bottom < g.origin.y-0.45*g.scale; isAbove {
		g.origin.y += min(0, letter.top-0.08-accent.bottom)
	}
	return g
}

func typeset(text string) (glyphs []setGlyph, width float64) {
	at := 0.0
	for _, s := range spansOf(text) {
		at += s.skip
		for k, r := range s.text {
			f := s.face
			if i := slices.Index(subscripts, r); i >= 0 {
				r, f = unlowered[i], f.script(loweredBy)
			} else if r == ',' && k > 0 && k+1 < len(s.text) && slices.Contains(subscripts, s.text[k-1]) && slices.Contains(subscripts, s.text[k+1]) {
				f = f.script(loweredBy)
			}
			g := setGlyph{glyphOf(r), point{at, f.drop}, f.scale, f.italic}
			if unicode.Is(unicode.Mn, r) && len(glyphs) > 0 {
				g = g.over(glyphs[len(glyphs)-1])
			} else {
				at += g.advance * g.scale
			}
			glyphs, width = append(glyphs, g), max(width, at)
		}
	}
	return glyphs, width
}

func textWidth(text string, size float64) float64 {
	_, width := typeset(text)
	return width * size
}

// outlines gives the label as polygons on the page, one set for each character.
func (l label) outlines() [][]path {
	glyphs, width := typeset(l.text)
	start := point{-width * float64(l.anchor), baselineDrop}
	shapes := make([][]path, len(glyphs))
	for i, g := range glyphs {
		for _, contour := range g.contours {
			placed := make(path, len(contour))
			for j, p := range contour {
				placed[j] = l.place(start.plus(g.place(p)).times(l.size))
			}
			shapes[i] = append(shapes[i], placed)
		}
	}
	return shapes
}

// longestLine is more characters than any figure is wide; it bounds the cost of measuring.
const longestLine = 400

// fittingPrefix counts the leading characters that fit a width together with a suffix.
func fittingPrefix(text []rune, suffix string, size, width float64) int {
	return sort.Search(min(len(text), longestLine), func(n int) bool {
		return textWidth(string(text[:n+1])+suffix, size) > width
	})
}

// elide cleans a text and, if it is too wide, cuts it short with an ellipsis.
func elide(text string, size, width float64) string {
	text = clean(text)
	runes := []rune(text)
	if len(runes) <= longestLine && textWidth(text, size) <= width {
		return text
	}
	return strings.TrimSpace(string(runes[:fittingPrefix(runes, "…", size, width)])) + "…"
}

// wrap breaks a text into lines, between words where it can, and elides the last.
func wrap(text string, size, width float64, maxLines int) []string {
	var lines []string
	for rest := []rune(clean(text)); len(rest) > 0; {
		n := fittingPrefix(rest, "", size, width)
		if n == len(rest) || len(lines) == maxLines-1 {
			return append(lines, elide(string(rest), size, width))
		}
		line := string(rest[:n])
		if space := strings.LastIndexByte(line, ' '); space > 0 && rest[n] != ' ' {
			line = line[:space]
		}
		lines = append(lines, strings.TrimSpace(line))
		rest = rest[len([]rune(line)):]
	}
	return lines
}
