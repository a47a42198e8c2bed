package simulate

import (
	"fmt"
	"math"
	"strings"

	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/model"
)

// inspect looks at state i over the step just taken, for overflow and for a population below 0.
func (f *flow) inspect(i int, from, before float64) {
	if math.Abs(f.x[i]) > Overflow {
		f.overflow("%s grows without bound: it passes %g at %s", f.name(i), Overflow, f.when(f.t))
	}
	if f.codings[i] != plain || !f.watches(i) {
		return
	}
	lowest, when := f.x[i], f.t
	if f.Observe != nil && !f.segment.piece.IsPositive(i) {
		f.segment.Turns(i, from, func(t float64, _ bool) {
			if x := f.segment.piece.At(i, t); x < lowest && t < f.t {
				lowest, when = x, t
			}
		})
	}
	if lowest < 0 && before >= 0 {
		piece := f.solver.Piece()
		f.crossed[i] = firstTime(from, when, func(t float64) bool { return piece.At(i, t) < 0 })
	}
	if lowest < -f.noise[i] {
		f.warnNegative(i, f.crossed[i])
	}
}

// explainStall says why no step is short enough.
func (f *flow) explainStall() {
	_, y, rate := f.solver.Now()
	if f.undefined < 0 { // it may have been so since the start or a jump
		f.Rates(f.t, y, make([]float64, len(y)))
	}
	fastest, speed := 0, 0.0
	for i := range y {
		if s := math.Abs(rate[i]) / (f.solver.Abs[i] + f.solver.Rel[i]*math.Abs(y[i])); s > speed {
			fastest, speed = i, s
		}
	}
	growing := rate[fastest]*f.x[fastest] > 0 && math.Abs(f.x[fastest]) > 10*math.Abs(f.start[fastest]) && f.t > f.From
	switch {
	case f.undefined >= 0:
		f.stopAtBadIndex(f.system.Rates[f.undefined], f.undefinedAt)
		f.stop("the rate of %s is not a number at %s, where %s", f.name(f.undefined), f.when(f.t), f.describeState())
	case f.t-f.restarted < 1e4*ode.Resolution(f.t) && !ode.IsNotFinite(rate[fastest]):
		f.stop("%s changes too fast to follow at %s, where times cannot be told apart more finely than %.1g", f.name(fastest), f.when(f.t), ode.Resolution(f.t))
	case growing:
		f.overflow("%s blows up, growing without bound at %s", f.name(fastest), f.when(f.t))
	default:
		f.stop("the rate of %s becomes infinite at %s, where %s", f.name(fastest), f.when(f.t), f.describeState())
	}
}

func (r *run) describeState() string { return Describe(r.system, r.x) }

// Describe names the values of the first visible states, for a message.
func Describe(s *model.System, x []float64) string {
	const most = 8
	var parts []string
	for i := range min(len(s.States), most) {
		parts = append(parts, fmt.Sprintf("%s = %.6g", s.Symbols[s.Vars[i]].Text, x[i]))
	}
	if len(s.States) > most {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
}
