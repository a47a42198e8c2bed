package ecology

// HasChance reports whether the model has events, noise or draws.
func (m *Model) HasChance() bool { return m.core.Chance != nil }

// Mean is the model without its chance: events act by their mean rates, the terms in dW are dropped,
// and each draw is replaced by its mean. Its solution is in general not the mean of the runs.
func (m *Model) Mean() *Model {
	if !m.HasChance() {
		return m
	}
	return &Model{m.core.Mean(), m.plan}
}
