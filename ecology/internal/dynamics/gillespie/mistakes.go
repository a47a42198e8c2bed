package gillespie

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// isRate reports whether x can be taken for a rate without more ado.
func isRate(x float64) bool { return x >= 0 && x <= simulate.Overflow }

// vetRate looks again at an event whose product is no rate. It is 0 if only rounding made it negative,
// or if it has an absent population as a factor, as S·I/(S + I) has when both are gone.
func (r *run) vetRate(e *event) float64 {
	switch rate := r.valueOf(&e.whole); {
	case isRate(rate):
		return rate
	case r.isAbsent(e):
	case math.IsNaN(rate):
		r.blame(e.Line, "the rate of this event is not a number at %s%s, since %s has no value", r.when(), r.where(e), r.undefinedPart(e))
	case rate > 0 && slices.ContainsFunc(e.whole.reads, func(i int) bool { return math.Abs(r.x[i]) > 1e30 }):
		r.stop("its rates grow without bound: one passes %g at %s%s", simulate.Overflow, r.when(), r.where(e))
	case rate > 0:
		r.blame(e.Line, "the rate of this event is infinite at %s%s", r.when(), r.where(e))
	case math.IsInf(rate, -1) || !(r.enclose(&e.whole, r.uncertainty).Hi >= 0):
		r.blame(e.Line, "the rate of this event is negative, %.6g, at %s%s; write max(0, …), or make the loss an event of its own", rate, r.when(), r.where(e))
	}
	return 0
}

func (r *run) undefinedPart(e *event) string {
	inputs := slices.Concat(r.model.Vars, r.model.LagVars(), []sym.Expr{r.model.Time})
	part, _ := simulate.Undefined(e.Rate, func(es []sym.Expr) []float64 { return program.Bind(es, inputs, r.model.Values).Floats(nil).At(r.x) })
	return r.model.Symbols.Text(part)
}

func (r *run) isAbsent(e *event) bool {
	return slices.ContainsFunc(e.populations(), func(i int) bool { return r.x[i] == 0 })
}

// uncertainty holds what a slot may stand for, given rounding and the tolerance of a flow.
func (r *run) uncertainty(slot int) interval.Interval {
	x, state := r.x[slot], slot
	if k := slot - len(r.model.Vars); k >= 0 && slot < r.time {
		state = r.model.Lags[k].State
	}
	if _, flows := slices.BinarySearch(r.flowing, state); flows {
		return interval.Around(x, 100*(r.RelTol*math.Abs(x)+r.AbsTol))
	}
	if x == math.Round(x) {
		return interval.Point(x)
	}
	return interval.Around(x, 1e-14*math.Abs(x))
}

// vetValue looks again at the new value j of an event, which is tiny, negative or not finite.
func (r *run) vetValue(e *event, j int, x float64) float64 {
	state, before := &r.model.States[e.States[j]], r.x[e.States[j]]
	switch {
	case math.IsNaN(x):
		if e.jump != nil && e.jump.draws != nil {
			if line, err := r.draws[e.jump.id].Blame(e.Values[j], r.floats[e.jump.id].In); err != nil {
				r.blame(line, "%v, at %s%s", err, r.when(), r.where(e))
			}
		}
		r.blame(e.Line, "this event gives %s a value that is not a number at %s%s", state.Name, r.when(), r.where(e))
	case math.Abs(x) > simulate.Overflow:
		r.stop("%s grows without bound: it passes %g at %s", state.Name, simulate.Overflow, r.when())
	case math.Abs(x) <= 1e-9*min(math.Abs(before), 1e8) && isSum(e.Values[j]):
		return 0 // all that is left of a difference is rounding
	case x < 0 && !state.Signed:
		advice := "its rate must be 0 when there are too few"
		if r.grid[e.States[j]] == 1 && e.jump == nil && before != math.Round(before) {
			advice = "a count should be whole, as floor(…) makes it"
		}
		r.blame(e.Line, "this event makes %s negative, %.6g, at %s%s; %s, or if %[1]s may be negative, add the line: signed %[1]s", state.Name, x, r.when(), r.where(e), advice)
	}
	return x
}

func isSum(e sym.Expr) bool { return e.Op() == sym.Add || e.Op() == sym.Sub }

// blame ends the run with a mistake, unless it has ended.
func (r *run) blame(line model.Line, format string, args ...any) {
	if !r.halted {
		r.err, r.halted = &chance.Mistake{Line: line, Message: fmt.Sprintf(format, args...)}, true
	}
}

// stop ends the run with a reason, unless it has ended.
func (r *run) stop(format string, args ...any) {
	if !r.halted {
		r.ending.Reason, r.halted = fmt.Sprintf(format, args...), true
	}
}

func (r *run) when() string { return simulate.When(r.model.System, r.x[r.time]) }

// where gives the values that an event reads or changes.
func (r *run) where(e *event) string {
	const most = 8
	names := slices.Concat(r.model.Vars, r.model.LagVars())
	var parts []string
	for i, v := range names {
		if !slices.Contains(e.States, i) && !slices.Contains(e.whole.reads, i) && (e.jump == nil || !slices.Contains(e.jump.reads, i)) {
			continue
		}
		if len(parts) == most {
			parts = append(parts, "…")
			break
		}
		parts = append(parts, fmt.Sprintf("%s = %.10g", r.model.Symbols[v].Text, r.x[i]))
	}
	return ", where " + strings.Join(parts, ", ")
}
