package document

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"lotka/ecology/script"
	"lotka/internal/lazy"
)

// A Cell is a fence of code to run.
type Cell struct {
	Options
	fence  *ast.FencedCodeBlock
	myst   bool
	Offset int
	Index  int         // among the code cells
	Code   string      // as it is shown, without the options
	Input  script.Cell // as it is run: every character in the column that it has in the file
}

var (
	cellFencePattern = lazy.Regexp(`^(?:lotka|\{\s*lotka\s*\}|(\{code-cell\})\s*lotka)(?:\s+(.*))?$|^\{\s*lotka[\s,]+(.*)\}$`)
	fenceWordPattern = lazy.Regexp(`^(?:\{code-cell\})?[\s{]*(\w+)[\s}]*$`)
)

func (d *Document) addCell(fence *ast.FencedCodeBlock) {
	if fence.Info == nil {
		return
	}
	info := string(fence.Info.Value(d.Source.Text))
	match := cellFencePattern().FindStringSubmatch(info)
	if match == nil && d.Front.paired {
		match = jupytextCellPattern().FindStringSubmatch(info)
	}
	if match == nil {
		d.warnOfNearCell(fence, info)
		return
	}
	var tags []string
	if extra := match[2] + match[3]; d.Front.paired && strings.ContainsAny(match[2], "={") {
		tags = jupytextTags(extra)
	} else if extra != "" {
		d.warn(fence.Info.Segment.Start, "%q is ignored; write options on lines of their own, as in #| echo: false", extra)
	}
	c := &Cell{fence: fence, myst: match[1] != "", Offset: fence.Pos()}
	lines := d.readOptions(&c.Options, fence.Lines().Sliced(0, fence.Lines().Len()), c.myst)
	c.applyTags(append(tags, d.markerOf(c.Offset).Metadata.Tags()...))
	c.Code, c.Input = d.cellCode(lines)
	d.Cells[fence] = c
	d.Steps = append(d.Steps, Step{order: c.Offset, Cell: c})
	d.addExpressions(c.Offset, c.FigureCaption, c.TableCaption)
}

// warnOfNearCell speaks up because a cell that is silently not run takes its claims with it.
func (d *Document) warnOfNearCell(fence *ast.FencedCodeBlock, info string) {
	word := fenceWordPattern().FindStringSubmatch(info)
	if info == "{code-cell}" || word != nil && word[1] != "lotka" && nearest(word[1], []string{"lotka"}) != "" {
		d.warn(fence.Info.Segment.Start, `this code is not run; mark the fence "lotka" to make it a cell`)
	}
}

func (d *Document) cellCode(lines []text.Segment) (shown string, input script.Cell) {
	input.File = d.Source.Path
	var code, aligned strings.Builder
	for i, line := range lines {
		number, column := d.Source.Position(line.Start)
		if i == 0 {
			input.Line = number
		}
		code.Write(line.Value(d.Source.Text))
		aligned.WriteString(strings.Repeat(" ", column-1))
		aligned.Write(d.Source.Text[line.Start:line.Stop])
	}
	input.Code = aligned.String()
	return strings.Trim(code.String(), "\n"), input
}
