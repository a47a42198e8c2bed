package commands

import (
	"context"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
	"lotka/internal/slice"
)

func init() { register(figureSection, phaseCommands) }

func phaseCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "phase", Arguments: "run, …, to=…, overlay=…", Options: figureOptions, Summary: "A trajectory in two or three dimensions, the phase plane, or the rate of one state.",
			Details: "After a run, or a list of runs, name two or three states or formulas. The start, the direction and nearby equilibria are marked. " +
				"`phase(m(N=0..3, P=0..2))` draws the phase plane over those ranges, with nullclines, flow, equilibria, and trajectories that last until `to`. " +
				"For a model of one state, `phase(m(N=0..110))` draws its rate against it. Lists of parameters give a panel for each member, or one with `overlay=true`.",
			Example: "phase(simulate(predation(K=4)), N, P)\nphase(predation(K=4, N=0..4.2, P=0..3))", Run: phase,
		},
		{
			Name: "cobweb", Arguments: "m, to=30", Options: figureOptions, Summary: "A map of one state: its curve, the diagonal, the fixed points, and the steps from its start.",
			Details: "`cobweb(m(x=0..3))` sets the range. Lists of parameters or of starts give a panel for each member.",
			Example: "cobweb(ricker(r=2.3))", Run: cobweb,
		},
	}
}

func phase(c *eval.Call) value.Value {
	v := c.Value("run")
	if f, isFamily := v.(value.Family); isFamily {
		return phaseOfFamily(c, f.Family)
	}
	if y, isCycle := v.(cycle); isCycle {
		v = run{Run: y.Run}
	}
	runs, ok := value.AllOf[run](v)
	if !ok {
		err := c.WrongKind("run", "a run, or a model with a range for each state,")
		if m, isModel := v.(value.Model); isModel && len(m.States()) == 1 {
			err.Hint = "Give the state a range: phase(" + m.Name() + "(" + m.States()[0] + "=0..10))"
		}
		panic(err)
	}
	if c.Has("to") {
		panic(syntax.Errorf(c.Place("to"), "a run has its length already").Hinting("Give to=… to simulate."))
	}
	states := len(runs[0].Model.States())
	if m := runs[0].Model; states == 1 && len(c.Rest()) < 2 {
		panic(syntax.Errorf(c.Node, "a phase portrait needs two or three states, and this run has one").
			Hinting("For its rate against it, give the model a range: phase(%s(%s=0..10))", m.Name(), m.States()[0]))
	}
	if n := len(c.Rest()); n == 1 || n > 3 || n == 0 && states != 2 && states != 3 {
		panic(syntax.Errorf(c.Node, "a phase portrait needs two or three states after the run").Hinting("Write: phase(run, N, P)"))
	}
	members, marked := plotMembers(c, runs, restOf(c)), sharedEquilibria(c, runs)
	return shaped(c, eval.Abandonable(c, func() (figure.Figure, error) { return figure.Phase(members, marked) }), "xy")
}

// sharedEquilibria gives the equilibria to mark, if the runs differ only in their starts and the model is small.
func sharedEquilibria(c *eval.Call, runs []run) []*ecology.Equilibrium {
	const mostStates = 6
	m := runs[0].Model
	if len(m.States()) > mostStates || slices.ContainsFunc(runs, func(r run) bool { return !m.SameDynamics(r.Model) }) {
		return nil
	}
	set, err := ecology.Equilibria(c.Context(), m)
	if c.CheckInterrupt(); err != nil { // pulses and forcing leave nothing to mark
		return nil
	}
	return set.Points
}

