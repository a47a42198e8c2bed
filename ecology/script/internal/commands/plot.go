package commands

import (
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(figureSection, plotCommands) }

func plotCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "plot", Arguments: "result, …, overlay=…", Options: figureOptions, Summary: "Draws any result, list or function, or several together.",
			Details: "After a run, name the states or formulas to draw: `plot(run, N, N + P)`. After a table, name the column for the horizontal axis and then the others. " +
				"`plot(x, y)` draws lists, `plot(f, 0..10)` a function or a list of them, and `plot(z)` complex numbers. " +
				"Several runs, tables, functions or figures go side by side, or share one panel with `overlay=true`; a `mark` goes over them. " +
				"`log` is `true`, `\"x\"`, `\"y\"` or `\"xy\"`. `xlim` and `ylim` are ranges. `colour` (a name or `\"#0072b2\"`), " +
				"`style` (`\"line\"`, `\"dashed\"`, `\"dotted\"`, `\"dots\"` or `\"steps\"`) and `legend` (names, or `false`) may list one for each series. " +
				"`width` and `height` are in centimetres. Texts take simple TeX.",
			Example: "plot(simulate(predation), P, title=\"Lynx\", log=true)\nf(N) = N/(1 + N)\nplot(f, 0..10, mark(y=1, text=\"$1/h$\"), overlay=true, colour=\"red\")", Run: plot,
		},
	}
}

func plot(c *eval.Call) value.Value { return shaped(c, drawArgument(c), "y") }

// drawArgument draws the argument called result, with all that follows it.
func drawArgument(c *eval.Call) figure.Figure {
	subjects := readSubjects(c)
	marks := slices.DeleteFunc(slices.Clone(subjects), func(s subject) bool { return !s.isMark })
	if subjects = slices.DeleteFunc(subjects, func(s subject) bool { return s.isMark }); len(subjects) == 0 {
		subjects, marks = marks[:1], marks[1:]
	}
	if len(marks) > 0 {
		overlaid(c) // it may be said, though marks go over the rest in any case
	}
	layers := drawSubjects(c, subjects)
	for i, s := range subjects {
		if s.isRun && len(subjects) > 1 && !overlaid(c) {
			layers[i].Figure = s.figure.With(figure.Options{Title: s.name})
		}
	}
	f := combine(c, layers)
	for _, mark := range marks {
		var err error
		f, err = f.Marked(mark.figure)
		c.Check(c.Node, err)
	}
	return f
}

// drawSubjects draws last the functions that have no range, over that of xlim or of all the others.
func drawSubjects(c *eval.Call, subjects []subject) []figure.Layer {
	layers := slice.Map(subjects, func(s subject) figure.Layer { return figure.Layer{Figure: s.figure, Name: s.name} })
	span := limits(c, "xlim")
	for _, s := range subjects {
		if low, high := s.figure.Span(); !c.Has("xlim") && low < high {
			if span == [2]float64{} {
				span = [2]float64{low, high}
			}
			span = [2]float64{min(span[0], low), max(span[1], high)}
		}
	}
	for i, s := range subjects {
		if s.functions == nil {
			continue
		}
		if span == [2]float64{} {
			panic(syntax.Errorf(c.Node, "a function needs a range to be drawn over").Hinting("Write: plot(%s, 0..10)", s.functions[0].Name.Spelling))
		}
		layers[i].Figure = drawFunctions(c, s.functions, span)
	}
	return layers
}

func overlaid(c *eval.Call) bool { return c.Has("overlay") && c.Flag("overlay") }

// combine sets figures side by side, unless the call asks for an overlay.
func combine(c *eval.Call, layers []figure.Layer) (f figure.Figure) {
	var err error
	switch lone := len(layers) == 1; {
	case lone && layers[0].Panels() == 1:
		return layers[0].Figure
	case overlaid(c):
		f, err = figure.Superimpose(layers...)
	case lone:
		return layers[0].Figure
	default:
		f, err = figure.Grid(slice.Map(layers, func(l figure.Layer) figure.Figure { return l.Figure })...)
	}
	c.Check(c.Node, err)
	return f
}

// drawRuns lays the runs of a list over each other if the call asks for that, or by default if that reads better.
func drawRuns(c *eval.Call, members []figure.Member) figure.Figure {
	overlay := overlaidByDefault(members)
	if c.Has("overlay") {
		overlay = c.Flag("overlay")
	}
	return eval.Abandonable(c, func() (figure.Figure, error) { return drawSeries(members, overlay) })
}

func restOf(c *eval.Call) []syntax.Expr {
	return slice.Map(c.Rest(), func(arg syntax.Arg) syntax.Expr { return arg.Value })
}

// plotMembers pairs each run with the formulas that follow it in the call.
func plotMembers(c *eval.Call, runs []run, formulas []syntax.Expr) []figure.Member {
	members := make([]figure.Member, len(runs))
	for i, r := range runs {
		members[i] = r.member(i, len(runs))
		for _, e := range formulas {
			members[i].Named = append(members[i].Named, quantityOf(c, r.Model, e))
		}
		for _, q := range members[i].Named {
			members[i].Quantities = append(members[i].Quantities, q.Formulas...)
		}
	}
	return members
}

// quantityOf reads a formula or a list of them. It is called what it was typed as, unless the formula written out is about as short.
func quantityOf(c *eval.Call, m *ecology.Model, e syntax.Expr) (q figure.Quantity) {
	items := value.List{c.Formulas(m, e)}
	for rows, nested := value.AllOf[value.List](items); nested; rows, nested = value.AllOf[value.List](items) {
		q.Shape, items = append(q.Shape, len(rows[0])), slices.Concat(rows...)
	}
	formulas, ok := value.AllOf[value.Formula](items)
	if !ok || len(q.Shape) > 2 || len(q.Shape) == 2 && q.Shape[0]*q.Shape[1] != len(formulas) {
		panic(syntax.Errorf(e, "a figure needs a formula here, or a list or a matrix of them"))
	}
	q.Formulas, q.Label = slice.Map(formulas, func(f value.Formula) ecology.Formula { return f.Formula }), c.Quote(e)
	switch e := e.(type) {
	case *syntax.Name:
		q.Label = nameLabel(m, e)
	case *syntax.Index:
		q.Label = syntax.Pretty(q.Label)
	default:
		if written := q.Formulas[0].String(); q.Shape == nil && len(written) <= 2*len(q.Label) {
			q.Label = ""
		}
	}
	return q
}

func nameLabel(m *ecology.Model, name *syntax.Name) string {
	for _, g := range slices.Concat(m.StateGroups(), m.PartGroups()) {
		if syntax.Canonical(g.Name) == name.Name {
			return g.Label
		}
	}
	return syntax.Pretty(name.Spelling)
}
