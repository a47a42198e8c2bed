package ito

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

const untrusted = "so the run cannot be trusted from there; give a shorter step"

// mend looks into a step whose margin is negative or NaN. It puts the outputs right, or warns, or stops the run.
func (r *replicate) mend() {
	f := r.coefficientFloats
	copy(f.In, r.row)
	f.In[0] += float64(inset * r.row[r.h])
	isLimit := r.workOutCoefficients(r.now)
	for i := range r.x {
		if math.IsNaN(r.out[i]) || isLimit && math.IsInf(r.out[i], 0) {
			r.takeEulerStep(i)
		}
	}
	clear(r.isSettled)
	if r.mindEdges(); slices.ContainsFunc(r.edges, func(e edge) bool { return e.inward*(r.out[e.state]-e.at) < 0 }) {
		r.mindEdges() // for a state that another has taken over its edge
	}
	for i := range r.x {
		if r.out[2*len(r.x)+i] < 0 && !r.isUnstable && r.isOverstepped(i) {
			r.isUnstable = true
			r.Warnings = append(r.Warnings, fmt.Sprintf("the step %g is too long for %s at %s, %s", r.Step, r.name(i), r.when(), untrusted))
		}
		if !(math.Abs(r.out[i]) <= simulate.Overflow) {
			r.stop("%s grows without bound at %s", r.name(i), r.when())
		}
	}
}

// checkStart looks at the noise as it was written, since the steps take the root of a negative number for 0.
func (r *replicate) checkStart() {
	if term := r.undefined; term != nil {
		r.fail(term.Line, "the noise of %s is not a number", r.name(term.State))
	}
}

// takeEulerStep is for a state whose prediction has left the domain of its equation, or that has none to begin with.
func (r *replicate) takeEulerStep(i int) {
	n, change := len(r.x), r.now[i]*r.row[r.h]
	if r.isLogged[i] && r.x[i] == 0 {
		r.out[i], r.out[n+i] = 0, 0
		return
	}
	for k, term := range r.noise[i] {
		change += float64(r.now[r.firstScale[i]+k] * r.row[r.dW+term.Source])
	}
	if r.out[i] = r.x[i] + change; r.isLogged[i] {
		r.out[n+i] = r.row[r.logs+i] + change
		r.out[i] = r.row[r.references+i] * math.Exp(max(r.out[n+i], lowestLog))
	}
	if !math.IsNaN(change) || slices.ContainsFunc(r.x, func(x float64) bool { return math.Abs(x) > 1e100 }) {
		return
	}
	if k := slices.IndexFunc(r.now[r.firstScale[i]:r.firstScale[i+1]], math.IsNaN); k >= 0 {
		r.fail(r.noise[i][k].Line, "the noise of %s is not a number", r.name(i))
	} else if len(r.noise[i]) > 0 {
		r.fail(r.noise[i][0].Line, "the rate of %s is not a number", r.name(i))
	} else {
		r.stop("the rate of %s is not a number at %s, where %s", r.name(i), r.when(), r.describe())
	}
}

// isOverstepped tells an instability from growth that is blowing up, and from a plain state that merely passes near 0.
// Heun's method is stable up to 2.
func (r *replicate) isOverstepped(i int) bool {
	if r.isLogged[i] {
		return r.x[i] != 0 && !(r.now[i] > 0 && r.out[i]/r.x[i] > 1)
	}
	if r.now[i]*r.x[i] > 0 && r.out[i]/r.x[i] > 1 {
		return false
	}
	if r.speedFloats == nil {
		r.speedFloats = r.speed().Floats(nil)
	}
	copy(r.speedFloats.In, r.row)
	r.speedFloats.Run(r.spare)
	return r.spare[i]*r.row[r.h] > 2 && !math.IsInf(r.spare[i], 0) && !r.isSettled[i]
}

func (r *replicate) warnNegative(i int) {
	if r.Warnings = append(r.Warnings, simulate.TurnsNegative(r.name(i), r.when())); !r.isLogged[i] {
		r.row[r.references+i] = -never
	}
}

func (r *replicate) stop(format string, args ...any) {
	if r.Reason == "" {
		r.Reason = fmt.Sprintf(format, args...)
	}
}

// fail ends the run with a mistake, to which it adds the time and the state.
func (r *replicate) fail(line model.Line, format string, args ...any) {
	if r.mistake == nil {
		r.mistake = &chance.Mistake{Line: line, Message: fmt.Sprintf("%s at %s, where %s", fmt.Sprintf(format, args...), r.when(), r.describe())}
	}
}

func (r *replicate) name(i int) string { return r.Symbols[r.Vars[i]].Text }

func (r *replicate) when() string { return simulate.When(r.System, r.row[0]) }

func (r *replicate) describe() string {
	parts := make([]string, len(r.States))
	for i := range parts {
		parts[i] = fmt.Sprintf("%s = %.6g", r.name(i), r.x[i])
	}
	if len(parts) > 8 {
		parts = append(parts[:8], "…")
	}
	return strings.Join(parts, ", ")
}

func isAboutInstability(warning string) bool { return strings.HasSuffix(warning, untrusted) }
