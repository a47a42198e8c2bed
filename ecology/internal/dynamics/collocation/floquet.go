package collocation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Multipliers is that of Equations.
//
// The mesh resolves the orbit, but not what decays or grows fast beside it, so the linear equations are
// integrated in steps of their own. Each step's matrix is written in frames whose first axis lies along
// the orbit. That deflates the trivial multiplier, whose distance from 1 is then the check.
func (f *Flow) Multipliers(o *Orbit) (s Spectrum) {
	n := len(o.Scale)
	slopes := newMatrix(n, n+3)
	own := Block{n, func(t float64, u []float64, value float64, out []float64) {
		f.Slopes(t, u, value, slopes.entries)
		for i, scale := range o.Scale {
			for j, slope := range slopes.row(i)[:n] {
				out[i*n+j] = slope * o.Scale[j] / scale
			}
		}
	}}
	if f.Forced {
		s.Within, s.Error = newVariation(o, own).multipliers(nil)
	} else {
		s.Within, s.Error = newVariation(o, own).multipliers(f.Rates)
	}
	for _, block := range f.Across {
		across, err := newVariation(o, block).multipliers(nil)
		s.Across, s.Error = append(s.Across, across...), max(s.Error, err)
	}
	return s
}

// A variation is a linear system along an orbit.
type variation struct {
	Block
	o         *Orbit
	u         []float64
	a, stages matrix
}

func newVariation(o *Orbit, b Block) *variation {
	return &variation{b, o, make([]float64, len(o.Scale)), newMatrix(b.Size, b.Size), newMatrix(Degree*b.Size, (Degree+1)*b.Size)}
}

// at gives the matrix at a share of interval j.
func (v *variation) at(j int, share float64) matrix {
	v.o.Combine(j, Basis(share), v.u)
	v.Matrix(v.o.Period()*(v.o.Mesh[j]+share*v.o.Width(j)), v.u, v.o.Value(), v.a.entries)
	return v.a
}

// survey integrates the trace, which by Liouville's formula is the logarithm of the multipliers' product,
// and its size. It also gives, for each interval, its length in units of the fastest time scale.
func (v *variation) survey() (trace, size float64, lengths []float64) {
	lengths = make([]float64, len(v.o.Mesh)-1)
	for j := range lengths {
		span := v.o.Period() * v.o.Width(j)
		for c, share := range Gauss {
			a := v.at(j, share)
			for i := range v.Size {
				term, square := span*GaussWeights[c]*a.row(i)[i], 0.0
				for k, x := range a.row(i) {
					square += math.Abs(x * a.row(k)[i])
				}
				trace, size, lengths[j] = trace+term, size+math.Abs(term), max(lengths[j], span*math.Sqrt(square))
			}
		}
	}
	return trace, size, lengths
}

// multipliers deflates the direction of the rates, if it is given them.
func (v *variation) multipliers(rates Function) (multipliers []complex128, err float64) {
	trace, size, lengths := v.survey()
	if math.IsNaN(size - size) {
		return nil, math.Inf(1)
	}
	if rates == nil && v.Size == 1 || rates != nil && v.Size == 2 {
		return []complex128{scaled(1, trace)}, 1e-10 * (1 + size)
	}
	factors, phases, resolved := v.factors(lengths)
	if rates != nil {
		err = v.deflate(factors, phases, rates)
	}
	multipliers = productEigenvalues(factors, trace)
	if !resolved || multipliers == nil || math.IsNaN(err) {
		return multipliers, math.Inf(1)
	}
	return multipliers, max(err, 1e-9)
}

// Limits on the steps of the linear equations.
const (
	longestStep    = 2.5 // in units of the fastest time scale
	stepsPerFactor = 4   // so that no factor is so ill-conditioned that it hides a direction
	mostSteps      = 400 // beyond one for each interval
)

// factors gives matrices whose product is the monodromy matrix, and the phase at which each starts.
// Where the steps must be longer than they should, fast decay is still damped, but fast growth would be missed.
func (v *variation) factors(lengths []float64) (factors []matrix, phases []float64, resolved bool) {
	longest := max(longestStep, floats.Sum(lengths)/mostSteps)
	resolved = true
	for j, length := range lengths {
		steps := int(length/longest) + 1
		if length > 2*longestStep*float64(steps) {
			resolved = resolved && growth(v.at(j, 0.5))*v.o.Period()*v.o.Width(j) < longestStep*float64(steps)
		}
		for k := range steps {
			from := float64(k) / float64(steps)
			if step := v.step(j, from, 1/float64(steps)); k%stepsPerFactor == 0 {
				factors, phases = append(factors, step), append(phases, v.o.Mesh[j]+from*v.o.Width(j))
			} else {
				factors[len(factors)-1] = step.times(factors[len(factors)-1])
			}
		}
	}
	return factors, phases, resolved
}

// radau is 0 and the nodes of the Radau IIA method of order 9, which damps what is too fast for it.
var (
	radau       = Weights{0, 0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1}
	radauSlopes = func() (slopes [Degree]Weights) {
		for c := range slopes {
			slopes[c] = lagrangeSlopes(radau, radau[c+1])
		}
		return slopes
	}()
)

// step gives the matrix that carries a perturbation across part of interval j.
func (v *variation) step(j int, from, share float64) matrix {
	n, m, span := v.Size, v.stages, v.o.Period()*v.o.Width(j)*share
	clear(m.entries)
	for c, slopes := range radauSlopes {
		a := v.at(j, from+share*radau[c+1])
		for i := range n {
			row := m.row(c*n + i)
			floats.ScaleTo(row[c*n:(c+1)*n], -span, a.row(i))
			for k, slope := range slopes[1:] {
				row[k*n+i] += slope
			}
			row[Degree*n+i] = -slopes[0]
		}
	}
	for column := range Degree * n {
		m.pivot(column, Degree*n)
		m.eliminate(column)
	}
	result, last := newMatrix(n, n), (Degree-1)*n
	for i := n - 1; i >= 0; i-- {
		row := m.row(last + i)[last:]
		copy(result.row(i), row[n:])
		for k := i + 1; k < n; k++ {
			floats.AddScaled(result.row(i), -row[k], result.row(k))
		}
		floats.Scale(1/row[i], result.row(i))
	}
	return result
}

// deflate leaves each factor's action across the orbit. Its result is how far they fail to carry the rates along it.
func (v *variation) deflate(factors []matrix, phases []float64, rates Function) float64 {
	frames := make([]matrix, len(factors))
	for k, s := range phases {
		along := make([]float64, v.Size)
		v.o.At(s, v.u)
		rates(0, v.u, v.o.Value(), along)
		floats.Div(along, v.o.Scale)
		frames[k] = reflection(along)
	}
	trivial, angle := 0.0, 0.0
	for k, factor := range factors {
		m := frames[(k+1)%len(frames)].times(factor).times(frames[k])
		trivial += math.Log(math.Abs(m.entries[0]))
		factors[k] = m.part(1, v.Size)
		for i := 1; i < v.Size; i++ {
			angle = max(angle, math.Abs(m.row(i)[0]/m.entries[0]))
		}
	}
	return max(math.Abs(trivial), angle*angle)
}

// reflection is Householder's, which swaps a direction with the first axis.
func reflection(direction []float64) matrix {
	w := slices.Clone(direction)
	floats.Scale(1/floats.Norm(w, 2), w)
	w[0] += math.Copysign(1, w[0])
	m := identity(len(w))
	for i, x := range w {
		floats.AddScaled(m.row(i), -x/math.Abs(w[0]), w)
	}
	return m
}
