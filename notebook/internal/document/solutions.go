package document

import (
	"bytes"
	"slices"

	"lotka/notebook/internal/ipynb"
)

const solutionTag = "solution"

// WithoutSolutions empties the solution cells. It gives the document itself if there are none.
func (d *Document) WithoutSolutions() *Document {
	if d.Fault != nil {
		return d
	}
	n := d.Notebook()
	if !emptySolutions(n, d.CodeCells) {
		return d
	}
	if d.Origin != nil {
		var data bytes.Buffer
		if err := n.Write(&data); err != nil {
			return Unreadable(d.Source.Path, err)
		}
		return Parse(d.Source.Path, data.Bytes())
	}
	blank, err := Join(d.Source.Path, n)
	if err != nil {
		return Unreadable(d.Source.Path, err)
	}
	blank.CellLines = nil
	return blank
}

func emptySolutions(n *ipynb.Notebook, code []*Cell) (found bool) {
	for i, c := range n.Cells {
		isSolution := slices.Contains(c.Metadata.Tags(), solutionTag)
		if c.Type == ipynb.Code {
			isSolution, code = code[0].Solution, code[1:]
		}
		if isSolution {
			layout := layoutOf(c)
			layout.Images = nil
			n.Cells[i], found = ipynb.Cell{Type: c.Type, ID: c.ID, Metadata: ipynb.With(nil, layoutKey, layout)}, true
		} else if prose := ipynb.Text(withoutRegions(string(c.Source), solutionTag)); c.Type == ipynb.Markdown && prose != c.Source {
			n.Cells[i].Source, found = prose, true
		}
	}
	return found
}
