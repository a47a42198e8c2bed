package commands

import (
	"context"
	"math"

	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

// figureOptions are the named arguments of every command that draws.
const figureOptions = "title=…, xlabel=…, ylabel=…, log=false, xlim=…, ylim=…, colour=…, color=…, style=…, legend=…, width=…, height=…"

// A picture is a figure as a value.
type picture struct {
	figure.Figure
	isMark    bool   // it goes over other figures, not beside them
	averaging string // of the model that was drawn
}

func (picture) TypeName() string { return "figure" }

func (p picture) Fields() []value.Field {
	return []value.Field{value.Fixed("alt", value.Text(p.Alt()))}
}

func (p picture) Show(ctx context.Context) ([]value.Display, error) { return value.ShowFigure(ctx, p) }

func (p picture) Draw(context.Context) (figure.Figure, error) { return p.Figure, nil }

// A shape is the options of a call. The zero value changes nothing.
type shape struct {
	figure.Options
	figure.Style
}

func (s shape) apply(f figure.Figure) (figure.Figure, error) {
	return f.With(s.Options).Styled(s.Style)
}

// shaped applies the call's options. logMeans is the axes that log=true stands for.
func shaped(c *eval.Call, f figure.Figure, logMeans string) picture {
	return picture{Figure: shapeOf(c, logMeans).checked(c, f), averaging: averagingOfSubject(c)}
}

// checked is like apply, and places a mistake at the option that makes it.
func (s shape) checked(c *eval.Call, f figure.Figure) figure.Figure {
	result, err := s.apply(f)
	if err == nil {
		return result
	}
	for _, one := range []struct {
		name string
		figure.Style
	}{
		{"xlim", figure.Style{XLimits: s.XLimits}}, {"ylim", figure.Style{YLimits: s.YLimits}}, {"legend", figure.Style{Legend: s.Legend}},
		{"style", figure.Style{Strokes: s.Strokes}}, {colourOption(c), figure.Style{Colours: s.Colours}},
	} {
		_, err := shape{s.Options, one.Style}.apply(f)
		c.Check(c.Place(one.name), err)
	}
	c.Check(c.Node, err)
	return result
}

func shapeOf(c *eval.Call, logMeans string) (s shape) {
	s.Title, s.XLabel, s.YLabel = optionalPhrase(c, "title"), optionalPhrase(c, "xlabel"), optionalPhrase(c, "ylabel")
	s.LogX, s.LogY = logAxes(c, logMeans)
	s.XLimits, s.YLimits = limits(c, "xlim"), limits(c, "ylim")
	s.Colours, s.Strokes = phrases(c, colourOption(c)), phrases(c, "style")
	s.Width, s.Height = c.PositiveOr0("width"), c.PositiveOr0("height")
	if !c.Has("legend") {
		return s
	}
	if _, isFlag := c.Value("legend").(value.Truth); isFlag {
		s.NoLegend = !c.Flag("legend")
	} else {
		s.Legend = phrases(c, "legend")
	}
	return s
}

func colourOption(c *eval.Call) string {
	switch {
	case c.Has("color") && c.Has("colour"):
		panic(syntax.Errorf(c.Place("color"), "color is another spelling of colour, which is given already"))
	case c.Has("color"):
		return "color"
	}
	return "colour"
}

func optionalPhrase(c *eval.Call, name string) string {
	if !c.Has(name) {
		return ""
	}
	return value.Phrase(c.Value(name)).Text
}

// phrases reads an argument that is one text or a list of them. Numbers will do too.
func phrases(c *eval.Call, name string) (texts []string) {
	if !c.Has(name) {
		return nil
	}
	items := value.List{c.Value(name)}
	switch c.Value(name).(type) {
	case value.List, value.Range, value.Labelled:
		items = c.Items(c.Value(name), c.Place(name))
	}
	for _, item := range items {
		switch item.(type) {
		case value.Text, value.Number:
			texts = append(texts, value.Phrase(item).Text)
		default:
			panic(syntax.Errorf(c.Place(name), "%s must be text or a list of texts, but here is %s", name, value.Describe(item)))
		}
	}
	if texts == nil {
		panic(syntax.Errorf(c.Place(name), "the list for %s is empty", name))
	}
	return texts
}

func logAxes(c *eval.Call, logMeans string) (x, y bool) {
	axes := ""
	if s, ok := c.Value("log").(value.Text); ok {
		axes = string(s)
	} else if c.Flag("log") {
		axes = logMeans
	}
	if axes != "" && axes != "x" && axes != "y" && axes != "xy" {
		panic(syntax.Errorf(c.Place("log"), `log must be true, false, "x", "y" or "xy"`))
	}
	return axes == "x" || axes == "xy", axes == "y" || axes == "xy"
}

// limits gives zeros if the argument was left out.
func limits(c *eval.Call, name string) [2]float64 {
	if !c.Has(name) {
		return [2]float64{}
	}
	r, isRange := c.Value(name).(value.Range)
	if !isRange {
		panic(c.WrongKind(name, "a range").Hinting("Write: %s=0..5", name))
	}
	return rangeEnds(r, c.Place(name))
}

func rangeEnds(r value.Range, n syntax.Node) [2]float64 {
	from, to := r.From.Float64(), r.To.Float64()
	if !(from < to) || math.IsInf(to-from, 0) {
		panic(syntax.Errorf(n, "this range must run from a lower number to a higher one, both finite"))
	}
	return [2]float64{from, to}
}
