package ecology

import (
	"math"
	"slices"

	"lotka/ecology/internal/dynamics/simulate"
	"lotka/internal/slice"
)

// A trajectory is the solution of a run without chance.
type trajectory struct{ *simulate.Trajectory }

func (tr trajectory) At(i int, t float64) float64 { return tr.Segments[tr.Find(t)].At(i, t) }

func (tr trajectory) segments(r *Run) []*simulate.Segment {
	if r.From >= r.Stop {
		return nil
	}
	return tr.Segments[tr.Find(r.From):]
}

// spacing is a round number that gives a thousand times or more, several for each step, and enough to show the peaks.
func (trajectory) spacing(r *Run) float64 {
	span := r.Stop - r.origin
	spacing := roundDown(span / float64(min(max(1000, 4*r.Steps), mostTimes)))
	if len(r.Model.core.Pulses) > 0 { // no spacing shows the peak before a jump
		return spacing
	}
	for s := r.summary(); span/spacing < mostTimes/2 && !r.showsPeaks(s, spacing); {
		spacing = roundDown(0.9 * spacing)
	}
	return spacing
}

// showsPeaks reports whether samples so far apart come within a hundredth of each state's range of its peak.
func (r *Run) showsPeaks(s *summary, spacing float64) bool {
	for i, t := range s.peakAt {
		before := r.origin + spacing*math.Floor((t-r.origin)/spacing)
		if s.high[i]-max(r.value(i, before), r.value(i, before+spacing)) > (s.high[i]-s.low[i])/100 {
			return false
		}
	}
	return true
}

func (tr trajectory) summarise(r *Run, s *summary) {
	for _, segment := range tr.segments(r) {
		_ = s.add(segment) // it never fails
	}
}

func (tr trajectory) visit(r *Run, point []float64, emit func()) {
	segments := tr.segments(r)
	least := max(1, min(10, min(400_000, 10_000_000/len(r.last))/(len(segments)+1)))
	for _, s := range segments {
		from, parts, end := max(s.From, r.From), 1, 0
		if !r.Model.Discrete() {
			parts = least*s.Parts() + int(600*(s.To-from)/(r.Stop-r.From))
			end = parts - 1 + min(len(r.Model.core.Pulses), 1)
		}
		for j := 0; j <= end; j++ {
			point[0] = from + (s.To-from)*float64(j)/float64(parts)
			for i := range r.last {
				point[1+i] = s.At(i, point[0])
			}
			emit()
		}
	}
	point[0] = r.Stop
	copy(point[1:], r.last)
	emit()
}

func (tr trajectory) extent(r *Run, part func(t float64) float64) Extent {
	times, point := r.T(), make([]float64, 1+len(r.last))
	tr.visit(r, point, func() { times = append(times, point[0]) })
	slices.Sort(times)
	times, integral := slices.Compact(times), 0.0
	if !r.Model.Discrete() {
		times, integral = integrate(part, times)
	}
	return Extent{-r.highest(times, func(t float64) float64 { return -part(t) }), r.highest(times, part), integral / (r.Stop - r.From)}
}

// integrate halves each span between the times until Gauss's rule agrees with Lobatto's, which also sees its ends.
// A part may swing or jump where no state does. The times that it gives resolve f.
func integrate(f func(t float64) float64, times []float64) (finer []float64, integral float64) {
	const tolerance, mostSpans = 1e-8, 2_000_000
	size := 0.0
	for _, t := range times {
		size = max(size, math.Abs(f(t)))
	}
	finer = times[:1:1]
	var span func(a, b float64, halvings int)
	span = func(a, b float64, halvings int) {
		mid, half := (a+b)/2, (b-a)/2
		pair := func(x float64) float64 { return f(mid-half*x) + f(mid+half*x) }
		gauss, lobatto := (5*pair(math.Sqrt(0.6))+8*f(mid))/18, (pair(1)+5*pair(math.Sqrt(0.2)))/12
		if size = max(size, math.Abs(gauss)); math.Abs(gauss-lobatto) > tolerance*size && halvings < 30 && len(finer) < mostSpans {
			span(a, mid, halvings+1)
			span(mid, b, halvings+1)
			return
		}
		finer, integral = append(finer, b), integral+gauss*(b-a)
	}
	for i, t := range times[1:] {
		span(times[i], t, 0)
	}
	return finer, integral
}

// highest narrows in on each peak among the times that could be the highest.
func (r *Run) highest(times []float64, f func(t float64) float64) float64 {
	values := slice.Map(times, f)
	top := slices.Max(values)
	for i, v := range values {
		before, after := max(i-1, 0), min(i+1, len(times)-1)
		if drop := v - min(values[before], values[after]); !r.Model.Discrete() && v >= max(values[before], values[after]) && v+drop > top {
			top = max(top, peakBetween(times[before], times[after], f))
		}
	}
	return top
}

// peakBetween is the golden-section search.
func peakBetween(a, b float64, f func(float64) float64) (peak float64) {
	for range 40 {
		step := (b - a) / math.Phi
		left, right := f(b-step), f(a+step)
		if peak = max(left, right); left > right {
			b = a + step
		} else {
			a = b - step
		}
	}
	return peak
}
