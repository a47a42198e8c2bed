package commands

import (
	"context"
	"fmt"
	"math"
	"strings"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/optimum"
	"lotka/ecology/internal/arithmetic/zeros"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(mathsSection, functionCommands) }

func functionCommands() []*eval.Command {
	const details = "Give a range for each of the function's arguments. `.at` is a number for one argument and a list for several, and `.value` is the function's value there. It is a numerical search, and proves nothing."
	return []*eval.Command{
		{
			Name: "roots", Arguments: "f, range", Summary: "The zeros of a function in a range, ends included, in rising order.",
			Details: "Poles and jumps are left out. Where it cannot be sure, it warns.", Example: "roots(cos, 0..10)", Run: findZeros,
		},
		{Name: "maximise", Alias: "maximize", Arguments: "f, range, …", Summary: "Where a function is greatest.", Details: details, Example: "maximise(sin, 0..3)", Run: optimise(-1)},
		{Name: "minimise", Alias: "minimize", Arguments: "f, range, …", Summary: "Where a function is least, as for `maximise`.", Example: "minimise(cos, 0..6).at", Run: optimise(1)},
	}
}

// keepingBounds are the commands whose result holds their value at every point within their arguments' bounds.
var keepingBounds = strings.Fields("exp log ln log10 sqrt abs sin cos tan asin acos atan tanh lgamma floor ceil mod interpolate if all any " +
	"len sum prod mean min max cumsum cumprod diff var sd linspace append concat repeat reverse matrix diag transpose det inverse solve")

const drawFirst = "Draw the numbers first, give them a name, and use that in the function."

// A searched function is one of the user's, tried at many points. It counts as undefined wherever it is a mistake.
type searched struct {
	*eval.Call
	f           *eval.Function
	keepsBounds bool
	worked      bool
	draws       bool
	mistake     *syntax.Error // the first
	mistakeAt   []number.Real
}

func searchedOf(c *eval.Call, ranges int) *searched {
	f := c.Function("f")
	if len(f.Parameters) != ranges {
		panic(c.Misuse(c.Node, "%s needs a range for each argument of %s, and has %d", c.Command.Name, f.Signature(), ranges))
	}
	return &searched{Call: c, f: f, keepsBounds: c.KeepsBounds(f, keepingBounds)}
}

func (s *searched) at(x ...number.Real) number.Real {
	before := s.Drawn()
	v, mistake := s.Probe(s.f, s.Place("f"), value.ListOf(x, value.Exact)...)
	s.draws = s.draws || s.Drawn() > before
	y, isNumber := v.(value.Number)
	switch {
	case isNumber:
		s.worked = true
		return y.Real
	case mistake == nil && v == nil:
		panic(syntax.Errorf(s.Place("f"), "%s gives no value", s.f.Signature()))
	case mistake == nil && !value.IsUnknown(v):
		panic(syntax.Errorf(s.Place("f"), "%s needs a function that gives one real number, but %s gives %s", s.Command.Name, s.f.Signature(), value.Describe(v)))
	case mistake != nil && s.mistake == nil:
		s.mistake, s.mistakeAt = mistake, x
	}
	return number.NaN
}

func (s *searched) over(box interval.Box) interval.Interval {
	v, _ := s.Probe(s.f, s.Place("f"), value.ListOf(box, func(x interval.Interval) value.Value { return value.Exact(number.Within(x.Mid(), x)) })...)
	if y, ok := v.(value.Number); ok {
		return number.Enclose(y.Real)
	}
	return interval.Entire
}

// finish raises the function's mistake if it never worked, and otherwise warns of it.
func (s *searched) finish() {
	switch {
	case s.mistake != nil && !s.worked:
		panic(s.mistake)
	case s.mistake != nil:
		s.Warn(s.Place("f"), "the search passed over points where %s fails, such as %s: %s", s.f.Signature(), number.Listed(number.Floats(s.mistakeAt)), s.mistake.Message)
	}
}

func finiteRange(c *eval.Call, v value.Value, n syntax.Node) (r value.Range, bounds interval.Interval) {
	r, ok := v.(value.Range)
	if !ok {
		panic(c.Misuse(n, "%s needs a range here, such as 0..10, but this is %s", c.Command.Name, value.Describe(v)))
	}
	bounds = interval.Interval{Lo: r.From.Float64(), Hi: r.To.Float64()}
	if !(bounds.Width() > 0 && bounds.Width() <= math.MaxFloat64) {
		panic(syntax.Errorf(n, "this range must be finite, and run from less to more"))
	}
	return r, bounds
}

