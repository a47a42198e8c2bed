// Package gillespie runs a model of events, one event at a time and with no step.
//
// Where rates change only at events it uses the direct method (Gillespie, J. Phys. Chem. 81, 1977), works out
// again only the rates that an event changes, and chooses in a tree of sums (Gibson and Bruck, J. Phys. Chem. A 104, 2000).
// Where they follow the time it thins candidates that come at a proved bound on the rate (Lewis and Shedler,
// Naval Res. Logist. Q. 26, 1979). Where there is a flow or a delay, package simulate integrates the total rate
// with the states, and an event comes when that reaches an exponential draw (Davis, J. R. Stat. Soc. B 46, 1984).
package gillespie

import (
	"context"
	"sync"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

type process struct {
	chance.Settings
	*network
	start      []float64
	pulseCode  *chance.PulseCode
	massAction []reaction     // nil unless the model is small and of that form
	flow       *simulate.Plan // nil unless the hazard must be integrated
	idle       sync.Pool      // of runs, whose registers are worth keeping
}

// New prepares a flow that has events and no noise.
func New(ctx context.Context, m *model.Model, s chance.Settings) (chance.Process, error) {
	start, err := startOf(m, s.From)
	if err != nil {
		return nil, err
	}
	p := &process{Settings: s, start: start}
	if p.network, err = newNetwork(ctx, m); err != nil {
		return nil, err
	}
	if p.needsFlow() {
		p.flow = simulate.NewJumpPlan(m.System, p.hazard())
	} else {
		p.pulseCode = chance.CompilePulses(m)
		p.massAction = p.findMassAction()
	}
	return p, nil
}

func startOf(m *model.Model, from float64) ([]float64, error) {
	if len(m.Hidden) == 0 {
		return m.Start(from)
	}
	return simulate.NewPlan(m.System).FullStart(m, from)
}

func (p *process) Method() (name string, step float64) { return "gillespie", 0 }

func (p *process) Path(ctx context.Context, replicate int, path *chance.Path, progress func(done float64)) (chance.Ending, error) {
	path.Held = len(p.flowing) == 0
	return p.replicate(ctx, replicate, record{path: path, progress: progress})
}

func (p *process) Sample(ctx context.Context, first int, times []float64, into []chance.Sample) (err error) {
	for k := range into {
		if into[k].Ending, err = p.replicate(ctx, first+k, record{times: times, samples: into[k].Values}); err != nil {
			return err
		}
		if into[k].Overran {
			return &chance.Overrun{Replicate: first + k, Reason: into[k].Reason}
		}
	}
	return nil
}

func (p *process) replicate(ctx context.Context, k int, into record) (chance.Ending, error) {
	r, ok := p.idle.Get().(*run)
	if !ok {
		r = newRun(p)
	}
	defer p.idle.Put(r)
	r.begin(p.Seed.Child(k), into)
	if p.flow != nil {
		r.integrate(ctx)
	} else {
		r.jump(ctx)
	}
	r.finish()
	return r.ending, r.err
}
