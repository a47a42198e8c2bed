package ecology

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"lotka/ecology/internal/dynamics/bifurcate"
	"lotka/ecology/internal/dynamics/delayed"
	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/periodic"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A CycleDiagram shows how the periodic orbits change with one parameter. It is computed in floating point.
type CycleDiagram struct {
	Family     Family
	Equilibria *BifurcationDiagram // nil if the model depends on time
	Branches   []CycleBranch
	Points     []CyclePoint // in rising order
	Notes      []string     // what may be missing

	varied []sym.Expr
	mutex  sync.Mutex // the branches share their working storage
	traced []periodic.Branch
}

// A CycleBranch is a curve of periodic orbits, with its special points among them.
type CycleBranch struct {
	Samples      []CycleSample
	Began, Ended CycleEnd
}

// A CycleEnd says where and how a branch begins or ends.
type CycleEnd struct {
	// Kind is "hopf", "period-doubling", "homoclinic", "range", "closed", "branching" or "lost".
	Kind   string
	Value  float64 // of the parameter
	Reason string  // why it was lost, or what the orbit tends to; it may be empty
}

// A CycleSample is one periodic orbit of a branch.
type CycleSample struct {
	Value, Period float64
	Min, Max      []float64
	// Multipliers has the largest first, and leaves out the 1 along the cycle of a flow that does not depend on time.
	Multipliers []complex128
	Stable      Truth       // unknown at a special point
	Generations [][]float64 // a map's states, once round
}

// A CyclePoint is where the periodic orbits or their stability change. At a doubling the orbit is the one
// that doubles. At a homoclinic point the period is infinite, and the rest is of the longest orbit found.
type CyclePoint struct {
	Kind string // "fold", "period-doubling", "torus" or "homoclinic"
	CycleSample
	Detail string // a phrase such as "to a saddle-node", or empty
}

// Cycles follows periodic orbits, stable and unstable, over the one range of a family.
func Cycles(ctx context.Context, f Family) (*CycleDiagram, error) {
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	if len(f.Axes) == 1 && f.Model.StateIndex(f.Axes[0].Name) >= 0 {
		return nil, &Error{Message: f.Axes[0].Name + " is a state, and cycles do not depend on its start", Hint: "Vary a parameter instead."}
	}
	f = f.valued()
	vars, err := f.ranges(1, "K=1..5")
	if err != nil {
		return nil, err
	}
	d, progress := &CycleDiagram{Family: f, varied: vars}, orSilent(progressOf(ctx))
	p := periodic.Problem{
		Model: f.Model.core, Parameter: vars[0], Lo: f.Axes[0].Min.Float64(), Hi: f.Axes[0].Max.Float64(),
		Progress: func(done float64) { progress(0.25 + 0.75*done) },
	}
	if p.Model.CheckAutonomous() == nil {
		if p.Equilibria, err = bifurcate.Trace(ctx, p.Model, p.Parameter, p.Lo, p.Hi, func(done float64) { progress(done / 4) }); err != nil {
			return nil, unplaced(err)
		}
		d.Equilibria = newDiagram(f, p.Equilibria)
	}
	trace := periodic.TraceFlow
	switch {
	case p.Model.Discrete:
		trace = periodic.TraceMap
	case periodic.NeedsStrobe(p.Model):
		trace = periodic.TraceStrobe
	}
	traced, err := trace(ctx, p)
	if err != nil {
		return nil, unplaced(err)
	}
	d.fill(traced)
	return d, nil
}

func (d *CycleDiagram) fill(traced *periodic.Diagram) {
	d.traced, d.Notes = traced.Branches, traced.Notes
	for _, b := range traced.Branches {
		d.Branches = append(d.Branches, CycleBranch{slice.Map(b.Orbits, d.sample), CycleEnd(b.Began), CycleEnd(b.Ended)})
		for _, end := range []periodic.End{b.Began, b.Ended} {
			if end.Kind == periodic.Lost {
				d.Notes = append(d.Notes, fmt.Sprintf("branch %d of cycles is lost at %s = %.6g: %s", len(d.Branches), d.Family.Axes[0].Name, end.Value, end.Reason))
			}
		}
	}
	for _, p := range traced.Points {
		d.Points = append(d.Points, CyclePoint{p.Kind, d.sample(p.Orbit), p.Detail})
	}
	if d.Equilibria != nil {
		d.Notes = append(d.Notes, d.Equilibria.Notes...)
	}
}

