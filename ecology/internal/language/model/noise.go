package model

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

const noiseExample = "An equation with noise looks like: dN = r*N*dt + σ*N*dW"

// instant stands for dt.
var instant = sym.Name("(dt)")

// isNoiseName reports whether a name is dW, or that with a number or a subscript.
func isNoiseName(name string) bool {
	rest, found := strings.CutPrefix(name, "dW")
	return found && (strings.Trim(rest, "0123456789") == "" || len(rest) > 1 && rest[0] == '_')
}

// stateOf gives the N of dN, or nil.
func stateOf(name *syntax.Name) *syntax.Name {
	spelling, found := strings.CutPrefix(name.Spelling, "d")
	if first, _ := utf8.DecodeRuneInString(spelling); !found || !unicode.IsLetter(first) || spelling == "t" {
		return nil
	}
	return &syntax.Name{Span: syntax.Span{Start: name.Start + 1, End: name.End}, Name: syntax.Canonical(spelling), Spelling: spelling}
}

// differentialLines lists the definitions of the form dN = … and dN(t) = ….
func differentialLines(block *syntax.Model) []*syntax.Line {
	lines := slices.Clone(block.Definitions)
	for _, f := range block.Functions {
		if len(f.Parameters) == 1 && f.Parameters[0].Name == "t" {
			lines = append(lines, &syntax.Line{Span: f.Span, Name: f.Name, Value: f.Body})
		}
	}
	return slices.DeleteFunc(lines, func(l *syntax.Line) bool { return stateOf(l.Name) == nil })
}

// mentions looks among the names in a line's value, but for the indices of its loops.
func mentions(line *syntax.Line, is func(name string) bool) bool {
	return slices.ContainsFunc(freeNames(line.Value), func(name *syntax.Name) bool {
		return is(name.Name) && !slices.ContainsFunc(line.Loops, func(c syntax.Clause) bool { return c.Name.Name == name.Name })
	})
}

// findDifferentials makes equations of the definitions dN = … that hold a dW or a dt which nothing defines.
// Beside such a dW, the notebook's dt is passed over.
func (o *origin) findDifferentials(around *surroundings) {
	block := o.block
	lines := differentialLines(block)
	if len(lines) == 0 {
		return
	}
	defined, read, free := definedNames(block), readNames(block), map[string]bool{}
	for name := range read {
		if isNoiseName(name) && !defined[name] && !around.inScope(name) {
			free[name] = true
		}
	}
	isNoisy := slices.ContainsFunc(lines, func(l *syntax.Line) bool { return mentions(l, func(name string) bool { return free[name] }) })
	free["dt"] = !defined["dt"] && (isNoisy || !around.inScope("dt"))
	for _, line := range lines {
		state := stateOf(line.Name)
		isKnown := read[state.Name] || slices.ContainsFunc(block.Starts, func(l *syntax.Line) bool { return l.Name.Name == state.Name })
		isOther := !isKnown && (read[line.Name.Name] || around.inScope("dt") && !mentions(line, isNoiseName)) // such as delay = 2*dt
		if !isOther && mentions(line, func(name string) bool { return free[name] }) {
			o.differentials = free
			makeEquation(block, *line, state)
		}
	}
}

func makeEquation(block *syntax.Model, line syntax.Line, state *syntax.Name) {
	block.Definitions = slices.DeleteFunc(block.Definitions, func(l *syntax.Line) bool { return l.Name == line.Name })
	block.Functions = slices.DeleteFunc(block.Functions, func(f *syntax.Function) bool { return f.Name == line.Name })
	line.Name = state
	place, _ := slices.BinarySearchFunc(block.Equations, line.Start, func(e syntax.Equation, start int) int { return e.Start - start })
	block.Equations = slices.Insert(block.Equations, place, syntax.Equation{Line: &line, Form: syntax.Differential})
}

// explainDifferentials says why dN = … was not taken for an equation.
func (d *definer) explainDifferentials(err *syntax.Error) {
	for _, line := range differentialLines(d.origin.block) {
		if mentions(line, func(name string) bool { return name == "dt" || isNoiseName(name) }) {
			err.Hint = line.Name.Spelling + " = … is an equation only if its noise is called dW, and neither the model nor the notebook defines that name. " + noiseExample
		}
	}
}

