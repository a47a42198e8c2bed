// Package execute runs a document's cells and inline expressions. It is the second stage.
//
// [Run] takes a parsed document through a fresh interpreter, and gives a [Record] of plain data: each
// cell's outputs, each expression's value, the claims and the problems. It makes no page.
package execute

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
	"lotka/notebook/internal/document"
	"lotka/notebook/internal/ipynb"
	"lotka/notebook/internal/markdown"
)

// maxOutput bounds what one document may show, in bytes.
const maxOutput = 64 << 20

// Settings control one run.
type Settings struct {
	Timeout   time.Duration // 0 means none
	Overrides []script.Override
	Progress  func(script.Progress)
	Files     script.Files
	Figures   bool       // draw figures and sliders, for a page
	Bundles   bool       // keep every form of each display, for a notebook
	Key       *AnswerKey // set while a student's copy runs
}

// An execution is a run in progress.
type execution struct {
	*Record
	settings     Settings
	interpreter  *script.Interpreter
	size         int
	stop         context.CancelCauseFunc
	pastExercise bool
}

// Run runs a document from top to bottom, with names of its own.
// A failure ends only its cell; a timeout or the end of ctx ends the run.
func Run(ctx context.Context, d *document.Document, settings Settings) *Record {
	r := &Record{
		Document: d, Warnings: slices.Clone(d.Warnings), Outputs: map[*document.Cell][]Output{}, Values: map[*markdown.Expression]Value{},
		Overrides: overridesUsed(d, settings.Overrides), Key: settings.Key,
	}
	e := &execution{Record: r, settings: settings, interpreter: script.New()}
	e.interpreter.Files, e.interpreter.Overrides = settings.Files, settings.Overrides
	e.runSteps(ctx)
	return r
}

func (e *execution) runSteps(ctx context.Context) {
	ctx, e.stop = context.WithCancelCause(ctx)
	defer e.stop(nil)
	if limit := e.settings.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v", limit))
		defer cancel()
	}
	for _, s := range e.Steps {
		switch {
		case e.stopped:
			return
		case s.Cell == nil:
			e.evaluate(ctx, s.Expression, s.In)
		case s.Cell.Eval:
			e.runCell(ctx, s.Cell)
		}
	}
}

func (e *execution) runCell(ctx context.Context, c *document.Cell) {
	e.Outputs[c] = nil
	e.pastExercise = e.pastExercise || e.Key.IsExercise(c)
	err := ctx.Err()
	if err == nil {
		err = e.interpreter.Execute(ctx, c.Input, e.handler(ctx, c))
	}
	if err == nil && e.size > maxOutput {
		err = ctx.Err()
	}
	if err != nil {
		e.fail(ctx, c, err)
	}
}

func (e *execution) fail(ctx context.Context, c *document.Cell, err error) {
	problem := e.explain(ctx, err, c.Offset)
	open := e.awaitsAnswer(c) && !e.stopped
	e.keep(c, Output{Failure: problem, Open: open})
	if !open && !c.MayFail || e.stopped {
		e.Errors = append(e.Errors, problem)
	}
}

// explain places an error, and gives the true reason if the run was cut short.
func (e *execution) explain(ctx context.Context, err error, offset int) *script.Problem {
	problem := e.Source.Problem(offset, "%v", err)
	if placed, ok := errors.AsType[*script.Problem](err); ok {
		problem = e.Source.Adopt(placed)
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		e.stopped = true
		problem.Message, problem.Hint = context.Cause(ctx).Error(), "The rest of the document was not run."
		if errors.Is(context.Cause(ctx), context.Canceled) {
			problem.Message = "interrupted"
		}
	}
	return problem
}

