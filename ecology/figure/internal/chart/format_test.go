package chart

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

type svgDocument struct {
	Role  string   `xml:"role,attr"`
	Label string   `xml:"aria-label,attr"`
	Texts []string `xml:"text"`
}

func TestSVGKeepsUsersTextAsText(t *testing.T) {
	f := Figure{Title: "α₁₂ </text><b a='1'>&amp;\x00\xff\n\uffff", Alt: `"prey" <&> predator`}
	var got svgDocument
	if err := xml.Unmarshal(must(t, Figure.SVG, f), &got); err != nil {
		t.Fatal(err)
	}
	if want := "α₁₂ </text><b a='1'>&amp;\ufffd\ufffd \ufffd"; got.Texts[0] != want || got.Label != f.Alt || got.Role != "img" {
		t.Errorf("got %q", got)
	}
}

func TestSVGCanBeInlined(t *testing.T) {
	svg := string(must(t, Figure.SVG, Figure{Panels: []Panel{regionChart(), spikes()}}))
	if !strings.HasPrefix(svg, "<svg ") || regexp.MustCompile(`\bid=|<style|url\(|\n`).MatchString(svg) {
		t.Error("the SVG has a prologue, an id, a style sheet or a line break")
	}
	for _, want := range []string{
		`width="800px" height="319px" viewBox="0 0 800 319"`, `fill="#fff"`, "sans-serif", `preserveAspectRatio="none"`, ">−8</tspan>",
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("the SVG lacks %s", want)
		}
	}
}

func TestSVGPathData(t *testing.T) {
	var s svgSurface
	s.endPath([]path{{{10, 0.26}, {10.54, -2}, {10.58, -2}}, {{1, 2}, {3, 4}}}, "z")
	if got, want := s.String(), ` d="M10 .3l.5-2.3 .1 0zM1 2l2 2z"/>`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSVGIsCompact(t *testing.T) {
	random, uniform := rand.New(rand.NewPCG(3, 4)), Line{Stroke: Dots}
	for range 400_000 {
		uniform.X, uniform.Y = append(uniform.X, random.Float64()), append(uniform.Y, random.Float64())
	}
	for name, c := range map[string]struct {
		panel Panel
		limit int
	}{
		"time series":   {timeSeries(4), 10_000},
		"noise":         {Panel{Lines: []Line{noise(100_000)}}, 40_000},
		"regions":       {regionChart(), 10_000},
		"uniform cloud": {Panel{Lines: []Line{uniform}}, 300_000},
	} {
		if size := len(must(t, Figure.SVG, single("", c.panel))); size > c.limit {
			t.Errorf("%s: %d bytes, want at most %d", name, size, c.limit)
		}
	}
}

// quadrants has a different class in each corner, with a band over the blank one at the top right.
func quadrants() Panel {
	return Panel{
		Regions: &Regions{XMax: 1, YMax: 1, Cells: [][]int{{0, 1}, {2, -1}}, Classes: []Class{{"", 0}, {"", 1}, {"", 2}}},
		Bands:   []Band{{X: []float64{0.5, 1}, Low: []float64{0.5, 0.5}, High: []float64{1, 1}, Colour: 3}},
	}
}

func TestSameBytesFromEveryGoroutine(t *testing.T) {
	f := Figure{Title: "α₁₂", Panels: []Panel{quadrants(), regionChart(), lorenz(300)}}
	for name, render := range formats {
		results := make([][]byte, 4)
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() { results[i], _ = render(f) })
		}
		group.Wait()
		if len(results[0]) == 0 || len(slices.CompactFunc(results, bytes.Equal)) != 1 {
			t.Errorf("%s differs from run to run", name)
		}
	}
}

func TestPDFHasNoClockAndNoImagesOfEqualWidth(t *testing.T) {
	pdf := must(t, Figure.PDF, Figure{Panels: []Panel{quadrants(), quadrants()}})
	if got := regexp.MustCompile(`Date \(D:\d{4}`).FindAllString(string(pdf), -1); !slices.Equal(got, []string{"Date (D:1970", "Date (D:1970"}) {
		t.Errorf("the dates are %q", got)
	}
	if got := slices.Compact(regexp.MustCompile(`/Width \d+`).FindAllString(string(pdf), -1)); len(got) != 2 {
		t.Errorf("the widths are %q", got)
	}
}

