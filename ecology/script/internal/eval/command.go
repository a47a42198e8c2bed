package eval

import (
	"context"
	"maps"
	"slices"
	"strings"

	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

// A Command is one row of the table from which calls are checked, and help, completion and the manual are made.
type Command struct {
	Name  string
	Alias string
	// arguments lists the parameters: "m" is required, "to=100" has a default, "every=…" may be
	// left out, and "…" takes any further values.
	Arguments    string
	Options      string // further arguments, which several commands share and which are given only by name
	TakesAnyName bool   // further name=value pairs are the command's to read
	TakesFormula bool   // an argument is a formula in the names of the first
	IsLazy       bool   // it may leave an argument unread, which is otherwise a mistake
	Summary      string
	Details      string // Markdown
	Example      string // it may use the models that help() shows
	Run          func(*Call) value.Value
}

func (*Command) TypeName() string { return "command" }

// Signature shows how the command is called.
func (c *Command) Signature() string {
	if c.Options != "" {
		return c.Name + "(" + c.Arguments + ", options)"
	}
	return c.Name + "(" + c.Arguments + ")"
}

// Parameters lists the arguments in order, and then the options.
func (c *Command) Parameters() []value.Parameter {
	if c.Options != "" {
		return parseParameters(c.Arguments + ", " + c.Options)
	}
	return parseParameters(c.Arguments)
}

func parseParameters(list string) (parameters []value.Parameter) {
	for field := range strings.SplitSeq(list, ", ") {
		name, fallback, _ := strings.Cut(field, "=")
		parameters = append(parameters, value.Parameter{Name: name, Default: fallback})
	}
	return parameters
}

// ParameterNames leaves out the ….
func (c *Command) ParameterNames() []string {
	var names []string
	for _, p := range c.Parameters() {
		if p.Name != "…" {
			names = append(names, p.Name)
		}
	}
	return names
}

// positional lists the parameters that can be given without a name, and says whether more values may follow.
func (c *Command) positional() (names []string, rest bool) {
	for _, p := range parseParameters(c.Arguments) {
		if p.Name == "…" {
			return names, true
		}
		names = append(names, p.Name)
	}
	return names, false
}

func (c *Command) fallback(name string) string {
	parameters := c.Parameters()
	return parameters[slices.IndexFunc(parameters, func(p value.Parameter) bool { return p.Name == name })].Default
}

// ReadsNames reports whether later arguments may use the names of the first.
func (c *Command) ReadsNames() bool {
	_, takesMore := c.positional()
	return takesMore || c.TakesFormula
}

// A Library is the commands that an interpreter can call.
type Library struct {
	ByName map[string]*Command // aliases too
	// Advise says how the model with this source gives the kind of value that is wanted, or nothing.
	Advise func(wanted, source string) string
}

// Names lists the commands in alphabetical order.
func (l *Library) Names() []string { return slices.Sorted(maps.Keys(l.ByName)) }

func (c *Command) Phrase() report.Phrase { return report.Words(c.Signature()) }

func (c *Command) Show(context.Context) ([]value.Display, error) { return value.ShowReport(c.Help()) }

// Help explains the command, with its example.
func (c *Command) Help() *report.Report {
	r := &report.Report{}
	r.Paragraph(report.Authored("`" + c.Signature() + "`"))
	summary := c.Summary
	if c.Alias != "" {
		summary += " Also written `" + c.Alias + "`."
	}
	r.Paragraph(report.Authored(strings.TrimSpace(summary + " " + c.Details)))
	if c.Options != "" {
		r.Paragraph(report.Authored("Options: `" + c.Options + "`"))
	}
	r.Plain("Example:")
	r.Paragraph(report.Code(c.Example))
	return r
}
