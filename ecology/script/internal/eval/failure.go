package eval

import (
	"context"
	"errors"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
)

// ErrInternal is the cause of a failure that is a fault of lotka, not of the user's code.
var ErrInternal = errors.New("internal error in lotka")

// A Failure is the mistake that ended a cell.
type Failure struct {
	Mistake *syntax.Error
	Cause   error // the context's error, ErrInternal or nil
}

// interruption is the panic that unwinds a cancelled cell.
type interruption struct{ cause error }

// CheckInterrupt ends the cell if it has been cancelled.
func (x *Execution) CheckInterrupt() {
	if err := x.ctx.Err(); err != nil {
		panic(interruption{err})
	}
}

func (x *Execution) catch(failure **Failure) {
	switch fault := recover().(type) {
	case nil:
	case *syntax.Error:
		*failure = &Failure{Mistake: fault}
	case interruption:
		message := "interrupted"
		if errors.Is(fault.cause, context.DeadlineExceeded) {
			message = "stopped here, because the time limit ran out"
		}
		*failure = &Failure{syntax.Errorf(x.at, "%s", message), fault.cause}
	default:
		mistake := syntax.Errorf(x.at, "%v: %v", ErrInternal, fault).Hinting("This is a fault of lotka, not of your code. Your definitions are kept.")
		*failure = &Failure{mistake, ErrInternal}
	}
}

// attempt runs f, and gives the mistake that it raises, if any.
func attempt(f func()) (mistake *syntax.Error) {
	defer func() {
		fault := recover()
		if err, ok := fault.(*syntax.Error); ok {
			mistake = err
		} else if fault != nil {
			panic(fault)
		}
	}()
	f()
	return nil
}

// Check raises an error, if there is one, at a node.
func (x *Execution) Check(n syntax.Node, err error) {
	if err == nil {
		return
	}
	x.CheckInterrupt()
	if mistake, ok := errors.AsType[*ecology.Error](err); ok {
		panic(syntax.Errorf(n, "%s", mistake.Message).Hinting("%s", mistake.Hint))
	}
	if mistake, ok := errors.AsType[*syntax.Error](err); ok {
		panic(syntax.Errorf(n, "%s", mistake.Message).Hinting("%s", mistake.Hint))
	}
	if mistake, ok := errors.AsType[*ecology.RunError](err); ok {
		n = x.placeOf(mistake, n)
	}
	panic(syntax.Errorf(n, "%v", err))
}

// placeOf gives the line of a model that a run has found at fault, if that is in this cell, and otherwise the call.
func (x *Execution) placeOf(mistake *ecology.RunError, call syntax.Node) syntax.Node {
	before := x.code[:min(call.Where().Start, len(x.code))]
	if model := strings.LastIndex(before, "model "+mistake.Model); model >= 0 {
		if line := strings.Index(before[model:], mistake.Text); line >= 0 {
			return syntax.Span{Start: model + line, End: model + line + len(mistake.Text)}
		}
	}
	return call
}

// checkIn is like check, for an error from reading the node's own text.
func (x *Execution) checkIn(n syntax.Node, err error) {
	var mistake *ecology.Error
	if errors.As(err, &mistake) {
		n = syntax.At(n.Where().Start + mistake.Offset)
	}
	x.Check(n, err)
}
