package jupyter

import (
	"strings"

	"lotka/internal/lazy"
)

var escapeOrMaths = lazy.Regexp(`\\.|\$(?:\\.|[^$\\])+\$`)

// forMathJax works round two habits of notebooks, which typeset maths after the Markdown has become HTML.
// By then a dollar has lost its backslash, and only an element of its own keeps it from pairing with
// the next. And Notebook 6 stretches a column whose maths is wider than its text across the page,
// unless the maths is boxed.
func forMathJax(markdown string) string {
	var adapted strings.Builder
	for line := range strings.Lines(markdown) {
		inTable := strings.HasPrefix(line, "| ")
		adapted.WriteString(escapeOrMaths().ReplaceAllStringFunc(line, func(found string) string {
			switch {
			case found == `\$`:
				return "<span>" + found + "</span>"
			case inTable && found[0] == '$':
				return `<span style="display:inline-block">` + found + "</span>"
			}
			return found
		}))
	}
	return adapted.String()
}
