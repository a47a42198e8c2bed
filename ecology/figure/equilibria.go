package figure

import (
	"fmt"
	"math"

	"lotka/ecology"
	"lotka/ecology/figure/internal/chart"
)

// Spectrum draws an equilibrium's eigenvalues in the complex plane, with the boundary of stability.
func Spectrum(e *ecology.Equilibrium) Figure {
	panel := chart.Panel{X: chart.Axis{Label: "Real part"}, Y: chart.Axis{Label: "Imaginary part"}}
	reach := 0.0
	for _, z := range e.Eigenvalues {
		panel.Markers = append(panel.Markers, chart.Marker{Name: "Eigenvalue", X: real(z), Y: imag(z)})
		reach = max(reach, 1.2*math.Abs(imag(z)), 0.2*math.Abs(real(z)))
	}
	boundary := chart.Line{Name: "Boundary of stability", X: []float64{0, 0}, Y: []float64{-reach, reach}, Colour: chart.Grey, Stroke: chart.Dashed}
	if e.Model.Discrete() {
		boundary.X, boundary.Y = make([]float64, 181), make([]float64, 181)
		for k := range boundary.X {
			boundary.Y[k], boundary.X[k] = math.Sincos(float64(k) * math.Pi / 90)
		}
	}
	panel.Lines = []chart.Line{boundary}
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: "Eigenvalues in the complex plane: " + e.Stable.Reason + "."}}
}

// Equilibria draws each state's value at each equilibrium, marked by stability.
func Equilibria(set *ecology.EquilibriumSet) Figure {
	panel := chart.Panel{X: chart.Axis{Label: "Equilibrium", Min: 0.5, Max: float64(len(set.Points)) + 0.5}, Y: chart.Axis{Label: "Value"}}
	states := len(set.Model.States())
	for i := range states {
		look := stateLook(set.Model, i)
		panel.Lines = append(panel.Lines, look.line())
		for k, e := range set.Points {
			marker := stabilityMarker(e.Stable.Truth)
			marker.Name, marker.Colour = "", look.colour
			marker.X, marker.Y = float64(k+1)+0.4*(float64(i)-float64(states-1)/2)/float64(states), e.State[i]
			panel.Markers = append(panel.Markers, marker)
		}
	}
	return Figure{chart.Figure{Panels: []chart.Panel{panel}, Alt: fmt.Sprintf("The states at %d equilibria; the stable ones are filled.", len(set.Points))}}
}