// noiseHint helps with an undefined name that was meant as a differential, and is otherwise empty.
func (r *resolver) noiseHint(x *syntax.Name) string {
	switch {
	case isNoiseName(x.Name) && r.Discrete:
		return "A map has draws instead of dW, such as normal(0, σ)."
	case isNoiseName(x.Name) && r.owns(x.Name[1:]) && r.allowed.differentials != nil:
		return x.Spelling + " is the change of the state " + x.Spelling[1:] + ". Give the noise another number or subscript, such as dW9."
	case isNoiseName(x.Name) || x.Name == "dt":
		return noiseExample
	case r.allowed.differentials == nil || stateOf(x) == nil || len(x.Name) > 3 && !r.owns(x.Name[1:]):
		return ""
	case r.owns(x.Name[1:]):
		return "Write out its terms in dt and dW. For a product, put in the *."
	}
	return "Noise is called dW, and further sources dW1, dW2 and so on."
}

func (r *resolver) isDifferential(name string) bool {
	if name == "dt" && r.allowed.differentials == nil && r.inScope(name) {
		return false
	}
	return r.definer != nil && r.origin.differentials[name] && !r.foreign && r.local(name) == nil && !r.owns(name)
}

// isDifferentialAtTime recognises dW(t) and dW[i](t).
func (r *resolver) isDifferentialAtTime(x *syntax.Call) bool {
	fn := x.Fn
	if item, isItem := fn.(*syntax.Index); isItem {
		fn = item.X
	}
	if name, isName := fn.(*syntax.Name); !isName || !r.isDifferential(name.Name) {
		return false
	}
	if len(x.Args) != 1 || r.text(x.Args[0].Value) != "t" {
		panic(r.missingStar(x))
	}
	return true
}

// differential reads dt or dW. In the equation of a whole list of states, dW is a list like it.
func (r *resolver) differential(x *syntax.Name) term {
	t := r.equationFor(x)
	if x.Name == "dt" {
		r.Notation[instant] = Symbol{"dt", "dt"}
		return single(instant)
	}
	if t.targets.IsList() {
		r.definer.remark("Each item of %s has its own %s.", t.Name.Spelling, x.Spelling)
	}
	return MapNested(t.targets, func(at []int, _ sym.Expr) sym.Expr { return r.source(x, at) })
}

func (r *resolver) itemOfNoise(name *syntax.Name, x *syntax.Index) term {
	r.equationFor(name)
	return r.itemwise(x, x.At, func() sym.Expr {
		at := make([]int, len(x.At))
		for k, index := range x.At {
			at[k] = r.whole(r.number(index), index, "an index")
		}
		return r.source(name, at)
	})
}

// equationFor gives the one in which a differential stands, which must be written in differentials.
func (r *resolver) equationFor(x *syntax.Name) *turn {
	if r.allowed.differentials == nil || r.calls > 0 {
		panic(syntax.Errorf(x, "%s can stand only in an equation dN = … itself, not in a rate, a named part or a function", x.Spelling).Hinting(noiseExample))
	}
	return r.allowed.differentials
}

// source is the variable for a Wiener process. dW_1 is dW1, since they are typeset alike.
func (r *resolver) source(x *syntax.Name, at []int) sym.Expr {
	name := x.Name
	if number, has := strings.CutPrefix(name, "dW_"); has && strings.Trim(number, "0123456789") == "" {
		name = "dW" + number
	}
	name = ItemName(name, at)
	v := sym.Name("(" + name + ")")
	r.Notation[v], r.definer.found.isSource[v] = Symbol{name, "d" + syntax.TeX(name[1:])}, true
	return v
}

// A summand is a factor times a differential, or with none of those a plain term.
type summand struct{ differential, factor sym.Expr }

