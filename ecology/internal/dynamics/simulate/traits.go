package simulate

import (
	"slices"

	"lotka/ecology/internal/language/sym"
)

// IsPlain reports whether a run has nothing to locate or look out for: no pulses or delays, and in a
// flow no switches, no time, and no function that could hide a brief feature.
func (p *Plan) IsPlain() bool {
	s := p.system
	return len(s.Events)+len(s.Lags)+len(p.switches)+len(p.timed) == 0 && p.featureCode == nil && (s.Discrete || !p.usesTime)
}

// IsRelative reports whether state i keeps its relative accuracy however small it gets.
func (p *Plan) IsRelative(i int) bool { return p.fed[i] || !p.perCapita[i].IsNone() }

// FadesAway reports whether the rates cease to feel state i as it vanishes. They do not if a
// comparison, a root or the like can magnify it.
func (p *Plan) FadesAway(i int) bool { return !p.felt()[i] }

func (p *Plan) findFelt() []bool {
	magnifiers := slices.DeleteFunc(sym.Find(p.system.Rates, sym.Less, sym.LessEq, sym.Equal, sym.Floor, sym.Ceil, sym.Mod, sym.Sqrt, sym.Pow), func(e sym.Expr) bool {
		if e.Op() != sym.Pow {
			return false
		}
		_, whole := e.Arg(1).Int()
		return whole
	})
	felt, isMagnified := p.scaleSensitive(p.system.Rates), sym.Varies(sym.Vars(magnifiers...))
	for i, x := range p.system.Vars {
		felt[i] = felt[i] || isMagnified(x)
	}
	return felt
}

// IsSigned reports whether state i is declared free to be negative.
func (p *Plan) IsSigned(i int) bool { return i < len(p.system.States) && p.system.States[i].Signed }

// Vanishing lists the signed states that keep their accuracy relative to the largest of them.
func (p *Plan) Vanishing() []int { return p.vanishing }
