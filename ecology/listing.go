package ecology

import (
	"fmt"
	"strings"

	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/internal/slice"
)

// A Typeset is a piece of mathematics in two forms: as the language reads it, and as TeX.
type Typeset struct{ Text, TeX string }

// An Equation is two sides with = between them.
type Equation struct{ Left, Right Typeset }

// A Listing is a model laid out for reading.
type Listing struct {
	Equations []Equation  // the states' equations, and then the named parts and the histories
	Loops     [][]Typeset // for each equation, the values of the indices for which it holds; nil in a model without lists or functions
	Memories  []Equation  // what each memory term means
	Events    []Event
	Pulses    []Typeset
	Domain    []Typeset
	Constants []Constant // the parameters, and then the starts
	Remarks   []string   // sentences on how its chance was read
}

// An Event is the line of one. The states that it changes, their new values and its rate are in TeX.
type Event struct{ Text, States, Values, Rate string }

// A Constant is a parameter or a start.
type Constant struct {
	Name    Typeset
	Formula Typeset // how it follows from the others; empty if it does not
	Value   Number  // NaN if it has none
	IsStart bool
	Items   *Array // its values, if it is a list; otherwise nil
}

func (m *Model) typeset(e sym.Expr) Typeset {
	return typeset(m.core.Symbols, e)
}

func typeset(n model.Notation, e sym.Expr) Typeset { return Typeset{n.Text(e), n.TeX(e)} }

// Listing lays the model out as it was written, with a variant's values.
func (m *Model) Listing() (l Listing) {
	if text, isShorter := m.core.Short(); isShorter {
		l = m.shortListing(text)
	} else {
		l = m.fullListing()
	}
	if l.Remarks = m.core.Remarks(); m.core.IsMean() {
		l.Remarks = []string{"This is the model without its chance, " + meanRates(m.core) + "."}
	}
	return l
}

func (m *Model) fullListing() (l Listing) {
	for _, state := range m.core.States {
		l.Equations = append(l.Equations, Equation{m.leftSide(m.typeset(state.Var)), m.typeset(state.Written)})
	}
	for _, part := range m.core.Parts {
		l.Equations = append(l.Equations, Equation{m.typeset(part.Var), m.typeset(part.Written)})
	}
	for _, state := range m.core.States {
		if x := m.typeset(state.Var); !state.History.IsNone() {
			l.Equations = append(l.Equations, Equation{historyOf(x), m.typeset(state.History)})
		}
	}
	for _, memory := range m.core.Memories {
		l.Memories = append(l.Memories, Equation{m.typeset(memory.Var), m.integral(memory)})
	}
	for _, pulse := range m.core.Pulses {
		l.Pulses = append(l.Pulses, m.pulse(pulse))
	}
	l.Domain, l.Constants = m.Domain(), m.constants()
	return l
}

func (m *Model) leftSide(x Typeset) Typeset {
	if time := m.typeset(m.core.Time); m.Discrete() {
		return Typeset{x.Text + "(" + time.Text + "+1)", x.TeX + "(" + time.TeX + "+1)"}
	}
	return Typeset{"d" + x.Text + "/dt", `\frac{d ` + x.TeX + `}{dt}`}
}

func historyOf(x Typeset) Typeset { return Typeset{"history " + x.Text, `\text{history of } ` + x.TeX} }

func (m *Model) constants() (constants []Constant) {
	for _, c := range m.core.Written() {
		if c.IsStart {
			continue
		}
		constant := Constant{Name: m.typeset(c.Var), Value: m.core.Values[c.Var]}
		if _, replaced := m.core.Set[c.Var]; c.Derived && !replaced {
			constant.Formula = m.typeset(c.Value)
		}
		constants = append(constants, constant)
	}
	for _, state := range m.core.States {
		if value, given := m.core.Values[state.Start()]; given {
			start := Constant{Name: m.typeset(state.Start()), Value: value, IsStart: true}
			if value.IsNaN() {
				start.Formula = m.typeset(m.core.Underived()(state.Start()))
			}
			constants = append(constants, start)
		}
	}
	return constants
}

func (m *Model) integral(memory model.Memory) Typeset {
	age := sym.Name("s")
	for _, taken := m.core.Symbols[age]; taken; _, taken = m.core.Symbols[age] {
		age = sym.Name(age.Name() + "'")
	}
	s, notation := age.Name(), m.core.Symbols.Merge(model.Notation{age: {Text: age.Name(), TeX: age.Name()}})
	kernel := memory.Rate.Pow(memory.Order).Mul(age.Pow(memory.Order.Sub(sym.One)))
	tex, input := notation.TeX(kernel), notation.TeX(memory.Written)
	if memory.Order != sym.One {
		tex = fmt.Sprintf(`\frac{%s}{(%s)!}`, tex, notation.TeX(memory.Order.Sub(sym.One)))
	} else if len(kernel.Args()) > 0 {
		tex = "(" + tex + ")"
	}
	if memory.Written.Op() != sym.Var {
		input = `\left[` + input + `\right]`
	}
	return Typeset{TeX: fmt.Sprintf(`\int_0^\infty %s\,e^{%s}\,%s(t - %s)\,d%s`, tex, notation.TeX(memory.Rate.Mul(age).Neg()), input, s, s)}
}

func (m *Model) pulse(p model.Pulse) Typeset {
	changes := make([]Equation, len(p.States))
	for k, i := range p.States {
		changes[k] = Equation{m.typeset(m.core.Vars[i]), m.typeset(p.Values[k])}
	}
	return pulseLine(p.Keyword, slice.Map(p.When, m.typeset), changes)
}

func pulseLine(keyword string, times []Typeset, equations []Equation) Typeset {
	var when, changes [2][]string
	for _, t := range times {
		when = [2][]string{append(when[0], t.Text), append(when[1], t.TeX)}
	}
	for _, e := range equations {
		changes = [2][]string{append(changes[0], e.Left.Text+" = "+e.Right.Text), append(changes[1], e.Left.TeX+` \leftarrow `+e.Right.TeX)}
	}
	return Typeset{
		fmt.Sprintf("%s %s: %s", keyword, strings.Join(when[0], ", "), strings.Join(changes[0], ", ")),
		fmt.Sprintf(`\text{%s } %s:\quad %s`, keyword, strings.Join(when[1], `,\ `), strings.Join(changes[1], `,\ `)),
	}
}
