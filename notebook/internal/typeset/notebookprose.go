package typeset

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"lotka/internal/jupyter"
	"lotka/internal/lazy"
	"lotka/notebook/internal/document"
	"lotka/notebook/internal/execute"
	"lotka/notebook/internal/ipynb"
	"lotka/notebook/internal/markdown"
)

// notebookWithValues adapts the prose to Jupyter, which cannot evaluate expressions and takes two prices for maths.
func notebookWithValues(run *execute.Record) *ipynb.Notebook {
	n, filled := run.Notebook(), document.ParseMarkdown(run.Source.Path, edited(run.Source.Text, append(values(run), dollars(run)...))).Split()
	if !slices.EqualFunc(n.Cells, filled.Cells, func(a, b ipynb.Cell) bool { return (a.Type == ipynb.Code) == (b.Type == ipynb.Code) }) {
		return n // a value has changed the structure of the Markdown
	}
	for i, c := range n.Cells {
		if c.Type == ipynb.Markdown && filled.Cells[i].Type == c.Type && (run.Origin == nil || strings.Contains(string(c.Source), "`{lotka}")) {
			n.Cells[i].Source = filled.Cells[i].Source
		}
	}
	return n
}

// An edit replaces a span of the source.
type edit struct {
	start, stop int
	text        string
}

func edited(source []byte, edits []edit) (result []byte) {
	slices.SortFunc(edits, func(a, b edit) int { return a.start - b.start })
	at := 0
	for _, e := range edits {
		result, at = append(append(result, source[at:e.start]...), e.text...), e.stop
	}
	return append(result, source[at:]...)
}

func values(run *execute.Record) (edits []edit) {
	for _, s := range run.Steps {
		v, ran := run.Values[s.Expression]
		if s.In != run.Body || !ran || v.Failure != nil || v.Open {
			continue
		}
		text := jupyter.Portable(v.Markdown)
		if s.Expression.Parent().Kind() == markdown.KindMaths {
			text = valueAsTeX(run.Values, s.Expression)
		}
		stop := s.Expression.Span.Stop
		edits = append(edits, edit{s.Expression.Pos(), stop + bytes.IndexByte(run.Source.Text[stop:], '`') + 1, text})
	}
	return edits
}

var dollarPattern = lazy.Regexp(`\\.|\$`)

// dollars finds those that are not maths. A notebook's own prose was written for Jupyter, and is left alone.
func dollars(run *execute.Record) (edits []edit) {
	if run.Origin != nil {
		return nil
	}
	markdown.Walk(run.Body.Root, func(n ast.Node) {
		text, isText := n.(*ast.Text)
		if !isText || text.IsRaw() || n.Parent().Kind() == ast.KindImage {
			return
		}
		for _, at := range dollarPattern().FindAllIndex(text.Value(run.Source.Text), -1) {
			if start, stop := text.Segment.Start+at[0], text.Segment.Start+at[1]; run.Source.Text[stop-1] == '$' {
				edits = append(edits, edit{start, stop, jupyter.Dollar})
			}
		}
	})
	return edits
}
