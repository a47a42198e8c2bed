package model

import "strings"

// Tableau writes a list as a vector, and a list of lists as a matrix. It leaves out the middle of a large one.
func Tableau[T any](n Nested[T], write func(T) Symbol) Symbol {
	const most, first = 12, 3
	if !n.IsList() {
		return write(n.One)
	}
	shown := func(items []Nested[T], gap Symbol, one func(Nested[T]) Symbol) (text, tex []string) {
		for i, item := range items {
			if s := gap; len(items) <= most || i <= first || i == len(items)-1 {
				if len(items) <= most || i != first {
					s = one(item)
				}
				text, tex = append(text, s.Text), append(tex, s.TeX)
			}
		}
		return text, tex
	}
	row := func(separator string) func(Nested[T]) Symbol {
		return func(row Nested[T]) Symbol {
			text, tex := shown(row.Items, Symbol{"…", `\cdots`}, func(item Nested[T]) Symbol { return Tableau(item, write) })
			return Symbol{"[" + strings.Join(text, ", ") + "]", strings.Join(tex, separator)}
		}
	}
	if shape := n.Shape(); len(shape) < 2 || !n.hasShape(shape) {
		s := row(`,\ `)(n)
		return Symbol{s.Text, bracketed(s.TeX)}
	}
	gap := row(" & ")(n.Items[0])
	text, tex := shown(n.Items, Symbol{"…", `\vdots` + strings.Repeat(` & \vdots`, strings.Count(gap.TeX, " & "))}, row(" & "))
	return Symbol{"[" + strings.Join(text, ", ") + "]", `\begin{pmatrix} ` + strings.Join(tex, ` \\ `) + ` \end{pmatrix}`}
}
