package kernel

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
)

type executeRequest struct {
	Code            string            `json:"code"`
	Silent          bool              `json:"silent"`
	StoreHistory    *bool             `json:"store_history"`
	StopOnError     *bool             `json:"stop_on_error"`
	UserExpressions map[string]string `json:"user_expressions"`
}

func (e executeRequest) stored() bool     { return !e.Silent && unlessFalse(e.StoreHistory) }
func (e executeRequest) stopsQueue() bool { return !e.Silent && unlessFalse(e.StopOnError) }

func unlessFalse(option *bool) bool { return option == nil || *option }

type executeReply struct {
	status
	Count           int              `json:"execution_count"`
	Payload         [0]emptyObject   `json:"payload"`
	UserExpressions map[string]reply `json:"user_expressions"`
}

type executeErrorReply struct {
	errorReply
	Count int `json:"execution_count"`
}

type expressionValue struct {
	status
	jupyter.Bundle
}

func (k *kernel) execute(ctx context.Context, r request, content executeRequest) reply {
	cell := script.Cell{File: "input", Code: content.Code}
	if content.stored() {
		k.count++
		cell.File = fmt.Sprintf("In[%d]", k.count)
	}
	out := newOutput(k.count, content.Silent, func(e event) { k.publish(r, e) })
	out.publish(executeInput{cell.Code, k.count})
	err := recovering(func() error { return k.interpreter.Execute(ctx, cell, out.handler(ctx)) })
	problem, failed := out.finish(cmp.Or(err, ctx.Err())) // an interrupt in the last statement must stop Run All too
	if content.stored() {
		k.history.add(k.count, cell.Code, out.result)
	}
	if !failed {
		return executeReply{status: statusOK, Count: k.count, UserExpressions: k.evaluateAll(ctx, content.UserExpressions)}
	}
	if content.stopsQueue() {
		k.skipWaiting()
	}
	return executeErrorReply{errorReply{statusError, problem}, k.count}
}

func (k *kernel) evaluateAll(ctx context.Context, expressions map[string]string) map[string]reply {
	values := map[string]reply{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		values[name] = replyOrFailure(func() reply {
			return k.evaluate(ctx, script.Cell{File: name, Code: expressions[name]})
		})
	}
	return values
}

func (k *kernel) evaluate(ctx context.Context, cell script.Cell) reply {
	display, err := k.interpreter.Evaluate(ctx, cell)
	if err != nil {
		return errorReply{statusError, describe(err)}
	}
	b, err := jupyter.Render(ctx, display)
	if err != nil {
		return errorReply{statusError, describe(err)}
	}
	return expressionValue{statusOK, b}
}

// skipWaiting sets aside what clients sent before they could know of a failure. A cell can fail
// before the rest of a Run All has even arrived, so the reply is held until cells stop coming.
func (k *kernel) skipWaiting() {
	const lull = 50 * time.Millisecond
	quiet := time.NewTimer(lull)
	defer quiet.Stop()
	for {
		select {
		case r := <-k.inbox:
			k.skipped = append(k.skipped, r)
			if r.Type == "execute_request" {
				quiet.Reset(lull)
			}
		case <-quiet.C:
			if len(k.inbox) == 0 {
				return
			}
			quiet.Reset(lull)
		case <-k.life.Done():
			return
		}
	}
}

// answerSkipped runs no cell, and serves other requests as usual. Front ends know the status
// "aborted" from IPython's kernel, and leave such a cell unnumbered.
func (k *kernel) answerSkipped() {
	for _, r := range k.skipped {
		if r.Type == "execute_request" {
			k.respond(r, func() reply { return status{"aborted"} })
		} else {
			k.serveInTurn(r)
		}
	}
	k.skipped = nil
}
