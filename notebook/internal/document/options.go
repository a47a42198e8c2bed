package document

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/yuin/goldmark/text"

	"lotka/internal/lazy"
	"lotka/notebook/internal/markdown"
)

// Options are a cell's #| lines, under Quarto's names.
type Options struct {
	Echo, Eval, output, Include bool
	Warning                     bool
	MayFail, Folded, Solution   bool
	OutputFolded                bool
	tags                        []string

	Label                       string
	LabelOffset                 int
	FigureCaption, TableCaption *Passage
	FigureAlt, Number           string
}

func (o *Options) switches() map[string]*bool {
	return map[string]*bool{
		"echo": &o.Echo, "eval": &o.Eval, "output": &o.output, "include": &o.Include,
		"warning": &o.Warning, "error": &o.MayFail, "code-fold": &o.Folded, "solution": &o.Solution,
	}
}

// ShowsOutput reports whether the cell is run and its output is kept.
func (o *Options) ShowsOutput() bool { return o.Eval && o.output && o.Include }

// A setting is one option as it was written. Values are not read as YAML, which would refuse
// a caption that holds a colon or, in double quotes, a TeX command.
type setting struct {
	key, value string
	offset     int
}

var (
	optionLinePattern = lazy.Regexp(`^\s*# ?\|(\s*)(.*)`)
	mystLinePattern   = lazy.Regexp(`^(\s*):([\w-]+:.*)`)
	settingPattern    = lazy.Regexp(`^([\w.-]+)\s*:\s*(?:[|>][+-]?$)?(.*)`)
)

// readOptions gives the lines that follow the options.
func (d *Document) readOptions(o *Options, lines []text.Segment, myst bool) []text.Segment {
	*o = Options{Echo: true, Eval: true, output: true, Include: true, Warning: true, Folded: d.Front.folded}
	var settings []setting
	for keyIndent := 0; len(lines) > 0; lines = lines[1:] {
		line := d.Source.Text[lines[0].Start:lines[0].Stop]
		match := optionLinePattern().FindSubmatchIndex(line)
		if match == nil && myst {
			match = mystLinePattern().FindSubmatchIndex(line)
		}
		if match == nil && myst && len(settings) > 0 && len(bytes.TrimSpace(line)) == 0 {
			continue // Jupytext parts its own options from ours
		}
		if match == nil {
			break
		}
		indent, content, offset := match[3]-match[2], strings.TrimSpace(string(line[match[4]:match[5]])), lines[0].Start+match[4]
		if len(settings) > 0 && indent > max(keyIndent, 1) {
			settings[len(settings)-1].value += " " + content
		} else if parts := settingPattern().FindStringSubmatch(content); parts != nil {
			settings, keyIndent = append(settings, setting{parts[1], parts[2], offset}), indent
		} else if content != "" {
			d.warn(offset, "a cell option is written as key: value, as in #| echo: false")
		}
	}
	for _, s := range settings {
		s.value = unquote(strings.TrimSpace(s.value))
		d.setOption(o, s)
	}
	d.warnOfLateOptions(lines)
	return lines
}

func (d *Document) warnOfLateOptions(lines []text.Segment) {
	for _, line := range lines {
		match := optionLinePattern().FindSubmatch(d.Source.Text[line.Start:line.Stop])
		if match != nil && settingPattern().Match(match[2]) {
			d.warn(line.Start, "this option is ignored, because it is not at the top of its cell")
		}
	}
}

func unquote(value string) string {
	if len(value) < 2 || value[0] != value[len(value)-1] {
		return value
	}
	switch inside := value[1 : len(value)-1]; value[0] {
	case '"':
		return strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(inside)
	case '\'':
		return strings.ReplaceAll(inside, "''", "'")
	}
	return value
}

func (d *Document) setOption(o *Options, s setting) {
	switch s.key {
	case "label":
		o.Label, o.LabelOffset = s.value, s.offset
	case "fig-cap":
		o.FigureCaption = d.Fragment(s.value, s.offset, markdown.Caption)
	case "tbl-cap":
		o.TableCaption = d.Fragment(s.value, s.offset, markdown.Caption)
	case "fig-number", "tbl-number":
		o.Number = s.value
	case "fig-alt":
		o.FigureAlt = s.value
	case "tags":
		o.applyTags(parseTags(s.value))
	default:
		d.setSwitch(o.switches(), s)
	}
}

func (d *Document) setSwitch(switches map[string]*bool, s setting) {
	target, known := switches[s.key]
	if !known {
		keys := append(slices.Sorted(maps.Keys(switches)), "label", "fig-cap", "tbl-cap", "fig-alt", "fig-number", "tbl-number", "tags")
		d.warn(s.offset, "unknown cell option %q%s", s.key, Suggestion(s.key, keys))
		return
	}
	value, _, _ := strings.Cut(s.value, "#")
	switch strings.ToLower(strings.TrimSpace(value)) {
	case "true", "yes":
		*target = true
	case "false", "no":
		*target = false
	default:
		d.warn(s.offset, "the option %s takes true or false, not %q", s.key, s.value)
	}
}
