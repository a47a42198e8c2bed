package bifurcate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/parallel"
	"lotka/ecology/internal/proof/equilibria"
	"lotka/ecology/internal/proof/linearise"
)

// beside is how far from a point, in the picture, its probes lie. Changes that are closer count as one.
const beside = 1e-5

// A probe is what is proved at one value of the parameter.
type probe struct {
	value      float64
	equilibria []proved // the isolated ones
	complete   bool
	continuum  bool
}

// A proved equilibrium has a count of its unstable eigenvalues, or one of the marks below.
type proved struct {
	place    []float64
	face     string
	unstable int
	decided  bool // it is proved stable or unstable
}

// What stands for a count that there is not.
const (
	uncounted          = -1 - iota // rounding hides it, so it may be any
	notSmooth                      // there is no linearisation
	notSmoothAndRepels             // and yet it is proved unstable
)

func (t *tracer) shifted(value, by float64) float64 {
	return t.parameter.decode(t.parameter.encode(value) + by)
}

// probeAt takes a short decimal within a hundredth of the spacing, and not one so round that a threshold might lie on it.
func (t *tracer) probeAt(value, spacing float64) (*probe, error) {
	unit := number.Int(10).PowInt(int(math.Floor(math.Log10(math.Abs(t.shifted(value, spacing)-value)+1e-300))) - 2)
	exact := number.Decimal(math.Floor(value / unit.Float64())).Add(number.Decimal(0.37)).Mul(unit)
	return prove(t.ctx, t.base, []sym.Expr{t.varied}, []number.Real{exact})
}

// prove takes a probe at exact values of the parameters.
func prove(ctx context.Context, base *model.Model, parameters []sym.Expr, values []number.Real) (*probe, error) {
	p := &probe{value: values[0].Float64()}
	m, err := base.With(parameters, values)
	if err != nil {
		return p, err
	}
	finder, err := equilibria.NewFinder(ctx, m)
	if err != nil {
		return p, err
	}
	set, err := finder.All(ctx, nil)
	linear := linearise.New(m)
	for _, point := range set.Points {
		if p.continuum = p.continuum || len(point.Free) > 0; len(point.Free) == 0 && ctx.Err() == nil {
			e := proved{place: number.Floats(slices.Concat(point.X, values)), face: faceOf(m, point.X)}
			e.unstable, e.decided = countUnstable(ctx, linear.At(m.Settled(point.X)), len(m.Lags) > 0)
			p.equilibria = append(p.equilibria, e)
		}
	}
	p.complete = set.Gap == "" && cmp.Or(err, ctx.Err()) == nil
	return p, err
}

func faceOf(m *model.Model, x []number.Real) string {
	present := make([]bool, len(x))
	for i, state := range m.States {
		present[i] = state.Signed || !x[i].IsZero()
	}
	return fmt.Sprint(present)
}

func countUnstable(ctx context.Context, x *linearise.Linearisation, delayed bool) (unstable int, decided bool) {
	if !x.Smooth && x.Repels(ctx).Truth == verdict.False {
		return notSmoothAndRepels, true
	} else if !x.Smooth {
		return notSmooth, false
	}
	count := x.Count(ctx)
	if decided = count.Verdict(false).Truth != verdict.Unknown; count.Undecided > 0 {
		return uncounted, decided
	}
	if delayed {
		return min(count.Unstable, mostRoots-2), decided
	}
	return count.Unstable, decided
}

// probeAll keeps its probes for the audit.
func (t *tracer) probeAll(values []float64, progress func(float64)) ([]*probe, error) {
	probes := make([]*probe, len(values))
	err := parallel.Each(t.ctx, len(values), progress, func(k int) (err error) {
		probes[k], err = t.probeAt(values[k], beside)
		return err
	})
	probes = slices.DeleteFunc(probes, func(p *probe) bool { return p == nil })
	t.probes = append(t.probes, probes...)
	return probes, err
}

// probeBeside goes further from a point where two equilibria are too close for a proof.
func (t *tracer) probeBeside(points []Point) (all []*probe) {
	for _, reach := range []float64{beside, 30 * beside} {
		var values []float64
		for _, p := range points {
			for _, shift := range []float64{-reach, reach} {
				v := t.shifted(p.Value, shift)
				if v > t.shifted(t.lo, beside/10) && v < t.shifted(t.hi, -beside/10) && !t.isProbed(p.Value, 1.5*shift, values) {
					values = append(values, v)
				}
			}
		}
		probes, _ := t.probeAll(values, nil) // one that fails is not complete
		all = append(all, probes...)
	}
	return all
}

// isProbed reports whether a complete probe, or a planned one, lies on one side of a value within the shift.
func (t *tracer) isProbed(value, shift float64, planned []float64) bool {
	within := func(v float64) bool {
		share := (t.parameter.encode(v) - t.parameter.encode(value)) / shift
		return share*math.Abs(shift) > beside/2 && share < 1
	}
	return slices.ContainsFunc(planned, within) || slices.ContainsFunc(t.probes, func(p *probe) bool { return p.complete && within(p.value) })
}

func places(probes []*probe) (all [][]float64) {
	for _, p := range probes {
		for _, e := range p.equilibria {
			all = append(all, e.place)
		}
	}
	return all
}

func (t *tracer) noteGaps(probes []*probe) {
	for _, p := range probes {
		if !p.complete {
			t.note("at some values it was not proved that all equilibria were found, so a branch or a point may be missing")
		}
		if p.continuum {
			t.note("there is a continuum of equilibria at each value, which is not drawn")
		}
		t.Undecided = t.Undecided || slices.ContainsFunc(p.equilibria, func(e proved) bool { return !e.decided })
	}
}

// differs reports whether some face has another number of equilibria, or other counts of unstable eigenvalues.
func (p *probe) differs(q *probe) bool {
	type kind struct {
		face     string
		unstable int
	}
	total, surplus := map[string]int{}, map[kind]int{}
	for sign, side := range map[int]*probe{1: p, -1: q} {
		for _, e := range side.equilibria {
			total[e.face] += sign
			surplus[kind{e.face, e.unstable}] += sign
		}
	}
	for k, n := range surplus {
		if total[k.face] != 0 || n != 0 && !p.hasUncounted(k.face) && !q.hasUncounted(k.face) {
			return true
		}
	}
	return false
}

func (p *probe) hasUncounted(face string) bool {
	return slices.ContainsFunc(p.equilibria, func(e proved) bool { return e.face == face && e.unstable == uncounted })
}
