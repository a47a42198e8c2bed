package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Kind is a class of token.
type Kind int

// The kinds of token.
const (
	EndToken Kind = iota
	NewlineToken
	NameToken
	NumberToken
	StringToken
	SymbolToken
	CommentToken
	OpenStringToken // a string that its line does not close
	StrayToken      // a character that means nothing
)

// A Token is a word of the source. The Text of a symbol or a number is in plain ASCII, however it was typed.
type Token struct {
	Span
	Kind Kind
	Text string
}

func (t Token) is(symbol string) bool { return t.Kind == SymbolToken && t.Text == symbol }

func (t Token) isWord(word string) bool { return t.Kind == NameToken && t.Text == word }

// symbols pairs each spelling with its meaning. A spelling comes before any that it starts with.
var symbols = [][2]string{
	{"**", "^"}, {"..", ".."}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"<", "<"}, {">", ">"}, {"=", "="}, {"@", "@"},
	{"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {",", ","}, {";", ";"}, {":", ":"}, {".", "."}, {"'", "'"},
	{"−", "-"}, {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"∗", "*"},
	{"÷", "/"}, {"∕", "/"}, {"⁄", "/"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"′", "'"}, {"’", "'"},
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// Tokens splits any text into tokens, the last of which is the EndToken.
func Tokens(src string) []Token {
	var tokens []Token
	for at := 0; at < len(src); {
		r, size := utf8.DecodeRuneInString(src[at:])
		switch {
		case r != '\n' && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
			at += size
		case r == '⁻' || strings.ContainsRune(superscripts, r):
			tokens = append(tokens, scanPower(src, at)...)
			at = tokens[len(tokens)-1].End
		default:
			kind, text, length := scanToken(src[at:])
			tokens = append(tokens, Token{Span{at, at + length}, kind, text})
			at += length
		}
	}
	return append(tokens, Token{Span: At(len(src))})
}

func scanToken(s string) (kind Kind, text string, length int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case r == '\n':
		return NewlineToken, "\n", 1
	case r == '#':
		length = lengthWhile(s, func(r rune) bool { return r != '\n' })
		return CommentToken, s[:length], length
	case isQuote(r):
		return scanString(s, size)
	case isDigit(r) || r == '.' && len(s) > 1 && isDigit(rune(s[1])):
		length = numberLength(s)
		return NumberToken, strings.ReplaceAll(s[:length], "−", "-"), length
	case unicode.IsLetter(r) || r == '_':
		length = lengthWhile(s, IsNamePart)
		return NameToken, s[:length], length
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(s, symbol[0]) {
			return SymbolToken, symbol[1], len(symbol[0])
		}
	}
	return StrayToken, s[:size], size
}

func scanString(s string, quote int) (kind Kind, text string, length int) {
	end := quote + lengthWhile(s[quote:], func(r rune) bool { return r != '\n' && !isQuote(r) })
	if r, size := utf8.DecodeRuneInString(s[end:]); isQuote(r) {
		return StringToken, s[quote:end], end + size
	}
	return OpenStringToken, s[quote:end], end
}

// scanPower reads ⁻¹² as the tokens of ^-12.
func scanPower(src string, at int) []Token {
	tokens := []Token{{At(at), SymbolToken, "^"}}
	if strings.HasPrefix(src[at:], "⁻") {
		tokens = append(tokens, Token{Span{at, at + len("⁻")}, SymbolToken, "-"})
		at += len("⁻")
	}
	end := at + lengthWhile(src[at:], func(r rune) bool { return strings.ContainsRune(superscripts, r) })
	if end > at {
		tokens = append(tokens, Token{Span{at, end}, NumberToken, Canonical(src[at:end])})
	}
	return tokens
}

func numberLength(s string) int {
	n := lengthWhile(s, isDigit)
	if strings.HasPrefix(s[n:], ".") && !strings.HasPrefix(s[n:], "..") {
		n += 1 + lengthWhile(s[n+1:], isDigit)
	}
	if n == len(s) || s[n] != 'e' && s[n] != 'E' {
		return n
	}
	exponent := n + 1
	if r, size := utf8.DecodeRuneInString(s[exponent:]); r == '+' || r == '-' || r == '−' {
		exponent += size
	}
	if digits := lengthWhile(s[exponent:], isDigit); digits > 0 {
		return exponent + digits
	}
	return n
}

func lengthWhile(s string, keep func(rune) bool) int {
	if n := strings.IndexFunc(s, func(r rune) bool { return !keep(r) }); n >= 0 {
		return n
	}
	return len(s)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' }

// IsNamePart reports whether the character can stand in a name after its first letter.
func IsNamePart(r rune) bool {
	return unicode.IsLetter(r) || isDigit(r) || r == '_' || '₀' <= r && r <= '₉' || unicode.Is(unicode.Mn, r)
}
