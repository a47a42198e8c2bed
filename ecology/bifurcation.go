package ecology

import (
	"context"

	"lotka/ecology/internal/dynamics/bifurcate"
)

// A BifurcationPoint is where the equilibria or their stability change.
type BifurcationPoint struct {
	// Kind is "fold", "branch", "hopf", "flip" or "neimark-sacker" where an eigenvalue crosses the boundary of
	// stability; "corner" where an equilibrium meets a corner or a jump of the equations; and "singular" where a
	// branch ends otherwise.
	Kind  string
	Value float64 // of the parameter
	State []float64
	// Frequency is in radians for each unit of time, or for each step; it is 0 at a fold or a branch point.
	Frequency float64
	// Criticality is "supercritical", "subcritical" or "degenerate" at a Hopf, flip or Neimark–Sacker point, if the
	// hypotheses of Hopf's theorem hold there, and otherwise empty.
	Criticality string
	// Coefficient is that of the normal form there, for an eigenvector of length 1, and otherwise NaN.
	Coefficient float64
	// AlreadyUnstable says that another eigenvalue is unstable, so that what is born here is unstable too.
	AlreadyUnstable bool
	// Cause says how a branch ends at a singular point. A state that goes to infinity there is infinite in State.
	Cause string
}

// A BranchSample is one equilibrium of a branch.
type BranchSample struct {
	Value   float64 // of the parameter
	State   []float64
	Stable  Truth      // unknown at a bifurcation point
	Leading complex128 // the eigenvalue that decides stability
}

// A BifurcationDiagram shows how the equilibria change with one parameter. It is computed in floating
// point, and then checked against proved equilibria and stability at some thirty values and beside each point.
type BifurcationDiagram struct {
	Family   Family
	Branches [][]BranchSample
	Points   []BifurcationPoint // strictly inside the range, in rising order
	Notes    []string           // what may be missing
	// Undecided says that the stability of some equilibria is unknown, so that a change in it could not be seen.
	Undecided bool
}

func orSilent(report func(float64)) func(float64) {
	if report == nil {
		return func(float64) {}
	}
	return report
}

// Bifurcation follows every branch of non-negative equilibria over the one range of a family.
func Bifurcation(ctx context.Context, f Family) (*BifurcationDiagram, error) {
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	f = f.valued()
	vars, err := f.ranges(1, "K=1..5")
	if err != nil {
		return nil, err
	}
	d, err := bifurcate.Trace(ctx, f.Model.core, vars[0], f.Axes[0].Min.Float64(), f.Axes[0].Max.Float64(), orSilent(progressOf(ctx)))
	if err != nil {
		return nil, unplaced(err)
	}
	return newDiagram(f, d), nil
}

func newDiagram(f Family, traced *bifurcate.Diagram) *BifurcationDiagram {
	d := &BifurcationDiagram{Family: f, Branches: make([][]BranchSample, len(traced.Branches)), Notes: traced.Notes, Undecided: traced.Undecided}
	for i, branch := range traced.Branches {
		for _, sample := range branch {
			d.Branches[i] = append(d.Branches[i], BranchSample(sample))
		}
	}
	for _, p := range traced.Points {
		d.Points = append(d.Points, BifurcationPoint(p))
	}
	return d
}

// ByStability gives the points that change what is stable, and those on branches that are unstable anyway.
func (d *BifurcationDiagram) ByStability() (decisive, others []BifurcationPoint) {
	for _, p := range d.Points {
		if p.AlreadyUnstable {
			others = append(others, p)
		} else {
			decisive = append(decisive, p)
		}
	}
	return decisive, others
}
