package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"
)

// An Error is a mistake at a byte offset of the source.
type Error struct {
	At         int
	Message    string
	Hint       string
	Incomplete bool // more lines could mend it
}

func (e *Error) Error() string { return e.Message }

// Errorf makes an error at the start of a node.
func Errorf(n Node, format string, args ...any) *Error {
	return &Error{At: n.Where().Start, Message: fmt.Sprintf(format, args...)}
}

// Hinting adds advice to the error.
func (e *Error) Hinting(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

// At is the empty node at an offset.
func At(offset int) Span { return Span{offset, offset} }

// Catch, when deferred, turns a panic with an *Error into the function's error.
// Passes over the tree raise their errors so, to keep the recursion free of plumbing.
func Catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

// Lines finds places in a text without counting from its start each time.
type Lines struct {
	src    string
	starts []int
}

// LinesOf indexes a text.
func LinesOf(src string) *Lines {
	l := &Lines{src, []int{0}}
	for i := range len(src) {
		if src[i] == '\n' {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

// Number gives the line of an offset, from 1.
func (l *Lines) Number(offset int) int { return sort.SearchInts(l.starts, max(offset, 0)+1) }

// Locate gives the line and the column of an offset, both from 1, and the text of that line.
func (l *Lines) Locate(offset int) (line, column int, text string) {
	offset = min(max(offset, 0), len(l.src))
	span := lineAround(l.src, offset)
	return l.Number(offset), utf8.RuneCountInString(l.src[span.Start:offset]) + 1, strings.TrimSuffix(l.src[span.Start:span.End], "\r")
}

func lineAround(src string, offset int) Span {
	span := Span{strings.LastIndexByte(src[:offset], '\n') + 1, len(src)}
	if n := strings.IndexByte(src[offset:], '\n'); n >= 0 {
		span.End = offset + n
	}
	return span
}

// MissingStar is the error for two values side by side. Its hint shows the line with * put in at
// the offset, and wherever else one is plainly missing. A name before a bracket is left as a call if
// callable says so.
func MissingStar(src string, at int, callable func(name string) bool) *Error {
	line := lineAround(src, at)
	tokens := Tokens(src[line.Start:line.End])
	var mended strings.Builder
	done := line.Start
	for i := 1; i < len(tokens); i++ {
		if line.Start+tokens[i].Start == at && i >= 3 && tokens[i-2].is(".") && slices.Contains(modules, tokens[i-3].Text) {
			return Errorf(At(line.Start+tokens[i-3].Start), "there are no modules").Hinting("%s", cmp.Or(ForeignFunction(tokens[i-1].Text), "Write "+tokens[i-1].Text+" alone."))
		}
		if line.Start+tokens[i].Start == at || lacksStar(tokens, i, callable) {
			mended.WriteString(src[done:line.Start+tokens[i-1].End] + "*")
			done = line.Start + tokens[i].Start
		}
	}
	mended.WriteString(src[done:line.End])
	return Errorf(At(at), "multiplication needs a * here").Hinting("Write: %s", strings.TrimSpace(mended.String()))
}

func lacksStar(tokens []Token, i int, callable func(string) bool) bool {
	left, right := tokens[i-1], tokens[i]
	endsValue := left.Kind == NumberToken || left.Kind == NameToken && !IsKeyword(left.Text) || left.is(")")
	if !endsValue || IsKeyword(right.Text) {
		return false
	}
	if left.Kind == NameToken && right.is("(") {
		inner := tokens[i+1].Text
		return inner != "t" && inner != "n" && inner != "0" && !callable(Canonical(left.Text))
	}
	return right.Kind == NumberToken || right.Kind == NameToken || right.is("(")
}
