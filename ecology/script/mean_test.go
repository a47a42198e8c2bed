package script

import (
	"slices"
	"strings"
	"testing"

	"lotka/ecology/script/internal/commands"
)

const modelsWithChance = `model flow
  event r*N: N = N + 1
  event N^2: N = N - 1
  r = 2; N(0) = 1
end
model noisy; dN = N*(r - N)*dt + s*N*dW; r = 2; s = 1; N(0) = 1; end
model steps; N(n+1) = poisson(N*exp(r*(1 - N) + e)); e = normal(0, 0.1); r = 2.2; N(0) = 0.5; end
model sis; event 2*(1 - I)*I: I = I + 1; event I: I = I - 1; end`

// plainText is all that a cell shows. It must give no warning.
func plainText(t *testing.T, in *Interpreter, code string) (text string) {
	t.Helper()
	tr := execute(t.Context(), in, Cell{Code: code})
	if len(tr.problems) > 0 {
		t.Errorf("%s: %v", code, tr.problems[0])
	}
	for _, d := range tr.displays {
		text += render(t, d, "text/plain") + "\n"
	}
	return text
}

func TestWhatLeavesOutChanceSaysSoOnce(t *testing.T) {
	in, tested := New(), []string{"simulate", "ensemble", "formula"}
	plainText(t, in, modelsWithChance)
	for _, code := range []string{
		"analyse(flow)", "analyse(noisy(r=[1, 2]))", "equilibria(noisy)", "equilibrium(steps)", "conditions(flow)", "jacobian(flow)", "solves(flow, N=1)",
		"lyapunov(equilibrium(noisy))", "routh_hurwitz(equilibrium(flow))", "jury(equilibrium(steps))", "bounded(flow)", "permanent(noisy)",
		"theorem(flow, then=stable)", "reproduction_number(sis, I)", "cycle(steps)", "exponents(steps, to=100)", "bifurcation(flow(r=1..2))",
		"chart(noisy(r=1..3, s=1..2), points=2)", "basins(flow(N=1..2), points=2)", "orbits(steps(r=1..2), points=2, to=20)", "cobweb(steps)", "phase(noisy(N=0..3))",
		"sweep(flow(r=[1, 2]), to=1)", "explore(flow(r=1..2), to=1, points=2)", "fit(flow(r=1..3), table(t=[0, 1, 2], N=[1, 1.7, 2]))", "plot(equilibrium(flow))",
		"permanent(noisy).reason", "analyse(flow).conclusion", "cycles(steps(r=1.9..2.2))",
	} {
		if text := plainText(t, in, code); strings.Count(text, "by its mean rates") != 1 {
			t.Errorf("%s shows\n%s", code, text)
		}
		tested = append(tested, code[:strings.Index(code, "(")])
	}
	for _, c := range commands.Library().ByName {
		if slices.Contains([]string{"m", "family", "E"}, c.Parameters()[0].Name) && !slices.Contains(tested, c.Name) {
			t.Errorf("%s takes a model, and is not tested here", c.Name)
		}
	}
	for _, code := range []string{"analyse(mean(flow))", "simulate(flow, to=1)", "plot(simulate(steps, to=3))"} {
		if text := plainText(t, in, code); strings.Contains(text, "mean rates") {
			t.Errorf("%s shows\n%s", code, text)
		}
	}
	if tr := execute(t.Context(), in, Cell{Code: `claim "it persists": permanent(noisy).holds`}); !strings.Contains(tr.claims[0].Evidence, "without its terms in dW") {
		t.Errorf("the evidence is %q", tr.claims[0].Evidence)
	}
}

func TestChanceIsShown(t *testing.T) {
	in := New()
	plainText(t, in, modelsWithChance)
	for code, want := range map[string]string{
		"flow": `N &\to N + 1 && \text{at rate } r\,N`, "noisy": `d N &= N\,(r - N)\,dt + s\,N\,dW`, "steps": `\mathrm{Normal}(0, 0.1)`,
		"mean(flow)": `\frac{d N}{dt} &= r\,N - N^{2}`, "mean(steps)": "only roughly",
		"model m; dx = x*dW; x(0) = [1, 2]; end":           "Each item of x has its own dW",
		"model m; x(n+1) = x*normal(); x(0) = [1, 2]; end": "share a draw",
		"model m; event P*N: N = N - 1; P(0) = 2; end":     "Nothing changes P",
	} {
		if shown := render(t, execute(t.Context(), in, Cell{Code: code}).displays[0], "text/markdown"); !strings.Contains(shown, want) {
			t.Errorf("%s lacks %s:\n%s", code, want, shown)
		}
	}
}

func TestFiguresHaveWhatWasDrawn(t *testing.T) {
	in := New()
	plainText(t, in, "model m; N(n+1) = e; e = uniform(-1, 1); signed N; N(0) = 0; end; run = simulate(m, to=50); twice = 2*formula(m, e)")
	draw := func(code string) string {
		return render(t, execute(t.Context(), in, Cell{Code: code}).displays[0], "image/svg+xml")
	}
	const options = `, ylim=-2..2, ylabel="y", legend=false)`
	drawn, mean := draw("plot(run, 2*e"+options), draw("plot(run, 0*N"+options)
	for _, code := range []string{"plot(run, twice" + options, "plot(run, twice + 0*N" + options} {
		if svg := draw(code); pathsOf(svg) != pathsOf(drawn) || pathsOf(svg) == pathsOf(mean) {
			t.Errorf("%s does not draw the run's own numbers", code)
		}
	}
}

// pathsOf leaves out the description of a figure.
func pathsOf(svg string) string { return svg[strings.Index(svg, "<path"):] }
