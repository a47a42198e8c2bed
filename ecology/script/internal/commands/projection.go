package commands

import (
	"context"
	"errors"
	"fmt"

	"lotka/ecology/figure"
	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(matrixSection, projectionCommands) }

func projectionCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "projection", Arguments: "A", Summary: "The long-run growth of a population with a Leslie or stage matrix, in which `A[i, j]` leads from stage j to stage i.",
		Details: "It has `.growth` (λ), the stable `.stages` (summing to 1), `.reproductive` values (the first is 1), and the matrices `.sensitivity` and `.elasticity` of λ to each entry.",
		Example: "projection([[0, 4, 3], [0.5, 0, 0], [0, 0.25, 0]])", Run: project,
	}}
}

type projection struct {
	linear.Perron
	a number.Matrix
}

func project(c *eval.Call) value.Value {
	a := finiteMatrix(c, squareRows(c), "A")
	for i, row := range a {
		for j, x := range row {
			if sign, certain := x.Sign(); sign < 0 || !certain && number.Enclose(x).Lo < 0 {
				panic(syntax.Errorf(c.Place("A"), "a projection matrix has no negative entries, but that in row %d, column %d %s", i+1, j+1,
					map[bool]string{true: "is " + value.Phrase(value.Exact(x)).Text, false: "cannot be told from one within rounding"}[certain]).Hinting("eigen(A) takes any square matrix."))
			}
		}
	}
	return &projection{eval.Work(c, func(ctx context.Context) (linear.Perron, error) { return linear.FindPerron(ctx, a) }), a}
}

func (*projection) TypeName() string { return "projection" }

func dividedBy(xs []number.Real, divisor number.Real) []number.Real {
	return slice.Map(xs, func(x number.Real) number.Real { return x.Div(divisor) })
}

func (p *projection) stages() []number.Real {
	var total number.Real
	for _, x := range p.Right {
		total = total.Add(x)
	}
	return dividedBy(p.Right, total)
}

func (p *projection) reproductive() []number.Real {
	values := dividedBy(p.Left, p.Left[0])
	values[0] = number.One
	return values
}

// sensitivity is ∂λ/∂aᵢⱼ = vᵢ·wⱼ/(v·w).
func (p *projection) sensitivity() number.Matrix {
	left := dividedBy(p.Left, number.Dot(p.Left, p.Right))
	return number.NewMatrix(len(p.a), len(p.a), func(i, j int) number.Real { return left[i].Mul(p.Right[j]) })
}

func (p *projection) elasticity() number.Matrix {
	s := p.sensitivity()
	return number.NewMatrix(len(s), len(s), func(i, j int) number.Real { return s[i][j].Mul(p.a[i][j]).Div(p.Root) })
}

// obstacle says why a field is not known, or is empty.
func (p *projection) obstacle(field string) string {
	switch {
	case p.Right == nil:
		return "two groups of stages grow at the same rate, as far as rounding shows, so the long run may depend on the start"
	case field == "reproductive" && !p.Left[0].IsPositive():
		return "the first stage has no reproductive value by which to scale the others"
	case field == "elasticity" && !p.Root.IsPositive():
		return "a growth of 0 has no elasticities"
	}
	return ""
}

func (p *projection) cycling() string {
	if p.Period < 2 {
		return ""
	}
	return fmt.Sprintf("the stages cycle with period %d, and from most starts never settle to these shares", p.Period)
}

func (p *projection) Fields() []value.Field {
	field := func(name, caveat string, get func() value.Value) value.Field {
		f := value.Optional(name, p.obstacle(name) == "", get)
		if f.Caveat = caveat; p.obstacle(name) != "" {
			f.Caveat = "this is unknown: " + p.obstacle(name)
		}
		return f
	}
	return []value.Field{
		value.Fixed("growth", value.Exact(p.Root)),
		field("stages", p.cycling(), func() value.Value { return value.Numbers(p.stages()) }),
		field("reproductive", "", func() value.Value { return value.Numbers(p.reproductive()) }),
		field("sensitivity", "", func() value.Value { return value.Matrix(p.sensitivity()) }),
		field("elasticity", "", func() value.Value { return value.Matrix(p.elasticity()) }),
	}
}

// Table has a row for each stage, and only the columns that are known.
func (p *projection) Table() *value.Table {
	t := &value.Table{Rows: len(p.a), Columns: []value.Column{{Name: "stage", Cell: func(row int) value.Value { return value.Whole(row + 1) }}}}
	add := func(name string, values func() []number.Real) {
		if p.obstacle(name) == "" {
			t.Columns = append(t.Columns, realColumn(name, values()))
		}
	}
	add("share", p.stages)
	add("reproductive", p.reproductive)
	return t
}

func realColumn(name string, values []number.Real) value.Column {
	return value.Column{Name: name, Cell: func(row int) value.Value { return value.Exact(values[row]) }}
}

func (p *projection) Show(ctx context.Context) ([]value.Display, error) {
	const mostStages = 12
	fate := "which cannot be told from 1 within rounding"
	if sign, certain := p.Root.Sub(number.One).Sign(); certain {
		fate = "so the population " + []string{"declines", "neither grows nor declines", "grows"}[sign+1]
	}
	var r report.Report
	r.Paragraph(report.Words("The long-run growth is "), report.Maths("λ", `\lambda`), report.Words(" = "), report.Number(p.Root, report.FullDigits), report.Words(" in each step, "+fate+"."))
	if p.Right == nil {
		r.Paragraph(report.Words("The rest is unknown: " + p.obstacle("") + "."))
		return value.ShowReport(&r)
	}
	if p.Reducible {
		r.Paragraph(report.Words("Not every stage leads to every other, so a start that lacks some may grow more slowly."))
	}
	if p.cycling() != "" {
		r.Paragraph(report.Words("Note that " + p.cycling() + "."))
	}
	if len(p.a) > mostStages {
		table, err := p.Table().Show(ctx)
		return append([]value.Display{value.ReportDisplay(&r)}, table...), err
	}
	p.tabulate(&r)
	return value.ShowReport(&r)
}

// tabulate gives each stage a column, as the matrix does.
func (p *projection) tabulate(r *report.Report) {
	header := []report.Phrase{report.Words("Stage")}
	var rows [][]report.Phrase
	add := func(title string, values []number.Real) {
		rows = append(rows, append([]report.Phrase{report.Words(title)}, slice.Map(values, func(x number.Real) report.Phrase { return report.Digits(x.Float64(), 4) })...))
	}
	add("Stable share", p.stages())
	if p.obstacle("reproductive") == "" {
		add("Reproductive value", p.reproductive())
	}
	for i, row := range p.elasticity() {
		if header = append(header, report.Words(fmt.Sprint(i+1))); p.obstacle("elasticity") == "" {
			add(fmt.Sprintf("Elasticity, to stage %d", i+1), row)
		}
	}
	r.Table(header, rows)
}

// Draw gives bars of the stable stages and, if there are any, of the reproductive values.
func (p *projection) Draw(context.Context) (figure.Figure, error) {
	if obstacle := p.obstacle("stages"); obstacle != "" {
		return figure.Figure{}, errors.New(obstacle)
	}
	panel := func(name string, values []number.Real) figure.Figure {
		return figure.Bars(numbered(len(values)), figure.Column{Name: name, Values: number.Floats(values)}).With(figure.Options{XLabel: "Stage"})
	}
	panels := []figure.Figure{panel("Stable share", p.stages())}
	if p.obstacle("reproductive") == "" {
		panels = append(panels, panel("Reproductive value", p.reproductive()))
	}
	return figure.Grid(panels...)
}
