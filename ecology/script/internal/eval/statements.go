package eval

import (
	"lotka/ecology"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/value"
)

// atomically runs a top-level statement. A block that fails leaves the names and the random numbers as it found them.
func (x *Execution) atomically(s syntax.Stmt, last bool) {
	if x.assignOverride(s) {
		return
	}
	clear(x.owned.byName)
	x.replaced = Names{}
	defer x.restore(*x.Stream)
	x.run(s, last)
	x.replaced = nil
}

func (x *Execution) restore(stream Stream) {
	if x.replaced != nil {
		*x.Stream = stream
	}
	for name, before := range x.replaced {
		x.unbind(name, before)
	}
	x.replaced = nil
}

// unbind gives a name the meaning that it had before, if any.
func (x *Execution) unbind(name string, before binding) {
	if x.Names[name] = before; before.value == nil {
		delete(x.Names, name)
	}
}

// run reports whether the statement came to a break.
func (x *Execution) run(s syntax.Stmt, last bool) (broke bool) {
	x.at, x.depth = s, 0
	x.CheckInterrupt()
	switch s := s.(type) {
	case *syntax.Assign:
		x.assign(s)
	case *syntax.Function:
		x.bind(s.Name, x.define(s))
	case *syntax.Show:
		if x.isBreak(s) {
			return true
		}
		if v := x.evalOrNothing(s.Value); v != nil {
			x.emit(x.Displays(v), last)
		}
	case *syntax.Model:
		x.defineModel(s, last)
	case *syntax.For:
		x.forLoop(s)
	case *syntax.While:
		x.whileLoop(s)
	case *syntax.If:
		if x.holds(s.Test) {
			return x.runAll(s.Then, last)
		}
		return x.runAll(s.Else, last)
	case *syntax.Claim:
		x.claim(s)
	}
	return false
}

func (x *Execution) runAll(statements []syntax.Stmt, last bool) (broke bool) {
	for i, s := range statements {
		if x.run(s, last && i == len(statements)-1) {
			return true
		}
	}
	return false
}

func (x *Execution) defineModel(s *syntax.Model, last bool) {
	m, err := ecology.ParseIn(x.source(s), scope{x})
	x.checkIn(s, err)
	m = x.overridden(s, m)
	x.bind(s.Name, value.Model{Model: m})
	x.emit([]value.Display{value.ReportDisplay(value.Model{Model: m}.Report())}, last)
}

func checkBindable(name *syntax.Name) {
	if _, fixed := value.Constants[name.Name]; fixed && name.Name != "pi" && name.Name != "Inf" {
		panic(syntax.Errorf(name, "%s cannot be given another value", name.Spelling))
	}
}

func (x *Execution) bind(name *syntax.Name, v value.Value) {
	checkBindable(name)
	x.owned.share()
	if _, saved := x.replaced[name.Name]; !saved && x.replaced != nil {
		x.replaced[name.Name] = x.Names[name.Name]
	}
	delete(x.owned.byName, name.Name)
	x.Names[name.Name] = binding{name.Spelling, v}
}

func (x *Execution) emit(displays []value.Display, last bool) {
	for i, d := range displays {
		if x.output.Show != nil {
			x.Check(x.at, x.output.Show(x.at, d, last && i == len(displays)-1))
		}
	}
}
