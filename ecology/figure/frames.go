package figure

import (
	"math"
	"slices"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

// Frames draws each run against time, all on the same axes, for showing one after another.
// The axes fit the runs that were completed, so that one which blows up does not flatten the rest.
func Frames(runs []*ecology.Run) ([]Figure, error) { return FramesOver(runs) }

// FramesOver is like [Frames], with other figures in each frame.
func FramesOver(runs []*ecology.Run, beneath ...Layer) ([]Figure, error) {
	frames := make([]Figure, len(runs))
	anyCompleted := slices.ContainsFunc(runs, (*ecology.Run).Completed)
	low, high, end, floor := 0.0, 0.0, 0.0, math.Inf(1)
	for k, run := range runs {
		var err error
		if frames[k], err = Series(Member{Run: run}); err == nil && len(beneath) > 0 {
			frames[k], err = Superimpose(append([]Layer{{Figure: frames[k]}}, beneath...)...)
		}
		if err != nil {
			return nil, err
		}
		end = max(end, run.Stop)
		for _, line := range frames[k].scene.Panels[0].Lines {
			for _, y := range line.Y {
				if isFinite(y) && (run.Completed() || !anyCompleted) {
					if low, high = min(low, y), max(high, y); y > 0 {
						floor = min(floor, y)
					}
				}
			}
		}
	}
	for _, frame := range frames {
		panel := &frame.scene.Panels[0]
		if panel.Heat == nil {
			panel.X = chart.Axis{Label: panel.X.Label, Min: runs[0].From, Max: end}
			panel.Y = chart.Axis{Label: panel.Y.Label, Min: low - 0.02*(high-low), Max: high + 0.04*(high-low), Floor: floor}
		}
	}
	return frames, nil
}
