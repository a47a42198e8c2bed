package chart

import "math"

// barOpacity lets histograms that overlap show through each other.
const barOpacity = 0.78

// drawBars draws those of the lines that are bars.
func drawBars(s surface, v *view, lines []Line) {
	for _, l := range lines {
		if l.Stroke == Bars && !v.solid {
			s.fill(v.bars(l), withOpacity(l.pen().colour, barOpacity))
		}
	}
}

// bars gives the visible part of each bar. Those that share a pixel's width are merged.
func (v *view) bars(l Line) (polygons []path) {
	var last box
	for p := range triples(l.X, l.Y, nil, false) {
		foot, head := v.toCube(triple{p[0] - l.BarWidth/2, 0}), v.toCube(triple{p[0] + l.BarWidth/2, p[1]})
		for k := range 2 {
			if math.IsNaN(foot[k]) && v.scales[k].log {
				foot[k] = 0
			}
			foot[k], head[k] = clamp(foot[k], 0, 1), clamp(head[k], 0, 1)
		}
		b := boundsOf(path{v.toPage(foot), v.toPage(head)})
		switch {
		case !(b.width() > 0 && b.height() > 0):
			continue
		case b.width() > 4:
			b.left, b.right = b.left+0.5, b.right-0.5
		case polygons != nil && b.left >= last.left && b.right < last.left+1:
			b, polygons = boundsOf(b.corners(), last.corners()), polygons[:len(polygons)-1]
		}
		last, polygons = b, append(polygons, b.corners())
	}
	return polygons
}
