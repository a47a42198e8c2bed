package model

import (
	"cmp"
	"slices"

	"lotka/ecology/internal/language/sym"
)

// PartExpr is named part k in the system's variables. A test is 1 or 0, and a draw is its mean.
func (s *System) PartExpr(k int) sym.Expr { return s.partIn(s.expanded, k) }

// DrawnPartExpr is like [System.PartExpr], in terms of the Draws of the system's Chance too.
func (s *System) DrawnPartExpr(k int) sym.Expr {
	if s.Chance == nil {
		return s.PartExpr(k)
	}
	return s.partIn(s.chancy.parts, k)
}

func (s *System) partIn(meanings map[sym.Expr]sym.Expr, k int) sym.Expr {
	e := s.place(cmp.Or(meanings[s.Parts[k].Var], s.Parts[k].Var))
	if isTest(e) {
		return sym.Make(sym.If, e, sym.One, sym.Zero)
	}
	return e
}

// sortParts puts the parts in the order of their lines, with the items of a list together.
func (d *definer) sortParts() {
	parts := map[sym.Expr]Part{}
	for _, part := range d.Parts {
		parts[part.Var] = part
	}
	d.Parts = nil
	for _, line := range d.origin.block.Definitions {
		items := d.variables(line.Name)
		if d.entries[sym.Name(line.Name.Name)].name != line.Name || d.momentary[line.Name.Name] || !slices.ContainsFunc(items.Flat(), d.varies) {
			continue
		}
		if !items.hasShape(items.Shape()) || isSparse(items) { // no group can stand for it
			d.Parts = append(d.Parts, d.partsOf(slices.DeleteFunc(items.Flat(), func(v sym.Expr) bool { return !d.varies(v) }), parts)...)
			continue
		}
		d.PartGroups = append(d.PartGroups, Group{Name: line.Name.Spelling, Shape: items.Shape(), First: len(d.Parts), Label: d.labels[sym.Name(line.Name.Name)]})
		d.Parts = append(d.Parts, d.partsOf(items.Flat(), parts)...)
	}
}

// partsOf counts an item that is constant as a part too, so that its list is whole.
func (d *definer) partsOf(items []sym.Expr, parts map[sym.Expr]Part) (found []Part) {
	for _, v := range items {
		found = append(found, Part{v, cmp.Or(parts[v].Written, v), d.labels[v]})
	}
	return found
}
