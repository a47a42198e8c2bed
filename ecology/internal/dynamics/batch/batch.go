// Package batch runs many members of a family side by side, one in each lane of package lanes.
//
// It takes only the plain case: a smooth flow or a map, with no pulses, delays or history, whose
// states keep a moderate size. A member that strays from that leaves its lane, and the caller
// gives it to package simulate. No lane affects another, so results do not depend on the grouping.
package batch

import (
	"context"
	"slices"

	"lotka/ecology/internal/compile/lanes"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

// Width is the number of members that run at once.
const Width = lanes.Width

// mostStates is the number beyond which the code of a step takes too much memory, and gains nothing.
const mostStates = 500

// huge is the size beyond which a state is left to the general solver, which explains blow-ups.
const huge = 1e100

// Settings say how to run. Observe and Progress are not used.
type Settings struct {
	simulate.Settings
	// Keep is the number of a map's last generations to report.
	Keep int
	// Quiet says that nobody reads the warnings, such as that a map's population turns negative.
	Quiet bool
}

// An Outcome is how a member ended. Its slices are reused afterwards.
type Outcome struct {
	State []float64   // hidden states included; nil if the member left its lane
	Late  [][]float64 // for each visible state, the generations that were kept
	Sunk  bool        // whether a state reads as 0 but is not
}

// A Batch holds the compiled code of one family, for any number of goroutines.
type Batch struct {
	Settings
	*memberValues
	model *model.Model
	plan  *simulate.Plan
	code  *program.LaneCode
	// factor marks the states that have themselves as a factor of their rate.
	factor []bool
}

// New prepares a family, or gives nil if lanes cannot run it.
func New(plan *simulate.Plan, family Family, settings Settings) *Batch {
	m := family.Model
	if len(m.Vars) > mostStates {
		return nil
	}
	hasHistory := slices.ContainsFunc(m.States, func(s model.State) bool { return !s.History.IsNone() })
	if hasHistory || !plan.IsPlain() || plan.HasLevels() && !settings.Quiet || !m.Discrete && settings.Method == ode.Implicit || settings.To-settings.From >= simulate.MaxSteps && m.Discrete {
		return nil
	}
	b := &Batch{Settings: settings, memberValues: newMemberValues(family), model: m, plan: plan}
	switch {
	case b.memberValues == nil:
		return nil
	case m.Discrete:
		b.code = b.generationCode()
	default:
		b.code = b.stepCode()
	}
	return b
}

// Run runs the members from first to before end, and reports each once, in any order.
func (b *Batch) Run(ctx context.Context, first, end int, report func(member int, o Outcome) error) error {
	g := &group{Batch: b, Lanes: b.code.Lanes(), reader: b.newReader(), next: first, end: end, report: report}
	g.state = make([]float64, len(b.model.Vars))
	if b.model.Discrete {
		return newIterations(g).run(ctx)
	}
	return newFlows(g).run(ctx)
}

func (b *Batch) isPopulation(i int) bool { return i < len(b.model.States) && !b.model.States[i].Signed }

// A group is one goroutine's lanes, and the members that wait for them.
type group struct {
	*Batch
	*program.Lanes
	reader    *reader
	next, end int
	state     []float64
	report    func(member int, o Outcome) error
	err       error
}

func (g *group) tell(member int, o Outcome) {
	if g.err == nil {
		g.err = g.report(member, o)
	}
}

// admit gives the next member that can run, with its parameters and its start.
func (g *group) admit() (member int, parameters, start []float64, ok bool) {
	for ; g.next < g.end; g.next++ {
		if parameters, start, ok = g.reader.read(g.next); ok && g.canStart(start) {
			g.next++
			return g.next - 1, parameters, start, true
		}
		g.tell(g.next, Outcome{})
	}
	return 0, nil, nil, false
}

func (g *group) canStart(start []float64) bool {
	for i, x := range start {
		if size := max(x, -x); x < 0 && g.isPopulation(i) || x != 0 && !(size >= simulate.Rare && size < huge) {
			return false
		}
	}
	return true
}
