package value

import (
	"context"
	"strings"

	"lotka/ecology/script/internal/report"
)

// An Averaged result comes from a model's rates, and so leaves out any chance that the model has.
// Its display and the reasons for its verdicts then say so.
type Averaged interface {
	Value
	// Averaged is the Averaging of its model.
	Averaged() string
}

func (t *Table) Averaged() string {
	if t.Model == nil {
		return ""
	}
	return t.Model.Averaging()
}

// AveragingOf is empty unless the value leaves out chance. A list goes by its first item, and counts if it holds formulas, as a Jacobian does.
func AveragingOf(v Value) string {
	switch v := v.(type) {
	case Averaged:
		return v.Averaged()
	case List:
		if len(v) == 0 {
			return ""
		} else if f, isFormula := v[0].(Formula); isFormula {
			return f.Averaging()
		}
		return AveragingOf(v[0])
	}
	return ""
}

// withMeanNote ends the last display with the note, or follows a figure with it.
func withMeanNote(v Value, displays []Display) []Display {
	way := AveragingOf(v)
	if way == "" {
		return displays
	}
	var note report.Report
	note.Paragraph(report.Words("This takes " + way + ". Runs with chance can differ: what persists here may die out in them."))
	last := displays[len(displays)-1]
	if last.Forms[SVG] != nil {
		return append(displays, ReportDisplay(&note))
	}
	for kind, ending := range map[string]string{PlainText: "\n" + note.Text(), Markdown: "\n\n" + note.Markdown()} {
		if form := last.Forms[kind]; form != nil {
			last.Forms[kind] = func() ([]byte, error) {
				data, err := form()
				return append(data, report.Printable(ending)...), err
			}
		}
	}
	return displays
}

// withMeanReasons qualifies each verdict among the fields, and those that give one in words.
func withMeanReasons(v Value, fields []Field) []Field {
	result, isAveraged := v.(Averaged)
	if _, isTable := v.(*Table); !isAveraged || isTable {
		return fields
	}
	way := result.Averaged()
	for i := 0; way != "" && i < len(fields); i++ {
		f := fields[i]
		fields[i].Get = func(ctx context.Context) (Value, error) {
			v, err := f.Get(ctx)
			switch v := v.(type) {
			case Truth:
				return v.Taking(way), err
			case Text:
				if v != "" && (f.Name == "reason" || f.Name == "conclusion") {
					return Text(qualified(string(v), way)), err
				}
			case List:
				if verdicts, are := AllOf[Truth](v); are {
					return ListOf(verdicts, func(t Truth) Value { return t.Taking(way) }), err
				}
			}
			return v, err
		}
	}
	return fields
}

// Taking adds a model's Averaging to the reason.
func (t Truth) Taking(way string) Truth {
	if why := t.Why; why != nil && way != "" {
		t.Why = func() string { return qualified(why(), way) }
	}
	return t
}

func qualified(reason, way string) string {
	if strings.HasSuffix(reason, ".") {
		return reason + " This takes " + way + "."
	}
	return strings.TrimSpace(reason + " (this takes " + way + ")")
}
