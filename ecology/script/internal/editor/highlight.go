package editor

import (
	"slices"

	modelling "lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// A Span is a stretch of code, with its Class: "comment", "keyword", "string", "number", "command", or "" for the rest.
type Span struct{ Text, Class string }

var tokenClasses = map[syntax.Kind]string{
	syntax.CommentToken: "comment", syntax.StringToken: "string", syntax.OpenStringToken: "string", syntax.NumberToken: "number",
}

// ModelFunctions lists what an equation can call, with the integral, the draws and the kernels that only some can.
func ModelFunctions() []string {
	names := slices.Concat(modelling.FunctionNames(), modelling.ListFunctionNames(), modelling.LawNames(), []string{"past", "erlang"})
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// Highlight splits code into spans that join up to it exactly.
func Highlight(in Notebook, code string) (spans []Span) {
	if len(code) > syntax.MaxSource {
		return []Span{{Text: code}}
	}
	tokens, done := syntax.Tokens(code), 0
	for i, t := range tokens[:len(tokens)-1] {
		class, next := tokenClasses[t.Kind], tokens[i+1]
		isWord := t.Kind == syntax.NameToken && !isSymbol(next, "=") && (i == 0 || !isSymbol(tokens[i-1], "."))
		if _, isConstant := value.Constants[t.Text]; isWord && isSymbol(next, "(") && (in.Command(t.Text) != nil || slices.Contains(ModelFunctions(), t.Text)) {
			class = "command"
		} else if isWord && (syntax.IsKeyword(t.Text) || isConstant) {
			class = "keyword"
		}
		if class != "" {
			if t.Start > done {
				spans = append(spans, Span{Text: code[done:t.Start]})
			}
			spans, done = append(spans, Span{code[t.Start:t.End], class}), t.End
		}
	}
	if done < len(code) {
		spans = append(spans, Span{Text: code[done:]})
	}
	return spans
}
