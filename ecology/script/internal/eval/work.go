package eval

import (
	"context"
	"sync"

	"lotka/ecology"
)

// Work runs a computation that reports its progress, and raises its error at the call.
// The computation must not use the call: see [Abandonable].
func Work[T any](c *Call, compute func(ctx context.Context) (T, error)) T {
	ctx := c.ctx
	if tell := c.output.Progress; tell != nil {
		bar := &commandProgress{tell: tell, command: c.Command.Name}
		ctx = ecology.WithProgress(ctx, func(done float64) { bar.set(min(done, almostDone)) })
		bar.set(0) // some computations cannot tell how far they are
		defer bar.set(1)
	}
	return Abandonable(c, func() (T, error) { return compute(ctx) })
}

// Abandonable does not let an interrupt wait for a step that cannot be stopped, such as a large
// eigenvalue problem. That ends by itself later, so it must share nothing with the interpreter.
func Abandonable[T any](c *Call, compute func() (T, error)) T {
	result, err := Await(c.ctx, compute)
	c.Check(c.Node, err)
	return result
}

// Await is like [Abandonable], for a field or a display.
func Await[T any](ctx context.Context, compute func() (T, error)) (T, error) {
	var result, none T
	var err error
	ended := make(chan any, 1) // with what was panicked, if anything
	go func() {
		defer func() { ended <- recover() }()
		result, err = compute()
	}()
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case fault := <-ended:
		if fault != nil {
			panic(fault)
		}
	}
	return result, err
}

// A commandProgress reports nothing after its end, which abandoned work may outlive.
type commandProgress struct {
	mutex   sync.Mutex
	tell    func(command string, done float64)
	command string
	ended   bool
}

func (p *commandProgress) set(done float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.ended {
		p.ended = done == 1
		p.tell(p.command, done)
	}
}
