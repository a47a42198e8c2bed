package document

import (
	"slices"

	"go.yaml.in/yaml/v4"

	"lotka/internal/lazy"
)

// What Jupytext adds to the Markdown that it pairs with a notebook. A cell's metadata follows its
// fence, or for prose stands in a comment; the kernel is named in the front matter.
var (
	jupytextTagsPattern   = lazy.Regexp(`\btags"?(?:=|: ?)(\[[^\]]*\])`)
	jupytextRegionPattern = lazy.Regexp(`(?ms)^<!-- #region([^\n]*)-->[ \t]*$.*?^<!-- #endregion -->`)
	// In MyST it names the lexer that colours the cell, not the language.
	jupytextCellPattern = lazy.Regexp(`^(\{code-cell\})(?:\s*julia)?()()$`)
)

// namesOurKernel looks for kernelspec in the value of a key of the front matter.
func namesOurKernel(key string, value *yaml.Node) bool {
	type kernelspec struct{ Name, Language string }
	var jupyter struct{ Kernelspec kernelspec }
	if key == "kernelspec" {
		_ = value.Decode(&jupyter.Kernelspec) // what has another shape is another program's
	} else {
		_ = value.Decode(&jupyter)
	}
	return jupyter.Kernelspec.Name == "lotka" || jupyter.Kernelspec.Language == "lotka"
}

func jupytextTags(metadata string) []string {
	if match := jupytextTagsPattern().FindStringSubmatch(metadata); match != nil {
		return parseTags(match[1])
	}
	return nil
}

// withoutRegions drops the stretches of prose that have the tag.
func withoutRegions(prose, tag string) string {
	return jupytextRegionPattern().ReplaceAllStringFunc(prose, func(region string) string {
		if slices.Contains(jupytextTags(jupytextRegionPattern().FindStringSubmatch(region)[1]), tag) {
			return ""
		}
		return region
	})
}

// removedRegions gives the spans of the source that are tagged remove-cell.
func (d *Document) removedRegions() (spans [][]int) {
	if !d.Front.paired {
		return nil
	}
	for _, at := range jupytextRegionPattern().FindAllSubmatchIndex(d.Source.Text, -1) {
		if slices.ContainsFunc(jupytextTags(string(d.Source.Text[at[2]:at[3]])), isRemoveCell) {
			spans = append(spans, at[:2])
		}
	}
	return spans
}
