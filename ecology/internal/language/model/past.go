package model

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// atTime reads x(0), x(t) and x(t - τ). Anything else after a name lacks its *.
func (r *resolver) atTime(fn syntax.Expr, x *syntax.Call) sym.Expr {
	if len(x.Args) != 1 || x.Args[0].Name != nil {
		panic(syntax.Errorf(fn, "%s is a name in this model, not a function", r.text(fn)))
	}
	v, when := r.value(fn), r.Expand(r.number(x.Args[0].Value))
	if i := r.StateIndex(v.Name()); i >= 0 && when == sym.Zero {
		return r.start(r.States[i], x)
	}
	if !r.varies(v) && when.Uses(r.Time) && r.isOfVaryingList(fn) {
		return v
	}
	if v.Op() != sym.Var || r.IsConstant(v) || v == r.Time || !when.Uses(r.Time) {
		panic(r.missingStar(x))
	}
	if when.Derivative(r.Time) != sym.One || r.usesStates(when) || len(sym.Corners([]sym.Expr{when}, []sym.Expr{r.Time})) > 0 {
		time := r.Notation[r.Time].Text
		panic(syntax.Errorf(x.Args[0].Value, "a delay must be constant, as in %s(%s - 2)", r.text(fn), time).
			Hinting("If this is a product, put a * before the bracket."))
	}
	lag := sym.Tidy(sym.Replacer(map[sym.Expr]sym.Expr{r.Time: sym.Zero})(when).Neg(), r.IsConstant)
	if lag == sym.Zero {
		return v
	}
	return r.delayed(v, lag, x)
}

// isOfVaryingList reports whether a name, or the list that it is an item of, has any item that varies.
func (r *resolver) isOfVaryingList(x syntax.Expr) bool {
	if item, isItem := x.(*syntax.Index); isItem {
		x = item.X
	}
	name, isName := x.(*syntax.Name)
	return isName && slices.ContainsFunc(r.name(name).Flat(), r.varies)
}

func (r *resolver) start(s State, x syntax.Node) sym.Expr {
	if r.definer != nil {
		r.definer.resolve(s.Start(), x)
	}
	if !r.IsConstant(s.Start()) {
		panic(syntax.Errorf(x, "%s is given no start in this model", s.Name))
	}
	return s.Start()
}

// delayed is the variable for the value of a state or a named part lag ago.
func (r *resolver) delayed(v, lag sym.Expr, x syntax.Node) sym.Expr {
	when := r.Time.Sub(lag)
	checkNameable(x, when)
	past := sym.Name(fmt.Sprintf("%s(%s)", v.Name(), when))
	if _, known := r.Notation[past]; known {
		return past
	}
	if r.definer == nil {
		panic(syntax.Errorf(x, "the model has no such delay"))
	}
	if len(r.Delays) >= MaxDelays {
		panic(syntax.Errorf(x, "this model passes the limit on delays, %d", MaxDelays))
	}
	r.Notation[past] = Symbol{
		r.Notation[v].Text + "(" + r.Notation.Text(when) + ")",
		r.Notation[v].TeX + "(" + r.Notation.TeX(when) + ")",
	}
	if state := r.StateIndex(v.Name()); state >= 0 {
		r.Delays = append(r.Delays, Delay{past, state, lag, x.Where().Start})
	} else if r.expanded[v].IsNone() {
		panic(syntax.Errorf(x, "%s cannot be delayed", r.Notation[v].Text))
	} else {
		r.expanded[past] = r.shifted(r.expanded[v], lag, x)
	}
	return past
}

