package script

import (
	"fmt"
	"sync/atomic"

	"lotka/ecology/script/internal/commands"
	"lotka/ecology/script/internal/value"
)

// The MIME types in which a display can come.
const (
	PlainText = value.PlainText
	Markdown  = value.Markdown // GitHub's tables, and TeX between $ or $$; users' text is escaped
	SVG       = value.SVG
	PNG       = value.PNG
	PDF       = value.PDF
	HTML      = value.HTML // a slider, with its script
	JSON      = value.JSON // one line; for programs, not for readers
	Data      = value.Data // like JSON, in the form of [Interpreter.Get]; a value's last display has it
)

// A Display is a value as a bundle of MIME types. Each form is made only when it is asked for.
// A value may give several displays, such as a figure and then a table; only one of them has JSON.
type Display struct {
	Line   int    // of the statement that showed it
	Last   bool   // it is the last display of the cell's last statement
	Alt    string // for a figure, its description in words
	Width  int    // for a figure, its size in CSS pixels; the PNG has twice as many
	Height int

	forms    value.Forms
	produced *atomic.Int64 // by the cell that showed it, if one did
}

func displayOf(d value.Display) Display {
	return Display{Alt: d.Alt, Width: d.Width, Height: d.Height, forms: d.Forms}
}

// Has reports whether the display comes in the MIME type. Every display has PlainText.
func (d Display) Has(mime string) bool { return d.forms[mime] != nil }

// Render makes one form of the display.
func (d Display) Render(mime string) (data []byte, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			data, err = nil, fmt.Errorf("%w while making %s: %v", ErrInternal, mime, fault)
		}
	}()
	if !d.Has(mime) {
		return nil, fmt.Errorf("this value cannot be shown as %s", mime)
	}
	if data, err = d.forms[mime](); d.produced != nil {
		d.produced.Add(int64(len(data)))
	}
	return data, err
}

// SliderScript is the one script that an HTML display holds, for a page's content security policy to allow.
func SliderScript() string { return commands.SliderScript() }
