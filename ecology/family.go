package ecology

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// MaxMembers limits the size of a family.
const MaxMembers = 10_000_000

// A Family is a model in which some parameters or starts vary. Several axes make a grid, in
// which the last changes fastest.
type Family struct {
	Model *Model
	Axes  []Axis
}

// An Axis varies a parameter, or the start of a state, over a list of values or else over a range.
type Axis struct {
	Name     string
	Values   []Number
	Min, Max Number
}

// Range is the axis from lo to hi, read as decimals.
func Range(name string, lo, hi float64) Axis {
	return Axis{Name: name, Min: Decimal(lo), Max: Decimal(hi)}
}

// IsRange reports whether the axis is an interval, not a list.
func (a Axis) IsRange() bool { return a.Values == nil }

func (a Axis) isEndless() bool { return a.IsRange() && !number.Enclose(a.Max.Sub(a.Min)).IsBounded() }

// holds reports whether x is in the list, or strictly within the range.
func (a Axis) holds(x Number) bool {
	if a.IsRange() {
		return x.Sub(a.Min).IsPositive() && a.Max.Sub(x).IsPositive()
	}
	return slices.ContainsFunc(a.Values, func(y Number) bool { return x.Sub(y).IsZero() })
}

// sample is a simple value that the axis holds.
func (a Axis) sample() Number {
	lo, hi := a.Min.Float64(), a.Max.Float64()
	switch {
	case !a.IsRange():
		return slices.MaxFunc(a.Values, func(x, y Number) int { return cmp.Compare(x.Float64(), y.Float64()) })
	case math.IsInf(lo, 0) && math.IsInf(hi, 0):
		return number.One
	case math.IsInf(hi, 0):
		return a.Min.Add(a.Min.Abs().Max(number.One))
	case math.IsInf(lo, 0):
		return a.Max.Sub(a.Max.Abs().Max(number.One))
	}
	return a.Min.Add(a.Max).Div(number.Int(2))
}

func (a Axis) length(points int) int {
	if a.IsRange() {
		return points
	}
	return len(a.Values)
}

// value is the k-th of the axis's values. A range has the given number, evenly spaced, ends included.
func (a Axis) value(k, points int) Number {
	switch {
	case !a.IsRange():
		return a.Values[k]
	case k == 0:
		return a.Min
	}
	return a.Min.Add(a.Max.Sub(a.Min).Mul(number.Int(k)).Div(number.Int(points - 1)))
}

// rounder gives value(k).Float64(). Where the ends are short fractions, one division of whole
// numbers does that, and rounds as the exact value would.
func (a Axis) rounder(points int) func(k int) float64 {
	lo, isExact := a.Min.Rat()
	if hi, alsoExact := a.Max.Rat(); a.IsRange() && isExact && alsoExact && points > 1 {
		whole := func(x, y *big.Int) float64 {
			product, _ := new(big.Int).Mul(x, y).Float64()
			return product
		}
		first, last, steps := whole(lo.Num(), hi.Denom()), whole(hi.Num(), lo.Denom()), float64(points-1)
		if divisor := whole(lo.Denom(), hi.Denom()) * steps; max(math.Abs(first)*steps, math.Abs(last)*steps, divisor) < 1<<52 {
			return func(k int) float64 { return (first*(steps-float64(k)) + last*float64(k)) / divisor }
		}
	}
	return func(k int) float64 { return a.value(k, points).Float64() }
}

// A Grid is a family whose ranges have been sampled.
type Grid struct {
	Family
	points, size int
	vars         []sym.Expr
	rounders     []func(k int) float64
}

// Grid samples each range at the given number of points.
func (f Family) Grid(points int) (*Grid, error) {
	vars, err := f.variables()
	if err != nil {
		return nil, err
	}
	if points < 1 {
		return nil, fmt.Errorf("points must be at least 1, not %d", points)
	}
	size, rounders := 1.0, make([]func(int) float64, len(f.Axes))
	for k, axis := range f.Axes {
		size, rounders[k] = size*float64(axis.length(points)), axis.rounder(points)
	}
	if size > MaxMembers {
		return nil, fmt.Errorf("this family has %.0f members, and the limit on family size is %d", size, MaxMembers)
	}
	return &Grid{f.valued(), points, int(size), vars, rounders}, nil
}

