package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A GreekLetter is a letter and its name.
type GreekLetter struct {
	Name   string
	Letter rune
}

// Greek lists the letters that may be typed by name. A name comes before any that it starts with.
var Greek = []GreekLetter{
	{"alpha", 'α'}, {"beta", 'β'}, {"gamma", 'γ'}, {"delta", 'δ'}, {"epsilon", 'ε'}, {"zeta", 'ζ'},
	{"eta", 'η'}, {"theta", 'θ'}, {"iota", 'ι'}, {"kappa", 'κ'}, {"lambda", 'λ'}, {"mu", 'μ'},
	{"nu", 'ν'}, {"xi", 'ξ'}, {"pi", 'π'}, {"rho", 'ρ'}, {"sigma", 'σ'}, {"tau", 'τ'},
	{"upsilon", 'υ'}, {"phi", 'φ'}, {"chi", 'χ'}, {"psi", 'ψ'}, {"omega", 'ω'},
	{"Gamma", 'Γ'}, {"Delta", 'Δ'}, {"Theta", 'Θ'}, {"Lambda", 'Λ'}, {"Xi", 'Ξ'}, {"Pi", 'Π'},
	{"Sigma", 'Σ'}, {"Phi", 'Φ'}, {"Psi", 'Ψ'}, {"Omega", 'Ω'},
}

// Canonical gives the one form that all spellings of a name share: α₁₂ and α12 become alpha12.
func Canonical(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name
	}
	var out strings.Builder
	for _, r := range norm.NFKC.String(name) {
		if i := slices.IndexFunc(Greek, func(g GreekLetter) bool { return g.Letter == r }); i >= 0 {
			out.WriteString(Greek[i].Name)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// splitName parts a canonical name into its symbol and subscript: alpha12 is α and 12, r_max is r and max.
func splitName(name string) (symbol, subscript string) {
	symbol, subscript, found := strings.Cut(name, "_")
	if found && (symbol == "" || subscript == "") {
		return name, ""
	}
	if !found {
		symbol = strings.TrimRight(name, "0123456789")
		subscript = name[len(symbol):]
	}
	return symbol, subscript
}

func greekLetter(word string) (rune, bool) {
	if i := slices.IndexFunc(Greek, func(g GreekLetter) bool { return g.Name == word }); i >= 0 {
		return Greek[i].Letter, true
	}
	return 0, false
}

// splitItem parts the name of an item, such as A[1, 2], into its list's name and its indices.
func splitItem(spelling string) (list, indices string, isItem bool) {
	list, indices, _ = strings.Cut(spelling, "[")
	indices, isItem = strings.CutSuffix(strings.ReplaceAll(indices, " ", ""), "]")
	return list, indices, isItem && list != "" && indices != "" && strings.Trim(indices, "0123456789,") == ""
}

func lowered(digits string) string {
	return strings.Map(func(r rune) rune {
		if r == ',' {
			return r
		}
		return r - '0' + '₀'
	}, digits)
}

// Pretty typesets a name in plain Unicode: alpha12 becomes α₁₂, and x[2] becomes x₂.
func Pretty(spelling string) string {
	if list, indices, isItem := splitItem(spelling); isItem {
		if _, subscript := splitName(Canonical(list)); subscript != "" {
			indices = "," + indices
		}
		return Pretty(list) + lowered(indices)
	}
	symbol, subscript := splitName(Canonical(spelling))
	if letter, ok := greekLetter(symbol); ok {
		symbol = string(letter)
	} else if !strings.HasPrefix(spelling, symbol) {
		return spelling
	}
	if strings.Trim(subscript, "0123456789") != "" {
		return symbol + "_" + subscript
	}
	return symbol + lowered(subscript)
}

// TeX typesets a name: alpha12 becomes \alpha_{12}, and a word is set upright.
func TeX(spelling string) string {
	if list, indices, isItem := splitItem(spelling); isItem {
		return Subscripted(list, indices)
	}
	symbol, subscript := splitName(Canonical(spelling))
	if subscript == "" {
		return wordTeX(symbol)
	}
	return wordTeX(symbol) + "_{" + wordTeX(subscript) + "}"
}

// Subscripted typesets a name with further TeX in its subscript.
func Subscripted(spelling, indices string) string {
	symbol, subscript := splitName(Canonical(spelling))
	if subscript != "" {
		indices = wordTeX(subscript) + "," + indices
	}
	return wordTeX(symbol) + "_{" + indices + "}"
}

func wordTeX(word string) string {
	if _, ok := greekLetter(word); ok {
		return `\` + word
	}
	if base, barred := strings.CutSuffix(norm.NFD.String(word), "\u0304"); barred {
		return `\bar{` + wordTeX(base) + "}"
	}
	if utf8.RuneCountInString(word) == 1 && word != "_" || !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsDigit(r) }) {
		return word
	}
	return `\mathrm{` + strings.ReplaceAll(word, "_", `\_`) + "}"
}

// Barred puts a bar over the symbol of a typeset name, leaving its subscript outside.
func Barred(tex string) string {
	if symbol, subscript, found := strings.Cut(tex, "_{"); found && !strings.ContainsAny(symbol, "{ ") {
		return `\bar{` + symbol + "}_{" + subscript
	}
	if strings.ContainsAny(tex, "{ ") {
		return `\overline{` + tex + "}"
	}
	return `\bar{` + tex + "}"
}
