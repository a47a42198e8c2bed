package pipe

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lotka/ecology/script"
)

type client struct {
	*testing.T
	in     io.WriteCloser
	out    *json.Decoder
	served chan error
}

func connect(t *testing.T) *client {
	requests, in := io.Pipe()
	out, replies := io.Pipe()
	c := &client{t, in, json.NewDecoder(out), make(chan error, 1)}
	noBar := func(io.Writer) func(script.Progress) { return nil }
	go func() { c.served <- Serve(t.Context(), requests, replies, noBar) }()
	t.Cleanup(func() { _, _ = in.Close(), out.Close() })
	return c
}

func (c *client) send(r request) {
	if err := json.NewEncoder(c.in).Encode(r); err != nil {
		c.Fatal(err)
	}
}

func (c *client) next() (m message) {
	if err := c.out.Decode(&m); err != nil {
		c.Fatal(err)
	}
	return m
}

func (c *client) ask(r request) (outputs []message, reply message) {
	c.send(r)
	for reply = c.next(); !reply.Done; reply = c.next() {
		outputs = append(outputs, reply)
	}
	return outputs, reply
}

const endless = "print(\"started\")\nfor i in 1..1e15\n  x = i\nend"

func TestTheValueIsThatOfTheLastStatement(t *testing.T) {
	c := connect(t)
	for code, want := range map[string]string{"1\n2": "2", "1\nx = 2": "", "": "", "1; claim \"so\": true": "", "1; model m\n dN/dt = -N\nend": ""} {
		if _, reply := c.ask(request{Do: "eval", Code: code}); string(reply.Value) != want || reply.Error != nil {
			t.Errorf("%q gives %s and %v, want %s", code, reply.Value, reply.Error, want)
		}
	}
}

func TestAnInterruptEndsEveryRequestBeforeItAndNoOther(t *testing.T) {
	c := connect(t)
	c.send(request{ID: 1, Do: "eval", Code: "K = 7\n" + endless})
	c.next()
	c.send(request{ID: 2, Do: "eval", Code: "K = 8"})
	c.send(request{Do: "interrupt"})
	c.send(request{ID: 3, Do: "get", Name: "K"})
	for id := 1; id <= 2; id++ {
		if m := c.next(); m.ID != id || m.Error == nil || m.Error.Message != "interrupted" {
			t.Errorf("request %d gets %+v", id, m)
		}
	}
	if m := c.next(); m.ID != 3 || string(m.Value) != "7" {
		t.Errorf("request 3 gets %+v", m)
	}
}

func TestTheEndOfTheInputEndsABusyServer(t *testing.T) {
	c := connect(t)
	c.send(request{Do: "eval", Code: endless})
	c.next()
	_ = c.in.Close()
	if err := <-c.served; err != nil {
		t.Error(err)
	}
}

func TestFailedClaimsAreListedAndTheErrorThatStopsTheCellNamesTheWhole(t *testing.T) {
	_, reply := connect(t).ask(request{Do: "eval", File: "f", Line: 2, Code: "for i in 1..23\n claim \"no\": i < 0\nend\n1 + nothing"})
	e := reply.Error
	if e.Line != 5 || e.Column != 5 || strings.Count(e.Report, "f:3:") != 20 || !strings.Contains(e.Report, "… and 3 more\nf:5:5:") {
		t.Errorf("got %+v", e)
	}
}

func TestShowSendsOutputsInOrder(t *testing.T) {
	outputs, _ := connect(t).ask(request{Do: "show", Code: "print(1)\nplot([1, 2], [3, 4])"})
	if len(outputs) != 2 || outputs[0].Print != "1\n" || !strings.Contains(outputs[1].Display.Data[script.SVG], "<svg") {
		t.Errorf("got %+v", outputs)
	}
}

func TestFilesFollowTheFolder(t *testing.T) {
	folder := t.TempDir()
	connect(t).ask(request{Do: "eval", Folder: []byte(folder), Code: `write([1], "one.csv")`})
	if _, err := os.Stat(filepath.Join(folder, "one.csv")); err != nil {
		t.Error(err)
	}
}

func TestBadRequests(t *testing.T) {
	c := connect(t)
	if _, reply := c.ask(request{Do: "dance"}); reply.Error == nil || !strings.Contains(reply.Error.Message, "dance") {
		t.Errorf("got %+v", reply)
	}
	_, _ = io.WriteString(c.in, "not JSON\n")
	if err := <-c.served; err == nil {
		t.Error("the server took what is not JSON")
	}
}
