package commands

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

func familyOf(c *eval.Call) ecology.Family {
	f := eval.Argument[value.Family](c, "family").Family
	checkPoints(c, f)
	return f
}

// checkPoints refuses points=… where there is no range to spread them over.
func checkPoints(c *eval.Call, f ecology.Family) {
	if c.Has("points") && !slices.ContainsFunc(f.Axes, ecology.Axis.IsRange) {
		panic(c.Ignored(c.Place("points"), "points=…").Hinting("It counts the values taken from a range, such as K=1..5. The times of a run are spaced by every=…."))
	}
}

func memberName(grid *ecology.Grid, member int) string {
	var parts []string
	for k, x := range grid.Values(member) {
		parts = append(parts, fmt.Sprintf("%s = %s", axisTitle(grid, k), report.Digits(x.Float64(), 5).Text))
	}
	return strings.Join(parts, ", ")
}

func warnOfMembers(c *eval.Call, grid *ecology.Grid, messages map[int]string, what string) {
	if len(messages) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(messages)))
		c.Warn(c.Node, "%d of %d members %s; the first has %s: %s", len(messages), grid.Len(), what, memberName(grid, first), messages[first])
	}
}

func axisTitle(grid *ecology.Grid, k int) string {
	return syntax.Pretty(grid.Axes[k].Name) + ifStart(grid, k, "(0)")
}

func axisColumn(grid *ecology.Grid, k int) string {
	return suffixed(grid.Axes[k].Name, ifStart(grid, k, "_start"))
}

// suffixed keeps an item's index at the end: x_mean[2].
func suffixed(name, suffix string) string {
	if list, indices, isItem := strings.Cut(name, "["); isItem {
		return list + suffix + "[" + indices
	}
	return name + suffix
}

// ifStart gives the mark for a varied start, whose name would otherwise read as the state's own.
func ifStart(grid *ecology.Grid, k int, mark string) string {
	if grid.Model.StateIndex(grid.Axes[k].Name) < 0 {
		return ""
	}
	return mark
}

// axisField lists one axis's value in each member of a grid.
func axisField(grid *ecology.Grid, k int) value.Field {
	return value.Lazy(axisColumn(grid, k), func() value.Value {
		values := make(value.List, grid.Len())
		for i := range values {
			values[i] = value.Number{Real: grid.Values(i)[k]}
		}
		return values
	})
}
