package pipe

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
)

// A message has its request's id, and one output or the reply.
type message struct {
	ID       int             `json:"id"`
	Print    string          `json:"print,omitempty"`
	Warning  string          `json:"warning,omitempty"`
	Display  *jupyter.Bundle `json:"display,omitempty"`
	Progress *string         `json:"progress,omitempty"` // a bar, or empty to take it away
	Done     bool            `json:"done,omitempty"`
	Value    json.RawMessage `json:"value,omitempty"`
	Error    *failure        `json:"error,omitempty"`
}

type failure struct {
	Message string `json:"message"`
	Hint    string `json:"hint"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Report  string `json:"report"` // of this failure, and of all that the cell ran on past
}

// An output sends what one request produces.
type output struct {
	id       int
	out      io.Writer
	passed   []error // failures that let the cell run on
	unlisted int
}

func (o *output) send(m message) {
	m.ID = o.id
	_ = json.NewEncoder(o.out).Encode(m) // if the client has gone, the input ends too
}

// quietHandler shows nothing, and keeps the display of the cell's value.
func (o *output) quietHandler(last *script.Display) script.Handler {
	return script.Handler{
		Print:   func(text string) { o.send(message{Print: text}) },
		Warning: func(p *script.Problem) { o.send(message{Warning: p.Report()}) },
		Claim:   o.judge,
		Display: func(d script.Display) {
			if d.Last {
				*last = d
			}
		},
	}
}

func (o *output) richHandler(ctx context.Context, bar Bar) script.Handler {
	h := o.quietHandler(nil)
	h.Display = func(d script.Display) { o.display(ctx, d) }
	h.Claim = func(c script.Claim) {
		o.display(ctx, c.Display())
		o.judge(c)
	}
	h.Progress = bar(barWriter{o})
	return h
}

type barWriter struct{ o *output }

func (w barWriter) Write(line []byte) (int, error) {
	w.o.send(message{Progress: new(strings.TrimSpace(string(line)))})
	return len(line), nil
}

func (o *output) display(ctx context.Context, d script.Display) {
	if bundle, err := jupyter.Render(ctx, d); err != nil {
		o.pass(err)
	} else {
		o.send(message{Display: &bundle})
	}
}

func (o *output) judge(c script.Claim) {
	if c.Problem != nil {
		o.pass(c.Problem)
	}
}

func (o *output) pass(err error) {
	const maxListed = 20 // a claim in a loop can fail any number of times
	if len(o.passed) == maxListed {
		o.unlisted++
		return
	}
	o.passed = append(o.passed, err)
}

// finish replies with the error that stopped the cell, or else its first failure, or else its value.
func (o *output) finish(value []byte, stopped error) {
	if stopped == nil && len(o.passed) == 0 {
		o.send(message{Done: true, Value: value})
		return
	}
	var whole failure
	var reports []string
	for _, err := range o.passed {
		reports = append(reports, describe(err).Report)
	}
	if o.unlisted > 0 {
		reports = append(reports, fmt.Sprintf("… and %d more", o.unlisted))
	}
	if stopped == nil {
		whole = describe(o.passed[0])
	} else {
		whole = describe(stopped)
		reports = append(reports, whole.Report)
	}
	whole.Report = strings.Join(reports, "\n")
	o.send(message{Done: true, Error: &whole})
}

func describe(err error) failure {
	if p, ok := errors.AsType[*script.Problem](err); ok {
		return failure{p.Message, p.Hint, p.Line, p.Column, p.Report()}
	}
	return failure{Message: err.Error(), Report: err.Error()}
}
