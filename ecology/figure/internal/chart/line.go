package chart

import (
	"cmp"
	"math"
	"slices"
)

const (
	mostVertices = 9000 // a line that needs more is drawn as an image
	beadRadius   = 2
)

// course gives the visible stretches of a line, thinned.
func (v *view) course(x, y, z []float64) []path {
	paths := v.trace(x, y, z)
	for i, p := range paths {
		paths[i] = thin(p)
	}
	return paths
}

// drawLine draws a line without its arrowheads, and returns its visible course.
func drawLine(s surface, v *view, l Line) []path {
	if l.Stroke == Steps && !v.solid {
		l.X, l.Y = staircase(l.X, l.Y)
	}
	course := v.course(l.X, l.Y, l.Z)
	p := l.pen()
	if v.solid || v.area.width() < 200 {
		p.width = min(p.width, 1.25)
	}
	if l.Stroke == Beaded {
		if beads := distinctBeads(v.visible(l.X, l.Y, l.Z)); beads != nil {
			faint := p
			faint.colour = mix(p.colour, white, 0.35)
			drawCourse(s, course, faint)
			s.dots(beads, beadRadius, p.colour)
			return course
		}
	}
	drawCourse(s, course, p)
	return course
}

func staircase(x, y []float64) (xs, ys []float64) {
	for i := range min(len(x), len(y)) {
		xs, ys = append(xs, x[i], x[i]), append(ys, y[max(i-1, 0)], y[i])
	}
	return xs, ys
}

// drawCourse strokes thinned paths in the smallest form that looks the same.
func drawCourse(s surface, course []path, p pen) {
	points := countPoints(course)
	if points == 0 {
		return
	}
	finest := 1.0 // any finer, and a noisy series shows streaks
	wanders := slices.ContainsFunc(course, func(p path) bool { return !slices.IsSortedFunc(p, byX) })
	if wanders {
		finest = 0.6
	}
	if points > mostVertices || wanders && laps(course) > 3 {
		if fresh, ok := withoutRetracing(course, min(points, mostVertices)/3); ok {
			course = fresh
		} else if points > mostVertices {
			pasteTangle(s, course, p.colour)
			return
		}
	}
	// A line that fills its space is drawn finer, so that its turns stay apart.
	p.width = min(p.width, max(finest, p.width*math.Sqrt(5/(laps(course)+1))))
	strokeWithDots(s, course, p)
}

// laps is how many times a course could go round its own bounds.
func laps(course []path) float64 {
	b := boundsOf(course...)
	return totalLength(course) / (2*(b.width()+b.height()) + 1)
}

func byX(p, q point) int { return cmp.Compare(p.x, q.x) }

// strokeWithDots draws as dots the paths that are too short to be seen as lines.
func strokeWithDots(s surface, course []path, p pen) {
	var lines []path
	var dots []point
	for _, stretch := range course {
		if stretch.length() < 0.5 {
			dots = append(dots, stretch[0])
		} else {
			lines = append(lines, stretch)
		}
	}
	s.stroke(lines, p)
	if len(lines) == 0 {
		p.width *= 2.5
	}
	s.dots(dots, p.width/2, p.colour)
}

// distinctBeads gives the points without repeats, or nil if they are too many or too close to tell apart.
func distinctBeads(points path) []point {
	const mostBeads = 600
	if n := float64(len(points)); n > 1 && slices.IsSortedFunc(points, byX) && boundsOf(points).width() < (n-1)*1.5*beadRadius {
		return nil
	}
	var beads []point
	seen := map[[2]int]bool{}
	for _, p := range points {
		if pixel := [2]int{int(p.x), int(p.y)}; !seen[pixel] {
			seen[pixel], beads = true, append(beads, p)
		}
		if len(beads) > mostBeads {
			return nil
		}
	}
	return beads
}
