// Package figure draws the results of package ecology.
//
// Each state keeps one colour in every figure, from a palette that colour-blind readers can tell
// apart. A stable equilibrium is a filled disc, an unstable one a ring.
package figure

import (
	"cmp"
	"fmt"
	"strings"

	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// MaxPanels limits the panels of one figure.
const MaxPanels = 25

// A Figure is a picture, which is drawn when one of its formats is asked for.
type Figure struct{ scene chart.Figure }

// SVG draws the figure as a self-contained SVG image.
func (f Figure) SVG() ([]byte, error) { return f.scene.SVG() }

// PNG draws the figure at twice its Size.
func (f Figure) PNG() ([]byte, error) { return f.scene.PNG() }

// PDF draws the figure as one page.
func (f Figure) PDF() ([]byte, error) { return f.scene.PDF() }

// Size is the figure's size in CSS pixels.
func (f Figure) Size() (width, height int) { return f.scene.Size() }

// Alt describes the figure in words.
func (f Figure) Alt() string { return chart.Plain(f.scene.Alt) }

// Options change a figure's texts and scales. What is left empty stays as it was.
// Texts may hold simple TeX between dollar signs. In a heat map LogY is for the colours.
type Options struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
}

// With gives the figure with the options applied to each panel.
func (f Figure) With(o Options) Figure {
	f.scene.Title = cmp.Or(o.Title, f.scene.Title)
	if o.Title != "" {
		f.scene.Alt = worded(o.Title) + ". " + f.scene.Alt
	}
	f = f.clone()
	for i := range f.scene.Panels {
		p := &f.scene.Panels[i]
		p.X.Label, p.Y.Label = cmp.Or(o.XLabel, p.X.Label), cmp.Or(o.YLabel, p.Y.Label)
		if p.X.Log = p.X.Log || o.LogX; p.Heat != nil {
			p.Heat.Log = p.Heat.Log || o.LogY
		} else {
			p.Y.Log = p.Y.Log || o.LogY
		}
		if p.Z != nil && o.LogX && o.LogY {
			z := *p.Z
			z.Log, p.Z = true, &z
		}
	}
	return f
}

// Grid sets figures side by side, as the panels of one. Their titles become the panels' titles.
func Grid(figures ...Figure) (Figure, error) {
	var grid chart.Figure
	var alts []string
	for _, f := range figures {
		for _, panel := range f.scene.Panels {
			panel.Title = strings.Trim(f.scene.Title+", "+panel.Title, ", ")
			grid.Panels = append(grid.Panels, panel)
		}
		alts = append(alts, f.scene.Alt)
	}
	grid.Alt = strings.Join(alts, " ")
	return Figure{grid}, checkPanels(len(grid.Panels))
}

func checkPanels(n int) error {
	if n > MaxPanels {
		return fmt.Errorf("this figure would have %d panels, and the limit on panels is %d", n, MaxPanels)
	}
	return nil
}

// worded prepares a text for a description, in which its dollar signs must not pair with those of another.
func worded(text string) string { return strings.ReplaceAll(chart.Plain(text), "$", `\$`) }

// sentence lists names as prose does: "a, b and c".
func sentence(names []string) string {
	const most = 8
	names = slice.Map(names, worded)
	if len(names) > most {
		names = append(names[:most-1], fmt.Sprintf("%d more", len(names)-most+1))
	}
	if n := len(names) - 1; n > 0 {
		return strings.Join(names[:n], ", ") + " and " + names[n]
	}
	return strings.Join(names, "")
}

func single(panel chart.Panel, alt string) Figure {
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: alt}}
}

// clone gives a figure that can be changed in place.
func (f Figure) clone() Figure {
	f.scene.Panels = slice.Map(f.scene.Panels, chart.Panel.Clone)
	return f
}
