package ecology

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/chance"
)

// A samplePath is the solution of one replicate of a model with chance.
type samplePath struct{ *chance.Path }

// IsRandom reports whether the run is a replicate of a model with chance.
func (r *Run) IsRandom() bool {
	_, is := r.solution.(samplePath)
	return is
}

// Jumps lists the times of a random run at which an event or a pulse changed the state.
func (r *Run) Jumps() (times []float64) {
	p, isRandom := r.solution.(samplePath)
	for k := 1; isRandom && k < p.Len(); k++ {
		before, was := p.Row(k - 1)
		if t, is := p.Row(k); t >= r.From && (p.Held || t == before) && !slices.Equal(was, is) {
			times = append(times, t)
		}
	}
	return slices.Compact(times)
}

// spacing does not depend on how the replicate went. Between the steps of noise there is nothing to list.
func (samplePath) spacing(r *Run) float64 {
	span := r.Stop - r.origin
	if r.Step == 0 {
		return roundDown(span / 1000)
	}
	return r.Step * math.Ceil(span/r.Step/mostTimes)
}

func (p samplePath) summarise(r *Run, s *summary) {
	s.elapsed = r.Stop - r.From
	for i := range s.total {
		t, x := r.From, p.At(i, r.From)
		s.see(i, t, x)
		for k := p.Find(r.From) + 1; k < p.Len(); k++ {
			next, row := p.Row(k)
			if s.see(i, next, row[i]); !p.Held {
				x = (x + row[i]) / 2
			}
			s.total[i] += x * (next - t)
			t, x = next, row[i]
		}
		s.total[i] += x * (r.Stop - t)
	}
}

// visit goes through both sides of each jump, and through times between, at which a formula may change though no state does.
func (p samplePath) visit(r *Run, point []float64, emit func()) {
	gap := (r.Stop - r.From) / 600
	at := func(t float64) {
		for i := range r.last {
			point[1+i] = p.At(i, t)
		}
		point[0] = t
		emit()
	}
	at(r.From)
	for _, k := range p.rowsToDraw(p.Find(r.From)+1, len(r.Model.core.States)) {
		t, row := p.Row(k)
		for !r.Model.Discrete() && point[0]+gap < t && point[0]+gap > point[0] {
			at(point[0] + gap)
		}
		if point[0] = t; p.Held && !r.Model.Discrete() {
			emit()
		}
		copy(point[1:], row)
		emit()
	}
	if point[0] < r.Stop {
		at(r.Stop)
	}
}

// rowsToDraw thins a long path to the extremes of each state in each short stretch, with the stretch's end.
func (p samplePath) rowsToDraw(first, states int) (rows []int) {
	const stretches = 5000
	length := (p.Len()-first)/stretches + 1
	value := func(k, i int) float64 { _, row := p.Row(k); return row[i] }
	for from := first; from < p.Len(); from += length {
		to := min(from+length, p.Len())
		for i := range states {
			least, greatest := from, from
			for k := from + 1; k < to; k++ {
				if x := value(k, i); x < value(least, i) {
					least = k
				} else if x > value(greatest, i) {
					greatest = k
				}
			}
			rows = append(rows, least, greatest)
		}
		rows = append(rows, to-1)
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// extent looks at every row and between each two, since a part may depend on time.
func (p samplePath) extent(r *Run, part func(t float64) float64) Extent {
	times := r.T()
	for k := p.Find(r.From) + 1; k < p.Len(); k++ {
		t, _ := p.Row(k)
		times = append(times, t)
	}
	slices.Sort(times)
	times = slices.Compact(times)
	e := Extent{Min: part(r.From), Max: part(r.From)}
	for k, t := range times[1:] {
		end := part(t)
		if e.Min, e.Max = min(e.Min, end), max(e.Max, end); !r.Model.Discrete() {
			e.Mean += part((times[k]+t)/2) * (t - times[k]) / (r.Stop - r.From)
		}
	}
	return e
}
