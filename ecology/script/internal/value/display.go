package value

import (
	"context"

	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
	"lotka/internal/slice"
)

// The MIME types in which a display can come.
const (
	PlainText = "text/plain"
	Markdown  = "text/markdown"
	SVG       = "image/svg+xml"
	PNG       = "image/png"
	PDF       = "application/pdf"
	HTML      = "text/html"
	JSON      = "application/json"
	Data      = "application/vnd.lotka.data+json"
)

// A Display is one thing to be shown, in several forms. Each is made only when it is asked for.
type Display struct {
	Alt           string // for a figure, its description in words
	Width, Height int    // for a figure, its size in CSS pixels
	Forms         Forms
}

// Forms are the makers of a display's bytes, by MIME type.
type Forms map[string]func() ([]byte, error)

func textForm(text func() string) func() ([]byte, error) {
	return func() ([]byte, error) { return []byte(report.Printable(text())), nil }
}

// TextDisplay has plain text alone.
func TextDisplay(text func() string) Display {
	return Display{Forms: Forms{PlainText: textForm(text)}}
}

// ReportDisplay has plain text and Markdown.
func ReportDisplay(r *report.Report) Display {
	d := TextDisplay(r.Text)
	d.Forms[Markdown] = textForm(r.Markdown)
	return d
}

// FigureDisplay has the figure, and the text for wherever a figure cannot go.
func FigureDisplay(f figure.Figure, text func() string) Display {
	d := TextDisplay(text)
	d.Alt, d.Forms[SVG], d.Forms[PNG], d.Forms[PDF] = f.Alt(), f.SVG, f.PNG, f.PDF
	d.Width, d.Height = f.Size()
	return d
}

// ShowReport is the Show of a result that is shown in words and tables.
func ShowReport(r *report.Report) ([]Display, error) { return []Display{ReportDisplay(r)}, nil }

// ShowFigure is the Show of a result that is shown as its figure, with any reports below.
func ShowFigure(ctx context.Context, result Drawable, below ...*report.Report) ([]Display, error) {
	f, err := result.Draw(ctx)
	if err != nil {
		return nil, err
	}
	return append([]Display{FigureDisplay(f, func() string { return "Figure: " + f.Alt() })}, slice.Map(below, ReportDisplay)...), nil
}

// MaxOutput limits what one cell produces, in bytes.
const MaxOutput = 64 << 20

// TooMuchOutput is the mistake of passing [MaxOutput].
func TooMuchOutput() *syntax.Error {
	return syntax.Errorf(syntax.At(0), "this passes the limit on a cell's output, %d MiB", MaxOutput>>20).Hinting("write(…) saves a table to a file.")
}
