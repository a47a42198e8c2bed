package kernel

import (
	"context"
	"unicode/utf8"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
)

// A cursorRequest asks about a place in code that is being typed.
type cursorRequest struct {
	Code   string `json:"code"`
	Cursor *int   `json:"cursor_pos"`
}

// position counts code points, and lies within the code.
func (c cursorRequest) position() int {
	end := utf8.RuneCountInString(c.Code)
	if c.Cursor == nil {
		return end
	}
	return min(max(*c.Cursor, 0), end)
}

type completeReply struct {
	status
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata struct {
		Types []typedMatch `json:"_jupyter_types_experimental"` // JupyterLab's icons and signatures
	} `json:"metadata"`
}

type typedMatch struct {
	Start     int    `json:"start"`
	End       int    `json:"end"`
	Text      string `json:"text"`
	Type      string `json:"type"`
	Signature string `json:"signature"`
}

func (k *kernel) complete(content cursorRequest) reply {
	found := k.interpreter.Complete(content.Code, content.position())
	answer := completeReply{status: statusOK, Start: found.Start, End: found.End}
	answer.Matches = make([]string, len(found.Matches))
	answer.Metadata.Types = make([]typedMatch, len(found.Matches))
	for i, match := range found.Matches {
		answer.Matches[i] = match.Text
		answer.Metadata.Types[i] = typedMatch{found.Start, found.End, match.Text, match.Kind, match.Signature}
	}
	return answer
}

type inspectReply struct {
	status
	jupyter.Bundle
	Found bool `json:"found"`
}

func (k *kernel) inspect(ctx context.Context, content cursorRequest) reply {
	display, found := k.interpreter.Inspect(content.Code, content.position())
	if !found {
		return inspectReply{statusOK, jupyter.NewBundle(), false}
	}
	b, err := jupyter.Render(ctx, display)
	if err != nil {
		return errorReply{statusError, describe(err)}
	}
	return inspectReply{statusOK, b, true}
}

type isCompleteRequest struct {
	Code string `json:"code"`
}

type incompleteReply struct {
	status
	Indent string `json:"indent"`
}

func isComplete(content isCompleteRequest) reply {
	completeness, indent := script.IsComplete(content.Code)
	answer := status{string(completeness)}
	if completeness == "incomplete" {
		return incompleteReply{answer, indent}
	}
	return answer
}
