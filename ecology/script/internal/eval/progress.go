package eval

import (
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// A loopProgress reports a loop as one piece of work, of which its commands are parts, so that
// a thousand quick commands show a bar just as one slow command does.
type loopProgress struct {
	name        string
	outer       Output
	done, turns float64
}

func (l *loopProgress) report(ofTurn float64) {
	if l.outer.Progress != nil {
		l.outer.Progress(l.name, min((l.done+ofTurn)/l.turns, almostDone))
	}
}

// almostDone keeps a report from being taken for the last.
const almostDone = 0.999

func (l *loopProgress) end() {
	if l.outer.Progress != nil {
		l.outer.Progress(l.name, 1)
	}
}

// output is for the loop's body. It ends the bar first, lest the two share a line of a terminal.
func (l *loopProgress) output() Output {
	inner := Output{
		Print:    preceded(l.end, l.outer.Print),
		Warn:     preceded(l.end, l.outer.Warn),
		Claim:    preceded(l.end, l.outer.Claim),
		Progress: func(_ string, done float64) { l.report(done) },
	}
	if l.outer.Show != nil {
		inner.Show = func(statement syntax.Node, d value.Display, last bool) error {
			l.end()
			return l.outer.Show(statement, d, last)
		}
	}
	return inner
}

func preceded[T any](first func(), handle func(T) error) func(T) error {
	if handle == nil {
		return nil
	}
	return func(output T) error {
		first()
		return handle(output)
	}
}
