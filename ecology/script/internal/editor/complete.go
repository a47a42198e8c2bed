package editor

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

// Completions are the texts that could replace the code from Start to End, counted in code points.
type Completions struct {
	Start, End int
	Matches    []Match
}

// A Match is one completion. Its Kind is "function", "keyword", "variable", "property", "param" or "text".
type Match struct{ Text, Kind, Signature string }

// Complete offers what can stand at the cursor, which counts code points.
func Complete(nb Notebook, code string, position int) Completions {
	at := cursorAt(code, position)
	start := utf8.RuneCountInString(code[:at.word.Start])
	c := Completions{Start: start, End: start + utf8.RuneCountInString(at.typed)}
	if strings.HasSuffix(code[:at.word.Start], `\`) {
		c.Start--
		c.Matches = greekMatches(at.typed)
		return c
	}
	for _, m := range candidates(nb.WithModels(at.modelsAbove()), at) {
		fits := strings.HasPrefix(m.Text, at.typed) || strings.HasPrefix(syntax.Canonical(m.Text), syntax.Canonical(at.typed))
		if fits && !slices.ContainsFunc(c.Matches, func(other Match) bool { return other.Text == m.Text }) {
			c.Matches = append(c.Matches, m)
		}
	}
	return c
}

func greekMatches(typed string) (matches []Match) {
	for _, g := range syntax.Greek {
		if rest, whole := strings.CutPrefix(typed, g.Name); whole {
			return []Match{{string(g.Letter) + rest, "text", g.Name}}
		}
		if strings.HasPrefix(g.Name, typed) {
			matches = append(matches, Match{string(g.Letter), "text", g.Name})
		}
	}
	return matches
}

func matchesOf(kind, suffix string, names ...string) []Match {
	return slice.Map(names, func(name string) Match { return Match{Text: name + suffix, Kind: kind} })
}

func candidates(nb Notebook, at cursor) []Match {
	switch previous := at.previous(); {
	case previous.Kind == syntax.CommentToken, previous.Kind == syntax.OpenStringToken:
		return nil
	case isSymbol(previous, "."):
		return matchesOf("property", "", value.FieldNames(peek(nb, at.code, at.before[:len(at.before)-1]))...)
	}
	if names, inModel := at.modelNames(); inModel {
		return slices.Concat(matchesOf("variable", "", names...), matchesOf("function", "", ModelFunctions()...),
			matchesOf("keyword", "", slices.Concat(syntax.ModelKeywords, syntax.BlockClosers, []string{"for", "in"})...), matchesOf("variable", "", nb.Names()...))
	}
	matches, only := argumentMatches(nb, at)
	if only {
		return matches
	}
	for _, name := range nb.Names() {
		if v := nb.Value(name); v != nil {
			matches = append(matches, Match{name, "variable", v.TypeName()})
		}
	}
	matches = append(matches, matchesOf("variable", "", at.namesAbove()...)...)
	for _, name := range nb.CommandNames() {
		matches = append(matches, Match{name, "function", nb.Command(name).Signature()})
	}
	keywords := append(slices.Sorted(maps.Keys(value.Constants)), syntax.CellKeywords...)
	return append(matches, matchesOf("keyword", "", keywords...)...)
}

// argumentMatches offers the names that the call round the cursor takes, and says whether nothing else fits there.
func argumentMatches(nb Notebook, at cursor) (matches []Match, only bool) {
	open := enclosingBracket(at.before)
	if open < 0 {
		return nil, false
	}
	startsArgument := at.startsArgument(open)
	callee := peek(nb, at.code, at.before[:open])
	if m := modelOf(callee); m != nil && startsArgument {
		return matchesOf("param", "=", value.Model{Model: m}.SettableNames()...), true
	}
	c, isCommand := callee.(value.Callable)
	if !isCommand {
		return nil, false
	}
	for _, p := range c.Parameters() {
		if startsArgument && p.Default != "" && (open < len(at.before)-1 || !c.Parameters()[0].Required()) {
			matches = append(matches, Match{p.Name + "=", "param", p.Default})
		}
	}
	if len(at.before) > open+2 {
		matches = append(matchesOf("variable", "", bareNames(c, peek(nb, at.code, at.before[:open+2]))...), matches...)
	}
	return matches, false
}

// bareNames lists the names of a command's first argument that its later ones may use.
func bareNames(c value.Callable, subject value.Value) []string {
	if !c.ReadsNames() {
		return nil
	}
	if m := modelOf(subject); m != nil {
		return value.Model{Model: m}.SettableNames()
	}
	if t, isTable := subject.(*value.Table); isTable {
		return value.FieldNames(t)
	}
	return nil
}

func modelOf(v value.Value) *ecology.Model {
	if m, ok := v.(value.Modelled); ok {
		return m.ModelOf()
	}
	return nil
}
