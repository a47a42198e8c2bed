package chart

import "image/color"

// Sizes of type, in CSS pixels.
const (
	titleSize = 15
	labelSize = 13
	noteSize  = 12
	tickSize  = 11
)

var (
	white      = rgb(0xffffff)
	inkColour  = rgb(0x222222)
	greyColour = rgb(0x8c8c8c)
	paneColour = rgb(0xf8f8f8)

	axisPen = pen{colour: rgb(0x444444), width: 1}
	gridPen = pen{colour: rgb(0xe7e7e7), width: 1}
	edgePen = pen{colour: rgb(0xc4c4c4), width: 1}
)

// palette is Okabe and Ito's, strongest first. Their yellow, too pale for a line, and their black,
// which is Ink here, give way to an indigo and an olive.
var palette = [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x999933}

// laterDashes tell apart the later rounds of the palette. None resembles Dashed or Dotted.
var laterDashes = [...][]float64{{11, 2.5, 2, 2.5}, {15, 3}, {8, 2, 2, 2, 2, 2}}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func mix(from, to color.NRGBA, t float64) color.NRGBA {
	channel := func(a, b uint8) uint8 { return uint8(float64(a)*(1-t) + float64(b)*t + 0.5) }
	return color.NRGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: 255}
}

func withOpacity(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255*opacity + 0.5)
	return c
}

// round counts how often the palette has been used up, and itself starts again after the last style.
func (c Colour) round() int { return max(0, int(c)) / len(palette) % (len(laterDashes) + 1) }

// solid is the colour of lines and symbols. Later rounds differ in shade, for what cannot be dashed.
func (c Colour) solid() color.NRGBA {
	switch {
	case c == Grey:
		return greyColour
	case c <= firstRGB:
		return rgb(uint32(firstRGB - c))
	case c < 0:
		return inkColour
	}
	hue := rgb(palette[int(c)%len(palette)])
	return [...]color.NRGBA{hue, mix(hue, inkColour, 0.4), mix(hue, white, 0.3), mix(hue, inkColour, 0.65)}[c.round()]
}

// wash is the colour of a band, through which the grid and other bands show.
func (c Colour) wash() color.NRGBA { return withOpacity(c.solid(), 0.2) }

// tint is the colour of a region, pale enough to draw on.
func (c Colour) tint() color.NRGBA {
	if c == Grey {
		return mix(greyColour, white, 0.78)
	}
	return mix(c.solid(), white, 0.48)
}

func (l Line) pen() pen {
	p := pen{colour: mix(l.Colour.solid(), inkColour, 0.6*max(0, l.Shade)), width: 1.6}
	p.colour = mix(p.colour, white, 0.6*max(0, -l.Shade))
	if round := l.Colour.round(); round > 0 {
		p.dashes = laterDashes[round-1]
	}
	switch l.Stroke {
	case Dashed:
		p.dashes = []float64{6, 4}
	case Dotted:
		p.dashes = []float64{1.6, 2.6}
	case Thin, Beaded:
		p.width = 0.9
	}
	return p
}
