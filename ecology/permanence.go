package ecology

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/proof/attractor"
	"lotka/internal/slice"
)

// A Confinement says whether all runs from positive starts end up within fixed limits.
type Confinement struct {
	Model *Model
	Holds Verdict
	// Bounds is a state below which they all end up, or nil if none is proved. For a signed state it bounds the size.
	Bounds []float64
}

// Bounded decides whether every run from a positive start ends up below one state.
func Bounded(ctx context.Context, m *Model) (*Confinement, error) {
	return m.confine(ctx, func(c *Confinement, all *EquilibriumSet, question attractor.Question) {
		answer := attractor.Bound(ctx, question)
		if c.Bounds = upperBounds(answer.Box, len(m.core.States)); answer.Box != nil {
			c.Holds = True.Because("weighted sums of the states, or the states themselves, fall wherever they are large")
			return
		}
		if c.Holds = m.refuteBoundedness(ctx, all, m.survey(ctx, nil)); c.Holds.Truth == Unknown {
			c.Holds = Unknown.Because("%s", answer.Obstacle)
			c.byGlobalEquilibrium(ctx, all.Points)
		}
	})
}

// Permanent decides whether a model is bounded, and every run from a positive start ends up above one positive floor.
func Permanent(ctx context.Context, m *Model) (*Confinement, error) {
	return m.confine(ctx, func(c *Confinement, all *EquilibriumSet, question attractor.Question) {
		quick := question
		quick.Effort, quick.Progress = attractor.Quick, nil
		answer := attractor.Persist(ctx, quick)
		if len(m.core.States) > fewStates && !answer.IsPermanent() {
			all = m.anyEquilibria(ctx)
		}
		if c.Holds = all.extinction(ctx, quick); c.Holds.Truth == Unknown && !answer.IsPermanent() {
			if c.Holds = m.refuteConfinement(ctx, all, answer.Box != nil); c.Holds.Truth == Unknown {
				answer = attractor.Persist(ctx, question)
			}
		}
		switch c.Bounds = upperBounds(answer.Box, len(m.core.States)); {
		case c.Holds.Truth != Unknown:
		case answer.IsPermanent():
			c.Holds = True.Because("every run is bounded, and the boundary repels, by comparison or an average Lyapunov function")
		default:
			c.Holds = Unknown.Because("%s", answer.Obstacle)
			c.byGlobalEquilibrium(ctx, slices.DeleteFunc(slices.Clone(all.Points), func(e *Equilibrium) bool { return !e.Coexists() }))
		}
	})
}

func (m *Model) refuteBoundedness(ctx context.Context, all *EquilibriumSet, runs survey) Verdict {
	if v := all.largeCycles(ctx); v.Truth == False {
		return v
	}
	return m.refuteBounds(ctx, runs)
}

func (m *Model) refuteConfinement(ctx context.Context, all *EquilibriumSet, isBounded bool) (v Verdict) {
	runs := m.survey(ctx, nil)
	if !isBounded {
		v = m.refuteBoundedness(ctx, all, runs)
	}
	if v.Truth == Unknown {
		v = m.refutePermanence(ctx, runs)
	}
	return v
}

// fewStates is the most for which the equilibria are listed before any proof is tried, since their number may double with each.
const fewStates = 6

// confine poses the question. An equilibrium at which all coexist gives the usual size of the states, or else the start does.
func (m *Model) confine(ctx context.Context, decide func(*Confinement, *EquilibriumSet, attractor.Question)) (*Confinement, error) {
	if err := cmp.Or(m.core.CheckAnalysable(), m.CheckValues()); err != nil {
		return nil, err
	}
	c := &Confinement{Model: m, Holds: Unknown.Because("the arguments are for models without pulses or explicit time")}
	if m.core.CheckAutonomous() != nil {
		return c, nil
	}
	all := &EquilibriumSet{Model: m}
	if len(m.core.States) <= fewStates {
		all = m.anyEquilibria(ctx)
	}
	usual := m.core.Settled(slice.Map(m.scales(nil), number.Decimal))
	if i := slices.IndexFunc(all.Points, (*Equilibrium).Coexists); i >= 0 {
		usual = all.Points[i].full
	}
	question := m.question(usual, all)
	question.Effort, question.Progress = attractor.Thorough, progressOf(ctx)
	decide(c, all, question)
	return c, ctx.Err()
}

