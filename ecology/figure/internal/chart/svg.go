package chart

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"
)

// SVG draws the figure as one self-contained element, which may be saved as a file or inlined in HTML.
// It has no ids or style sheet, so figures in one page cannot affect each other.
func (f Figure) SVG() ([]byte, error) {
	page := layOut(f)
	var s svgSurface
	fmt.Fprintf(&s, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpx" height="%[2]gpx" viewBox="0 0 %[1]g %[2]g"`,
		page.width, page.height)
	fmt.Fprintf(&s, ` role="img" aria-label="%s"`, html.EscapeString(cmp.Or(clean(Plain(f.Alt)), clean(Plain(f.Title)), "Figure")))
	fmt.Fprintf(&s, ` font-family="%s" font-size="%d" font-style="normal" font-weight="400"`, fontFamilies, tickSize)
	fmt.Fprintf(&s, ` text-anchor="middle" fill="%s" stroke-linejoin="round">`, hex(inkColour))
	fmt.Fprintf(&s, `<rect width="%g" height="%g" fill="#fff"/>`, page.width, page.height)
	page.draw(&s)
	s.WriteString("</svg>")
	return s.Bytes(), s.err
}

// An svgSurface is written by hand because gonum's has a prologue, long numbers and one serif font.
type svgSurface struct {
	bytes.Buffer
	err error
}

func (s *svgSurface) stroke(paths []path, p pen) {
	if len(paths) == 0 {
		return
	}
	fmt.Fprintf(s, `<path fill="none"%s stroke-width="%.2g"`, paint("stroke", p.colour), p.width)
	if p.dashes != nil {
		fmt.Fprintf(s, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dashes), "[]"))
	}
	s.endPath(paths, "")
}

func (s *svgSurface) fill(polygons []path, c color.NRGBA) {
	if len(polygons) > 0 {
		s.WriteString("<path" + paint("fill", c))
		s.endPath(polygons, "z")
	}
}

// dots draws lines of no length with round ends, a third of the size of circle elements.
func (s *svgSurface) dots(centres []point, radius float64, c color.NRGBA) {
	if len(centres) == 0 {
		return
	}
	fmt.Fprintf(s, `<path%s stroke-width="%.3g" stroke-linecap="round"`, paint("stroke", c), 2*radius)
	paths := make([]path, len(centres))
	for i := range centres {
		paths[i] = centres[i : i+1]
	}
	s.endPath(paths, "h0")
}

// endPath writes each path in steps between points rounded to a tenth of a pixel, so no error builds up.
func (s *svgSurface) endPath(paths []path, ending string) {
	d := append(s.AvailableBuffer(), ` d="`...)
	for _, p := range paths {
		x, y := 0, 0
		for i, q := range p {
			if i < 2 {
				d = append(d, "Ml"[i])
			}
			dx, dy := tenths(q.x)-x, tenths(q.y)-y
			d = appendTenths(appendTenths(d, dx), dy)
			x, y = x+dx, y+dy
		}
		d = append(d, ending...)
	}
	s.Write(append(d, `"/>`...))
}

func tenths(v float64) int { return int(math.Round(10 * v)) }

func appendTenths(d []byte, n int) []byte {
	if last := d[len(d)-1]; n < 0 {
		d, n = append(d, '-'), -n
	} else if '0' <= last && last <= '9' {
		d = append(d, ' ')
	}
	if n == 0 || n >= 10 {
		d = strconv.AppendInt(d, int64(n/10), 10)
	}
	if n%10 != 0 {
		d = append(d, '.', byte('0'+n%10))
	}
	return d
}

func short(v float64) float64 { return float64(tenths(v)) / 10 }

func (s *svgSurface) write(l label) {
	if l.text == "" {
		return
	}
	fmt.Fprintf(s, `<text x="%g" y="%g"`, short(l.at.x), short(l.at.y+baselineDrop*l.size))
	if l.size != tickSize {
		fmt.Fprintf(s, ` font-size="%g"`, l.size)
	}
	switch l.anchor {
	case atStart:
		s.WriteString(` text-anchor="start"`)
	case atEnd:
		s.WriteString(` text-anchor="end"`)
	}
	if l.angle != 0 {
		fmt.Fprintf(s, ` transform="rotate(%g %g %g)"`, short(l.angle*180/math.Pi), short(l.at.x), short(l.at.y))
	}
	if l.halo {
		fmt.Fprintf(s, ` stroke="#fff" stroke-width="%d" paint-order="stroke"`, haloWidth)
	}
	s.WriteByte('>')
	s.writeSpans(l)
	s.WriteString("</text>")
}

// writeSpans shifts scripts with dy, since not every browser has baseline-shift.
func (s *svgSurface) writeSpans(l label) {
	drop := 0.0
	for _, span := range spansOf(l.text) {
		var attributes string
		if span.skip != 0 {
			attributes += fmt.Sprintf(` dx="%g"`, short(span.skip*l.size))
		}
		if next := short(span.drop * l.size); next != drop {
			attributes, drop = attributes+fmt.Sprintf(` dy="%g"`, short(next-drop)), next
		}
		if span.scale != 1 {
			attributes += fmt.Sprintf(` font-size="%g"`, short(span.scale*l.size))
		}
		if span.italic {
			attributes += ` font-style="italic"`
		}
		if text := html.EscapeString(string(span.text)); attributes == "" {
			s.WriteString(text)
		} else {
			fmt.Fprintf(s, `<tspan%s>%s</tspan>`, attributes, text)
		}
	}
}

func (s *svgSurface) paste(img *image.Paletted, over box) {
	var encoded bytes.Buffer
	s.err = cmp.Or(s.err, png.Encode(&encoded, img))
	fmt.Fprintf(s, `<image x="%g" y="%g" width="%g" height="%g" preserveAspectRatio="none" href="data:image/png;base64,%s"/>`,
		short(over.left), short(over.top), short(over.width()), short(over.height()),
		base64.StdEncoding.EncodeToString(encoded.Bytes()))
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func paint(property string, c color.NRGBA) string {
	if c.A == 255 {
		return fmt.Sprintf(` %s="%s"`, property, hex(c))
	}
	return fmt.Sprintf(` %[1]s="%[2]s" %[1]s-opacity="%.2[3]f"`, property, hex(c), float64(c.A)/255)
}
