package periodic

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/dynamics/collocation"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/tangent"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// A Problem is a model with one parameter that goes from Lo to Hi.
type Problem struct {
	Model     *model.Model
	Parameter sym.Expr
	Lo, Hi    float64
	// Equilibria is the diagram over the same range. It is nil for a model that depends on time.
	Equilibria *bifurcate.Diagram
	Progress   func(done float64)
}

// A Discretiser gives the equations for the orbits of the states m.Vars[free[k]], each held as its
// logarithm where logged[k]. The other states are 0.
type Discretiser func(m *model.Model, free []int, logged []bool) collocation.Equations

// A tracer gathers the branches of a flow.
type tracer struct {
	Problem
	Diagram
	ctx        context.Context
	m          *model.Model // at a value with no special property
	discretise Discretiser
	season     *season // nil if the rates do not depend on time
	faces      map[string]*face
	walks      []*walk
	target     *Problem // a narrower range: if there is one, a branch is wanted only until it gets there
	work       int      // intervals, weighted by their states, in all of Newton's steps
}

// TraceFlow follows the cycles of differential equations, with discrete delays or without.
func TraceFlow(ctx context.Context, p Problem) (*Diagram, error) {
	m, err := p.variant(p.share(typicalShare))
	if err != nil {
		return nil, err
	}
	if len(m.Lags) > 0 {
		return traceDelayed(ctx, p, m)
	}
	if err := tangent.Check(m); err != nil {
		return nil, err
	}
	if len(m.Pulses) > 0 || jumps(m) {
		return nil, fmt.Errorf("the cycles of %s cannot be followed, since it has pulses or its rates jump; a smooth switch such as tanh will do", m.Name)
	}
	return TraceWith(ctx, p, func(m *model.Model, free []int, logged []bool) collocation.Equations {
		return newFlow(m, p.Parameter, free, logged)
	})
}

// jumps reports whether the rates may jump in the course of a run.
func jumps(m *model.Model) bool {
	varying := append([]sym.Expr{m.Time}, m.Vars...)
	return slices.ContainsFunc(sym.Find(m.Rates, sym.If, sym.Floor, sym.Ceil, sym.Mod), func(e sym.Expr) bool { return e.Arg(0).Uses(varying...) })
}

// TraceWith follows cycles from each Hopf point, from where the start leads, and from Hopf points beside the range.
func TraceWith(ctx context.Context, p Problem, discretise Discretiser) (*Diagram, error) {
	m, err := p.variant(p.share(typicalShare))
	if err != nil {
		return nil, err
	}
	t := &tracer{Problem: p, ctx: ctx, m: m, discretise: discretise, faces: map[string]*face{}}
	if t.season, err = p.readSeason(); err != nil {
		return nil, err
	}
	hopf, values := t.hopfPoints(), t.seedValues()
	for k := 0; k < len(hopf)+len(values) && ctx.Err() == nil; k++ {
		if t.work > mostWork {
			t.note("the limit on work was reached, so branches may be missing; a narrower range may show them")
		} else if k < len(hopf) {
			t.fromHopf(hopf[k])
		} else {
			t.fromStart(values[k-len(hopf)])
		}
		p.Progress(float64(k+1) / float64(len(hopf)+len(values)))
	}
	t.fromOutside()
	for _, w := range t.walks {
		t.report(w)
	}
	slices.SortStableFunc(t.Points, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
	t.ctx = context.WithoutCancel(ctx) // for Branch.Between
	return &t.Diagram, ctx.Err()
}

// typicalShare of the range is no round number, where thresholds lie.
const typicalShare = 0.5772156649

func (p Problem) share(s float64) float64 { return p.Lo + s*(p.Hi-p.Lo) }

func (t *tracer) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(t.Notes, text) {
		t.Notes = append(t.Notes, text)
	}
}

func (t *tracer) name(v sym.Expr) string { return t.m.Symbols.Text(v) }

// where names a value of the parameter.
func (t *tracer) where(value float64) string {
	return fmt.Sprintf("%s = %.7g", t.name(t.Parameter), value)
}

// A season is the period of the forcing, factor·|value|^power.
type season struct{ factor, power float64 }

func (s *season) period(value float64) float64 { return s.factor * math.Pow(math.Abs(value), s.power) }

func (s *season) logPeriod(value float64) float64 { return math.Log(s.period(value)) }

// count gives the number of seasons in an orbit.
func (s *season) count(o *collocation.Orbit) float64 {
	return math.Round(math.Exp(o.LogPeriod() - s.logPeriod(o.Value())))
}

// readSeason allows the parameter to be the forcing's period or its frequency.
func (p Problem) readSeason() (*season, error) {
	values, periods := []float64{p.share(typicalShare), p.share(0.3183), p.share(0.8862)}, []float64{}
	for _, value := range values {
		m, err := p.variant(value)
		if err != nil {
			return nil, err
		}
		period, err := forcing.Period(m)
		if err != nil || period.Float64() == 0 {
			return nil, err
		}
		periods = append(periods, period.Float64())
	}
	for _, power := range []float64{0, 1, -1} {
		s := &season{periods[0] / math.Pow(math.Abs(values[0]), power), power}
		if math.Abs(s.logPeriod(values[1])-math.Log(periods[1]))+math.Abs(s.logPeriod(values[2])-math.Log(periods[2])) < 1e-12 {
			return s, nil
		}
	}
	return nil, fmt.Errorf("the period of the forcing must be constant, or in direct or inverse proportion to %s", p.Model.Symbols.Text(p.Parameter))
}
