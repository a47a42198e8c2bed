package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
	"lotka/internal/slice"
)

// mostReplicates is as many as are drawn. More would only fill the panel.
const mostReplicates = 200

// Replicates draws random runs as thin lines, with a colour for each quantity and a panel for each name.
// With one quantity, the names share a panel and have a colour each.
func Replicates(members ...Member) (Figure, error) {
	scene := chart.Figure{Shared: true}
	var labels []string
	for from, to := 0, 1; from < len(members); to++ {
		if to < len(members) && members[to].Name == members[from].Name {
			continue
		}
		panel, own, err := replicatesPanel(members[from:to])
		if err != nil {
			return Figure{}, err
		}
		scene.Panels, labels, from = append(scene.Panels, panel), own, to
	}
	scene.Alt = fmt.Sprintf("%s, in %d replicates.", describeSeries(labels, members[0].Run), len(members))
	if len(labels) > 1 || len(scene.Panels) == 1 {
		return Figure{scene}, checkPanels(len(scene.Panels))
	}
	shared := chart.Panel{X: scene.Panels[0].X, Y: scene.Panels[0].Y}
	for k, p := range scene.Panels {
		for _, line := range p.Lines {
			line.Name, line.Colour = p.Title, chart.Colour(k)
			shared.Lines = append(shared.Lines, line)
		}
	}
	scene.Panels = []chart.Panel{shared}
	return Figure{scene}, nil
}

func replicatesPanel(members []Member) (overlay chart.Panel, labels []string, err error) {
	every := (len(members) + mostReplicates - 1) / mostReplicates
	for k := 0; k < len(members); k += every {
		panel, own, err := members[k].panel()
		if err != nil {
			return overlay, nil, err
		}
		for _, line := range panel.Lines {
			line.Stroke, line.Subject.Random, line.Shade = chart.Thin, true, cmp.Or(line.Shade, -0.15*float64(k/every%5))
			if len(panel.Lines) == 1 {
				line.Name = ""
			}
			overlay.Lines = append(overlay.Lines, line)
		}
		overlay.X, overlay.Y, overlay.Title, labels = panel.X, panel.Y, panel.Title, own
	}
	if every > 1 {
		overlay.Title = strings.TrimPrefix(fmt.Sprintf("%s, %d of %d replicates", overlay.Title, (len(members)+every-1)/every, len(members)), ", ")
	}
	return overlay, labels, nil
}

// Ensemble draws the medians of some states, or of all, with bands that hold half and 95% of the replicates at each time.
func Ensemble(e *ecology.Ensemble, states ...int) Figure {
	m := e.Model
	if states == nil {
		states = slice.Indices(len(m.States()))
	}
	panel := chart.Panel{X: timeAxis(m), Y: chart.Axis{Label: "Population", FromZero: true}}
	shows := "Median"
	if len(states) <= mostColours {
		shows = "Median, middle 50% and 95%"
	}
	var labels []string
	for k := 0; k < len(states); k += (len(states) + mostLines - 1) / mostLines {
		i := states[k]
		line := stateLook(m, i).line()
		line.X, line.Y, line.Subject.Random = e.T, e.Quantile(i, 0.5), true
		if labels = append(labels, line.Name); m.Signed(i) {
			panel.Y = chart.Axis{Label: "Value"}
		}
		for _, tail := range []float64{0.025, 0.25} {
			if len(states) <= mostColours {
				panel.Bands = append(panel.Bands, chart.Band{X: e.T, Low: e.Quantile(i, tail), High: e.Quantile(i, 1-tail), Colour: line.Colour})
			}
		}
		panel.Lines = append(panel.Lines, line)
	}
	if len(states) == 1 {
		panel.Y.Label, panel.Lines[0].Name = m.Label(states[0]), ""
	}
	panel.Title = fmt.Sprintf("%s of %d replicates", shows, e.Replicates)
	alt := fmt.Sprintf("%s, for %s from %s = %.6g to %.6g.", panel.Title, sentence(slices.Compact(labels)), m.Time(), e.T[0], e.T[len(e.T)-1])
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: alt}}
}

// WithMeanRates lays the solution of the mean rates, dark and dashed, over each panel of replicates or of an ensemble.
func (f Figure) WithMeanRates(mean Member) (Figure, error) {
	solution, _, err := mean.panel()
	if err != nil {
		return Figure{}, err
	}
	f = f.clone()
	for k := range f.scene.Panels {
		p := &f.scene.Panels[k]
		for _, line := range solution.Lines {
			if p.Heat == nil {
				line.Name, line.Colour, line.Stroke = "Mean rates", chart.Ink, chart.Dashed
				p.Lines = append(p.Lines, line)
			}
		}
	}
	f.scene.Alt += " Dashed lines show the solution of the mean rates."
	return f, nil
}

// standOut darkens each line that shows, without chance, what replicates or a median in the sheets show with it, and gives it their colour.
func standOut(sheets []sheet) {
	colours := map[string]chart.Colour{}
	for _, s := range sheets {
		for _, l := range s.Lines {
			if l.Subject.Random {
				colours[l.Subject.Symbol] = l.Colour
			}
		}
	}
	for _, s := range sheets {
		for i, l := range s.Lines {
			colour, isShown := colours[l.Subject.Symbol]
			if isShown && !l.Subject.Random && !l.Subject.Column && !l.Subject.Styled && l.Colour >= 0 && len(sheets) == 2 {
				s.Lines[i].Colour, s.Lines[i].Shade, s.Lines[i].Stroke = colour, 1, chart.Dashed
			}
		}
	}
}
