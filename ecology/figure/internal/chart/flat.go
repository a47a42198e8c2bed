package chart

import "math"

// The axes stand a little off the data, so that a population of zero is not hidden under one.
const (
	standOff   = 5
	tickLength = 4
	tickRoom   = standOff + tickLength + 3 // from the data to the ticks' labels
	titleRoom  = labelSize + 8             // for an axis's label
	footRoom   = tickRoom + tickSize + titleRoom + 4
)

// A flatFrame is the pair of axes round a flat panel.
type flatFrame struct {
	*view
	xLabelled, yLabelled bool // inner small multiples leave the labels to their neighbours
	limits               box  // how far the labels may reach
}

func yRuler(s scale, height float64) ruler {
	r, _ := graduateToFit(s, max(5, int(height/36)), func(t tick) label {
		return label{text: t.text, at: point{0, height * s.fraction(t.value)}, size: tickSize}
	})
	return r
}

// sideRoom is the width that the y axis takes up, with its labels.
func sideRoom(s scale, height float64) float64 {
	return math.Ceil(yRuler(s, height).widestLabel()) + tickRoom + titleRoom
}

func (f flatFrame) draw(s surface, p Panel) {
	x, xLabels := graduateToFit(f.scales[0], max(5, int(f.area.width()/52)), f.xTickLabel)
	y := yRuler(f.scales[1], f.area.height())
	slant := min(slantRoom(f.scales[0], f.area.width()), f.area.height())
	if slant > 0 {
		xLabels = f.slantedLabels(x, slant)
	}
	f.drawAxis(s, 0, x, point{0, 1})
	f.drawAxis(s, 1, y, point{-1, 0})
	centre := f.area.centre()
	if f.xLabelled {
		for _, l := range xLabels {
			s.write(l)
		}
		at := point{centre.x, f.area.bottom + slant + tickRoom + tickSize + titleRoom - labelSize/2}
		s.write(label{text: x.title(p.X.Label, f.area.width()), at: at, size: labelSize, anchor: atMiddle}.keptIn(f.limits))
	}
	if f.yLabelled {
		for _, t := range spaced(y.ticks, f.area.height()) {
			at := f.toPage(triple{0, f.scales[1].fraction(t.value)}).minus(point{tickRoom, 0})
			s.write(label{text: t.text, at: at, size: tickSize, anchor: atEnd})
		}
		at := point{f.area.left - tickRoom - y.widestLabel() - titleRoom + labelSize/2.0 + 1, centre.y}
		s.write(uprightTitle(y.title(p.Y.Label, f.area.height()+16), at).keptIn(box{0, f.limits.top, f.limits.right, f.limits.bottom}))
	}
}

// spaced leaves out ticks evenly, until there is a line of text for each.
func spaced(ticks []tick, length float64) (kept []tick) {
	for i := 0; i < len(ticks); i += int(math.Ceil(float64(len(ticks)) * tickSize / max(length, 1))) {
		kept = append(kept, ticks[i])
	}
	return kept
}

// slantRoom is the further height that names need under an axis, if they are too wide to stand level.
func slantRoom(s scale, width float64) float64 {
	if s.names == nil {
		return 0
	}
	r := namedRuler(s)
	if r.widestLabel()+8 < width/(s.high-s.low) {
		return 0
	}
	return math.Ceil(r.widestLabel() / math.Sqrt2)
}

func (f flatFrame) slantedLabels(r ruler, room float64) (labels []label) {
	for _, t := range spaced(r.ticks, f.area.width()/math.Sqrt2) {
		at := f.toPage(triple{f.scales[0].fraction(t.value)}).plus(point{2, tickRoom + 2})
		text := elide(t.text, tickSize, room*math.Sqrt2+1)
		labels = append(labels, label{text: text, at: at, size: tickSize, anchor: atEnd, angle: -math.Pi / 4}.keptIn(f.limits))
	}
	return labels
}

// uprightTitle labels a vertical axis. A lone symbol is left level, as it is easier to read so.
func uprightTitle(text string, at point) label {
	l := label{text: text, at: at, size: labelSize, anchor: atMiddle}
	if textWidth(text, labelSize) > 1.4*labelSize {
		l.angle = -math.Pi / 2
	}
	return l
}

func (f flatFrame) xTickLabel(t tick) label {
	at := f.toPage(triple{f.scales[0].fraction(t.value)}).plus(point{0, tickRoom + tickSize/2.0})
	return label{text: t.text, at: at, size: tickSize, anchor: atMiddle}.keptIn(f.limits)
}

// drawAxis draws one axis's grid lines, rule and ticks.
func (f flatFrame) drawAxis(s surface, axis int, r ruler, outwards point) {
	foot := func(value float64) point { return f.toPage(triple{}.with(axis, f.scales[axis].fraction(value))) }
	mark := func(at point, length float64) path {
		return path{at.plus(outwards.times(standOff)), at.plus(outwards.times(standOff + length))}
	}
	start := f.origin.plus(outwards.times(standOff))
	rules := []path{{start, start.plus(f.edges[axis])}}
	var lines, minor []path
	for _, t := range r.ticks {
		at := foot(t.value)
		if f.scales[axis].names == nil {
			lines = append(lines, path{at, at.plus(f.edges[1-axis])})
		}
		rules = append(rules, mark(at, tickLength))
	}
	for _, value := range r.minor {
		minor = append(minor, mark(foot(value), 0.6*tickLength))
	}
	s.stroke(lines, gridPen)
	s.stroke(minor, pen{colour: axisPen.colour, width: 0.6})
	s.stroke(rules, axisPen)
}