func (d *CycleDiagram) sample(o periodic.Orbit) CycleSample {
	n := len(d.Family.Model.core.States)
	s := CycleSample{Value: o.Value, Period: o.Period, Min: o.Least[:n], Max: o.Greatest[:n], Multipliers: o.Multipliers, Stable: o.Stable}
	if d.Family.Model.Discrete() {
		_, states := o.Profile()
		s.Generations = slice.Map(states[1:], func(x []float64) []float64 { return x[:n] })
	}
	return s
}

// At gives the cycles of all branches at one value of the parameter, in the order of the branches.
func (d *CycleDiagram) At(ctx context.Context, value Number) (cycles []*PeriodicOrbit, err error) {
	axis, x := d.Family.Axes[0], value.Float64()
	if lo, hi := axis.Min.Float64(), axis.Max.Float64(); !(x >= lo && x <= hi) {
		return nil, fmt.Errorf("the cycles were followed from %s = %g to %g, which leaves out %g", axis.Name, lo, hi, x)
	}
	m, err := d.Family.Model.with(d.varied, []Number{value})
	if err != nil {
		return nil, err
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for i, b := range d.traced {
		orbits, ok := b.At(x)
		if !ok {
			return nil, fmt.Errorf("the cycle of branch %d could not be found at %s = %g, which may be too close to a special point", i+1, axis.Name, x)
		}
		for _, o := range orbits {
			cycle, err := d.periodicOrbit(ctx, m, o)
			if err != nil {
				return nil, err
			}
			cycles = append(cycles, cycle)
		}
	}
	return cycles, nil
}

func (d *CycleDiagram) periodicOrbit(ctx context.Context, m *Model, o periodic.Orbit) (*PeriodicOrbit, error) {
	s, multipliers := d.sample(o), slices.Clone(o.Multipliers)
	stable := Unknown.Because("a multiplier is too close to modulus 1, or not accurate enough, to tell")
	if s.Stable != Unknown && math.Abs(cmplx.Abs(multipliers[0])-1) > cycleMargin { // near a fold, a small error in the orbit moves it far
		stable = s.Stable.Because("the leading multiplier has modulus %.6g", cmplx.Abs(multipliers[0]))
	}
	if !m.Discrete() && d.Equilibria != nil {
		outside := slices.DeleteFunc(slices.Clone(multipliers), func(z complex128) bool { return cmplx.Abs(z) <= 1 })
		multipliers = slices.Insert(multipliers, len(outside), 1)
	}
	forced, err := forcing.Period(m.core)
	if err != nil {
		return nil, unplaced(err)
	}
	run, err := runAlong(ctx, m, o)
	return &PeriodicOrbit{Period: s.Period, Multipliers: multipliers, Stable: stable, Min: s.Min, Max: s.Max, Run: run, Forcing: forced.Float64()}, err
}

// runAlong goes once round an orbit. It starts afresh from each point, since one run would leave an unstable orbit.
func runAlong(ctx context.Context, m *Model, o periodic.Orbit) (*Run, error) {
	times, states := o.Profile()
	if len(m.core.Lags) > 0 {
		return runRound(m, delayed.PathThrough(m.core, times, states)), nil
	}
	kept := &simulate.Trajectory{}
	run := &Run{Model: m, Stop: o.Period, solution: trajectory{kept}, last: states[len(states)-1]}
	for k, t := range times[1:] {
		result, err := m.plan().RunFrom(ctx, m.core, states[k], simulate.Settings{
			From: times[k], To: t, RelTol: 1e-10, AbsTol: 1e-14, Observe: func(s *simulate.Segment) error { kept.Add(s); return nil },
		})
		if err != nil {
			return nil, err
		}
		run.Steps, run.Method = run.Steps+result.Steps, result.Method
	}
	return run.listed(), nil
}
