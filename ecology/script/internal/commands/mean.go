package commands

import (
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

// These results are [value.Averaged]. A test sees to it that no command which takes a model is missing.

func (a analysis) Averaged() string          { return a.Model.Averaging() }
func (b basinMap) Averaged() string          { return b.Family.Model.Averaging() }
func (c confinement) Averaged() string       { return c.Model.Averaging() }
func (t conditionTable) Averaged() string    { return t.Model.Averaging() }
func (p conditionalPoint) Averaged() string  { return p.model.Averaging() }
func (y cycle) Averaged() string             { return y.Run.Model.Averaging() }
func (d cycleDiagram) Averaged() string      { return d.Family.Model.Averaging() }
func (p cyclePoint) Averaged() string        { return p.family.Model.Averaging() }
func (c *bifurcationCurve) Averaged() string { return c.family.Model.Averaging() }
func (d *curveDiagram) Averaged() string     { return d.Family.Model.Averaging() }
func (p curvePoint) Averaged() string        { return p.family.Model.Averaging() }
func (d decision) Averaged() string          { return d.model.Averaging() }
func (d diagram) Averaged() string           { return d.Family.Model.Averaging() }
func (e equilibrium) Averaged() string       { return e.Model.Averaging() }
func (s equilibriumSet) Averaged() string    { return s.Model.Averaging() }
func (e exploration) Averaged() string       { return e.Grid.Model.Averaging() }
func (s exponentSpectrum) Averaged() string  { return s.model.Averaging() }
func (f fitted) Averaged() string            { return f.Family.Model.Averaging() }
func (l lyapunovResult) Averaged() string    { return l.Equilibrium.Model.Averaging() }
func (o orbitDiagram) Averaged() string      { return o.Grid.Model.Averaging() }
func (o outcome) Averaged() string           { return o.Model.Averaging() }
func (p picture) Averaged() string           { return p.averaging }
func (r regionChart) Averaged() string       { return r.Family.Model.Averaging() }
func (r reproduction) Averaged() string      { return r.Model.Averaging() }
func (p specialPoint) Averaged() string      { return p.family.Model.Averaging() }

func (k criterion) Averaged() string {
	if k.of == nil { // it is of a bare polynomial
		return ""
	}
	return k.of.Model.Averaging()
}

// averagingOfSubject is for a figure or a test, which belongs to whatever the command was given first.
func averagingOfSubject(c *eval.Call) string {
	switch v := c.Evaluated(c.Command.Parameters()[0].Name).(type) {
	case value.Model:
		return v.Averaging()
	case value.Family:
		return v.Model.Averaging()
	default:
		return value.AveragingOf(v)
	}
}

// withoutChance is the mean of a model or a family, and nil for any other value.
func withoutChance(v value.Value) value.Value {
	switch v := v.(type) {
	case value.Model:
		return value.Model{Model: v.Mean()}
	case value.Family:
		v.Model = v.Model.Mean()
		return v
	}
	return nil
}
