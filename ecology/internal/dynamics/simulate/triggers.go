package simulate

import "slices"

// Triggers holds the condition of each pulse, as it was and as it is.
type Triggers struct{ held, now []float64 }

// NewTriggers is for so many pulses. What is true at the start has not turned true.
func NewTriggers(pulses int) Triggers {
	return Triggers{slices.Repeat([]float64{1}, pulses), make([]float64, pulses)}
}

// Fire applies each pulse whose condition has turned true, and reads them again until none has. It fails if that never ends.
func (t Triggers) Fire(read func(conditions []float64), apply func(pulse int)) bool {
	const longestCascade = 100
	for range longestCascade {
		read(t.now)
		fired := false
		for k, now := range t.now {
			if now == 1 && t.held[k] != 1 {
				apply(k)
				fired = true
			}
			t.held[k] = now
		}
		if !fired {
			return true
		}
	}
	return false
}
