// Package script runs the cell language, for a front end such as the kernel or the notebook runner.
//
// An [Interpreter] takes a [Cell] and hands what it produces to a [Handler]: displays, printed text,
// warnings and claims. A mistake is a [Problem] with its place in the user's file; so is any panic,
// which never escapes. The same interpreter completes and explains code for an editor.
//
// This package holds the names that are promised to users, and places and counts a cell's output.
// The work is done in internal/eval, with the commands of internal/commands.
package script

import (
	"context"

	"lotka/ecology/internal/data/tabular"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/commands"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/internal/charset"
	"lotka/internal/slice"
)

// MaxSource limits the code of one cell, in bytes.
const MaxSource = syntax.MaxSource

// MaxData limits a file that read takes, in bytes.
const MaxData = tabular.MaxBytes

// An Interpreter holds the names of one notebook or document. It is not safe for concurrent use.
type Interpreter struct {
	// Files confines read and write. If it is nil they use the user's own paths.
	Files Files
	// Overrides replace values that the code gives. Of two for one name, the later counts.
	Overrides []Override

	names  eval.Names
	stream eval.Stream
}

// Files is where read and write go.
type Files interface {
	ReadFile(name string) ([]byte, error)
	WriteFile(name string, data []byte) error
}

// New makes an interpreter with no names defined.
func New() *Interpreter { return &Interpreter{names: eval.Names{}} }

func (in *Interpreter) evaluator() *eval.Interpreter {
	overrides := slice.Map(in.Overrides, func(o Override) eval.Override { return o.parsed })
	return &eval.Interpreter{Commands: commands.Library(), Files: in.Files, Overrides: overrides, Names: in.names, Stream: &in.stream}
}

// Execute runs a cell, and stops at the first statement that fails. Its error is a *Problem.
// A claim that fails is reported to the handler instead, and the cell goes on.
func (in *Interpreter) Execute(ctx context.Context, cell Cell, h Handler) error {
	r := newRelay(cell, h)
	return r.failure(in.evaluator().Execute(ctx, cell.Code, r.output()))
}

// Evaluate gives the value of one expression. Its error is a *Problem.
func (in *Interpreter) Evaluate(ctx context.Context, cell Cell) (d Display, err error) {
	shown, failure := in.evaluator().Display(ctx, cell.Code)
	return displayOf(shown), newRelay(cell, Handler{}).failure(failure)
}

// Inline gives the value of one expression as Markdown that can stand in a sentence. Its error is a *Problem.
func (in *Interpreter) Inline(ctx context.Context, cell Cell) (markdown string, err error) {
	markdown, failure := in.evaluator().Inline(ctx, cell.Code)
	return markdown, newRelay(cell, Handler{}).failure(failure)
}

// An Override replaces a value that the code gives: K0=5 every top-level assignment to K0, and
// predation.K=5 a parameter or a start of the model predation.
type Override struct{ parsed eval.Override }

// ParseOverride reads NAME=VALUE or MODEL.NAME=VALUE. The value is an expression that uses no variable.
func ParseOverride(text string) (Override, error) {
	parsed, err := eval.ParseOverride(text, commands.Library())
	return Override{parsed}, err
}

// String gives the override as it was typed, with spaces around the sign.
func (o Override) String() string { return o.parsed.String() }

// Replaces reports whether two overrides are for the same name, however it is spelt.
func (o Override) Replaces(other Override) bool { return o.parsed.Replaces(other.parsed) }

// Matches reports whether the code gives the value that is overridden. Code that cannot be parsed
// matches if it holds the name, so that its own mistake is the one to be reported.
func (o Override) Matches(code string) bool { return o.parsed.Matches(code) }

// Decode reads a text file as people save them: UTF-8 or UTF-16, with or without a byte-order
// mark, or else Windows-1252, with any line ends.
func Decode(data []byte) string { return charset.Normalise(data) }

// IsUTF16 reports whether Decode takes the data for UTF-16.
func IsUTF16(data []byte) bool { return charset.IsUTF16(data) }

// Printable replaces each character that could command a terminal, or reorder the text round it,
// with one that can be seen. Tabs and newlines stay.
func Printable(s string) string { return report.Printable(s) }
