package script

import (
	"context"
	"maps"

	"lotka/ecology/script/internal/editor"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

// Completions are the texts that could replace the code from Start to End, counted in code points.
type Completions struct {
	Start, End int
	Matches    []Match
}

// A Match is one completion. Its Kind is "function", "keyword", "variable", "property", "param" or "text".
type Match struct{ Text, Kind, Signature string }

// Complete offers what can stand at the cursor, which counts code points.
func (in *Interpreter) Complete(code string, cursor int) Completions {
	found := editor.Complete(definitions{in.evaluator()}, code, cursor)
	c := Completions{Start: found.Start, End: found.End}
	for _, m := range found.Matches {
		c.Matches = append(c.Matches, Match(m))
	}
	return c
}

// Inspect explains the name at the cursor, or else the call that the cursor is in or just after.
func (in *Interpreter) Inspect(code string, cursor int) (d Display, found bool) {
	shown, found := editor.Inspect(definitions{in.evaluator()}, code, cursor)
	return displayOf(shown), found
}

// A Span is a stretch of code, with its Class: "comment", "keyword", "string", "number", "command", or "" for the rest.
type Span struct{ Text, Class string }

// Highlight splits code into spans that join up to it exactly.
func Highlight(code string) (spans []Span) {
	for _, s := range editor.Highlight(definitions{New().evaluator()}, code) {
		spans = append(spans, Span(s))
	}
	return spans
}

// Completeness says whether code can be run as it is: "complete", "incomplete" or "invalid".
type Completeness string

// IsComplete tells a console whether to run the code or ask for another line, and how to indent that.
func IsComplete(code string) (status Completeness, indent string) {
	word, indent := editor.IsComplete(code)
	return Completeness(word), indent
}

// definitions answers an editor's questions about an interpreter.
type definitions struct{ in *eval.Interpreter }

func (d definitions) Names() []string        { return d.in.Spellings() }
func (d definitions) CommandNames() []string { return d.in.Commands.Names() }

func (d definitions) Command(name string) value.Callable {
	if c, found := d.in.Commands.ByName[name]; found {
		return c
	}
	return nil
}

func (d definitions) Value(chain string) value.Value {
	v, _ := d.in.Evaluate(context.Background(), chain) // a failure gives no value
	return v
}

func (d definitions) WithModels(blocks []string) editor.Notebook {
	draft := *d.in
	draft.Names, draft.Stream = maps.Clone(draft.Names), nil
	for _, block := range blocks {
		draft.Execute(context.Background(), block, eval.Output{})
	}
	return definitions{&draft}
}
