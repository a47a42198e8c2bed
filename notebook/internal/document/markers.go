package document

import (
	"bytes"
	"encoding/json"
	"slices"
	"sort"

	"github.com/yuin/goldmark/ast"

	"lotka/internal/lazy"
	"lotka/notebook/internal/ipynb"
	"lotka/notebook/internal/markdown"
)

// Two kinds of marker describe no cell that follows them.
const (
	wholeNotebook = "notebook"
	frontCell     = "front matter" // nothing may stand before the front matter
)

// A marker is a comment that keeps what Markdown has no other place for, as in
// <!-- code cell {"id":"a1"} -->. It describes the cell that starts after it.
type marker struct {
	ID          string                      `json:"id,omitempty"`
	Metadata    ipynb.Metadata              `json:"metadata,omitempty"`
	Attachments map[string]ipynb.Attachment `json:"attachments,omitempty"`

	kind       string // a type of cell, wholeNotebook or frontCell
	start, end int    // of its line
}

var markerPattern = lazy.Regexp(`^<!-- (?:(code|markdown|raw) cell|(notebook|front matter))(?: (\{.*\}))? -->\s*$`)

func (m marker) isEmpty() bool { return m.ID == "" && len(m.Metadata) == 0 && len(m.Attachments) == 0 }

// line relies on json.Marshal escaping ">", so that no value can end the comment.
func (m marker) line() string {
	words := m.kind
	if m.kind != wholeNotebook && m.kind != frontCell {
		words += " cell"
	}
	if data, err := json.Marshal(m); err == nil && !m.isEmpty() {
		words += " " + string(data)
	}
	return "<!-- " + words + " -->\n"
}

// takeMarkers moves the markers out of the body, and drops the prose that they tag for removal.
func (d *Document) takeMarkers() {
	root, removing, regions := d.Body.Root, false, d.removedRegions()
	for n := root.FirstChild(); n != nil; {
		next := n.NextSibling()
		if m, ok := d.readMarker(n); ok {
			d.markers = append(d.markers, m)
			removing = slices.ContainsFunc(m.Metadata.Tags(), isRemoveCell)
			root.RemoveChild(root, n)
		} else if removing = removing && n.Pos() >= 0 && !d.holdsCell(n); removing || within(regions, n.Pos()) {
			root.RemoveChild(root, n)
		}
		n = next
	}
}

func within(spans [][]int, offset int) bool {
	return slices.ContainsFunc(spans, func(span []int) bool { return span[0] <= offset && offset < span[1] })
}

func (d *Document) readMarker(n ast.Node) (m marker, ok bool) {
	if n.Kind() != ast.KindHTMLBlock || n.Lines().Len() == 0 {
		return m, false
	}
	number, _ := d.Source.Position(n.Lines().At(0).Start)
	line := d.Source.line(number)
	match := markerPattern().FindStringSubmatch(line)
	if match == nil {
		return m, false
	}
	m = marker{kind: match[1] + match[2], start: d.Source.Offset(number)}
	m.end = m.start + len(line) + 1
	if match[3] != "" && json.Unmarshal([]byte(match[3]), &m) != nil {
		d.warn(m.start, "this comment's metadata is ignored, because its JSON is broken")
		return m, false
	}
	return m, true
}

func (d *Document) holdsCell(block ast.Node) (found bool) {
	markdown.Walk(block, func(n ast.Node) {
		if fence, ok := n.(*ast.FencedCodeBlock); ok && fence.Info != nil {
			found = found || cellFencePattern().Match(fence.Info.Value(d.Source.Text))
		}
	})
	return found
}

// MarkerBefore gives the last marker before an offset, or an empty one.
func (d *Document) MarkerBefore(offset int) marker {
	if i := sort.Search(len(d.markers), func(i int) bool { return d.markers[i].end > offset }); i > 0 {
		return d.markers[i-1]
	}
	return marker{}
}

// markerOf gives the marker of the code cell whose fence is at an offset, or an empty one.
func (d *Document) markerOf(offset int) marker {
	if m := d.MarkerBefore(offset); m.kind == ipynb.Code && len(bytes.TrimSpace(d.Source.Text[m.end:offset])) == 0 {
		return m
	}
	return marker{}
}
