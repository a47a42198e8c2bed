// Package eval runs the statements of a cell by walking their syntax tree.
//
// It knows the language, but no command or result: it is given a [Library] of commands, pairs the
// arguments of each [Call] with that command's row, and reaches results through the interfaces of
// package value. A mistake is raised as a panic with its place, and becomes a [Failure] at the edge of
// the package; so does any other panic. Values are immutable, so a failed statement cannot damage
// what was defined before it. Places are offsets into the cell's code.
package eval

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

// Files is where read and write go.
type Files interface {
	ReadFile(name string) ([]byte, error)
	WriteFile(name string, data []byte) error
}

// An Interpreter holds the names of one notebook or document.
type Interpreter struct {
	Commands  *Library
	Files     Files      // nil for the user's own paths
	Overrides []Override // of two for one name, the later counts
	Names     Names
	Stream    *Stream // nil for a new one
}

// Names are what the statements so far have defined, by canonical name.
type Names map[string]binding

type binding struct {
	spelling string
	value    value.Value
}

// Spellings lists the names as they were typed, in order.
func (in *Interpreter) Spellings() []string {
	names := make([]string, 0, len(in.Names))
	for _, b := range in.Names {
		names = append(names, b.spelling)
	}
	slices.Sort(names)
	return names
}

// An Output receives what a cell produces, in order. Any of its functions may be nil, and an error
// from one ends the cell at the statement in hand.
type Output struct {
	Show     func(statement syntax.Node, d value.Display, last bool) error // last: of the cell's last statement
	Print    func(text string) error
	Warn     func(*syntax.Error) error
	Claim    func(Claim) error
	Progress func(command string, done float64)
}

// An Execution is the running of one cell.
type Execution struct {
	*Interpreter
	ctx        context.Context
	code       string
	output     Output
	at         syntax.Node // the statement in hand, for faults that have no place of their own
	recent     *recentLists
	recurrence *recurrence // of the loop in hand
	replaced   Names       // what the names that a loop has bound were before it
	owned      *ownedLists
	depth      int     // of the expression in hand
	compared   operand // the right side of the last comparison
	isConstant bool    // a model or a formula is reading it

	function    *Function // whose body is being evaluated
	calls       int       // that are under way
	isRecursive bool      // the function has called itself
}

func (in *Interpreter) begin(ctx context.Context, code string, output Output) *Execution {
	if in.Stream == nil {
		in.Stream = new(Stream)
	}
	return &Execution{Interpreter: in, ctx: ctx, code: code, output: output, at: syntax.At(0), recent: &recentLists{}, owned: &ownedLists{byName: map[string]*ownedList{}}}
}

// Execute runs a cell, and stops at the first statement that fails. A claim that fails goes to
// the output instead, and the cell goes on.
func (in *Interpreter) Execute(ctx context.Context, code string, output Output) (failure *Failure) {
	x := in.begin(ctx, code, output)
	defer x.catch(&failure)
	statements, err := syntax.Parse(code)
	if err != nil {
		panic(err)
	}
	for i, s := range statements {
		x.atomically(s, i == len(statements)-1)
	}
	return nil
}

// Evaluate gives the value of one expression.
func (in *Interpreter) Evaluate(ctx context.Context, code string) (v value.Value, failure *Failure) {
	x := in.looking().begin(ctx, code, Output{})
	defer x.catch(&failure)
	return x.lone(), nil
}

// Display gives the first display of one expression.
func (in *Interpreter) Display(ctx context.Context, code string) (d value.Display, failure *Failure) {
	x := in.looking().begin(ctx, code, Output{})
	defer x.catch(&failure)
	return x.Displays(x.lone())[0], nil
}

// Inline gives one expression as Markdown that can stand in a sentence.
func (in *Interpreter) Inline(ctx context.Context, code string) (markdown string, failure *Failure) {
	x := in.looking().begin(ctx, code, Output{})
	defer x.catch(&failure)
	x.CheckInterrupt()
	v := x.lone()
	if _, brief := v.(value.Phrased); !brief {
		panic(syntax.Errorf(syntax.At(0), "%s cannot stand in a sentence", value.Describe(v)).Hinting("Show it in a cell, or pick one of its fields."))
	}
	if s, isText := v.(value.Text); isText && len(s) > maxInline {
		panic(syntax.Errorf(syntax.At(0), "this passes the limit on text in a sentence, %d KiB", maxInline>>10))
	}
	return report.Printable(value.Phrase(v).Markdown), nil
}

func (x *Execution) lone() value.Value {
	e, err := syntax.ParseExpr(x.code)
	if err != nil {
		panic(err)
	}
	return x.Eval(e)
}

// Context ends when the cell is interrupted.
func (x *Execution) Context() context.Context { return x.ctx }

func (x *Execution) source(n syntax.Node) string { return x.code[n.Where().Start:n.Where().End] }

// Displays gives the one or more displays of a value.
func (x *Execution) Displays(v value.Value) []value.Display {
	displays, err := value.Show(x.ctx, v)
	x.Check(x.at, err)
	return displays
}

// Warn gives a warning at a node.
func (x *Execution) Warn(n syntax.Node, format string, args ...any) {
	if x.output.Warn != nil {
		x.Check(x.at, x.output.Warn(syntax.Errorf(n, format, args...)))
	}
}

// Print gives a line of plain text.
func (x *Execution) Print(line string) {
	if x.output.Print != nil {
		x.Check(x.at, x.output.Print(line+"\n"))
	}
}

// Quote gives a node's source on one line.
func (x *Execution) Quote(n syntax.Node) string {
	return strings.Join(strings.Fields(x.source(n)), " ")
}
