package script

import "context"

// Get gives the value of a name as one line of JSON. Its error is a *Problem.
//
// It has the fields that the [JSON] form has, but keeps the kinds of value apart:
//
//	3                                 an exact integer of up to 64 bits
//	3.0, 1e-07, {"float": "+Inf"}     any other number; also "-Inf" and "NaN"
//	{"complex": [1.0, 2.0]}
//	true, false, null                 null is unknown
//	"text", [1, 2]
//	{"table": [["N", [1, 2]], …]}     the columns, in order
//	{"fields": [["value", 1], …]}     any other result
func (in *Interpreter) Get(ctx context.Context, name string) ([]byte, error) {
	data, failure := in.evaluator().Get(ctx, name)
	return data, newRelay(Cell{File: name}, Handler{}).failure(failure)
}

// Set gives a name a value, from JSON in the form of [Interpreter.Get]. The data is never read as code,
// and [MaxSource] does not limit it. A number is the decimal that is written. Its error is a *Problem.
func (in *Interpreter) Set(ctx context.Context, name string, data []byte) error {
	return newRelay(Cell{File: name}, Handler{}).failure(in.evaluator().Set(ctx, name, data))
}
