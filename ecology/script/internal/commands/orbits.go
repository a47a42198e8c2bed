package commands

import (
	"context"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(dynamicsSection, orbitCommands) }

func orbitCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "orbits", Arguments: "family, points=…, to=…, after=…", Options: figureOptions, Summary: "The orbit diagram: a map's late values, or a flow's late maxima.",
			Details: "By default a map has 800 points and keeps the last 200 of 2,000 steps; a flow has 200 points and keeps the second half of a run to 1,000. " +
				"The result has the varied name, and for each state a list of lists. `plot(o, N)` draws one state.",
			Example: "orbits(ricker(r=1.5..3.6), points=400)", Run: orbits,
		},
	}
}

func orbits(c *eval.Call) value.Value {
	f, options := familyOf(c), ecology.OrbitOptions{To: c.PositiveOr0("to"), After: c.PositiveOr0("after")}
	if c.Has("points") {
		options.Points = c.Count("points", 1, ecology.MaxMembers, "family size")
	}
	shape := shapeOf(c, "y")
	d := eval.Work(c, func(ctx context.Context) (*ecology.OrbitDiagram, error) { return ecology.Orbits(ctx, f, options) })
	warnOfMembers(c, d.Grid, d.Failures, "failed, and are left blank")
	return orbitDiagram{d, shape}
}

type orbitDiagram struct {
	*ecology.OrbitDiagram
	shape shape
}

func (orbitDiagram) TypeName() string { return "orbit diagram" }

func (o orbitDiagram) Fields() []value.Field {
	return value.WithStates([]value.Field{axisField(o.Grid, 0)}, nil, o.Grid.Model, func(i int) value.Value { return value.ListOf(o.Late[i], value.Floats) })
}

func (o orbitDiagram) Draw(ctx context.Context) (figure.Figure, error) { return o.DrawStates(ctx, nil) }

func (o orbitDiagram) DrawnModel() *ecology.Model { return o.Grid.Model }

func (o orbitDiagram) DrawStates(_ context.Context, states []int) (figure.Figure, error) {
	return o.shape.apply(figure.Orbits(o.OrbitDiagram, states...))
}

func (o orbitDiagram) Show(ctx context.Context) ([]value.Display, error) {
	return value.ShowFigure(ctx, o)
}
