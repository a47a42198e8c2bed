package chance

import "sort"

// A Path is one replicate, as rows that are joined by straight lines. A jump is two rows with one time,
// unless the path is held.
type Path struct {
	// Held says that each row lasts until the next, as between events or generations.
	Held bool

	times, values []float64
	width, most   int
}

// NewPath makes room, of so many bytes at most, for rows that hold every state, hidden ones too, and then a map's draws.
func NewPath(width, bytes int) *Path { return &Path{width: width, most: max(2, bytes/(8*(width+1)))} }

// Add copies a row, and reports whether there is room for another.
func (p *Path) Add(t float64, row []float64) bool {
	p.times, p.values = append(p.times, t), append(p.values, row[:p.width]...)
	return len(p.times) < p.most
}

// Len counts the rows.
func (p *Path) Len() int { return len(p.times) }

// Row gives row k, which must not be changed.
func (p *Path) Row(k int) (t float64, row []float64) {
	return p.times[k], p.values[k*p.width : (k+1)*p.width]
}

// Find gives the last row that is no later than t, or else the first.
func (p *Path) Find(t float64) int {
	return max(0, sort.Search(len(p.times), func(k int) bool { return p.times[k] > t })-1)
}

// At gives item i at time t. At a jump it is the value after it.
func (p *Path) At(i int, t float64) float64 {
	k := p.Find(t)
	x := p.values[k*p.width+i]
	if p.Held || k+1 == len(p.times) || t <= p.times[k] {
		return x
	}
	return x + (p.values[(k+1)*p.width+i]-x)*((t-p.times[k])/(p.times[k+1]-p.times[k]))
}
