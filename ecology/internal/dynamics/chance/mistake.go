package chance

import (
	"fmt"

	"lotka/ecology/internal/language/model"
)

// A Mistake is one in a line of the model that only a run can show, such as a negative rate.
type Mistake struct {
	Line    model.Line
	Message string
}

func (m *Mistake) Error() string { return m.Message }

// An Overrun is a replicate that reached the limit on events. It ends an ensemble, whose last summaries
// would be unknown anyway, and whose other replicates might each take as long.
type Overrun struct {
	Replicate int
	Reason    string
}

func (o *Overrun) Error() string {
	return fmt.Sprintf("replicate %d cannot be run to the end: %s", o.Replicate+1, o.Reason)
}
