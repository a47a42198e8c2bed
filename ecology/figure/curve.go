package figure

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/figure/internal/chart"
)

// A Function is something to draw as a curve. It gives NaN where it is undefined.
type Function struct {
	Name string
	At   func(x float64) float64
}

// A Domain is the range of a function's argument, and says whether to sample it evenly in the logarithm.
type Domain struct {
	Name     string
	From, To float64
	Log      bool
}

// Curves draws functions, sampled more closely where they bend, with gaps at jumps and poles and where they are undefined.
// If there is a pole, the vertical axis fits the rest.
func Curves(d Domain, functions ...Function) Figure {
	panel := chart.Panel{X: chart.Axis{Label: d.Name}}
	var names []string
	low, high, poles := math.Inf(1), math.Inf(-1), false
	for k, f := range functions {
		s := sample(f.At, d)
		panel.Lines = append(panel.Lines, chart.Line{Name: f.Name, X: s.x, Y: s.y, Colour: chart.Colour(k), Subject: chart.Subject{Label: f.Name}})
		names, poles = append(names, f.Name), poles || s.pole
		if ys := finiteOf(s.y); s.pole {
			low, high = min(low, max(slices.Min(ys), s.low-s.span())), max(high, min(slices.Max(ys), s.high+s.span()))
		} else if len(ys) > 0 {
			low, high = min(low, slices.Min(ys)), max(high, slices.Max(ys))
		}
	}
	alt := fmt.Sprintf("%s against %s from %.6g to %.6g.", sentence(names), d.Name, d.From, d.To)
	if poles {
		panel.Y.Min, panel.Y.Max, alt = low-0.02*(high-low), high+0.02*(high-low), alt+" The vertical axis leaves out values that grow without bound."
	}
	panel.Y.Least = 1e-11 * max(-low, high) // a constant, but for rounding
	return single(labelledByLoneSeries(panel), alt)
}

const (
	firstSamples = 400
	mostHalvings = 26
	mostSamples  = 20_000
	// straightness is how far a curve may leave its chord, as a share of the range of its usual values.
	straightness = 1e-3
)

// A sampler halves each interval until the function is straight across it.
type sampler struct {
	f         func(float64) float64
	x, y      []float64
	low, high float64 // nine tenths of the first samples lie between
	spare     int     // evaluations that the present interval may still take
	pole      bool
}

func sample(f func(float64) float64, d Domain) *sampler {
	s := &sampler{f: f}
	x, y := make([]float64, firstSamples+1), make([]float64, firstSamples+1)
	for i := range x {
		t := float64(i) / firstSamples
		if i%4 != 0 { // uneven steps keep in time with no wave
			t += 0.3 * math.Sin(float64(i*i)) / firstSamples
		}
		if x[i] = (1-t)*d.From + t*d.To; d.Log && d.From > 0 && i%firstSamples != 0 {
			x[i] = math.Pow(d.From, 1-t) * math.Pow(d.To, t)
		}
		y[i] = f(x[i])
	}
	if usual := slices.Sorted(slices.Values(finiteOf(y))); len(usual) > 0 {
		if s.low, s.high = usual[len(usual)/20], usual[len(usual)-1-len(usual)/20]; s.low == s.high {
			s.low, s.high = usual[0], usual[len(usual)-1]
		}
	}
	s.add(x[0], y[0])
	for i := 1; i < len(x); i++ {
		s.spare += mostSamples / firstSamples / 2
		if i == 1 {
			s.spare += mostSamples / 2
		}
		s.refine(x[i-1], y[i-1], x[i], y[i], 0, 0)
		s.add(x[i], y[i])
	}
	return s
}

func (s *sampler) span() float64 { return max(s.high-s.low, 1e-9*math.Abs(s.high)) }

func (s *sampler) add(x, y float64) { s.x, s.y = append(s.x, x), append(s.y, y) }

// refine adds the points between a and b. Before is the greatest size of the function at the ends, ten halvings before the last.
func (s *sampler) refine(a, fa, b, fb float64, depth int, before float64) {
	if depth == mostHalvings-10 {
		before = max(s.size(fa), s.size(fb))
	}
	if depth == mostHalvings { // what is still not straight is a jump, or a pole if it has gone on growing
		s.pole = s.pole || max(s.size(fa), s.size(fb)) > max(10*s.span(), 4*before)
		if math.Abs(fb-fa) > 10*straightness*s.span() {
			s.add(a/2+b/2, math.NaN())
		}
		return
	}
	if s.spare--; s.spare < 0 || !isFinite(fa) && !isFinite(fb) {
		s.spare++
		return
	}
	m := a/2 + b/2
	fm := s.f(m)
	// Far outside the usual values, only a bend that is large for them is worth following.
	if math.Abs(fm-fa/2-fb/2) <= max(straightness*s.span(), 0.05*(min(s.size(fa), s.size(fb))-2*s.span())) && isFinite(fa+fb) {
		s.add(m, fm)
		return
	}
	s.refine(a, fa, m, fm, depth+1, before)
	s.add(m, fm)
	s.refine(m, fm, b, fb, depth+1, before)
}

// size is how far a finite value lies from the usual ones.
func (s *sampler) size(y float64) float64 {
	if !isFinite(y) {
		return 0
	}
	return math.Abs(y - s.low/2 - s.high/2)
}
