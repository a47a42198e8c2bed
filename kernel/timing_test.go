package kernel

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"lotka/ecology/script"
)

// These tests run on synctest's clock, so they neither wait nor depend on the machine's speed.

// A recorder describes each event in a line.
type recorder struct {
	mu    sync.Mutex
	lines []string
}

func (r *recorder) record(e event) {
	line := e.messageType()
	switch e := e.(type) {
	case streamText:
		line = e.Name + " " + e.Text
	case displayData:
		line = "show " + e.Data[script.PlainText]
	case displayUpdate:
		line = "update " + e.Data[script.PlainText]
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lines = append(r.lines, line)
}

// after checks what has been sent by the time that the delay has passed.
func (r *recorder) after(t *testing.T, delay time.Duration, want ...string) {
	t.Helper()
	time.Sleep(delay)
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Equal(r.lines, want) {
		t.Fatalf("sent %q, want %q", r.lines, want)
	}
	r.lines = nil
}

func withOutput(t *testing.T, test func(*testing.T, *output, script.Handler, *recorder)) {
	synctest.Test(t, func(t *testing.T) {
		sent := &recorder{}
		out := newOutput(1, false, sent.record)
		test(t, out, out.handler(t.Context()), sent)
	})
}

func TestPrintsAppearWhileTheCellRuns(t *testing.T) {
	withOutput(t, func(t *testing.T, out *output, h script.Handler, sent *recorder) {
		h.Print("a\n")
		h.Print("b\n")
		sent.after(t, batchDelay, "stdout a\nb\n")
		h.Print("c\n")
		h.Warning(&script.Problem{File: "f", Line: 1, Column: 2, Message: "careful"})
		h.Print("d\n")
		out.finish(nil)
		sent.after(t, 0, "stdout c\n", "stderr Warning: f:1:2: careful\n", "stdout d\n")
		sent.after(t, time.Hour)
	})
}

func TestQuickCommandsShowNoBar(t *testing.T) {
	withOutput(t, func(t *testing.T, out *output, h script.Handler, sent *recorder) {
		for range 5 {
			h.Progress(script.Progress{Command: "fit", Done: 0.1})
			sent.after(t, 499*time.Millisecond)
			h.Progress(script.Progress{Command: "fit", Done: 1})
		}
		h.Progress(script.Progress{Command: "fit", Done: 0.1})
		out.finish(nil)
		sent.after(t, time.Hour)
	})
}

func TestTheBarShowsTheLatestReport(t *testing.T) {
	withOutput(t, func(t *testing.T, _ *output, h script.Handler, sent *recorder) {
		h.Progress(script.Progress{Command: "fit", Done: math.NaN()})
		sent.after(t, 500*time.Millisecond, "show fit "+strings.Repeat("░", 30)+" 0%")
		for i := range 501 {
			h.Progress(script.Progress{Command: "fit", Done: float64(i) / 1000})
		}
		sent.after(t, barInterval, "update fit "+strings.Repeat("█", 15)+strings.Repeat("░", 15)+" 50%")
		h.Progress(script.Progress{Command: "fit", Done: 1})
		sent.after(t, time.Hour, "clear_output")
		h.Progress(script.Progress{Command: "cycle"})
		sent.after(t, barDelay, "show cycle "+strings.Repeat("░", 30)+" 0%")
	})
}

func TestTheBarTakesNoOtherOutputWithIt(t *testing.T) {
	for first, show := range map[string]func(script.Handler){
		"stdout a":               func(h script.Handler) { h.Print("a") },
		"show Confirmed: \n    ": func(h script.Handler) { h.Claim(script.Claim{Outcome: script.Holds}) },
	} {
		withOutput(t, func(t *testing.T, out *output, h script.Handler, sent *recorder) {
			show(h)
			h.Progress(script.Progress{Command: "fit"})
			sent.after(t, barDelay, first, "show fit "+strings.Repeat("░", 30)+" 0%")
			out.finish(nil)
			sent.after(t, time.Hour, "update ")
		})
	}
}

func TestCellsStillOnTheirWayAreSkipped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k := newKernel(t.Context(), nil, nil, "")
		const cells = 20
		go func() {
			var r request
			r.Type = "execute_request"
			for range cells {
				time.Sleep(10 * time.Millisecond)
				k.enqueue(r)
			}
		}()
		k.skipWaiting()
		if len(k.skipped) != cells {
			t.Errorf("skipped %d cells of %d", len(k.skipped), cells)
		}
	})
}