// pixelsOf draws a figure as PNG, or as PDF and then through Poppler, at the same resolution.
func pixelsOf(t *testing.T, format string, f Figure) image.Image {
	t.Helper()
	data := must(t, formats[format], f)
	if format == "pdf" {
		if _, err := exec.LookPath("pdftoppm"); err != nil {
			t.Skip("pdftoppm is not installed")
		}
		convert := exec.Command("pdftoppm", "-png", "-r", "192")
		convert.Stdin = bytes.NewReader(data)
		var err error
		if data, err = convert.Output(); err != nil {
			t.Fatal(err)
		}
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func colourAt(img image.Image, p point) color.NRGBA {
	return color.NRGBAModel.Convert(img.At(int(p.x*resolution), int(p.y*resolution))).(color.NRGBA)
}

func alike(a, b color.NRGBA) bool {
	apart := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B)) <= 3
}

func TestPixelsLieWhereTheAxesSay(t *testing.T) {
	f := single("", quadrants())
	for _, format := range []string{"png", "pdf"} {
		t.Run(format, func(t *testing.T) {
			img := pixelsOf(t, format, f)
			if width, height := f.Size(); img.Bounds() != image.Rect(0, 0, 2*width, 2*height) {
				t.Errorf("the image is %v for a figure of %d by %d", img.Bounds(), width, height)
			}
			for at, want := range map[triple]color.NRGBA{
				{0.49, 0.49}: Colour(0).tint(), {0.51, 0.49}: Colour(1).tint(), {0.49, 0.51}: Colour(2).tint(),
				{0.75, 0.75}: mix(white, Colour(3).solid(), 0.2),
			} {
				if p, _ := firstView(f).locate(at); !alike(colourAt(img, p), want) {
					t.Errorf("at %v: got %v, want %v", at, colourAt(img, p), want)
				}
			}
		})
	}
}

func TestNoisyBandIsFilledInPNG(t *testing.T) {
	low := noise(3000)
	_, high := sample(3000, 0, 1, func(float64) float64 { return 20 })
	f := single("", Panel{Bands: []Band{{X: low.X, Low: low.Y, High: high}}})
	img := pixelsOf(t, "png", f)
	for at, want := range map[triple]color.NRGBA{{1.5e5, 12}: mix(white, blue, 0.2), {1.5e5, 20.5}: white} {
		if p, _ := firstView(f).locate(at); !alike(colourAt(img, p), want) {
			t.Errorf("at %v: got %v, want %v", at, colourAt(img, p), want)
		}
	}
}

const awkwardCharacters = "αβ₁₉⁻⁺⁰⁹ₜₙ∂≤ℝ→ж狼"

func TestEveryCharacterLeavesInk(t *testing.T) {
	f := Figure{Title: awkwardCharacters}
	title := record(f).labels[0]
	for _, format := range []string{"png", "pdf"} {
		t.Run(format, func(t *testing.T) {
			img := pixelsOf(t, format, f)
			for i, contours := range title.outlines() {
				inked := false
				for _, contour := range contours {
					inked = inked || slices.ContainsFunc(contour, func(p point) bool { return colourAt(img, p).R < 160 })
				}
				if !inked {
					t.Errorf("%c is missing", []rune(awkwardCharacters)[i])
				}
			}
		})
	}
}

func TestOnlyCharactersOfNeitherFontAreFrames(t *testing.T) {
	for _, r := range awkwardCharacters {
		if isFrame := reflect.DeepEqual(glyphOf(r), missingGlyph); isFrame != (r == '狼') {
			t.Errorf("%c is a frame: %t", r, isFrame)
		}
	}
}

func TestAccentSitsOverItsLetter(t *testing.T) {
	for _, text := range []string{"x\u0304", "N\u0304", "θ\u0302"} {
		shapes := label{text: text, size: 100}.outlines()
		letter, accent := boundsOf(shapes[0]...), boundsOf(shapes[1]...)
		if middle := accent.centre().x; accent.bottom >= letter.top || middle < letter.left || middle > letter.right {
			t.Errorf("%s: the accent is at %v, and the letter at %v", text, accent, letter)
		}
	}
}
