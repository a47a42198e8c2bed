package value

import (
	"context"
	"slices"
	"strings"

	"lotka/ecology/figure"
	"lotka/ecology/script/internal/report"
	"lotka/internal/slice"
)

// Show gives the one or more displays of a value. The first has the whole value as JSON, and the last as Data.
func Show(ctx context.Context, v Value) ([]Display, error) {
	displays, err := displaysOf(ctx, v)
	if err != nil {
		return nil, err
	}
	displays = withMeanNote(v, displays)
	displays[0].Forms[JSON] = func() ([]byte, error) { return toJSON(v) }
	displays[len(displays)-1].Forms[Data] = func() ([]byte, error) { return ToData(ctx, v) }
	return displays, nil
}

func displaysOf(ctx context.Context, v Value) ([]Display, error) {
	switch v := v.(type) {
	case Shown:
		return v.Show(ctx)
	case List:
		if displays, err := showItems(ctx, v); displays != nil || err != nil {
			return displays, err
		}
	case Truth:
		return []Display{TextDisplay(v.explanation)}, nil
	}
	return []Display{TextDisplay(func() string { return Plain(v) })}, nil
}

// The longest lists that are shown as more than a phrase.
const (
	mostShown    = 10_000
	mostFormulas = 100
)

// showItems gives nothing if the list is best shown as a phrase.
func showItems(ctx context.Context, l List) (displays []Display, err error) {
	if len(l) == 0 || len(l) > mostShown {
		return nil, nil
	}
	if first, ok := l[0].(Grouped); ok {
		if displays, err = first.ShowGroup(ctx, l); displays != nil || err != nil {
			return displays, err
		}
	}
	if rows, isMatrix := matrixRows(l); isMatrix {
		return ShowReport(matrixReport(rows))
	}
	if fs, ok := AllOf[Formula](l); ok && len(fs) <= mostFormulas {
		return ShowReport(matrixReport(slice.Map(fs, func(f Formula) List { return List{f} })))
	}
	results, _ := AllOf[Shown](l)
	if len(results) > figure.MaxPanels {
		return nil, nil
	}
	for _, result := range results {
		more, err := result.Show(ctx)
		if err != nil {
			return nil, err
		}
		displays = append(displays, more...)
	}
	return displays, nil
}

// matrixRows reports whether a list is a matrix of numbers or formulas that is small enough to typeset.
func matrixRows(l List) ([]List, bool) {
	const largest = 16
	rows, ok := AllOf[List](l)
	return rows, ok && len(rows) <= largest && !slices.ContainsFunc(rows, func(row List) bool {
		return len(row) != len(rows[0]) || len(row) == 0 || len(row) > largest ||
			slices.ContainsFunc(row, func(v Value) bool { _, fits := AsFormula(v); return !fits })
	})
}

func matrixReport(rows []List) *report.Report {
	r := &report.Report{}
	text := slice.Map(rows, func(row List) string { return row.Phrase().Text })
	tex := slice.Map(rows, func(row List) string {
		return strings.Join(slice.Map(row, func(v Value) string {
			if f, ok := v.(Formula); ok {
				return strings.ReplaceAll(f.TeX(), `\frac`, `\dfrac`)
			}
			return report.NumberTeX(Tabulated(v).Text)
		}), " & ")
	})
	r.Formula("["+strings.Join(text, ",\n ")+"]", "\\begin{bmatrix}\n"+strings.Join(tex, " \\\\\n")+"\n\\end{bmatrix}")
	return r
}
