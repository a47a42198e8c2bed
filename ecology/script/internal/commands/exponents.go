package commands

import (
	"context"
	"fmt"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/report"
	"lotka/ecology/script/internal/value"
)

func init() { register(dynamicsSection, exponentCommands) }

func exponentCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "exponents", Arguments: "m, to=…", Summary: "The Lyapunov exponents, largest first: `.values`, and their standard `.errors`.",
			Details: "The run lasts until 10,000 for a flow and 100,000 for a map (3,000 periods for a flow with regular pulses or jumps; with a discrete delay the display gives the length), and its first fifth is left out. A positive exponent means chaos, unless the run is caught on an unstable orbit, keeps growing, or lacks a population that could invade; a warning says when that may be so. `plot` shows how the estimates settle.",
			Example: "exponents(ricker(r=3))", Run: forEach(exponents),
		},
	}
}

func exponents(c *eval.Call) value.Value {
	m, to := eval.Argument[value.Model](c, "m").Model, c.PositiveOr0("to")
	s := eval.Work(c, func(ctx context.Context) (*ecology.ExponentSpectrum, error) { return ecology.Exponents(ctx, m, to) })
	if s.Doubt != "" {
		c.Warn(c.Node, "the positive exponent need not mean chaos: %s", s.Doubt)
	}
	return exponentSpectrum{s, m}
}

type exponentSpectrum struct {
	*ecology.ExponentSpectrum
	model *ecology.Model
}

func (exponentSpectrum) TypeName() string { return "spectrum of exponents" }

func (s exponentSpectrum) Fields() []value.Field {
	return []value.Field{value.Fixed("values", value.Floats(s.Values)), value.Fixed("errors", value.Floats(s.Errors))}
}

func (s exponentSpectrum) Draw(context.Context) (figure.Figure, error) {
	return figure.Exponents(s.ExponentSpectrum), nil
}

func (s exponentSpectrum) Show(ctx context.Context) ([]value.Display, error) {
	var r report.Report
	var rows [][]report.Phrase
	for k, v := range s.Values {
		rows = append(rows, []report.Phrase{report.Name(fmt.Sprint("λ", k+1)), report.Digits(v, 5), report.Digits(s.Errors[k], 2)})
	}
	r.Table([]report.Phrase{report.Words("Exponent"), report.Words("Estimate"), report.Words("Standard error")}, rows)
	switch {
	case s.Doubt != "":
		r.Paragraph(report.Words("The largest is positive, but that need not mean chaos here."))
	case s.Sign > 0:
		r.Paragraph(report.Words("The largest is positive: nearby runs part, as in chaos."))
	case s.Forced && s.Sign < 0:
		r.Paragraph(report.Words("All are negative: nearby runs come together, and keep time with the forcing."))
	case s.Forced:
		r.Paragraph(report.Words("The largest cannot be told from 0. With forcing that is no sign of a cycle: the run may be quasi-periodic, or near a bifurcation."))
	case s.Sign < 0:
		r.Paragraph(report.Words("All are negative: nearby runs come together."))
	default:
		r.Paragraph(report.Words("The largest cannot be told from 0, as on a cycle of a flow or on a torus."))
	}
	if s.Note != "" {
		r.Paragraph(report.Words(s.Note))
	}
	return value.ShowFigure(ctx, s, &r)
}
