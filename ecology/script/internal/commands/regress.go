package commands

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"lotka/ecology/figure"
	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(dataSection, regressCommands) }

func regressCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "regress", Arguments: "y, x, …, intercept=true", Summary: "Linear regression of y on one or more lists, or on the columns of a matrix, by least squares.",
		Details: "It has `.values` (the intercept first), their standard `.errors` and 95% `.intervals`, and `.fitted`, `.residuals` and `.r2`. Rows that hold NaN are left out.",
		Example: "regress([2.1, 3.9, 6.2, 7.8], 1..4)", Run: regress,
	}}
}

type regression struct {
	names             []string
	values, errors    []number.Real
	fitted, residuals []number.Real // for every row given
	r2, deviation     number.Real
	used, freedom     int
	x, y              figure.Column // to be drawn: the lone predictor or else the fitted values, and the response
}

// A predictor is one column of a regression's design.
type predictor struct {
	name   string
	place  syntax.Node
	values []number.Real
}

func observations(c *eval.Call, items value.List, n syntax.Node) []number.Real {
	xs := c.Reals(counted(c, items, n), n)
	if i := slices.IndexFunc(xs, func(x number.Real) bool { return !x.IsNaN() && !number.Enclose(x).IsBounded() }); i >= 0 {
		panic(syntax.Errorf(n, "item %d is %s, and a regression needs finite numbers", i+1, value.Phrase(items[i]).Text).Hinting("Leave out such rows first, as in d[d.N > 0]."))
	}
	return xs
}

func readPredictors(c *eval.Call, rows int) (predictors []predictor) {
	if c.Flag("intercept") {
		predictors = append(predictors, predictor{"intercept", c.Node, slices.Repeat([]number.Real{number.One}, rows)})
	}
	for _, arg := range append([]syntax.Arg{{Value: c.Given("x")}}, c.Rest()...) {
		given, isMatrix := c.RowsOrRow(c.Eval(arg.Value), arg.Value)
		if isMatrix {
			given = slice.Transposed(given)
		}
		if len(given[0]) != rows {
			panic(syntax.Errorf(arg.Value, "this has %d rows, and y has %d", len(given[0]), rows))
		}
		for j, column := range given {
			name := c.Quote(arg.Value)
			if len(name) > 40 {
				name = "x"
			}
			if isMatrix {
				name = fmt.Sprintf("column %d of %s", j+1, name)
			}
			predictors = append(predictors, predictor{name, arg.Value, observations(c, column, arg.Value)})
		}
	}
	return predictors
}

func regress(c *eval.Call) value.Value {
	y := observations(c, c.Items(c.Value("y"), c.Place("y")), c.Place("y"))
	predictors := readPredictors(c, len(y))
	design := slice.Transposed(slice.Map(predictors, func(p predictor) []number.Real { return p.values }))
	used := slices.DeleteFunc(slice.Indices(len(y)), func(i int) bool { return y[i].IsNaN() || slices.ContainsFunc(design[i], number.Real.IsNaN) })
	if len(used) < len(predictors) {
		panic(syntax.Errorf(c.Node, "%d complete rows are too few for %d estimates", len(used), len(predictors)))
	}
	r := &regression{names: slice.Map(predictors, func(p predictor) string { return p.name }), used: len(used), freedom: len(used) - len(predictors)}
	observed := slice.Map(used, func(i int) number.Real { return y[i] })
	solution := eval.Work(c, func(ctx context.Context) (linear.Regression, error) {
		return linear.LeastSquares(ctx, slice.Map(used, func(i int) []number.Real { return design[i] }), observed)
	})
	if solution.Values == nil {
		p := predictors[solution.Collinear]
		panic(syntax.Errorf(p.place, "%s is constant or a combination of the terms before it, so its effect cannot be told from theirs", p.name).Hinting("Leave it out."))
	}
	if r.values = solution.Values; r.freedom == 0 {
		c.Warn(c.Node, "there are as many estimates as rows, so the fit is perfect and the errors are not known")
	}
	for i, row := range design {
		c.CheckInterrupt()
		fitted := number.Dot(row, r.values)
		r.fitted, r.residuals = append(r.fitted, fitted), append(r.residuals, y[i].Sub(fitted))
	}
	r.x, r.y = figure.Column{Name: "Fitted value", Values: number.Floats(r.fitted)}, figure.Column{Name: listName(c, c.Given("y")), Values: number.Floats(y)}
	if last := predictors[len(predictors)-1]; len(predictors) == 1 || len(predictors) == 2 && c.Flag("intercept") {
		r.x = figure.Column{Name: last.name, Values: number.Floats(last.values)}
	}
	unexplained := sumOf(c, len(used), func(k int) number.Real { return r.residuals[used[k]].PowInt(2) })
	total := number.Dot(observed, observed)
	if c.Flag("intercept") {
		_, total = centred(c, observed)
	}
	variance := unexplained.Div(number.Int(r.freedom))
	r.r2, r.deviation = number.One.Sub(unexplained.Div(total)), variance.Sqrt()
	r.errors = slice.Map(solution.Variances, func(v number.Real) number.Real { return v.Mul(variance).Sqrt() })
	return r
}

