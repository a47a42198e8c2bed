package typeset

import (
	"slices"
	"strings"

	"lotka/notebook/internal/document"
	"lotka/notebook/internal/execute"
	"lotka/notebook/internal/images"
	"lotka/notebook/internal/ipynb"
)

// Notebook gives the document as Jupyter would have saved it after this run.
func Notebook(run *execute.Record, files images.Files) *ipynb.Notebook {
	n, code, count := notebookWithValues(run), run.CodeCells, 0
	for i := range n.Cells {
		if n.Cells[i].Type != ipynb.Code {
			continue
		}
		outputs, ran := run.Outputs[code[0]]
		if ran && !run.Key.IsExercise(code[0]) && !slices.ContainsFunc(outputs, func(o execute.Output) bool { return o.Open }) {
			count++
			n.Cells[i].Count, n.Cells[i].Outputs = count, notebookOutputs(run, code[0], outputs)
		}
		code = code[1:]
	}
	images.Attach(n, files)
	noteOverrides(run, n)
	document.MarkExecuted(n)
	return n
}

func notebookOutputs(run *execute.Record, c *document.Cell, outputs []execute.Output) (shown []ipynb.Output) {
	for _, o := range joinText(outputs) {
		switch {
		case !run.Shows(c, o):
		case o.Bundle != nil:
			shown = append(shown, *o.Bundle)
		case o.Failure != nil:
			shown = append(shown, ipynb.Failure(o.Failure.Message, report(o.Failure)))
		case o.Warning != nil:
			shown = append(shown, ipynb.Stream("stderr", "Warning: "+report(o.Warning)+"\n"))
		case o.Claim != nil:
			if verdict, err := execute.Bundle(o.Claim.Display()); err == nil {
				shown = append(shown, *verdict)
			}
		default:
			shown = append(shown, ipynb.Stream("stdout", o.Text))
		}
	}
	return shown
}

func noteOverrides(run *execute.Record, n *ipynb.Notebook) {
	if len(run.Overrides) == 0 {
		return
	}
	note := "**Overridden for these outputs:** `" + strings.Join(run.Overrides, "`, `") + "`. Running the cells again uses the values that they give."
	afterFrontMatter := min(run.BodyStart, 1)
	n.Cells = slices.Insert(n.Cells, afterFrontMatter, ipynb.Cell{Type: ipynb.Markdown, Source: ipynb.Text(note)})
}
