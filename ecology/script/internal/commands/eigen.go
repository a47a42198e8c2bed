package commands

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/linear"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(matrixSection, eigenCommands) }

func eigenCommands() []*eval.Command {
	return []*eval.Command{{
		Name: "eigen", Arguments: "A", Summary: "The eigenvalues of a matrix, `.values`, with the largest real part first, and its `.vectors`.",
		Details: "`.vectors[k]` is the vector of `.values[k]`, with length 1 and its largest entry positive. `transpose` makes them columns, and the left vectors are those of `transpose(A)`.",
		Example: "eigen([[2, 1], [1, 2]])", Run: findEigenvalues,
	}}
}

// An eigensystem finds its vectors only if they are wanted, since they are most of the work for a large matrix.
type eigensystem struct {
	values  []linear.Complex
	vectors func() (eigenvectors, error)
	caveat  string // for whoever reads the vectors
}

type eigenvectors struct {
	rows        [][]linear.Complex
	independent verdict.Truth
}

func findEigenvalues(c *eval.Call) value.Value {
	a := finiteMatrix(c, squareRows(c), "A")
	values := eval.Work(c, func(context.Context) ([]linear.Complex, error) { return linear.Eigenvalues(a) })
	if doubt := doubtOf(values, a); doubt != "" {
		c.Warn(c.Node, "%s", doubt)
	}
	e := &eigensystem{values: values, vectors: sync.OnceValues(func() (v eigenvectors, err error) {
		v.rows, v.independent, err = linear.Eigenvectors(a, values)
		return v, err
	})}
	if len(a) <= linear.MostEnclosed && mayBeMultiple(values) {
		e.caveat = eval.Abandonable(c, e.vectors).caveat()
	}
	return e
}

// doubtOf words what the values themselves cannot show, since a complex number has no bounds. It is empty if there is nothing.
func doubtOf(values []linear.Complex, a number.Matrix) string {
	size := 0.0
	for _, row := range a {
		size = max(size, slices.Max(slice.Map(number.Floats(row), math.Abs)))
	}
	for _, z := range values {
		switch width := number.Enclose(z.Re).Width(); {
		case width > fewDigits*max(size, cmplx.Abs(z.Guess())):
			return "some of these eigenvalues are very sensitive to rounding, as multiple ones can be, and their digits are not certain"
		case z.Im != 0 && !z.Re.IsZero() && !z.Re.IsNonZero():
			return "the real part of a complex eigenvalue is within rounding error of 0, so its sign is not known"
		case z.Im != 0 && math.Abs(cmplx.Abs(z.Guess())-1) < width:
			return "the modulus of a complex eigenvalue is within rounding error of 1, so it may lie on either side"
		}
	}
	return ""
}

func mayBeMultiple(values []linear.Complex) bool {
	for k, z := range values {
		if slices.ContainsFunc(values[:k], func(w linear.Complex) bool {
			return !z.Re.Sub(w.Re).IsNonZero() && math.Abs(z.Im-w.Im) <= fewDigits*z.Re.Abs().Float64()+fewDigits*math.Abs(z.Im)
		}) {
			return true
		}
	}
	return false
}

func complexValue(z linear.Complex) value.Value {
	if z.Im == 0 {
		return value.Exact(z.Re)
	}
	return value.Complex(z.Guess())
}

func (v eigenvectors) caveat() string {
	return map[verdict.Truth]string{
		verdict.False:   "this matrix is defective: a multiple eigenvalue has too few vectors, so one is repeated",
		verdict.Unknown: "these vectors are all but dependent: the matrix is defective, or nearly so",
	}[v.independent]
}

func (*eigensystem) TypeName() string { return "eigensystem" }

func (e *eigensystem) Fields() []value.Field {
	return []value.Field{
		value.Lazy("values", func() value.Value { return value.ListOf(e.values, complexValue) }),
		{Name: "vectors", Costly: len(e.values) > linear.MostEnclosed, Caveat: e.caveat, Get: func(ctx context.Context) (value.Value, error) {
			found, err := eval.Await(ctx, e.vectors)
			return value.ListOf(found.rows, func(row []linear.Complex) value.Value { return value.ListOf(row, complexValue) }), err
		}},
	}
}

func (e *eigensystem) Show(ctx context.Context) ([]value.Display, error) {
	const mostWithVectors = 8
	cell := func(z linear.Complex) report.Phrase { return report.Complex(z.Guess(), report.TableDigits, "") }
	var r report.Report
	if len(e.values) > mostWithVectors {
		r.Paragraph(report.Words("Eigenvalues: "), spectrum(slice.Map(e.values, linear.Complex.Guess), 20, report.TableDigits))
		return value.ShowReport(&r)
	}
	vectors, err := eval.Await(ctx, e.vectors)
	if err != nil {
		return nil, err
	}
	r.Table([]report.Phrase{report.Words("Eigenvalue"), report.Words("Vector")}, slice.Map(slice.Indices(len(e.values)), func(k int) []report.Phrase {
		return []report.Phrase{cell(e.values[k]), report.Concat(report.Words("("), report.Join(slice.Map(vectors.rows[k], cell), ", "), report.Words(")"))}
	}))
	if e.caveat != "" {
		r.Paragraph(report.Words("Note that " + e.caveat + "."))
	}
	return value.ShowReport(&r)
}
