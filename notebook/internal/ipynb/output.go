package ipynb

import (
	"encoding/base64"
	"maps"
	"slices"
	"strings"

	"lotka/internal/jupyter"
)

// An Output is a stream's text, a display or an error.
type Output struct {
	Data      map[string]Text          `json:"data,omitzero"`
	ErrorName string                   `json:"ename,omitzero"`
	Message   *string                  `json:"evalue,omitzero"`
	Metadata  map[string]jupyter.Image `json:"metadata,omitzero"`
	Stream    string                   `json:"name,omitzero"`
	Type      string                   `json:"output_type"`
	Text      Text                     `json:"text,omitzero"`
	Traceback []string                 `json:"traceback,omitzero"`
}

// Stream makes text on "stdout" or "stderr".
func Stream(name, text string) Output { return Output{Type: "stream", Stream: name, Text: Text(text)} }

// Failure makes an error.
func Failure(message, report string) Output {
	return Output{Type: "error", ErrorName: "Error", Message: &message, Traceback: strings.Split(report, "\n")}
}

// Display makes a display.
func Display(b jupyter.Bundle) Output {
	o := Output{Type: "display_data", Data: map[string]Text{}, Metadata: b.Metadata}
	for mime, data := range b.Data {
		o.Data[mime] = Text(data)
	}
	return o
}

// Size is roughly the bytes that a display takes in a file.
func (o Output) Size() (size int) {
	for _, text := range o.Data {
		size += len(text)
	}
	return size
}

// An Attachment is a file that a cell carries, by MIME type.
type Attachment Metadata

// Attach makes an attachment.
func Attach(mime string, data []byte) Attachment { return Attachment(With(nil, mime, data)) }

// Image gives the attachment as a picture, if it is one.
func (a Attachment) Image() (mime string, data []byte, ok bool) {
	for _, mime := range slices.Sorted(maps.Keys(a)) {
		text := string(Get[Text](Metadata(a), mime))
		if data, err := base64.StdEncoding.DecodeString(text); err == nil && strings.HasPrefix(mime, "image/") {
			return mime, data, true
		}
		// Front ends differ on whether SVG is encoded.
		if mime == "image/svg+xml" {
			return mime, []byte(text), true
		}
	}
	return "", nil, false
}
