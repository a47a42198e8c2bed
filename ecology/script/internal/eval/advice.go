package eval

import (
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// advise guesses what was meant by a name that is not defined.
func (x *Execution) advise(name *syntax.Name) string {
	switch name.Name {
	case "model":
		return "A model needs a name: model growth"
	case "claim", "refute":
		return "Write: " + name.Name + ` "what is stated": test`
	}
	for _, spelling := range x.Spellings() {
		if m, ok := x.Names[syntax.Canonical(spelling)].value.(value.Model); ok {
			if m.StateIndices(name.Name) != nil {
				return fmt.Sprintf("It is a state of %s. Its values belong to a result: simulate(%s).%s", spelling, spelling, name.Spelling)
			}
			if _, isParameter := m.Value(name.Name); isParameter || slices.Contains(m.ParameterGroups(), name.Spelling) {
				return fmt.Sprintf("It is a parameter of %s. Its value is %s.%s", spelling, spelling, name.Spelling)
			}
		}
	}
	if advice := syntax.ForeignConstant(name.Spelling); advice != "" {
		return advice
	}
	if hint := syntax.Suggest(name.Spelling, x.Spellings()); hint != "" {
		return hint
	}
	if nearest := syntax.Nearest(name.Spelling, slices.Concat(x.Commands.Names(), slices.Sorted(maps.Keys(value.Constants)))); nearest != "" {
		return "Did you mean " + nearest + "?"
	}
	return "Define it first, and in a notebook run the cell that does. help() lists the commands."
}

func (c *Call) adviseArgument(arg syntax.Arg, names []string) string {
	if first, named := c.Node.Args[0].Value.(*syntax.Name); named {
		if m, ok := c.Names[first.Name].value.(value.Model); ok {
			if _, has := m.Value(arg.Name.Name); has || m.StateIndex(arg.Name.Name) >= 0 || m.IsList(arg.Name.Name) {
				return "The model's own values are changed in a variant: " +
					c.Command.Name + "(" + first.Spelling + "(" + arg.Name.Spelling + "=" + c.Quote(arg.Value) + "))"
			}
		}
	}
	if advice := syntax.ForeignArgument(arg.Name.Spelling, names); advice != "" {
		return advice
	}
	if nearest := syntax.Nearest(arg.Name.Name, names); nearest != "" {
		return "Did you mean " + nearest + "?"
	}
	return ""
}

// checkForeign tells whoever uses another language's name what ours is: seq(…), read.csv(…), np.pi.
func (x *Execution) checkForeign(e syntax.Expr, isCalled bool) {
	first, dotted := syntax.Dotted(e)
	if first == nil || x.Names[first.Name].value != nil || dotted == first.Spelling && x.isBuiltIn(first.Name) {
		return
	}
	bare := syntax.WithoutModules(dotted)
	advice := syntax.ForeignConstant(bare)
	switch {
	case bare == "var" && dotted != bare:
		advice = "Write var(x), which divides by n - 1 as R does"
	case bare != dotted && x.isBuiltIn(bare):
		advice = "Write " + bare + " alone; there are no modules."
	case isCalled:
		advice = syntax.ForeignFunction(bare)
	}
	if advice != "" {
		panic(syntax.Errorf(e, "%s is not defined", dotted).Hinting("%s", advice))
	}
}

func (in *Interpreter) isBuiltIn(name string) bool {
	return in.Commands.ByName[name] != nil || value.Constants[name] != nil
}

// adviseMethod is for Python's x.mean() and A.T.
func (x *Execution) adviseMethod(name *syntax.Name) string {
	if c := x.Commands.ByName[name.Name]; c != nil {
		return "It is a command: " + c.Signature()
	}
	if name.Name == "T" {
		return syntax.ForeignFunction("t")
	}
	return syntax.ForeignFunction(name.Spelling)
}
