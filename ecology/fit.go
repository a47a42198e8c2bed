package ecology

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/data/leastsquares"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/parallel"
)

// maxFitted limits the unknowns of a fit.
const maxFitted = 50

// Observations are measurements of some of a model's states and named parts.
type Observations struct {
	Times []float64 // the model starts at the first
	// Values has, for each state, a number for each time, with NaN where one is missing; or nil if the state was not observed.
	Values [][]float64
	// Log asks for the residuals of logarithms, which suits errors that grow with the population.
	Log bool
	// Parts is like Values, for each of [Model.Parts]. It may be nil.
	Parts [][]float64
}

// columns lists the values of the states, and then those of the parts.
func (o Observations) columns() [][]float64 { return slices.Concat(o.Values, o.Parts) }

// A FitResult is the best member of a family. Its numbers are in the order of the family's axes.
type FitResult struct {
	Family       Family
	Observations Observations
	Model        *Model
	Values       []float64
	Errors       []float64 // standard errors; infinite for what the data cannot identify
	Loss         float64   // the sum of squares
	Count        int       // of the observations used
	Warnings     []string
	Run          *Run // the fitted curve, in time since the first observation
}

// Fit finds the values within the family's ranges that minimise the sum of squares. It goes downhill
// from the model's own values and from the best of many seeded trials, so its answer is the same
// every time; but it may not be the lowest there is.
func Fit(ctx context.Context, f Family, data Observations) (*FitResult, error) {
	f = f.valued()
	p, err := newFitting(ctx, f, data)
	if err != nil {
		return nil, err
	}
	starts := p.starts()
	found := make([]leastsquares.Point, len(starts))
	if err := parallel.Each(ctx, len(starts), progressOf(ctx), func(k int) error {
		found[k] = p.descend(starts[k], k%2 == 1)
		return nil
	}); err != nil {
		return nil, err
	}
	fine, effort := p.residuals(len(data.Times), 1e-11), leastsquares.Effort{Rounds: 200, Gain: 1e-13, Step: 1e-5, Central: true}
	best := fine.Minimise(slices.MinFunc(found, byLoss).X, effort)
	if math.IsInf(best.Loss, 0) {
		return nil, cmp.Or(ctx.Err(), p.explainFailure())
	}
	best, jacobian := fine.Polish(best, effort)
	return p.result(best, leastsquares.Errors(best, jacobian))
}

func byLoss(a, b leastsquares.Point) int { return cmp.Compare(a.Loss, b.Loss) }

// A fitting works in the unit cube. A range that spans orders of magnitude is laid out by its logarithm.
type fitting struct {
	Family
	ctx     context.Context
	data    Observations
	vars    []sym.Expr
	elapsed []float64
	order   []int // the rows, by time
}

func newFitting(ctx context.Context, f Family, data Observations) (*fitting, error) {
	vars, err := f.variables()
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(f.Axes, func(a Axis) bool { return !a.IsRange() }); i >= 0 {
		return nil, fmt.Errorf("%s needs a range to be fitted in, not a list", f.Axes[i].Name)
	}
	if len(f.Axes) == 0 || len(f.Axes) > maxFitted {
		return nil, fmt.Errorf("a fit needs from one range up to the limit on unknowns, %d", maxFitted)
	}
	p := &fitting{Family: f, ctx: WithProgress(ctx, nil), data: data, vars: vars}
	for row, t := range data.Times {
		elapsed := Decimal(t).Sub(Decimal(data.Times[0])).Float64()
		if !(elapsed >= 0) || f.Model.Discrete() && elapsed != math.Trunc(elapsed) {
			return nil, fmt.Errorf("the time in row %d is %g; times count from the first row, so none may be missing or earlier, and a map's must be whole steps apart", row+1, t)
		}
		p.elapsed, p.order = append(p.elapsed, elapsed), append(p.order, row)
	}
	slices.SortStableFunc(p.order, func(a, b int) int { return cmp.Compare(p.elapsed[a], p.elapsed[b]) })
	return p, p.checkValues()
}

func (p *fitting) checkValues() error {
	if len(p.data.Values) != len(p.Model.core.States) {
		return errors.New("there must be a list of values, or nil, for each state")
	}
	if p.data.Parts != nil && len(p.data.Parts) != len(p.Model.core.Parts) {
		return errors.New("there must be a list of values, or nil, for each named part")
	}
	later, names := false, slices.Concat(p.Model.States(), p.Model.Parts())
	for i, column := range p.data.columns() {
		if column != nil && len(column) != len(p.elapsed) {
			return errors.New("each list of values must be as long as the times")
		}
		for row, x := range column {
			if math.IsInf(x, 0) || p.data.Log && x <= 0 {
				return fmt.Errorf("%s is %g in row %d, which this loss cannot take", names[i], x, row+1)
			}
			later = later || !math.IsNaN(x) && p.elapsed[row] > 0
		}
	}
	if !later {
		return errors.New("there is no observation after the start")
	}
	return nil
}

