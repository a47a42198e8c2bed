package periodic

import (
	"context"
	"errors"
)

// TraceMap follows the periodic points of a map.
func TraceMap(context.Context, Problem) (*Diagram, error) {
	return nil, errors.New("the periodic points of a map cannot be followed")
}
