package collocation

import "math"

// Limits on the number of intervals.
const (
	FewestIntervals = 12
	MostIntervals   = 1000
)

// errorFactor turns h^(Degree+1)·|u^(Degree+1)| into the error: it is the greatest size of the
// integral of ∏(x - Gauss[c]), over Degree!.
const errorFactor = 2.2e-6

// difference takes the Degree-th difference of an interval's points.
var difference = Weights{-1, 5, -10, 10, -5, 1}

// densities gives, for each interval, a d such that its error is about (h·d)^(Degree+1), in the given units.
// The next derivative beyond the polynomials' own is read from the jumps in their highest.
func (o *Orbit) densities(units []float64) []float64 {
	n, intervals := len(units), len(o.Mesh)-1
	highest, d := make([]float64, intervals*n), make([]float64, intervals)
	for j := range intervals {
		o.Combine(j, difference, highest[j*n:(j+1)*n])
		factor := math.Pow(Degree/o.Width(j), Degree)
		for i, unit := range units {
			highest[j*n+i] *= factor / unit
		}
	}
	for j := range intervals {
		next, jump := (j+1)%intervals, 0.0
		for i := range n {
			jump = max(jump, math.Abs(highest[next*n+i]-highest[j*n+i]))
		}
		half := math.Pow(errorFactor*jump*2/(o.Width(j)+o.Width(next)), 1.0/(Degree+1)) / 2
		d[j], d[next] = d[j]+half, d[next]+half
	}
	return d
}

// Error estimates the greatest error in any state, in the given units.
func (o *Orbit) Error(units []float64) (worst float64) {
	for j, d := range o.densities(units) {
		worst = max(worst, d*o.Width(j))
	}
	return math.Pow(worst, Degree+1)
}

// Adapted gives a mesh on which every interval has about the given error. No interval is much wider
// than its neighbours, so that a front may move a little and still be resolved.
func (o *Orbit) Adapted(units []float64, tolerance float64) []float64 {
	const grading = 0.5 // the most by which the width changes for each unit of phase
	widths := o.densities(units)
	intervals := len(widths)
	for j, d := range widths {
		widths[j] = min(math.Pow(tolerance, 1.0/(Degree+1))/d, 1.0/FewestIntervals)
	}
	relax := func(j, from int) { widths[j] = min(widths[j], widths[from]+grading*(o.Width(j)+o.Width(from))/2) }
	for k := range 2 * intervals {
		relax((k+1)%intervals, k%intervals)
		relax((4*intervals-k-1)%intervals, (4*intervals-k)%intervals)
	}
	counts := make([]float64, intervals+1)
	for j, width := range widths {
		counts[j+1] = counts[j] + o.Width(j)/width
	}
	if math.IsNaN(counts[intervals]) {
		return o.Mesh
	}
	mesh, j := Uniform(int(min(math.Ceil(counts[intervals]), MostIntervals))), 0
	for k := 1; k < len(mesh)-1; k++ {
		count := mesh[k] * counts[intervals]
		for counts[j+1] < count {
			j++
		}
		mesh[k] = o.Mesh[j] + o.Width(j)*(count-counts[j])/(counts[j+1]-counts[j])
	}
	return mesh
}
