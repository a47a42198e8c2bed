package delayed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/dynamics/tangent"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

const (
	batches       = 20
	mostExponents = 32
	usualWork     = 40_000    // intervals times states, in a run whose length is not given
	mostWork      = 2_000_000 // and in one whose length is
)

// A measurement is a run, ready for its exponents to be taken.
type measurement struct {
	ctx   context.Context
	run   *stretch
	blank *curve
	mesh  []float64
	ends  []float64 // of the batches, after one that only lets the frame turn to its directions
	drift float64   // how far the peak of a logarithm has moved
	doubt string
}

// Exponents gives the leading Lyapunov exponents. A frame of perturbations
// of the past is marched along a run and renewed by QR (Farmer, Physica D 4, 1982), on two meshes whose difference
// is added to the errors. A length of 0 means 10,000 or 2,000 delays, whichever is longer, as far as the usual work goes.
func Exponents(ctx context.Context, plan *simulate.Plan, m *model.Model, to float64, progress func(float64)) (s *tangent.Spectrum, err error) {
	w, err := newMeasurement(ctx, plan, m, to)
	if err != nil {
		return nil, err
	}
	count := w.blank.n + 3
	progress(0.2)
	coarse, err := w.measure(w.mesh, count)
	for err == nil && floats.Sum(coarse.Values) > 0 && len(coarse.Values) == count && count < mostExponents {
		count = min(2*count, mostExponents)
		coarse, err = w.measure(w.mesh, count)
	}
	for round, mesh := 0, w.mesh; err == nil && round < 3; round, coarse = round+1, s {
		progress(0.5 + 0.2*float64(round))
		mesh = halved(mesh)
		if s, err = w.measure(mesh, count); err != nil {
			break
		}
		if resolved := confirmed(s, coarse); resolved > 0 {
			s = w.finish(s, coarse, resolved)
			period, aperiodic := forcing.Period(m)
			s.Note, s.Forced = w.explain(s.Values, count), aperiodic != nil || !period.IsZero()
			return s, nil
		}
	}
	return nil, cmp.Or(err, errors.New("the exponents change with the mesh on which the past is held, so none is resolved; the model may be too stiff"))
}

// confirmed counts the leading exponents on which two meshes agree.
func confirmed(fine, coarse *tangent.Spectrum) (count int) {
	for count < min(len(fine.Values), len(coarse.Values)) &&
		math.Abs(fine.Values[count]-coarse.Values[count]) <= 2*fine.Errors[count]+0.01*math.Abs(fine.Values[count]) {
		count++
	}
	return count
}

func (w *measurement) finish(s, coarse *tangent.Spectrum, count int) *tangent.Spectrum {
	s.Values, s.Errors, s.Running = s.Values[:count], s.Errors[:count], s.Running[:count]
	for k, v := range s.Values {
		s.Errors[k] += math.Abs(v - coarse.Values[k])
	}
	if s.Sign = s.LargestSign(); s.Sign > 0 {
		s.Doubt = w.doubt
	}
	return s
}

func (w *measurement) explain(values []float64, sought int) string {
	why := "enough for their sum to be negative, and the rest are lower still"
	switch {
	case len(values) < sought:
		why = "the rest are lower, and fall too fast to be resolved"
	case floats.Sum(values) > 0:
		why = "that is the limit, and their sum is still positive"
	}
	return fmt.Sprintf("A delay gives infinitely many exponents. This lists the leading %d, from a run until %.4g: %s.", len(values), w.ends[batches+1], why)
}

func newMeasurement(ctx context.Context, plan *simulate.Plan, m *model.Model, to float64) (*measurement, error) {
	start, err := plan.FullStart(m, 0)
	if err != nil {
		return nil, err
	}
	w, given, most := &measurement{ctx: ctx, run: &stretch{}}, to > 0, mostWork/len(start)
	if !given {
		to, most = max(10_000, 2000*timeScale(m, start)), max(usualWork/len(start), 10_000)
		to *= min(1, 0.9*simulate.MaxEvents/simulate.NewSchedule(m, 0).Count(to))
	}
	result, err := plan.Run(ctx, m, simulate.Settings{To: to, RelTol: 1e-7, AbsTol: 1e-14 * smallest(start), Observe: func(segment *simulate.Segment) error {
		if w.run.Add(segment); len(w.run.Segments) > most {
			return errEnough
		}
		return nil
	}})
	if err != nil {
		return nil, err
	}
	if result.Reason != "" && len(w.run.Segments) <= most {
		return nil, errors.New("the run stops early: " + result.Reason)
	}
	w.chooseCodings(m)
	if err := w.chooseMesh(most); err != nil {
		return nil, err
	}
	if end := w.ends[batches+1]; given && end < to {
		return nil, fmt.Errorf("the run is too long to keep for its exponents; with this delay, to can be about %.2g at most", 0.9*end)
	}
	return w, nil
}

