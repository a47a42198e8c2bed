package document

import (
	"slices"
	"strings"
)

// canonicalTag makes one of Jupyter Book's remove-input and nbconvert's remove_input.
func canonicalTag(tag string) string { return strings.ReplaceAll(tag, "_", "-") }

func isRemoveCell(tag string) bool { return canonicalTag(tag) == "remove-cell" }

func parseTags(list string) []string {
	tags := strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(`[], "'`, r) })
	return slices.DeleteFunc(tags, func(tag string) bool { return tag == "-" })
}

// A tagEffect is the option that a tag stands for.
type tagEffect struct {
	tag    string
	option *bool
	value  bool
}

// equivalents lists the options that other programs know only as tags.
func (o *Options) equivalents() []tagEffect {
	return []tagEffect{
		{"remove-input", &o.Echo, false}, {"remove-output", &o.output, false}, {"remove-cell", &o.Include, false},
		{"skip-execution", &o.Eval, false}, {"raises-exception", &o.MayFail, true},
	}
}

// applyTags obeys the cell tags of Jupyter and MyST. Other tags are the author's own business.
func (o *Options) applyTags(tags []string) {
	effects := append(o.equivalents(), []tagEffect{
		{"hide-input", &o.Folded, true}, {"hide-output", &o.OutputFolded, true},
		{"hide-cell", &o.Folded, true}, {"hide-cell", &o.OutputFolded, true}, {solutionTag, &o.Solution, true},
	}...)
	for _, tag := range tags {
		for _, effect := range effects {
			if effect.tag == canonicalTag(tag) {
				*effect.option = effect.value
			}
		}
	}
	o.tags = append(o.tags, tags...)
}

// impliedTags gives the tags that say to other programs what a cell's options say to us.
func impliedTags(code string) (tags []string) {
	for _, c := range ParseMarkdown("", []byte(cellLayout{}.fenced(code))).CodeCells {
		tags = c.tags
		for _, effect := range c.equivalents() {
			if *effect.option == effect.value {
				tags = append(tags, effect.tag)
			}
		}
	}
	return tags
}