// shifted is the value of an expression lag ago.
func (r *resolver) shifted(e, lag sym.Expr, x syntax.Node) sym.Expr {
	sym.Walk(func(sym.Expr) { r.definer.copied++ }, e)
	if r.definer.copied > maxShifted {
		panic(tooMuchGrowth(x))
	}
	earlier := map[sym.Expr]sym.Expr{r.Time: r.Time.Sub(lag)}
	for _, v := range sym.Vars(e) {
		delay := slices.IndexFunc(r.Delays, func(d Delay) bool { return d.Var == v })
		switch {
		case r.StateIndex(v.Name()) >= 0:
			earlier[v] = r.delayed(v, lag, x)
		case delay >= 0:
			earlier[v] = r.delayed(r.States[r.Delays[delay].State].Var, r.Delays[delay].Lag.Add(lag), x)
		case r.definer.holdsDraw(v):
			panic(syntax.Errorf(x, "a draw is not kept, so it cannot be delayed").Hinting("In a map, keep it in a state of its own: last(n+1) = …"))
		case v != r.Time && !r.IsConstant(v):
			panic(syntax.Errorf(x, "a memory cannot be delayed").Hinting("Put the delay inside it: memory(x(t - τ), …)"))
		}
	}
	return sym.Replacer(earlier)(e)
}

// memory reads a distributed delay. Its variable is named by what was written, so that terms
// share their stages only if they are written alike.
func (r *resolver) memory(x *syntax.Call) sym.Expr {
	if r.Discrete {
		panic(syntax.Errorf(x, "memory is for flows").Hinting("In a map, use earlier generations: x(%s-1)", r.Notation[r.Time].Text))
	}
	args := r.arguments(x, 2, "memory(N, exponential(a)) or memory(N, erlang(k, a))")
	m := Memory{Written: r.number(args[0]), at: args[1].Where().Start}
	m.Input = r.Expand(m.Written)
	r.definer.refuseChance(m.Input, args[0], "a memory")
	kernel, plain := r.kernel(args[1], &m)
	checkNameable(x, m.Written, m.Order, m.Rate)
	m.Var = sym.Name(fmt.Sprintf("memory(%s, %s)", m.Written, plain))
	if _, known := r.Notation[m.Var]; known && slices.ContainsFunc(r.Memories, func(other Memory) bool { return other.Var == m.Var }) {
		return m.Var
	}
	if r.definer == nil {
		panic(syntax.Errorf(x, "the model has no memory term written like this one"))
	}
	r.Notation.add(m.Var, Symbol{
		fmt.Sprintf("memory(%s, %s)", r.Notation.Text(m.Written), kernel.Text),
		fmt.Sprintf(`\langle %s \rangle_{%s}`, r.Notation.TeX(m.Written), kernel.TeX),
	})
	r.Memories = append(r.Memories, m)
	return m.Var
}

// kernel fills in the memory's order and rate, and says how they are written, for readers and in canonical names.
func (r *resolver) kernel(x syntax.Expr, m *Memory) (symbol Symbol, plain string) {
	name := ""
	call, isCall := x.(*syntax.Call)
	if isCall {
		name = syntax.Canonical(r.text(call.Fn))
	}
	switch n := r.Notation; name {
	case "exponential":
		m.Order, m.Rate = sym.One, r.constant(r.arguments(call, 1, "exponential(a)")[0], "a kernel's rate")
		return Symbol{"exponential(" + n.Text(m.Rate) + ")", n.TeX(m.Rate)}, fmt.Sprintf("exponential(%s)", m.Rate)
	case "erlang":
		args := r.arguments(call, 2, "erlang(k, a)")
		m.Order, m.Rate = r.constant(args[0], "the number of stages"), r.constant(args[1], "a kernel's rate")
		return Symbol{"erlang(" + n.Text(m.Order) + ", " + n.Text(m.Rate) + ")", n.TeX(m.Order) + "," + n.TeX(m.Rate)},
			fmt.Sprintf("erlang(%s, %s)", m.Order, m.Rate)
	case "gamma", "uniform":
		panic(syntax.Errorf(x, "the %s kernel is reserved, and not available yet", name).
			Hinting("Use exponential(a), or erlang(k, a), which is the gamma kernel with a whole shape k."))
	}
	panic(syntax.Errorf(x, "expected a kernel: exponential(a) or erlang(k, a)"))
}
