package commands

import (
	"context"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(simulationSection, simulateCommands) }

func simulateCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "simulate", Arguments: `m, to=100, from=0, every=…, rtol=1e-8, atol=1e-12, method="auto", points=5, replicates=…, step=…`,
			Summary: "Runs a model, and shows its time series.",
			Details: "A run has `.t`, a list for each state and each named part, `.final`, `.completed`, `.stop` (the time reached), `.reason`, `.steps` and `.method`. " +
				"`every` spaces those lists, and does not affect accuracy; `min` and `max` of a state's list are those of the solution, wherever they fall. `method` may also be `\"dop853\"` (explicit) or `\"radau5\"` (stiff). " +
				"A run that cannot go on warns and keeps what it has. A family gives a list of runs, with `points` values of each range. " +
				"A model with events, noise or draws gives a random run, or a list of so many `replicates`. Such a run also has `.events`, a table of the state after each jump, " +
				"and `.step`, that of its noise, which `step` sets.",
			Example: "simulate(predation(K=[2, 4]), to=200)", Run: forEach(simulate),
		},
		{
			Name: "at", Arguments: "run, t", Summary: "The state of a run at any time, or the value of a formula at a state.",
			Details: "With a list of times it gives a list of states. With a formula, the second argument is an equilibrium or a state. " +
				"With the result of `cycles` and a value of its parameter, it lists the cycles there.",
			Example: "at(simulate(predation), 12.5)", Run: at,
		},
		{Name: "after", Arguments: "run, t", Summary: "The rest of a run, from a time on.", Example: "after(simulate(predation(K=4), to=300), 200)", Run: after},
	}
}

// maxRuns limits the runs that simulate keeps.
const maxRuns = 10_000

func simulateOptions(c *eval.Call) ecology.SimulateOptions {
	options := spanOptions(c)
	options.Method = c.Text("method")
	return options
}

func spanOptions(c *eval.Call) ecology.SimulateOptions {
	options := ecology.SimulateOptions{From: c.Float("from"), To: c.Float("to"), RelTol: c.Positive("rtol"), AbsTol: c.Positive("atol")}
	if options.To <= options.From {
		panic(syntax.Errorf(c.Place("to"), "a run must end after it starts, but from is %g and to is %g", options.From, options.To))
	}
	if c.Has("every") {
		options.Every = c.Positive("every")
	}
	return options
}

func simulate(c *eval.Call) value.Value {
	options := simulateOptions(c)
	f, isFamily := c.Value("m").(value.Family)
	if checkPoints(c, f.Family); !isFamily {
		m := eval.Argument[value.Model](c, "m").Model
		if asksForChance(c, m) {
			return replicate(c, m)
		}
		return warnedOf(c, run{Run: eval.Work(c, func(ctx context.Context) (*ecology.Run, error) { return ecology.Simulate(ctx, m, options) })})
	}
	grid, err := f.Grid(c.Count("points", 1, maxRuns, "runs kept"))
	c.Check(c.Place("m"), err)
	if grid.Len() > maxRuns {
		panic(syntax.Errorf(c.Place("m"), "this family has %d members, and the limit on runs kept is %d", grid.Len(), maxRuns).
			Hinting("sweep takes far more, and keeps only how each ends."))
	}
	if asksForChance(c, grid.Model) {
		return replicateAll(c, grid)
	}
	runs := eval.Work(c, func(ctx context.Context) ([]*ecology.Run, error) { return ecology.SimulateAll(ctx, grid, options) })
	out := make(value.List, len(runs))
	for i, r := range runs {
		out[i] = warnedOf(c, run{Run: r, name: memberName(grid, i)})
	}
	return out
}

// warnedOf passes on a run's warnings.
func warnedOf(c *eval.Call, r run) run {
	prefix := ""
	if r.name != "" {
		prefix = "with " + r.name + ", "
	}
	for _, warning := range r.Warnings {
		c.Warn(c.Node, "%s%s", prefix, warning)
	}
	if !r.Completed() {
		c.Warn(c.Node, "%sthe run stopped early: %s", prefix, r.Reason)
	}
	return r
}

func eachRun(c *eval.Call, f func(r run) value.Value) value.Value {
	return c.Each(c.Value("run"), func(v value.Value) value.Value {
		r, ok := v.(run)
		if !ok {
			panic(c.WrongKind("run", "a run"))
		}
		return f(r)
	})
}

func at(c *eval.Call) value.Value {
	if holdsFormula(c.Value("run")) {
		return formulaAt(c)
	}
	if d, ok := c.Value("run").(cycleDiagram); ok {
		return d.at(c)
	}
	return eachRun(c, func(r run) value.Value {
		return c.Each(c.Value("t"), func(t value.Value) value.Value {
			state, err := r.At(c.Number(t, c.Place("t")).Float64())
			c.Check(c.Place("t"), err)
			return value.Floats(state)
		})
	})
}

func after(c *eval.Call) value.Value {
	return eachRun(c, func(r run) value.Value {
		rest, err := r.After(c.Float("t"))
		c.Check(c.Place("t"), err)
		return run{rest, r.name, r.isReplicate}
	})
}