// Check reports a name that the model lacks or that is varied twice, or an axis without values.
func (f Family) Check() error {
	_, err := f.axes()
	return err
}

// variables is like axes, for work that needs numbers.
func (f Family) variables() ([]sym.Expr, error) {
	vars, err := f.axes()
	if i := slices.IndexFunc(f.Axes, Axis.isEndless); err == nil && i >= 0 {
		return nil, &Error{Message: fmt.Sprintf("the range of %s must have finite ends here", f.Axes[i].Name), Hint: "Only theorem takes a range without end."}
	}
	missing := slices.DeleteFunc(slices.Clone(f.Model.core.Unvalued()), func(v sym.Expr) bool { return slices.Contains(vars, v) })
	return vars, cmp.Or(err, unplaced(f.Model.core.NeedValues(missing)))
}

// valued gives a value from its axis to each varied parameter that has none. A mistake is left for variables to find.
func (f Family) valued() Family {
	for _, axis := range f.Axes {
		if v, _ := f.Model.core.Settable(axis.Name); slices.Contains(f.Model.core.Unvalued(), v) && f.Check() == nil {
			if m, err := f.Model.with([]sym.Expr{v}, []Number{axis.sample()}); err == nil {
				f.Model = m
			}
		}
	}
	return f
}

func (f Family) axes() (vars []sym.Expr, err error) {
	for _, axis := range f.Axes {
		v, err := f.Model.core.Settable(axis.Name)
		switch {
		case err != nil:
			return nil, unplaced(err)
		case f.Model.core.Shapes(v):
			return nil, &Error{
				Message: fmt.Sprintf("%s goes into a length, an index, a choice of items or a command in %s, so a family cannot vary it", axis.Name, f.Model.Name()),
				Hint:    fmt.Sprintf("Make a list of variants instead: [%s(%s=k) for k in …]", f.Model.Name(), axis.Name),
			}
		case slices.Contains(vars, v):
			return nil, fmt.Errorf("%s is varied twice", axis.Name)
		case !axis.IsRange() && len(axis.Values) == 0:
			return nil, fmt.Errorf("the list of values for %s is empty", axis.Name)
		case axis.IsRange() && !axis.Max.Sub(axis.Min).IsPositive():
			return nil, fmt.Errorf("the range of %s must run from a lower number to a higher one", axis.Name)
		}
		vars = append(vars, v)
	}
	return vars, nil
}

// Len counts the members.
func (g *Grid) Len() int { return g.size }

// Values gives each axis's value in member i, counting from 0.
func (g *Grid) Values(i int) []Number {
	values := make([]Number, len(g.Axes))
	for k, axis := range slices.Backward(g.Axes) {
		n := axis.length(g.points)
		values[k], i = axis.value(i%n, g.points), i/n
	}
	return values
}

// floats fills values with what Values gives, rounded.
func (g *Grid) floats(i int, values []float64) {
	for k, rounder := range slices.Backward(g.rounders) {
		n := g.AxisLen(k)
		values[k], i = rounder(i%n), i/n
	}
}

// Member gives member i, counting from 0.
func (g *Grid) Member(i int) (*Model, error) { return g.Model.with(g.vars, g.Values(i)) }

// AxisLen counts the values of axis k.
func (g *Grid) AxisLen(k int) int { return g.Axes[k].length(g.points) }

// ranges checks that a family has just so many axes, all of them ranges of parameters.
func (f Family) ranges(count int, example string) ([]sym.Expr, error) {
	vars, err := f.variables()
	if err != nil {
		return nil, err
	}
	hint := fmt.Sprintf("Write it as %s(%s).", f.Model.Name(), example)
	if len(f.Axes) != count {
		return nil, &Error{Message: fmt.Sprintf("exactly %s must vary here, not %d", []string{"one parameter", "two parameters"}[count-1], len(f.Axes)), Hint: hint}
	}
	for _, axis := range f.Axes {
		if !axis.IsRange() {
			return nil, &Error{Message: axis.Name + " needs a range here, not a list", Hint: hint}
		}
		if f.Model.StateIndex(axis.Name) >= 0 {
			return nil, &Error{Message: axis.Name + " is a state, and equilibria do not depend on its start", Hint: "Vary a parameter instead."}
		}
	}
	return vars, nil
}
