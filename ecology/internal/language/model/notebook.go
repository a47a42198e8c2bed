package model

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
)

// A Scope gives meaning to what a model or a formula does not define itself.
type Scope interface {
	// Lookup evaluates a piece of the source, such as K0 or E.N. Its error is shown at that place.
	Lookup(source string) (Formula, error)
	// Names lists the names that Lookup knows.
	Names() []string
}

// A Notebook offers what a Scope cannot: lists, functions and commands.
type Notebook interface {
	// Numbers evaluates a piece of source, with some more names. It gives NaN for what is neither a number nor a list.
	Numbers(source string, with map[string]Numbers) (Numbers, error)
	// Names lists the names that the user has defined.
	Names() []string
	// Function gives a function of the user's, with the code that holds it and the names that it read; or nil.
	Function(name string) (f *syntax.Function, code string, own Notebook)
	// IsCommand reports whether the name can be called.
	IsCommand(name string) bool
	// Keep preserves the names in the source as they are now, for work under a later context.
	Keep(source string) func(context.Context) Notebook
	// Interrupted is the reason to stop, or nil.
	Interrupted() error
}

// A NotebookScope is a scope with a notebook behind it, or with nil.
type NotebookScope interface {
	Scope
	Notebook() Notebook
}

// A recording is a scope that keeps its answers, and once it is closed gives only those.
type recording struct {
	open  Scope
	names []string
	found map[string]Formula
}

func (s *recording) Names() []string { return s.names }

func (s *recording) Lookup(source string) (f Formula, err error) {
	f, known := s.found[source]
	switch {
	case known:
	case s.open == nil:
		err = fmt.Errorf("%s was not read when the model was defined", source)
	default:
		if f, err = s.open.Lookup(source); err == nil {
			s.found[source] = f
		}
	}
	return f, err
}

// Surroundings are the names outside a model, with all that has been read from them.
type surroundings struct {
	scope    Scope    // may be nil
	notebook Notebook // may be nil
	defined  map[string]bool
	taken    map[string]taken // by source
	called   map[string]*function
}

// What is taken from a notebook has none in place of anything that is not a number.
type taken struct {
	term
	irrational []Formula
}

func surround(scope Scope, notebook Notebook) *surroundings {
	if s, has := scope.(NotebookScope); has {
		notebook = s.Notebook()
	}
	return &surroundings{scope: scope, notebook: notebook, taken: map[string]taken{}, called: map[string]*function{}}
}

func (s *surroundings) inScope(name string) bool {
	if s.defined == nil {
		var names []string
		if s.defined = map[string]bool{}; s.notebook != nil {
			names = s.notebook.Names()
		} else if s.scope != nil {
			names = s.scope.Names()
		}
		for _, n := range names {
			s.defined[syntax.Canonical(n)] = true
		}
	}
	return s.defined[name]
}

// freeNames lists the uses of names that an expression does not bind itself.
func freeNames(x syntax.Expr) (names []*syntax.Name) {
	if name, isName := x.(*syntax.Name); isName {
		return []*syntax.Name{name}
	}
	for _, operand := range syntax.Operands(x) {
		names = append(names, freeNames(operand)...)
	}
	if list, binds := x.(*syntax.Comprehension); binds {
		return slices.DeleteFunc(names, func(name *syntax.Name) bool {
			return slices.ContainsFunc(list.Clauses, func(c syntax.Clause) bool {
				return c.Name.Name == name.Name && (name.Start < c.Name.Start || name.Start >= c.In.Where().End)
			})
		})
	}
	return names
}

// involves reports whether an expression holds an index, an argument, a name of the model's, or chance.
func (r *resolver) involves(x syntax.Expr) bool {
	return slices.ContainsFunc(freeNames(x), func(name *syntax.Name) bool {
		return r.local(name.Name) != nil || r.means(name.Name) || r.isDifferential(name.Name)
	}) || r.draws(x)
}

