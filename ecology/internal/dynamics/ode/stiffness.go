package ode

// switching decides when to change method, from h·ρ, where ρ is the Jacobian's spectral radius.
// An explicit step that resolves the solution has h·ρ below 1 or so; one that is held back by
// stability, or by the loss of order that comes before it, has more, up to 6. An implicit step is
// worth its cost only while h·ρ is beyond that.
type switching struct {
	allowed  bool
	evidence int // steps that spoke for the other method, less those that spoke against
	changes  int // each change asks for more evidence, so that a borderline problem settles
}

const (
	// StiffProduct is the h·ρ beyond which an explicit step speaks for stiffness.
	StiffProduct = 1.5
	easyProduct  = 3.0
	// Conclusive is the evidence that the first change of method needs.
	Conclusive = 15
)

// worthwhile is the number of explicit steps that must lie ahead before a change pays.
func (s *Solver) worthwhile() float64 {
	if s.sparse != nil {
		return 200
	}
	return 1000
}

// Weigh adds one step to the evidence against the present method.
func Weigh(evidence int, against bool) int {
	if against {
		return evidence + 1
	}
	return max(evidence-2, 0)
}

func (s *Solver) reconsider() {
	if !s.allowed {
		return
	}
	var against bool
	switch {
	case !s.isStiff():
		against = s.taken*s.method.fastestRate() > StiffProduct && s.Horizon-s.end > s.worthwhile()*s.taken
	case s.evidence == 0 && s.Steps[1]%4 != 0:
		return
	default:
		against = s.taken*s.method.fastestRate() < easyProduct
	}
	if s.evidence = Weigh(s.evidence, against); s.evidence >= Conclusive+5*min(s.changes, 40) && (s.isStiff() || s.repaysFactors()) {
		s.use(!s.isStiff())
		s.evidence = 0
		s.changes++
	}
}

// repaysFactors reports whether the explicit steps ahead would cost more than some fifty sparse factorisations.
// The two costs are in the time of one multiplication of the real factorisation, roughly.
func (s *Solver) repaysFactors() bool {
	if s.sparse == nil || s.sparse.Pattern() == nil {
		return true
	}
	p := s.sparse.Pattern()
	step, factors := float64(600*len(s.y)+75*len(p.Places)), float64(5*p.Work)
	return (s.Horizon-s.end)/s.taken*step > 50*factors
}
