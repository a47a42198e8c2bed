// Package jupyter holds what Jupyter's front ends are told, so that it is the same from the kernel,
// in a notebook that the runner writes, and inside a Python notebook.
package jupyter

import (
	"context"
	"encoding/base64"

	"lotka/ecology/script"
)

// A Bundle is a display in the forms that a front end chooses among, by MIME type.
type Bundle struct {
	Data     map[string]string `json:"data"`
	Metadata map[string]Image  `json:"metadata"`
}

// An Image is how a picture is to be shown.
type Image struct {
	Alt    string `json:"alt,omitempty"`
	Height int    `json:"height,omitempty"`
	Width  int    `json:"width,omitempty"`
}

// NewBundle has no forms. Its maps are not nil, since clients reject null.
func NewBundle() Bundle {
	return Bundle{Data: map[string]string{}, Metadata: map[string]Image{}}
}

// formsToSend leaves out JSON, since front ends would show that instead.
// PNG goes beside SVG for notebooks that are not trusted, and PDF for nbconvert, which would otherwise
// need Inkscape to write LaTeX. All three go beside a slider, for wherever scripts do not run.
var formsToSend = []string{script.PlainText, script.Markdown, script.SVG, script.PNG, script.PDF, script.HTML}

// Render makes the forms of a display.
func Render(ctx context.Context, d script.Display) (Bundle, error) {
	b := NewBundle()
	for _, mime := range formsToSend {
		if !d.Has(mime) {
			continue
		}
		data, err := renderForm(ctx, d, mime)
		if err != nil {
			return Bundle{}, err
		}
		b.Data[mime] = asSent(mime, data)
		if mime == script.SVG || mime == script.PNG {
			b.Metadata[mime] = Image{Alt: d.Alt, Height: d.Height, Width: d.Width}
		}
	}
	return b, nil
}

func asSent(mime string, data []byte) string {
	switch mime {
	case script.PNG, script.PDF:
		return base64.StdEncoding.EncodeToString(data)
	case script.Markdown:
		return Portable(string(data))
	}
	return string(data)
}

func renderForm(ctx context.Context, d script.Display, mime string) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if mime == script.PlainText || mime == script.Markdown {
		return d.Render(mime)
	}
	return unlessInterrupted(ctx, func() ([]byte, error) { return d.Render(mime) })
}

// unlessInterrupted does not wait for a drawing that is no longer wanted. Drawing cannot be stopped,
// but it ends by itself and shares nothing with the interpreter.
func unlessInterrupted(ctx context.Context, draw func() ([]byte, error)) ([]byte, error) {
	type drawing struct {
		data []byte
		err  error
	}
	done := make(chan drawing, 1)
	go func() {
		data, err := draw()
		done <- drawing{data, err}
	}()
	select {
	case d := <-done:
		return d.data, d.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