// isOuter reports whether an expression is the scope's to work out.
func (r *resolver) isOuter(x syntax.Expr) bool {
	_, isName := x.(*syntax.Name)
	return !r.involves(x) && (r.notebook != nil && !isName || r.usesScope(x))
}

func (r *resolver) usesScope(x syntax.Expr) bool {
	return slices.ContainsFunc(freeNames(x), func(name *syntax.Name) bool { return r.inScope(name.Name) })
}

// fromNotebook has the notebook evaluate an expression. It lends it the values of the indices and
// arguments, and of those of the model's parameters that pass the test, or of all if that is nil.
func (r *resolver) fromNotebook(x syntax.Expr, lends func(name string) bool) term {
	if r.notebook == nil {
		return single(r.lookUp(x))
	}
	with := map[string]Numbers{}
	for _, name := range freeNames(x) {
		if r.local(name.Name) != nil || r.means(name.Name) && r.function(name.Name) == nil && (lends == nil || lends(name.Name)) {
			with[name.Name] = MapNested(r.name(name), func(_ []int, e sym.Expr) number.Real {
				return r.evaluate(e, name, forCommand)
			})
		}
	}
	found := r.evaluated(x, with)
	for _, f := range found.irrational {
		r.adopt(f)
	}
	if r.outer == nil && !r.foreign && r.usesScope(x) {
		r.outer = x
	}
	if !slices.ContainsFunc(found.Flat(), sym.Expr.IsNone) {
		return found.term
	}
	if len(with) > 0 || r.scope == nil {
		panic(syntax.Errorf(x, "%s is not a number or a list of numbers", r.text(x)))
	}
	return MapNested(found.term, func(at []int, e sym.Expr) sym.Expr {
		if e.IsNone() {
			return r.lookUpSource(ItemName(r.text(x), at), x)
		}
		return e
	})
}

// evaluated asks the notebook, but only once for what holds nothing of the model's.
func (r *resolver) evaluated(x syntax.Expr, with map[string]Numbers) taken {
	found, known := r.taken[r.text(x)]
	if known && len(with) == 0 {
		return found
	}
	numbers, err := r.notebook.Numbers(r.text(x), with)
	if err != nil {
		panic(syntax.Errorf(x, "%v", err))
	}
	if found = take(numbers); len(with) == 0 {
		r.taken[r.text(x)] = found
	}
	return found
}

func take(numbers Numbers) (found taken) {
	found.term = MapNested(numbers, func(_ []int, x number.Real) sym.Expr {
		switch {
		case x.IsZero():
			return sym.Zero
		case x.IsNaN():
			return sym.Expr{}
		}
		f := Number(x)
		if f.Captured != nil {
			found.irrational = append(found.irrational, f)
		}
		return f.Expr
	})
	return found
}

// lookUp takes one number or one formula from the scope.
func (r *resolver) lookUp(x syntax.Node) sym.Expr { return r.lookUpSource(r.text(x), x) }

func (r *resolver) lookUpSource(source string, x syntax.Node) sym.Expr {
	if r.scope == nil {
		panic(syntax.Errorf(x, "%s is not defined in this model", source))
	}
	f, err := r.scope.Lookup(source)
	if err != nil {
		panic(syntax.Errorf(x, "%v", err))
	}
	if r.definer != nil && f.Model != nil {
		panic(syntax.Errorf(x, "%s is a formula, and a model can take only numbers from outside", source))
	}
	if r.outer == nil {
		r.outer = x
	}
	return r.adopt(f)
}

// adopt takes over what the names in a formula from outside mean.
func (r *resolver) adopt(f Formula) sym.Expr {
	if r.centre == nil {
		r.centre = f.Centre
	}
	maps.Copy(r.captured, f.Captured)
	r.writtenOut = union(r.writtenOut, f.WrittenOut)
	for _, v := range sym.Vars(f.Expr) {
		if _, known := r.Notation[v]; !known {
			r.Notation[v] = f.Notation[v]
		}
	}
	if r.keepsDraws {
		return f.DrawnIn(r.Definition)
	}
	return f.Expr
}
