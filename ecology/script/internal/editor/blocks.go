package editor

import (
	"errors"
	"slices"
	"strings"

	"lotka/ecology/internal/language/syntax"
)

// IsComplete tells a console whether to run the code or ask for another line, and how to indent that.
func IsComplete(code string) (status, indent string) {
	_, err := syntax.Parse(code)
	var mistake *syntax.Error
	switch {
	case err == nil:
		return "complete", ""
	case !errors.As(err, &mistake) || !mistake.Incomplete:
		return "invalid", ""
	}
	depth := 0
	for _, step := range blockSteps(syntax.Tokens(code)) {
		depth += step
	}
	return "incomplete", strings.Repeat("  ", max(depth, 1))
}

// blockSteps gives 1 for each token that opens a block, -1 for each that closes one, and 0 for the rest.
func blockSteps(tokens []syntax.Token) []int {
	steps, brackets := make([]int, len(tokens)), 0
	for i, t := range tokens {
		switch {
		case isSymbol(t, "(") || isSymbol(t, "["):
			brackets++
		case isSymbol(t, ")") || isSymbol(t, "]"):
			brackets = max(brackets-1, 0)
		case t.Kind != syntax.NameToken || brackets > 0 || i > 0 && !endsStatement(tokens[i-1]):
		case i+1 == len(tokens) || endsStatement(tokens[i+1]):
			if slices.Contains(syntax.BlockClosers, t.Text) {
				steps[i] = -1
			}
		// No keyword is reserved: with a bracket straight after it the word is called, and before = it is defined.
		case slices.Contains(syntax.BlockOpeners, t.Text) && tokens[i+1].Start > t.End && !isSymbol(tokens[i+1], "="):
			steps[i] = 1
		}
	}
	return steps
}

func endsStatement(t syntax.Token) bool {
	return t.Kind == syntax.NewlineToken || t.Kind == syntax.CommentToken || t.Kind == syntax.EndToken || isSymbol(t, ";")
}
