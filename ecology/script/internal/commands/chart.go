package commands

import (
	"context"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(dynamicsSection, chartCommands) }

func chartCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "chart", Arguments: "family, points=41", Options: figureOptions, Summary: "Which equilibria are stable across two ranges, as a map of regions.",
			Details: "A region is named by who is present at its stable equilibria. The result has the varied names and `.region`, with an item for each point " +
				"of the grid, and `.regions`, the names.",
			Example: "chart(predation(K=0.5..6, m=0.05..0.45), points=15)", Run: stabilityChart,
		},
	}
}

func stabilityChart(c *eval.Call) value.Value {
	f, points := familyOf(c), c.Count("points", 2, ecology.MaxChartPoints, "a chart's side")
	r := regionChart{shape: shapeOf(c, "xy")}
	r.StabilityChart = eval.Work(c, func(ctx context.Context) (*ecology.StabilityChart, error) { return ecology.Chart(ctx, f, points) })
	return r
}

type regionChart struct {
	*ecology.StabilityChart
	shape shape
}

func (regionChart) TypeName() string { return "chart" }

func (r regionChart) Fields() []value.Field {
	side := len(r.Cells)
	grid, _ := r.Family.Grid(side) // the chart was made from it
	return []value.Field{value.Fixed("regions", value.Texts(r.Names)), value.Lazy("region", func() value.Value {
		regions := make(value.List, side*side)
		for i := range regions {
			regions[i] = value.Text(r.Names[r.Cells[i%side][i/side]])
		}
		return regions
	}), axisField(grid, 0), axisField(grid, 1)}
}

func (r regionChart) Draw(context.Context) (figure.Figure, error) {
	return r.shape.apply(figure.Chart(r.StabilityChart))
}

func (r regionChart) Show(ctx context.Context) ([]value.Display, error) {
	return value.ShowFigure(ctx, r)
}
