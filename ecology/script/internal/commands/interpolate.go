package commands

import (
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(mathsSection, interpolationCommands) }

func interpolationCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "interpolate", Arguments: "times, values, t", Example: "interpolate([0, 10, 20], [1, 3, 2], [5, 25])", Run: interpolate,
		Summary: "Joins the values by straight lines, and reads them at t. Outside the times, which must increase, it holds the first or the last value.",
	}}
}

func interpolate(c *eval.Call) value.Value {
	times, values := finiteNumbers(c, "times"), finiteNumbers(c, "values")
	if len(times) != len(values) || len(times) < 2 {
		panic(syntax.Errorf(c.Node, "interpolate needs two times or more and a value for each, but has %d and %d", len(times), len(values)))
	}
	if i := number.Increasing(times); i < len(times) {
		panic(syntax.Errorf(c.Place("times"), "the times must increase, but item %d is %g and item %d is %g", i, times[i-1].Float64(), i+1, times[i].Float64()))
	}
	return c.Each(c.Value("t"), func(t value.Value) value.Value {
		return value.Number{Real: number.Interpolate(times, values, c.Number(t, c.Place("t")))}
	})
}

func finiteNumbers(c *eval.Call, name string) []number.Real {
	xs := c.Numbers(name)
	if i := slices.IndexFunc(xs, func(x number.Real) bool { return x.IsNaN() || math.IsInf(x.Float64(), 0) }); i >= 0 {
		panic(syntax.Errorf(c.Place(name), "item %d of the %s is missing or infinite", i+1, name).Hinting("Leave out the rows that have none."))
	}
	return xs
}
