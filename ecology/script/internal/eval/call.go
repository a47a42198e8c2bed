package eval

import (
	"slices"

	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// A Call is a command with its arguments. They are evaluated when the command asks for them, so
// that it can read some as formulas instead.
type Call struct {
	*Execution
	Command *Command
	Node    *syntax.Call

	rest    []syntax.Arg    // what the command's … took
	read    map[string]bool // the parameters that the command has asked for
	given   map[string]syntax.Expr
	values  map[string]value.Value
	instead map[string]value.Value // what With has put in the place of some
}

func (x *Execution) call(e *syntax.Call) value.Value {
	callee := x.callee(e)
	checkItemArguments(callee, e)
	switch callee := callee.(type) {
	case *Command:
		c := &Call{Execution: x, Command: callee, Node: e, given: map[string]syntax.Expr{}, values: map[string]value.Value{}, read: map[string]bool{}}
		c.match()
		result := callee.Run(c)
		c.checkAllRead(result)
		return result
	case *Function:
		return x.Apply(callee, e, syntax.Arguments(callee.Function, e, x.Eval)...)
	case value.Model:
		return x.vary(ecology.Family{Model: callee.Model}, e)
	case value.Family:
		return x.vary(callee.Family, e)
	case value.List:
		panic(syntax.Errorf(syntax.At(e.Open), "a list takes its index in square brackets: %s[1]", x.Quote(e.Fn)))
	case value.Number, value.Formula, value.Complex:
		if advice := syntax.ForeignFunction(x.Quote(e.Fn)); advice != "" && len(e.Args) > 1 { // as when c is a parameter
			panic(syntax.Errorf(e, "%s is %s, not a command", x.Quote(e.Fn), value.Describe(callee)).Hinting("%s", advice))
		}
		panic(syntax.MissingStar(x.code, e.Open, x.isCallable))
	}
	panic(syntax.Errorf(e, "%s is %s, not a command, a function or a model", x.Quote(e.Fn), value.Describe(callee)))
}

// checkItemArguments keeps r[2]=… for variants.
func checkItemArguments(callee value.Value, e *syntax.Call) {
	switch callee.(type) {
	case *Command, *Function:
		if i := slices.IndexFunc(e.Args, func(arg syntax.Arg) bool { return arg.At != nil }); i >= 0 {
			panic(syntax.Errorf(e.Args[i].Name, "only a variant of a model can be given one item").Hinting("To compare two values write ==."))
		}
	}
}

// callee lets a command be called even when a result has been given its name: cycle = cycle(m).
func (x *Execution) callee(e *syntax.Call) value.Value {
	if name, ok := e.Fn.(*syntax.Name); ok && !x.namesCallable(name.Name) {
		if c := x.Commands.ByName[name.Name]; c != nil {
			return c
		}
	}
	x.checkForeign(e.Fn, true)
	return x.Eval(e.Fn)
}

func (in *Interpreter) namesCallable(name string) bool {
	switch in.Names[name].value.(type) {
	case value.Model, value.Family, *Function:
		return true
	}
	return false
}

func (in *Interpreter) isCallable(name string) bool {
	return in.namesCallable(name) || in.Commands.ByName[name] != nil
}

// match pairs the arguments with the command's parameters.
func (c *Call) match() {
	positional, rest := c.Command.positional()
	for _, arg := range c.Node.Args {
		switch {
		case arg.Name != nil:
			c.matchNamed(arg)
		case len(positional) > 0 && c.given[positional[0]] == nil:
			c.given[positional[0]], positional = arg.Value, positional[1:]
		case len(positional) > 0:
			panic(c.Misuse(arg.Value, "this value needs a name, since it follows one that has a name"))
		case rest:
			c.rest = append(c.rest, arg)
		default:
			panic(c.Misuse(arg.Value, "this is one value more than %s takes", c.Command.Name))
		}
	}
	for _, p := range c.Command.Parameters() {
		if p.Required() && c.given[p.Name] == nil {
			panic(c.Misuse(syntax.At(c.Node.End-1), "%s needs its argument %s", c.Command.Name, p.Name))
		}
	}
}

func (c *Call) matchNamed(arg syntax.Arg) {
	name := arg.Name.Name
	switch names := c.Command.ParameterNames(); {
	case c.Command.TakesAnyName && len(c.given) == len(names):
		c.rest = append(c.rest, arg)
	case c.given[name] != nil:
		panic(c.Misuse(arg.Name, "%s is given twice", name))
	case slices.Contains(names, name):
		c.given[name] = arg.Value
	default:
		err := c.Misuse(arg.Name, "%s has no argument called %s", c.Command.Name, arg.Name.Spelling)
		if advice := c.adviseArgument(arg, names); advice != "" {
			err.Hint = advice
		}
		panic(err)
	}
}

// checkAllRead makes a mistake of an argument that had no say in the result.
func (c *Call) checkAllRead(result value.Value) {
	if items, isList := result.(value.List); c.Command.IsLazy || isList && len(items) == 0 {
		return
	}
	for _, p := range c.Command.Parameters() {
		switch {
		case c.read[p.Name]:
		case p.Name == "…" && len(c.rest) > 0:
			panic(c.Ignored(c.rest[0].Value, c.Quote(c.rest[0].Value)))
		case c.Has(p.Name):
			panic(c.Ignored(c.Place(p.Name), p.Name+"=…"))
		}
	}
}

// Ignored is the mistake of an argument that the command has no use for.
func (c *Call) Ignored(n syntax.Node, what string) *syntax.Error {
	return syntax.Errorf(n, "%s has no use for %s here", c.Command.Name, what).Hinting("Leave it out; help(%s) says what it is for.", c.Command.Name)
}

// Misuse is a mistake whose hint is the command's signature.
func (c *Call) Misuse(n syntax.Node, format string, args ...any) *syntax.Error {
	hint := "It is called like this: " + c.Command.Signature()
	if c.Command.Options != "" {
		hint += "\nIts options are " + c.Command.Options + "."
	}
	return syntax.Errorf(n, format, args...).Hinting("%s", hint)
}