func (e *execution) handler(ctx context.Context, c *document.Cell) script.Handler {
	return script.Handler{
		Progress: e.settings.Progress,
		Print:    func(text string) { e.keep(c, Output{Text: text}) },
		Display: func(d script.Display) {
			if !c.ShowsOutput() {
				return
			}
			if shown, err := e.capture(d); err != nil {
				e.fail(ctx, c, e.Source.Problem(shown.Offset, "%v", err))
			} else {
				e.keep(c, shown)
			}
		},
		Warning: func(p *script.Problem) {
			if !c.Warning {
				return
			}
			p = e.Source.Adopt(p)
			e.Warnings = append(e.Warnings, p)
			e.keep(c, Output{Warning: p})
		},
		Claim: func(claim script.Claim) {
			if claim.Problem != nil {
				claim.Problem = e.Source.Adopt(claim.Problem)
			}
			open := !claim.OK() && e.awaitsAnswer(c)
			if !open {
				e.Claims = append(e.Claims, claim)
			}
			e.keep(c, Output{Claim: &claim, Open: open})
		},
	}
}

// capture makes the richest form of a display that the settings ask for.
func (e *execution) capture(d script.Display) (Output, error) {
	shown := Output{Offset: e.Source.Offset(d.Line)}
	var data []byte
	var err error
	switch {
	case d.Has(script.HTML) && e.settings.Figures:
		data, err = d.Render(script.HTML)
		shown.Slider = string(data)
	case d.Has(script.SVG):
		if e.settings.Figures {
			data, err = d.Render(script.SVG)
		}
		shown.Figure = &Figure{data, d.Alt, d.Width, d.Height}
	case d.Has(script.Markdown):
		data, err = d.Render(script.Markdown)
		shown.Markdown = string(data)
	default:
		data, err = d.Render(script.PlainText)
		shown.Text = string(data) + "\n"
	}
	if err == nil && e.settings.Bundles {
		shown.Bundle, err = Bundle(d)
	}
	return shown, err
}

func (e *execution) keep(c *document.Cell, o Output) {
	const overhead = 256 // roughly the markup around an output, so that empty ones count too
	e.Outputs[c] = append(e.Outputs[c], o)
	e.size += overhead + len(o.Text) + len(o.Markdown) + len(o.Slider)
	if o.Figure != nil {
		e.size += len(o.Figure.SVG)
	}
	if o.Bundle != nil {
		e.size += o.Bundle.Size()
	}
	if o.Claim != nil {
		e.size += len(o.Claim.Text) + len(o.Claim.Evidence) + problemSize(o.Claim.Problem)
	}
	e.spend(problemSize(o.Warning) + problemSize(o.Failure))
}

func problemSize(p *script.Problem) int {
	if p == nil {
		return 0
	}
	return len(p.Source) + len(p.Message) + len(p.Hint)
}

// spend counts output, and stops the run when there is too much.
func (e *execution) spend(bytes int) {
	if e.size += bytes; e.size > maxOutput {
		e.stop(fmt.Errorf("this passes the limit on a document's output, %d MiB", maxOutput>>20))
	}
}

func (e *execution) evaluate(ctx context.Context, expression *markdown.Expression, in *document.Passage) {
	offset := in.Locate(expression.Span.Start)
	line, column := e.Source.Position(offset)
	text, err := e.interpreter.Inline(ctx, script.Cell{File: e.Source.Path, Code: expression.Code(in.Text), Line: line, Indent: column - 1})
	e.spend(len(text))
	if err != nil && e.pastExercise && ctx.Err() == nil {
		e.Values[expression] = Value{Open: true}
		return
	}
	if err != nil {
		problem := e.explain(ctx, err, offset)
		e.Errors = append(e.Errors, problem)
		e.Values[expression] = Value{Failure: problem}
		e.spend(problemSize(problem))
		return
	}
	e.Values[expression] = Value{Markdown: text}
}

// Bundle makes the forms that Jupyter chooses among.
func Bundle(d script.Display) (*ipynb.Output, error) {
	b, err := jupyter.Render(context.Background(), d)
	if err != nil {
		return nil, err
	}
	return new(ipynb.Display(b)), nil
}
