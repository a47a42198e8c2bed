package batch

import (
	"slices"

	"lotka/ecology/internal/ode"
	"lotka/ecology/internal/program"
)

// stepCode compiles a whole step. It reads h, the states, their rates and their absolute tolerances.
// It gives the new states, their rates, the error in units of the tolerance, its eighth root,
// and the Jacobian's spectral radius.
func (b *Batch) stepCode() *program.LaneCode {
	m, n := b.model, len(b.model.Vars)
	f := ode.NewFormula(program.Compile(m.Rates, m.Vars, m.Parameters), n, n)
	relative := f.Number(b.RelTol)
	judgement := f.Judge(f.Inputs(n), slices.Repeat([]program.Register{relative}, n), relative)
	return f.Finish(f.Points[ode.Stages], f.K[ode.Stages], judgement).ForLanes()
}
