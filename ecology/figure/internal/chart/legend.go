package chart

import (
	"fmt"
	"image/color"
	"slices"
)

const (
	legendRow     = 19
	swatchGap     = 6
	entryGap      = 18
	mostEntries   = 60
	lineSwatch    = 26
	compactSwatch = 12
)

// An entry is one name in the legend, with a sample of what it names.
type entry struct {
	name        string
	swatchWidth float64
	swatch      func(s surface, b box)
	at          point // from the legend's top left corner
}

func patch(c color.NRGBA) func(surface, box) {
	return func(s surface, b box) { s.fill([]path{b.corners()}, c) }
}

func (l Line) swatch(s surface, b box) {
	l.Shade = 0
	centre, p := b.centre(), l.pen()
	switch l.Stroke {
	case Bars:
		patch(withOpacity(p.colour, barOpacity))(s, b)
	case Dots:
		s.dots([]point{centre}, 3, p.colour)
	default:
		s.stroke([]path{{{b.left, centre.y}, {b.right, centre.y}}}, p)
	}
	if l.Stroke == Beaded {
		s.dots([]point{centre}, beadRadius, p.colour)
	}
}

func (l Line) swatchWidth() float64 {
	if l.Stroke == Bars || l.Stroke == Dots {
		return compactSwatch
	}
	return lineSwatch
}

func (m Marker) swatch(s surface, b box) { drawSymbol(s, m.Shape, b.centre(), m.Colour.solid()) }

// legendEntries lists each name once, by its first use: lines first and markers last.
func legendEntries(panels []Panel) []entry {
	var lines, areas, markers []entry
	seen := map[string]bool{"": true}
	add := func(group *[]entry, name string, width float64, swatch func(surface, box)) {
		if name = clean(name); !seen[name] {
			seen[name] = true
			*group = append(*group, entry{name: name, swatchWidth: width, swatch: swatch})
		}
	}
	for _, p := range panels {
		for _, l := range p.Lines {
			add(&lines, l.Name, l.swatchWidth(), l.swatch)
		}
		for _, r := range p.Rules {
			add(&markers, r.Name, lineSwatch, r.swatch)
		}
		for _, b := range p.Bands {
			add(&areas, b.Name, 1.5*compactSwatch, patch(withOpacity(b.Colour.solid(), 0.25)))
		}
		if p.Regions != nil {
			for _, c := range p.Regions.Classes {
				add(&areas, c.Name, compactSwatch, patch(c.Colour.tint()))
			}
		}
		for _, m := range p.Markers {
			add(&markers, m.Name, compactSwatch, m.swatch)
		}
	}
	return slices.Concat(lines, areas, markers)
}

// A legend is a centred block of entries, in as many rows as they need.
type legend struct {
	entries []entry
	height  float64
}

func (e entry) width() float64 { return e.swatchWidth + swatchGap + textWidth(e.name, noteSize) }

func layOutLegend(entries []entry, width float64) legend {
	if extra := len(entries) - mostEntries; extra > 0 {
		entries = append(entries[:mostEntries], entry{name: fmt.Sprintf("and %d more", extra), swatch: func(surface, box) {}})
	}
	widest := 0.0
	for i, e := range entries {
		entries[i].name = elide(e.name, noteSize, 0.95*width-lineSwatch-swatchGap)
		widest = max(widest, entries[i].width())
	}
	l := flowEntries(entries, width, 0)
	if l.height > legendRow && widest < width/3 {
		l = flowEntries(entries, width, widest) // columns are easier to scan
	}
	return l
}

// flowEntries fills rows from the left, giving each entry at least the narrowest width.
func flowEntries(entries []entry, width, narrowest float64) legend {
	l := legend{entries: entries}
	at, used := point{0, legendRow / 2.0}, 0.0
	for i, e := range entries {
		needed := max(e.width(), narrowest)
		if at.x+needed > width {
			at = point{0, at.y + legendRow}
		}
		entries[i].at = at
		used, l.height = max(used, at.x+needed), at.y+legendRow/2.0
		at.x += needed + entryGap
	}
	for i := range entries {
		entries[i].at.x += (width - used) / 2
	}
	return l
}

func (l legend) draw(s surface, corner point) {
	for _, e := range l.entries {
		at := corner.plus(e.at)
		e.swatch(s, boxAround(at.plus(point{e.swatchWidth / 2, 0}), e.swatchWidth, compactSwatch))
		s.write(label{text: e.name, at: at.plus(point{e.swatchWidth + swatchGap, 0}), size: noteSize})
	}
}
