package chart

import (
	"math"
	"slices"
)

const (
	innerGap  = 12 // between small multiples that have no labels of their own
	rightRoom = 16 // for the last label of an x axis
)

// A tiling shares out a page's body among its panels, so that their axes line up.
type tiling struct {
	page
	scales      [][3]scale
	outsideOnly bool
	head        float64 // above each panel's data, with its title
}

func newTiling(p page) tiling {
	t := tiling{page: p, scales: fitScales(p.panels, p.shared), outsideOnly: p.labelsOutsideOnly(), head: 8}
	if slices.ContainsFunc(p.panels, func(q Panel) bool { return q.Title != "" }) {
		t.head += titleRow
	}
	return t
}

func (t tiling) draw(s surface) {
	for i, p := range t.panels {
		cell := t.cell(i)
		var v *view
		if p.isSolid() {
			below := box{cell.left, cell.top + t.head - 8, cell.right, cell.bottom}
			v = solidView(t.scales[i], below)
			drawBox(s, v, p, below)
		} else {
			frame := t.frame(i)
			frame.draw(s, p)
			if v = frame.view; p.Heat != nil {
				drawColourBar(s, v.area, p.Heat, cell)
			}
		}
		drawPanelTitle(s, p.Title, point{v.area.centre().x, cell.top + 0.7*titleRow}, cell)
		drawData(s, v, p)
	}
}

// drawPanelTitle sets a title smaller before it cuts it short.
func drawPanelTitle(s surface, title string, at point, cell box) {
	size, room := float64(labelSize), cell.width()-8
	for size > tickSize-1 && elide(title, size, room) != clean(title) {
		size--
	}
	s.write(label{text: elide(title, size, room), at: at, size: size, anchor: atMiddle}.keptIn(cell))
}

// cell is a panel's share of the body. Labels that serve a whole row or column lie outside it.
func (t tiling) cell(i int) box {
	body := t.body
	if t.outsideOnly {
		body.left += t.side(i) - innerGap
	}
	width := body.width() / float64(t.columns)
	left, top := body.left+width*float64(i%t.columns), body.top+t.rowHeight()*float64(i/t.columns)
	return box{left, top, left + width, top + t.rowHeight()}
}

func (t tiling) rowHeight() float64 {
	if t.outsideOnly {
		return (t.body.height() - footRoom + innerGap) / float64(t.rows)
	}
	return t.body.height() / float64(t.rows)
}

func (t tiling) dataHeight() float64 {
	if t.outsideOnly {
		return t.rowHeight() - t.head - innerGap
	}
	return t.rowHeight() - t.head - footRoom
}

// side is the room for the y axes in a panel's column.
func (t tiling) side(i int) float64 {
	room := 0.0
	for j := i % t.columns; j < len(t.panels); j += t.columns {
		room = max(room, sideRoom(t.scales[j][1], t.dataHeight()))
	}
	return room
}

func (t tiling) frame(i int) flatFrame {
	cell := t.cell(i)
	left := cell.left + t.side(i)
	if t.outsideOnly {
		left = cell.left + innerGap
	}
	// Half pixels put the axes' rules on whole pixels.
	top := math.Floor(cell.top+t.head) + 0.5
	area := box{math.Floor(left) + 0.5, top, math.Floor(cell.right-rightRoom) + 0.5, top + t.dataHeight()}
	if t.panels[i].Heat != nil {
		area.right -= colourBarRoom - rightRoom
	}
	area.right = max(area.right, area.left+innerGap)
	if spare := math.Round(area.width() - area.height()); t.panels[i].Square {
		area.left, area.right = area.left+math.Floor(max(spare, 0)/2), area.right-math.Ceil(max(spare, 0)/2)
		area.bottom += min(spare, 0)
	}
	if slant := slantRoom(t.scales[i][0], area.width()); slant > 0 {
		area.bottom -= min(slant, area.height()/2)
	}
	return flatFrame{
		view:      flatView(t.scales[i], area),
		xLabelled: !t.outsideOnly || i+t.columns >= len(t.panels),
		yLabelled: !t.outsideOnly || i%t.columns == 0,
		limits:    box{cell.left + 2, 0, cell.right, t.height},
	}
}
