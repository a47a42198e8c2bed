package document

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v4"

	"lotka/internal/lazy"
	"lotka/notebook/internal/markdown"
)

// FrontMatter is the title block, and the defaults for the whole document.
type FrontMatter struct {
	Title, Subtitle, Abstract *Passage
	Authors                   []string
	Date, Language            string
	folded                    bool // cells start with their code folded
	paired                    bool // it names our kernel, as it does when Jupytext has written it
}

var (
	frontMatterKeys = []string{"title", "subtitle", "author", "authors", "date", "abstract", "lang", "code-fold"}

	// A document may also start with a rule, so the first line that says anything must be a key.
	frontMatterPattern = lazy.Regexp(`\A(---[ \t]*\n(?:[ \t]*(?:#.*)?\n)*["']?[\w-]+["']?[ \t]*:(?s:.*?)\n)(?:---|\.\.\.)[ \t]*\n`)
)

// readFrontMatter gives the offset at which the body starts.
func (d *Document) readFrontMatter() int {
	match := frontMatterPattern().FindSubmatch(d.Source.Text)
	if match == nil {
		return 0
	}
	var document yaml.Node
	if err := yaml.Unmarshal(match[1], &document); err != nil {
		d.warnOfYAML(err)
	} else if len(document.Content) == 1 && document.Content[0].Kind == yaml.MappingNode {
		for pairs := document.Content[0].Content; len(pairs) >= 2; pairs = pairs[2:] {
			d.setFrontMatter(pairs[0], pairs[1])
		}
	}
	return len(match[0])
}

func (d *Document) warnOfYAML(err error) {
	line, message := 1, err.Error()
	if fault, ok := errors.AsType[*yaml.LoadError](err); ok {
		line, message = fault.Mark.Line, fault.Message
	}
	d.warn(d.Source.Offset(line), "the front matter is ignored, because it is not YAML: %s", message)
	d.Warnings[len(d.Warnings)-1].Hint = "Put a value that holds a colon or a backslash in single quotes."
}

func (d *Document) setFrontMatter(key, value *yaml.Node) {
	offset := d.Source.Offset(key.Line)
	text := strings.TrimSpace(value.Value)
	switch key.Value {
	case "title":
		d.Front.Title = d.Fragment(text, offset, markdown.Caption)
	case "subtitle":
		d.Front.Subtitle = d.Fragment(text, offset, markdown.Caption)
	case "abstract":
		d.Front.Abstract = d.Fragment(text, offset, markdown.Caption)
	case "author", "authors":
		d.Front.Authors = names(value)
	case "date":
		d.Front.Date = text
	case "code-fold":
		d.Front.folded = text == "true"
	case "jupyter", "kernelspec":
		d.Front.paired = d.Front.paired || namesOurKernel(key.Value, value)
	case "lang":
		d.Front.Language = text
	default:
		// Other keys belong to other programs, such as Quarto's format.
		if known := nearest(key.Value, frontMatterKeys); known != "" {
			d.warn(offset, "unknown front matter %q; did you mean %q?", key.Value, known)
		}
	}
}

// names reads a name, a list of names, or Quarto's records with a name field.
func names(n *yaml.Node) []string {
	var result []string
	for i, child := range n.Content {
		if n.Kind == yaml.SequenceNode || i%2 == 1 && n.Content[i-1].Value == "name" {
			result = append(result, names(child)...)
		}
	}
	if n.Kind == yaml.ScalarNode && n.Value != "" {
		result = append(result, n.Value)
	}
	return result
}
