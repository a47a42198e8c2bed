package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/language/syntax"
	"lotka/internal/slice"
)

// A Formula is an expression in a model's names, or a plain number if Model is nil.
type Formula struct {
	Expr       sym.Expr
	Model      *Model
	Notation   Notation
	Captured   sym.Values    // numbers in it that are not rational
	At         []number.Real // every state of the model, if the formula belongs to one of its equilibria
	Face       []bool        // else who is present, if it belongs to any equilibrium with just those
	Centre     sym.Values    // the values of bar(x), if it or one of its parts does
	WrittenOut []sym.Expr    // derived parameters on which it depends, though it no longer holds them
	Disputed   []sym.Expr    // the names to which its parts give different values

	drawn   sym.Expr      // Expr with its draws in the place of their means; none if it has no draws
	meaning *Meaning      // set if it was put together from other formulas
	joined  []*Definition // of the parts that come from other models
	source  string        // if it was read from text
	item    []int         // its place in the list that the text gave
}

// Number is a formula with a fixed value.
func Number(x number.Real) Formula {
	if r, rational := x.Rat(); rational {
		return Formula{Expr: sym.Rat(r)}
	}
	if b := number.Enclose(x); b.Lo == b.Hi {
		return Number(number.Decimal(b.Lo))
	}
	v, text := sym.Name(fmt.Sprintf("=%v in %v", x.Float64(), number.Enclose(x))), strconv.FormatFloat(x.Float64(), 'g', 6, 64)
	rounded, _ := number.Rounded(x.Float64(), 6).Rat()
	symbol := Symbol{text, `\mathrm{` + text + "}"}
	if rounded != nil {
		symbol.TeX = Notation{}.TeX(sym.Rat(rounded))
	}
	if !x.IsPositive() {
		symbol = Symbol{"(" + symbol.Text + ")", "(" + symbol.TeX + ")"}
	}
	return Formula{Expr: v, Notation: Notation{v: symbol}, Captured: sym.Values{v: x}}
}

// Wrap makes a formula of an expression in the system's variables.
func (m *Model) Wrap(e sym.Expr) Formula {
	return Formula{Expr: e, Model: m, Notation: m.Symbols, Captured: m.captured}
}

// WrapAt is like Wrap, for expressions in which bar(x) is at the equilibrium with this full state.
func (m *Model) WrapAt(state []number.Real, es ...sym.Expr) []Formula {
	centre := sym.Values{}.With(sym.Map(m.Vars, Bar), state)
	return slice.Map(es, func(e sym.Expr) Formula {
		f := m.Wrap(e)
		f.At, f.Centre = state, centre
		return f
	})
}

// Formula reads an expression in the model's names first, and then the scope's. Its error is a *syntax.Error.
func (m *Model) Formula(src string, scope Scope) (Formula, error) {
	f, err := m.read(src, scope, func(r *resolver, x syntax.Expr) term { return single(r.number(x)) })
	return f.One, err
}

// Formulas is like [Model.Formula], for what may be a list or a matrix.
func (m *Model) Formulas(src string, scope Scope) (Nested[Formula], error) {
	return m.read(src, scope, (*resolver).numbers)
}

func (m *Model) read(src string, scope Scope, as func(*resolver, syntax.Expr) term) (formulas Nested[Formula], err error) {
	x, err := syntax.ParseExpr(src)
	if err != nil {
		return formulas, err
	}
	defer syntax.Catch(&err)
	around, borrowed := surround(scope, nil), &borrowing{Scope: scope, model: m, found: map[string]Formula{}}
	if scope != nil {
		around.scope = borrowed
	}
	formulas = m.resolve(src, x, around, as)
	if m.Chance != nil && len(m.Chance.Draws) > 0 {
		formulas = m.withDraws(formulas, src, x, around, as)
	}
	if !borrowed.beginMeanings() {
		return formulas, nil
	}
	again := m.resolve(src, x, around, as)
	return MapNested(formulas, func(at []int, f Formula) Formula {
		item, _ := again.at(at)
		f.meaning = borrowed.meaning(item.One.Expr)
		return f
	}), nil
}

// withDraws reads a formula again, with the named parts as they are in a random run.
func (m *Model) withDraws(formulas Nested[Formula], src string, x syntax.Expr, around *surroundings, as func(*resolver, syntax.Expr) term) Nested[Formula] {
	definition, system, drawing := *m.Definition, *m.System, *m
	definition.expanded, definition.keepsDraws, system.Definition, drawing.System = m.chancy.parts, true, &definition, &system
	var drawn Nested[Formula]
	if attempt(func() { drawn = drawing.resolve(src, x, around, as) }) != nil { // bar(births) is not about a run
		return formulas
	}
	return MapNested(formulas, func(at []int, f Formula) Formula {
		if item, _ := drawn.at(at); item.One.Expr != f.Expr {
			f.drawn = item.One.Expr
		}
		return f
	})
}

// DrawnIn is the formula in terms of the draws of a variant of its model. Those of any other model are left at their means.
func (f Formula) DrawnIn(d *Definition) sym.Expr {
	if f.drawn.IsNone() || slices.ContainsFunc(f.definitions(), func(own *Definition) bool { return own.origin != d.origin }) {
		return f.Expr
	}
	return f.drawn
}

