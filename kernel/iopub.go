package kernel

import (
	"unicode/utf8"

	"lotka/internal/jupyter"
	"lotka/kernel/internal/socket"
)

// An event is the content of a message that goes to every client.
type event interface{ messageType() string }

type executionState struct {
	State string `json:"execution_state"`
}

type executeInput struct {
	Code  string `json:"code"`
	Count int    `json:"execution_count"`
}

type streamText struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type displayData struct {
	jupyter.Bundle
	Transient transient `json:"transient"`
}

type transient struct {
	DisplayID string `json:"display_id,omitempty"`
}

type displayUpdate displayData

type executeResult struct {
	jupyter.Bundle
	Count int `json:"execution_count"`
}

type clearOutput struct {
	Wait bool `json:"wait"`
}

type commClose struct {
	comm
	Data emptyObject `json:"data"`
}

type subscription struct {
	Topic string `json:"subscription"`
}

func (executionState) messageType() string { return "status" }
func (executeInput) messageType() string   { return "execute_input" }
func (streamText) messageType() string     { return "stream" }
func (displayData) messageType() string    { return "display_data" }
func (displayUpdate) messageType() string  { return "update_display_data" }
func (executeResult) messageType() string  { return "execute_result" }
func (clearOutput) messageType() string    { return "clear_output" }
func (failure) messageType() string        { return "error" }
func (commClose) messageType() string      { return "comm_close" }

func (k *kernel) publish(cause request, e event) {
	topic := [][]byte{[]byte(e.messageType())}
	k.iopub.Publish(k.session.Encode(topic, e.messageType(), cause.Header, encode(e)))
}

// welcome tells a client that its subscription is live (Jupyter Enhancement Proposal 65).
func (k *kernel) welcome(topic string) socket.Frames {
	if !utf8.ValidString(topic) {
		return nil
	}
	return k.session.Encode([][]byte{[]byte(topic)}, "iopub_welcome", nil, encode(subscription{topic}))
}