func phaseOfFamily(c *eval.Call, f ecology.Family) value.Value {
	if len(c.Rest()) > 0 {
		panic(syntax.Errorf(c.Rest()[0].Value, "the ranges already name the states of a phase plane"))
	}
	if m := f.Model; len(m.States()) == 1 {
		return shaped(c, panelsOf(c, f, func(ctx context.Context, member ecology.Family) (figure.Figure, error) {
			if len(member.Axes) == 0 {
				return figure.Figure{}, &ecology.Error{Message: "phase needs a range for the state", Hint: "Write: phase(" + m.Name() + "(" + m.States()[0] + "=0..10))"}
			}
			s, err := ecology.NewScalar(ctx, member.Model)
			if err != nil {
				return figure.Figure{}, err
			}
			return figure.PhaseLine(s, member.Axes[0].Min.Float64(), member.Axes[0].Max.Float64()), nil
		}), "x")
	}
	to := c.PositiveOr0("to")
	return shaped(c, panelsOf(c, f, func(ctx context.Context, member ecology.Family) (figure.Figure, error) {
		plane, err := ecology.Plane(ctx, member, to)
		if err != nil {
			return figure.Figure{}, err
		}
		return figure.Plane(plane)
	}), "xy")
}

// panelsOf draws a figure for each choice from a family's lists. What is left to vary in each is the ranges of states.
func panelsOf(c *eval.Call, f ecology.Family, draw func(context.Context, ecology.Family) (figure.Figure, error)) figure.Figure {
	lists, window := ecology.Family{Model: f.Model}, []ecology.Axis(nil)
	for _, axis := range f.Axes {
		switch {
		case !axis.IsRange():
			lists.Axes = append(lists.Axes, axis)
		case f.Model.StateIndex(axis.Name) < 0:
			panic(syntax.Errorf(c.Node, "%s is a parameter, and needs a list here, with a value for each panel", axis.Name).
				Hinting("Write: %s=[%g, %g]", axis.Name, axis.Min.Float64(), axis.Max.Float64()))
		default:
			rangeEnds(value.Range{From: axis.Min, To: axis.Max}, c.Node)
			window = append(window, axis)
		}
	}
	grid, err := lists.Grid(1)
	if c.Check(c.Node, err); grid.Len() > figure.MaxPanels {
		panic(syntax.Errorf(c.Node, "this figure would have %d panels, and the limit on panels is %d", grid.Len(), figure.MaxPanels))
	}
	overlay := grid.Len() > 1 && overlaid(c)
	return combine(c, slice.Map(slice.Indices(grid.Len()), func(i int) figure.Layer {
		m, err := grid.Member(i)
		c.Check(c.Node, err)
		drawn := eval.Work(c, func(ctx context.Context) (figure.Figure, error) {
			return draw(ctx, ecology.Family{Model: m, Axes: window})
		})
		if overlay {
			return figure.Layer{Figure: drawn, Name: memberName(grid, i)}
		}
		return figure.Layer{Figure: drawn.With(figure.Options{Title: memberName(grid, i)})}
	}))
}

func cobweb(c *eval.Call) value.Value {
	f, isFamily := c.Value("m").(value.Family)
	if !isFamily {
		f.Model = eval.Argument[value.Model](c, "m").Model
	}
	if m := f.Model; !m.Discrete() {
		panic(syntax.Errorf(c.Place("m"), "a cobweb is for a map, and %s is a flow", m.Name()).Hinting("phase draws a flow's rates, over a range for each state."))
	}
	const mostSteps = 10_000
	steps, stepsGiven := c.Count("to", 1, mostSteps, "a cobweb's steps"), c.Has("to")
	return shaped(c, panelsOf(c, f.Family, func(ctx context.Context, member ecology.Family) (drawn figure.Figure, err error) {
		s, err := ecology.NewScalar(ctx, member.Model)
		if err != nil {
			return drawn, err
		}
		var run *ecology.Run
		if _, hasStart := s.Model.Value(s.Model.States()[0]); hasStart || stepsGiven {
			if run, err = ecology.Simulate(ctx, s.Model, ecology.SimulateOptions{To: float64(steps)}); err != nil {
				return drawn, err
			}
		}
		var from, to float64
		if len(member.Axes) > 0 {
			from, to = member.Axes[0].Min.Float64(), member.Axes[0].Max.Float64()
		}
		return figure.Cobweb(s, run, from, to), nil
	}), "xy")
}
