package model

import "lotka/ecology/internal/language/sym"

// Chance is what a system's Rates leave out, since those are its mean rates. Like them, it is in terms of Vars and Lags.
type Chance struct {
	// Drift holds, for each of Vars, its rate between events, which is sym.Zero for a pure count.
	// For a map it holds the next value, in terms of the draws too.
	Drift       []sym.Expr
	Transitions []Transition
	Noise       []Noise
	Sources     []sym.Expr // the Wiener processes: dW, dW1, dW[2] and so on
	Draws       []Draw     // each after those that its arguments hold
	// Parameters holds the constants that a run with chance reads, and the jumps in those alone.
	Parameters []sym.Expr
}

// A Transition is an event: at its rate, the states take their new values together.
type Transition struct {
	Rate   sym.Expr
	States []int
	Values []sym.Expr // in terms of the draws too
	Draws  []Draw     // made anew each time that it happens
	Line   Line
}

// A Noise is the term Scale·dW in the equation of a state, which has one at most for each source.
type Noise struct {
	State, Source int
	Scale         sym.Expr
	Line          Line
}

// A Draw is a random number, for which Var stands.
type Draw struct {
	Var       sym.Expr
	Law       string // as it is called: "poisson"
	Arguments []sym.Expr
	Line      Line
}

// A Line is where something was written, for a mistake that only a run can show, perhaps in another cell.
type Line struct {
	Number int // counted from the line `model name`, which is 1
	Text   string
}
