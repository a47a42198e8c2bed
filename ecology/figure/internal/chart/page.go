package chart

import (
	"fmt"
	"math"
	"slices"
)

const (
	pageMargin = 10
	titleRow   = 20
	mostPanels = 100 // beyond this, a note says how many were left out

	narrowestColumn = 160
	lowestRow       = 110
)

// Size is the figure's size in CSS pixels. It does not depend on the data, and does not read them.
func (f Figure) Size() (width, height int) {
	p := layOut(f)
	return int(p.width), int(p.height)
}

// Cramped reports whether the chosen Width or Height leaves the panels too little room, so that the page is larger.
func (f Figure) Cramped() bool {
	p := layOut(f)
	return f.Width > 0 && p.width > f.Width || f.Height > 0 && p.height > f.Height+0.5
}

// A page is a figure's layout: from the top, its title, its panels and its legend.
type page struct {
	width, height float64
	title         []string
	panels        []Panel
	shared        bool
	columns, rows int
	body          box // holds the panels
	legend        legend
}

func layOut(f Figure) page {
	p := page{shared: f.Shared}
	for _, panel := range f.Panels[:min(len(f.Panels), mostPanels)] {
		p.panels = append(p.panels, panel.drawn().typeset())
	}
	if len(p.panels) == 0 {
		p.panels = []Panel{{}}
	}
	rowHeight := p.chooseGrid(f.Width)
	inner := p.width - 2*pageMargin
	p.title = wrap(fromTeX(f.Title), titleSize, 0.95*inner, 3)
	if len(f.Panels) > mostPanels {
		p.title = append(p.title, fmt.Sprintf("(the first %d of %d panels)", mostPanels, len(f.Panels)))
	}
	p.legend = layOutLegend(legendEntries(p.panels), inner)
	top := pageMargin + titleRow*float64(len(p.title))
	p.body = box{pageMargin, top, p.width - pageMargin, top + float64(p.rows)*rowHeight}
	if p.labelsOutsideOnly() {
		p.body.bottom -= float64(p.rows-1) * (footRoom - innerGap)
	}
	if f.Height > 0 {
		p.body.bottom = max(f.Height-p.legend.height-pageMargin, p.body.bottom-float64(p.rows)*(rowHeight-lowestRow))
	}
	p.height = math.Round(p.body.bottom + p.legend.height + pageMargin)
	return p
}

// chooseGrid sets the columns, the rows and the width, and gives the height of a row, which keeps its proportion to a chosen width.
func (p *page) chooseGrid(width float64) (rowHeight float64) {
	p.columns, p.width, rowHeight = gridFor(len(p.panels), slices.ContainsFunc(p.panels, Panel.isSolid))
	narrowest, bar := float64(narrowestColumn), 0.0
	if slices.ContainsFunc(p.panels, func(q Panel) bool { return q.Heat != nil }) {
		bar = colourBarRoom
	}
	if !slices.ContainsFunc(p.panels, func(q Panel) bool { return !q.Square }) {
		if rowHeight = math.Round(p.width/float64(p.columns) - bar + 20); len(p.panels) == 1 {
			p.width, rowHeight = 440+bar, 410
		}
	}
	if width > 0 {
		width = max(width, narrowest+bar+2*pageMargin)
		columns := min(p.columns, int((width-2*pageMargin)/(narrowest+bar)))
		rowHeight = math.Round(footRoom + (rowHeight-footRoom)*(width/float64(columns))/(p.width/float64(p.columns)))
		p.columns, p.width = columns, width
	}
	p.rows = (len(p.panels) + p.columns - 1) / p.columns
	return max(rowHeight+p.roomForNames(p.width/float64(p.columns)-bar-1.5*footRoom), lowestRow)
}

// roomForNames is the most that slanted names will take from a panel whose data are about so wide.
func (p *page) roomForNames(width float64) (room float64) {
	for _, q := range p.panels {
		if q.X.fixed() {
			s := newScale(extent{q.X.Min, q.X.Max}, false)
			s.names = q.X.Names
			room = max(room, slantRoom(s, width))
		}
	}
	return room
}

func (p Panel) isSolid() bool { return p.Z != nil }

// gridFor chooses the number of columns, the page's width and the height of a row.
func gridFor(panels int, solid bool) (columns int, width, rowHeight float64) {
	switch {
	case panels == 1 && solid:
		return 1, 640, 420
	case panels == 1:
		return 1, 640, 340
	case panels <= 4 && panels != 3 && solid:
		return 2, 800, 330
	case panels <= 4 && panels != 3:
		return 2, 800, 280
	case solid && panels <= 9:
		return 3, 840, 260
	case solid:
		return 4, 880, 220
	case panels <= 9:
		return 3, 840, 220
	}
	return min(5, int(math.Ceil(math.Sqrt(float64(panels))))), 840, 180
}

// labelsOutsideOnly reports whether the panels' axes are all alike, so that only the outer ones need labels.
func (p page) labelsOutsideOnly() bool {
	unlike := func(q Panel) bool {
		return q.isSolid() || q.Heat != nil || q.X != p.panels[0].X || q.Y != p.panels[0].Y
	}
	return p.shared && !slices.ContainsFunc(p.panels, unlike)
}

func (p page) draw(s surface) {
	for i, line := range p.title {
		at := point{p.width / 2, pageMargin + titleRow*(float64(i)+0.4)}
		s.write(label{text: line, at: at, size: titleSize, anchor: atMiddle})
	}
	newTiling(p).draw(s)
	p.legend.draw(s, point{pageMargin, p.body.bottom + 4})
}
