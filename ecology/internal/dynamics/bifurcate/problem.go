// Package bifurcate follows a model's equilibria as one parameter varies, and finds where their stability changes.
// [TracePlane] follows those points in turn as a second one varies.
//
// On each face a population's equation is divided by the population, so that an invasion is a plain
// crossing of the boundary. Every special point is found in one way: the k-th eigenvalue, in order
// of its margin of stability, changes side. Its kind then follows from where that eigenvalue is, so
// a neutral saddle cannot be mistaken for a Hopf point.
//
// That is floating point, and needs smooth equations. So the diagram is then checked against probes:
// values at which all equilibria and their stability are proved. A point across which nothing changes
// is dropped, and a change that has no point is located by bisection.
package bifurcate

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/continuation"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/stability"
	"lotka/internal/slice"
)

// A Range is the interval over which a parameter varies.
type Range struct {
	Name      string
	Parameter sym.Expr
	Lo, Hi    float64
}

func (r Range) axis() axis {
	unit := cmp.Or(max(r.Lo, -r.Hi, 0), (r.Hi-r.Lo)/100)
	return axis{unit, math.Asinh(r.Hi/unit) - math.Asinh(r.Lo/unit)}
}

// A problem is a model with one or two free parameters. A "place" is its visible states and then those.
type problem struct {
	m         *model.Model
	ranges    []Range
	underive  func(sym.Expr) sym.Expr
	inputs    []sym.Expr
	balance   []sym.Expr
	perHead   []sym.Expr // none for a state that is not a factor of its equation
	linear    *program.Floats
	slopes    *program.Intervals // bounds on the same
	decorator *program.Decorator // of the rates
	settled   *program.Intervals // the decorator's inputs at a place
	axes      []axis             // for each input
	farthest  []float64
}

// An axis spreads a quantity out: evenly below its unit, and by orders of magnitude above it.
type axis struct{ unit, length float64 }

func (a axis) encode(x float64) float64 { return math.Asinh(x/a.unit) / a.length }
func (a axis) decode(z float64) float64 { return a.unit * math.Sinh(z*a.length) }
func (a axis) slope(z float64) float64  { return a.unit * a.length * math.Cosh(z*a.length) }

func newProblem(m *model.Model, ranges ...Range) *problem {
	parameters := slice.Map(ranges, func(r Range) sym.Expr { return r.Parameter })
	underive, rest := m.Underived(parameters...), m.AtRest()
	p := &problem{m: m, ranges: ranges, underive: underive, inputs: slices.Concat(m.Visible(), parameters), balance: sym.Map(m.Balance(), underive)}
	p.perHead = make([]sym.Expr, len(p.balance))
	for i, e := range p.balance {
		if g, ok := m.PerCapita(e, i); ok && !m.States[i].Signed {
			p.perHead[i] = g
		}
	}
	outputs := sym.Jacobian(m.Rates, slices.Concat(m.Vars, m.LagVars()))
	for _, delay := range m.Lags {
		outputs = append(outputs, delay.Lag)
	}
	linear := program.Bind(sym.Map(sym.Map(outputs, rest), underive), p.inputs, m.Values)
	p.linear, p.slopes = linear.Floats(nil), linear.Intervals(nil)
	p.decorator = program.NewDecorator(sym.Map(m.Rates, underive), slices.Concat(m.Vars, m.LagVars(), parameters), m.Values)
	p.settled = program.Bind(sym.Map(sym.Map(slices.Concat(m.Vars, m.LagVars(), parameters), rest), underive), p.inputs, m.Values).Intervals(nil)
	return p
}

// scale takes each state's unit from the middle of its sizes among the seeds.
func (p *problem) scale(seeds [][]float64) {
	for i := range p.balance {
		sizes := []float64{}
		for _, seed := range seeds {
			if seed[i] != 0 {
				sizes = append(sizes, math.Abs(seed[i]))
			}
		}
		if slices.Sort(sizes); len(sizes) == 0 {
			sizes = []float64{1}
		}
		p.axes, p.farthest = append(p.axes, axis{sizes[len(sizes)/2], 3}), append(p.farthest, 100*sizes[len(sizes)-1])
	}
	p.axes = append(p.axes, slice.Map(p.ranges, Range.axis)...)
}

// distance is between two places in the picture, whose size is about 1.
func (p *problem) distance(x, y []float64) (d float64) {
	for i, a := range p.axes {
		if x[i] != y[i] { // both may be infinite
			d = max(d, math.Abs(a.encode(x[i])-a.encode(y[i])))
		}
	}
	return d
}

// around is a box that reaches so far in the picture from a place. What is absent stays so.
func (p *problem) around(place []float64, reach float64) interval.Box {
	box := interval.PointBox(place)
	for i, a := range p.axes {
		if i >= len(p.balance) || p.m.States[i].Signed || place[i] > 0 {
			box[i] = interval.Around(place[i], reach*a.slope(a.encode(place[i])))
		}
	}
	return box
}

