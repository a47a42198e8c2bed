package ecology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"lotka/ecology/internal/dynamics/batch"
	"lotka/ecology/internal/dynamics/simulate"
)

// maxOrbitValues limits the numbers that an orbit diagram keeps.
const maxOrbitValues = 20_000_000

// OrbitOptions say how to make an orbit diagram. What is left 0 takes its default.
type OrbitOptions struct {
	Points int     // 800 for a map, and 200 for a flow
	To     float64 // 2,000 for a map, and 1,000 for a flow
	After  float64 // the end of the transient: a map keeps its last 200 steps, and a flow its second half
}

// An OrbitDiagram holds a map's late values, or a flow's late maxima, at each value of a parameter.
// A flow that has no maxima gives its final value.
type OrbitDiagram struct {
	Grid     *Grid
	Late     [][][]float64  // by state, and then by member
	Failures map[int]string // why a member failed, by its index in the grid
}

func (o OrbitOptions) orDefaults(discrete bool) OrbitOptions {
	if discrete {
		o.Points, o.To = cmp.Or(o.Points, 800), cmp.Or(o.To, 2000)
		o.After = cmp.Or(o.After, max(o.To-199, math.Floor(o.To/2)))
	}
	o.Points, o.To = cmp.Or(o.Points, 200), cmp.Or(o.To, 1000)
	o.After = cmp.Or(o.After, o.To/2)
	return o
}

// Orbits runs each member of a family with one axis from the model's start, on all cores.
func Orbits(ctx context.Context, f Family, options OrbitOptions) (*OrbitDiagram, error) {
	f = f.valued()
	if err := f.Model.core.CheckAnalysable(); err != nil {
		return nil, err
	}
	options = options.orDefaults(f.Model.Discrete())
	settings, err := SimulateOptions{To: options.To, RelTol: 1e-6}.settings(f.Model)
	if err != nil {
		return nil, err
	}
	grid, err := f.Grid(options.Points)
	badAfter := checkAfter(options.After, settings)
	states := len(f.Model.core.States)
	switch {
	case err != nil:
		return nil, err
	case len(f.Axes) != 1:
		return nil, fmt.Errorf("exactly one name must vary in an orbit diagram, not %d", len(f.Axes))
	case badAfter != nil:
		return nil, badAfter
	case f.Model.Discrete() && (options.To-options.After)*float64(grid.Len()*states) > maxOrbitValues:
		return nil, fmt.Errorf("this diagram would pass the limit on values kept, %d; choose a later after, or fewer points", maxOrbitValues)
	}
	o := &orbitSampler{OrbitDiagram: &OrbitDiagram{Grid: grid, Late: make([][][]float64, states), Failures: map[int]string{}}, settings: settings, after: options.After}
	if f.Model.Discrete() {
		o.after = math.Ceil(o.after)
	}
	for i := range o.Late {
		o.Late[i] = make([][]float64, grid.Len())
	}
	return o.OrbitDiagram, grid.runAll(ctx, o.forLanes(), func(member int, out batch.Outcome) error { return o.finish(ctx, member, out) })
}

type orbitSampler struct {
	*OrbitDiagram
	settings simulate.Settings
	after    float64
	mutex    sync.Mutex // guards Failures
}

// forLanes gives lanes all of a map's run, and a flow's transient.
func (o *orbitSampler) forLanes() batch.Settings {
	settings := batch.Settings{Settings: o.settings, Quiet: true}
	if o.Grid.Model.Discrete() {
		settings.Keep = int(settings.To-o.after) + 1
	} else {
		settings.To = o.after
	}
	return settings
}

func (o *orbitSampler) finish(ctx context.Context, member int, out batch.Outcome) error {
	if out.Late != nil {
		for i, late := range out.Late {
			o.Late[i][member] = slices.Clone(late)
		}
		return nil
	}
	m, err := o.Grid.Member(member)
	if err != nil {
		o.fail(member, err.Error())
		return nil
	}
	settings := o.settings
	crests := make([]segmentEnd, len(o.Late))
	settings.Observe = func(s *simulate.Segment) error { return o.keep(member, s, crests) }
	result, err := m.resume(ctx, out, o.after, settings)
	if err != nil {
		return unplaced(err)
	}
	for i := range o.Late {
		if m.Discrete() || len(o.Late[i][member]) == 0 {
			o.Late[i][member] = append(o.Late[i][member], result.State[i])
		}
	}
	if result.Reason != "" {
		o.fail(member, result.Reason)
	}
	return nil
}

// A segmentEnd is how a state ended the last segment.
type segmentEnd struct {
	value  float64
	rising bool
}

// pass finds a maximum at the joint before a segment, where a pulse or a switch can put one.
func (c *segmentEnd) pass(s *simulate.Segment, i int) (peak float64, found bool) {
	before, start := *c, s.At(i, s.From)
	*c = segmentEnd{s.At(i, s.To), s.IsRising(i, s.To)}
	jump := 1e-9 * max(math.Abs(start), math.Abs(before.value)) // less is rounding
	switch {
	case start < before.value-jump:
		return before.value, before.rising
	case start > before.value+jump:
		return start, !s.IsRising(i, s.From)
	}
	return start, before.rising && !s.IsRising(i, s.From)
}

func (o *orbitSampler) keep(member int, s *simulate.Segment, crests []segmentEnd) error {
	for i := 0; s.To > o.after && i < len(o.Late); i++ {
		late := &o.Late[i][member]
		if o.Grid.Model.Discrete() {
			*late = append(*late, s.At(i, s.From))
			continue
		}
		if peak, found := crests[i].pass(s, i); found && s.From > o.after {
			*late = append(*late, peak)
		}
		s.Turns(i, max(s.From, o.after), func(t float64, isMaximum bool) {
			if isMaximum {
				*late = append(*late, s.At(i, t))
			}
		})
		if len(*late)*len(o.Late)*o.Grid.Len() > maxOrbitValues {
			return fmt.Errorf("it passed the limit on values kept, %d,", maxOrbitValues)
		}
	}
	return nil
}

func (o *orbitSampler) fail(member int, reason string) {
	for i := range o.Late {
		o.Late[i][member] = nil
	}
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.Failures[member] = reason
}
