package chance

import "lotka/ecology/internal/language/model"

// A Mistake is one in a line of the model that only a run can show, such as a negative rate.
type Mistake struct {
	Line    model.Line
	Message string
}

func (m *Mistake) Error() string { return m.Message }
