package chart

import (
	"math"
	"slices"
)

// A triple holds one value for each of the x, y and z axes.
type triple [3]float64

func (p Panel) axes() [3]Axis {
	if p.Z == nil {
		return [3]Axis{p.X, p.Y}
	}
	return [3]Axis{p.X, p.Y, *p.Z}
}

// drawn is the panel without what its kind of view does not show.
func (p Panel) drawn() Panel {
	if p.Y.Log && p.Y.Min <= 0 && p.Y.Floor > 0 {
		p.Y.Min = p.Y.Floor
	}
	if p.Z != nil {
		p.Regions, p.Heat, p.Bands, p.Arrows, p.Rules = nil, nil, nil, nil, nil
	}
	return p
}

// A survey collects the range of a panel's data.
type survey struct {
	axes    [3]Axis
	used    int // the number of axes
	extents [3]extent
}

func surveyPanel(p Panel) [3]extent {
	s := survey{axes: p.axes(), used: 2, extents: [3]extent{emptyExtent, emptyExtent, emptyExtent}}
	if p.Z != nil {
		s.used = 3
	}
	for _, l := range p.Lines {
		switch l.Stroke {
		case Dots:
			s.addAll(l.X, l.Y, l.Z)
		case Bars:
			s.addBars(l)
		default:
			s.addLine(l.X, l.Y, l.Z)
		}
	}
	for _, r := range p.Rules {
		if axis, value := r.place(); s.axes[axis].drawable(value) {
			s.extents[axis].add(value)
		}
	}
	for _, b := range p.Bands {
		s.addLine(b.X, b.Low, nil)
		s.addLine(b.X, b.High, nil)
	}
	for _, m := range p.Markers {
		s.add(triple{m.X, m.Y, m.Z})
	}
	for _, a := range p.Arrows {
		s.add(triple{a.X, a.Y})
	}
	if r := p.Regions; r != nil {
		s.addAll([]float64{r.XMin, r.XMax}, []float64{r.YMin, r.YMax}, nil)
	}
	return s.extents
}

// addBars leaves a log axis room below the shortest bar.
func (s *survey) addBars(l Line) {
	for p := range triples(l.X, l.Y, nil, false) {
		foot := 0.0
		if s.axes[1].Log {
			foot = p[1] / 2
		}
		s.add(triple{p[0] - l.BarWidth/2, foot})
		s.add(triple{p[0] + l.BarWidth/2, p[1]})
	}
}

func (s *survey) addAll(x, y, z []float64) {
	for p := range triples(x, y, z, s.used == 3) {
		s.add(p)
	}
}

// addLine also counts the points at which a line crosses fixed limits: it may have no others in view.
func (s *survey) addLine(x, y, z []float64) {
	s.addAll(x, y, z)
	for k, a := range s.axes {
		if a.fixed() {
			s.addCrossings(x, y, z, k, a.Min)
			s.addCrossings(x, y, z, k, a.Max)
		}
	}
}

func (s *survey) addCrossings(x, y, z []float64, axis int, limit float64) {
	previous := triple{math.NaN(), math.NaN(), math.NaN()}
	for p := range triples(x, y, z, s.used == 3) {
		if (previous[axis] < limit) != (p[axis] < limit) {
			between := func(k int) scale { return newScale(extent{previous[k], p[k]}, s.axes[k].Log) }
			t := between(axis).fraction(limit)
			s.add(triple{between(0).value(t), between(1).value(t), between(2).value(t)}.with(axis, limit))
		}
		previous = p
	}
}

// add counts a point only if it will be seen, so that an axis fits what the others' limits let through.
func (s *survey) add(p triple) {
	for i := range s.used {
		if a := &s.axes[i]; !a.drawable(p[i]) || (p[i] < a.Min || p[i] > a.Max) && a.fixed() {
			return
		}
	}
	for i := range s.used {
		s.extents[i].add(p[i])
	}
}

// margins gives the room to leave round the data on each axis. There is none round regions,
// and none at the ends of a time series or a parameter's range.
func (p Panel) margins() triple {
	const room = 0.04
	curves := slices.DeleteFunc(slices.Clone(p.Lines), func(l Line) bool { return l.Stroke == Dots || l.Stroke == Bars })
	wanders := func(l Line) bool { return !slices.IsSorted(l.X) }
	switch {
	case p.Regions != nil:
		return triple{}
	case p.Z == nil && len(curves)+len(p.Bands) > 0 && !slices.ContainsFunc(curves, wanders):
		return triple{0, room}
	case p.Z == nil:
		return triple{room / 2, room}
	}
	return triple{room, room, room}
}

// fitScales gives each panel its scales. Shared panels pool the data of the axes that are alike.
func fitScales(panels []Panel, shared bool) [][3]scale {
	extents, margins := make([][3]extent, len(panels)), make([]triple, len(panels))
	for i, p := range panels {
		extents[i], margins[i] = surveyPanel(p), p.margins()
	}
	scales := make([][3]scale, len(panels))
	for i, p := range panels {
		for k, axis := range p.axes() {
			data, margin := extents[i][k], margins[i][k]
			for j, other := range panels {
				if shared && other.axes()[k].Log == axis.Log {
					data, margin = data.union(extents[j][k]), max(margin, margins[j][k])
				}
			}
			scales[i][k] = fitScale(axis, data, margin)
			scales[i][k].whole, scales[i][k].reversed, scales[i][k].names = axis.Whole, axis.Reversed, axis.Names
		}
		if x, y := &scales[i][0], &scales[i][1]; p.Square && !p.X.fixed() && !p.Y.fixed() && !x.log && !y.log {
			*x, *y = newScale(x.atLeast(y.high-y.low), false), newScale(y.atLeast(x.high-x.low), false)
		}
	}
	return scales
}
