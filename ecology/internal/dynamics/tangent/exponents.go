package tangent

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"lotka/ecology/internal/dynamics/forcing"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
)

// batches is the number of equal stretches whose scatter gives the error estimate.
const batches = 20

// A Spectrum is the Lyapunov exponents, largest first, with their standard errors.
type Spectrum struct {
	Values, Errors []float64
	Times          []float64
	Running        [][]float64 // each exponent's estimate at those times
	Sign           int         // of the largest exponent
	Doubt          string      // why a positive exponent need not mean chaos here, if there is a reason
	Forced         bool        // whether the model depends on time, so that no exponent need be 0
	Note           string      // which exponents these are, if not all
}

// LargestSign is that of the largest exponent, or 0 if that is within four standard errors of 0.
func (s *Spectrum) LargestSign() int {
	switch largest, margin := s.Values[0], 4*s.Errors[0]; {
	case largest > margin:
		return 1
	case largest < -margin || largest < -1e300:
		return -1
	}
	return 0
}

// UsualLength is the length of a run for exponents, if none is asked for.
func UsualLength(m *model.Model) float64 {
	if m.Discrete {
		return 100_000
	}
	if period, _ := forcing.Period(m); period.IsPositive() && isHybrid(m) {
		return 3000 * period.Float64() // each batch then holds whole periods of most subharmonics
	}
	return 10_000
}

// Exponents averages how fast an orthonormal frame stretches, renewing it by QR after each step
// (Benettin, Galgani, Giorgilli and Strelcyn, Meccanica 15, 1980). The first fifth of the run is a transient.
func Exponents(ctx context.Context, plan *simulate.Plan, m *model.Model, to float64, progress func(float64)) (*Spectrum, error) {
	settled, err := settle(ctx, plan, m, whole(m, 0.05*to), whole(m, 0.1*to))
	if err != nil {
		return nil, err
	}
	s, err := spectrumFrom(ctx, plan, m, settled, settled.final, to, progress)
	if err == nil && s.Doubt != "" && !slices.Equal(settled.final, settled.reached) { // what seemed to be dying may recover
		return spectrumFrom(ctx, plan, m, settled, settled.reached, to, progress)
	}
	return s, err
}

func spectrumFrom(ctx context.Context, plan *simulate.Plan, m *model.Model, settled *stretch, x []float64, to float64, progress func(float64)) (*Spectrum, error) {
	const tolerance = 1e-7
	period, aperiodic := forcing.Period(m)
	for {
		w := settled.newSystem(m, x).newStepper(ctx, m.Discrete, settled.end, x, tolerance)
		g := &growthRecord{stepper: w, rates: make([][]float64, w.n), peaks: make([][]float64, w.n)}
		if isHybrid(m) {
			w.guide, g.period = newGuide(w, plan, m, x, tolerance/10), period.Float64()
		}
		if err := g.measure(m, to, progress); err != nil {
			return nil, err
		}
		if dying := g.dying(); dying >= 0 {
			x = slices.Clone(x)
			x[dying] = 0
			continue
		}
		s := Summarise(slices.Clone(g.rates), g.weights, g.drift()/floats.Sum(g.weights), to)
		s.Forced = aperiodic != nil || !period.IsZero()
		if s.Sign = s.LargestSign(); s.Sign > 0 {
			s.Doubt = g.doubt(m)
		}
		return s, nil
	}
}

func whole(m *model.Model, t float64) float64 {
	if m.Discrete {
		return math.Round(t)
	}
	return t
}

// A growthRecord records, for each batch, its length, how fast each vector grew, and each state's peak.
type growthRecord struct {
	*stepper
	period       float64 // of the forcing, if batches are to hold whole ones
	weights      []float64
	rates, peaks [][]float64
}

func (g *growthRecord) measure(m *model.Model, to float64, progress func(float64)) error {
	for b := range batches + 1 {
		from, limit := g.t, whole(m, to*(0.2+0.8*float64(b)/batches))
		if g.period > 0 && to >= 100*g.period {
			limit = g.period * math.Round(limit/g.period)
		}
		growth, peaks := make([]float64, g.n), slices.Clone(g.y[:g.n])
		renew := func() error {
			for k := range growth {
				growth[k], peaks[k] = growth[k]+math.Log(g.orthonormalise(k)), max(peaks[k], g.y[k])
			}
			return nil
		}
		if err := g.advance(limit, renew); err != nil {
			return err
		}
		if progress(g.t / to); b == 0 { // this one only lets the frame turn to its directions
			continue
		}
		g.weights = append(g.weights, g.t-from)
		for k := range growth {
			g.rates[k], g.peaks[k] = append(g.rates[k], growth[k]/(g.t-from)), append(g.peaks[k], peaks[k])
		}
	}
	return nil
}

