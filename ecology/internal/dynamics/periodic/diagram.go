// Package periodic follows the periodic orbits of a model, stable and unstable, as a parameter varies.
package periodic

import "lotka/ecology/internal/arithmetic/verdict"

// A Diagram is the branches of periodic orbits, and their special points in rising order.
type Diagram struct {
	Branches []Branch
	Points   []Point
	Notes    []string // what may be missing, and what explains a change of stability that is no Point
}

// A Branch is a curve of orbits, in the order in which it was followed. Its special points are among them.
type Branch struct {
	Orbits       []Orbit
	Began, Ended End
	// Between finds the orbit at a value that lies between those of Orbits[k] and Orbits[k+1].
	Between func(k int, value float64) (Orbit, bool)
}

// An End says where a branch begins or ends, and how.
type End struct {
	Kind   string // one of the constants below
	Value  float64
	Reason string // why it was lost, or what the orbit tends to; a phrase, or empty
}

// The kinds of special points, and of ends.
const (
	Fold       = "fold"
	Doubling   = "period-doubling" // as an end: the branch meets the one of half its period
	Torus      = "torus"
	Homoclinic = "homoclinic" // the period grows without bound while the parameter converges

	Hopf      = "hopf"      // the orbit shrinks to an equilibrium
	Range     = "range"     // the parameter reaches an end of its range
	Closed    = "closed"    // the branch comes back to its first orbit
	Branching = "branching" // it meets another branch, as when a population vanishes
	Lost      = "lost"
)

// An Orbit is one periodic orbit. States are in the model's own units and order.
type Orbit struct {
	Value, Period   float64
	Least, Greatest []float64
	// Multipliers leave out the trivial 1 of an autonomous flow. The largest modulus is first.
	Multipliers []complex128
	// Stable is unknown at a special point, and where the multipliers fail their check.
	Stable verdict.Truth
	// Profile gives times from 0 to the period, and the state at each.
	Profile func() (times []float64, states [][]float64)
}

// A Point is where the orbits or their stability change. At a homoclinic point, Period is infinite,
// and the rest is of the longest orbit that was found.
type Point struct {
	Kind string // Fold, Doubling, Torus or Homoclinic
	Orbit
	Branch int    // its index in Branches
	Detail string // a phrase such as "to a saddle-node", or empty
}
