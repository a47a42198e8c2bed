package chart

import "slices"

// Clone gives a panel whose parts can be restyled without changing this one's. The data stay shared.
func (p Panel) Clone() Panel {
	p.Bands, p.Lines, p.Rules, p.Markers = slices.Clone(p.Bands), slices.Clone(p.Lines), slices.Clone(p.Rules), slices.Clone(p.Markers)
	if p.Regions != nil {
		p.Regions = new(*p.Regions)
		p.Regions.Classes = slices.Clone(p.Regions.Classes)
	}
	if p.Heat != nil {
		p.Heat = new(*p.Heat)
	}
	return p
}

// A Part points at the name and the colour of one thing in a panel.
type Part struct {
	Name   *string
	Colour *Colour
}

// Parts lists all that can have a place in the legend.
func (p Panel) Parts() (parts []Part) {
	for i := range p.Lines {
		parts = append(parts, Part{&p.Lines[i].Name, &p.Lines[i].Colour})
	}
	for i := range p.Bands {
		parts = append(parts, Part{&p.Bands[i].Name, &p.Bands[i].Colour})
	}
	for i := 0; p.Regions != nil && i < len(p.Regions.Classes); i++ {
		parts = append(parts, Part{&p.Regions.Classes[i].Name, &p.Regions.Classes[i].Colour})
	}
	for i := range p.Rules {
		parts = append(parts, Part{&p.Rules[i].Name, &p.Rules[i].Colour})
	}
	for i := range p.Markers {
		parts = append(parts, Part{&p.Markers[i].Name, &p.Markers[i].Colour})
	}
	return parts
}

// texts points at the texts of the parts.
func (p Panel) texts() (texts []*string) {
	for _, part := range p.Parts() {
		texts = append(texts, part.Name)
	}
	for i := range p.Rules {
		texts = append(texts, &p.Rules[i].Text)
	}
	for i := range p.Markers {
		texts = append(texts, &p.Markers[i].Text)
	}
	if p.Heat != nil {
		texts = append(texts, &p.Heat.Label)
	}
	return texts
}

// Span is the range of the horizontal axes, or of the data where these fit them. It is empty unless low < high.
func (f Figure) Span() (low, high float64) {
	span := emptyExtent
	for _, p := range f.Panels {
		if span = span.union(surveyPanel(p)[0]); p.X.fixed() {
			span = span.union(extent{p.X.Min, p.X.Max})
		}
	}
	return span.low, span.high
}