// dying finds a population whose logarithm falls steadily, or gives -1. In logarithms its
// exponent would be 0, so the run must be made again without it.
func (g *growthRecord) dying() int {
	for i, peaks := range g.peaks {
		early, late := peaks[0]-peaks[batches/2], peaks[batches/2]-peaks[batches-1]
		hasUnderflowed := g.guide != nil && g.guide.x[i] == 0
		if g.logged[i] && (early > 1 && late > early/2 || hasUnderflowed) {
			return i
		}
	}
	return -1
}

// doubt names what, other than chaos, could make nearby runs part from this one.
func (g *growthRecord) doubt(m *model.Model) string {
	varies := func(peaks []float64) bool { return slices.Min(peaks) != slices.Max(peaks) }
	if !slices.ContainsFunc(g.peaks, varies) {
		return "the run is caught on an unstable equilibrium or cycle, by its start or by rounding, and the exponents are that orbit's"
	}
	fastest := g.fastest()
	for i, state := range m.States {
		peaks, name := g.peaks[i], m.Symbols[m.Vars[i]].Text
		switch {
		case slices.IsSorted(peaks) && peaks[batches-1] > 2*math.Abs(peaks[batches/2]):
			return name + " keeps growing, which parts nearby runs too"
		case !state.Signed && !g.logged[i] && slices.Max(peaks) == 0 && math.Abs(fastest[i]) > 1e-9:
			return name + " is absent from the run, and this may be its growth while rare"
		}
	}
	return ""
}

// fastest is the vector of the frame that has grown most.
func (g *growthRecord) fastest() []float64 {
	means := make([]float64, g.n)
	for k, rate := range g.rates {
		means[k] = stat.Mean(rate, g.weights)
	}
	return g.vector(g.y, floats.MaxIdx(means))
}

// drift is how far the peak of a logarithm has moved; over the run's length it bounds what a slower decline can hide.
func (g *growthRecord) drift() (drift float64) {
	for i, peaks := range g.peaks {
		if g.logged[i] {
			drift = max(drift, math.Abs(peaks[0]-peaks[batches-1]))
		}
	}
	return drift
}

func settle(ctx context.Context, plan *simulate.Plan, m *model.Model, middle, end float64) (*stretch, error) {
	x, err := plan.FullStart(m, 0)
	if err != nil {
		return nil, err
	}
	early, err := runFrom(ctx, plan, m, x, 0, middle)
	if err != nil {
		return nil, err
	}
	late, err := runFrom(ctx, plan, m, early.final, middle, end)
	if err == nil && !m.Discrete {
		late.dropDying(early.sizes())
	}
	return late, err
}

// orthonormalise is one column of modified Gram–Schmidt, and gives the length that it takes out.
// A vector that a singular map has destroyed is replaced.
func (w *stepper) orthonormalise(k int) (length float64) {
	v := w.vector(w.y, k)
	for try := 0; try <= w.n; try++ {
		for j := range k {
			floats.AddScaled(v, -floats.Dot(v, w.vector(w.y, j)), w.vector(w.y, j))
		}
		size := floats.Norm(v, 2)
		if try == 0 {
			length = size
		}
		if size > 1e-300 && (try == 0 || size > 0.1) {
			floats.Scale(1/size, v)
			break
		}
		clear(v)
		v[try%w.n] = 1
	}
	return length
}

// Summarise averages each vector's rates of growth over 20 batches, whose lengths are the weights.
func Summarise(rates [][]float64, weights []float64, bias, to float64) *Spectrum {
	slices.SortStableFunc(rates, func(a, b []float64) int { return cmp.Compare(stat.Mean(b, weights), stat.Mean(a, weights)) })
	s := &Spectrum{Running: make([][]float64, len(rates))}
	for b := range batches {
		s.Times = append(s.Times, to*(0.2+0.8*float64(b+1)/batches))
		for k, rate := range rates {
			s.Running[k] = append(s.Running[k], stat.Mean(rate[:b+1], weights[:b+1]))
		}
	}
	for k, rate := range rates {
		s.Values = append(s.Values, s.Running[k][batches-1])
		s.Errors = append(s.Errors, max(stat.StdDev(rate, nil)/math.Sqrt(batches), bias, 1e-7*math.Abs(s.Values[k])))
	}
	return s
}
