package chart

import (
	"image/color"
	"math"
)

const markerRadius = 4.5

// arc approximates part of a circle, clockwise from an angle.
func arc(centre point, radius, from, sweep float64) path {
	chords := math.Ceil(sweep * (1.5 + radius/2))
	var p path
	for i := 0.0; i <= chords; i++ {
		sin, cos := math.Sincos(from + sweep*i/chords)
		p = append(p, centre.plus(point{cos, sin}.times(radius)))
	}
	return p
}

// drawSymbol draws a shape with a white edge, which sets it off from the lines that it lies on.
func drawSymbol(s surface, shape Shape, at point, c color.NRGBA) {
	const edge, rim = 1, 1.5
	square := func(r float64) []path { return []path{boxAround(at, 2*r, 2*r).corners()} }
	diamond := func(r float64) []path {
		return []path{{{at.x, at.y - r}, {at.x + r, at.y}, {at.x, at.y + r}, {at.x - r, at.y}}}
	}
	switch shape {
	case Square:
		s.fill(square(0.75*markerRadius+edge), white)
		s.fill(square(0.75*markerRadius), c)
	case Left:
		s.fill([]path{arrowhead(at, point{-1, 0}, 2*markerRadius)}, c)
	case Right:
		s.fill([]path{arrowhead(at, point{1, 0}, 2*markerRadius)}, c)
	case Diamond:
		s.fill(diamond(1.2*markerRadius+edge*math.Sqrt2), white)
		s.fill(diamond(1.2*markerRadius), c)
	default:
		s.dots([]point{at}, markerRadius+edge, white)
		s.dots([]point{at}, markerRadius, c)
	}
	switch shape {
	case Ring:
		s.dots([]point{at}, markerRadius-rim, white)
	case HalfDisc:
		s.fill([]path{arc(at, markerRadius-rim, -math.Pi/2, math.Pi)}, white)
	}
}

// A placedMarker is a marker that is in view.
type placedMarker struct {
	Marker
	at point
}

func placeMarkers(v *view, markers []Marker) []placedMarker {
	var placed []placedMarker
	for _, m := range markers {
		if at, ok := v.locate(triple{m.X, m.Y, m.Z}); ok {
			placed = append(placed, placedMarker{m, at})
		}
	}
	return placed
}
