package chart

import (
	"image"
	"image/color"
	"math"

	"lotka/internal/slice"
)

const (
	colourBarRoom  = 92
	colourBarWidth = 12
	heatLevels     = 63 // odd, so that 0 has a level of its own among signed values
)

// Lightness falls steadily along each ramp, so that it reads in grey and to colour-blind eyes.
var (
	risingRamp   = []color.NRGBA{rgb(0xfcf8d8), rgb(0xb4dfb0), rgb(0x4db3b8), rgb(0x1f74ae), rgb(0x1b2a6b)}
	positiveRamp = []color.NRGBA{rgb(0xfbdcc0), rgb(0xee9550), rgb(0xc84f0a), rgb(0x7a2600)}
	negativeRamp = []color.NRGBA{rgb(0xcde3f2), rgb(0x6aaed8), rgb(0x1670b0), rgb(0x0a3765)}
	missingCell  = rgb(0xb4b4b4)
)

func along(ramp []color.NRGBA, t float64) color.NRGBA {
	at := t * float64(len(ramp)-1)
	i := min(int(at), len(ramp)-2)
	return mix(ramp[i], ramp[i+1], at-float64(i))
}

// A colouring maps values to the shades of an image: 0 is clear, 1 is for a missing cell, and the levels follow.
type colouring struct {
	scale
	signed bool // the scale is symmetric about 0, and the least departure from 0 shows its sign
	shades color.Palette
}

func (h *Heat) colouring() colouring {
	axis, data := Axis{Log: h.Log}, emptyExtent
	for _, row := range h.Cells {
		for _, v := range row {
			if axis.drawable(v) {
				data.add(v)
			}
		}
	}
	c := colouring{signed: data.low < -roundingNoise*data.high && data.high > 0, shades: color.Palette{withOpacity(white, 0), missingCell}}
	if reach := max(-data.low, data.high); c.signed {
		data = extent{-reach, reach}
	}
	if data == (extent{}) {
		data.high = 1
	}
	axis.FromZero = data.low < data.high/20
	c.scale = fitScale(axis, data, 0)
	ramp := slice.Map(h.Colours, Colour.solid)
	if len(ramp) == 1 {
		ramp = []color.NRGBA{mix(ramp[0], white, 0.95), ramp[0]}
	}
	for level := range heatLevels {
		c.shades = append(c.shades, c.shadeAt(ramp, float64(level)/(heatLevels-1)))
	}
	return c
}

func (c colouring) shadeAt(chosen []color.NRGBA, t float64) color.NRGBA {
	switch {
	case len(chosen) > 0:
		return along(chosen, t)
	case !c.signed:
		return along(risingRamp, t)
	case t < 0.5:
		return along(negativeRamp, 1-2*t)
	case t > 0.5:
		return along(positiveRamp, 2*t-1)
	}
	return white
}

func (c colouring) shade(v float64) uint8 {
	t := c.fraction(v)
	if math.IsNaN(t) {
		return 1
	}
	level := math.Round(clamp(t, 0, 1) * (heatLevels - 1))
	if c.signed && level == heatLevels/2 && math.Abs(t-0.5) > 1e-14 {
		level += math.Copysign(1, v)
	}
	return 2 + uint8(level)
}

// drawHeat gives each pixel the mean of the cells under it. A fine grid gets coarser pixels, to keep the image small.
func drawHeat(s surface, v *view, h *Heat) {
	pixels := func(length float64, cells int) int {
		if float64(cells) > length/4 {
			return int(length)
		}
		return int(length * resolution)
	}
	c, rows, columns := h.colouring(), len(h.Cells), len(h.Cells[0])
	width, height := pixels(v.area.width(), columns), pixels(v.area.height(), rows)
	img := image.NewPaletted(image.Rect(0, 0, width, height), c.shades)
	across := cellsUnder(v.scales[0], width, h.XMin, h.XMax, columns)
	for y, down := range cellsUnder(v.scales[1], height, h.YMin, h.YMax, rows) {
		for x, span := range across {
			if down[0] < down[1] && span[0] < span[1] {
				img.Pix[(height-1-y)*img.Stride+x] = c.shade(meanOf(h.Cells[down[0]:down[1]], span))
			}
		}
	}
	s.paste(img, v.area)
}

// cellsUnder gives for each pixel along an axis the first of its cells, and the one after its last.
func cellsUnder(s scale, pixels int, first, last float64, count int) [][2]int {
	spans := make([][2]int, pixels)
	for i := range spans {
		place := func(pixel float64) float64 {
			return (s.value(pixel/float64(pixels))/2 - first/2) / (last/2 - first/2) * float64(count-1)
		}
		a, b := place(float64(i)), place(float64(i+1))
		from, to := math.Ceil(min(a, b)), math.Ceil(max(a, b))
		if from == to {
			from = math.Round((a + b) / 2)
			to = from + 1
		}
		if count == 1 || !finite(from+to) { // cells without width fill the axis
			from, to = 0, 1
		}
		spans[i] = [2]int{int(clamp(from, 0, float64(count))), int(clamp(to, 0, float64(count)))}
	}
	return spans
}

// meanOf leaves out missing cells, and is NaN if all are.
func meanOf(rows [][]float64, columns [2]int) float64 {
	mean, n := 0.0, 0.0
	for _, row := range rows {
		for _, v := range row[columns[0]:columns[1]] {
			if finite(v) {
				n++
				mean += v/n - mean/n
			}
		}
	}
	if n == 0 {
		return math.NaN()
	}
	return mean
}

func drawColourBar(s surface, area box, h *Heat, limits box) {
	c := h.colouring()
	bar := box{area.right + 12, area.top, area.right + 12 + colourBarWidth, area.bottom}
	img := image.NewPaletted(image.Rect(0, 0, 1, 4*heatLevels), c.shades)
	for y := range img.Pix {
		img.Pix[y] = c.shade(c.value(1 - (float64(y)+0.5)/float64(len(img.Pix))))
	}
	s.paste(img, bar)
	r := yRuler(c.scale, bar.height())
	var marks []path
	for _, t := range spaced(r.ticks, bar.height()) {
		at := point{bar.right, bar.bottom - bar.height()*c.fraction(t.value)}
		marks = append(marks, path{at, at.plus(point{tickLength, 0})})
		s.write(label{text: t.text, at: at.plus(point{tickLength + 3, 0}), size: tickSize}.keptIn(limits))
	}
	s.stroke(marks, axisPen)
	at := point{bar.right + tickLength + r.widestLabel() + labelSize + 3, bar.centre().y}
	s.write(uprightTitle(r.title(h.Label, bar.height()), at).keptIn(limits))
}
