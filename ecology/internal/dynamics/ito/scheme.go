package ito

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/chance"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

const (
	// lowestLog keeps a rare population from being 0 in the equations, where N/(N + P) would lose its meaning.
	lowestLog = -660
	// inset is the share of a step by which its ends are moved inwards, so that a jump in time at either falls outside.
	inset = 1.0 / (1 << 24)
)

// A scheme is the simplified weak Taylor scheme of order 2 (Kloeden and Platen, Numerical Solution of Stochastic
// Differential Equations, 1992, §14.2), with differences in place of the derivatives along the drift:
//
//	ŷ = y + a·h + Σ bᵏ·ΔWₖ
//	y' = y + (a(y) + a(ŷ))·h/2 + Σ bᵏ(y + a·h/2)·ΔWₖ + Σ Lʲbᵏ·(ΔWⱼ·ΔWₖ − δⱼₖ·h)/2 + Σ curvature(bᵏ)·h·ΔWₖ/4
//
// It holds Milstein's terms and leaves out Lévy's areas. So it has strong order 1 and weak order 2 if the noise commutes,
// and otherwise 1/2 and 1.
type scheme struct {
	*equations
	layout
	isOrderOne bool
	edges      []edge
	faces      []face
	// step reads a row. It gives the new states, their logarithms, for each a slack that is negative if the second drift
	// overturns the first, and the margin.
	step *program.Program
	// coefficients reads the present. It gives the drifts, and then the scales state by state.
	coefficients *program.Program
	firstScale   []int // of each state, among those
	speed        func() *program.Program
}

// A layout says where the parts of a row begin. The time is at 0, and the states at 1.
type layout struct {
	lagged, logs int
	references   int // a logged state is reference·exp(log); for any other this is the least that it may be without a warning
	laggedAtEnd  int
	h, dW, size  int
}

func newScheme(m *model.Model, start []float64, settings chance.Settings) *scheme {
	s := &scheme{equations: newEquations(m)}
	n, lags := len(m.Vars), len(m.Lags)
	s.layout = layout{lagged: 1 + n, logs: 1 + n + lags, references: 1 + 2*n + lags, laggedAtEnd: 1 + 3*n + lags, h: 1 + 3*n + 2*lags}
	s.dW, s.size = s.h+1, s.h+1+len(m.Chance.Sources)
	coefficients := slices.Clone(s.drift)
	for _, terms := range s.noise {
		s.firstScale, coefficients = append(s.firstScale, len(coefficients)), append(coefficients, scalesOf(terms)...)
	}
	s.firstScale = append(s.firstScale, len(coefficients))
	s.coefficients, s.speed = program.Bind(sym.Map(coefficients, s.flooring(0)), s.present, m.Values), sync.OnceValue(s.speeds)
	expansions, probes := s.expand(), s.probes(start, settings)
	s.isOrderOne, s.edges = s.hasOrderOne(expansions, probes), s.findEdges(start, probes)
	s.faces = s.findFaces(start, probes)
	s.step = s.compileStep(expansions)
	return s
}

// probes gives some values of the present that are near the start, and in no way special.
func (s *scheme) probes(start []float64, settings chance.Settings) (probes [][]float64) {
	for _, share := range []float64{0.137, 0.519, 0.883} {
		probe := []float64{settings.From + share*(settings.To-settings.From)}
		for i, x := range start {
			if x == 0 {
				x = 0.1
			}
			probe = append(probe, x*(1-share/float64(2+i%7)))
		}
		for _, lag := range s.Lags {
			probe = append(probe, probe[1+lag.State])
		}
		probes = append(probes, probe)
	}
	return probes
}

// A stepWriter writes the step in the variables of a row.
type stepWriter struct {
	*scheme
	row              []sym.Expr
	floored          func(sym.Expr) sym.Expr
	atStart, halfway func(sym.Expr) sym.Expr
}

