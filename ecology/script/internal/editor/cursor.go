package editor

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lotka/ecology/internal/language/syntax"
)

// A cursor is the place of the cursor.
type cursor struct {
	code   string
	word   syntax.Span    // the name around the cursor, which may be empty
	typed  string         // the part of it before the cursor
	before []syntax.Token // the tokens before the word
}

func cursorAt(code string, position int) cursor {
	offset := 0
	for ; position > 0 && offset < len(code); position-- {
		_, size := utf8.DecodeRuneInString(code[offset:])
		offset += size
	}
	if len(code) > syntax.MaxSource {
		return cursor{code: code[:offset], word: syntax.At(offset)} // it cannot be run either
	}
	start := len(strings.TrimRightFunc(code[:offset], syntax.IsNamePart))
	end := len(code) - len(strings.TrimLeftFunc(code[offset:], syntax.IsNamePart))
	return cursor{code, syntax.Span{Start: start, End: end}, code[start:offset], tokensOf(code[:start])}
}

// tokensOf reads what follows an open { in an unfinished string as code.
func tokensOf(code string) []syntax.Token {
	tokens := syntax.Tokens(code)
	tokens = tokens[:len(tokens)-1]
	if len(tokens) == 0 {
		return nil
	}
	last, brace := tokens[len(tokens)-1], strings.LastIndexAny(code, "{}")
	if last.Kind != syntax.OpenStringToken || last.End < len(code) || brace < last.Start || code[brace] == '}' {
		return tokens
	}
	tokens[len(tokens)-1] = syntax.Token{Span: syntax.At(brace), Kind: syntax.SymbolToken, Text: "{"}
	for _, t := range tokensOf(code[brace+1:]) {
		t.Start, t.End = t.Start+brace+1, t.End+brace+1
		tokens = append(tokens, t)
	}
	return tokens
}

// startsArgument reports whether the word comes first in an argument of the call that opens at the index.
func (at cursor) startsArgument(open int) bool {
	depth, starts := 0, true
	for _, t := range at.before[open+1:] {
		switch {
		case t.Kind == syntax.NewlineToken || t.Kind == syntax.CommentToken:
			continue
		case isSymbol(t, "(") || isSymbol(t, "["):
			depth++
		case isSymbol(t, ")") || isSymbol(t, "]"):
			depth--
		}
		starts = depth == 0 && isSymbol(t, ",")
	}
	return starts
}

func isSymbol(t syntax.Token, symbol string) bool {
	return t.Kind == syntax.SymbolToken && t.Text == symbol
}

func (at cursor) startsStatement(i int) bool {
	return i == 0 || endsStatement(at.before[i-1])
}

// namesAbove lists what the cell defines before the cursor, since it may not have been run yet.
func (at cursor) namesAbove() (names []string) {
	blocks := at.modelBlocks()
	for i := 0; i+1 < len(at.before); i++ {
		switch first, second := at.before[i], at.before[i+1]; {
		case !at.startsStatement(i) || first.Kind != syntax.NameToken || slices.ContainsFunc(blocks, func(b modelBlock) bool { return b.first < i && i < b.last }):
		case isSymbol(second, "=") && enclosingBracket(at.before[:i]) < 0:
			names = append(names, first.Text)
		case second.Kind == syntax.NameToken && (first.Text == "model" || first.Text == "for"):
			names = append(names, second.Text)
		}
	}
	return names
}

func (at cursor) previous() syntax.Token {
	if len(at.before) == 0 {
		return syntax.Token{Kind: syntax.NewlineToken}
	}
	return at.before[len(at.before)-1]
}

// enclosingBracket gives the index of the last ( that is still open, or -1.
func enclosingBracket(tokens []syntax.Token) int {
	depth := 0
	for i, t := range slices.Backward(tokens) {
		switch {
		case t.Kind != syntax.SymbolToken:
		case t.Text == ")" || t.Text == "]":
			depth++
		case depth == 0 && t.Text == "(":
			return i
		case t.Text == "(" || t.Text == "[":
			depth = max(depth-1, 0)
		}
	}
	return -1
}

// A modelBlock runs from the token "model" to the token "end", or past the last token while it is open.
type modelBlock struct{ first, last int }

func (at cursor) modelBlocks() (blocks []modelBlock) {
	depth := 0 // of the blocks in the model in hand, itself included
	for i, step := range blockSteps(at.before) {
		switch {
		case step > 0 && at.before[i].Text == "model":
			blocks, depth = append(blocks, modelBlock{i, len(at.before)}), 1
		case depth > 0:
			if depth += step; depth == 0 {
				blocks[len(blocks)-1].last = i
			}
		}
	}
	return blocks
}

// modelNames lists the names in the model block that the cursor is in, if it is in one.
func (at cursor) modelNames() (names []string, inModel bool) {
	blocks := at.modelBlocks()
	if len(blocks) == 0 || blocks[len(blocks)-1].last < len(at.before) {
		return nil, false
	}
	opened := at.before[blocks[len(blocks)-1].first+1].End
	tokens := syntax.Tokens(at.code[opened:])
	steps := blockSteps(tokens)
	for i, depth := 0, 1; i < len(tokens) && depth > 0; i++ {
		depth += steps[i]
		if t := tokens[i]; t.Kind == syntax.NameToken && opened+t.Start != at.word.Start && t.Text != "dt" && !syntax.IsKeyword(t.Text) {
			if isDerivative(tokens[i:]) {
				t.Text = t.Text[1:]
			}
			names = append(names, t.Text)
		}
	}
	return names, true
}

// isDerivative reports whether the tokens begin with dx/dt or dx[i]/dt.
func isDerivative(tokens []syntax.Token) bool {
	slash := 1
	if len(tokens) > 1 && isSymbol(tokens[1], "[") {
		slash = slices.IndexFunc(tokens, func(t syntax.Token) bool { return isSymbol(t, "]") || endsStatement(t) }) + 1
	}
	return slash+1 < len(tokens) && tokens[slash+1].Text == "dt"
}

// modelsAbove gives the finished model blocks before the cursor, which may not have been run yet.
func (at cursor) modelsAbove() (blocks []string) {
	for _, b := range at.modelBlocks() {
		if b.last < len(at.before) {
			blocks = append(blocks, at.code[at.before[b.first].Start:at.before[b.last].End])
		}
	}
	return blocks
}
