package value

import (
	"context"

	"lotka/ecology/script/internal/report"
	"lotka/internal/slice"
)

// Labelled is a list whose items can also be read by name.
type Labelled struct {
	Title string
	Names []string
	List  List
	Lists []Field // those that some of the items make up, as B does of B[1, 2]
}

func (Labelled) TypeName() string { return "labelled list" }

func (l Labelled) Items() List { return l.List }

func (Labelled) Caveat() string { return "" }

func (l Labelled) Phrase() report.Phrase { return l.List.Phrase() }

func (l Labelled) Fields() (fields []Field) {
	for k, name := range l.Names {
		fields = append(fields, Fixed(name, l.List[k]))
	}
	return append(fields, l.Lists...)
}

// Tabulate adds it as one row.
func (l Labelled) Tabulate(r *report.Report) {
	row := append([]report.Phrase{report.Words(l.Title)}, slice.Map(l.List, Tabulated)...)
	r.Table(append([]report.Phrase{{}}, slice.Map(l.Names, report.Name)...), [][]report.Phrase{row})
}

func (l Labelled) Show(context.Context) ([]Display, error) {
	var r report.Report
	l.Tabulate(&r)
	return ShowReport(&r)
}

// AsList takes a list, with labels or without.
func AsList(v Value) (List, bool) {
	if l, ok := v.(Labelled); ok {
		return l.List, true
	}
	l, ok := v.(List)
	return l, ok
}
