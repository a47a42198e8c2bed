package simulate

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// A level is a value that a state can near but never cross, as 1 is for p' = s·p·(1 − p). Near 0 a
// logarithm keeps the distance; near any other level it is lost to rounding. That matters if the
// level later repels, so a run follows how much the distance has been magnified, and warns.

// A levelCode gives each level and the slope there of its state's rate.
type levelCode struct {
	states  []int
	program *program.Program
}

func (p *Plan) findLevels() *levelCode {
	s, code := p.system, &levelCode{}
	var outputs []sym.Expr
	varies := sym.Varies(slices.Concat(p.inputs, p.outline.names))
	for i, state := range s.States {
		rate := p.outline.rates[i]
		if !slices.ContainsFunc(sym.Vars(rate), func(v sym.Expr) bool { return v != state.Var && varies(v) }) {
			continue
		}
		for _, level := range candidateLevels(rate, state.Var, varies) {
			if !p.isInvariant(i, level) {
				continue
			}
			if slope := substitute(rate.Derivative(state.Var), state.Var, level); varies(slope) {
				code.states, outputs = append(code.states, i), append(outputs, level, p.outline.restore(slope))
			}
		}
	}
	if outputs == nil {
		return nil
	}
	code.program = p.compile(outputs)
	return code
}

// candidateLevels gives c for each difference or ratio of c and x in its rate, and 1 for any other in x.
func candidateLevels(rate, x sym.Expr, varies func(sym.Expr) bool) (levels []sym.Expr) {
	usesX := sym.Varies([]sym.Expr{x})
	for _, e := range sym.Find([]sym.Expr{rate}, sym.Sub, sym.Div, sym.Log) {
		level, varying := e.Arg(0), e.Arg(1)
		if usesX(level) {
			level, varying = varying, level
		}
		if varying.IsNone() || !usesX(varying) {
			continue
		}
		if varying != x || level.IsNone() || level == sym.Zero || varies(level) {
			level = sym.One
		}
		if !slices.Contains(levels, level) {
			levels = append(levels, level)
		}
	}
	return levels
}

// isInvariant tries the level at arbitrary values of everything else.
func (p *Plan) isInvariant(i int, level sym.Expr) bool {
	drift, values := p.outline.rates[i], sym.Values{}
	if p.system.Discrete {
		drift = drift.Sub(level)
	}
	for k, v := range sym.Vars(drift, level) {
		values[v] = number.Float(0.3 + 0.4*math.Mod(math.Phi*float64(k+1), 1))
	}
	values[p.system.Vars[i]] = values.Eval(level)
	return math.Abs(values.Eval(drift).Float64()) < 1e-13
}

// HasLevels reports whether a run must watch for a state that rounding traps at a level.
func (p *Plan) HasLevels() bool { return p.levelCode != nil }

// levels follows the states of one run near their levels.
type levels struct {
	*program.Floats
	run        *run
	out        []float64
	approaches []approach
}

// An approach is a state's stay near a level. Distances are logarithms, relative to the level.
type approach struct {
	seen, begun, warned bool
	slope               float64 // at the last step
	distance            float64 // as the linearised equation has it
	rise                float64 // of that, since its lowest
}

func newLevels(r *run) *levels {
	if r.levelCode == nil {
		return nil
	}
	n := len(r.levelCode.states)
	return &levels{r.levelCode.program.Floats(r.parameters), r, make([]float64, 2*n), make([]approach, n)}
}

// follow takes in a step of length h, at whose end the inputs are loaded.
func (l *levels) follow(h float64) {
	const near, material = 1e-2, 1e-4
	r, tolerance := l.run, 1e-16
	if !r.system.Discrete {
		tolerance = max(tolerance, r.RelTol)
	}
	l.Run(l.out)
	for k, i := range r.levelCode.states {
		a, level, slope := &l.approaches[k], l.out[2*k], l.out[2*k+1]
		gap, growth := math.Abs(r.x[i]/level-1), h*(slope+a.slope)/2
		if r.system.Discrete {
			growth = math.Log(math.Abs(a.slope))
		}
		a.slope, a.distance, a.rise = slope, a.distance+growth, max(0, a.rise+growth)
		isBack := max(a.distance, math.Log(gap)) > math.Log(material)
		if a.begun && !a.warned && isBack && a.rise > max(3, math.Log(material/tolerance)) {
			a.warned = true
			r.warnTrapped(i, level)
		}
		if !a.begun || !(gap < near) {
			if gap > 0 || !a.seen { // else one stride has used up all the digits
				a.distance = math.Log(gap)
			}
			a.seen, a.begun, a.rise = true, gap < near, 0
		}
	}
}

func (r *run) warnTrapped(i int, level float64) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf("%s comes so near %.6g that their difference is lost to rounding, and should leave it again by %s: "+
		"the run is not reliable from there on; make that difference, or a log ratio, the state", r.name(i), level, r.when(r.t)))
}
