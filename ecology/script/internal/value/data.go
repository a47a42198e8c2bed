package value

import (
	"bytes"
	"context"
	"math"
	"strconv"
	"strings"

	"lotka/ecology/internal/language/syntax"
)

// maxData limits a value's Data, in bytes. Lists share their items, so it can be far larger than the value.
const maxData = 1 << 30

// ToData writes what JSON has of a value, in the form that script.Interpreter.Get describes.
func ToData(ctx context.Context, v Value) (data []byte, err error) {
	defer syntax.Catch(&err)
	w := dataWriter{ctx: ctx}
	w.value(v, 0)
	return w.Bytes(), ctx.Err()
}

type dataWriter struct {
	bytes.Buffer
	ctx context.Context
}

func (w *dataWriter) value(v Value, depth int) {
	checkDepth(depth)
	switch v := v.(type) {
	case Number:
		w.WriteString(numberData(v))
	case Complex:
		w.WriteString(`{"complex":[` + floatData(real(v)) + "," + floatData(imag(v)) + "]}")
	case Truth:
		w.WriteString(truthJSON(v))
	case List:
		w.array(len(v), func(i int) { w.value(v[i], depth+1) })
	case Formula:
		w.WriteString(stringJSON(v.String()))
	case *Table:
		w.pairs("table", v, depth)
	case Fielded:
		w.pairs("fields", v, depth)
	default:
		w.WriteString(stringJSON(Plain(v)))
	}
	if w.Len() > maxData {
		panic(syntax.Errorf(syntax.At(0), "this value passes the limit on data, %d MiB", maxData>>20))
	}
}

func (w *dataWriter) array(length int, item func(i int)) {
	w.WriteByte('[')
	for i := 0; i < length && w.ctx.Err() == nil; i++ {
		if i > 0 {
			w.WriteByte(',')
		}
		item(i)
	}
	w.WriteByte(']')
}

func (w *dataWriter) pairs(kind string, v Fielded, depth int) {
	fields := writtenFields(v)
	w.WriteString(`{"` + kind + `":`)
	w.array(len(fields), func(i int) {
		w.WriteString("[" + stringJSON(fields[i].Name) + ",")
		w.value(orUnknown(fields[i].Get(w.ctx)), depth+1)
		w.WriteByte(']')
	})
	w.WriteByte('}')
}

func numberData(x Number) string {
	if r, exact := x.Rat(); exact && r.IsInt() && r.Num().IsInt64() {
		return r.Num().String()
	}
	return floatData(x.Float64())
}

func floatData(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return `{"float":"` + text + `"}`
	case !strings.ContainsAny(text, ".e"):
		return text + ".0"
	}
	return text
}
