package eval

import (
	"errors"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// scope lets models and formulas read the notebook's names.
type scope struct{ x *Execution }

func (s scope) Names() []string { return s.x.Spellings() }

func (s scope) Lookup(source string) (f ecology.Formula, err error) {
	defer syntax.Catch(&err)
	inner := *s.x
	inner.code, inner.output = source, Output{}
	switch v := inner.lone().(type) {
	case value.Number:
		return ecology.Fixed(v.Real), nil
	case value.Formula:
		return v.Formula, nil
	default:
		return f, errors.New(source + " is " + value.Describe(v) + ", and one number is needed here")
	}
}