func (p *problem) decoration(box interval.Box) interval.Decoration {
	return p.decorator.On(p.settled.At(box))
}

// hasJacobian reports whether the rates have one derivative throughout a small box. They may even on
// a corner, as x·|x| has at 0.
func (p *problem) hasJacobian(box interval.Box) bool {
	if d := p.decoration(box); d <= interval.Differentiable || d == interval.Doubtful {
		return d != interval.Doubtful
	}
	widest, largest := 0.0, 0.0
	for _, slope := range p.slopes.At(box) {
		widest, largest = max(widest, slope.Width()), max(largest, slope.Mag())
	}
	return widest <= 1e-4*largest && largest < math.Inf(1)
}

// mostRoots limits the roots of a delay that are followed.
const mostRoots = 40

// spectrum gives the eigenvalues at a place, leading first. They are NaN where there is no linearisation.
func (p *problem) spectrum(place []float64) []complex128 {
	n, lags := len(p.m.Vars), len(p.m.Lags)
	out, width := p.linear.At(place), n+lags
	if slices.ContainsFunc(out, ode.IsNotFinite) || !p.hasJacobian(p.around(place, 1e-13)) {
		return slices.Repeat([]complex128{cmplx.NaN()}, n)
	}
	if lags == 0 {
		eigenvalues := stability.BalancedEigenvalues(n, out)
		stability.Sort(eigenvalues, p.m.Discrete)
		return eigenvalues
	}
	system := stability.Delayed{N: n, Lags: []float64{0}, Matrices: [][]float64{nil}}
	for i := range n {
		system.Matrices[0] = append(system.Matrices[0], out[i*width:i*width+n]...)
	}
	for k, delay := range p.m.Lags {
		matrix := make([]float64, n*n)
		for i := range n {
			matrix[i*n+delay.State] = out[i*width+n+k]
		}
		system.Lags, system.Matrices = append(system.Lags, max(out[n*width+k], 0)), append(system.Matrices, matrix)
	}
	return system.Roots(mostRoots)
}

// A face is the curve of equilibria on which some populations are absent.
type face struct {
	*problem
	continuation.Curve
	free []int // the inputs that are unknowns
}

// freeAt lists the inputs that can vary along the branch through a place.
func (p *problem) freeAt(place []float64) (free []int) {
	for i, x := range place {
		if i >= len(p.balance) || x != 0 || p.perHead[i].IsNone() {
			free = append(free, i)
		}
	}
	return free
}

func (p *problem) newFace(free []int) *face {
	f := &face{problem: p, free: free}
	var equations, unknowns []sym.Expr
	zeros := sym.Pairs(p.inputs, slices.Repeat([]sym.Expr{sym.Zero}, len(p.inputs)))
	for _, i := range free {
		delete(zeros, p.inputs[i])
		if unknowns = append(unknowns, p.inputs[i]); i < len(p.balance) {
			equations = append(equations, cmp.Or(p.perHead[i], p.balance[i]))
		}
	}
	equations = sym.Map(equations, sym.Replacer(zeros))
	machine := program.Bind(slices.Concat(equations, sym.Jacobian(equations, unknowns)), unknowns, p.m.Values).Floats(nil)
	f.Curve = func(z []float64) (values, jacobian []float64) {
		for k, i := range free {
			machine.In[k] = p.axes[i].decode(z[k])
		}
		out := machine.At(nil)
		values, jacobian = out[:len(equations)], out[len(equations):]
		for e := range jacobian {
			jacobian[e] *= p.axes[free[e%len(z)]].slope(z[e%len(z)])
		}
		return values, jacobian
	}
	return f
}

func (f *face) encode(place []float64) []float64 {
	z := make([]float64, len(f.free))
	for k, i := range f.free {
		z[k] = f.axes[i].encode(place[i])
	}
	return z
}

func (f *face) decode(z []float64) []float64 {
	place := make([]float64, len(f.inputs))
	for k, i := range f.free {
		place[i] = f.axes[i].decode(z[k])
	}
	return place
}

// noise is the distance below which two points of the picture are one.
const noise = 1e-7

// room is positive while each parameter is in its range, and each state is neither negative nor far beyond all seeds.
func (f *face) room(z []float64) float64 {
	states, room := len(f.free)-len(f.ranges), math.Inf(1)
	for k, r := range f.ranges {
		a := f.axes[len(f.balance)+k]
		room = min(room, z[states+k]-a.encode(r.Lo), a.encode(r.Hi)-z[states+k])
	}
	for k, i := range f.free[:states] {
		if room = min(room, f.axes[i].encode(f.farthest[i])-math.Abs(z[k])); !f.m.States[i].Signed {
			room = min(room, z[k]+1e-13)
		}
	}
	return room
}
