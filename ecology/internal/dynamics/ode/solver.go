// Package ode takes adaptive steps along y′ = f(t, y), with dense output.
//
// A Solver starts with an explicit method of order 8, and changes to an L-stable one of order 5
// while the problem is stiff. It knows nothing of models: its caller decides where steps must end
// and what happens there. Stepping allocates nothing.
package ode

import "math"

// A System is the right-hand side, and its Jacobian row by row.
type System interface {
	Rates(t float64, y, dy []float64)
	Jacobian(t float64, y, jacobian []float64)
}

// A Method is a choice of formula.
type Method int

// The methods.
const (
	Auto Method = iota
	Explicit
	Implicit
)

// state is what the solver and its methods share.
type state struct {
	system       System
	sparse       Sparse // nil for a dense Jacobian
	t            float64
	y, f         []float64 // the point from which steps are tried, and its rate
	next, nextF  []float64 // the end of the last step tried
	abs, rel     []float64
	tolerance    float64   // the relative error that abs and rel stand for
	interpolates bool      // whether the dense output must meet the tolerance too
	weight       []float64 // 1 over each component's tolerance in this step
	work         []float64
}

// tiny keeps a divisor from being 0.
const tiny = 1e-300

func (s *state) setWeights(end []float64) {
	for i, y := range s.y {
		s.weight[i] = 1 / (s.abs[i] + float64(s.rel[i]*max(math.Abs(y), math.Abs(end[i]))) + tiny)
	}
}

// norm is the largest component of v in units of its tolerance.
func (s *state) norm(v []float64) (size float64) {
	for i, weight := range s.weight {
		size = max(size, math.Abs(v[i]*weight))
	}
	return size
}

type stepper interface {
	// try takes a step to next, and gives its error in units of the tolerance.
	try(h float64) float64
	// interpolate gives the dense output of the step last tried.
	interpolate(h float64, p *Piece)
	fastestRate() float64
	order() float64
	// root is size to the power 1/order.
	root(size float64) float64
}

// A Solver steps along one solution. After Step, the step stays open for Piece until the next Step or Reset.
type Solver struct {
	// Abs and Rel give each component's tolerance, Abs + Rel·|y|. They may change between steps.
	Abs, Rel []float64
	// Horizon is the end of the run; a change of method is not worth making close to it.
	Horizon float64
	// Lag, if positive, is the shortest delay. During a longer step the system must read its own
	// past from Guess.
	Lag   float64
	Guess Piece
	// Steps counts the steps taken by the explicit and the implicit method.
	Steps [2]int
	// TooDense says that the implicit method was called for, but had no room for its factors.
	TooDense bool

	state
	switching
	explicit     *explicit
	implicit     *implicit
	method       stepper
	h            float64 // the size to try next
	taken, end   float64 // the open step's size, or 0, and its end
	piece        Piece
	interpolated bool
}

// NewSolver makes a solver for n equations, whose relative error is to be about the tolerance.
// Set Abs and Rel, then Reset it.
func NewSolver(system System, n int, method Method, tolerance float64) *Solver {
	s := &Solver{switching: switching{allowed: method == Auto}, Horizon: math.Inf(1)}
	s.system, s.tolerance = system, tolerance
	for _, v := range []*[]float64{&s.y, &s.f, &s.next, &s.nextF, &s.abs, &s.rel, &s.weight, &s.work} {
		*v = make([]float64, n)
	}
	s.Abs, s.Rel = s.abs, s.rel
	s.explicit = newExplicit(&s.state)
	s.method = s.explicit
	if method == Implicit {
		s.implicit = newImplicit(&s.state)
		s.method = s.implicit
	}
	return s
}

// UseSparse makes the implicit method take its Jacobian from the system given. Call it before Reset.
func (s *Solver) UseSparse(system Sparse) { s.sparse = system }

func (s *Solver) use(stiff bool) {
	s.method = s.explicit
	if stiff {
		if s.implicit == nil {
			s.implicit = newImplicit(&s.state)
		}
		if s.implicit.prepare() {
			s.method = s.implicit
		} else {
			s.TooDense, s.allowed = true, false
		}
	}
}

func (s *Solver) isStiff() bool { return s.method != stepper(s.explicit) }

// HoldPieces makes the dense output meet the tolerance, as the ends of steps do.
func (s *Solver) HoldPieces() { s.interpolates = true }

// Reset starts afresh from a point, as is needed wherever the solution or the system is not smooth.
func (s *Solver) Reset(t float64, y []float64) {
	copy(s.y, y)
	s.t, s.taken = t, 0
	s.use(s.isStiff())
	s.system.Rates(t, s.y, s.f)
}