func (m *Model) question(rest []Number, all *EquilibriumSet) attractor.Question {
	q := attractor.Question{Model: m.core, Rest: rest, Effort: attractor.Quick}
	for i := 0; all != nil && i < len(all.Points); i++ {
		q.Equilibria = append(q.Equilibria, number.Floats(all.Points[i].full))
	}
	return q
}

// upperBounds rounds up to three digits, and strictly.
func upperBounds(box interval.Box, states int) []float64 {
	if box == nil {
		return nil
	}
	return slice.Map(box[:states], func(side interval.Interval) float64 {
		size := max(side.Mag(), 1e-300)
		unit := math.Pow(10, math.Floor(math.Log10(size))-2)
		return number.Rounded((math.Floor(size/unit+1e-6)+1)*unit, 4).Float64()
	})
}

// extinction refutes permanence by the equilibria alone. A continuous permanent model has one at
// which all coexist (Hutson and Schmitt, Mathematical Biosciences 111, 1992).
func (s *EquilibriumSet) extinction(ctx context.Context, question attractor.Question) Verdict {
	for _, e := range s.Points {
		if !e.Coexists() && e.Stable.Truth == True && e.hasStartsNear() {
			return False.Because("the equilibrium %s is stable, and attracts the starts near it", describeState(e.State, "(", ")"))
		}
	}
	if s.Complete.Truth == True && len(s.Model.core.Domain) == 0 && !slices.ContainsFunc(s.Points, (*Equilibrium).Coexists) && attractor.IsContinuous(ctx, question) {
		return False.Because("there is no equilibrium at which all populations coexist, and a permanent model must have one")
	}
	return Verdict{}
}

// largeCycles refutes bounds for a planar flow that conserves a function with one minimum: every run is then a cycle.
func (s *EquilibriumSet) largeCycles(ctx context.Context) Verdict {
	inner := slices.DeleteFunc(slices.Clone(s.Points), func(e *Equilibrium) bool { return !e.Coexists() })
	if m := s.Model.core; len(inner) != 1 || inner[0].Dimension > 0 || s.Complete.Truth != True || !m.IsPlanarFlow() || len(m.Domain) > 0 {
		return Verdict{}
	}
	if found, _ := inner[0].subject(ctx, model.Formula{}).Search(); found != nil && found.Global.Truth == False && found.Unbounded.Truth == True {
		return False.Because("a Lyapunov function is conserved, so every run is a cycle that comes back to its start, however large that is")
	}
	return Verdict{}
}

// byGlobalEquilibrium settles the question if the only one of some equilibria that may be stable attracts every positive start.
func (c *Confinement) byGlobalEquilibrium(ctx context.Context, points []*Equilibrium) {
	points = slices.DeleteFunc(slices.Clone(points), func(e *Equilibrium) bool { return e.Stable.Truth == False })
	if len(points) != 1 || points[0].Dimension > 0 {
		return
	}
	e := points[0]
	if found, _ := e.subject(ctx, model.Formula{}).SearchWidely(); found != nil && found.Global.Truth == True {
		near := number.Box(e.Exact)
		for i, scale := range c.Model.scales(e) {
			near[i] = near[i].Hull(interval.Point(1e-6 * scale))
		}
		c.Holds = True.Because("every run tends to the equilibrium %s, by a Lyapunov function", describeState(e.State, "(", ")"))
		c.Bounds = upperBounds(near, len(near))
	}
}
