package kernel

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
)

// Printed text is batched, because Jupyter's server drops output beyond 1000 messages a second.
const (
	batchDelay = 50 * time.Millisecond
	batchBytes = 64 << 10
)

// An output publishes what one cell produces, in the order in which it was produced.
type output struct {
	count    int
	silent   bool
	send     func(event)
	bar      *progressBar
	failures deferredFailures
	result   string // the cell's value as plain text

	mu     sync.Mutex // timers publish too
	stream string     // the name of the stream that batch is for
	batch  strings.Builder
	timer  *time.Timer
	shown  int // outputs that a notebook holds for this cell
}

func newOutput(count int, silent bool, send func(event)) *output {
	o := &output{count: count, silent: silent, send: send}
	o.bar = newProgressBar(o.publish, o.eraseLoneOutput)
	return o
}

func (o *output) handler(ctx context.Context) script.Handler {
	h := script.Handler{Claim: func(c script.Claim) { o.claim(ctx, c) }}
	if !o.silent {
		h.Display = func(d script.Display) { o.display(ctx, d) }
		h.Print = func(text string) { o.write("stdout", text) }
		h.Warning = func(p *script.Problem) { o.write("stderr", "Warning: "+p.Report()+"\n") }
		h.Progress = o.bar.report
	}
	return h
}

// finish sends what is left, and then the cell's failure if it has one. Nothing is sent afterwards.
func (o *output) finish(stopped error) (problem failure, failed bool) {
	o.bar.clear()
	o.flush()
	if problem, failed = o.failures.conclude(stopped); failed {
		o.publish(problem)
	}
	return problem, failed
}

func (o *output) claim(ctx context.Context, c script.Claim) {
	if !o.silent {
		o.display(ctx, c.Display())
	}
	if c.Problem != nil {
		o.failures.add(newFailure(claimFailed, c.Problem.Report()))
	}
}

func (o *output) display(ctx context.Context, d script.Display) {
	b, err := jupyter.Render(ctx, d)
	o.bar.clear() // the time spent drawing is not the next command's
	switch {
	case errors.Is(err, context.Canceled): // the cell reports it, once
	case err != nil:
		o.failures.add(describe(err))
	case d.Last:
		o.result = b.Data[script.PlainText]
		o.publish(executeResult{b, o.count})
	default:
		o.publish(displayData{Bundle: b})
	}
}

func (o *output) publish(e event) {
	if o.silent {
		return
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.sendBatch()
	o.send(e)
	switch e.(type) {
	case displayData, executeResult:
		o.shown++
	}
}

// eraseLoneOutput clears the cell if it holds just one output. Jupyter cannot erase one among several.
func (o *output) eraseLoneOutput() (erased bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.shown != 1 {
		return false
	}
	o.send(clearOutput{})
	o.shown = 0
	return true
}

func (o *output) write(stream, text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if stream != o.stream {
		o.sendBatch()
		o.stream = stream
	}
	o.batch.WriteString(text)
	if o.batch.Len() >= batchBytes {
		o.sendBatch()
	} else if o.timer == nil {
		o.timer = time.AfterFunc(batchDelay, o.flush)
	}
}

func (o *output) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.sendBatch()
}

func (o *output) sendBatch() {
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	if o.batch.Len() > 0 {
		o.send(streamText{o.stream, o.batch.String()})
		o.batch.Reset()
		o.shown++
	}
}