// DrawnText is how a formula with draws is written, and is empty for any other.
func (f Formula) DrawnText() string {
	if f.drawn.IsNone() {
		return ""
	} else if f.source != "" {
		return ItemName(f.source, f.item)
	}
	return f.Notation.Text(f.drawn)
}

func (m *Model) resolve(src string, x syntax.Expr, around *surroundings, as func(*resolver, syntax.Expr) term) Nested[Formula] {
	own := *m.Definition // what the scope brings in must not change the model
	own.Notation, own.captured = m.Symbols.Merge(nil), m.captured.With(nil, nil)
	r := newResolver(&own, src, around)
	r.values, r.underived = m.Values.With(nil, nil), sync.OnceValue(func() func(sym.Expr) sym.Expr { return m.Underived() })
	read, place := as(&r, x), sym.Replacer(m.placed)
	return MapNested(read, func(at []int, e sym.Expr) Formula {
		return Formula{
			Expr: place(r.Expand(e)), Model: m, Notation: own.Notation, Captured: own.captured, Centre: r.centre, WrittenOut: r.writtenOut,
			source: src, item: slices.Clone(at),
		}
	})
}

// place writes delayed values as this system holds them.
func (s *System) place(e sym.Expr) sym.Expr { return sym.Replacer(s.placed)(e) }

// Combine applies an operation to formulas.
func Combine(op sym.Op, operands ...Formula) Formula {
	result := Formula{Captured: sym.Values{}, meaning: &Meaning{}}
	args, meanings := make([]sym.Expr, len(operands)), make([]sym.Expr, len(operands))
	operands = slices.Clone(operands)
	for i, f := range operands {
		meanings[i] = f.Meaning().Among(&result.meaning.Anchors)
		f = f.apartFrom(result.Centre, len(result.meaning.Anchors)-1)
		operands[i], args[i], result.Notation = f, f.Expr, result.Notation.Merge(f.Notation)
		maps.Copy(result.Captured, f.Captured)
		if result.Centre == nil {
			result.Centre = f.Centre
		}
		if result.Model == nil {
			result.Model = f.Model
		}
		result.joined = union(result.joined, f.definitions())
	}
	result.Expr, result.meaning.Expr = sym.Apply(op, args...), sym.Apply(op, meanings...)
	if drawn := sym.Apply(op, slice.Map(operands, func(f Formula) sym.Expr { return cmp.Or(f.drawn, f.Expr) })...); drawn != result.Expr {
		result.drawn = drawn
	}
	for _, f := range operands {
		result.Disputed, result.WrittenOut = slices.Concat(result.Disputed, f.disputesWith(result)), union(result.WrittenOut, f.WrittenOut)
	}
	return result
}

// apartFrom gives f's bar(x) primes and a fixed value, where another equilibrium has the plain name.
func (f Formula) apartFrom(centre sym.Values, primes int) Formula {
	if centre == nil || f.Centre == nil {
		return f
	}
	for _, bar := range sym.Vars(f.Expr) {
		own, isBar := f.Centre[bar]
		if other, isTaken := centre[bar]; !isBar || !isTaken || own.Float64() == other.Float64() {
			continue
		}
		v, plain := sym.Name(fmt.Sprintf("%s=%v", bar.Name(), own.Float64())), f.Notation[bar]
		symbol := Symbol{plain.Text + strings.Repeat("′", max(primes, 1)), "{" + plain.TeX + strings.Repeat("'", max(primes, 1)) + "}"}
		f.Expr, f.Notation = sym.Replacer(map[sym.Expr]sym.Expr{bar: v})(f.Expr), f.Notation.Merge(Notation{v: symbol})
		f.Captured = f.Captured.With([]sym.Expr{v}, []number.Real{own})
	}
	return f
}

// disputesWith lists the names in f that would lose their values in a combination.
func (f Formula) disputesWith(combined Formula) []sym.Expr {
	if f.Model == nil || f.Model == combined.Model && f.Centre == nil {
		return f.Disputed
	}
	own, taken := f.ValuesIn(nil), combined.ValuesIn(nil)
	return append(slices.DeleteFunc(sym.Vars(f.Expr), func(v sym.Expr) bool { return own[v].Float64() == taken[v].Float64() }), f.Disputed...)
}

// ValuesIn gives the numbers of the model's constants together with the formula's own.
func (f Formula) ValuesIn(m *Model) sym.Values {
	values := f.Captured.With(nil, nil)
	maps.Copy(values, f.Centre)
	if f.Model != nil {
		maps.Copy(values, f.Model.Values)
	}
	for _, v := range f.Disputed {
		delete(values, v)
	}
	if m != nil {
		maps.Copy(values, m.Values)
	}
	return values
}

// ValueIn is one of [Formula.ValuesIn], without copying them all.
func (f Formula) ValueIn(m *Model, v sym.Expr) (x number.Real, ok bool) {
	if x, ok = m.Values[v]; ok || slices.Contains(f.Disputed, v) {
		return x, ok
	}
	if f.Model != nil {
		x, ok = f.Model.Values[v]
	}
	for _, values := range []sym.Values{f.Centre, f.Captured} {
		if !ok {
			x, ok = values[v]
		}
	}
	return x, ok
}

// Part is another expression in the formula's names.
func (f Formula) Part(e sym.Expr) Formula {
	if e != f.Expr || e == sym.Zero {
		f.drawn = sym.Expr{}
	}
	f.Expr, f.meaning, f.source = e, nil, ""
	return f
}
