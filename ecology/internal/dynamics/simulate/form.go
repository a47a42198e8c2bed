package simulate

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
	"lotka/ecology/internal/language/sym"
)

// A coding says how a state is held while it is integrated.
type coding byte

const (
	plain  coding = iota
	logged        // as log(x/reference); the reference has the sign
	absent        // a population that is 0 and must stay so
)

// A form is the right-hand side for one choice of codings. Its programs also read the switches' settings.
type form struct {
	rates    *program.Program
	jacobian func() *program.Program // with respect to the states, however they are held
	sparse   func() sparseJacobian
	step     func() *ode.Compiled // for a plain flow without logarithms
	steps    atomic.Int32         // taken without that
	minded   []bool               // the states and delayed values that must not underflow
}

func (p *Plan) form(codings []coding) *form {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if f, ok := p.forms[string(codings)]; ok {
		return f
	}
	rates, zeros := slices.Clone(p.system.Rates), map[sym.Expr]sym.Expr{}
	for i, c := range codings {
		switch c {
		case logged:
			rates[i] = p.perCapita[i]
		case absent:
			rates[i], zeros[p.system.Vars[i]] = sym.Zero, sym.Zero
		}
	}
	rates = sym.Map(sym.Map(rates, p.frozen), sym.Replacer(zeros))
	f := &form{rates: p.compile(rates, p.settings...), minded: p.scaleSensitive(rates)}
	f.jacobian = sync.OnceValue(func() *program.Program { return p.compile(sym.Jacobian(rates, p.system.Vars), p.settings...) })
	f.sparse = sync.OnceValue(func() sparseJacobian { return p.newSparseJacobian(rates) })
	f.step = sync.OnceValue(func() *ode.Compiled { return ode.Compile(f.rates, len(rates)) })
	p.forms[string(codings)] = f
	return f
}

// coordinates say how the solver's numbers stand for the states. They never change once in use.
type coordinates struct {
	codings   []coding
	reference []float64 // a logged state is reference·exp(y), so that it starts exactly where it was put
	noise     []float64 // a plain population this little below 0 is 0 to within the tolerance
}

func (c *coordinates) decode(i int, y float64) float64 {
	switch {
	case c.codings[i] != logged:
		return y
	case math.Abs(y) > 600:
		return math.Copysign(math.Exp(y+interval.Log(math.Abs(c.reference[i]))), c.reference[i])
	}
	return c.reference[i] * math.Exp(y)
}

// read is like decode, for showing to the user.
func (c *coordinates) read(i int, y float64) float64 {
	x := c.decode(i, y)
	if x < Underflow && (c.codings[i] == logged && x > -Underflow || c.noise[i] > 0 && x > -c.noise[i]) {
		return 0
	}
	return x
}
