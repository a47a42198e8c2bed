// Package pipe serves one interpreter to the Python package, in lines of JSON. The two are released
// together, so the protocol may change.
//
// Requests are answered in turn. Each gets any number of outputs and then one reply that is done,
// all with its id. An interrupt is a request too, since signals differ between systems: it ends every
// request before it, and gets no reply. The end of the input ends the server at once, busy or not,
// so that it never outlives its client.
package pipe

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"lotka/ecology/script"
)

type request struct {
	ID     int             `json:"id"`
	Do     string          `json:"do"`     // eval, show, set, get or interrupt
	Folder []byte          `json:"folder"` // of relative paths; its name need not be UTF-8
	Code   string          `json:"code"`
	File   string          `json:"file"`
	Line   int             `json:"line"`
	Name   string          `json:"name"`
	Value  json.RawMessage `json:"value"` // in the form of script.Interpreter.Get
}

// A Bar makes a handler of progress that draws on a writer.
type Bar func(io.Writer) func(script.Progress)

type server struct {
	interpreter *script.Interpreter
	out         io.Writer
	bar         Bar
}

// Serve answers requests until the input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, bar Bar) error {
	s := &server{script.New(), out, bar}
	decoder := json.NewDecoder(in)
	turn := make(chan struct{})
	close(turn)
	for {
		var err error
		if turn, err = s.serveUntilInterrupt(ctx, decoder, turn); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read a request: %w", err)
		}
	}
}

// serveUntilInterrupt starts each request when the one before it has ended, and never waits for that.
func (s *server) serveUntilInterrupt(ctx context.Context, decoder *json.Decoder, turn chan struct{}) (chan struct{}, error) {
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	for {
		var r request
		if err := decoder.Decode(&r); err != nil || r.Do == "interrupt" {
			return turn, err
		}
		before, ended := turn, make(chan struct{})
		go func() {
			defer close(ended)
			<-before
			s.answer(ctx, r)
		}()
		turn = ended
	}
}

func (s *server) answer(ctx context.Context, r request) {
	o := &output{id: r.ID, out: s.out}
	value, err := s.perform(ctx, r, o)
	o.finish(value, err)
}

func (s *server) perform(ctx context.Context, r request, o *output) ([]byte, error) {
	switch r.Do {
	case "set":
		return nil, s.interpreter.Set(ctx, r.Name, r.Value)
	case "get":
		return s.interpreter.Get(ctx, r.Name)
	case "eval":
		var last script.Display
		err := s.execute(ctx, r, o.quietHandler(&last))
		if err != nil || !last.Has(script.Data) {
			return nil, err
		}
		return last.Render(script.Data)
	case "show":
		return nil, s.execute(ctx, r, o.richHandler(ctx, s.bar))
	}
	return nil, fmt.Errorf("there is no request called %q", r.Do)
}

func (s *server) execute(ctx context.Context, r request, h script.Handler) error {
	if len(r.Folder) > 0 {
		if home, err := os.Getwd(); err == nil {
			defer func() { _ = os.Chdir(home) }() // Windows cannot delete a folder that a process is in
		}
		if err := os.Chdir(string(r.Folder)); err != nil {
			return err
		}
	}
	return s.interpreter.Execute(ctx, script.Cell{File: r.File, Code: r.Code, Line: r.Line}, h)
}
