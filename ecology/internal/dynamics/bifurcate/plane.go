package bifurcate

import (
	"cmp"
	"context"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/normalform"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A Plane is the curves of bifurcations in two parameters, and their special points.
type Plane struct {
	Curves []Curve
	Points []PlanePoint
	Notes  []string // what may be missing
}

// A Curve is made of bifurcation points of one kind.
type Curve struct {
	Kind     string // "fold", "branch", "hopf", "flip" or "neimark-sacker"
	Invaders []int  // the populations that enter at a threshold of invasion
	Samples  []CurveSample
}

// A CurveSample is one point of a curve. Its fields are those of a [Point].
type CurveSample struct {
	Value           [2]float64
	State           []float64
	Frequency       float64
	Criticality     string
	Coefficient     float64
	AlreadyUnstable bool
}

// A PlanePoint is a bifurcation of codimension two.
type PlanePoint struct {
	Kind            string
	Value           [2]float64
	State           []float64
	Frequency       float64
	AlreadyUnstable bool
}

func (p PlanePoint) place() []float64 { return slices.Concat(p.State, p.Value[:]) }

// A surveyor builds a plane. Equilibria form sheets over it. Lines across those meet the curves,
// each of which is then followed by its own equations.
type surveyor struct {
	*problem
	Plane
	ctx       context.Context
	base      *model.Model
	sheets    map[string]*sheet
	pending   []lineSeed
	loci      []*locus
	extra     int // lines taken beside those of the lattice
	form      *normalform.Form
	bounds    *program.Floats // of the domain
	imbalance *program.Floats // is 0 at an equilibrium
}

// TracePlane finds the curves of bifurcations as two parameters vary.
func TracePlane(ctx context.Context, m *model.Model, ranges [2]Range, progress func(float64)) (*Plane, error) {
	typical, err := m.With(parametersOf(ranges[:]), []number.Real{ranges[0].at(0.5772156649), ranges[1].at(0.6180339887)})
	if err != nil {
		return nil, err
	}
	if err := m.CheckAutonomous(); err != nil {
		return nil, err
	}
	s := &surveyor{problem: newProblem(typical, ranges[:]...), ctx: ctx, base: m, sheets: map[string]*sheet{}}
	s.bounds, s.imbalance = s.domainBounds(), program.Bind(s.balance, s.inputs, typical.Values).Floats(nil)
	grid, err := s.probeLattice(func(done float64) { progress(done / 3) })
	if err != nil {
		return nil, err
	}
	seeds := places(slices.Concat(grid.probes...))
	s.scale(seeds)
	for k, seed := range seeds {
		s.cross(seed)
		progress((1 + 2*float64(k)/float64(len(seeds))) / 3)
	}
	s.drain()
	s.audit(grid)
	s.finish()
	return &s.Plane, ctx.Err()
}

func parametersOf(ranges []Range) (parameters []sym.Expr) {
	for _, r := range ranges {
		parameters = append(parameters, r.Parameter)
	}
	return parameters
}

func (s *surveyor) note(text string) {
	const mostNotes = 5
	if !slices.Contains(s.Notes, text) && len(s.Notes) < mostNotes {
		s.Notes = append(s.Notes, text)
	}
}

// finish lists each special point once, and only then the curves, since one may end at a point that another found.
func (s *surveyor) finish() {
	for _, l := range s.loci {
		for _, p := range l.special {
			isKnown := func(q PlanePoint) bool { return q.Kind == p.Kind && s.distance(p.place(), q.place()) < beside }
			if s.isInside(s.bounds, p.place(), pointOnEdge) && !slices.ContainsFunc(s.Points, isKnown) {
				s.Points = append(s.Points, p)
			}
		}
	}
	slices.SortStableFunc(s.Points, func(a, b PlanePoint) int { return slices.Compare(a.Value[:], b.Value[:]) })
	for _, l := range s.loci {
		s.noteLost(l)
		s.Curves = append(s.Curves, s.curvesOf(l)...)
	}
	rank := func(c Curve) int {
		return slices.Index([]string{"fold", "hopf", "flip", "neimark-sacker", "branch"}, c.Kind)
	}
	slices.SortStableFunc(s.Curves, func(a, b Curve) int { return cmp.Compare(rank(a), rank(b)) })
}
