package simulate

import (
	"context"
	"math"
	"slices"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/model"
)

// An initialHistory gives the visible states before the start.
type initialHistory struct {
	states  []model.State
	start   []float64
	history *program.Floats
	values  []float64 // at the time last asked for
}

func (p *Plan) newInitialHistory(parameters, start []float64) *initialHistory {
	h := &initialHistory{p.system.States, slices.Clone(start), p.history.Floats(parameters), make([]float64, len(p.system.States))}
	h.history.In[0] = math.NaN()
	return h
}

func (h *initialHistory) at(i int, t float64) float64 {
	if h.states[i].History.IsNone() {
		return h.start[i]
	}
	if h.history.In[0] != t {
		h.history.In[0] = t
		h.history.Run(h.values)
	}
	return h.values[i]
}

// FullStart gives every state at the start: the hidden ones hold what the history leaves in them.
func (p *Plan) FullStart(m *model.Model, from float64) ([]float64, error) {
	return p.fullStart(context.Background(), m, from)
}

func (p *Plan) fullStart(ctx context.Context, m *model.Model, from float64) ([]float64, error) {
	start, err := m.Start(from)
	if err != nil || len(m.Hidden) == 0 {
		return start, err
	}
	if !m.Discrete {
		stages, err := p.prelude().remember(ctx, m, start, from)
		return append(start, stages...), err
	}
	past := p.newInitialHistory(p.parametersOf(m), start)
	for _, hidden := range m.Hidden {
		start = append(start, past.at(m.VarIndex(hidden.Input), from-float64(hidden.Stage)))
	}
	return start, nil
}
