package ecology

import "lotka/ecology/internal/language/model"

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

// Averaging says in what way all but [Replicates] and [RunEnsemble] take the model: "m by its mean rates".
// It is empty if the model has no chance.
func (m *Model) Averaging() string { return averaging(m.core) }

// Averaging is that of the formula's model, whose rates and named parts stand in it for their means.
func (f Formula) Averaging() string { return averaging(f.core.Model) }

func averaging(m *model.Model) string {
	if m == nil || m.Chance == nil {
		return ""
	} else if len(m.Chance.Noise) > 0 {
		return m.Name + " without its terms in dW, " + meanRates(m)
	}
	return m.Name + " " + meanRates(m)
}

func meanRates(m *model.Model) string {
	const way = "by its mean rates"
	switch line, isApproximate := m.Approximate(); {
	case isApproximate:
		return way + ", but only roughly: each draw is replaced by its mean, which does not give the true mean for the line “" + line.Text + "”"
	case m.Discrete:
		return way + ", with each draw replaced by its mean"
	}
	return way
}
