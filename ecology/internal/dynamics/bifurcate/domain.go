package bifurcate

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lotka/ecology/internal/arithmetic/verdict"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// Distances in the picture within which a sample, and a special point, count as on the domain's edge.
const (
	sampleOnEdge = 1e-9
	pointOnEdge  = 10 * noise
)

// A clipper cuts a finished diagram at the edge of the model's domain. Branches are traced without
// regard to that, so that one is found however briefly it comes inside.
type clipper struct {
	*tracer
	bounds *program.Floats
}

// domainBounds gives each bound of the domain at a place, and then its gradient.
func (p *problem) domainBounds() *program.Floats {
	var outputs []sym.Expr
	for _, b := range p.m.Domain {
		bound := []sym.Expr{p.underive(b.Expr)}
		outputs = slices.Concat(outputs, bound, sym.Jacobian(bound, p.inputs))
	}
	return program.Bind(outputs, p.inputs, p.m.Values).Floats(nil)
}

func (t *tracer) clipToDomain() {
	if len(t.m.Domain) == 0 {
		return
	}
	c := clipper{t, t.domainBounds()}
	t.Points = slices.DeleteFunc(t.Points, func(p Point) bool { return !c.isInside(c.bounds, p.place(), pointOnEdge) })
	whole := t.Branches
	t.Branches = nil
	for k, samples := range whole {
		c.clip(t.branches[k].face, samples)
	}
	slices.SortStableFunc(t.Points, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) })
}

// isInside leaves in a place at which a bound is undefined.
func (p *problem) isInside(bounds *program.Floats, place []float64, onEdge float64) bool {
	place = slices.Clone(place)
	for i, far := range p.farthest {
		if math.IsInf(place[i], 0) {
			place[i] = math.Copysign(far, place[i])
		}
	}
	out := bounds.At(place)
	for k, b := range p.m.Domain {
		row, slack := out[k*(len(place)+1):], 0.0
		for i, a := range p.axes {
			if slope := math.Abs(row[1+i]) * a.slope(a.encode(place[i])); slope < math.Inf(1) {
				slack += onEdge * slope
			}
		}
		if row[0] < -slack || b.Strict && row[0] <= slack {
			return false
		}
	}
	return true
}

func (s Sample) place() []float64 { return append(slices.Clone(s.State), s.Value) }

// clip keeps each stretch of a branch that lies inside as a branch of its own.
func (c clipper) clip(f *face, samples []Sample) {
	var stretch []Sample
	for i, s := range samples {
		switch inside := c.isInside(c.bounds, s.place(), sampleOnEdge); {
		case inside && stretch == nil && i > 0:
			stretch = []Sample{c.edge(f, s, samples[i-1]), s}
		case inside:
			stretch = append(stretch, s)
		case stretch != nil:
			c.keep(append(stretch, c.edge(f, samples[i-1], s)))
			stretch = nil
		}
	}
	c.keep(stretch)
}

// keep drops a stretch that only touches the domain.
func (c clipper) keep(stretch []Sample) {
	if slices.ContainsFunc(stretch, func(s Sample) bool { return c.distance(s.place(), stretch[0].place()) > pointOnEdge }) {
		c.Branches = append(c.Branches, stretch)
	}
}

// edge bisects for where a branch leaves the domain, and records that unless it is a special point already.
func (c clipper) edge(f *face, inside, outside Sample) Sample {
	in, out := f.encode(inside.place()), f.encode(outside.place())
	for range 45 {
		chord := floats.SubTo(make([]float64, len(in)), out, in)
		middle := floats.AddScaledTo(make([]float64, len(in)), in, 0.5, chord)
		floats.Scale(1/floats.Norm(chord, 2), chord)
		if p, ok := f.Correct(middle, chord); ok && floats.Distance(p.Z, middle, 2) < floats.Distance(in, out, 2) {
			middle = p.Z
		}
		if c.isInside(c.bounds, f.decode(middle), 1e-14) {
			in = middle
		} else {
			out = middle
		}
	}
	s := c.sample(f.decode(in), inside.Stable, inside.Leading)
	isKnown := slices.ContainsFunc(c.Points, func(p Point) bool { return c.distance(p.place(), s.place()) < beside })
	if !isKnown && min(c.apart(s.Value, c.lo), c.apart(s.Value, c.hi)) > noise {
		c.Points = append(c.Points, Point{
			Kind: "singular", Value: s.Value, State: s.State, Coefficient: math.NaN(), Cause: "the branch crosses the edge of the domain",
			AlreadyUnstable: inside.Stable == verdict.False && outside.Stable == verdict.False,
		})
	}
	if eigenvalues := c.spectrum(s.place()); len(eigenvalues) > 0 && !cmplx.IsNaN(eigenvalues[0]) {
		s.Leading = eigenvalues[0]
	}
	return s
}
