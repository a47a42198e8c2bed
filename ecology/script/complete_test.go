package script

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"lotka/internal/slice"
)

// cursorIn takes out the | that marks the cursor.
func cursorIn(marked string) (code string, cursor int) {
	before, after, _ := strings.Cut(marked, "|")
	return before + after, utf8.RuneCountInString(before)
}

func withResults(t *testing.T) *Interpreter {
	in := prepared(t)
	if err := in.Execute(t.Context(), Cell{Code: "run = simulate(predation); found = equilibria(predation); α1 = 2"}, Handler{}); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestCompletionKnowsItsPlace(t *testing.T) {
	in := withResults(t)
	for marked, want := range map[string]string{
		"simu|":                            "simulate",
		"𝑥 = pred| + 1":                    "predation",
		"alp|":                             "α1",
		`x = \alpha|`:                      "α",
		`\ph|`:                             "φ",
		"run.st|":                          "stop steps",
		"max(run.N|":                       "N",
		"found.points[2].sta|":             "state stable",
		"found.points.ki|":                 "kind",
		"simulate(predation, rt|":          "rtol=",
		"simulate(predation(K=2, |), to=1": "r= K= a= h= e= m= N= P=",
		"phase(run, N, P|":                 "P",
		"model m\n dprey/dt = pre|":        "prey predation",
		"model m\n for i in 1..2\n dprey[i]/dt = pre|": "prey predation",
		"model m\n x' = r\n r = [1, 2]\nend\nm(|":      "r= x=",
		"simulate(predation,\n  rt|":                   "rtol=",
		"simulate(predation, [1, rt|":                  "",
		"formula(predation, K|":                        "K",
		"hares = 3\nfor harvest in 1..3\n har|":        "hares harvest",
		"model m\n x' = -rate*x\n rate = 1\nend\nm(|":  "rate= x=",
		"model m\n x' = -rate*x\n rate = 1\nend\nrat|": "",
		`print("{run.fi|`:                              "final",
		`print("{run} simu|`:                           "",
		"# simu|":                                      "",
		"nothing.|":                                    "",
	} {
		code, cursor := cursorIn(marked)
		got := in.Complete(code, cursor)
		if texts := slice.Map(got.Matches, func(m Match) string { return m.Text }); !slices.Equal(texts, strings.Fields(want)) || got.End != cursor {
			t.Errorf("%s offers %q up to %d, want %s", marked, texts, got.End, want)
		}
	}
	if got := in.Complete(`β + \alp`, 99); got.Start != 4 || got.End != 8 {
		t.Errorf("a cursor past the end replaces %d to %d", got.Start, got.End)
	}
}

func TestEditingNeverFailsAndDefinesNothing(t *testing.T) {
	const code = "model m\n x' = -x\nend\nfor i in [1,\n 2]; print(\"{run.N[1]} {\") ) end # é\nend.(m(x=1).\\"
	in := withResults(t)
	for cursor := range utf8.RuneCountInString(code) + 1 {
		in.Complete(code, cursor)
		in.Inspect(code, cursor)
	}
	if _, found := in.Inspect("m", 1); found {
		t.Error("the model was defined")
	}
}

func TestKeywordExamplesRun(t *testing.T) {
	for _, keyword := range []string{"model", "for", "claim", "refute"} {
		d, _ := New().Inspect(keyword, 1)
		_, example, _ := strings.Cut(render(t, d, PlainText), "Example:")
		if err := New().Execute(t.Context(), Cell{Code: example}, Handler{}); err != nil || !strings.Contains(example, keyword) {
			t.Errorf("%s: %v in %s", keyword, err, example)
		}
	}
}

func TestInspection(t *testing.T) {
	in := withResults(t)
	for marked, want := range map[string]string{
		"simu|late": "Example:", "sweep(m, to=|": "Runs every member", "simulate(pre|dation)": "dN/dt = r*N", "run|": "final", "run.stop|": "100",
		"sweep(predation)|": "Runs every member", "claim|": "Example:", "model|": "dN/dt", "model m\n x' = -x\nend\nm|": "dx/dt = -x",
	} {
		if d, found := in.Inspect(cursorIn(marked)); !found || !strings.Contains(render(t, d, PlainText), want) {
			t.Errorf("%s does not show %s", marked, want)
		}
	}
	if _, found := in.Inspect("nothing", 3); found {
		t.Error("an unknown name was found")
	}
}

func TestIsComplete(t *testing.T) {
	for code, want := range map[string]string{
		"": "complete", "x = 1": "complete", "model m\n x' = 1\nend": "complete", "2x": "invalid", "x = )": "invalid", `"{(}"`: "invalid",
		"x = 1 +": "incomplete  ", "f(1,": "incomplete  ", "model m\n x' = 1": "incomplete  ", "for i in x\n for j in x\n": "incomplete    ",
		"for i in x; for j in x\n": "incomplete    ", "for i in x\n for j in x\n end # of j\n": "incomplete  ", "for i in x\n model = 1\n": "incomplete  ",
	} {
		if status, indent := IsComplete(code); string(status)+indent != want {
			t.Errorf("%q is %s with indent %q", code, status, indent)
		}
	}
}