func (s *scheme) compileStep(expansions [][]expansion) *program.Program {
	w := &stepWriter{scheme: s, row: slices.Clone(s.present), floored: s.flooring(0)}
	for len(w.row) < s.size {
		w.row = append(w.row, sym.Name(fmt.Sprint("row ", len(w.row))))
	}
	n, h := len(s.Vars), w.row[s.h]
	w.atStart = w.moved(inset, s.Vars)
	drift, middle, predicted := sym.Map(sym.Map(s.drift, w.floored), w.atStart), make([]sym.Expr, n), make([]sym.Expr, n)
	for i, a := range drift {
		change := a.Mul(h)
		for _, term := range s.noise[i] {
			change = change.Add(w.atStart(w.floored(term.Scale)).Mul(w.row[s.dW+term.Source]))
		}
		middle[i], predicted[i] = w.shifted(i, half(a.Mul(h))), w.withinEdges(i, w.shifted(i, change), a.Mul(h))
	}
	w.halfway = w.moved(0.5, middle)
	atEnd := w.moved(1-inset, predicted)
	out, margin := slices.Repeat([]sym.Expr{sym.Zero}, 3*n), sym.One
	for i, a := range drift {
		correction := half(h).Mul(atEnd(w.floored(s.drift[i])).Sub(a))
		change := a.Mul(h).Add(correction).Add(w.noiseOver(i, expansions))
		if out[i] = w.shifted(i, change); s.isLogged[i] {
			out[n+i], out[2*n+i] = w.row[s.logs+i].Add(change), sym.One.Sub(abs(correction))
		} else {
			out[2*n+i] = abs(s.Vars[i]).Add(abs(predicted[i])).Sub(abs(correction))
			margin = lesser(margin, out[i].Sub(w.row[s.references+i]))
		}
		margin = lesser(lesser(margin, out[2*n+i]), sym.Exactly(simulate.Overflow).Sub(abs(out[i])))
	}
	for _, e := range s.edges {
		margin = lesser(margin, w.clearance(e, out[e.state]))
	}
	for _, f := range s.faces {
		margin = lesser(margin, w.faceClearance(f, out))
	}
	return program.Bind(append(out, margin), w.row, s.Values).WithQuickExp()
}

// moved gives a function at these states, when a share of the step has passed.
func (w *stepWriter) moved(share float64, states []sym.Expr) func(sym.Expr) sym.Expr {
	to := sym.Pairs(w.Vars, states)
	to[w.Time] = w.Time.Add(sym.Exactly(share).Mul(w.row[w.h]))
	for k, lag := range w.Lags {
		if end := w.row[w.laggedAtEnd+k]; share == 0.5 {
			to[lag.Var] = half(lag.Var.Add(end))
		} else if share > 0.5 {
			to[lag.Var] = end
		}
	}
	return sym.Replacer(to)
}

// shifted is state i after a change in it, or in its logarithm.
func (w *stepWriter) shifted(i int, change sym.Expr) sym.Expr {
	if !w.isLogged[i] {
		return w.Vars[i].Add(change)
	}
	return w.row[w.references+i].Mul(sym.Make(sym.Exp, greater(w.row[w.logs+i].Add(change), sym.Int(lowestLog))))
}

// noiseOver is what the noise adds to state i. The derivatives of a root have no bound, so their terms are kept to the size of the first.
func (w *stepWriter) noiseOver(i int, expansions [][]expansion) sym.Expr {
	sum, h := sym.Zero, w.row[w.h]
	for k, term := range w.noise[i] {
		scale, dW := w.halfway(w.floored(term.Scale)), w.row[w.dW+term.Source]
		if expansions == nil {
			sum = sum.Add(scale.Mul(dW))
			continue
		}
		isRooted := len(w.radicands(term.Scale)) > 0
		tamed := func(f, bound sym.Expr) sym.Expr {
			if f = w.atStart(f); isRooted && f != sym.Zero {
				return greater(lesser(f, bound), bound.Neg())
			}
			return f
		}
		x := expansions[i][k]
		sum = sum.Add(scale.Add(tamed(half(half(h)).Mul(x.curvature), abs(scale))).Mul(dW))
		for _, j := range slices.Sorted(maps.Keys(x.along)) {
			product := dW.Mul(w.row[w.dW+j])
			if j == term.Source {
				product = product.Sub(h)
			}
			sum = sum.Add(tamed(half(x.along[j]), abs(scale).Div(sym.Make(sym.Sqrt, h))).Mul(product))
		}
	}
	return sum
}
