package gillespie

import (
	"context"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A network is a model's events, compiled, with the graph of what depends on what.
// A run keeps its numbers in slots: the states, the delayed values, the time, a 1, and then the factors.
type network struct {
	model     *model.Model
	events    []event
	factors   []factor
	forcings  []int     // the factors that hold the time
	forced    []int     // the events that have one
	factorsOf [][]int   // for each state, the factors that hold it
	eventsOf  [][]int   // for each slot, the events whose rates have it as a factor
	flowing   []int     // the states that change between events
	grid      []float64 // for each state, the individuals in one unit: V if it changes by 1/V, or else 1
	formulas  int

	slots     map[sym.Expr]int
	time, one int

	// These are for newNetwork alone, since what they remember is not guarded.
	varies, usesTime func(sym.Expr) bool
	evaluate         func(sym.Expr) number.Real
}

// An event's rate is a constant, times some slots, times its forcing if it has one.
type event struct {
	constant float64
	product  []int
	forcing  int // among the factors, or -1
	changes  []change
	isWhole  bool  // whether its changes are constants, and to no density
	jump     *jump // nil if all its changes are constants

	*model.Transition
	whole       formula      // the rate as it was written, for when the product is in doubt
	populations func() []int // the states that are factors of it
}

// A factor is a part of some rates that is no mere product of states. Rates that have the same one share it.
type factor struct {
	sum
	slot  int
	timed bool
	formula
}

// A formula is a program that reads some slots.
type formula struct {
	id    int
	code  func() *program.Program
	reads []int
}

func newNetwork(ctx context.Context, m *model.Model) (*network, error) {
	inputs := slices.Concat(m.Vars, m.LagVars(), []sym.Expr{m.Time, sym.One})
	n := &network{model: m, slots: map[sym.Expr]int{}, time: len(inputs) - 2, one: len(inputs) - 1, evaluate: m.Values.Evaluator()}
	for i, v := range inputs {
		n.slots[v] = i
	}
	n.factorsOf, n.eventsOf = make([][]int, len(inputs)), make([][]int, len(inputs))
	n.varies, n.usesTime = sym.Varies(inputs[:n.one]), sym.Varies([]sym.Expr{m.Time})
	n.grid = slices.Repeat([]float64{1}, len(m.Vars))
	for i, drift := range m.Chance.Drift {
		if drift != sym.Zero {
			n.flowing = append(n.flowing, i)
		}
	}
	for k := range m.Chance.Transitions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		n.addEvent(&m.Chance.Transitions[k])
	}
	for k := range n.events {
		e := &n.events[k]
		e.isWhole = e.jump == nil && !slices.ContainsFunc(e.States, func(i int) bool { return n.grid[i] != 1 })
	}
	return n, nil
}

func (n *network) addEvent(t *model.Transition) {
	k, p := len(n.events), n.productOf(t.Rate)
	e := event{constant: p.constant.Float64(), forcing: -1, Transition: t}
	for _, part := range p.parts {
		e.product = append(e.product, n.slotFor(part, k))
	}
	if p.forcing != sym.One {
		e.forcing, n.forced = n.slotFor(p.forcing, k)-n.one-1, append(n.forced, k)
	}
	e.whole = n.newFormula([]sym.Expr{t.Rate}, nil)
	e.populations = sync.OnceValue(func() []int {
		return slices.DeleteFunc(slices.Clone(e.whole.reads), func(i int) bool { return i >= len(n.model.Vars) || !n.model.HasFactor(t.Rate, i) })
	})
	n.addChanges(&e)
	n.events = append(n.events, e)
}

// slotFor gives the slot of a part of an event's rate, and notes that the event depends on it.
func (n *network) slotFor(part sym.Expr, event int) int {
	if part == n.model.Time { // its own slot has no bounds
		part = sym.Make(sym.Mul, sym.One, part)
	}
	slot, known := n.slots[part]
	if !known {
		slot = len(n.eventsOf)
		f := factor{n.sumOf(part), slot, n.usesTime(part), n.newFormula([]sym.Expr{part}, nil)}
		for _, i := range f.reads {
			n.factorsOf[i] = append(n.factorsOf[i], len(n.factors))
		}
		if f.timed {
			n.forcings = append(n.forcings, len(n.factors))
		}
		n.slots[part], n.factors, n.eventsOf = slot, append(n.factors, f), append(n.eventsOf, nil)
	}
	n.eventsOf[slot] = append(n.eventsOf[slot], event)
	return slot
}

// newFormula compiles when first asked. The program's inputs are the slots that it reads, and then the draws.
func (n *network) newFormula(outputs []sym.Expr, draws []model.Draw) formula {
	inputs, f := n.inputsOf(outputs, draws), formula{id: n.formulas}
	for _, v := range inputs[:len(inputs)-len(draws)] {
		f.reads = append(f.reads, n.slots[v])
	}
	f.code = sync.OnceValue(func() *program.Program { return program.Bind(outputs, inputs, n.model.Values) })
	n.formulas++
	return f
}

func (n *network) inputsOf(outputs []sym.Expr, draws []model.Draw) []sym.Expr {
	inputs := slices.DeleteFunc(sym.Vars(slices.Concat(outputs, argumentsOf(draws))...), func(v sym.Expr) bool { return !n.varies(v) })
	for _, draw := range draws {
		inputs = append(inputs, draw.Var)
	}
	return inputs
}

func argumentsOf(draws []model.Draw) (arguments []sym.Expr) {
	for _, draw := range draws {
		arguments = append(arguments, draw.Arguments...)
	}
	return arguments
}
