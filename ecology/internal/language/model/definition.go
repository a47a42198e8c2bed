// Package model turns the text of a model into symbolic equations, and gives it numbers.
//
// A Definition is what the user wrote, with every name resolved. A System is a Definition laid
// out for computation: named parts written in, and memories and earlier generations turned into
// hidden states. A Model is a System with exact values for its parameters and starts. Variants
// share their Definition, and their System too unless a whole number in its layout changes. Lists,
// loops and functions are written out in the Definition, so a variant that changes a length has its own.
package model

import (
	"maps"
	"slices"

	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A Definition is a model as it was written.
type Definition struct {
	Name     string
	Discrete bool
	Time     sym.Expr // t, or a map's index
	States   []State
	// Constants holds the parameters and the starts, each after those that it depends on.
	Constants []Constant
	Positive  []sym.Expr // the parameters that are declared so
	Parts     []Part
	Memories  []Memory
	Delays    []Delay
	Pulses    []Pulse
	// Inequalities holds the domain as it was written.
	Inequalities []Inequality
	Notation     Notation
	// Lists holds the variables of the items of each list. Where a sparse matrix has none, it has the constant 0.
	Lists                   map[sym.Expr]Nested[sym.Expr]
	StateGroups, PartGroups []Group

	choosing   []string // the parameters that shape the model though they count nothing
	parameters []string // with one name for each list
	origin     *origin
	functions  map[string]*syntax.Function
	places     map[sym.Expr]int // of the states
	shaping    sym.Values       // the constants that went into indices and lengths
	isPositive map[sym.Expr]bool
	chancy     *chancy               // nil if there is no chance
	keepsDraws bool                  // in a copy by which a formula is read for random runs
	condensed  bool                  // it has loops or functions
	sparse     bool                  // some matrix is
	knots      []knots               // of the interpolations whose times depend on constants
	declared   map[sym.Expr]bool     // the variables of Constants
	captured   sym.Values            // notebook numbers that are not rational
	expanded   map[sym.Expr]sym.Expr // what each named part stands for
}

// A Group is a name that stands for one state or named part, or for a list of them, which then lie together, row by row.
type Group struct {
	Name, Label string
	Shape       []int // the length of a list, or the rows and columns of a matrix; nil for one number
	First       int
}

// Len counts the items.
func (g Group) Len() int {
	n := 1
	for _, length := range g.Shape {
		n *= length
	}
	return n
}

func groupNames(groups []Group) []string {
	return slice.Map(groups, func(g Group) string { return g.Name })
}

// A State is a variable with an equation of its own.
type State struct {
	Var     sym.Expr
	Name    string // as the user spelt it
	Label   string
	Signed  bool
	Written sym.Expr // the right-hand side, in terms of named parts; with chance, the mean rate
	History sym.Expr // none if the past equals the start
}

// Start is the variable that stands for the state's start.
func (s State) Start() sym.Expr { return sym.Name(s.Var.Name() + "(0)") }

// A Constant is a parameter or a start.
type Constant struct {
	Var     sym.Expr
	Name    string // what a variant calls it
	IsStart bool
	Value   sym.Expr // none for a parameter that is only declared positive
	Derived bool     // Value holds other constants, or was worked out from them
	at      int
}

// A Part is a named piece of an equation.
type Part struct {
	Var, Written sym.Expr
	Label        string
}

// A Memory is the past of Input, weighted by an Erlang kernel with Order stages.
type Memory struct {
	Var, Input, Order, Rate sym.Expr
	Written                 sym.Expr // Input in terms of named parts
	at                      int
}

// IsWrittenWith reports whether two memories come from one place in the text.
func (m Memory) IsWrittenWith(other Memory) bool { return m.at == other.at }

// A Delay is the value of a state Lag ago.
type Delay struct {
	Var   sym.Expr
	State int
	Lag   sym.Expr
	at    int
}

// A Pulse changes states at given times, periodically, or when a condition turns true.
type Pulse struct {
	Keyword string     // "at", "every" or "when"
	When    []sym.Expr // the times, the period, or the condition
	States  []int
	Values  []sym.Expr
	at      int
}

// A Symbol is how a variable is written.
type Symbol struct{ Text, TeX string }

// Notation says how each variable is written.
type Notation map[sym.Expr]Symbol

func symbolOf(spelling string) Symbol { return Symbol{spelling, syntax.TeX(spelling)} }

// Text writes an expression as the language reads it.
func (n Notation) Text(e sym.Expr) string {
	return sym.Printer{Name: func(v sym.Expr) string { return n[v].Text }}.Print(e)
}

// TeX typesets an expression.
func (n Notation) TeX(e sym.Expr) string {
	return sym.Printer{TeX: true, Name: func(v sym.Expr) string { return n[v].TeX }}.Print(e)
}

// Merge gives the notation of both.
func (n Notation) Merge(other Notation) Notation {
	both := make(Notation, len(n)+len(other))
	maps.Copy(both, other)
	maps.Copy(both, n)
	return both
}

// Bar is the variable that stands for the equilibrium value of another.
func Bar(v sym.Expr) sym.Expr { return sym.Name("bar(" + v.Name() + ")") }

// add records how a variable and its equilibrium value are written.
func (n Notation) add(v sym.Expr, s Symbol) {
	n[v] = s
	n[Bar(v)] = Symbol{"bar(" + s.Text + ")", syntax.Barred(s.TeX)}
}

// Expand writes the named parts into an expression.
func (d *Definition) Expand(e sym.Expr) sym.Expr { return sym.Replacer(d.expanded)(e) }

// StateIndex finds a state by any spelling of its name, and gives -1 if there is none.
func (d *Definition) StateIndex(name string) int {
	v := variable(name)
	switch i, isState := d.places[v]; {
	case !isState:
		return -1
	case i < len(d.States) && d.States[i].Var == v:
		return i
	}
	return slices.IndexFunc(d.States, func(s State) bool { return s.Var == v }) // in a copy that has left some out
}

// StateIndices finds a state, or all those of a list or a row.
func (d *Definition) StateIndices(name string) (indices []int) {
	if i := d.StateIndex(name); i >= 0 {
		return []int{i}
	}
	list, at := splitItem(name)
	if items, found := d.Lists[variable(list)].at(at); found && d.isListOfStates(variable(list)) {
		items.each(nil, func(_ []int, x sym.Expr) { indices = append(indices, d.places[x]) })
	}
	return indices
}

// StateNames lists the states as the user spelt them.
func (d *Definition) StateNames() []string {
	names := make([]string, len(d.States))
	for i, s := range d.States {
		names[i] = s.Name
	}
	return names
}

// ParameterNames lists the parameters in the order in which they were written.
func (d *Definition) ParameterNames() (names []string) {
	for _, c := range d.Written() {
		if !c.IsStart {
			names = append(names, c.Name)
		}
	}
	return names
}

// Written lists the constants in the order in which they were written.
func (d *Definition) Written() []Constant {
	return slices.SortedStableFunc(slices.Values(d.Constants), func(a, b Constant) int { return a.at - b.at })
}

// IsConstant reports whether a variable is a parameter, a start or a number from the notebook.
func (d *Definition) IsConstant(v sym.Expr) bool {
	_, captured := d.captured[v]
	return captured || d.declared[v]
}
