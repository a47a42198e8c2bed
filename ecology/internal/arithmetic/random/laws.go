package random

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// A Law is a distribution, with the meaning of its arguments and their defaults as in R.
type Law struct {
	Name      string
	Arguments []string  // one or two
	Defaults  []float64 // one for each argument, or nil if all must be given
	Whole     bool      // it gives whole numbers

	check func(a, b float64) error // of finite arguments
	draw  func(r *rand.Rand, a, b float64) float64
}

// Laws lists them all.
var Laws = []*Law{
	{
		Name: "uniform", Arguments: []string{"from", "to"}, Defaults: []float64{0, 1},
		check: func(from, to float64) error {
			if to < from {
				return &ArgumentError{"uniform", "to", "at least " + digits(from), to}
			}
			return nil
		},
		draw: uniform,
	},
	{
		Name: "normal", Arguments: []string{"mean", "sd"}, Defaults: []float64{0, 1},
		check: func(_, sd float64) error { return notNegative("normal", "sd", sd) },
		draw:  normal,
	},
	{
		Name: "lognormal", Arguments: []string{"meanlog", "sdlog"}, Defaults: []float64{0, 1},
		check: func(_, sd float64) error { return notNegative("lognormal", "sdlog", sd) },
		draw:  func(r *rand.Rand, mean, sd float64) float64 { return math.Exp(normal(r, mean, sd)) },
	},
	{
		Name: "exponential", Arguments: []string{"rate"}, Defaults: []float64{1},
		check: func(rate, _ float64) error {
			if rate <= 0 {
				return &ArgumentError{"exponential", "rate", "positive", rate}
			}
			return nil
		},
		draw: func(r *rand.Rand, rate, _ float64) float64 { return r.ExpFloat64() / rate },
	},
	{
		Name: "poisson", Arguments: []string{"mean"}, Whole: true,
		check: func(mean, _ float64) error { return notNegative("poisson", "mean", mean) },
		draw:  func(r *rand.Rand, mean, _ float64) float64 { return poisson(r, mean) },
	},
	{
		Name: "binomial", Arguments: []string{"size", "p"}, Whole: true,
		check: checkBinomial,
		draw:  func(r *rand.Rand, size, p float64) float64 { return binomial(r, math.Round(size), p) },
	},
}

// Find gives the law of that name, or nil.
func Find(name string) *Law {
	for _, law := range Laws {
		if law.Name == name {
			return law
		}
	}
	return nil
}

// Check gives an *ArgumentError unless the law can be drawn from. It forgives what is off by rounding alone.
// A law of one argument takes 0 for b.
func (l *Law) Check(a, b float64) error {
	switch {
	case a-a != 0:
		return &ArgumentError{l.Name, l.Arguments[0], "a finite number", a}
	case b-b != 0:
		return &ArgumentError{l.Name, l.Arguments[1], "a finite number", b}
	}
	return l.check(a, b)
}

// Draw makes one number, for arguments that pass Check.
func (l *Law) Draw(r *rand.Rand, a, b float64) float64 { return l.draw(r, a, b) }

// An ArgumentError is a value for which a law has no meaning.
type ArgumentError struct {
	Law, Argument, Wanted string
	Value                 float64
}

func (e *ArgumentError) Error() string {
	return fmt.Sprintf("in %s, `%s` must be %s, but it is %s", e.Law, e.Argument, e.Wanted, digits(e.Value))
}

func digits(x float64) string { return strconv.FormatFloat(x, 'g', 14, 64) }

// rounding is how far a few operations on numbers near 1 may take a result past its bound.
const rounding = 1e-12

func notNegative(law, argument string, x float64) error {
	if x < -rounding {
		return &ArgumentError{law, argument, "0 or more", x}
	}
	return nil
}

func checkBinomial(size, p float64) error {
	// A size such as N*(1 - p) carries the rounding of N, which may be far larger than itself.
	if whole := math.Round(size); whole < 0 || math.Abs(size-whole) > 1e-7+1e-14*whole {
		return &ArgumentError{"binomial", "size", "a whole number, 0 or more", size}
	}
	if p < -rounding || p > 1+rounding {
		return &ArgumentError{"binomial", "p", "between 0 and 1", p}
	}
	return nil
}

// The conversions below forbid a fused multiply-add, which only some processors would make.

func uniform(r *rand.Rand, from, to float64) float64 {
	u := r.Float64()
	return min(max(float64((1-u)*from)+float64(u*to), from), to) // to - from may overflow
}

func normal(r *rand.Rand, mean, sd float64) float64 {
	return mean + float64(max(sd, 0)*r.NormFloat64())
}
