package chart

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// A density is the amount of ink on each cell of an image.
type density = grid[float32]

// pasteDensity draws a density in three strengths of a colour, which begin at the given amounts of ink.
// At two bits a pixel, even pure noise stays under 300 kB.
func pasteDensity(s surface, d *density, c color.NRGBA, thresholds [3]float32) {
	shades := color.Palette{withOpacity(c, 0), withOpacity(c, 0.35), withOpacity(c, 0.68), c}
	img := image.NewPaletted(image.Rect(0, 0, d.columns, d.rows), shades)
	for i, ink := range d.cells {
		for _, threshold := range thresholds {
			if ink >= threshold {
				img.Pix[i]++
			}
		}
	}
	s.paste(img, d.area)
}

// solidInk is the length of line, in pixels of the image, that saturates one.
const solidInk = 2.4

// pasteTangle draws, as an image, paths that have too many points to list.
func pasteTangle(s surface, paths []path, c color.NRGBA) {
	const samplesPerPixel = 2
	d := newGrid[float32](boundsOf(paths...).grown(1), onePixel)
	for _, p := range paths {
		*d.at(p[0]) += solidInk
		for i := 1; i < len(p); i++ {
			if saturated(d, p[i-1], p[i]) {
				continue
			}
			for q := range p[i-1 : i+1].every(onePixel.x / samplesPerPixel) {
				*d.at(q) += 1.0 / samplesPerPixel
			}
		}
	}
	pasteDensity(s, d, c, [3]float32{0.4, 0.9, solidInk})
}

// saturated probes whether a segment lies on solid ink, so that drawing it would be wasted.
func saturated(d *density, from, to point) bool {
	for t := 0.0; t <= 1; t += 1.0 / 8 {
		if *d.at(from.towards(to, t)) < solidInk {
			return false
		}
	}
	return true
}

// mostDiscs is the size of the largest cloud drawn point by point.
const mostDiscs = 2500

func drawCloud(s surface, points path, c color.NRGBA) {
	if len(points) <= mostDiscs {
		s.dots(points, clamp(30/math.Sqrt(float64(len(points))), 1, 3), c)
		return
	}
	d := cloudDensity(points)
	typical := typicalInk(d)
	pasteDensity(s, d, c, [3]float32{0.5, 0.7 * typical, 1.5 * typical})
}

// cloudDensity counts the points, each a CSS pixel across, on each cell. Points in close, even columns,
// as in an orbit diagram, get cells that match the columns, which would otherwise show as stripes.
func cloudDensity(points path) *density {
	cell, dotWidth := onePixel, onePixel.x
	if spacing, ok := columnSpacing(points); ok {
		cell.x, dotWidth = spacing*math.Ceil(onePixel.x/spacing), 0
	}
	b := boundsOf(points)
	margin := cell.x/2 + dotWidth + 1e-3 // the last term keeps columns off the cells' edges
	d := newGrid[float32](box{b.left - margin, b.top - 1, b.right + margin/2, b.bottom + 1}, cell)
	for _, p := range points {
		for ink := range d.under(boxAround(p, dotWidth, onePixel.y)) {
			*ink++
		}
	}
	return d
}

// columnSpacing finds the distance between columns, if the points come in order in close and even ones.
func columnSpacing(points path) (float64, bool) {
	const narrowest, widest = 0.05, 3
	spacing := math.Inf(1)
	for i := 1; i < len(points); i++ {
		if gap := math.Abs(points[i].x - points[i-1].x); gap > 0 {
			spacing = min(spacing, gap)
		}
	}
	offColumn := func(p point) bool { return math.Abs(math.Remainder(p.x-points[0].x, spacing)) > 1e-4 }
	return spacing, narrowest <= spacing && spacing <= widest && !slices.ContainsFunc(points, offColumn)
}

// typicalInk is the geometric mean over the cells that have any, capped so that dense clouds stay dark.
func typicalInk(d *density) float32 {
	sum, inked := 0.0, 0.0
	for _, ink := range d.cells {
		if ink > 0 {
			sum, inked = sum+math.Log(float64(ink)), inked+1
		}
	}
	return float32(min(math.Exp(sum/inked), 12))
}