// chooseCodings keeps a population that is dying out or growing for good in its own units, since
// in logarithms its exponent would be 0. It notes what, other than chaos, could part nearby runs.
func (w *measurement) chooseCodings(m *model.Model) {
	end, codings, still := w.run.to(), make([]coding, len(m.Vars)), true
	late := w.run.between(0.1*end, end)
	for i := range codings {
		peak := func(from float64) float64 { return math.Log(w.run.between(from*end, (from+0.2)*end).size(i)) }
		first, second, name := peak(0.5)-peak(0.2), peak(0.8)-peak(0.5), m.Symbols[m.Vars[i]].Text
		steady := math.Abs(first+second) < 0.7 || first*second < 0 && math.Abs(first+second) < 10
		low, high := late.span(i)
		if codings[i] = newCoding(m, i, steady && late.isPositive(i), w.run.size(i)); codings[i].logged {
			w.drift = max(w.drift, math.Abs(first+second))
		} else if steady {
			codings[i].unit = max(-low, high)
		}
		switch still = still && high-low <= 1e-12*math.Abs(high); {
		case !steady && first > 0 && second > 0:
			w.doubt = name + " keeps growing, which parts nearby runs too"
		case low == 0 && high == 0 && i < len(m.States) && !m.States[i].Signed:
			w.doubt = name + " is absent from the run, and this may be its growth while rare"
		}
	}
	if still {
		w.doubt = "the run is caught on an unstable equilibrium, by its start or by rounding, and the exponents are that orbit's"
	}
	w.blank = newCurve(newEquations(m, sym.Expr{}, codings), 1, 0)
}

// chooseMesh cuts up the run's own steps, which at rest are too long to show how a perturbation moves.
// If that gives too many intervals, it leaves out the run's end.
func (w *measurement) chooseMesh(most int) error {
	end, lag := w.run.to(), w.blank.longestLag()
	if end < 20*lag {
		return fmt.Errorf("a run until %.4g is too short for exponents: it must last 20 times the longest delay, which is %.4g", end, lag)
	}
	from := w.run.Segments[w.run.Find(0.1*end)].From
	if from < 0.05*end {
		from = 0.1 * end
	}
	c := w.blank.fitted(w.run.steps(from, end), w.run.sampler(w.blank.codings, 0, 1))
	parts, total := make([]float64, c.intervals()), 0.0
	for j := range parts {
		_, jacobian := c.ratesAt(j, 0.5)
		rate := c.fastest(jacobian)
		if !(rate < math.Inf(1)) && c.mesh[j] > from+lag {
			return fmt.Errorf("the run cannot go on beyond %.6g, where a state or a derivative is not finite", c.mesh[j])
		}
		if parts[j] = 1; rate < math.Inf(1) {
			parts[j] = math.Ceil(c.width(j) * max(rate/4, min(2/lag, 4*rate), 200/end))
		}
		if total += parts[j]; total > float64(2*most) {
			share := 1 - (total-float64(2*most))/parts[j]
			c.mesh, parts[j] = append(c.mesh[:j+1], c.mesh[j]+max(share, 1/parts[j])*c.width(j)), share*parts[j]
			break
		}
	}
	w.mesh = divided(c.mesh, func(j int) float64 { return parts[j] })
	end = w.mesh[len(w.mesh)-1]
	w.ends = append([]float64{from + lag}, floats.Span(make([]float64, batches+1), from+(end-from)/9+lag/2, end)...)
	if w.ends[batches+1] = end; end-from < 10*lag || len(w.mesh) < 4*batches {
		return errors.New("the model is too stiff for its variational equations to be followed through enough delays")
	}
	for k, t := range w.ends { // so that every mesh has them
		j, _ := slices.BinarySearch(w.mesh, t)
		w.ends[k] = w.mesh[j]
	}
	if len(slices.Compact(slices.Clone(w.ends))) < len(w.ends) {
		return errors.New("the run is too short for exponents: it takes too few steps")
	}
	w.blank.pulsesAt = pulsesOn(c.m, w.mesh, 0, 1)
	return nil
}

// measure marches so many vectors along the run. It leaves out those that vanish in the rounding of the others.
func (w *measurement) measure(mesh []float64, count int) (*tangent.Spectrum, error) {
	f := newFrame(w.blank.fitted(mesh, w.run.sampler(w.blank.codings, 0, 1)), w.ends[0], count)
	rates, lengths := make([][]float64, count), []float64{}
	for b, end := range w.ends[1:] {
		growth, err := f.advance(w.ctx, end)
		if err != nil {
			return nil, err
		}
		if b == 0 {
			continue
		}
		lengths = append(lengths, end-w.ends[b])
		for k, g := range growth {
			rates[k] = append(rates[k], g/(end-w.ends[b]))
		}
	}
	if lost := slices.IndexFunc(rates, floats.HasNaN); lost == 0 {
		return nil, errors.New("perturbations of the run vanish or overflow within one step, so it has no exponent that can be measured")
	} else if lost > 0 {
		rates = rates[:lost]
	}
	s := tangent.Summarise(rates, lengths, w.drift/floats.Sum(lengths), 1)
	s.Times = w.ends[2:]
	return s, nil
}
