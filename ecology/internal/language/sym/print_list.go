package sym

import (
	"cmp"
	"strings"

	"lotka/internal/slice"
)

// piecewise writes mod, a list, or what reads one.
func (p Printer) piecewise(e Expr) string {
	joined := func(es []Expr) string {
		return strings.Join(slice.Map(es, func(e Expr) string { return p.within(e, loosest) }), ", ")
	}
	switch e.Op() {
	case Mod:
		return p.either("mod", `\operatorname{mod}`) + p.bracket(e, joined(e.Args()))
	case Interpolate:
		return p.either("interpolate", `\operatorname{interpolate}`) + p.bracket(e, joined(e.Args()))
	case Item:
		list, index := joined(e.Args()[:1]), joined(e.Args()[1:])
		return p.either(list+"["+index+"]", "{"+list+"}_{"+index+"}")
	}
	if name := e.Name(); name != "" {
		return cmp.Or(p.Name(Name(name)), p.either(name, `\mathrm{`+strings.ReplaceAll(name, "_", `\_`)+"}"))
	}
	return p.either("[", `\left[`) + joined(e.Items()) + p.either("]", `\right]`)
}
