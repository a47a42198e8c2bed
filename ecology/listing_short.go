package ecology

import (
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A shortForm lists a model with lists, loops, functions or chance line by line, as it was typed.
type shortForm struct {
	*Model
	text model.Written
	l    Listing
}

func (m *Model) shortListing(text model.Written) Listing {
	s := &shortForm{Model: m, text: text}
	for _, equation := range text.Equations {
		switch x := Typeset(text.Subject(equation.Line)); equation.Form {
		case syntax.Plain:
			s.add(equation.Line, m.leftSide(x))
		case syntax.Differential:
			s.add(equation.Line, Typeset{"d" + x.Text, "d " + x.TeX})
		case syntax.Implied:
		}
	}
	s.l.Events = slice.Map(text.Events, s.event)
	s.addDefinitions()
	for _, line := range text.Histories {
		s.add(line, historyOf(Typeset(text.Subject(line))))
	}
	s.addMemories()
	for _, pulse := range text.Pulses {
		s.l.Pulses = append(s.l.Pulses, s.pulse(pulse))
	}
	for _, line := range text.Domain {
		s.l.Domain = append(s.l.Domain, s.looped(s.write(line.Value), line.Loops))
	}
	s.addConstants()
	return s.l
}

func (s *shortForm) change(line *syntax.Line) Equation {
	return Equation{Typeset(s.text.Subject(line)), s.write(line.Value)}
}

func (s *shortForm) pulse(line syntax.Pulse) Typeset {
	return s.looped(pulseLine(line.Keyword, slice.Map(line.When, s.write), slice.Map(line.Changes, s.change)), line.Loops)
}

func (s *shortForm) event(line syntax.Pulse) Event {
	changes := slice.Map(line.Changes, s.change)
	tuple := func(side func(Equation) string) string {
		if len(changes) == 1 {
			return side(changes[0])
		}
		return "(" + strings.Join(slice.Map(changes, side), `,\ `) + ")"
	}
	return Event{
		Text: s.pulse(line).Text, Rate: s.looped(s.write(line.When[0]), line.Loops).TeX,
		States: tuple(func(e Equation) string { return e.Left.TeX }), Values: tuple(func(e Equation) string { return e.Right.TeX }),
	}
}

func (s *shortForm) write(x syntax.Expr) Typeset { return Typeset(s.text.Symbol(x)) }

func (s *shortForm) loops(loops []syntax.Clause) []Typeset {
	return slice.Map(loops, func(c syntax.Clause) Typeset { return Typeset(s.text.Loop(c)) })
}

func (s *shortForm) looped(line Typeset, loops []syntax.Clause) Typeset {
	for _, loop := range slices.Backward(s.loops(loops)) {
		line = Typeset{"for " + loop.Text + "; " + line.Text + "; end", line.TeX + `,\quad ` + loop.TeX}
	}
	return line
}

func (s *shortForm) add(line *syntax.Line, left Typeset) {
	s.l.Equations, s.l.Loops = append(s.l.Equations, Equation{left, s.write(line.Value)}), append(s.l.Loops, s.loops(line.Loops))
}

// addDefinitions adds the named parts and the functions, and the parameters and starts that are defined in a loop.
func (s *shortForm) addDefinitions() {
	isParameter, isLooped := map[string]bool{}, map[string]bool{}
	for _, name := range s.ParameterGroups() {
		isParameter[syntax.Canonical(name)] = true
	}
	for _, line := range slices.Concat(s.text.Definitions, s.text.Starts) {
		isLooped[line.Name.Name] = isLooped[line.Name.Name] || line.Loops != nil && !s.isReplaced(line.Name.Name)
	}
	for _, line := range s.text.Definitions {
		if !isParameter[line.Name.Name] || isLooped[line.Name.Name] {
			s.add(line, Typeset(s.text.Subject(line)))
		}
	}
	for _, line := range s.text.Starts {
		if isLooped[line.Name.Name] {
			s.add(line, startOf(Typeset(s.text.Subject(line))))
		}
	}
	for _, f := range s.text.Functions {
		call := &syntax.Call{Fn: f.Name, Args: slice.Map(f.Parameters, func(p *syntax.Name) syntax.Arg { return syntax.Arg{Value: p} })}
		names := slice.Map(f.Parameters, func(p *syntax.Name) string { return p.Spelling })
		s.add(&syntax.Line{Value: f.Body}, Typeset{f.Name.Spelling + "(" + strings.Join(names, ", ") + ")", s.write(call).TeX})
	}
}

// addMemories explains the notation by the first of each kind.
func (s *shortForm) addMemories() {
	for i, memory := range s.core.Memories {
		if i == 0 || !memory.IsWrittenWith(s.core.Memories[i-1]) && len(s.l.Memories) < len(s.text.Equations)+len(s.text.Definitions) {
			s.l.Memories = append(s.l.Memories, Equation{s.typeset(memory.Var), s.integral(memory)})
		}
	}
}

func (s *shortForm) items(name string) []sym.Expr {
	if items, isList := s.core.SettableList(name); isList {
		return items.Flat()
	}
	v, _ := s.core.Settable(name)
	return []sym.Expr{v}
}

// isReplaced reports whether a variant has set a name, or any of its items.
func (s *shortForm) isReplaced(name string) bool {
	return slices.ContainsFunc(s.items(name), func(v sym.Expr) bool { _, isSet := s.core.Set[v]; return isSet })
}

func (s *shortForm) addConstants() {
	derived, wholes := map[sym.Expr]bool{}, map[string]syntax.Expr{}
	for _, line := range s.text.Definitions {
		if line.At == nil {
			wholes[line.Name.Name] = line.Value
		}
	}
	for _, c := range s.core.Constants {
		derived[c.Var] = c.Derived
	}
	for _, name := range s.ParameterGroups() {
		c := s.constant(name, Typeset{name, syntax.TeX(name)})
		if x := wholes[syntax.Canonical(name)]; x != nil && !s.isReplaced(name) {
			if _, isMade := x.(*syntax.Comprehension); isMade || slices.ContainsFunc(s.items(name), func(v sym.Expr) bool { return derived[v] }) {
				c.Formula = s.write(x)
			}
		}
		s.l.Constants = append(s.l.Constants, c)
	}
	for _, group := range s.StateGroups() {
		s.addStarts(group)
	}
}

func startOf(x Typeset) Typeset { return Typeset{x.Text + "(0)", x.TeX + "(0)"} }

// addStarts gives the values, or the lines where those say more: H(0) = 0, H[4, 4](0) = 1.
func (s *shortForm) addStarts(group Group) {
	c := s.constant(group.Name, startOf(Typeset{group.Name, syntax.TeX(group.Name)}))
	lines := slices.DeleteFunc(slices.Clone(s.text.Starts), func(l *syntax.Line) bool { return l.Name.Name != syntax.Canonical(group.Name) })
	isWhole := !c.Value.IsNaN() || c.Items != nil && !slices.ContainsFunc(c.Items.Flat(), Number.IsNaN)
	switch c.IsStart = true; {
	case s.isReplaced(group.Name) || isWhole && (len(lines) == 1 || !slices.ContainsFunc(lines, func(l *syntax.Line) bool { return l.At == nil })):
		s.l.Constants = append(s.l.Constants, c)
	case !slices.ContainsFunc(lines, func(l *syntax.Line) bool { return l.Loops != nil }):
		for _, line := range lines {
			s.l.Constants = append(s.l.Constants, Constant{Name: startOf(Typeset(s.text.Subject(line))), Formula: s.write(line.Value), Value: number.NaN, IsStart: true})
		}
	}
}

func (s *shortForm) constant(name string, written Typeset) Constant {
	c := Constant{Name: written, Value: number.NaN}
	if items, isList := s.Array(name); isList {
		c.Items = &items
	} else if x, has := s.Value(name); has {
		c.Value = x
	}
	return c
}
