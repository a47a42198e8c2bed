// Package ipynb reads and writes Jupyter's notebook format, as nbformat's schema 4.5 defines it.
//
// Metadata is kept as raw JSON, so what other programs put there passes through unchanged.
// Outputs are written but never read: they are made afresh by running the cells.
package ipynb

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lotka/internal/jupyter"
)

// The types of cell.
const (
	Code     = "code"
	Markdown = "markdown"
	Raw      = "raw"
)

const language = jupyter.Name

// A Notebook is for the kernel lotka. Its Metadata leaves out the keys that say so.
type Notebook struct {
	Cells    []Cell   `json:"cells"`
	Metadata Metadata `json:"metadata"`
}

// A Cell is code, Markdown or raw text.
type Cell struct {
	Attachments map[string]Attachment `json:"attachments,omitempty"`
	Type        string                `json:"cell_type"`
	ID          string                `json:"id"`
	Metadata    Metadata              `json:"metadata"`
	Source      Text                  `json:"source"`

	Count   int      `json:"-"` // of its execution; 0 if it has not run
	Outputs []Output `json:"-"`
}

// Text is a string, which a file may hold as a list of lines.
type Text string

// MarshalJSON writes a list of lines, which version control can compare.
func (t Text) MarshalJSON() ([]byte, error) {
	return marshal(slices.AppendSeq([]string{}, strings.Lines(string(t))), "")
}

// UnmarshalJSON reads either form.
func (t *Text) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) != nil {
		return json.Unmarshal(data, (*string)(t))
	}
	*t = Text(strings.Join(lines, ""))
	return nil
}

// Read refuses a notebook for another kernel. One that names no kernel is taken to be ours.
func Read(data []byte) (*Notebook, error) {
	var file struct {
		Notebook
		Format int `json:"nbformat"`
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, malformed(data, err)
	}
	switch {
	case file.Format == 0:
		return nil, errors.New(`it is not a Jupyter notebook: it has no "nbformat"`)
	case file.Format != 4:
		return nil, fmt.Errorf("it is in version %d of the notebook format; open and save it in Jupyter to get version 4", file.Format)
	}
	if kernel := foreignKernel(file.Metadata); kernel != "" {
		return nil, fmt.Errorf("it is a notebook for the kernel %q, not lotka; if its cells are Lotka code, change its kernel in Jupyter and save it", kernel)
	}
	file.Metadata = withoutJupytext(file.Metadata.Without("kernelspec", "language_info"))
	for i, c := range file.Cells {
		if c.Type != Code && c.Type != Markdown && c.Type != Raw {
			return nil, fmt.Errorf("cell %d has the unknown type %q", i+1, c.Type)
		}
		file.Cells[i].Metadata = c.Metadata.Without("execution", "trusted") // they describe the outputs
	}
	return &file.Notebook, nil
}

func malformed(data []byte, err error) error {
	if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:max(fault.Offset-1, 0)], []byte("\n"))
		return fmt.Errorf("it is not a Jupyter notebook: its JSON is broken on line %d: %w", line, err)
	}
	if fault, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := cmp.Or(strings.TrimPrefix(fault.Field, "Notebook."), "the file")
		return fmt.Errorf("it is not a Jupyter notebook: %s cannot be a JSON %s", field, fault.Value)
	}
	return err
}

type kernelspec struct {
	DisplayName string `json:"display_name"`
	Language    string `json:"language"`
	Name        string `json:"name"`
}

func foreignKernel(m Metadata) string {
	spec := Get[kernelspec](m, "kernelspec")
	name := cmp.Or(spec.Name, spec.Language, Get[jupyter.Language](m, "language_info").Name)
	if strings.EqualFold(name, language) || strings.EqualFold(spec.Language, language) {
		return ""
	}
	return name
}

// A writtenCell has the keys that the schema requires of code, and forbids elsewhere.
type writtenCell struct {
	Cell
	Count   json.RawMessage `json:"execution_count,omitempty"`
	Outputs []Output        `json:"outputs,omitzero"`
}

// Write gives an id to each cell that lacks a valid one of its own.
func (n *Notebook) Write(w io.Writer) error {
	cells := make([]writtenCell, len(n.Cells))
	for i, id := range identify(n.Cells) {
		cells[i] = written(n.Cells[i], id)
	}
	metadata := With(withJupytext(n.Metadata), "kernelspec", kernelspec{"Lotka", language, language})
	data, err := marshal(struct {
		Cells    []writtenCell `json:"cells"`
		Metadata Metadata      `json:"metadata"`
		Major    int           `json:"nbformat"`
		Minor    int           `json:"nbformat_minor"`
	}{cells, With(metadata, "language_info", jupyter.LanguageInfo("")), 4, 5}, " ")
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

func written(c Cell, id string) writtenCell {
	w := writtenCell{Cell: c}
	w.ID, w.Metadata = id, c.Metadata.Without()
	if c.Type == Code {
		w.Attachments, w.Count, w.Outputs = nil, json.RawMessage("null"), append([]Output{}, c.Outputs...)
		if c.Count > 0 {
			w.Count = fmt.Append(nil, c.Count)
		}
	}
	return w
}

func marshal[T any](value T, indent string) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return b.Bytes(), err
}
