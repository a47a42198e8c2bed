package ecology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"lotka/ecology/internal/dynamics/batch"
	"lotka/ecology/internal/dynamics/simulate"
)

// maxSweptValues limits the members times the states.
const maxSweptValues = 200_000_000

// SweepOptions say how to run a family. Every is not used.
type SweepOptions struct {
	SimulateOptions
	Points int // for each range; by default 100
	// After, if set, asks for each state's least, greatest and mean value from that time on.
	After *float64
}

// A SweepResult has a number for each member in each of its columns. A member that failed has NaN.
type SweepResult struct {
	Grid           *Grid
	Final          [][]float64    // a column for each state
	Min, Max, Mean [][]float64    // likewise; nil without After
	Failures       map[int]string // why a member failed, by its index in the grid
	Warnings       map[int]string // each member's first
}

// Sweep runs every member of a family, on all cores, and keeps no trajectories.
func Sweep(ctx context.Context, f Family, options SweepOptions) (*SweepResult, error) {
	f = f.valued()
	settings, err := options.settings(f.Model)
	if err != nil {
		return nil, err
	}
	grid, err := f.Grid(cmp.Or(options.Points, 100))
	if err != nil {
		return nil, err
	}
	if values := float64(grid.Len()) * float64(len(f.Model.core.States)); values > maxSweptValues {
		return nil, fmt.Errorf("this sweep would end with %.0f values, and the limit on a sweep's values is %d; take fewer points", values, maxSweptValues)
	}
	inLanes := batch.Settings{Settings: settings}
	if options.After != nil {
		if err := checkAfter(*options.After, settings); err != nil {
			return nil, err
		}
		inLanes.To = transientEnd(f.Model, *options.After)
	}
	s := newSweeper(grid, settings, options.After)
	if err := grid.runAll(ctx, inLanes, func(i int, o batch.Outcome) error { return s.finish(ctx, i, o) }); err != nil {
		return nil, err
	}
	return s.SweepResult, nil
}

type sweeper struct {
	*SweepResult
	settings simulate.Settings
	after    *float64
	mutex    sync.Mutex // guards the maps
}

func newSweeper(grid *Grid, settings simulate.Settings, after *float64) *sweeper {
	columns := func() [][]float64 {
		columns := make([][]float64, len(grid.Model.core.States))
		for i := range columns {
			columns[i] = make([]float64, grid.Len())
		}
		return columns
	}
	result := &SweepResult{Grid: grid, Final: columns(), Failures: map[int]string{}, Warnings: map[int]string{}}
	if after != nil {
		result.Min, result.Max, result.Mean = columns(), columns(), columns()
	}
	return &sweeper{SweepResult: result, settings: settings, after: after}
}

func (s *sweeper) finish(ctx context.Context, member int, o batch.Outcome) error {
	if o.State != nil && s.after == nil {
		for i := range s.Final {
			s.Final[i][member] = o.State[i]
		}
		return nil
	}
	m, err := s.Grid.Member(member)
	if err != nil {
		s.fail(member, err.Error())
		return nil
	}
	settings := s.settings
	var late *summary
	after := settings.From
	if s.after != nil {
		after = *s.after
		late = newSummary(len(s.Final), after, m.Discrete())
		settings.Observe = late.add
	}
	result, err := m.resume(ctx, o, after, settings)
	if err != nil {
		return unplaced(err)
	}
	if result.Reason != "" {
		s.fail(member, result.Reason)
		return nil
	}
	for i := range s.Final {
		if s.Final[i][member] = result.State[i]; late != nil {
			s.Min[i][member], s.Max[i][member], s.Mean[i][member] = late.close(i, result.State[i])
		}
	}
	if len(result.Warnings) > 0 {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.Warnings[member] = result.Warnings[0]
	}
	return nil
}

func (s *sweeper) fail(member int, reason string) {
	for _, columns := range [][][]float64{s.Final, s.Min, s.Max, s.Mean} {
		for _, column := range columns {
			column[member] = math.NaN()
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.Failures[member] = reason
}