func (*regression) TypeName() string { return "regression" }

// interval is the 95% confidence interval of the kth estimate, by Student's t.
func (r *regression) interval(k int) []float64 {
	reach := r.errors[k].Float64() * distuv.StudentsT{Sigma: 1, Nu: float64(max(r.freedom, 1))}.Quantile(0.975)
	return []float64{r.values[k].Float64() - reach, r.values[k].Float64() + reach}
}

func (r *regression) Fields() []value.Field {
	list := func(name string, xs []number.Real) value.Field {
		return value.Lazy(name, func() value.Value { return value.Numbers(xs) })
	}
	return []value.Field{
		list("values", r.values), list("errors", r.errors), value.Fixed("names", value.Texts(r.names)),
		value.Lazy("intervals", func() value.Value {
			return value.ListOf(slice.Map(slice.Indices(len(r.values)), r.interval), value.Floats)
		}),
		list("fitted", r.fitted), list("residuals", r.residuals), value.Fixed("r2", value.Exact(r.r2)),
	}
}

func (r *regression) Table() *value.Table {
	return &value.Table{Rows: len(r.values), Columns: []value.Column{
		{Name: "name", Cell: func(row int) value.Value { return value.Text(r.names[row]) }}, realColumn("estimate", r.values), realColumn("error", r.errors),
	}}
}

func (r *regression) Draw(context.Context) (figure.Figure, error) {
	return figure.Regression(r.x, r.y, number.Floats(r.fitted)), nil
}

func (r *regression) Show(context.Context) ([]value.Display, error) {
	var out report.Report
	out.Table(slice.Map([]string{"", "Estimate", "Standard error", "95% from", "to"}, report.Words), slice.Map(slice.Indices(len(r.values)), func(k int) []report.Phrase {
		ends := r.interval(k)
		return []report.Phrase{
			report.Words(r.names[k]), report.Digits(r.values[k].Float64(), report.TableDigits), report.Digits(r.errors[k].Float64(), 3), report.Digits(ends[0], 4), report.Digits(ends[1], 4),
		}
	}))
	rows := fmt.Sprintf("Over %d rows", r.used)
	if missing := len(r.fitted) - r.used; missing > 0 {
		rows += fmt.Sprintf(" (%d more held NaN)", missing)
	}
	out.Paragraph(report.Words(rows+", "), report.Maths("R²", "R^2"), report.Words(" is "), report.Digits(r.r2.Float64(), 4),
		report.Words(", and the residual standard deviation is "), report.Digits(r.deviation.Float64(), 4), report.Words("."))
	return value.ShowReport(&out)
}
