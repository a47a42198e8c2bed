package chart

import "slices"

// drawData draws a panel's contents, from the back to the front.
func drawData(s surface, v *view, p Panel) {
	if p.Regions != nil {
		drawRegions(s, v, p.Regions)
	}
	if p.Heat != nil {
		drawHeat(s, v, p.Heat)
	}
	for _, b := range p.Bands {
		drawBand(s, v, b)
	}
	shafts := drawField(s, v, p.Arrows)
	drawBars(s, v, p.Lines)
	rules, captions := drawRules(s, v, p.Rules)
	markers := placeMarkers(v, p.Markers)
	courses := drawLines(s, v, p.Lines, markers)
	for _, m := range markers {
		drawSymbol(s, m.Shape, m.at, m.Colour.solid())
	}
	annotate(s, v.area, append(markers, captions...), slices.Concat(courses, shafts, rules))
}

// drawLines draws lines with their arrowheads clear of the markers, and returns all their courses.
func drawLines(s surface, v *view, lines []Line, markers []placedMarker) []path {
	heads := headPlacer{length: clamp(v.area.height()/26, 7, 10)}
	for _, m := range markers {
		heads.taken = append(heads.taken, m.at)
	}
	for _, l := range lines {
		if l.Stroke == Dots {
			drawCloud(s, v.visible(l.X, l.Y, l.Z), l.pen().colour)
		}
	}
	var courses []path
	for _, l := range lines {
		if l.Stroke == Dots || l.Stroke == Bars {
			continue
		}
		course := drawLine(s, v, l)
		if l.Directed {
			s.fill(heads.place(course), mix(l.Colour.solid(), inkColour, 0.2))
		}
		courses = append(courses, course...)
	}
	return courses
}

// drawRules gives the rules that are in view, and the places for their texts, near their far ends.
func drawRules(s surface, v *view, rules []Rule) (courses []path, captions []placedMarker) {
	for _, r := range rules {
		axis, value := r.place()
		start := triple{}.with(axis, v.scales[axis].fraction(value))
		if !start.inCube() {
			continue
		}
		course := path{v.toPage(start), v.toPage(start.with(1-axis, 1))}
		s.stroke([]path{course}, pen{r.pen().colour, 1, r.pen().dashes})
		courses, captions = append(courses, course), append(captions, placedMarker{Marker{Text: r.Text}, course[0].towards(course[1], 0.97)})
	}
	return courses, captions
}

func (r Rule) place() (axis int, value float64) {
	if len(r.X) > 0 {
		return 0, r.X[0]
	}
	return 1, r.Y[0]
}
