package model

import (
	"fmt"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
)

// A System is a definition laid out as first-order equations. The states that the user wrote come
// first. After them come hidden ones: the stages of each memory (the linear chain trick), or a
// map's earlier generations.
type System struct {
	*Definition
	Vars, Rates []sym.Expr // for a map, the rate is the next value
	Hidden      []Hidden
	// Lags holds a flow's discrete delays that are not 0.
	Lags       []Delay
	Events     []Pulse    // the pulses, in terms of Vars and Lags
	Domain     []Bound    // all hold at a state that makes biological sense
	Parameters []sym.Expr // the constants that a run reads, and the jumps in those alone
	Chance     *Chance    // nil if there is none
	Symbols    Notation
	mean       *System // the same without its Chance
	layout     []int
	index      map[sym.Expr]int      // of each of Vars
	placed     map[sym.Expr]sym.Expr // the state that stands for a delayed value
}

// A Hidden state holds a weighted or shifted past of Input.
type Hidden struct {
	Input sym.Expr
	Stage int      // from 1: the place in the chain, or the generations ago
	Rate  sym.Expr // none for a map
}

// newSystem takes, as its layout, the order of each memory and then each lag: in generations for
// a map, and for a flow 0 or 1 to say whether it is positive.
func newSystem(d *Definition, layout []int) *System {
	s := &System{Definition: d, layout: layout, Symbols: d.Notation.Merge(nil), index: map[sym.Expr]int{}}
	for _, state := range d.States {
		s.add(state.Var, sym.Expr{})
	}
	for i, m := range d.Memories {
		s.addChain(m, layout[i])
	}
	s.placed = s.placeDelays(layout[len(d.Memories):])
	present := sym.Replacer(s.placed)
	expand := sym.Replacer(d.expanded)
	for i, state := range d.States {
		s.Rates[i] = expand(state.Written)
	}
	s.Rates = sym.Map(s.Rates, present)
	for i := range s.Hidden {
		s.Hidden[i].Input = present(s.Hidden[i].Input)
	}
	for _, pulse := range d.Pulses {
		pulse.When, pulse.Values = sym.Map(pulse.When, present), sym.Map(pulse.Values, present)
		s.Events = append(s.Events, pulse)
	}
	for _, inequality := range d.Inequalities {
		s.Domain = append(s.Domain, inequality.bound(expand))
	}
	s.Parameters = sym.Fixed(s.expressions(s.Rates), func(v sym.Expr) bool { return !d.IsConstant(v) })
	if d.chancy != nil {
		s.addChance(present)
	}
	return s
}

func (s *System) add(v, rate sym.Expr) {
	s.index[v], s.Vars, s.Rates = len(s.Vars), append(s.Vars, v), append(s.Rates, rate)
}

// expressions lists all that a run with these rates reads.
func (s *System) expressions(rates []sym.Expr) []sym.Expr {
	all := slices.Clone(rates)
	for _, pulse := range s.Events {
		all = append(append(all, pulse.When...), pulse.Values...)
	}
	for _, state := range s.States {
		if !state.History.IsNone() {
			all = append(all, state.History)
		}
	}
	return all
}

func (s *System) addChain(m Memory, order int) {
	before := m.Input
	for stage := 1; stage <= order; stage++ {
		v := m.Var
		if stage < order {
			v = sym.Name(fmt.Sprintf("%s[%d]", v.Name(), stage))
			whole := s.Symbols[m.Var]
			s.Symbols.add(v, Symbol{fmt.Sprintf("%s[%d]", whole.Text, stage), fmt.Sprintf("%s^{(%d)}", whole.TeX, stage)})
		}
		s.add(v, m.Rate.Mul(before.Sub(v)))
		s.Hidden = append(s.Hidden, Hidden{m.Input, stage, m.Rate})
		before = v
	}
}

// placeDelays says what each delayed value becomes.
func (s *System) placeDelays(lags []int) map[sym.Expr]sym.Expr {
	becomes := map[sym.Expr]sym.Expr{}
	for i, delay := range s.Delays {
		if s.Discrete || lags[i] == 0 {
			becomes[delay.Var] = s.generation(s.States[delay.State].Var, lags[i])
		} else {
			s.Lags = append(s.Lags, delay)
		}
	}
	return becomes
}

