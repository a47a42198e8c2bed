package ecology

import (
	"context"

	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/internal/slice"
)

// A CurveDiagram shows where the equilibria or their stability change across two parameters. It is computed
// in floating point, and then checked against proved equilibria and stability at some eighty places.
type CurveDiagram struct {
	Family Family
	Curves []BifurcationCurve
	Points []CurvePoint // in rising order of the first parameter
	Notes  []string     // what may be missing
}

// A BifurcationCurve is made of bifurcation points of one kind.
type BifurcationCurve struct {
	Kind     string // "fold", "branch", "hopf", "flip" or "neimark-sacker"
	Invaders []int  // the states that enter, if it is a threshold of invasion
	Samples  []CurveSample
}

// A CurveSample is one point of a curve. Its fields are those of a [BifurcationPoint].
type CurveSample struct {
	Value           [2]float64 // of the parameters, in the order of the ranges
	State           []float64
	Frequency       float64
	Criticality     string
	Coefficient     float64
	AlreadyUnstable bool
}

// A CurvePoint is a bifurcation of codimension two.
type CurvePoint struct {
	// Kind is "cusp", "bogdanov-takens", "bautin", "fold-hopf" or "double-hopf"; and for a map "cusp",
	// "generalised-flip", "chenciner", "fold-flip", or "resonance-1:1" to "resonance-1:4".
	Kind            string
	Value           [2]float64 // of the parameters, in the order of the ranges
	State           []float64
	Frequency       float64
	AlreadyUnstable bool // an eigenvalue that takes no part in it is unstable
}

// BifurcationCurves follows the bifurcations of non-negative equilibria over the two ranges of a family.
func BifurcationCurves(ctx context.Context, f Family) (*CurveDiagram, error) {
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	f = f.valued()
	vars, err := f.ranges(2, "K=1..5, m=0.1..0.4")
	if err != nil {
		return nil, err
	}
	var ranges [2]bifurcate.Range
	for k, axis := range f.Axes {
		ranges[k] = bifurcate.Range{Name: axis.Name, Parameter: vars[k], Lo: axis.Min.Float64(), Hi: axis.Max.Float64()}
	}
	plane, err := bifurcate.TracePlane(ctx, f.Model.core, ranges, orSilent(progressOf(ctx)))
	if err != nil {
		return nil, unplaced(err)
	}
	curves := slice.Map(plane.Curves, func(c bifurcate.Curve) BifurcationCurve {
		return BifurcationCurve{c.Kind, c.Invaders, slice.Map(c.Samples, func(s bifurcate.CurveSample) CurveSample { return CurveSample(s) })}
	})
	return &CurveDiagram{f, curves, slice.Map(plane.Points, func(p bifurcate.PlanePoint) CurvePoint { return CurvePoint(p) }), plane.Notes}, nil
}