// takeNoise files the terms in dW of a state's equation, and gives the factor of dt.
func (d *definer) takeNoise(t *turn, state int, e sym.Expr) (drift sym.Expr) {
	drift = sym.Zero
	for _, s := range d.summands(e, t.Value) {
		switch {
		case s.factor == sym.Zero:
		case s.differential.IsNone():
			panic(syntax.Errorf(t.Value, "each term of this equation needs dt or dW as a factor, and %s has neither", d.Notation.Text(s.factor)).Hinting(noiseExample))
		case s.differential == instant:
			drift = s.factor
		default:
			d.refuseChance(d.Expand(s.factor), t.Value, "a flow's equation")
			d.found.noise = append(d.found.noise, Noise{State: state, Source: d.found.numberOf(s.differential), Scale: s.factor, Line: d.lineOf(t)})
		}
	}
	return drift
}

// isNoiseless reports whether dt is the only differential. Otherwise a parameter called dW, the death rate of wolves, does no harm.
func (o *origin) isNoiseless() bool { return len(o.differentials) == 1 }

// checkDifferentials refuses an equation dN = … in which dt or dW has been given a meaning.
func (d *definer) checkDifferentials(t *turn) {
	for _, name := range freeNames(t.Value) {
		switch {
		case name.Name != "dt" && !isNoiseName(name.Name) || d.isDifferential(name.Name) || d.local(name.Name) != nil:
		case d.owns(name.Name) && (name.Name == "dt" || d.origin.isNoiseless()):
			panic(syntax.Errorf(name, "%s is defined in this model, so it is no differential", name.Spelling).
				Hinting("Give that another name. The step of a run is set by simulate(m, step=…)."))
		case !d.owns(name.Name) && d.inScope(name.Name):
			panic(syntax.Errorf(name, "%s is defined in the notebook, so it is no differential", name.Spelling).Hinting("Give the noise another number or subscript, such as dW9."))
		}
	}
}

// summands multiplies out as far as the differentials, and keeps the order of the arithmetic within each factor.
func (d *definer) summands(e sym.Expr, n syntax.Node) []summand {
	holds := d.found.holdsDifferential
	scaled := func(part sym.Expr, by func(sym.Expr) sym.Expr) []summand {
		sum := d.summands(part, n)
		for i := range sum {
			sum[i].factor = by(sum[i].factor)
		}
		return sum
	}
	d.spend(1, n)
	switch a, b, op := e.Arg(0), e.Arg(1), e.Op(); {
	case !holds(e):
		return []summand{{factor: e}}
	case op == sym.Var:
		return []summand{{e, sym.One}}
	case op == sym.Neg:
		return scaled(a, sym.Expr.Neg)
	case op == sym.Add || op == sym.Sub:
		return joined(d.summands(a, n), d.summands(b, n), func(x, y sym.Expr) sym.Expr { return sym.Apply(op, x, y) })
	case op == sym.If && !holds(a):
		return joined(d.summands(b, n), d.summands(e.Arg(2), n), func(x, y sym.Expr) sym.Expr { return sym.Apply(sym.If, a, x, y) })
	case (op == sym.Mul || op == sym.Div) && !holds(b):
		return scaled(a, func(x sym.Expr) sym.Expr { return sym.Apply(op, x, b) })
	case op == sym.Mul && !holds(a):
		return scaled(b, a.Mul)
	}
	panic(syntax.Errorf(n, "dt and dW can only be factors, one in each term, which they are not in %s", d.Notation.Text(e)).Hinting(noiseExample))
}

// joined combines the factors of each differential in two sums.
func joined(first, second []summand, combine func(x, y sym.Expr) sym.Expr) []summand {
	unmatched := map[sym.Expr]sym.Expr{}
	for _, s := range second {
		unmatched[s.differential] = s.factor
	}
	for i, s := range first {
		first[i].factor = combine(s.factor, cmp.Or(unmatched[s.differential], sym.Zero))
		delete(unmatched, s.differential)
	}
	for _, s := range second {
		if !unmatched[s.differential].IsNone() {
			first = append(first, summand{s.differential, combine(sym.Zero, s.factor)})
		}
	}
	return first
}
