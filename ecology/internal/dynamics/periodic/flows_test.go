package periodic

import (
	"math"
	"slices"
	"strings"
	"testing"

	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/language/model"
)

func traceFlow(t *testing.T, lines string, lo, hi float64) *Diagram {
	t.Helper()
	m, err := model.Define("model m\n"+strings.ReplaceAll(lines, "; ", "\n")+"\nend", nil)
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Model: m, Lo: lo, Hi: hi, Progress: func(float64) {}}
	if p.Parameter, err = m.Settable("p"); err == nil && m.CheckAutonomous() == nil {
		p.Equilibria, err = bifurcate.Trace(t.Context(), m, p.Parameter, lo, hi, p.Progress)
	}
	if err != nil {
		t.Fatal(err)
	}
	d, err := TraceFlow(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

const (
	plane = "; x(0) = 1.1; y(0) = 0; signed x, y"
	space = plane + ", z; z(0) = 0"
	// The start is at rest, so only a Hopf point leads to the cycles.
	bautin = "s = x^2 + y^2; g = p + s - s^2; dx/dt = x*g - y; dy/dt = y*g + x; p = 0.1; x(0) = 0; y(0) = 0; signed x, y"
)

// The values for Rössler's system, the SEIR model and the Allee effect were found by shooting with SciPy. The rest are exact.
func TestSpecialPointsOfFlows(t *testing.T) {
	type point struct {
		kind   string
		value  float64
		detail string
	}
	for _, c := range []struct {
		name, lines string
		lo, hi      float64
		ends        string
		points      []point
	}{
		{"isola", "g = 1 - p^2 - (x^2 + y^2 - 2)^2; dx/dt = x*g - y; dy/dt = y*g + x; p = 0" + plane, -3, 3,
			"closed closed", []point{{Fold, -1, ""}, {Fold, 1, ""}}},
		{"Hopf at the upper end", bautin, -1, 0, "hopf range", []point{{Fold, -0.25, ""}}},
		{"Hopf at 0, beside the range", bautin, -0.3, -0.2, "range range", []point{{Fold, -0.25, ""}}},
		{"torus", "dx/dt = (z - 0.7)*x - 3.5*y; dy/dt = 3.5*x + (z - 0.7)*y; dz/dt = p + z - z^3/3 - (x^2 + y^2)*(1 + z/4); p = 3" + space, 1.5, 2,
			"range range", []point{{Torus, 2.04*1.175 - 0.7 + 0.343/3, ""}}},
		{"neutral saddle", "g = 1 - x^2 - y^2; dx/dt = x*g - y; dy/dt = y*g + x; dz/dt = p*z; p = 1" + space, 1, 3, "range range", nil},
		{"season of no strength", "g = p + s*sin(t) - x^2 - y^2; dx/dt = x*g - y; dy/dt = y*g + x; s = 0; p = 1" + plane, 1, 2, "range range", nil},
		{"saddle-node", "g = 1 - x^2 - y^2; dx/dt = x*g - y*(1 + p - x); dy/dt = y*g + x*(1 + p - x); p = 2" + plane, -1, 3,
			"homoclinic range", []point{{Homoclinic, 0, "saddle-node"}}},
		{"saddle loop", "dx/dt = y; dy/dt = x - x^2 - y*(y^2/2 - x^2/2 + x^3/3 - p); p = -0.1" + plane, -1, 1,
			"hopf homoclinic", []point{{Homoclinic, 0, "saddle near (0, 0)"}}},
		{"Allee", "dN/dt = N*(N - 0.2)*(1 - N) - N*P; dP/dt = P*(N - p); p = 0.7; N(0) = 0.7; P(0) = 0.1", 0.3, 0.9,
			"hopf homoclinic", []point{{Homoclinic, 0.5384159835, "heteroclinic"}}},
		{"slow turn", "g = 1 - x^2 - y^2; dx/dt = x*g - p*y; dy/dt = y*g + p*x; p = 1" + plane, 0, 1, "range range", nil},
		{"canard", "dx/dt = 20*(y - x^3/3 + x); dy/dt = p - x; p = 0.5" + plane, -1.5, 1.5, "hopf hopf", nil},
		{"Rössler", "dx/dt = -y - z; dy/dt = x + 0.2*y; dz/dt = 0.2 + z*(x - p); p = 2.5" + space, 2.5, 4,
			"range range period-doubling range", []point{{Doubling, 2.8324450279, ""}, {Doubling, 3.8373581684, ""}}},
		{"SEIR", "new = 1800*(1 + p*cos(2*pi*t))*S*I; dS/dt = 0.02*(1 - S) - new; dE/dt = new - 35.86*E; dI/dt = 35.84*E - 100.02*I; " +
			"p = 0.02; S(0) = 0.06; E(0) = 0.001; I(0) = 0.001", 0, 0.1, "range range period-doubling range", []point{{Doubling, 0.0541726177, ""}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, ends := traceFlow(t, c.lines, c.lo, c.hi), []string{}
			for _, b := range d.Branches {
				ends = append(ends, b.Began.Kind, b.Ended.Kind)
			}
			if strings.Join(ends, " ") != c.ends || len(d.Notes) > 0 {
				t.Errorf("the ends are %v, with the notes %q", ends, d.Notes)
			}
			if !slices.EqualFunc(d.Points, c.points, func(got Point, want point) bool {
				return got.Kind == want.kind && math.Abs(got.Value-want.value) < 2e-8 && strings.Contains(got.Detail, want.detail)
			}) {
				t.Errorf("the points are %v", d.Points)
			}
		})
	}
}

// The cycle without z has x² + y² = p, so z grows at the mean rate p/2 - 1/2.
func TestStabilityCountsInvasion(t *testing.T) {
	d := traceFlow(t, "g = p - x^2 - y^2; dx/dt = x*g - y; dy/dt = y*g + x; dz/dt = z*(x^2 - 0.5); p = 0.5; z(0) = 0"+plane, -1, 2)
	for _, o := range d.Branches[0].Orbits {
		if math.Abs(o.Value-1) > 1e-6 && o.Stable != verdict.Of(o.Value < 1) || o.Greatest[2] != 0 {
			t.Errorf("at %v, stable is %v and z reaches %v", o.Value, o.Stable, o.Greatest[2])
		}
	}
	if len(d.Points) > 0 || len(d.Notes) != 1 || !strings.Contains(d.Notes[0], "at p = 1 the cycle of period 6.28319 without z") {
		t.Errorf("the points are %v, and the notes %q", d.Points, d.Notes)
	}
}

// The cycles have x² + y² = (p - lo)(lo + 1 - p), and the start is at rest.
func TestHopfPointsAtBothEnds(t *testing.T) {
	for lo, growth := range []string{"p*(1 - p)", "(p - 1)*(2 - p)"} {
		d := traceFlow(t, "g = "+growth+" - x^2 - y^2; dx/dt = x*g - y; dy/dt = y*g + x; p = 0.5; x(0) = 0; y(0) = 0; signed x, y", float64(lo), float64(lo+1))
		if len(d.Branches) != 1 || len(d.Notes) > 0 {
			t.Fatalf("%d branches, with the notes %q", len(d.Branches), d.Notes)
		}
		if from, to := d.Branches[0].Began.Value, d.Branches[0].Ended.Value; min(from, to) != float64(lo) || max(from, to) != float64(lo+1) {
			t.Errorf("the branch goes from %v to %v", from, to)
		}
		if o, _ := d.Branches[0].At(float64(lo) + 0.5); len(o) != 1 || math.Abs(o[0].Greatest[0]-0.5) > 1e-5 {
			t.Errorf("the middle cycles are %v", o)
		}
	}
}

func TestDegenerateHopfPointEnds(t *testing.T) {
	d := traceFlow(t, "dx/dt = x*(1 - y - p*x); dy/dt = y*(x - 1); p = 0.1; x(0) = 2; y(0) = 1", -0.5, 0.5)
	if len(d.Branches) != 1 || len(d.Points) > 0 || !strings.Contains(d.Branches[0].Ended.Reason, "whole family") {
		t.Errorf("%+v", d)
	}
}

// At p = 0 van der Pol's oscillator is linear, so its circles are neutral and do not fold.
func TestCyclesSideBySideAreNotJudged(t *testing.T) {
	d := traceFlow(t, "dx/dt = y; dy/dt = p*(1 - x^2)*y - x; p = 1"+plane, -1, 2)
	if len(d.Points) > 0 || slices.ContainsFunc(d.Branches[0].Orbits, func(o Orbit) bool { return o.Stable != verdict.Unknown }) {
		t.Errorf("the points are %v, and the circles %v", d.Points, d.Branches[0].Orbits)
	}
}
