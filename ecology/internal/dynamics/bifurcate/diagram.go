package bifurcate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/dynamics/continuation"
	"lotka/ecology/internal/dynamics/normalform"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A Diagram is the branches of equilibria, and their special points in rising order.
type Diagram struct {
	Branches  [][]Sample
	Points    []Point
	Notes     []string // what may be missing
	Undecided bool     // the stability of some equilibrium was not decided at some probe
}

// A Point is where the equilibria or their stability change.
type Point struct {
	Kind  string // "fold", "branch", "hopf", "flip", "neimark-sacker", "corner" or "singular"
	Value float64
	State []float64
	// Frequency is in radians for each unit of time, or for each step; it is 0 at a fold or a branch point.
	Frequency float64
	// Criticality is "supercritical", "subcritical" or "degenerate" at a Hopf, flip or Neimark–Sacker point, and otherwise empty.
	Criticality string
	// Coefficient is that of the normal form there, for an eigenvector of length 1, and otherwise NaN.
	Coefficient float64
	// AlreadyUnstable says that another eigenvalue is unstable, so that what is born here is unstable too.
	AlreadyUnstable bool
	// Cause says how a branch ends at a singular point.
	Cause string
}

func (p Point) place() []float64 { return append(slices.Clone(p.State), p.Value) }

// A Sample is one equilibrium of a branch. At a special point, Stable is unknown.
type Sample struct {
	Value   float64
	State   []float64
	Stable  verdict.Truth
	Leading complex128
}

// seedCount is the number of values at which all equilibria are found. A closed branch that fits
// between two of them, and meets no other, is missed.
const seedCount = 24

type tracer struct {
	*problem
	Diagram
	ctx       context.Context
	base      *model.Model
	varied    sym.Expr
	lo, hi    float64
	parameter axis
	faces     map[string]*face
	branches  []*branch
	form      *normalform.Form
	probes    []*probe
	spent     int // probes taken in bisection
}

// Trace finds the diagram as a parameter of the model goes from lo to hi.
func Trace(ctx context.Context, m *model.Model, parameter sym.Expr, lo, hi float64, progress func(float64)) (*Diagram, error) {
	// A value with no special property fixes the layout: which delays are not 0, and whether the parameter can vary at all.
	typical, err := m.With([]sym.Expr{parameter}, []number.Real{number.Decimal(lo + (hi-lo)*0.5772156649)})
	if err != nil {
		return nil, err
	}
	if err := m.CheckAutonomous(); err != nil {
		return nil, err
	}
	r := Range{Parameter: parameter, Lo: lo, Hi: hi}
	t := &tracer{problem: newProblem(typical, r), ctx: ctx, base: m, varied: parameter, lo: lo, hi: hi, parameter: r.axis(), faces: map[string]*face{}}
	probes, err := t.probeAll(t.seedValues(), func(done float64) { progress(done / 2) })
	if err != nil {
		return nil, err
	}
	t.noteGaps(probes)
	seeds := places(probes)
	t.scale(seeds)
	for k, seed := range seeds {
		t.follow(seed)
		progress(0.5 + float64(k)/float64(2*len(seeds)))
	}
	for round, known := 0, 0; known < len(t.Points) && round < 4; round++ {
		found := t.Points[known:]
		known = len(t.Points)
		t.followBeside(found)
	}
	located := t.audit()
	points := slices.Concat(t.Points, located)
	t.followBeside(located) // only to draw what was missed
	t.Points = points
	t.finishPoints()
	t.clipToDomain()
	return &t.Diagram, ctx.Err()
}

// followBeside picks up the branches on both sides of each point.
func (t *tracer) followBeside(points []Point) {
	for _, seed := range places(t.probeBeside(points)) {
		t.follow(seed)
	}
}

func (t *tracer) finishPoints() {
	slices.SortStableFunc(t.Points, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
	for i, p := range t.Points {
		if p.Kind == "hopf" || p.Kind == "flip" || p.Kind == "neimark-sacker" {
			t.Points[i].Coefficient, t.Points[i].Criticality = t.criticality(p)
		}
	}
}

// seedValues avoid round numbers, where thresholds lie. Over a wide range, half are spaced by ratios.
func (t *tracer) seedValues() (values []float64) {
	span := t.hi - t.lo
	for k := range seedCount {
		share := (float64(k) + 0.382) / seedCount
		if values = append(values, t.lo+span*share); k%2 == 1 && t.lo >= 0 && span > 20*t.lo {
			values[k] = t.hi * math.Pow(max(t.lo/t.hi, 1e-4), share)
		}
	}
	return append(values, t.shifted(t.lo, 1.3*beside), t.shifted(t.hi, -1.3*beside))
}

func (t *tracer) note(text string) {
	if !slices.Contains(t.Notes, text) {
		t.Notes = append(t.Notes, text)
	}
}

// follow traces the branch through a seed, unless that has been done.
func (t *tracer) follow(seed []float64) {
	free := t.freeAt(seed)
	key := fmt.Sprint(free)
	if t.faces[key] == nil {
		t.faces[key] = t.newFace(free)
	}
	f := t.faces[key]
	z := f.encode(seed)
	if t.ctx.Err() != nil || slices.ContainsFunc(t.branches, func(b *branch) bool { return b.face == f && b.holds(z) }) {
		return
	}
	first, ok := f.Start(z)
	if !ok || !(f.room(first.Z) >= 0) {
		return
	}
	points, _ := f.Through(first, f.room)
	b := t.newBranch(f, points)
	// A branch that stalled short of this seed has now been traced again, and further.
	for k, old := range slices.Backward(t.branches) {
		if old.face == f && len(old.nodes) > 0 && b.holds(old.nodes[len(old.nodes)/3].Z) {
			t.branches, t.Branches = slices.Delete(t.branches, k, k+1), slices.Delete(t.Branches, k, k+1)
		}
	}
	t.branches, t.Branches = append(t.branches, b), append(t.Branches, t.examine(b))
}

// holds reports whether a point of the face lies on this branch.
func (b *branch) holds(z []float64) bool {
	return b.Holds(slice.Map(b.nodes, func(n node) continuation.Point { return n.Point }), z, noise)
}