// Retract gives up the open step, so that the next is tried from the same point.
func (s *Solver) Retract() {
	s.h, s.taken = s.taken, 0
}

// Start is the time from which steps are being tried.
func (s *Solver) Start() float64 { return s.t }

// Now gives the time reached, and the state and its rate there. The slices are the solver's own.
func (s *Solver) Now() (t float64, y, rate []float64) {
	if s.taken > 0 {
		return s.end, s.next, s.nextF
	}
	return s.t, s.y, s.f
}

// Piece gives the dense output of the open step. It is the solver's own.
func (s *Solver) Piece() *Piece {
	if !s.interpolated {
		s.method.interpolate(s.taken, &s.piece)
		s.interpolated = true
	}
	return &s.piece
}

// Resolution is the shortest step that can be taken from time t.
func Resolution(t float64) float64 {
	if r := math.Abs(t) * 0x1p-50; !(r < 1e-300) {
		return r
	}
	return 1e-300
}

// Step takes one step, no longer than longest, that ends at limit or before it.
// It reports false if no step is short enough to meet the tolerance.
func (s *Solver) Step(limit, longest float64) bool {
	s.close()
	if s.h == 0 {
		s.h = s.firstStep(limit - s.t)
	}
	for growth := MostGrowth; ; growth = 1 {
		wanted := max(min(s.h, longest), Resolution(s.t))
		end := s.t + wanted
		if s.t+Stretch*wanted >= limit {
			end = limit
		}
		h := end - s.t
		size := s.try(h)
		if size <= 1 {
			s.taken, s.end = h, end
			s.count()
			if next := h * min(s.factor(size), growth); end < limit || next > s.h {
				s.h = next
			}
			if s.isStiff() {
				s.h = s.implicit.hold(h, s.h)
			}
			return true
		}
		if min(h, wanted) <= Resolution(s.t) {
			return false
		}
		s.h = h * s.factor(size)
	}
}

func (s *Solver) count() {
	if s.isStiff() {
		s.Steps[1]++
	} else {
		s.Steps[0]++
	}
}

// close makes the end of the open step the point from which the next is tried.
func (s *Solver) close() {
	if s.taken == 0 {
		return
	}
	s.reconsider()
	s.t, s.taken = s.end, 0
	y, f, nextF := s.y[:len(s.next)], s.f[:len(s.next)], s.nextF[:len(s.next)]
	for i, next := range s.next {
		y[i], f[i] = next, nextF[i]
	}
}

// factor scales a step so that its error would be comfortably within the tolerance.
func (s *Solver) factor(size float64) float64 { return Factor(s.method.root(size)) }

func (s *Solver) firstStep(span float64) float64 {
	s.setWeights(s.y)
	return FirstStep(s.norm(s.f), span)
}

func (s *Solver) try(h float64) (size float64) {
	if s.interpolated = false; s.Lag > 0 && h > s.Lag {
		size = s.tryOverlapping(h)
	} else {
		size = s.method.try(h)
	}
	var zero float64 // unless a number is infinite or NaN
	for i, rate := range s.nextF[:len(s.next)] {
		zero += 0*rate + 0*s.next[i]
	}
	if zero != 0 {
		return math.NaN()
	}
	return size
}

// tryOverlapping takes a step that is longer than a delay, and so needs its own dense output.
// Starting from a straight line, it repeats the step until that output no longer changes.
func (s *Solver) tryOverlapping(h float64) float64 {
	s.Guess.reset(s.t, h, len(s.y), 2)
	for i, y := range s.y {
		copy(s.Guess.row(i), []float64{y, h * s.f[i]})
	}
	for last, round := math.Inf(1), 0; round < 12; round++ {
		size := s.method.try(h)
		if IsNotFinite(size) {
			break
		}
		s.method.interpolate(h, &s.piece)
		change := s.distance(&s.piece, &s.Guess)
		if change < 0.02 {
			s.interpolated = true
			return max(size, math.Pow(float64(round)/12, s.method.order())) // slow convergence holds the step back
		}
		if !(change < last) {
			break
		}
		s.Guess.CopyFrom(&s.piece)
		last = change
	}
	return math.Inf(1)
}

func (s *Solver) distance(p, q *Piece) (size float64) {
	for _, theta := range [...]float64{0.3, 0.7, 1} {
		for i := range s.work {
			s.work[i] = p.At(i, p.T+theta*p.H) - q.At(i, p.T+theta*p.H)
		}
		size = max(size, s.norm(s.work))
	}
	return size
}