// generation is the state that holds x as it was so many steps ago, added if it is new.
func (s *System) generation(x sym.Expr, ago int) sym.Expr {
	if ago == 0 {
		return x
	}
	v := sym.Name(fmt.Sprintf("%s[-%d]", x.Name(), ago))
	if s.VarIndex(v) < 0 {
		later, when := s.generation(x, ago-1), s.Time.Sub(sym.Int(ago))
		s.add(v, later)
		s.Hidden = append(s.Hidden, Hidden{Input: x, Stage: ago})
		s.Symbols.add(v, Symbol{s.Symbols[x].Text + "(" + s.Symbols.Text(when) + ")", s.Symbols[x].TeX + "(" + s.Symbols.TeX(when) + ")"})
	}
	return v
}

// LagVars lists the variables of the discrete delays.
func (s *System) LagVars() []sym.Expr {
	vars := make([]sym.Expr, len(s.Lags))
	for i, lag := range s.Lags {
		vars[i] = lag.Var
	}
	return vars
}

// Visible lists the variables of the states that the user wrote.
func (s *System) Visible() []sym.Expr { return s.Vars[:len(s.States):len(s.States)] }

// Undelayed puts present values in place of the discrete delays.
func (s *System) Undelayed() func(sym.Expr) sym.Expr { return sym.Replacer(s.undelayed()) }

func (s *System) undelayed() map[sym.Expr]sym.Expr {
	present := map[sym.Expr]sym.Expr{}
	for _, lag := range s.Lags {
		present[lag.Var] = s.Vars[lag.State]
	}
	return present
}

// AtRest writes an expression in the visible states alone, as it is when nothing has changed for ever.
func (s *System) AtRest() func(sym.Expr) sym.Expr {
	rest := s.undelayed()
	for i, hidden := range s.Hidden {
		rest[s.Vars[len(s.States)+i]] = sym.Replacer(rest)(hidden.Input)
	}
	return sym.Replacer(rest)
}

// Balance lists expressions in the visible states that are all 0 exactly at an equilibrium.
func (s *System) Balance() []sym.Expr {
	balance := sym.Map(s.Rates[:len(s.States)], s.AtRest())
	for i := 0; s.Discrete && i < len(balance); i++ {
		balance[i] = balance[i].Sub(s.Vars[i])
	}
	return balance
}

// CheckAutonomous explains why a model with pulses or explicit time has no equilibria to speak of.
func (s *System) CheckAutonomous() error {
	switch {
	case len(s.Pulses) > 0:
		return fmt.Errorf("the model %s has pulses, which keep it from resting at an equilibrium; simulate it, or leave the pulses out", s.Name)
	case slices.Contains(sym.Vars(s.Rates...), s.Time):
		return fmt.Errorf("the equations of %s depend on the time %s, so it has no fixed equilibria; simulate it instead", s.Name, s.Symbols[s.Time].Text)
	}
	return nil
}

// UsesHistory reports whether any of the expressions can have changed before the start.
func (s *System) UsesHistory(es ...sym.Expr) bool {
	changing := []sym.Expr{s.Time}
	for _, state := range s.States {
		if !state.History.IsNone() {
			changing = append(changing, state.Var)
		}
	}
	return slices.ContainsFunc(sym.Map(es, s.AtRest()), sym.Varies(changing))
}

// VarIndex finds a state, hidden or not, by its variable, and gives -1 if there is none.
func (s *System) VarIndex(v sym.Expr) int {
	if i, ok := s.index[v]; ok {
		return i
	}
	return -1
}

// IsTally reports whether a state of a flow only keeps count of delayed gains and losses, as juveniles do: it acts on
// no other. A history that does not match its start may take it below 0 for a while, which harms nothing.
func (s *System) IsTally(i int) bool {
	isUsed := slices.ContainsFunc(slices.Concat(s.Rates[:i], s.Rates[i+1:]), sym.Varies(s.Vars[i:i+1])) ||
		slices.ContainsFunc(s.Lags, func(lag Delay) bool { return lag.State == i })
	_, isPopulation := s.Rates[i].PerCapita(s.Vars[i], new([]sym.Expr))
	return !isUsed && !isPopulation && s.Rates[i].Uses(s.LagVars()...) && !s.Rates[i].Derivative(s.Vars[i]).Uses(s.Vars[i])
}

// Describe names the values of the first states, for a reason.
func (s *System) Describe(x []number.Real) string {
	parts := make([]string, len(x))
	for i, v := range x {
		parts[i] = fmt.Sprintf("%s = %.10g", s.Symbols[s.Vars[i]].Text, v.Float64())
	}
	return strings.Join(parts, ", ")
}