func findZeros(c *eval.Call) value.Value {
	if f := c.Function("f"); len(f.Parameters) != 1 {
		panic(syntax.Errorf(c.Place("f"), "roots needs a function of one argument, but this is %s", f.Signature()).Hinting("Define another that fixes the rest. equilibria(m) solves several equations together."))
	}
	s := searchedOf(c, 1)
	r, _ := finiteRange(c, c.Value("range"), c.Place("range"))
	f := zeros.Function{At: func(x number.Real) number.Real {
		y := s.at(x)
		if s.draws {
			panic(syntax.Errorf(c.Place("f"), "%s draws random numbers, so it has no fixed zeros", s.f.Signature()).Hinting(drawFirst))
		}
		return y
	}}
	if s.keepsBounds {
		f.Over = func(x interval.Interval) interval.Interval { return s.over(interval.Box{x}) }
	}
	found := zeros.Find(f, r.From, r.To)
	s.finish()
	for _, doubt := range found.Doubts {
		c.Warn(c.Node, "%s", doubt)
	}
	return value.Numbers(found.Zeros)
}

// An extremum is the result of a search for the least of sign·f.
type extremum struct {
	optimum.Result
	f    *eval.Function
	box  interval.Box
	sign float64
}

func optimise(sign float64) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		s := searchedOf(c, 1+len(c.Rest()))
		_, first := finiteRange(c, c.Value("range"), c.Place("range"))
		box := interval.Box{first}
		for _, arg := range c.Rest() {
			_, side := finiteRange(c, c.Eval(arg.Value), arg.Value)
			box = append(box, side)
		}
		f := optimum.Function{At: func(x []float64) float64 { return sign * s.at(slice.Map(x, number.Float)...).Float64() }}
		if s.keepsBounds {
			f.Below = func(box interval.Box) float64 { return s.over(box).Scale(sign).Lo }
		}
		e := extremum{optimum.Minimise(f, box), s.f, box, sign}
		switch s.finish(); {
		case math.IsNaN(e.Value):
			panic(syntax.Errorf(c.Node, "%s has no finite value at any of the %d points that were tried", s.f.Signature(), e.Evaluations))
		case s.draws:
			c.Warn(c.Node, "%s draws new random numbers at each point, so this %s is partly luck. %s", s.f.Signature(), e.TypeName(), drawFirst)
		case e.Abrupt:
			c.Warn(c.Node, "%s has a jump or a pole at %s, so it may have no %s", s.f.Signature(), number.Listed(e.At), e.TypeName())
		case e.Unsettled:
			c.Warn(c.Node, "the search had not settled after %d values of %s; try narrower ranges", e.Evaluations, s.f.Signature())
		}
		return e
	}
}

func (e extremum) TypeName() string {
	if e.sign < 0 {
		return "maximum"
	}
	return "minimum"
}

func (e extremum) Fields() []value.Field {
	at := value.Field{Name: "at", Get: func(context.Context) (value.Value, error) {
		if len(e.At) == 1 {
			return value.Float(e.At[0]), nil
		}
		return value.Floats(e.At), nil
	}}
	if e.Rival != nil {
		at.Caveat = fmt.Sprintf("this %s is not the only one: %s does as well at %s", e.TypeName(), e.f.Signature(), number.Listed(e.Rival))
	}
	return []value.Field{at, value.Fixed("value", value.Float(e.sign*e.Value))}
}

func (e extremum) point(x []float64) report.Phrase {
	return report.Join(slice.Map(slice.Indices(len(x)), func(i int) report.Phrase {
		edge := ""
		if x[i] == e.box[i].Lo || x[i] == e.box[i].Hi {
			edge = " (an end of its range)"
		}
		return report.Concat(report.Name(e.f.Parameters[i].Spelling), report.Words(" = "), report.Digits(x[i], report.TableDigits), report.Words(edge))
	}), ", ")
}

func (e extremum) Show(context.Context) ([]value.Display, error) {
	var r report.Report
	r.Paragraph(report.Words("The "+e.TypeName()+" of "+e.f.Name.Spelling+" is "), report.Digits(e.sign*e.Value, report.FullDigits), report.Words(", at "), e.point(e.At),
		report.Words(". It was found by a numerical search, and is not proved."))
	if e.Rival != nil {
		r.Paragraph(report.Words("It is also reached at "), e.point(e.Rival), report.Words("."))
	}
	return value.ShowReport(&r)
}
