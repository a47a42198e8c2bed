package value

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/report"
)

// toJSON writes a value on one line. What is unknown, not finite or unavailable is null.
func toJSON(v Value) (data []byte, err error) {
	defer syntax.Catch(&err)
	var w jsonWriter
	w.value(v, 0)
	return w.Bytes(), nil
}

type jsonWriter struct{ bytes.Buffer }

func (w *jsonWriter) value(v Value, depth int) {
	checkDepth(depth)
	switch v := v.(type) {
	case Number:
		w.WriteString(floatJSON(v.Float64()))
	case Complex:
		w.WriteString(`{"re":` + floatJSON(real(v)) + `,"im":` + floatJSON(imag(v)) + "}")
	case Truth:
		w.WriteString(truthJSON(v))
	case List:
		w.list(v, depth)
	case Formula:
		w.WriteString(stringJSON(v.String()))
	case Fielded:
		w.object(v, depth)
	default:
		w.WriteString(stringJSON(Plain(v)))
	}
	if w.Len() > MaxOutput {
		panic(TooMuchOutput())
	}
}

func (w *jsonWriter) list(l List, depth int) {
	w.WriteByte('[')
	for i, item := range l {
		if i > 0 {
			w.WriteByte(',')
		}
		w.value(item, depth+1)
	}
	w.WriteByte(']')
}

func (w *jsonWriter) object(v Fielded, depth int) {
	w.WriteByte('{')
	for i, f := range writtenFields(v) {
		if i > 0 {
			w.WriteByte(',')
		}
		w.WriteString(stringJSON(f.Name) + ":")
		w.value(orUnknown(f.Get(context.Background())), depth+1)
	}
	w.WriteByte('}')
}

// writtenFields leaves out those that are costly, or hidden by another of their name.
func writtenFields(v Fielded) (fields []Field) {
	written := map[string]bool{}
	for _, f := range FieldsOf(v) {
		if !written[f.Name] && !f.Costly {
			written[f.Name] = true
			fields = append(fields, f)
		}
	}
	return fields
}

func orUnknown(v Value, err error) Value {
	if err != nil {
		return Unknown
	}
	return v
}

func checkDepth(depth int) {
	if depth > 2*syntax.MaxNesting { // a table is two levels: its object and its column
		panic(syntax.Errorf(syntax.At(0), "this value passes the limit on nesting, %d levels", syntax.MaxNesting))
	}
}

func truthJSON(t Truth) string { return strings.Replace(t.String(), "unknown", "null", 1) }

func floatJSON(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "null"
	}
	data, _ := json.Marshal(x)
	return string(data)
}

// stringJSON escapes the controls that JSON lets through too, so that the line is safe on a terminal.
func stringJSON(s string) string {
	var encoded, out strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always encodes
	rest := strings.TrimSuffix(encoded.String(), "\n")
	if !strings.ContainsFunc(rest, report.IsUnprintable) {
		return rest
	}
	for _, r := range rest {
		if report.IsUnprintable(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
