package simulate

import (
	"testing"

	"lotka/ecology/internal/language/model"
)

func TestTheKeptPastFollowsTheDelayNotTheRun(t *testing.T) {
	m, err := model.Define("model m; N' = 2*N*(1 - N(t - 1)); N(0) = 0.5; end", nil)
	if err != nil {
		t.Fatal(err)
	}
	r := &run{
		Plan: NewPlan(m.System), Settings: Settings{To: 5000, RelTol: 1e-6, AbsTol: 1e-9}, ctx: t.Context(),
		model: m, x: []float64{0.5}, schedule: NewSchedule(m, 0), negative: []bool{false},
	}
	f := newFlow(r)
	if result, _ := f.integrate(); result.Steps < 5000 || cap(f.past.kept.Segments) > 200 {
		t.Errorf("after %d steps there is room for %d", result.Steps, cap(f.past.kept.Segments))
	}
}
