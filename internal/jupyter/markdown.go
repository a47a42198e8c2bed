package jupyter

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lotka/internal/lazy"
)

// Dollar is a dollar sign that no front end takes for maths. Jupyter looks for maths after the Markdown
// has become HTML, so a backslash is not enough: only an element of its own keeps it from pairing with the next.
const Dollar = `<span>\$</span>`

// separator shows as nothing. VS Code finds no maths that touches a letter, a digit or an opening tag.
const separator = "<!---->"

var (
	escapeCodeOrMaths = lazy.Regexp("\\\\.|`[^`]*`|" + `\$(?:\\.|[^$\\])+\$`)
	textCommandOrBar  = lazy.Regexp(`\\text\{[^{}]*\}|\\?\|[a-zA-Z]?|\\.`)
)

// Portable rewrites a report's Markdown so that MathJax, VS Code and Pandoc all find the same maths in it.
func Portable(markdown string) string {
	var adapted strings.Builder
	fenced := false
	for line := range strings.Lines(markdown) {
		if fenced = fenced != strings.HasPrefix(line, "```"); !fenced {
			line = portableLine(line)
		}
		adapted.WriteString(line)
	}
	return adapted.String()
}

func portableLine(line string) string {
	var adapted strings.Builder
	done := 0
	for _, at := range escapeCodeOrMaths().FindAllStringIndex(line, -1) {
		found := line[at[0]:at[1]]
		before, _ := utf8.DecodeLastRuneInString(line[:at[0]])
		after, _ := utf8.DecodeRuneInString(line[at[1]:])
		switch {
		case found == `\$`:
			found = Dollar
		case found[0] != '$':
		case strings.HasPrefix(line, "| "):
			// Unless it is boxed, Notebook 6 stretches a column whose maths is wider than its text across the page.
			found = `<span style="display:inline-block">` + separator + withoutBars(found) + "</span>"
		case at[0] == done && done > 0 && before == '$': // it has been parted from the formula before it
			found += separatorFrom(after)
		case before != '$':
			found = separatorFrom(before) + found + separatorFrom(after)
		}
		adapted.WriteString(line[done:at[0]] + found)
		done = at[1]
	}
	return adapted.String() + line[done:]
}

func separatorFrom(neighbour rune) string {
	if unicode.IsLetter(neighbour) || unicode.IsDigit(neighbour) || neighbour == '_' || neighbour == '$' {
		return separator
	}
	return ""
}

// withoutBars spells out each |, at which a table would end its cell.
func withoutBars(tex string) string {
	return textCommandOrBar().ReplaceAllStringFunc(tex, func(found string) string {
		switch bar, letter, isBar := strings.Cut(found, "|"); {
		case strings.HasPrefix(found, `\text{`):
			return strings.ReplaceAll(found, "|", `}\vert\text{`)
		case !isBar:
			return found
		case bar == `\`:
			return strings.TrimSpace(`\Vert ` + letter)
		default:
			return strings.TrimSpace(`\vert ` + letter)
		}
	})
}