// value gives an axis's value at a share of its range, and the rate at which that changes.
func (p *fitting) value(k int, share float64) (x, slope float64) {
	lo, hi := p.Axes[k].Min.Float64(), p.Axes[k].Max.Float64()
	switch {
	case lo > 0 && hi > 20*lo:
		x = lo * math.Pow(hi/lo, share)
		slope = x * math.Log(hi/lo)
	default:
		x, slope = lo+share*(hi-lo), hi-lo
	}
	if share == 1 {
		x = hi
	}
	return x, slope
}

func (p *fitting) member(shares []float64, convert func(float64) Number) (*Model, error) {
	values := make([]Number, len(shares))
	for k, share := range shares {
		x, _ := p.value(k, share)
		values[k] = convert(x)
	}
	return p.Model.with(p.vars, values)
}

// residuals covers the earliest so many rows.
func (p *fitting) residuals(rows int, tolerance float64) leastsquares.Residuals {
	order, columns := p.order[:rows], p.data.columns()
	return func(shares []float64) []float64 {
		m, err := p.member(shares, number.Float)
		if err != nil {
			return nil
		}
		run, err := simulateWithin(p.ctx, m, SimulateOptions{To: p.elapsed[order[rows-1]], RelTol: tolerance}, 16<<20)
		if err != nil || !run.Completed() {
			return nil
		}
		var out []float64
		for i, column := range columns {
			if column != nil {
				out = p.appendResiduals(out, column, order, run.observable(i))
			}
		}
		if slices.ContainsFunc(out, math.IsNaN) { // a part is undefined
			return nil
		}
		return out
	}
}

func (p *fitting) appendResiduals(out, column []float64, rows []int, curve func(t float64) float64) []float64 {
	for _, row := range rows {
		switch observed := column[row]; {
		case math.IsNaN(observed):
		case p.data.Log:
			out = append(out, math.Log(max(curve(p.elapsed[row]), 1e-300)/observed))
		default:
			out = append(out, curve(p.elapsed[row])-observed)
		}
	}
	return out
}

// observable gives a state as a function of time, or past the last state a named part.
func (r *Run) observable(i int) func(t float64) float64 {
	if states := len(r.Model.core.States); i >= states {
		return r.part(i - states)
	}
	return func(t float64) float64 { return r.value(i, t) }
}

func (p *fitting) explainFailure() error {
	m, err := p.member(p.ownPositions(), Decimal)
	if err != nil {
		return err
	}
	run, err := Simulate(p.ctx, m, SimulateOptions{To: slices.Max(p.elapsed)})
	if err != nil {
		return err
	}
	return fmt.Errorf("no values were found in these ranges with which the model runs to the last observation; with its own, %s", cmp.Or(run.Reason, "it takes too many steps, or what is observed has no value"))
}

func (p *fitting) result(best leastsquares.Point, errors []float64) (r *FitResult, err error) {
	r = &FitResult{Family: p.Family, Observations: p.data, Loss: best.Loss, Count: len(best.Residuals)}
	var vague []string
	for k, share := range best.X {
		x, slope := p.value(k, share)
		r.Values, r.Errors = append(r.Values, x), append(r.Errors, errors[k]*slope)
		switch name := p.Axes[k].Name; {
		case (share < 1e-7 || share > 1-1e-7) && !math.IsInf(errors[k], 0):
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s lies on its bound, %.6g, so its standard error means little; a wider range may fit better", name, x))
		case errors[k] > 1:
			vague = append(vague, name)
		}
	}
	if vague != nil {
		r.Warnings = append(r.Warnings, strings.Join(vague, " and ")+" cannot be identified: values from all over the range fit these data about as well")
	} else if r.Count <= len(best.X) {
		r.Warnings = append(r.Warnings, "there are no standard errors, since there are no more observations than unknowns")
	}
	if r.Model, err = p.member(best.X, Decimal); err == nil {
		r.Run, err = Simulate(p.ctx, r.Model, SimulateOptions{To: slices.Max(p.elapsed)})
	}
	return r, err
}
