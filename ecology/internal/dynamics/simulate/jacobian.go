package simulate

import (
	"fmt"
	"slices"

	"lotka/ecology/internal/arithmetic/sparse"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/language/sym"
)

// MaxFactors limits the entries in the factors of a sparse Jacobian.
const MaxFactors = 4_000_000

var errTooDense = fmt.Errorf("its states are so widely linked that the stiff method would pass the limit on matrix entries, %d", MaxFactors)

// A sparseJacobian computes the entries of a pattern, in the layout of [ode.Sparse].
type sparseJacobian struct {
	entries *program.Program
	pattern *sparse.Pattern // nil if it passes the limit
}

func (p *Plan) newSparseJacobian(rates []sym.Expr) sparseJacobian {
	d := &differential{varies: sym.Varies(p.system.Vars), columns: map[sym.Expr]int32{}}
	for j, x := range p.system.Vars {
		d.columns[x] = int32(j)
	}
	for _, part := range d.sharedParts(rates) {
		d.addRow(len(d.columns), part)
		d.columns[part] = int32(len(d.columns))
	}
	for i, rate := range rates {
		d.addRow(i, rate)
	}
	return sparseJacobian{p.compile(d.slopes, p.settings...), sparse.Analyse(len(d.columns), d.places, MaxFactors)}
}

// A differential gathers derivatives term by term, so that there are about as many as the rates have terms.
type differential struct {
	varies  func(sym.Expr) bool
	columns map[sym.Expr]int32 // of the states, and of the parts that count as unknowns
	slopes  []sym.Expr
	places  []sparse.Place
}

// sharedParts lists the long parts that are used more than once, inner ones first. As unknowns they turn a total
// into one more row and column, and the partial sums of a hierarchy into a band.
func (d *differential) sharedParts(rates []sym.Expr) (parts []sym.Expr) {
	const long = 16
	uses, terms := map[sym.Expr]int{}, map[sym.Expr]int{}
	sym.Walk(func(e sym.Expr) {
		for _, arg := range e.Args() {
			uses[arg]++
		}
	}, rates...)
	sym.Walk(func(e sym.Expr) {
		if !d.varies(e) {
			return
		}
		count := 0
		for _, arg := range e.Args() {
			count += terms[arg]
		}
		if terms[e] = max(count, 1); count > long && uses[e] > 1 && e.Op() != sym.List {
			parts, terms[e] = append(parts, e), 1
		}
	}, rates...)
	return parts
}

func (d *differential) addRow(row int, e sym.Expr) {
	if column, ok := d.columns[e]; ok {
		d.slopes, d.places = append(d.slopes, sym.One), append(d.places, sparse.Place{Row: int32(row), Column: column})
		return
	}
	if op := e.Op(); op == sym.Min || op == sym.Max || op == sym.Item || op == sym.Interpolate {
		e = e.AsIf()
	}
	for k, arg := range e.Args() {
		if !d.varies(arg) {
			continue
		}
		if chain := d.chainRule(e, k); chain(sym.One) != sym.Zero {
			first := len(d.slopes)
			d.addRow(row, arg)
			for i := first; i < len(d.slopes) && chain(sym.One) != sym.One; i++ {
				d.slopes[i] = chain(d.slopes[i])
			}
		}
	}
}

// chainRule takes a derivative of argument k to its share in that of e.
func (d *differential) chainRule(e sym.Expr, k int) func(sym.Expr) sym.Expr {
	switch op := e.Op(); {
	case op == sym.Add, op == sym.Sub && k == 0:
		return func(slope sym.Expr) sym.Expr { return slope }
	case op == sym.Sub:
		return sym.Expr.Neg
	case op == sym.Mul:
		return e.Arg(1 - k).Mul
	case op == sym.If: // not a product, since the other branch may be undefined
		return func(slope sym.Expr) sym.Expr {
			branches := [3]sym.Expr{sym.Zero, sym.Zero, sym.Zero}
			branches[k] = slope
			return sym.Apply(sym.If, e.Arg(0), branches[1], branches[2])
		}
	}
	args := slices.Clone(e.Args())
	for i, arg := range args {
		if d.varies(arg) {
			args[i] = sym.Name(fmt.Sprint("argument ", i))
		}
	}
	return sym.Replacer(sym.Pairs(args, e.Args()))(sym.Make(e.Op(), args...).Derivative(args[k])).Mul
}

// Jacobian is the exact Jacobian in the solver's coordinates.
func (f *flow) Jacobian(t float64, y, jacobian []float64) {
	f.differentiate(f.form.jacobian(), t, y, jacobian, func(k int) int { return k % len(y) })
}

// Pattern and Entries give the Jacobian of a large model.
func (f *flow) Pattern() *sparse.Pattern { return f.form.sparse().pattern }

func (f *flow) Entries(t float64, y, entries []float64) {
	code := f.form.sparse()
	f.differentiate(code.entries, t, y, entries, func(k int) int { return int(code.pattern.Places[k].Column) })
}

// differentiate runs a program of derivatives, and makes those by a logged state into ones by its logarithm.
func (f *flow) differentiate(code *program.Program, t float64, y, entries []float64, column func(k int) int) {
	if f.jacobian == nil {
		f.jacobian = code.Floats(f.parameters)
	}
	isLogged := func(j int) bool { return j < len(y) && f.codings[j] == logged }
	f.loadAt(f.jacobian.In, t, y, true)
	copy(f.jacobian.In[len(f.inputs):], f.switches.settings)
	if f.needsWide(f.jacobian.In) {
		for k, entry := range f.runWide(f.jacobian, t, y, len(entries)) {
			if j := column(k); isLogged(j) {
				entry = entry.Mul(f.wideIn[1+j])
			}
			entries[k] = entry.Float()
		}
		return
	}
	f.jacobian.Run(entries)
	for k := 0; !f.direct && k < len(entries); k++ {
		if j := column(k); isLogged(j) {
			entries[k] *= f.jacobian.In[1+j]
		}
	}
}
