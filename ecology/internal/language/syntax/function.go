package syntax

import (
	"slices"
	"strings"

	"lotka/internal/slice"
)

// Signature shows how the function is called.
func (f *Function) Signature() string {
	return f.Name.Spelling + "(" + strings.Join(slice.Map(f.Parameters, func(p *Name) string { return p.Spelling }), ", ") + ")"
}

// Arguments reads those of a call in the order written, and gives them in the order of the function's parameters.
func Arguments[T any](f *Function, call *Call, read func(Expr) T) []T {
	misuse := func(n Node, format string, args ...any) *Error {
		return Errorf(n, format, args...).Hinting("It is called like this: %s", f.Signature())
	}
	values, given := make([]T, len(f.Parameters)), make([]bool, len(f.Parameters))
	for i, arg := range call.Args {
		if arg.Name != nil {
			i = slices.IndexFunc(f.Parameters, func(p *Name) bool { return p.Name == arg.Name.Name })
		}
		switch {
		case i < 0:
			panic(misuse(arg.Name, "%s has no argument called %s", f.Name.Spelling, arg.Name.Spelling))
		case i >= len(values):
			panic(misuse(arg.Value, "this is one value more than %s takes", f.Name.Spelling))
		case given[i]:
			panic(misuse(arg.Value, "%s is given twice", f.Parameters[i].Spelling))
		}
		values[i], given[i] = read(arg.Value), true
	}
	if i := slices.Index(given, false); i >= 0 {
		panic(misuse(At(call.End-1), "%s needs its argument %s", f.Name.Spelling, f.Parameters[i].Spelling))
	}
	return values
}
